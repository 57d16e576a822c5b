/* Two line solitons that cross at right angles, at rest on [−6, 6]²:
 *
 *     u = 4 atan exp x + 4 atan exp y.
 *
 * The cross splits into two fronts that part along the diagonal y = x, and bend as they near the
 * walls. The solution is odd about 2π, so the mean of u stays 2π. The energy is 175.34. */
#include "support/experiment.h"

int main(int argc, char **argv)
{
    const experiment e = {
        .summary = "Two crossed line solitons split apart.",
        .problem = &two_lines,
        .end = 7,
        .every = 1,
        .cc_sav = {175.338334396, 175.333630625, 6.283185307, 12.229938503},
        .sbp2_midpoint = {175.339004917, 175.340276434, 6.283185307, 12.252915152},
    };
    return experiment_run(&e, argc, argv);
}
