/* A breather, a bound kink and antikink, on [−30, 30]:
 *
 *     u = 4 atan(m cos ωt / (ω cosh mx)),    ω = 0.6,    m = √(1 − ω²).
 *
 * This is exact, with the energy 16m = 12.8. The error should stay below 1e-4 up to t = 50. Twice a
 * period u vanishes everywhere, which is hard on the paper's SAV: try --method sav --order 2
 * --shift 0. */
#include "support/support.h"

#include <math.h>

int main(int argc, char **argv)
{
    options o = {.scheme = SGNB_SBP6,
                 .method = SGNB_SAV_SYMMETRIC,
                 .order = 4,
                 .shift = SHIFT_AUTO,
                 .h = 0.05,
                 .tau = 0.025,
                 .end = 50,
                 .every = 0.1};
    options_parse(&o, FLAGS_NUMERICS | FLAGS_RECORDING,
                  "A breather in one dimension, against the exact solution.", argc, argv);

    const simulation s = simulation_create(&breather, &o);
    recording r = recording_start(&s, &o);
    double worst = 0;
    while (recording_next(&r))
        worst = fmax(worst, simulation_error(&s).max);
    recording_finish(&r);

    expect_within("energy against 16m", r.initial[0] - 12.8, 1e-4);
    expect_within("u against the exact solution", worst, 1e-4);
    simulation_destroy(&s);
    return verdict();
}
