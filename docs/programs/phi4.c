/* A kink and an antikink of the φ⁴ equation collide at the speed c = 0.2, on [−40, 40]:
 *
 *     V = (1 − u²)² / 2,    u = tanh Γ(x + 7 − ct) − tanh Γ(x − 7 + ct) − 1,    Γ = 1/√(1 − c²).
 *
 * The energy is 8Γ/3. At this speed the first collision stores too much of it in the kinks' shape
 * mode for them to part. They should fall back, recover it in a second collision, and escape. */
#include "support/support.h"

#include <math.h>

static const double speed = 0.2;
static const double offset = 7;
static const double escaped_by = 100;

static double lorentz(void)
{
    return 1 / sqrt(1 - speed * speed);
}

static double pair_u(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return tanh(lorentz() * (x[0] + offset)) - tanh(lorentz() * (x[0] - offset)) - 1;
}

static double pair_v(const double *x, double t, void *user)
{
    (void)t, (void)user;
    const double left = cosh(lorentz() * (x[0] + offset));
    const double right = cosh(lorentz() * (x[0] - offset));
    return -speed * lorentz() * (1 / (left * left) + 1 / (right * right));
}

/* In a collision u overshoots the vacuum −1. */
static double shade(double u)
{
    return u / 1.6;
}

int main(int argc, char **argv)
{
    options o = {.scheme = SGNB_SBP6,
                 .method = SGNB_AVF,
                 .order = 4,
                 .shift = SHIFT_AUTO,
                 .h = 0.1,
                 .tau = 0.05,
                 .end = escaped_by,
                 .every = 0.2};
    options_parse(&o, FLAGS_NUMERICS | FLAGS_RECORDING,
                  "A phi^4 kink and antikink bounce twice and escape.", argc, argv);

    const problem pair = {.dim = 1, .x = {-40, 40}, .u = pair_u, .v = pair_v};
    const simulation s = simulation_create(&pair, &o);
    check(sgnb_model_set_polynomial(s.model, 4, (const double[]){0.5, 0, -1, 0, 0.5}, 2));

    recording r = recording_start(&s, &o);
    r.shade = shade;
    int collisions = 0;
    double middle = 1; /* u(0): near 1 while the kinks are apart, below −1 as they collide. */
    while (recording_next(&r)) {
        const double before = middle;
        check(sgnb_grid_interpolate(s.grid, NULL, simulation_field(&s), &(double){0}, &middle));
        collisions += before > 0 && middle <= 0;
    }
    recording_finish(&r);

    expect_within("energy against 8 Gamma / 3", r.initial[0] - 8 * lorentz() / 3, 1e-3);
    /* Counting needs the whole story, with an output during each collision. */
    if (r.first == 0 && o.end >= escaped_by && o.every <= 1) {
        expect_within("number of collisions against 2", collisions - 2, 0);
        expect_within("u between the parted kinks against 1", middle - 1, 0.1);
    }
    simulation_destroy(&s);
    return verdict();
}
