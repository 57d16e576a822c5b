/* Probes and stops. */
#include "support/equation.h"
#include "support/extras.h"
#include "support/problems.h"

enum {
    PROBES = 5,
    SAMPLES = 41
};

static void check_record(setup s, uint64_t seed, int64_t samples, int64_t every)
{
    rng r = {seed};
    const unsigned terms = (unsigned)random_int(&r, 0, ALL_TERMS) &
                           (seed % 4 ? ~(unsigned)(WITH_SOURCE | WITH_FLUX) : ~0U);
    fixture recorded = open_random(s, terms, seed), probed = open_random(s, terms, seed);
    const int dim = s.y.cells ? 2 : 1;
    double points[2 * PROBES], u[SAMPLES][PROBES], v[SAMPLES][PROBES];
    for (int i = 0; i < dim * PROBES; i++) {
        const sgnb_axis axis = i % dim ? s.y : s.x;
        points[i] = i < dim       ? axis.lower
                    : i < 2 * dim ? axis.upper
                                  : random_real(&r, axis.lower, axis.upper + 9 * axis.periodic);
    }
    CHECK_OK(sgnb_stepper_set_threads(recorded.stepper, 3));
    CHECK_OK(sgnb_stepper_record(recorded.stepper, samples, every, PROBES, points, u[0], v[0]));
    for (int k = 0; k < samples; k++) {
        double expected[2][PROBES];
        CHECK_OK(sgnb_stepper_step(probed.stepper, every));
        for (int i = 0; i < PROBES; i++)
            CHECK_OK(sgnb_stepper_probe(probed.stepper, points + dim * i, &expected[0][i],
                                        &expected[1][i]));
        CHECK_SAME_BITS(u[k], expected[0], PROBES);
        CHECK_SAME_BITS(v[k], expected[1], PROBES);
    }
    CHECK_SAME_RUN(&recorded, &probed);
    fixture_close(&recorded);
    fixture_close(&probed);
    release_scratch();
}

TEST(a_record_has_the_bits_of_probes_and_steps)
{
    rng r = {22};
    for (int i = 0; i < 12 * VARIANTS; i++) {
        setup s = {(sgnb_scheme)(i % SCHEMES % 5), walls(0, 9, 17 + i % 7), .tau = 0.01};
        s = with_variant(s, i % VARIANTS);
        if (i % 2) { /* only these have batches */
            s.method = i % 8 == 1 ? SGNB_RUNGE_KUTTA : SGNB_EXPLICIT;
            s.order = (const int[]){4, 2, 4, 6}[i % 8 / 2];
        }
        s.x.periodic = i % 5 == 0;
        if (i % 3 == 0)
            s.y = (sgnb_axis){-1, 7, 16, i % 9 == 0};
        s.extras = random_int(&r, 0, 1) ? (unsigned)random_int(&r, 0, ALL_EXTRAS) &
                                              ~(i % 7 ? EXTRA_MOVING | EXTRA_FIXED : 0U)
                                        : 0;
        check_record(s, (uint64_t)i, i % 2 ? SAMPLES : 4, i % 11 < 7 ? 1 : i % 11 - 5);
    }
}

TEST(so_it_has_across_tiles_and_threads)
{
    for (int i = 0; i < 8; i++) {
        setup s = {i % 4 < 2 ? SGNB_CC : SGNB_SBP4,
                   {0, 9000, 30000, i % 2},
                   .method = i % 4 == 3 ? SGNB_RUNGE_KUTTA : SGNB_EXPLICIT,
                   .tau = 0.02};
        s.order = lowest_order(s.method);
        if (i >= 4) {
            s.x = (sgnb_axis){0, 400, 1100, i % 2};
            s.y = (sgnb_axis){0, 12, 40, i % 3 == 0};
        }
        check_record(s, 4 * (uint64_t)i + 1, 14, 1);
    }
}

FUNCTION(lump, 2 * exp(-x * x / 4))

TEST(so_it_has_where_a_shape_takes_half_steps)
{
    setup s = {SGNB_CC,       walls(0, 9, 20), walls(0, 8, 18),
               SGNB_EXPLICIT, .tau = 1,        .extras = EXTRA_SHAPE};
    fixture f[] = {fixture_open(s), fixture_open(s)};
    const double point[] = {4, 5};
    double u[9], v[9];
    for (int k = 0; k < 2; k++) {
        CHECK_OK(sgnb_stepper_stability_limit(f[k].stepper, &s.tau));
        CHECK_OK(sgnb_stepper_set_tau(f[k].stepper, s.tau));
        fixture_start(&f[k], 0, lump, NULL, NULL);
    }
    CHECK_OK(sgnb_stepper_record(f[0].stepper, COUNT(u), 1, 1, point, u, v));
    for (int k = 0; k < COUNT(u); k++) {
        double expected[2];
        fixture_step(&f[1], 1);
        CHECK_OK(sgnb_stepper_probe(f[1].stepper, point, &expected[0], &expected[1]));
        CHECK(u[k] == expected[0] && v[k] == expected[1]);
    }
    fixture_close(&f[0]);
    fixture_close(&f[1]);
}

static double failing(double t, void *user)
{
    (void)user;
    return t < 1.02 ? 0 : (double)NAN;
}

/* With phi = 0 and v = 1, u is t. */
static fixture open_runner(int variant, double speed)
{
    fixture f = fixture_open(with_variant((setup){SGNB_CC, walls(0, 4, 4), .tau = 0.1}, variant));
    CHECK_OK(sgnb_model_set_phi(f.model, scratch(f.size)));
    fixture_start(&f, 0, NULL, uniform, &speed);
    return f;
}

TEST(the_samples_before_a_failure_are_written)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        fixture f = open_runner(variant, 1);
        double u[20] = {0};
        CHECK_OK(sgnb_model_set_drive(f.model, NULL, failing, NULL));
        CHECK_FAILS(sgnb_stepper_record(f.stepper, 20, 2, 1, &(double){1}, u, NULL),
                    SGNB_ERR_NOT_FINITE, "drive");
        for (int k = 0; k < COUNT(u); k++)
            CHECK_NEAR(u[k], k < 5 ? 0.2 * (k + 1) : 0, 1e-12);
        fixture_close(&f);
    }
}

TEST(a_stop_is_at_the_first_step_past_the_level_from_either_side)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        const double sign = i % 2 ? 1 : -1;
        fixture f = open_runner(i / 2, sign), plain = open_runner(i / 2, sign);
        bool crossed = false;
        CHECK_OK(sgnb_stepper_step_until(f.stepper, SGNB_MEAN_PHASE, 0, 5, &crossed));
        CHECK(crossed && sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS) == 0);
        CHECK_OK(sgnb_stepper_step_until(f.stepper, SGNB_MEAN_PHASE, 1.25 * sign, 12, &crossed));
        CHECK(!crossed);
        CHECK_OK(sgnb_stepper_step_until(f.stepper, SGNB_MEAN_PHASE, 1.25 * sign, 1, &crossed));
        CHECK(crossed);
        CHECK_OK(sgnb_stepper_step_until(f.stepper, SGNB_MEAN_PHASE, 4.55 * sign, INT64_MAX, NULL));
        fixture_step(&plain, 46);
        CHECK_SAME_RUN(&f, &plain);
        fixture_close(&f);
        fixture_close(&plain);
    }
}
