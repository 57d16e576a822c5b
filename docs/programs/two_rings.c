/* Two expanding ring solitons on [−30, 10] × [−21, 7]. With r the distance to the nearer of
 * (−17, −7) and (−3, −7),
 *
 *     u = 4 atan exp s,    u_t = 4.13 sech s,    s = (4 − r) / 0.436.
 *
 * They touch near t = 4 and merge into one oval, leaving a small ring inside it. The energy is
 * 909.80 at the paper's h = 0.5, which barely resolves their walls. */
#include "support/support.h"

int main(int argc, char **argv)
{
    return run_experiment(&two_rings, 8, 1, "Two expanding ring solitons collide.", argc, argv);
}
