/* A ring soliton, at rest on [−7, 7]²:
 *
 *     u = 4 atan exp(3 − r).
 *
 * It collapses onto the origin, rebounds with some radiation, and is nearly a ring again at
 * t = 11.2. The energy is 150.25 at the paper's h = 0.5, and tends to 150.805353 as h → 0. */
#include "support/experiment.h"

#include <math.h>

static double ring_u(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return kink(3 - hypot(x[0], x[1]));
}

int main(int argc, char **argv)
{
    const problem ring = {.dim = 2, .x = {-7, 7}, .y = {-7, 7}, .u = ring_u};
    const experiment e = {
        .summary = "A ring soliton collapses and rebounds.",
        .problem = &ring,
        .end = 12.6,
        .every = 1.4,
        .cc_sav = {150.249969575, 150.244892219, 0.583062270, 3.855556518},
        .sbp2_midpoint = {150.274728251, 150.275838637, 0.548550537, 3.934324679},
    };
    return experiment_run(&e, argc, argv);
}
