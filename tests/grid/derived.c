/* Media, radial spaces and shapes, against known answers. */
#include "method/explicit.h"
#include "stepper/stepper.h"
#include "support/equation.h"
#include "support/extras.h"
#include "support/geometry.h"
#include "support/statics.h"

FUNCTION(taper, exp(-*(const double *)user *x))

static double taper_error(sgnb_scheme scheme, int64_t cells)
{
    fixture f =
        open_medium((setup){scheme, walls(0, 3, cells), .tau = 0}, taper, taper, &(double){0.8});
    set_uniform_phi(&f, 0);
    const double exact = 4 * PI * PI / 9 + 0.16,
                 error = fabs(lowest_modes(&f, 3, NULL)[2] / exact - 1);
    fixture_close(&f);
    return error;
}

TEST(a_taper_has_its_modes_at_the_design_order)
{
    static const double most[SCHEMES] = {3e-3, 3e-3, 1e-5, 2e-7, 1e-6, 2e-7, 2e-7};
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        const double coarse = taper_error((sgnb_scheme)scheme, 24),
                     fine = taper_error((sgnb_scheme)scheme, 48);
        CHECK_BELOW(fine, most[scheme]);
        CHECK_BELOW(fmin(scheme_order((sgnb_scheme)scheme), 6) - log2(coarse / fine), 0.5);
    }
}

FUNCTION(stiffer, x < 0 ? 1 : 4)
FUNCTION(pulse, exp(-(x + 8 - t) * (x + 8 - t)))
FUNCTION(pulse_v, 2 * (x + 8 - t) * pulse(point, t, user))
FUNCTION(scattered, x < 0 ? -exp(-(x - 8 + t) * (x - 8 + t)) / 3
                          : 2 * exp(-(x / 2 + 8 - t) * (x / 2 + 8 - t)) / 3)

TEST(a_jump_reflects_by_its_impedances)
{
    double error[2];
    for (int k = 0; k < 2; k++) {
        fixture f = open_medium((setup){SGNB_CC, walls(-16, 32, 960 << k), .method = SGNB_EXPLICIT,
                                        .tau = 0.02 / (1 + k)},
                                NULL, stiffer, NULL);
        set_uniform_phi(&f, 0);
        fixture_start(&f, 0, pulse, pulse_v, NULL);
        fixture_advance(&f, 16);
        error[k] = error_from(&f, scattered, NULL).max;
        fixture_close(&f);
    }
    CHECK_BELOW(error[1], 1e-3);
    CHECK_NEAR(log2(error[0] / error[1]), 2, 0.1);
}

/* At the speed sigma / alpha = 0.5. */
FUNCTION(runner, kink((x + 0.5 * t) / sqrt(0.75)))
FUNCTION(runner_v, 1 / sqrt(0.75) / cosh((x + 0.5 * t) / sqrt(0.75)))
FUNCTION(mirrored, runner((const double[]){-x, 0}, t, user))
FUNCTION(mirrored_v, runner_v((const double[]){-x, 0}, t, user))

TEST(a_taper_drives_a_fluxon_against_its_damping)
{
    for (int method = SGNB_SAV_SYMMETRIC; method < METHODS; method++) {
        fixture f = open_medium((setup){SGNB_SBP6_OPT, walls(-16, 20, 360),
                                        .method = (sgnb_method)method, 4, .tau = 0.04},
                                taper, taper, &(double){0.1});
        CHECK_OK(sgnb_model_set_damping(f.model, 0.2, 0));
        fixture_start(&f, 0, mirrored, mirrored_v, NULL);
        fixture_advance(&f, 8);
        CHECK_BELOW(error_from(&f, mirrored, NULL).max, 2e-6);
        fixture_close(&f);
    }
}

TEST(a_disc_and_a_ball_have_their_radial_modes)
{
    static const double exact[] = {3.8317059702, 4.4934094579}, volume[] = {PI, 4 * PI / 3},
                        most[] = {1.05e-4, 1.35e-4};
    for (int i = 0; i < 2; i++) {
        double error[2];
        for (int k = 0; k < 2; k++) {
            fixture f = open_radial((setup){SGNB_CC, walls(0, 1, 40 << k), .tau = 0}, 2 + i);
            set_uniform_phi(&f, 0);
            error[k] = fabs(sqrt(lowest_modes(&f, 2, NULL)[1]) / exact[i] - 1);
            double total = 0;
            CHECK_OK(sgnb_grid_volumes(f.grid, f.v));
            for (int64_t p = 0; p < f.size; p++)
                total += f.v[p];
            CHECK_RELATIVE(total, volume[i], 1e-14);
            fixture_close(&f);
        }
        CHECK_BELOW(error[1], most[i]);
        CHECK_NEAR(log2(error[0] / error[1]), 2, 0.05);
    }
}

/* With u = 0 on the mantle and the lid, omega^2 = j_01^2 + (pi / 2 height)^2. */
TEST(a_cylinder_has_its_lowest_mode)
{
    fixture f = open_radial((setup){SGNB_CC, walls(0, 1, 40), walls(0, 2, 40), .tau = 0}, 2);
    set_uniform_phi(&f, 0);
    for (int side = 0; side < 4; side++) /* the origin ignores its condition */
        if (side != SGNB_Y_LOWER)
            CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, (sgnb_side)side, 0));
    CHECK_RELATIVE(lowest_modes(&f, 1, NULL)[0], 2.4048255577 * 2.4048255577 + PI * PI / 16, 3e-4);
    fixture_close(&f);
}

FUNCTION(bubble, -1 + 2 * exp(-x * x / (2.7 * 2.7)))
FUNCTION(sponge, x > 30 ? 0.0003 * (x - 30) * (x - 30) : 0)

TEST(an_oscillon_has_its_lifetime)
{
    fixture f =
        open_radial((setup){SGNB_CC, walls(0, 90, 1800), .method = SGNB_EXPLICIT, .tau = 0.025}, 3);
    CHECK_OK(sgnb_model_set_polynomial(f.model, 4, (const double[]){0.25, 0, -0.5, 0, 0.25}, 4));
    CHECK_OK(sgnb_model_set_damping_field(f.model, fixture_sample(&f, sponge, 0, NULL), 0));
    fixture_start(&f, 0, bubble, NULL, NULL);
    sgnb_energy *energy = NULL;
    double *density = scratch(f.size), *volumes = scratch(f.size), inside = HUGE_VAL;
    REQUIRE_OK(sgnb_energy_create(f.model, &energy));
    CHECK_OK(sgnb_grid_volumes(f.grid, volumes));
    while (inside > 20 && sgnb_stepper_time(f.stepper) < 7000) {
        fixture_step(&f, 400);
        CHECK_OK(sgnb_energy_density(energy, f.u, f.v, density));
        inside = 0;
        for (int p = 0; p < 200; p++)
            inside += volumes[p] * density[p];
    }
    CHECK_RELATIVE(sgnb_stepper_time(f.stepper), 5849, 0.02);
    sgnb_energy_destroy(energy);
    fixture_close(&f);
}

FUNCTION(disc, hypot(x - 0.013, y + 0.029) - 1)

static setup around_disc(int64_t cells)
{
    return (setup){SGNB_CC, walls(-1.1, 1.1, cells), walls(-1.1, 1.1, cells), SGNB_EXPLICIT,
                   .tau = 0.01};
}

TEST(a_disc_as_a_shape_has_its_modes)
{
    static const double exact[] = {
        0, 1.8411837813, 1.8411837813, 3.0542369282, 3.0542369282, 3.8317059702};
    static const double most[] = {2e-3, 2e-4};
    for (int k = 0; k < 2; k++) {
        fixture f = open_shape(around_disc(40 << 2 * k), disc, NULL);
        set_uniform_phi(&f, 0);
        const double *omega2 = lowest_modes(&f, 6, NULL);
        CHECK_NEAR(omega2[0], 0, 1e-9);
        for (int i = 1; i < 6; i++)
            CHECK_RELATIVE(sqrt(omega2[i]), exact[i], most[k]);
        fixture_close(&f);
    }
}

FUNCTION(tilted, 0.3 * x - 0.7 * y)
FUNCTION(tilted_inside, disc(point, t, user) < 0.1 ? tilted(point, t, user) : 100)

TEST(an_applied_field_passes_through_a_shape)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        setup s = with_variant(around_disc(30), variant);
        s.x.upper = 0.8; /* so that a wall cuts the disc */
        fixture f = open_shape(s, disc, NULL);
        set_uniform_phi(&f, 0);
        CHECK_OK(sgnb_boundary_set_field(f.boundary, (const double[]){0.3, -0.7}));
        fixture_start(&f, 0, tilted_inside, NULL, NULL);
        fixture_step(&f, 5);
        CHECK_BELOW(error_from(&f, tilted_inside, NULL).max, 1e-14);
        fixture_close(&f);
    }
}

TEST(the_calculus_of_a_shape_ignores_what_is_outside)
{
    fixture f = open_shape(around_disc(40), disc, NULL);
    double *volumes = scratch(f.size), *u = fixture_sample(&f, tilted, 0, NULL), value = 0;
    CHECK_OK(sgnb_grid_volumes(f.grid, volumes));
    for (int64_t p = 0; p < f.size; p++)
        u[p] = volumes[p] > 0 ? u[p] : 100;
    CHECK_OK(sgnb_grid_gradient(f.grid, NULL, u, 1, f.v));
    for (int64_t p = 0; p < f.size; p++)
        CHECK(fabs(f.v[p] + 0.7) < 1e-12 || (f.v[p] == 0 && volumes[p] < 0.002));
    for (int k = 0; k < 50; k++) {
        const double x[] = {0.013 + 0.99 * cos(k), -0.029 + 0.99 * sin(k)};
        CHECK_OK(sgnb_grid_interpolate(f.grid, NULL, u, x, &value));
        CHECK_NEAR(value, tilted(x, 0, NULL), 1e-9);
    }
    fixture_close(&f);
}

/* A current g through the rim accelerates the mean phase by g times the rim's length over the area.
 */
TEST(a_rim_has_its_length_and_the_outside_stays)
{
    fixture f = open_shape(around_disc(80), disc, NULL);
    set_uniform_phi(&f, 0);
    CHECK_OK(sgnb_boundary_set_flux(f.boundary, SGNB_RIM, 0.5));
    CHECK_OK(sgnb_model_set_bias(f.model, 1));
    CHECK_FAILS(sgnb_boundary_set_load(f.boundary, SGNB_RIM, 0, 0), SGNB_ERR_ARGUMENT, "set_flux");
    fixture_start(&f, 0, uniform, uniform, &(double){3});
    fixture_advance(&f, 1);
    CHECK_NEAR(measure(&f, SGNB_MEAN_PHASE), 3 + 3 + (1 + 0.5 * 2) / 2, 2e-4);
    CHECK(f.u[0] == 3 && f.v[0] == 0);
    fixture_close(&f);
}

FUNCTION(one, 1)
FUNCTION(covering, hypot(x, y) - 100)

TEST(a_trivial_medium_or_shape_is_the_plain_grid)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        const setup s = with_variant(
            (setup){i % 2 ? SGNB_CC : SGNB_SBP4, walls(0, 5, 10), periodic(0, 4, 9), .tau = 0.05},
            i / 2);
        fixture f[] = {fixture_open(s),
                       i % 2 ? open_shape(s, covering, NULL) : open_medium(s, one, one, NULL)};
        for (int k = 0; k < 2; k++) {
            set_equation(&f[k], s, ALL_TERMS, 3);
            start_from_noise(&f[k], 3);
            fixture_step(&f[k], 3);
        }
        CHECK_SAME_RUN(&f[1], &f[0]);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}

/* With m = a = 2 the equation is the plain one, but the derived kernels solve it. */
TEST(a_uniform_medium_moves_as_the_plain_grid_on_every_geometry)
{
    for (int i = 0; i < geometries; i++) {
        use_instruction_set(i / SCHEMES % INSTRUCTION_SETS);
        setup s = with_geometry((setup){.method = i % 3 ? SGNB_EXPLICIT : SGNB_SAV_SYMMETRIC,
                                        .solver = SGNB_SOLVER_CHEBYSHEV,
                                        .tau = 0.05},
                                i, 0.5);
        fixture f[] = {fixture_open(s), open_medium(s, uniform, uniform, &(double){2})};
        for (int k = 0; k < 2; k++) {
            set_equation(&f[k], s, WITH_WINDING | WITH_ALPHA | WITH_BETA | WITH_BIAS, 3);
            start_from_noise(&f[k], 3);
            fixture_step(&f[k], 2);
        }
        CHECK_SAME_MOTION(&f[1], &f[0], 1e-12);
        CHECK_RELATIVE(measure(&f[1], SGNB_TRUE_ENERGY), 2 * measure(&f[0], SGNB_TRUE_ENERGY),
                       1e-13);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
        release_scratch();
    }
    restore_instruction_set();
}

/* The largest omega^2 comes from the whole spectrum. */
TEST(the_explicit_limit_is_safe_and_tight)
{
    rng r = {4};
    for (int i = 0; i < 4 * SCHEMES; i++) {
        setup s = {(sgnb_scheme)(i < 2 * SCHEMES ? i % SCHEMES : 0),
                   {0, 4, 16, i % 3 == 1},
                   .method = SGNB_EXPLICIT,
                   .tau = 1};
        s.y = s.scheme == SGNB_CC && i % 4 ? walls(0, random_real(&r, 0.5, 3), 5) : s.y;
        s.extras = s.scheme == SGNB_CC ? (unsigned)random_int(&r, 1, 15) : EXTRA_MEDIUM;
        fixture f = fixture_open(s);
        set_extras(&f, s);
        set_uniform_phi(&f, 0);
        CHECK_OK(sgnb_grid_volumes(f.grid, f.v));
        int count = 0;
        for (int64_t p = 0; p < f.size; p++)
            count += f.v[p] > 0;
        double limit = 0;
        CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
        const double exact = 2 / sqrt(lowest_modes(&f, count, NULL)[count - 1]);
        CHECK_OK(sgnb_stepper_set_tau(f.stepper, limit));
        CHECK_OK(sgnb_stepper_prepare(f.stepper));
        CHECK_BELOW(limit / sgnb_explicit_parts(f.stepper->run), exact * (1 + 1e-12));
        CHECK(sgnb_explicit_parts(f.stepper->run) == 1 || s.extras & EXTRA_SHAPE);
        CHECK_BELOW(0.85 * exact, limit);
        fixture_close(&f);
    }
}

TEST(a_shape_keeps_the_explicit_limit)
{
    fixture f[] = {fixture_open(around_disc(37)), open_shape(around_disc(37), disc, NULL)};
    double limits[2];
    for (int k = 0; k < 2; k++) {
        CHECK_OK(sgnb_stepper_stability_limit(f[k].stepper, &limits[k]));
        fixture_close(&f[k]);
    }
    CHECK(limits[1] >= limits[0]);
}

/* A stiffness that is accepted must leave no negative mode. */
TEST(a_rough_stiffness_is_refused_or_harmless)
{
    int refusals = 0;
    for (int i = 0; i < 60; i++) {
        rng r = {(uint64_t)i};
        const sgnb_axis rough = {0, 1, 20, i % 2}, short_axis = periodic(0, 1, 9);
        const int axis = i % 3 == 2;
        setup s = {(sgnb_scheme)(SGNB_SBP4 + i % 5), axis ? short_axis : rough,
                   i % 3 ? (axis ? rough : short_axis) : (sgnb_axis){0}, .tau = 0};
        fixture base = fixture_open(s);
        const double *line = random_field(&r, 21, 0, floor(i / 10.0));
        const int64_t nx = sgnb_grid_points(base.grid, 0);
        for (int64_t p = 0; p < base.size; p++)
            base.u[p] = exp(line[axis ? p / nx : p % nx]);
        sgnb_grid *grid = NULL;
        const sgnb_status status = sgnb_grid_create_medium(base.grid, NULL, base.u, &grid);
        if (status == SGNB_OK) {
            fixture f = fixture_open_on(grid, s);
            CHECK_NEAR(lowest_modes(&f, 1, NULL)[0], 1, 1e-7);
            fixture_close(&f);
        } else {
            refusals++;
            CHECK_FAILS(status, SGNB_ERR_UNSUPPORTED, "order 2");
            CHECK(i >= 10);
        }
        fixture_close(&base);
    }
    CHECK(refusals > 10);
}

FUNCTION(wound, x + sin(x) * cos(y))

TEST(a_transfer_has_the_order_of_its_grid)
{
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        double error[2];
        for (int k = 0; k < 2; k++) {
            fixture from = fixture_open((setup){(sgnb_scheme)scheme, periodic(0, 2 * PI, 20 << k),
                                                walls(0, 4, 16 << k), .tau = 0});
            fixture to =
                fixture_open((setup){SGNB_SBP2, walls(-3, 9, 51), walls(0, 4, 37), .tau = 0});
            CHECK_OK(sgnb_grid_transfer(from.grid, (const int64_t[]){1, 0},
                                        fixture_sample(&from, wound, 0, NULL), to.grid, to.u));
            error[k] = max_difference(to.u, fixture_sample(&to, wound, 0, NULL), to.size);
            fixture_close(&from);
            fixture_close(&to);
        }
        CHECK_BELOW(scheme_order((sgnb_scheme)scheme), log2(error[0] / error[1]));
    }
}

TEST(a_checkpoint_knows_its_medium)
{
    const unsigned kinds[] = {0, EXTRA_MEDIUM, EXTRA_SHAPE, EXTRA_RADIAL,
                              EXTRA_MEDIUM | EXTRA_SHAPE};
    for (int i = 0; i < COUNT(kinds) * COUNT(kinds); i++) {
        setup s = {SGNB_CC, walls(0, 4, 8), walls(0, 4, 9), .tau = 0.1,
                   .extras = kinds[i / COUNT(kinds)]};
        fixture saved = open_random(s, 0, 1);
        s.extras = kinds[i % COUNT(kinds)];
        fixture loaded = fixture_open(s);
        CHECK_OK(sgnb_stepper_save(saved.stepper, scratch_path("run")));
        const bool same = i / COUNT(kinds) == i % COUNT(kinds);
        CHECK_FAILS(sgnb_stepper_load(loaded.stepper, scratch_path("run")),
                    same ? SGNB_OK : SGNB_ERR_FORMAT, same ? "" : "medium");
        fixture_close(&saved);
        fixture_close(&loaded);
    }
}
