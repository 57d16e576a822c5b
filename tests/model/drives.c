/* Drives and series against the callbacks that say the same. */
#include "support/equation.h"
#include "support/geometry.h"
#include "support/problems.h"

FUNCTION(profile, 1 + 0.3 * sin(x - y))
FUNCTION(shaped_source, (user ? profile(point, 0, NULL) : 1) * 0.7 * sin(1.9 * t + 0.4))

static double signal_of(double t, void *user)
{
    return user && t > *(const double *)user ? (double)NAN : 0.7 * sin(1.9 * t + 0.4);
}

TEST(a_drive_is_a_source)
{
    for (int i = 0; i < 4 * VARIANTS; i++) {
        const setup s = with_variant(
            (setup){SGNB_SBP4, walls(0, 9, 18), periodic(0, 5, i % 3 ? 0 : 9), .tau = 0.05}, i / 4);
        const unsigned terms = i % 5 ? ALL_TERMS & ~WITH_SOURCE : 0;
        fixture f = open_random(s, terms, 4), expected = open_random(s, terms, 4);
        const double *shape = i & 1 ? fixture_sample(&f, profile, 0, NULL) : NULL;
        CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, 5, 5, 5)); /* which is replaced */
        CHECK_OK(i & 2 ? sgnb_model_set_drive(f.model, shape, signal_of, NULL)
                       : sgnb_model_set_ac_drive(f.model, shape, 0.7, 1.9, 0.4));
        CHECK_OK(sgnb_model_set_source(expected.model, shaped_source, shape ? &f : NULL));
        fixture_step(&f, 13);
        fixture_step(&expected, 13);
        CHECK_SAME_MOTION(&f, &expected, 1e-12);
        CHECK_NEAR(measure(&f, SGNB_WORK), measure(&expected, SGNB_WORK), 1e-11);
        fixture_close(&f);
        fixture_close(&expected);
    }
}

TEST(a_signal_that_fails_leaves_the_last_good_step)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        fixture f =
            open_random(with_variant((setup){SGNB_CC, walls(0, 9, 18), .tau = 0.1}, variant), 0, 4);
        CHECK_OK(sgnb_model_set_drive(f.model, NULL, signal_of, &(double){0.83}));
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 20), SGNB_ERR_NOT_FINITE, "drive");
        CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS), 5);
        fixture_close(&f);
    }
}

static const double sines[] = {0.9, -0.3, 0, 0.02}, cosines[] = {0.1, 0.2, -0.05, 0};
static const double powers[] = {0.3, -0.1, -0.5, 0.07, 0.25, 0, 0.01};

static void series(int64_t count, const double *u, double *value, double *slope, void *harmonic)
{
    for (int64_t i = 0; i < count; i++) {
        value[i] = slope[i] = 0;
        for (int k = 1; harmonic && k <= COUNT(sines); k++) {
            value[i] += (sines[k - 1] * (1 - cos(k * u[i])) + cosines[k - 1] * sin(k * u[i])) / k;
            slope[i] += sines[k - 1] * sin(k * u[i]) + cosines[k - 1] * cos(k * u[i]);
        }
        for (int k = 0; !harmonic && k < COUNT(powers); k++) {
            value[i] += powers[k] * pow(u[i], k);
            slope[i] += k ? k * powers[k] * pow(u[i], k - 1) : 0;
        }
    }
}

TEST(a_series_is_its_callback)
{
    for (int i = 0; i < 2 * VARIANTS * INSTRUCTION_SETS; i++) {
        use_instruction_set(i / (2 * VARIANTS));
        const setup s = with_variant(
            (setup){SGNB_SBP2, walls(0, 19, 38), periodic(0, 2, 3), .tau = 0.05}, i / 2 % VARIANTS);
        fixture f = open_random(s, WITH_PHI, 5), expected = open_random(s, WITH_PHI, 5);
        for (int round = 0; round < 2; round++) { /* the second change is work */
            const bool harmonic = (i + round) % 2;
            CHECK_OK(harmonic ? sgnb_model_set_harmonics(f.model, COUNT(sines), sines, cosines)
                              : sgnb_model_set_polynomial(f.model, COUNT(powers) - 1, powers, 2.5));
            CHECK_OK(sgnb_model_set_potential(expected.model, series, harmonic ? 2.1 : 31,
                                              harmonic ? &f : NULL));
            fixture_step(&f, 3);
            fixture_step(&expected, 3);
        }
        CHECK_SAME_MOTION(&f, &expected, 1e-12);
        for (int quantity = 0; quantity <= SGNB_SAV_DRIFT; quantity++)
            CHECK_NEAR(measure(&f, (sgnb_quantity)quantity),
                       measure(&expected, (sgnb_quantity)quantity), 1e-11);
        fixture_close(&f);
        fixture_close(&expected);
    }
    restore_instruction_set();
}

/* V'' = 1 - 12 u^2 + 6 u^4 has its extreme of -5 inside the range. */
TEST(a_series_knows_its_curvature)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 4, 4), .method = SGNB_EXPLICIT, .tau = 0.1});
    double limit = 0;
    CHECK_OK(
        sgnb_model_set_polynomial(f.model, 6, (const double[]){0, 0, 0.5, 0, -1, 0, 0.2}, 1.2));
    CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
    CHECK_RELATIVE(limit, 2 / sqrt(4 + 5), 1e-4);
    CHECK_OK(sgnb_model_set_harmonics(f.model, 2, (const double[]){1, 3}, (const double[]){0, -4}));
    CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
    CHECK_RELATIVE(limit, 2 / sqrt(4 + 11), 1e-12);
    fixture_close(&f);
}

FUNCTION(pair,
         tanh((x + 8 - *(const double *)user * t) / sqrt(1 - pow(*(const double *)user, 2))) -
             tanh((x - 8 + *(const double *)user * t) / sqrt(1 - pow(*(const double *)user, 2))) -
             1)
FUNCTION(pair_v, (pair(point, 1e-6, user) - pair(point, -1e-6, user)) / 2e-6)

/* Inside the window the kinks part after two bounces, and leave u = 1 between them. */
TEST(phi4_kinks_have_their_first_two_bounce_window)
{
    static const double speeds[] = {0.190, 0.1935, 0.198, 0.2025, 0.206};
    for (int i = 0; i < COUNT(speeds); i++) {
        double speed = speeds[i], centre = 0;
        fixture f = fixture_open(
            (setup){SGNB_SBP6_OPT, walls(0, 100, 1000), .method = SGNB_EXPLICIT, 4, .tau = 0.1});
        CHECK_OK(sgnb_model_set_polynomial(f.model, 4, (const double[]){0.5, 0, -1, 0, 0.5}, 2));
        fixture_start(&f, 0, pair, pair_v, &speed);
        int bounces = 0;
        for (int step = 0; step < 1600; step++) {
            const double before = centre;
            CHECK_OK(sgnb_stepper_step(f.stepper, 1));
            CHECK_OK(sgnb_stepper_probe(f.stepper, &(double){0}, &centre, NULL));
            bounces += before > -1 && centre <= -1;
        }
        CHECK_EQUAL(bounces == 2, speed > 0.1926 && speed < 0.2034);
        CHECK_OK(sgnb_stepper_check(f.stepper));
        fixture_close(&f);
    }
}
