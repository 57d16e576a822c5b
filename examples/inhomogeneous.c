/* A line soliton that runs into a spot of high critical current, on [−7, 7]²:
 *
 *     φ = 1 + sech² r,    u = 4 atan exp s,    u_t = 0.629 sech s,    s = (x − 3.5) / 0.954.
 *
 * It moves left, bends round the spot at the origin and is held back by it. The energy is 117.04.
 */
#include "support/experiment.h"

#include <math.h>

static double spot(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 1 + pow(sech(hypot(x[0], x[1])), 2);
}

static double line_u(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return kink((x[0] - 3.5) / 0.954);
}

static double line_v(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 0.629 * sech((x[0] - 3.5) / 0.954);
}

int main(int argc, char **argv)
{
    const problem inhomogeneous = {
        .dim = 2, .x = {-7, 7}, .y = {-7, 7}, .u = line_u, .v = line_v, .phi = spot};
    const experiment e = {
        .summary = "A line soliton meets a spot where phi is doubled.",
        .problem = &inhomogeneous,
        .end = 18,
        .every = 1,
        .cc_sav = {117.036276721, 117.036366428, 3.054533362, 6.288028278},
        .sbp2_midpoint = {117.056887987, 117.056886947, 3.057428298, 6.288779152},
    };
    return experiment_run(&e, argc, argv);
}
