/* A ring soliton, at rest on [−7, 7]²:
 *
 *     u = 4 atan exp(3 − r).
 *
 * It collapses onto the origin, rebounds with some radiation, and is nearly a ring again at
 * t = 11.2. The energy is 150.25 at the paper's h = 0.5, and tends to 150.805353 as h → 0. */
#include "support/support.h"

#include <math.h>

static double ring_u(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return kink(3 - hypot(x[0], x[1]));
}

int main(int argc, char **argv)
{
    const problem ring = {.dim = 2, .x = {-7, 7}, .y = {-7, 7}, .u = ring_u};
    return run_experiment(&ring, 12.6, 1.4, "A ring soliton collapses and rebounds.", argc, argv);
}
