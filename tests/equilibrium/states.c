/* Static states and critical currents with known answers. */
#include "support/equation.h"
#include "support/extras.h"
#include "support/statics.h"

static void start_at(const fixture *f, sgnb_function guess, void *user)
{
    REQUIRE_OK(sgnb_grid_sample(f->grid, guess, 0, user, f->u));
}

FUNCTION(wide_kink, kink(0.8 * (x - *(const double *)user)))

/* On the long lines the kink is free to slide, to rounding. */
TEST(a_kink_is_found_wherever_it_stands)
{
    static const struct {
        double length, centre;
        bool ring;
    } rows[] = {
        {20, 0, false}, {40, 0, false}, {100, 7.3, false}, {60, 15.2, false}, {40, 3.33, true}};
    for (int i = 0; i < 2 * COUNT(rows); i++) {
        const double half = rows[i / 2].length / 2;
        double centre = rows[i / 2].centre;
        fixture f = fixture_open((setup){SGNB_SBP6,
                                         {-half, half, (int64_t)(20 * half), rows[i / 2].ring},
                                         .method = SGNB_AVF,
                                         .tau = 0.1});
        CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, rows[i / 2].ring));
        start_at(&f, wide_kink, &centre);
        CHECK_OK(i % 2 ? relax_static(&f) : solve_static(&f));
        CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, f.u, NULL));
        CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY), 8, 1e-6);
        const double *omega2 = lowest_modes(&f, 2, NULL);
        CHECK_NEAR(omega2[0], 0, 1e-7);
        CHECK_NEAR(omega2[1], 1, 0.04);
        fixture_step(&f, 10);
        CHECK_BELOW(max_difference(f.v, NULL, f.size), 1e-9);
        fixture_close(&f);
    }
}

FUNCTION(near_top, PI + *(const double *)user * sin(x + y))

TEST(solve_stays_on_a_saddle_and_relax_leaves_it)
{
    for (int i = 0; i < 4; i++) {
        fixture f =
            fixture_open((setup){SGNB_SBP4, walls(0, 7, 20), walls(0, 2, i % 2 * 8), .tau = 0});
        const double bias = i < 2 ? 0 : 0.3;
        CHECK_OK(sgnb_model_set_bias(f.model, bias));
        start_at(&f, near_top, &(double){0.1});
        CHECK_OK(solve_static(&f));
        CHECK_FIELD(f.u, fixture_sample(&f, uniform, 0, &(double){PI - asin(bias)}), f.size, 1e-9);
        CHECK_NEAR(lowest_modes(&f, 1, NULL)[0], -cos(asin(bias)), 1e-9);
        CHECK_OK(relax_static(&f));
        CHECK_NEAR(lowest_modes(&f, 1, NULL)[0], cos(asin(bias)), 1e-9);
        fixture_close(&f);
    }
}

TEST(there_is_no_state_past_the_critical_current)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 5, 20), .tau = 0});
    CHECK_OK(sgnb_model_set_bias(f.model, 1.00001));
    start_at(&f, near_top, &(double){1});
    const double *guess = scratch_copy(f.u, f.size);
    CHECK_FAILS(solve_static(&f), SGNB_ERR_NO_CONVERGENCE, "critical current");
    CHECK_FAILS(relax_static(&f), SGNB_ERR_NO_CONVERGENCE, "critical current");
    CHECK_OK(sgnb_model_set_bias(f.model, 0));
    CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, 1, 1, 0));
    CHECK_FAILS(solve_static(&f), SGNB_ERR_UNSUPPORTED, "drive");
    CHECK_OK(sgnb_model_set_drive(f.model, NULL, NULL, NULL));
    CHECK_OK(sgnb_model_set_noise(f.model, 1, 1));
    CHECK_FAILS(relax_static(&f), SGNB_ERR_UNSUPPORTED, "noise");
    CHECK_SAME_BITS(f.u, guess, f.size);
    fixture_close(&f);
}

TEST(follow_stops_at_its_end_or_at_the_fold)
{
    static const double ends[] = {0.5, -0.99, 0, 1.5, -1000};
    for (int i = 0; i < COUNT(ends); i++) {
        fixture f = fixture_open((setup){SGNB_CC, walls(0, 5, 20), .method = SGNB_AVF, .tau = 0.1});
        const double reached = follow_static(&f, control_bias, f.model, 0, ends[i]);
        CHECK_NEAR(reached, fmax(-1, fmin(ends[i], 1)), fabs(ends[i]) < 1 ? 0 : 1e-7);
        CHECK_NEAR(sin(f.u[3]), reached, 1e-9);
        CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, f.u, NULL));
        fixture_step(&f, 10); /* the model is left at `reached` */
        CHECK_BELOW(max_difference(f.v, NULL, f.size), 1e-9);
        fixture_close(&f);
    }
}

FUNCTION(zero_pi, x < 0 ? 1 : -1)
FUNCTION(half_kink, kink(x) / 2)

TEST(a_semifluxon_has_its_frequency_and_its_critical_bias)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(-15, 15, 3000), .tau = 0});
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, zero_pi, 0, NULL)));
    start_at(&f, half_kink, NULL);
    CHECK_OK(solve_static(&f));
    CHECK_NEAR(sqrt(lowest_modes(&f, 1, NULL)[0]), 0.899454, 1e-5);
    CHECK_NEAR(follow_static(&f, control_bias, f.model, 0, 1), 2 / PI, 1e-5);
    fixture_close(&f);
}

FUNCTION(small_disc, hypot(x, y) - 0.1)
FUNCTION(sloping, *(const double *)user *x)

TEST(a_small_disc_has_the_airy_pattern)
{
    fixture f =
        open_shape((setup){SGNB_CC, walls(-0.11, 0.11, 60), walls(-0.11, 0.11, 60), .tau = 0},
                   small_disc, NULL);
    CHECK_OK(sgnb_boundary_set_field(f.boundary, (const double[]){20, 0}));
    start_at(&f, sloping, &(double){20});
    CHECK_OK(relax_static(&f));
    CHECK_NEAR(follow_static(&f, control_bias, f.model, 0, 1), 0.5767248, 1e-3); /* J_1(2) */
    fixture_close(&f);
}

static sgnb_status feed(double current, void *boundary)
{
    const sgnb_status status = sgnb_boundary_set_flux(boundary, SGNB_X_LOWER, current / 2);
    return status ? status : sgnb_boundary_set_flux(boundary, SGNB_X_UPPER, current / 2);
}

FUNCTION(fluxons, PI **(const double *)user *x / 5 + PI * *(const double *)user)

TEST(a_long_in_line_junction_has_its_critical_currents)
{
    static const double fields[] = {0, 0.5, 1.5, 2.5},
                        exact[] = {3.99855, 2.99961, 1.13255, 0.56277};
    for (int i = 0; i < COUNT(fields); i++) {
        fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(-5, 5, 160), .tau = 0});
        CHECK_OK(sgnb_boundary_set_field(f.boundary, &fields[i]));
        double best = 0;
        for (int count = 0; count <= 5; count++) {
            CHECK_OK(feed(0, f.boundary));
            start_at(&f, fluxons, &(double){count});
            CHECK_OK(relax_static(&f));
            best = fmax(best, follow_static(&f, feed, f.boundary, 0, 5));
        }
        CHECK_NEAR(best, exact[i], 1e-5);
        fixture_close(&f);
    }
}

static sgnb_status stiffen(double k, void *model)
{
    return sgnb_model_set_harmonics(model, 1, &k, NULL);
}

/* With V = k (1 - cos u) a kink has the energy 8 sqrt(k). */
TEST(follow_carries_a_kink_that_is_free_to_slide)
{
    fixture f =
        fixture_open((setup){SGNB_SBP8, periodic(-20, 20, 600), .method = SGNB_AVF, .tau = 0.1});
    CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, 1));
    start_at(&f, wide_kink, &(double){0.37});
    CHECK_NEAR(follow_static(&f, stiffen, f.model, 1, 4), 4, 0);
    CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, f.u, NULL));
    CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY), 16, 1e-6);
    CHECK_NEAR(follow_static(&f, control_bias, f.model, 0, 0.5), 0, 1e-6);
    fixture_close(&f);
}

TEST(a_linear_problem_is_solved_at_any_size)
{
    for (int i = 0; i < 2; i++) {
        fixture f = fixture_open((setup){i ? SGNB_SBP4 : SGNB_CC, walls(0, 10, 30), .tau = 0});
        set_uniform_phi(&f, 0);
        CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, SGNB_X_LOWER, 0));
        CHECK_OK(sgnb_boundary_set_flux(f.boundary, SGNB_X_UPPER, 1e4));
        CHECK_OK(solve_static(&f));
        CHECK_FIELD(f.u, fixture_sample(&f, sloping, 0, &(double){1e4}), f.size, 1e-7);
        fixture_close(&f);
    }
}

TEST(relax_finds_a_stable_state_of_any_problem)
{
    rng r = {2};
    for (int i = 0; i < 20 * SCHEMES; i++) {
        setup s = {(sgnb_scheme)(i % 2 ? SGNB_CC : i % SCHEMES),
                   {0, 7, 15 + i % 4, i % 5 == 0},
                   {0, 7, i % 3 ? 0 : 15, i % 4 == 0},
                   SGNB_AVF,
                   .tau = 0.05};
        s.extras = (unsigned)random_int(&r, 0, CONSERVATIVE_EXTRAS);
        s.extras &= s.x.periodic || s.y.periodic ? ~(unsigned)EXTRA_SERIES : ~0U;
        fixture f = open_random(s, (unsigned)random_int(&r, 0, WITH_BIAS - 1), (uint64_t)i);
        const double before = measure(&f, SGNB_TRUE_ENERGY);
        CHECK_OK(relax_static(&f));
        CHECK_BELOW(-lowest_modes(&f, 1, NULL)[0], 3e-6);
        const double *found = scratch_copy(f.u, f.size);
        CHECK_OK(solve_static(&f));
        CHECK_FIELD(f.u, found, f.size, 1e-3);
        CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, found, NULL));
        CHECK_BELOW(measure(&f, SGNB_TRUE_ENERGY), before);
        fixture_step(&f, 4);
        CHECK_BELOW(max_difference(f.v, NULL, f.size), 1e-9);
        fixture_close(&f);
        release_scratch();
    }
}

FUNCTION(stiff_end, x < 1 ? 1e4 : 0)

/* In the stiff part u decays over 1/100, which moves the zero of the straight part to x = 0.99. */
TEST(a_stiff_part_does_not_hide_a_soft_one)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 100, 100000), .tau = 0});
    CHECK_OK(sgnb_model_set_polynomial(f.model, 2, (const double[]){0, 0, 0.5}, 1e15));
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, stiff_end, 0, NULL)));
    CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, SGNB_X_UPPER, 1));
    CHECK_OK(relax_static(&f));
    CHECK_NEAR(f.u[50000], (50.0005 - 0.99) / 99.01, 1e-6);
    fixture_close(&f);
}

static void scaled_sine(int64_t count, const double *u, double *value, double *slope, void *user)
{
    const double unit = *(const double *)user;
    for (int64_t i = 0; i < count; i++) {
        value[i] = unit * unit * (1 - cos(u[i] / unit));
        slope[i] = unit * sin(u[i] / unit);
    }
}

TEST(a_summit_is_left_whatever_the_range_the_curvature_and_the_units)
{
    for (int i = 0; i < 4 * 13; i++) {
        double unit = pow(10, 2 * floor(i / 4.0) - 12);
        const double loose = pow(10, i % 7), u2 = unit * unit;
        fixture f = fixture_open((setup){SGNB_CC, walls(0, 1, 10), .tau = 0});
        context("unit %g, case %d", unit, i % 4);
        /* The last is flat to second order at u = 0. */
        const double phi4[] = {u2 / 2, 0, -1, 0, 0.5 / u2},
                     flat[] = {0, 0, 0, 0, -0.25 / u2, 0, 1 / (6 * u2 * u2)};
        CHECK_OK(i % 4 == 2
                     ? sgnb_model_set_potential(f.model, scaled_sine, loose, &unit)
                     : sgnb_model_set_polynomial(f.model, i % 4 == 3 ? 6 : 4,
                                                 i % 4 == 3 ? flat : phi4, 2 * unit * loose));
        start_at(&f, uniform, &(double){unit * (const double[]){0, 0.5, PI, 0}[i % 4]});
        CHECK_OK(relax_static(&f));
        CHECK_NEAR(i % 4 == 2 ? cos(f.u[4] / unit) + sin(f.u[4] / unit) : fabs(f.u[4] / unit), 1,
                   1e-12);
        fixture_close(&f);
    }
}

/* V' = -u up to a very hard wall at |u| = 1. */
static void walled_hill(int64_t count, const double *u, double *value, double *slope, void *user)
{
    (void)user;
    for (int64_t i = 0; i < count; i++) {
        const double past = fmax(0, fabs(u[i]) - 1);
        value[i] = 1e12 * pow(past, 4) / 4 - u[i] * u[i] / 2;
        slope[i] = 1e12 * copysign(pow(past, 3), u[i]) - u[i];
    }
}

TEST(a_steep_part_of_the_potential_does_not_hide_a_gentle_one)
{
    for (int i = 0; i < 3; i++) {
        fixture f = fixture_open((setup){SGNB_CC, walls(0, 1, 10), .tau = 0});
        CHECK_OK(sgnb_model_set_potential(f.model, walled_hill, 1e12, NULL));
        start_at(&f, uniform, &(double){0.3 * i});
        CHECK_OK(relax_static(&f));
        CHECK_NEAR(fabs(f.u[3]), 1 + 1e-4, 1e-8);
        fixture_close(&f);
    }
}

/* The field enters as fluxons, until its mean is within 2 of that outside. */
TEST(a_long_junction_relaxes_in_a_field)
{
    fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(0, 300, 1200), .tau = 0});
    CHECK_OK(sgnb_boundary_set_field(f.boundary, &(double){3}));
    CHECK_OK(relax_static(&f));
    CHECK_BELOW(0, lowest_modes(&f, 1, NULL)[0]);
    CHECK_NEAR((f.u[f.size - 1] - f.u[0]) / 300, 3, 0.5);
    CHECK_OK(check_static(&f));
    fixture_close(&f);
}

TEST(the_check_of_a_static_state_knows_no_range_and_no_unit)
{
    for (int i = 0; i < 6; i++) {
        double unit = pow(1e6, i % 3 - 1);
        fixture f = fixture_open((setup){SGNB_SBP4, periodic(-20, 20, i < 3 ? 200 : 25), .tau = 0});
        start_at(&f, wide_kink, &(double){0});
        CHECK_FAILS(check_static(&f), SGNB_ERR_UNRESOLVED, "winding");
        fixture_close(&f);
        f = fixture_open((setup){SGNB_SBP4, walls(-20, 20, i < 3 ? 200 : 25), .tau = 0});
        start_at(&f, wide_kink, &(double){0});
        for (int64_t p = 0; p < f.size; p++)
            f.u[p] *= unit;
        CHECK_OK(sgnb_model_set_potential(f.model, scaled_sine, 1e9, &unit));
        CHECK_FAILS(check_static(&f), i < 3 ? SGNB_OK : SGNB_ERR_UNRESOLVED,
                    i < 3 ? "" : "more cells");
        fixture_close(&f);
    }
}

TEST(the_check_sees_a_front_at_a_fixed_wall)
{
    for (int i = 0; i < 2; i++) {
        fixture f = fixture_open((setup){SGNB_CC, walls(0, 2, i ? 2000 : 20), .tau = 0});
        set_uniform_phi(&f, 1000);
        CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, SGNB_X_LOWER, 6));
        CHECK_OK(relax_static(&f));
        CHECK_FAILS(check_static(&f), i ? SGNB_OK : SGNB_ERR_UNRESOLVED, i ? "" : "fixed wall");
        fixture_close(&f);
    }
}
