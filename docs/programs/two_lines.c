/* Two line solitons that cross at right angles, at rest on [−6, 6]²:
 *
 *     u = 4 atan exp x + 4 atan exp y.
 *
 * The cross splits into two fronts that part along the diagonal y = x, and bend as they near the
 * walls. The solution is odd about 2π, so the mean of u stays 2π. The energy is 175.34. */
#include "support/support.h"

int main(int argc, char **argv)
{
    return run_experiment(&two_lines, 7, 1, "Two crossed line solitons split apart.", argc, argv);
}
