/* Bad arguments for derived grids, walls, drives, potentials, questions and static states. */
#include "refusals.h"

/* `call` is refused as unsupported, and sets `made` to NULL. */
#define NOT_DERIVED(call, words)                                                                   \
    do {                                                                                           \
        sgnb_grid *made = f.grid;                                                                  \
        REFUSED(call, SGNB_ERR_UNSUPPORTED, words);                                                \
        CHECK(made == NULL);                                                                       \
    } while (0)

TEST(derived_grids)
{
    begin();
    const sgnb_grid *g = f.grid;
    fixture cells = fixture_open((setup){SGNB_CC, walls(0, 3, 11), walls(0, 2, 6), .tau = 0});
    fixture ring = fixture_open((setup){SGNB_CC, periodic(0, 3, 66), .tau = 0});
    fixture across = fixture_open((setup){SGNB_CC, walls(-0.1, 3, 66), .tau = 0});
    const double *ones = random_field(&(rng){1}, f.size, 1, 1);
    NOT_MADE(sgnb_grid, sgnb_grid_create_medium(NULL, ones, ones, &made), "base");
    NOT_MADE(sgnb_grid, sgnb_grid_create_radial(NULL, 2, &made), "base");
    NOT_MADE(sgnb_grid, sgnb_grid_create_shape(NULL, ones, &made), "base");
    NOT_MADE(sgnb_grid, sgnb_grid_create_shape(cells.grid, NULL, &made), "level");
    NOT_MADE(sgnb_grid, sgnb_grid_create_lattice(NULL, &made), "base");
    MISSING(sgnb_grid_create_lattice(cells.grid, NULL), "grid");
    NOT_DERIVED(sgnb_grid_create_lattice(g, &made), "SGNB_SBP2");
    MISSING(sgnb_grid_create_medium(g, ones, ones, NULL), "grid");
    MISSING(sgnb_grid_create_radial(cells.grid, 2, NULL), "grid");
    MISSING(sgnb_grid_create_shape(cells.grid, ones, NULL), "grid");
    static const double not_a_medium[] = {0, -1, 1e-61, 1e61};
    for (int i = 0; i < COUNT(not_a_medium); i++) {
        const double *bad = spoilt(i, not_a_medium[i]);
        NOT_MADE(sgnb_grid, sgnb_grid_create_medium(g, bad, NULL, &made), "mass[");
        NOT_MADE(sgnb_grid, sgnb_grid_create_medium(g, ones, bad, &made), "stiffness[");
    }
    for (int i = 0; i < COUNT(not_finite); i++) {
        sgnb_grid *made = NULL;
        NOT_FINITE(sgnb_grid_create_medium(g, spoilt(i, not_finite[i]), NULL, &made), "mass");
        NOT_FINITE(sgnb_grid_create_medium(g, NULL, spoilt(i, not_finite[i]), &made), "stiffness");
        NOT_FINITE(sgnb_grid_create_shape(cells.grid, spoilt(i, not_finite[i]), &made), "level");
    }
    for (int i = 0; i < COUNT(not_an_index); i++)
        NOT_MADE(sgnb_grid, sgnb_grid_create_radial(cells.grid, not_an_index[i], &made),
                 "dimension");
    double *speck = scratch_copy(ones, f.size);
    speck[27] = -0.1; /* at no corner */
    speck[0] = 2;     /* and no mask */
    NOT_MADE(sgnb_grid, sgnb_grid_create_shape(cells.grid, ones, &made), "empty");
    NOT_MADE(sgnb_grid, sgnb_grid_create_shape(cells.grid, speck, &made), "empty");
    NOT_MADE(sgnb_grid, sgnb_grid_create_radial(across.grid, 3, &made), "negative");
    NOT_DERIVED(sgnb_grid_create_radial(g, 2, &made), "SGNB_CC");
    NOT_DERIVED(sgnb_grid_create_radial(ring.grid, 2, &made), "periodic");
    NOT_DERIVED(sgnb_grid_create_radial(cells.grid, 3, &made), "dimension 2");
    NOT_DERIVED(sgnb_grid_create_shape(g, ones, &made), "SGNB_CC");
    NOT_DERIVED(sgnb_grid_create_shape(ring.grid, ones, &made), "dim");
    sgnb_grid *cylinder = NULL;
    REQUIRE_OK(sgnb_grid_create_radial(cells.grid, 2, &cylinder));
    NOT_DERIVED(sgnb_grid_create_radial(cylinder, 2, &made), "already");
    fixture other = fixture_open_on(cylinder, (setup){0});
    BAD(sgnb_model_set_boundary(other.model, cells.boundary), "another grid");

    MISSING(sgnb_grid_volumes(NULL, out), "grid");
    MISSING(sgnb_grid_volumes(g, NULL), "out");
    MISSING(sgnb_grid_transfer(NULL, NULL, good, g, out), "from");
    MISSING(sgnb_grid_transfer(g, NULL, NULL, g, out), "u");
    MISSING(sgnb_grid_transfer(g, NULL, good, NULL, out), "to");
    MISSING(sgnb_grid_transfer(g, NULL, good, g, NULL), "out");
    NOT_FINITE(sgnb_grid_transfer(g, NULL, spoilt(2, NAN), g, out), "u");
    BAD(sgnb_grid_transfer(g, NULL, out + 1, g, out), "overlap");
    BAD(sgnb_grid_transfer(g, NULL, good, ring.grid, out), "dim");
    BAD(sgnb_grid_transfer(g, (const int64_t[]){1, 0}, good, g, out), "periodic");
    fixture inner = fixture_open((setup){SGNB_CC, walls(0, 3, 66), .tau = 0});
    BAD(sgnb_grid_transfer(inner.grid, NULL, good, across.grid, out), "outside");
    fixture_close(&inner);
    fixture_close(&other);
    fixture_close(&cells);
    fixture_close(&ring);
    fixture_close(&across);
    end();
}

TEST(walls)
{
    begin();
    sgnb_boundary *b = f.boundary;
    MISSING(sgnb_boundary_set_flux(NULL, SGNB_X_LOWER, 1), "boundary");
    MISSING(sgnb_boundary_set_load(NULL, SGNB_X_LOWER, 1, 1), "boundary");
    MISSING(sgnb_boundary_set_field(NULL, inside), "boundary");
    MISSING(sgnb_boundary_set_dirichlet(NULL, SGNB_X_LOWER, NULL, NULL), "boundary");
    MISSING(sgnb_boundary_set_dirichlet_value(NULL, SGNB_X_LOWER, 1), "boundary");
    for (int i = 0; i < COUNT(not_an_index) + 2; i++) {
        const sgnb_side side =
            i < 2 ? (const sgnb_side[]){SGNB_RIM, SGNB_Y_LOWER}[i] : (sgnb_side)not_an_index[i - 2];
        BAD(sgnb_boundary_set_flux(b, side, 1), "side");
        BAD(sgnb_boundary_set_load(b, side, 1, 1), "side");
        BAD(sgnb_boundary_set_dirichlet(b, side, NULL, NULL), "side");
        BAD(sgnb_boundary_set_dirichlet_value(b, side, 1), "side");
    }
    for (int i = 0; i < COUNT(not_finite); i++) {
        BAD(sgnb_boundary_set_flux(b, SGNB_X_UPPER, not_finite[i]), "g ");
        BAD(sgnb_boundary_set_dirichlet_value(b, SGNB_X_UPPER, not_finite[i]), "value");
        BAD(sgnb_boundary_set_field(b, (const double[]){not_finite[i], 1}), "slope[0]");
        BAD(sgnb_boundary_set_field(b, (const double[]){1, not_finite[i]}), "slope[1]");
    }
    BAD(sgnb_boundary_set_dirichlet_value(b, SGNB_X_UPPER, 2e15), "value");
    for (int i = 0; i < COUNT(not_a_size); i++) {
        BAD(sgnb_boundary_set_load(b, SGNB_X_LOWER, not_a_size[i], 1), "kappa");
        BAD(sgnb_boundary_set_load(b, SGNB_X_LOWER, 1, not_a_size[i]), "c ");
    }
    end();
}

TEST(drives_and_potentials)
{
    begin();
    sgnb_model *m = f.model;
    MISSING(sgnb_model_set_drive(NULL, good, NULL, NULL), "model");
    MISSING(sgnb_model_set_ac_drive(NULL, good, 1, 1, 0), "model");
    MISSING(sgnb_model_set_noise(NULL, 1, 1), "model");
    MISSING(sgnb_model_set_harmonics(NULL, 1, good, good), "model");
    MISSING(sgnb_model_set_polynomial(NULL, 1, good, 1), "model");
    MISSING(sgnb_model_set_polynomial(m, 1, NULL, 1), "coefficients");
    for (int i = 0; i < COUNT(not_finite); i++) {
        const double bad = not_finite[i], terms[] = {1, bad};
        NOT_FINITE(sgnb_model_set_drive(m, spoilt(i, bad), NULL, NULL), "profile");
        NOT_FINITE(sgnb_model_set_ac_drive(m, spoilt(i, bad), 1, 1, 0), "profile");
        BAD(sgnb_model_set_ac_drive(m, good, bad, 1, 0), "amplitude");
        BAD(sgnb_model_set_ac_drive(m, good, 1, bad, 0), "omega");
        BAD(sgnb_model_set_ac_drive(m, good, 1, 1, bad), "phase");
        BAD(sgnb_model_set_harmonics(m, 2, terms, NULL), "sines[1]");
        BAD(sgnb_model_set_harmonics(m, 2, NULL, terms), "cosines[1]");
        BAD(sgnb_model_set_polynomial(m, 1, terms, 1), "coefficients[1]");
    }
    for (int i = 0; i < COUNT(not_a_size); i++) {
        BAD(sgnb_model_set_noise(m, not_a_size[i], 1), "temperature");
        BAD(sgnb_model_set_polynomial(m, 4, good, not_a_size[i]), "range");
    }
    static const int not_a_count[] = {-1, 17, INT_MIN, INT_MAX};
    for (int i = 0; i < COUNT(not_a_count); i++) {
        BAD(sgnb_model_set_harmonics(m, not_a_count[i], good, good), "count");
        BAD(sgnb_model_set_polynomial(m, not_a_count[i], good, 1), "degree");
    }
    BAD(sgnb_model_set_harmonics(m, 0, good, good), "count");
    BAD(sgnb_model_set_polynomial(m, 4, good, 0), "range");
    BAD(sgnb_model_set_polynomial(m, 16, good, 1e100), "overflows");
    end();
}

TEST(choices)
{
    begin();
    const sgnb_model *m = f.model;
    NOT_MADE(sgnb_stepper, sgnb_stepper_create_auto(NULL, 0, good, NULL, 1, &made), "model");
    NOT_MADE(sgnb_stepper, sgnb_stepper_create_auto(m, 0, NULL, NULL, 1, &made), "u must");
    NOT_MADE(sgnb_stepper, sgnb_stepper_create_auto(m, NAN, good, NULL, 1, &made), "t is");
    NOT_MADE(sgnb_stepper, sgnb_stepper_create_auto(m, 0, good, NULL, 0, &made), "duration");
    NOT_MADE(sgnb_stepper, sgnb_stepper_create_auto(m, 0, good, NULL, 1e30, &made), "2^53");
    for (int i = 0; i < COUNT(not_a_size); i++)
        NOT_MADE(sgnb_stepper, sgnb_stepper_create_auto(m, 0, good, NULL, not_a_size[i], &made),
                 "duration");
    MISSING(sgnb_stepper_create_auto(m, 0, good, NULL, 1, NULL), "stepper");
    int any = -1, unknown = -2, open = 0, odd = 3, lossy = SGNB_RUNGE_KUTTA, second = 2;
    double backward = -1;
    MISSING(sgnb_stepper_choose(NULL, 0, good, NULL, 1, false, &any, &open, &value), "model");
    MISSING(sgnb_stepper_choose(m, 0, good, NULL, 1, false, NULL, &open, &value), "method");
    MISSING(sgnb_stepper_choose(m, 0, good, NULL, 1, false, &any, NULL, &value), "order");
    MISSING(sgnb_stepper_choose(m, 0, good, NULL, 1, false, &any, &open, NULL), "tau");
    BAD(sgnb_stepper_choose(m, 0, good, NULL, 1, false, &unknown, &open, &value), "method");
    BAD(sgnb_stepper_choose(m, 0, good, NULL, 1, false, &any, &odd, &value), "order");
    BAD(sgnb_stepper_choose(m, 0, good, NULL, 1, false, &any, &open, &backward), "tau");
    REFUSED(sgnb_stepper_choose(m, 0, good, NULL, 1, false, &lossy, &second, &value),
            SGNB_ERR_UNSUPPORTED, "only order 4");
    NOT_FINITE(sgnb_stepper_choose(m, 0, good, spoilt(1, NAN), 1, false, &any, &open, &value), "v");
    CHECK(any == -1 && open == 0);
    end();
}

TEST(questions)
{
    begin();
    sgnb_stepper *s = f.stepper, *empty = NULL;
    MISSING(sgnb_stepper_check(NULL), "stepper");
    MISSING(sgnb_stepper_probe(NULL, inside, &value, NULL), "stepper");
    MISSING(sgnb_stepper_probe(s, NULL, &value, NULL), "x");
    BAD(sgnb_stepper_probe(s, (const double[]){3.01, 1}, &value, out), "x[0]");
    BAD(sgnb_stepper_probe(s, (const double[]){1, NAN}, &value, out), "x[1]");
    MISSING(sgnb_stepper_mean_voltage(NULL, 10, &value, NULL), "stepper");
    MISSING(sgnb_stepper_mean_voltage(s, 10, NULL, out), "voltage");
    BAD(sgnb_stepper_mean_voltage(s, 0, &value, out), "steps");
    BAD(sgnb_stepper_mean_voltage(s, INT64_MAX, &value, out), "steps");
    MISSING(sgnb_stepper_steady_voltage(NULL, 1, 10, &value, out), "stepper");
    MISSING(sgnb_stepper_steady_voltage(s, 1, 10, NULL, out), "voltage");
    BAD(sgnb_stepper_steady_voltage(s, 1, 0, &value, out), "most_steps");
    BAD(sgnb_stepper_steady_voltage(s, 0, 10, &value, out), "tolerance");
    for (int i = 0; i < COUNT(not_a_size); i++)
        BAD(sgnb_stepper_steady_voltage(s, not_a_size[i], 10, &value, out), "tolerance");
    const int64_t gaps[] = {1, 1, -1}, long_gaps[] = {INT64_C(1) << 52, INT64_C(1) << 52};
    MISSING(sgnb_stepper_take_frames(NULL, 1, gaps, out, NULL, NULL), "stepper");
    MISSING(sgnb_stepper_take_frames(s, 1, NULL, out, NULL, NULL), "steps");
    BAD(sgnb_stepper_take_frames(s, -1, gaps, out, NULL, NULL), "frames");
    BAD(sgnb_stepper_take_frames(s, INT64_MAX, gaps, out, NULL, NULL), "frames");
    BAD(sgnb_stepper_take_frames(s, 3, gaps, out, NULL, NULL), "steps");
    BAD(sgnb_stepper_take_frames(s, 2, long_gaps, out, NULL, NULL), "steps");
    BAD(sgnb_stepper_take_frames(s, 2, gaps, out, out + f.size, NULL), "overlaps");
    CHECK(sgnb_stepper_method(NULL) == -1 && sgnb_stepper_order(NULL) == -1);
    REQUIRE_OK(sgnb_stepper_create(f.model, SGNB_AVF, 0.1, &empty));
    REFUSED(sgnb_stepper_check(empty), SGNB_ERR_STATE, "state");
    REFUSED(sgnb_stepper_probe(empty, inside, &value, out), SGNB_ERR_STATE, "state");
    REFUSED(sgnb_stepper_mean_voltage(empty, 10, &value, out), SGNB_ERR_STATE, "state");
    REFUSED(sgnb_stepper_steady_voltage(empty, 1, 10, &value, out), SGNB_ERR_STATE, "state");
    REFUSED(sgnb_stepper_take_frames(empty, 1, gaps, out, NULL, NULL), SGNB_ERR_STATE, "state");
    sgnb_stepper_destroy(empty);
    end();
}

static sgnb_status refuse(double parameter, void *user)
{
    (void)parameter, (void)user;
    return SGNB_ERR_IO;
}

TEST(static_states)
{
    begin();
    sgnb_equilibrium *e = NULL;
    NOT_MADE(sgnb_equilibrium, sgnb_equilibrium_create(NULL, &made), "model");
    MISSING(sgnb_equilibrium_create(f.model, NULL), "equilibrium");
    REQUIRE_OK(sgnb_equilibrium_create(f.model, &e));
    MISSING(sgnb_equilibrium_solve(NULL, out), "equilibrium");
    MISSING(sgnb_equilibrium_solve(e, NULL), "u");
    MISSING(sgnb_equilibrium_relax(NULL, out), "equilibrium");
    MISSING(sgnb_equilibrium_relax(e, NULL), "u");
    MISSING(sgnb_equilibrium_modes(NULL, good, 1, &value, out), "equilibrium");
    MISSING(sgnb_equilibrium_modes(e, NULL, 1, &value, out), "u");
    MISSING(sgnb_equilibrium_modes(e, good, 1, NULL, out), "omega2");
    BAD(sgnb_equilibrium_modes(e, good, 0, &value, out), "count");
    BAD(sgnb_equilibrium_modes(e, good, (int)f.size + 1, out, NULL), "count");
    BAD(sgnb_equilibrium_modes(e, out + f.size, 2, scratch(2), out), "overlap");
    MISSING(sgnb_equilibrium_follow(NULL, refuse, NULL, 0, 1, out, &value), "equilibrium");
    MISSING(sgnb_equilibrium_follow(e, NULL, NULL, 0, 1, out, &value), "set");
    MISSING(sgnb_equilibrium_follow(e, refuse, NULL, 0, 1, NULL, &value), "u");
    MISSING(sgnb_equilibrium_follow(e, refuse, NULL, 0, 1, out, NULL), "reached");
    REFUSED(sgnb_equilibrium_follow(e, refuse, NULL, 0, 1, out, &value), SGNB_ERR_IO, "set failed");
    MISSING(sgnb_equilibrium_search(NULL, refuse, NULL, 0, 1, out, &value), "equilibrium");
    MISSING(sgnb_equilibrium_search(e, NULL, NULL, 0, 1, out, &value), "set");
    MISSING(sgnb_equilibrium_search(e, refuse, NULL, 0, 1, NULL, &value), "u");
    MISSING(sgnb_equilibrium_search(e, refuse, NULL, 0, 1, out, NULL), "reached");
    REFUSED(sgnb_equilibrium_search(e, refuse, NULL, 0, 1, out, &value), SGNB_ERR_IO, "set failed");
    MISSING(sgnb_equilibrium_check(NULL, good), "equilibrium");
    MISSING(sgnb_equilibrium_check(e, NULL), "u");
    for (int i = 0; i < COUNT(not_finite); i++) {
        double *bad = scratch_copy(spoilt(i, not_finite[i]), f.size);
        NOT_FINITE(sgnb_equilibrium_check(e, bad), "u");
        NOT_FINITE(sgnb_equilibrium_search(e, refuse, NULL, 0, 1, bad, &value), "u");
        BAD(sgnb_equilibrium_search(e, refuse, NULL, not_finite[i], 1, out, &value), "from");
        BAD(sgnb_equilibrium_search(e, refuse, NULL, 0, not_finite[i], out, &value), "to");
        NOT_FINITE(sgnb_equilibrium_solve(e, bad), "u");
        NOT_FINITE(sgnb_equilibrium_relax(e, bad), "u");
        NOT_FINITE(sgnb_equilibrium_modes(e, bad, 1, &value, out), "u");
        BAD(sgnb_equilibrium_follow(e, refuse, NULL, not_finite[i], 1, out, &value), "from");
        BAD(sgnb_equilibrium_follow(e, refuse, NULL, 0, not_finite[i], out, &value), "to");
    }
    sgnb_equilibrium_destroy(e);
    sgnb_equilibrium_destroy(NULL);
    end();
}
