/* Four expanding ring solitons on [−30, 10]². With r the distance to the nearest of the centres,
 * whose x and y are −17 or −3,
 *
 *     u = 4 atan exp s,    u_t = 4.13 sech s,    s = (4 − r) / 0.436.
 *
 * They merge into one outer front, and u swings hard in the middle. The energy is 1819.60 at the
 * paper's h = 0.5, which barely resolves their walls. */
#include "support/experiment.h"

int main(int argc, char **argv)
{
    const experiment e = {
        .summary = "Four expanding ring solitons collide.",
        .problem = &four_rings,
        .end = 10,
        .every = 1.25,
        .cc_sav = {1819.597422445, 1819.605149035, 3.504594852, 14.743062690},
        .sbp2_midpoint = {1821.068926735, 1821.070183037, 3.423498295, 14.830719089},
    };
    return experiment_run(&e, argc, argv);
}
