/* Josephson junctions with known answers. */
#include "support/problems.h"

FUNCTION(fluxon, kink(x - 20) + *(const double *)user)

/* One fluxon at rest on a ring of length 40, with alpha = 0.05 and h = 0.1. */
static fixture open_annulus(setup s, double bias, double phase)
{
    s.x = periodic(0, 40, 400);
    fixture f = fixture_open(s);
    CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, 1));
    CHECK_OK(sgnb_model_set_damping(f.model, 0.05, 0));
    CHECK_OK(sgnb_model_set_bias(f.model, bias));
    fixture_start(&f, 0, fluxon, NULL, &phase);
    return f;
}

static double mean_voltage(setup s, double bias, double phase, double from, double to)
{
    fixture f = open_annulus(s, bias, phase);
    fixture_advance(&f, from);
    const double before = measure(&f, SGNB_MEAN_PHASE);
    fixture_advance(&f, to);
    const double voltage = (measure(&f, SGNB_MEAN_PHASE) - before) / (to - from);
    fixture_close(&f);
    return voltage;
}

/* From reference/voltages.py. McLaughlin and Scott's 0.84356 is the first order in the bias. */
TEST(a_fluxon_reaches_the_speed_of_the_travelling_wave)
{
    for (int i = 0; i < 2; i++) {
        const setup s = {SGNB_SBP4, .method = SGNB_SAV_SYMMETRIC, 2, either_solver(i), 0.01};
        const double speed = 40 * mean_voltage(s, 0.1, 0, 300, 400) / (2 * PI);
        CHECK_NEAR(speed, 0.843936, 0.5e-4);
    }
}

TEST(a_fast_fluxon_keeps_its_voltage_to_t_5000)
{
    for (int i = 0; i < 3 * 2; i++) {
        const setup s = {
            .method = (sgnb_method)(SGNB_SAV_SYMMETRIC + i / 2), 2, either_solver(i), 0.1};
        CHECK_RELATIVE(mean_voltage(s, 0.5, 0, 4000, 5000), 0.1523, 0.002);
    }
}

TEST(the_voltage_is_the_same_after_1e5_turns)
{
    for (int method = SGNB_SAV; method <= SGNB_AVF; method++) {
        const setup s = {.method = (sgnb_method)method, .tau = 0.1};
        CHECK_RELATIVE(mean_voltage(s, 0.1, 2 * PI * 1e5, 50, 150),
                       mean_voltage(s, 0.1, 0, 50, 150), 1e-6);
    }
}

TEST(the_drift_measure_shows_too_small_a_shift)
{
    double drift[2];
    for (int small = 0; small < 2; small++) {
        fixture f = open_annulus((setup){.method = SGNB_SAV_SYMMETRIC, .tau = 0.1}, 0.5, 0);
        if (small)
            CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, 40));
        fixture_advance(&f, 500);
        drift[small] = fabs(measure(&f, SGNB_SAV_DRIFT));
        fixture_close(&f);
    }
    CHECK_BELOW(drift[0], 1e-6);
    CHECK_BELOW(1e-3, drift[1]);
}

FUNCTION(zero_pi, x < 0 ? 1 : -1)
FUNCTION(half_kink, kink(x) / 2)
FUNCTION(semifluxon,
         x < 0 ? 4 * atan((sqrt(2) - 1) * exp(x)) : PI - 4 * atan((sqrt(2) - 1) * exp(-x)))

TEST(a_zero_pi_junction_relaxes_to_a_semifluxon)
{
    for (int i = 0; i < 3 * 2; i++) {
        fixture f = fixture_open((setup){SGNB_CC, walls(-15, 15, 600),
                                         .method = (sgnb_method)(SGNB_SAV_SYMMETRIC + i / 2), 2,
                                         either_solver(i), 0.1});
        CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, zero_pi, 0, NULL)));
        CHECK_OK(sgnb_model_set_damping(f.model, 0.5, 0));
        fixture_start(&f, 0, half_kink, NULL, NULL);
        fixture_advance(&f, 60);
        CHECK_NEAR(error_from(&f, semifluxon, NULL).max, 3e-4, 0.5e-4);
        fixture_close(&f);
    }
}

FUNCTION(pulse, exp(-x *x))

TEST(matched_loads_absorb_a_pulse)
{
    for (int i = 0; i < 4 * 2; i++) {
        fixture f =
            fixture_open((setup){SGNB_SBP4, walls(-10, 10, 400), .method = (sgnb_method)(i / 2), 2,
                                 either_solver(i), 0.02});
        CHECK_OK(sgnb_model_set_phi(f.model, scratch(f.size)));
        CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_X_LOWER, 0, 1, NULL, NULL));
        CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_X_UPPER, 0, 1, NULL, NULL));
        fixture_start(&f, 0, pulse, NULL, NULL);
        const double start = measure(&f, SGNB_TRUE_ENERGY);
        fixture_advance(&f, 20);
        CHECK_BELOW(measure(&f, SGNB_TRUE_ENERGY) / start, 1e-9);
        CHECK_RELATIVE(measure(&f, SGNB_DISSIPATION), start, 1e-9);
        fixture_close(&f);
    }
}

/* At rest the junction carries all the current that the bias and the edges feed in. */
TEST(the_supercurrent_balances_the_feed)
{
    fixture f =
        fixture_open((setup){SGNB_SBP4, walls(0, 4, 12), walls(0, 3, 9), SGNB_AVF, .tau = 0.2});
    CHECK_OK(sgnb_model_set_damping(f.model, 1.5, 0.1));
    CHECK_OK(sgnb_model_set_bias(f.model, 0.2));
    CHECK_OK(sgnb_boundary_set_neumann_value(f.boundary, SGNB_X_LOWER, 0.3));
    CHECK_OK(sgnb_boundary_set_neumann_value(f.boundary, SGNB_Y_UPPER, -0.1));
    fixture_start(&f, 0, NULL, NULL, NULL);
    fixture_advance(&f, 60);
    CHECK_NEAR(measure(&f, SGNB_SUPERCURRENT), 0.2 * 12 + 0.3 * 3 - 0.1 * 4, 1e-12);
    fixture_close(&f);
}

/* Below the critical current an underdamped junction is at rest on the way up, and still running
 * on the way down, close to the resistive line gamma / alpha. */
TEST(a_bias_sweep_shows_hysteresis)
{
    static const double sweep[][2] = {{0.3, 0}, {0.6, 0}, {1.2, 12}, {0.6, 6}, {0, 0}};
    for (int method = 0; method < METHODS; method++) {
        fixture f = fixture_open(
            (setup){SGNB_CC, walls(0, 2, 2), .method = (sgnb_method)method, .tau = 0.02});
        CHECK_OK(sgnb_model_set_damping(f.model, 0.1, 0));
        fixture_start(&f, 0, NULL, NULL, NULL);
        for (int i = 0; i < COUNT(sweep); i++) {
            CHECK_OK(sgnb_model_set_bias(f.model, sweep[i][0]));
            fixture_step(&f, 5000);
            const double before = measure(&f, SGNB_MEAN_PHASE);
            fixture_step(&f, 1000);
            CHECK_NEAR((measure(&f, SGNB_MEAN_PHASE) - before) / 20, sweep[i][1], 0.03);
        }
        fixture_close(&f);
    }
}
