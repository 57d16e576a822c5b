/* Two expanding ring solitons on [−30, 10] × [−21, 7]. With r the distance to the nearer of
 * (−17, −7) and (−3, −7),
 *
 *     u = 4 atan exp s,    u_t = 4.13 sech s,    s = (4 − r) / 0.436.
 *
 * They touch near t = 4 and merge into one oval, leaving a small ring inside it. The energy is
 * 909.80 at the paper's h = 0.5, which barely resolves their walls. */
#include "support/experiment.h"

int main(int argc, char **argv)
{
    const experiment e = {
        .summary = "Two expanding ring solitons collide.",
        .problem = &two_rings,
        .end = 8,
        .every = 1,
        .cc_sav = {909.798930294, 909.815962456, 2.642903563, 7.425010465},
        .sbp2_midpoint = {910.534605859, 910.533110447, 2.566445738, 7.487527772},
    };
    return experiment_run(&e, argc, argv);
}
