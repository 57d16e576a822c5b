/* Fixed walls, and the parts of a wall's condition. */
#include "support/equation.h"
#include "support/extras.h"
#include "support/statics.h"

static double fixed_ends_error(sgnb_scheme scheme, int64_t cells)
{
    fixture f = fixture_open((setup){scheme, walls(0, 3, cells), .tau = 0});
    CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_LOWER, NULL, NULL));
    CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, SGNB_X_UPPER, 0));
    const double error = fabs(lowest_modes(&f, 3, NULL)[2] - (1 + PI * PI));
    fixture_close(&f);
    return error;
}

TEST(fixed_ends_have_their_modes)
{
    static const double orders[SCHEMES] = {2, 2, 4, 5, 5, 5, 5};
    for (int scheme = 0; scheme < SCHEMES; scheme++)
        CHECK_BELOW(orders[scheme] - log2(fixed_ends_error((sgnb_scheme)scheme, 40) /
                                          fixed_ends_error((sgnb_scheme)scheme, 80)),
                    0.3);
}

FUNCTION(line, kink(x + y - t))
FUNCTION(line_v, -2 / cosh(x + y - t))

static fixture open_moving(setup s, int64_t cells)
{
    s.x = s.y = walls(-2, 2, cells);
    fixture f = fixture_open(s);
    for (int side = 0; side < 4; side++)
        CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, (sgnb_side)side, line, NULL));
    fixture_start(&f, 0, line, line_v, NULL);
    return f;
}

TEST(moving_walls_keep_the_order_in_space)
{
    static const double orders[SCHEMES] = {2, 2, 4, 5, 5, 5, 5};
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        double error[2];
        for (int k = 0; k < 2; k++) {
            fixture f = open_moving(
                (setup){(sgnb_scheme)scheme, .method = SGNB_EXPLICIT, 4, .tau = 0.02 / (1 + k)},
                32 << k);
            fixture_advance(&f, 1);
            error[k] = error_from(&f, line, NULL).rms;
            fixture_close(&f);
        }
        CHECK_BELOW(orders[scheme] - log2(error[0] / error[1]), 0.4);
    }
}

/* Three steps, each half of the last, give the order on one grid. */
TEST(moving_walls_keep_the_order_in_time)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        fixture f[3];
        setup s = with_variant((setup){.scheme = i % 2 ? SGNB_SBP2 : SGNB_CC}, i / 2);
        for (int k = 0; k < 3; k++) {
            s.tau = (s.order == 6 ? 0.2 : 0.1) / (1 << k);
            f[k] = open_moving(s, 6);
            CHECK_OK(sgnb_model_set_damping(f[k].model, 0.1, s.method == SGNB_EXPLICIT ? 0 : 0.05));
            fixture_advance(&f[k], 1);
        }
        CHECK_BELOW(s.order - log2(max_difference(f[0].u, f[1].u, f[0].size) /
                                   max_difference(f[1].u, f[2].u, f[0].size)),
                    0.35);
        for (int k = 0; k < 3; k++)
            fixture_close(&f[k]);
    }
}

/* A soliton that leaves through a wall takes its energy along: 8 / sqrt(1 - v^2) = 10. */
FUNCTION(leaving, kink((x - 0.6 * t) / 0.8))
FUNCTION(leaving_v, -1.5 / cosh((x - 0.6 * t) / 0.8))

TEST(a_moving_wall_does_work)
{
    for (int i = 0; i < 2 * METHODS; i++) {
        fixture f = fixture_open((setup){i % 2 ? SGNB_SBP4 : SGNB_CC, walls(-10, 6, 320),
                                         .method = (sgnb_method)(i / 2), .tau = 0.02});
        CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_UPPER, leaving, NULL));
        fixture_start(&f, 0, leaving, leaving_v, NULL);
        fixture_advance(&f, 10);
        CHECK_NEAR(measure(&f, SGNB_WORK), -5, 0.01);
        if (i % 2)
            CHECK_NEAR(f.v[320], -1.5, 1e-12);
        fixture_advance(&f, 20);
        CHECK_NEAR(measure(&f, SGNB_WORK), -10, 0.01);
        fixture_close(&f);
    }
}

TEST(walls_at_rest_and_derived_grids_keep_the_invariant)
{
    rng r = {1};
    for (int i = 0; i < 6 * VARIANTS; i++) {
        setup s = {(sgnb_scheme)(i % 2 ? SGNB_CC : i % SCHEMES),
                   walls(0, 6, 15 + i % 4),
                   {0, 7, i % 5 ? 15 : 0, i % 3 == 0},
                   .tau = 0.05};
        s = with_variant(s, i / 6);
        s.extras = (unsigned)random_int(&r, 1, CONSERVATIVE_EXTRAS);
        fixture f = open_random(s, WITH_PHI | WITH_KAPPA | WITH_WINDING, (uint64_t)i);
        const double start = measure(&f, SGNB_MODIFIED_ENERGY);
        fixture_step(&f, 6);
        CHECK_RELATIVE(measure(&f, SGNB_MODIFIED_ENERGY), start,
                       conserves(s.method) ? 1e-13 : 0.05);
        CHECK_NEAR(measure(&f, SGNB_WORK), 0, 0);

        sgnb_energy *energy = NULL;
        double *density = scratch(f.size), total = 0;
        REQUIRE_OK(sgnb_energy_create(f.model, &energy));
        CHECK_OK(sgnb_energy_density(energy, f.u, f.v, density));
        CHECK_OK(
            sgnb_grid_inner(f.grid, density, fixture_sample(&f, uniform, 0, &(double){1}), &total));
        CHECK_RELATIVE(total, measure(&f, SGNB_TRUE_ENERGY), 1e-13);
        sgnb_energy_destroy(energy);
        fixture_close(&f);
        release_scratch();
    }
}

/* From rest with phi = 0, one short step of EXPLICIT moves u by tau^2 / 2 times the force. */
TEST(a_hosts_own_operators_give_the_steppers_force)
{
    for (int i = 0; i < 8 * SCHEMES; i++) {
        setup s = {(sgnb_scheme)(i < 4 * SCHEMES ? i % SCHEMES : 0),
                   {0, 6, 15 + i % 3, i % 5 == 0},
                   {0, 7, 15, i % 4 == 0},
                   SGNB_EXPLICIT,
                   .tau = 0.01};
        s.extras = ((unsigned)i % 16) | EXTRA_FIELD;
        fixture f = open_random(s, WITH_KAPPA | WITH_WINDING | WITH_FLUX, (uint64_t)i);
        set_uniform_phi(&f, 0);
        CHECK_OK(sgnb_stepper_set_velocity(f.stepper, NULL));
        double *force = scratch(f.size), *before = scratch_copy(f.u, f.size);
        CHECK_OK(sgnb_grid_laplacian(f.grid, f.u, force));
        CHECK_OK(sgnb_boundary_add_terms(f.boundary, 0.3, f.u, NULL, force));
        fixture_step(&f, 1);
        for (int64_t p = 0; p < f.size; p++)
            before[p] += s.tau * s.tau / 2 * force[p];
        CHECK_FIELD(f.u, before, f.size, 1e-14);
        fixture_close(&f);
    }
}

FUNCTION(constant_flux, 0.2 - 0.5)

TEST(a_field_a_feed_and_a_load_are_independent)
{
    const setup s = {SGNB_SBP4, walls(0, 5, 12), .method = SGNB_AVF, .tau = 0.1};
    for (int order = 0; order < 3; order++) {
        fixture f = open_random(s, 0, 2), whole = open_random(s, 0, 2);
        CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, SGNB_X_LOWER, 7));
        for (int k = order; k < order + 3; k++)
            CHECK_OK(k % 3 == 0   ? sgnb_boundary_set_flux(f.boundary, SGNB_X_LOWER, 0.2)
                     : k % 3 == 1 ? sgnb_boundary_set_load(f.boundary, SGNB_X_LOWER, 0.3, 0.4)
                                  : sgnb_boundary_set_field(f.boundary, &(double){0.5}));
        CHECK_OK(sgnb_boundary_set_neumann(f.boundary, SGNB_X_UPPER, NULL, NULL));
        CHECK_OK(
            sgnb_boundary_set_robin(whole.boundary, SGNB_X_LOWER, 0.3, 0.4, constant_flux, NULL));
        CHECK_OK(sgnb_boundary_set_neumann_value(whole.boundary, SGNB_X_UPPER, 0.5));
        fixture_step(&f, 10);
        fixture_step(&whole, 10);
        CHECK_SAME_MOTION(&f, &whole, 1e-13);
        CHECK_NEAR(measure(&f, SGNB_WORK), measure(&whole, SGNB_WORK), 1e-13);
        fixture_close(&f);
        fixture_close(&whole);
    }
}

FUNCTION(failing, t > *(const double *)user ? nan("") : sin(t))

TEST(a_wall_that_fails_leaves_the_last_good_step)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        const setup s =
            with_variant((setup){i % 2 ? SGNB_SBP2 : SGNB_CC, walls(0, 4, 8), .tau = 0.1}, i / 2);
        double thresholds[] = {0.68, HUGE_VAL};
        fixture f[2];
        for (int k = 0; k < 2; k++) {
            f[k] = fixture_open(s);
            CHECK_OK(
                sgnb_boundary_set_dirichlet(f[k].boundary, SGNB_X_UPPER, failing, &thresholds[k]));
            start_from_noise(&f[k], 1);
        }
        CHECK_FAILS(sgnb_stepper_step(f[0].stepper, 10), SGNB_ERR_NOT_FINITE, "SGNB_X_UPPER");
        CHECK_FAILS(sgnb_stepper_set_state(f[0].stepper, 1, f[0].u, NULL),
                    i % 2 ? SGNB_ERR_NOT_FINITE : SGNB_OK, "");
        thresholds[0] = HUGE_VAL;
        if (i % 2) {
            fixture_step(&f[0], 3);
            fixture_step(&f[1], 6);
            CHECK_SAME_RUN(&f[0], &f[1]);
        }
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}
