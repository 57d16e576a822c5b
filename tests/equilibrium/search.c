/* Critical currents, against brute force, the stepper and theory, and in any units. */
#include "support/junction.h"

static const units own_units = {1, 1, 1, 1};

/* Both directions of the current, by turns. */
static double direction(int trial)
{
    return trial % 2 ? -1 : 1;
}

TEST(brute_force_finds_no_larger_current)
{
    for (int i = 0; i < 60; i++) {
        const junction j = random_junction(&(rng){(uint64_t)i});
        device d;
        open_device(&d, &j, own_units);
        context("junction %d", i);
        const double found = critical_current(&d, 100 * direction(i)), step = 1e-6 * direction(i);
        CHECK(has_static_state(&j, found - step) ||
              (max_difference(j.phi, NULL, j.cells) == 0 && fabs(found) < 1e-9));
        CHECK(!has_static_state(&j, found + step));
        for (int k = 1; k <= 3; k++)
            CHECK(!has_static_state(&j, found + pow(80, k) * step));
        CHECK_BELOW(-lowest_modes(&d.f, 1, NULL)[0], 1e-9);
        fixture_close(&d.f);
    }
}

/* How far the mean phase goes from the critical state, at this current. */
static double slip(device *d, double current)
{
    REQUIRE_OK(feed_device(current, d));
    REQUIRE_OK(sgnb_stepper_set_state(d->f.stepper, 0, d->f.u, NULL));
    const double before = measure(&d->f, SGNB_MEAN_PHASE);
    double moved = 0;
    while (fabs(moved) < 4 * PI && sgnb_stepper_time(d->f.stepper) < 3000) {
        REQUIRE_OK(sgnb_stepper_step(d->f.stepper, 1000));
        moved = measure(&d->f, SGNB_MEAN_PHASE) - before;
    }
    return moved;
}

TEST(the_stepper_holds_just_below_and_runs_just_above)
{
    for (int i = 0; i < 16; i++) {
        const junction j = random_junction(&(rng){(uint64_t)i + 1000});
        device d;
        open_device(&d, &j, own_units);
        context("junction %d", i);
        const double found = critical_current(&d, 100 * direction(i));
        REQUIRE_OK(sgnb_model_set_damping(d.f.model, 0.5, 0));
        CHECK_BELOW(fabs(slip(&d, 0.995 * found)), 0.5);
        CHECK_BELOW(4 * PI, direction(i) * slip(&d, 1.005 * found));
        fixture_close(&d.f);
    }
}

TEST(the_current_is_the_same_in_any_units_mirror_interval_and_guess)
{
    for (int i = 0; i < 120; i++) {
        rng r = {(uint64_t)i + 2000};
        const junction j = random_junction(&r), image = mirrored_junction(j);
        const units unit = {pow(10, random_real(&r, -6, 6)),
                            i % 3 ? pow(10, random_real(&r, -6, 6)) : 1,
                            pow(10, random_real(&r, -6, 6)), pow(10, random_real(&r, 0, 12))};
        device d[2];
        open_device(&d[0], &j, own_units);
        open_device(&d[1], i % 4 < 2 ? &image : &j, unit);
        context("junction %d", i);
        d[0].f.u = random_field(&r, j.cells, -10, 10);
        CHECK_NEAR(critical_current(&d[1], direction(i) * pow(10, random_real(&r, 2, 30))),
                   critical_current(&d[0], direction(i) * 100), 1e-8);
        fixture_close(&d[0].f);
        fixture_close(&d[1].f);
    }
}

FUNCTION(zero_pi, fabs(x) < 1e-9 ? 0 : copysign(1, x))
FUNCTION(two_contacts, x<0.6 ? 1 : x> 5.4 ? 4 : 0)
FUNCTION(ramp, 1 + 0.1 * (x - 2))
FUNCTION(one, 1)

TEST(states_that_need_a_current_are_found)
{
    static const struct {
        double lower, upper, second, field;
        sgnb_function phi;
        double h, current;
    } rows[] = {{0, 3, -1, 1, one, 0.01, 3.414},
                {-2, 2, 0, 3.5, zero_pi, 0.01, 0.191},
                {0, 6, 0, 0, two_contacts, 0.01, 2.690},
                {0, 4, 0, 3.3, ramp, 0.01, 0.218}};
    for (int i = 0; i < COUNT(rows); i++) {
        const double length = rows[i].upper - rows[i].lower;
        fixture f = fixture_open((setup){
            SGNB_CC, walls(rows[i].lower, rows[i].upper, llround(length / rows[i].h)), .tau = 0});
        CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, rows[i].phi, 0, NULL)));
        CHECK_OK(sgnb_model_set_harmonics(f.model, 2, (const double[]){1, rows[i].second}, NULL));
        CHECK_OK(sgnb_boundary_set_field(f.boundary, &rows[i].field));
        CHECK_NEAR(length * search_static(&f, control_bias, f.model, 0, 10), rows[i].current, 5e-4);
        fixture_close(&f);
    }
}

static sgnb_status feed_left(double current, void *boundary)
{
    return sgnb_boundary_set_flux(boundary, SGNB_X_LOWER, current);
}

/* In a long junction u_x² = 4 sin²(u/2) + C. The Meissner state has C = 0, and so |u_x| <= 2 at the
 * left. A chain of fluxons may have any C up to the H² at the right, if u_x keeps its sign. */
TEST(a_long_junction_that_is_fed_at_one_end_is_a_diode)
{
    fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(0, 60, 600), .tau = 0});
    CHECK_OK(sgnb_boundary_set_field(f.boundary, &(double){0.5}));
    CHECK_OK(relax_static(&f));
    CHECK_NEAR(follow_static(&f, feed_left, f.boundary, 0, -5), -1.5, 1e-5);
    CHECK_NEAR(search_static(&f, feed_left, f.boundary, 0, 5), 2.5, 1e-5);
    const double other = search_static(&f, feed_left, f.boundary, 0, -5);
    CHECK(other < -1.55 && other >= 0.5 - sqrt(4.25));
    fixture_close(&f);
}

/* At H = 2 the fluxons of the last states are so far apart that they hardly feel each other. */
TEST(a_chain_of_nearly_free_fluxons_is_followed_to_its_end)
{
    fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(0, 50, 250), .tau = 0});
    CHECK_OK(sgnb_boundary_set_field(f.boundary, &(double){2.0001}));
    CHECK_NEAR(search_static(&f, feed_left, f.boundary, 0, 5), 2.0001 - sqrt(2.0001 * 2.0001 - 4),
               0.02);
    fixture_close(&f);
}

/* In a plane above order 2, the solves are iterated on a cheaper factor. */
TEST(a_strip_carries_the_current_of_its_line)
{
    for (int i = 0; i < 2 * SCHEMES; i++) {
        double found[2];
        for (int k = 0; k < 2; k++) {
            const setup s = {
                (sgnb_scheme)(i / 2), walls(0, 6, 24), {0, 1.5, 15 * k, i % 2}, .tau = 0};
            fixture f = i % 4 < 2 ? fixture_open(s) : open_medium(s, ramp, ramp, NULL);
            CHECK_OK(sgnb_boundary_set_field(f.boundary, (const double[]){2.2, 0}));
            found[k] = search_static(&f, control_bias, f.model, -2, 2);
            fixture_close(&f);
        }
        CHECK_NEAR(found[1], found[0], 1e-9);
    }
}

static sgnb_status modulate(double p, void *f)
{
    set_uniform_phi(f, fabs(cos(PI * p)));
    return SGNB_OK;
}

TEST(the_start_need_have_no_state_and_the_control_need_be_no_current)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 2, 10), .tau = 0});
    CHECK_NEAR(search_static(&f, control_bias, f.model, -1e9, 1e20), 1, 1e-9);
    CHECK_NEAR(search_static(&f, control_bias, f.model, 3, 0.5), 0.5, 0);
    CHECK_NEAR(search_static(&f, control_bias, f.model, 0.25, 0.25), 0.25, 0);
    CHECK_NEAR(sin(f.u[0]), 0.25, 1e-12);

    sgnb_equilibrium *e = NULL;
    double reached = 7;
    const double *guess = scratch_copy(f.u, f.size);
    REQUIRE_OK(sgnb_equilibrium_create(f.model, &e));
    CHECK_FAILS(sgnb_equilibrium_search(e, control_bias, f.model, 1.5, 2, f.u, &reached),
                SGNB_ERR_NO_CONVERGENCE, "no stable");
    CHECK(reached == 7);
    CHECK_SAME_BITS(f.u, guess, f.size);
    sgnb_equilibrium_destroy(e);

    CHECK_OK(sgnb_model_set_bias(f.model, 0.5));
    CHECK_NEAR(search_static(&f, modulate, &f, 0, 5.5), 5 + 1.0 / 3, 1e-9);
    fixture_close(&f);
}

FUNCTION(contact, exp(-x *x))

static sgnb_status feed_contact(double current, void *user)
{
    const fixture *f = user;
    REQUIRE_OK(sgnb_grid_sample(f->grid, contact, 0, NULL, f->v));
    for (int64_t p = 0; p < f->size; p++)
        f->v[p] *= current;
    return sgnb_model_set_bias_field(f->model, f->v);
}

/* Any current moves a fluxon round a ring, but far from the contact it does so with a force of
 * e^-25.
 */
TEST(a_current_that_rounding_would_set_is_refused)
{
    fixture f = fixture_open((setup){SGNB_SBP6, periodic(-25, 25, 300), .tau = 0});
    sgnb_equilibrium *e = NULL;
    CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, 1));
    CHECK_NEAR(search_static(&f, control_bias, f.model, 0, 1), 0, 1e-8);
    REQUIRE_OK(sgnb_equilibrium_create(f.model, &e));
    CHECK_FAILS(sgnb_equilibrium_search(e, feed_contact, &f, 0, 10, f.u, &(double){0}),
                SGNB_ERR_NO_CONVERGENCE, "free to slide");
    sgnb_equilibrium_destroy(e);
    fixture_close(&f);
}

static sgnb_status cube(double p, void *model)
{
    return sgnb_model_set_bias(model, 1e-9 * p * p * p);
}

static void evaluate(int64_t count, const double *u, double *value, double *slope, void *kind)
{
    for (int64_t i = 0; i < count; i++) {
        const double x = u[i];
        slope[i] = (const double[]){
            tanh(x),      fmax(-1, fmin(x, 1)),  1.5 + sin(x),
            asin(sin(x)), exp(-x) - exp(-2 * x), remainder(x, 2 * PI)}[*(const int *)kind];
        value[i] = 0; /* no static state depends on it */
    }
}

/* A uniform state carries any bias that V' takes. */
TEST(the_critical_bias_is_the_top_of_any_slope)
{
    static const double tops[] = {1, 1, 2.5, PI / 2, 0.25, PI};
    for (int kind = 0; kind <= COUNT(tops); kind++) {
        fixture f = fixture_open((setup){SGNB_CC, walls(0, 2, 40), .tau = 0});
        if (kind < 2) /* these stay at their top, so a field does not lower it */
            CHECK_OK(sgnb_boundary_set_field(f.boundary, &(double){0.5}));
        context("kind %d", kind);
        if (kind < COUNT(tops)) {
            CHECK_OK(sgnb_model_set_potential(f.model, evaluate, 1, &kind));
            CHECK_NEAR(search_static(&f, control_bias, f.model, 0, 1e100), tops[kind], 1e-6);
        } else {
            CHECK_NEAR(search_static(&f, cube, f.model, -1e4, 3e4), 1000, 1e-6);
        }
        fixture_close(&f);
    }
}

FUNCTION(two_discs, hypot(fabs(x) - 1, y) - 0.6)
FUNCTION(weaker_right, x < 0 ? 1 : 0.3)

TEST(the_weakest_piece_of_a_shape_sets_its_limit)
{
    fixture f =
        open_shape((setup){SGNB_CC, walls(-2, 2, 32), walls(-1, 1, 16), .tau = 0}, two_discs, NULL);
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, weaker_right, 0, NULL)));
    CHECK_NEAR(search_static(&f, control_bias, f.model, -5, 5), 0.3, 1e-9);
    fixture_close(&f);
}

TEST(a_wall_that_holds_u_takes_any_current_and_no_potential_takes_none)
{
    fixture f = fixture_open((setup){SGNB_SBP4, walls(0, 3, 60), .tau = 0});
    set_uniform_phi(&f, 0);
    CHECK_OK(sgnb_boundary_set_field(f.boundary, &(double){1}));
    CHECK_NEAR(search_static(&f, control_bias, f.model, 0, 1e100), 0, 1e-9);
    set_uniform_phi(&f, 1);
    CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_LOWER, 0.01, 0));
    CHECK_NEAR(search_static(&f, control_bias, f.model, 0, 2), 2, 0);
    CHECK_BELOW(0, lowest_modes(&f, 1, NULL)[0]);
    sgnb_equilibrium *e = NULL;
    REQUIRE_OK(sgnb_equilibrium_create(f.model, &e));
    CHECK_FAILS(sgnb_equilibrium_search(e, control_bias, f.model, 0, 1e100, f.u, &(double){0}),
                SGNB_ERR_ARGUMENT, "nearer");
    sgnb_equilibrium_destroy(e);
    fixture_close(&f);
}
