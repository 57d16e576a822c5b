#include "extras.h"

#include <inttypes.h>

static void describe(setup s)
{
    static const char *const schemes[] = {"CC",   "SBP2",     "SBP4",    "SBP6",
                                          "SBP8", "SBP6_OPT", "SBP8_OPT"};
    static const char *const methods[] = {"SAV", "SAV_SYMMETRIC", "MIDPOINT",
                                          "AVF", "EXPLICIT",      "RUNGE_KUTTA"};
    static const char *const solvers[] = {"AUTO", "CHOLMOD", "CHEBYSHEV"};
    context("%s %" PRId64 "%s x %" PRId64 "%s cells, %s order %d, %s, tau %g, extras %#x",
            schemes[s.scheme], s.x.cells, s.x.periodic ? "p" : "", s.y.cells,
            s.y.periodic ? "p" : "", s.tau > 0 ? methods[s.method] : "no method",
            s.order ? s.order : lowest_order(s.method), solvers[s.solver], s.tau, s.extras);
}

fixture fixture_open(setup s)
{
    const sgnb_axis axes[] = {s.x, s.y};
    sgnb_grid *grid = NULL;
    describe(s);
    REQUIRE_OK(sgnb_grid_create(s.scheme, s.y.cells ? 2 : 1, axes, &grid));
    return fixture_open_on(grid, s);
}

fixture fixture_open_on(sgnb_grid *grid, setup s)
{
    describe(s);
    REQUIRE_OK(derive_grid(s, &grid));
    fixture f = {.grid = grid, .size = sgnb_grid_size(grid)};
    f.u = scratch(f.size);
    f.v = scratch(f.size);
    REQUIRE_OK(sgnb_boundary_create(grid, &f.boundary));
    REQUIRE_OK(sgnb_model_create(grid, &f.model));
    REQUIRE_OK(sgnb_model_set_boundary(f.model, f.boundary));
    if (s.tau > 0) {
        REQUIRE_OK(sgnb_stepper_create(f.model, s.method, s.tau, &f.stepper));
        REQUIRE_OK(sgnb_stepper_set_solver(f.stepper, s.solver));
        if (s.order)
            REQUIRE_OK(sgnb_stepper_set_order(f.stepper, s.order));
    }
    return f;
}

void fixture_close(fixture *f)
{
    sgnb_stepper_destroy(f->stepper);
    sgnb_model_destroy(f->model);
    sgnb_boundary_destroy(f->boundary);
    sgnb_grid_destroy(f->grid);
}

double *fixture_sample(const fixture *f, sgnb_function function, double t, void *user)
{
    double *field = scratch(f->size);
    if (function)
        REQUIRE_OK(sgnb_grid_sample(f->grid, function, t, user, field));
    return field;
}

void fixture_start(fixture *f, double t, sgnb_function u, sgnb_function v, void *user)
{
    REQUIRE_OK(sgnb_stepper_set_state(f->stepper, t, fixture_sample(f, u, t, user),
                                      v ? fixture_sample(f, v, t, user) : NULL));
    fixture_read(f);
}

void fixture_step(fixture *f, int64_t steps)
{
    CHECK_OK(sgnb_stepper_step(f->stepper, steps));
    fixture_read(f);
}

void fixture_advance(fixture *f, double t)
{
    CHECK_OK(sgnb_stepper_advance_to(f->stepper, t));
    fixture_read(f);
}

void fixture_read(fixture *f)
{
    REQUIRE_OK(sgnb_stepper_get_state(f->stepper, f->u, f->v));
}

double measure(const fixture *f, sgnb_quantity quantity)
{
    double value = NAN;
    CHECK_OK(sgnb_stepper_measure(f->stepper, quantity, &value));
    return value;
}

enum {
    SCALARS = SGNB_SAV_DRIFT + 3
};

static void read_run(fixture *f, double scalars[SCALARS])
{
    fixture_read(f);
    for (int quantity = 0; quantity <= SGNB_SAV_DRIFT; quantity++)
        scalars[quantity] = measure(f, (sgnb_quantity)quantity);
    scalars[SCALARS - 2] = sgnb_stepper_time(f->stepper);
    scalars[SCALARS - 1] = (double)sgnb_stepper_count(f->stepper, SGNB_COUNT_STEPS);
}

bool check_same_run(check_site at, fixture *f, fixture *expected)
{
    double scalars[SCALARS], wanted[SCALARS];
    read_run(f, scalars);
    read_run(expected, wanted);
    return check_same_bits((check_site){at.file, at.line, "u"}, f->u, expected->u, f->size) &&
           check_same_bits((check_site){at.file, at.line, "v"}, f->v, expected->v, f->size) &&
           check_same_bits((check_site){at.file, at.line, "measures"}, scalars, wanted, SCALARS);
}

setup with_variant(setup s, int variant)
{
    static const struct {
        sgnb_method method;
        int order;
    } table[] = {{SGNB_SAV, 2},           {SGNB_SAV_SYMMETRIC, 2}, {SGNB_SAV_SYMMETRIC, 4},
                 {SGNB_SAV_SYMMETRIC, 6}, {SGNB_MIDPOINT, 2},      {SGNB_MIDPOINT, 4},
                 {SGNB_MIDPOINT, 6},      {SGNB_AVF, 2},           {SGNB_AVF, 4},
                 {SGNB_AVF, 6},           {SGNB_EXPLICIT, 2},      {SGNB_EXPLICIT, 4},
                 {SGNB_EXPLICIT, 6},      {SGNB_RUNGE_KUTTA, 4}};
    s.method = table[variant % COUNT(table)].method;
    s.order = table[variant % COUNT(table)].order;
    s.solver = variant < COUNT(table) ? SGNB_SOLVER_CHEBYSHEV : SGNB_SOLVER_CHOLMOD;
    return s;
}

int scheme_order(sgnb_scheme scheme)
{
    static const int orders[SCHEMES] = {2, 2, 4, 6, 8, 6, 8};
    return orders[scheme];
}
