/* A line soliton with a dent at each end, at rest on [−7, 7]²:
 *
 *     u = 4 atan exp(x + 1 − 2 sech(y + 7) − 2 sech(y − 7)).
 *
 * The dents run along the line at unit speed, meet at t = 7 and pass through each other.
 * The energy is 121.93. */
#include "support/support.h"

static double dented_line(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return kink(x[0] + 1 - 2 * sech(x[1] + 7) - 2 * sech(x[1] - 7));
}

int main(int argc, char **argv)
{
    const problem perturbed_line = {.dim = 2, .x = {-7, 7}, .y = {-7, 7}, .u = dented_line};
    return run_experiment(&perturbed_line, 11, 1, "Two dents run along a line soliton and cross.",
                          argc, argv);
}
