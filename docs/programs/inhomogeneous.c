/* A line soliton that runs into a spot of high critical current, on [−7, 7]²:
 *
 *     φ = 1 + sech² r,    u = 4 atan exp s,    u_t = 0.629 sech s,    s = (x − 3.5) / 0.954.
 *
 * It moves left, bends round the spot at the origin and is held back by it. The energy is 117.04.
 */
#include "support/support.h"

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
    return run_experiment(&inhomogeneous, 18, 1,
                          "A line soliton meets a spot where phi is doubled.", argc, argv);
}
