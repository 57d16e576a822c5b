/* States that must not be trusted, each beside one that may. */
#include "support/statics.h"

#include <string.h>

#define FLAGGED(f, words) CHECK_FAILS(sgnb_stepper_check((f).stepper), SGNB_ERR_UNRESOLVED, words)

FUNCTION(whole_kink, kink(user ? y : x))
FUNCTION(wrapped_kink, atan2(sin(kink(x)), cos(kink(x))))

TEST(a_forgotten_winding_and_a_wrapped_phase)
{
    for (int axis = 0; axis < 2; axis++) {
        const sgnb_axis around = periodic(-10, 10, 400);
        fixture f = fixture_open((setup){SGNB_SBP2, axis ? walls(0, 1, 3) : around,
                                         axis ? around : (sgnb_axis){0}, SGNB_AVF, .tau = 0.01});
        fixture_start(&f, 0, whole_kink, NULL, axis ? &f : NULL);
        FLAGGED(f, axis ? "axis 1 1 turns" : "axis 0 1 turns");
        FLAGGED(f, "= 9.95");
        CHECK_OK(sgnb_boundary_set_winding(f.boundary, axis, 1));
        CHECK_OK(sgnb_stepper_check(f.stepper));
        CHECK_OK(sgnb_boundary_set_winding(f.boundary, axis, 0));
        fixture_step(&f, 1000);
        FLAGGED(f, "winding");
        if (axis == 0) {
            fixture_start(&f, 0, wrapped_kink, NULL, NULL);
            FLAGGED(f, "unwrap");
        }
        fixture_close(&f);
    }
}

FUNCTION(bump, 0.5 * exp(-x * x))

TEST(a_step_too_long_for_the_well_the_phase_or_the_drive)
{
    fixture f = fixture_open(
        (setup){SGNB_SBP2, walls(-5, 5, 100), .method = SGNB_SAV_SYMMETRIC, .tau = 0.05});
    fixture_start(&f, 0, bump, NULL, NULL);
    set_uniform_phi(&f, 1e4);
    FLAGGED(f, "well");
    set_uniform_phi(&f, -1e4);
    FLAGGED(f, "tau");
    set_uniform_phi(&f, 1);
    CHECK_OK(sgnb_stepper_check(f.stepper));
    CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, 1, -40, 0));
    FLAGGED(f, "ac drive");
    CHECK_OK(sgnb_model_set_drive(f.model, NULL, NULL, NULL));
    fixture_start(&f, 0, NULL, uniform, &(double){-30});
    FLAGGED(f, "one step");
    set_uniform_phi(&f, 0); /* a linear equation has no phase */
    CHECK_OK(sgnb_stepper_check(f.stepper));
    fixture_close(&f);
}

/* The warning must come while the fluxon is still there, and stay once it has fallen off. */
TEST(a_fluxon_that_narrows_to_the_grid)
{
    for (int fine = 0; fine < 2; fine++) {
        const double h = fine ? 0.025 : 0.1;
        fixture f = fixture_open(
            (setup){SGNB_SBP2, walls(0, 10, fine ? 400 : 100), .method = SGNB_AVF, .tau = h / 4});
        CHECK_OK(sgnb_model_set_damping(f.model, 0.05, 0));
        fixture_start(&f, 0, fluxon_at_5, fluxon_at_5_v, NULL);
        double voltage = 0;
        int early_warnings = 0;
        for (int k = 2; k <= 18; k += 2) {
            CHECK_OK(sgnb_model_set_bias(f.model, 0.05 * k));
            CHECK_OK(sgnb_stepper_mean_voltage(f.stepper, llround(400 / h), &voltage, NULL));
            early_warnings += voltage < 1 && sgnb_stepper_check(f.stepper) != SGNB_OK;
        }
        CHECK_EQUAL(early_warnings > 0, !fine);
        CHECK_EQUAL(sgnb_stepper_check(f.stepper), fine ? SGNB_OK : SGNB_ERR_UNRESOLVED);
        if (fine) /* at McLaughlin and Scott's speed */
            CHECK_NEAR(voltage, 2 * PI / 10 / hypot(1, 4 * 0.05 / (PI * 0.9)), 5e-4);
        fixture_close(&f);
    }
}

FUNCTION(lone_kink, kink(x))

/* Between the points ±h/2 a kink rises by 4 atan sinh(h/2). */
TEST(the_limit_on_a_jump_follows_the_scheme_and_the_damping)
{
    static const struct {
        sgnb_scheme scheme;
        double alpha, limit;
    } cases[] = {{SGNB_SBP2, 0, 2.75}, {SGNB_SBP2, 0.1, 1}, {SGNB_SBP4, 0, 1.5}};
    for (int i = 0; i < 6; i++) {
        const double h = 2 * asinh(tan(cases[i / 2].limit * (i % 2 ? 1.01 : 0.99) / 4));
        fixture f = fixture_open((setup){cases[i / 2].scheme, walls(-20.5 * h, 20.5 * h, 41),
                                         .method = SGNB_AVF, .tau = 0.01});
        CHECK_OK(sgnb_model_set_damping(f.model, cases[i / 2].alpha, 0));
        fixture_start(&f, 0, lone_kink, NULL, NULL);
        CHECK_EQUAL(sgnb_stepper_check(f.stepper), i % 2 ? SGNB_ERR_UNRESOLVED : SGNB_OK);
        fixture_close(&f);
    }
}

FUNCTION(pulse, ((const double *)user)[0] * exp(-pow(x / ((const double *)user)[1], 2)))

static void make_linear(const fixture *f, bool massless)
{
    if (massless)
        set_uniform_phi(f, 0);
    else
        CHECK_OK(sgnb_model_set_polynomial(f->model, 2, (const double[]){0, 0, 0.5}, 1e15));
}

TEST(a_linear_problem_is_judged_by_its_own_scale)
{
    for (int i = 0; i < 24; i++) {
        const double height = pow(1e6, i % 3 - 1), width = i / 3 % 2 ? 0.3 : 1.5;
        fixture f = fixture_open((setup){i / 12 ? SGNB_CC : SGNB_SBP6_OPT, walls(-20, 20, 80),
                                         .method = SGNB_EXPLICIT, .tau = 0.1});
        make_linear(&f, i / 6 % 2);
        fixture_start(&f, 0, i % 2 ? pulse : NULL, i % 2 ? NULL : pulse, (double[]){height, width});
        if (width < 1)
            FLAGGED(f, i % 2 ? "u bends" : "v bends");
        for (int k = 0; width > 1 && k < 100; k++) {
            CHECK_OK(sgnb_stepper_check(f.stepper));
            fixture_step(&f, 1);
        }
        fixture_close(&f);
    }
}

TEST(so_is_a_small_pulse_under_the_sine)
{
    fixture f =
        fixture_open((setup){SGNB_SBP4, walls(-20, 20, 80), .method = SGNB_EXPLICIT, .tau = 0.1});
    fixture_start(&f, 0, pulse, NULL, (double[]){0.1, 0.3});
    FLAGGED(f, "as narrow as the grid");
    fixture_close(&f);
}

FUNCTION(standing, cos(PI *x))

TEST(a_standing_wave_passes_through_zero_but_needs_a_step_that_suits_it)
{
    for (int coarse = 0; coarse < 2; coarse++) {
        fixture f = fixture_open((setup){SGNB_SBP4, walls(0, 4, 80), .method = SGNB_MIDPOINT,
                                         .tau = coarse ? 0.4 : 0.01});
        make_linear(&f, true);
        fixture_start(&f, 0, standing, NULL, NULL);
        for (int k = 0; k < (coarse ? 1 : 120); k++) {
            fixture_step(&f, 1);
            CHECK_EQUAL(sgnb_stepper_check(f.stepper), coarse ? SGNB_ERR_UNRESOLVED : SGNB_OK);
        }
        fixture_close(&f);
    }
}

FUNCTION(shaking, 0.01 * sin(*(const double *)user * t))
FUNCTION(racing, *(const double *)user *t)

TEST(a_wall_or_a_source_that_outruns_the_step)
{
    for (int i = 0; i < 16; i++) {
        double rate = i % 2 ? 46 : 0.5;
        const int kind = i / 2 % 4;
        fixture f =
            fixture_open((setup){SGNB_CC, walls(0, 20, 100), .method = SGNB_EXPLICIT, .tau = 0.1});
        if (i / 8 && kind < 3)
            make_linear(&f, true);
        CHECK_OK(kind == 0   ? sgnb_model_set_source(f.model, shaking, &rate)
                 : kind == 1 ? sgnb_boundary_set_neumann(f.boundary, SGNB_X_LOWER, shaking, &rate)
                             : sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_LOWER,
                                                           kind == 2 ? shaking : racing, &rate));
        fixture_start(&f, 0, NULL, NULL, NULL);
        fixture_step(&f, 40);
        if (i % 2)
            CHECK_EQUAL(sgnb_stepper_check(f.stepper), SGNB_ERR_UNRESOLVED);
        else
            CHECK_OK(sgnb_stepper_check(f.stepper));
        if (i % 2 && kind < 3)
            FLAGGED(f, "in one step");
        fixture_close(&f);
    }
}

TEST(a_drift_of_sav)
{
    for (int method = SGNB_SAV; method <= SGNB_AVF; method += SGNB_AVF) {
        fixture f = fixture_open(
            on_square((setup){SGNB_SBP2, .method = (sgnb_method)method, .tau = 0.1}, 28));
        fixture_start(&f, 0, ring, NULL, NULL);
        CHECK_OK(sgnb_stepper_check(f.stepper));
        fixture_advance(&f, 2000);
        if (method == SGNB_SAV)
            FLAGGED(f, "SGNB_SAV_SYMMETRIC");
        else
            CHECK(sgnb_stepper_check(f.stepper) == SGNB_OK || !strstr(sgnb_last_error(), "energy"));
        fixture_close(&f);
    }
}

TEST(a_sound_run_of_any_method_is_quiet)
{
    for (int method = SGNB_SAV; method < METHODS; method++) {
        fixture f = fixture_open(
            (setup){SGNB_SBP4, walls(-10, 10, 200), .method = (sgnb_method)method, .tau = 0.02});
        fixture_start(&f, 0, lone_kink, NULL, NULL);
        for (int driven = 0; driven < 2; driven++) {
            CHECK_OK(sgnb_model_set_bias(f.model, 0.1 * driven));
            CHECK_OK(sgnb_model_set_damping(f.model, 0.2 * driven, 0));
            fixture_step(&f, 500);
            CHECK_OK(sgnb_stepper_check(f.stepper));
        }
        fixture_close(&f);
    }
}

/* Its V and V' disagree, so no method can keep the energy. */
static void careless(int64_t count, const double *u, double *value, double *slope, void *user)
{
    cosine_potential(count, u, value, slope, user);
    for (int64_t i = 0; i < count; i++)
        slope[i] /= 2;
}

TEST(an_energy_that_parts_from_its_budget)
{
    for (int i = 0; i < 2; i++) {
        fixture f = fixture_open((setup){SGNB_CC, walls(0, 5, 10),
                                         .method = i ? SGNB_MIDPOINT : SGNB_EXPLICIT, .tau = 0.05});
        CHECK_OK(sgnb_model_set_potential(f.model, careless, 1, NULL));
        fixture_start(&f, 0, uniform, NULL, &(double){1});
        fixture_step(&f, 1);
        CHECK_OK(sgnb_stepper_check(f.stepper));
        CHECK_OK(sgnb_stepper_save(f.stepper, scratch_path("run")));
        for (int loaded = 0; loaded < 2; loaded++) {
            fixture_step(&f, 40);
            FLAGGED(f, "budget");
            CHECK_OK(sgnb_stepper_load(f.stepper, scratch_path("run")));
            CHECK_OK(sgnb_stepper_check(f.stepper));
        }
        fixture_close(&f);
    }
}

TEST(a_polynomial_outside_its_range)
{
    fixture f =
        fixture_open((setup){SGNB_CC, walls(-5, 5, 100), .method = SGNB_EXPLICIT, .tau = 0.01});
    fixture_start(&f, 0, bump, NULL, NULL);
    CHECK_OK(sgnb_model_set_polynomial(f.model, 4, (const double[]){0, 0, 1, 0, 1}, 0.49));
    FLAGGED(f, "range");
    CHECK_OK(sgnb_model_set_polynomial(f.model, 4, (const double[]){0, 0, 1, 0, 1}, 0.5));
    CHECK_OK(sgnb_stepper_check(f.stepper));
    fixture_close(&f);
}

TEST(noise_is_no_fault)
{
    fixture f = fixture_open(
        (setup){SGNB_CC, walls(0, 8, 80), walls(0, 8, 80), SGNB_EXPLICIT, .tau = 0.03});
    CHECK_OK(sgnb_model_set_damping(f.model, 1, 0));
    CHECK_OK(sgnb_model_set_noise(f.model, 0.5, 1));
    fixture_start(&f, 0, NULL, NULL, NULL);
    for (int k = 0; k < 10; k++) {
        fixture_step(&f, 1 << k);
        CHECK_OK(sgnb_stepper_check(f.stepper));
    }
    CHECK_OK(sgnb_model_set_noise(f.model, 0, 1));
    FLAGGED(f, "neighbours");
    fixture_close(&f);
}
