/* The steady voltage, and the honesty of its error. */
#include "support/equation.h"
#include "support/problems.h"

typedef struct {
    double length, alpha, beta, bias, field, load, speed, ripple;
    double units; /* lengths and times are divided by this */
} junction;

static double first_phase(const double *x, double t, void *user)
{
    (void)t;
    const junction *j = user;
    return j->field * x[0] * j->units + j->ripple * cos(2 * PI * x[0] * j->units / j->length);
}

static fixture open_junction(junction j, double h)
{
    const double k = j.units;
    fixture f = fixture_open(
        (setup){SGNB_SBP6_OPT, walls(0, j.length / k, llround(fmax(3, j.length) / h)), .tau = 0});
    double phi = k * k, speed = j.speed * k;
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, uniform, 0, &phi)));
    CHECK_OK(sgnb_model_set_damping(f.model, j.alpha * k, j.beta / k));
    CHECK_OK(sgnb_model_set_bias(f.model, j.bias * k * k));
    CHECK_OK(sgnb_boundary_set_field(f.boundary, (const double[]){j.field * k, 0}));
    CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_UPPER, 0, j.load));
    REQUIRE_OK(sgnb_stepper_create_auto(f.model, 0, fixture_sample(&f, first_phase, 0, &j),
                                        fixture_sample(&f, uniform, 0, &speed), 1000 / k,
                                        &f.stepper));
    return f;
}

static int64_t steps_in(const fixture *f, double time)
{
    return llround(time / sgnb_stepper_tau(f->stepper));
}

/* Against a far longer run, on a finer grid. Returns whether it settled. */
static bool check_junction(junction j, double h, double tolerance)
{
    fixture f = open_junction(j, h), fine = open_junction(j, h / 1.3);
    double voltage = NAN, error = NAN, truth = NAN, doubt = NAN;
    context("L %g, alpha %g, beta %g, bias %g, field %g", j.length, j.alpha, j.beta, j.bias,
            j.field);
    CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, tolerance * j.units,
                                         steps_in(&f, 2000 / j.units), &voltage, &error));
    const bool settled = error <= tolerance * j.units;
    if (settled) {
        const int64_t steps = steps_in(&fine, 500 / j.units + 2 * sgnb_stepper_time(f.stepper));
        fixture_step(&fine, steps);
        CHECK_OK(sgnb_stepper_mean_voltage(fine.stepper, steps, &truth, &doubt));
        CHECK_NEAR(voltage / j.units, truth / j.units, tolerance);
    }
    fixture_close(&f);
    fixture_close(&fine);
    release_scratch();
    return settled;
}

TEST(a_voltage_within_its_tolerance_is_so_on_random_junctions_in_any_units)
{
    rng r = {5};
    int settled = 0;
    for (int i = 0; i < 40; i++) {
        junction j = {.length = random_real(&r, 3, 10), .ripple = 0.1};
        j.alpha = random_real(&r, 0.08, 0.5);
        j.beta = i % 2 * random_real(&r, 0.005, 0.04);
        j.bias = j.alpha * random_real(&r, 0, 3);
        j.field = i % 5 ? random_real(&r, 0, 3) : 0;
        j.load = i % 3 ? 0 : random_real(&r, 0, 1);
        j.speed = random_real(&r, 0, 3);
        j.units = pow(10, random_int(&r, -6, 6));
        settled += check_junction(j, 0.125, i % 4 ? 1e-4 : 1e-2);
    }
    CHECK(settled >= 36);
}

/* The uniform running state is parametrically unstable here, and its voltage long hides that. */
TEST(a_growing_ripple_is_not_taken_for_a_steady_state)
{
    const junction j = {8.3, 0.271, 0.03, 0.61, .speed = 2.5, .ripple = 0.01, .units = 1};
    CHECK(check_junction(j, 0.125, 1e-3));
}

static fixture open_point(double phi, double alpha, double bias)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 1, 2), .method = SGNB_EXPLICIT, .tau = 0.1});
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, uniform, 0, &phi)));
    CHECK_OK(sgnb_model_set_damping(f.model, alpha, 0));
    CHECK_OK(sgnb_model_set_bias(f.model, bias));
    fixture_start(&f, 0, NULL, NULL, NULL);
    return f;
}

/* With no potential, the voltage tends to bias / alpha, with or without noise. */
TEST(slow_transients_ramps_and_noise)
{
    double voltage = NAN, error = NAN;
    for (int seed = 0; seed < 20; seed++) {
        const double alpha = seed % 2 ? 0.2 : 1e-3;
        fixture f = open_point(0, alpha, 0.01 * alpha);
        CHECK_OK(sgnb_model_set_noise(f.model, seed % 2 * 1e-3, (uint64_t)seed));
        const double tolerance = 5e-3 / (1 + seed % 2 + (seed % 2 ? 0 : 50 * seed));
        CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, tolerance, INT64_MAX, &voltage, &error));
        CHECK_BELOW(error, tolerance);
        CHECK_NEAR(voltage, 0.01, error);
        fixture_close(&f);
    }
    fixture f = open_point(0, 0, 1e-4);
    CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, 1e-2, 100000, &voltage, &error));
    CHECK_BELOW(1, error);
    CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS), 100000);
    fixture_close(&f);
}

/* With no potential, the voltage is the mean of the bias and the drive, over alpha. */
TEST(it_waits_for_a_table_that_has_more_to_do_but_not_for_one_that_repeats)
{
    double voltage = NAN, error = NAN;
    for (int i = 0; i < 60; i++) {
        const double when = 5 * pow(1.1, i), times[] = {when, when + i % 3 * 40, when + 200};
        fixture f = open_point(0, 1, i % 2);
        CHECK_OK(
            sgnb_model_set_drive_table(f.model, NULL, 3, times, (const double[]){0, 0.5, 0.5}));
        CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, 1e-5, 1000000, &voltage, &error));
        CHECK_BELOW(error, 1e-5);
        CHECK_NEAR(voltage, i % 2 + 0.5, 1e-5);
        fixture_close(&f);
    }
    double *const times = scratch(4000), *const values = scratch(4000);
    for (int i = 0; i < 4000; i++) {
        times[i] = 2 * floor(i / 2.0);
        values[i] = (i + 1) / 2 % 2;
    }
    fixture f = open_point(0, 1, 1);
    CHECK_OK(sgnb_model_set_drive_table(f.model, NULL, 4000, times, values));
    CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, 1e-5, 20000, &voltage, &error));
    CHECK_BELOW(error, 1e-5);
    CHECK_NEAR(voltage, 1.5, 1e-5);
    fixture_close(&f);
}

/* Some of these periods divide the distance by which the window slides. */
TEST(a_drive_in_time_with_the_windows_does_not_hide_their_error)
{
    double voltage = NAN, error = NAN;
    for (int steps = 33; steps < 400; steps++) {
        fixture f = open_point(0, 10, 1);
        CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, 10, 2 * PI / (0.1 * steps), 1));
        CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, 1e-8, 1000000, &voltage, &error));
        CHECK_BELOW(error, 1e-8);
        CHECK_NEAR(voltage, 0.1, 1e-8);
        fixture_close(&f);
    }
}

/* Each sweep crosses the edge of a step. A plain run of 40000 time units gives the true mean. */
TEST(a_phase_that_creeps_beside_a_shapiro_step_is_not_taken_for_locked)
{
    static const struct {
        double alpha, amplitude, period, first, increment;
    } rows[] = {{3, 1.5, 10, 1.757, -4e-4}, {2, 1, 20, 1.3, 4e-4}, {1, 0.8, 10, 1.25, 4e-4}};
    for (int i = 0; i < COUNT(rows); i++) {
        int locked = 0, settled = 0;
        for (int k = 0; k < 12; k++) {
            const double omega = 2 * PI / rows[i].period;
            double voltage = NAN, error = NAN, truth = NAN;
            fixture f = open_point(1, rows[i].alpha, rows[i].first + k * rows[i].increment);
            CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, rows[i].amplitude, omega, 0));
            CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, 1e-3, 1000000, &voltage, &error));
            CHECK_OK(sgnb_stepper_mean_voltage(f.stepper, 400000, &truth, NULL));
            settled += error <= 1e-3;
            CHECK_NEAR(voltage, truth, 1e-3);
            locked += fabs(truth - omega) < 1e-9;
            fixture_close(&f);
        }
        CHECK(locked > 0 && locked < 12 && settled > 10);
    }
}

/* An overdamped junction runs at sqrt(bias^2 - 1) / alpha, but for terms in 1/alpha^2. */
TEST(a_bottleneck_is_not_taken_for_rest)
{
    static const double excesses[] = {-1e-2, -1e-4, -1e-6, 1e-5, 1e-4, 3e-4};
    for (int i = 0; i < 2 * COUNT(excesses); i++) {
        const double bias = 1 + excesses[i / 2], tolerance = i % 2 ? 1e-3 : 1e-4;
        fixture f = open_point(1, 2, bias);
        double voltage = NAN, error = NAN;
        context("bias %.7g, tolerance %g", bias, tolerance);
        CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, tolerance, 10000000, &voltage, &error));
        CHECK_BELOW(error, tolerance);
        CHECK_NEAR(voltage, sqrt(fmax(bias * bias - 1, 0)) / 2, tolerance);
        fixture_close(&f);
    }
}

TEST(a_noisy_junction_that_has_not_switched_has_not_settled)
{
    fixture f = open_point(1, 0.25, 0.45);
    double voltage = NAN, error = NAN;
    CHECK_OK(sgnb_model_set_noise(f.model, 0.02, 1));
    CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, 0.03, 20000, &voltage, &error));
    CHECK(fabs(voltage) < 0.01 && error == HUGE_VAL);
    fixture_close(&f);
}

TEST(a_run_too_short_to_tell_says_so_and_takes_the_plain_steps)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant((setup){SGNB_SBP2, walls(0, 4, 8), .tau = 0.02}, variant);
        fixture f = open_random(s, ALL_TERMS, 3), expected = open_random(s, ALL_TERMS, 3);
        const double phase = measure(&f, SGNB_MEAN_PHASE);
        double voltage = NAN, error = NAN;
        CHECK_OK(sgnb_stepper_steady_voltage(f.stepper, 1e9, 50, &voltage, &error));
        fixture_step(&expected, 50);
        CHECK_SAME_RUN(&f, &expected);
        CHECK_NEAR(voltage, measure(&f, SGNB_MEAN_PHASE) - phase, 1e-12);
        CHECK(error == HUGE_VAL);
        fixture_close(&f);
        fixture_close(&expected);
    }
}
