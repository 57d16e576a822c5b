#include "statics.h"

static sgnb_equilibrium *open_equilibrium(const fixture *f)
{
    sgnb_equilibrium *e = NULL;
    REQUIRE_OK(sgnb_equilibrium_create(f->model, &e));
    return e;
}

double *lowest_modes(const fixture *f, int count, double *shapes)
{
    sgnb_equilibrium *e = open_equilibrium(f);
    double *omega2 = scratch(count);
    CHECK_OK(sgnb_equilibrium_modes(e, f->u, count, omega2, shapes));
    sgnb_equilibrium_destroy(e);
    return omega2;
}

static sgnb_status call(const fixture *f, sgnb_status (*find)(sgnb_equilibrium *, double *))
{
    sgnb_equilibrium *e = open_equilibrium(f);
    const sgnb_status status = find(e, f->u);
    sgnb_equilibrium_destroy(e);
    return status;
}

sgnb_status solve_static(const fixture *f)
{
    return call(f, sgnb_equilibrium_solve);
}

sgnb_status relax_static(const fixture *f)
{
    return call(f, sgnb_equilibrium_relax);
}

static sgnb_status check(sgnb_equilibrium *e, double *u)
{
    return sgnb_equilibrium_check(e, u);
}

sgnb_status check_static(const fixture *f)
{
    return call(f, check);
}

static double travel(const fixture *f, bool anywhere, sgnb_control set, void *user, double from,
                     double to)
{
    sgnb_equilibrium *e = open_equilibrium(f);
    double reached = NAN;
    CHECK_OK((anywhere ? sgnb_equilibrium_search : sgnb_equilibrium_follow)(e, set, user, from, to,
                                                                            f->u, &reached));
    sgnb_equilibrium_destroy(e);
    return reached;
}

double follow_static(const fixture *f, sgnb_control set, void *user, double from, double to)
{
    return travel(f, false, set, user, from, to);
}

double search_static(const fixture *f, sgnb_control set, void *user, double from, double to)
{
    return travel(f, true, set, user, from, to);
}

sgnb_status control_bias(double bias, void *model)
{
    return sgnb_model_set_bias(model, bias);
}

void set_uniform_phi(const fixture *f, double phi)
{
    REQUIRE_OK(sgnb_model_set_phi(f->model, fixture_sample(f, uniform, 0, &phi)));
}

static fixture open_base(setup s)
{
    s.tau = 0;
    return fixture_open(s);
}

fixture open_medium(setup s, sgnb_function mass, sgnb_function stiffness, void *user)
{
    fixture base = open_base(s);
    sgnb_grid *grid = NULL;
    REQUIRE_OK(sgnb_grid_create_medium(
        base.grid, mass ? fixture_sample(&base, mass, 0, user) : NULL,
        stiffness ? fixture_sample(&base, stiffness, 0, user) : NULL, &grid));
    fixture_close(&base);
    return fixture_open_on(grid, s);
}

fixture open_radial(setup s, int dimension)
{
    fixture base = open_base(s);
    sgnb_grid *grid = NULL;
    REQUIRE_OK(sgnb_grid_create_radial(base.grid, dimension, &grid));
    fixture_close(&base);
    return fixture_open_on(grid, s);
}

fixture open_shape(setup s, sgnb_function level, void *user)
{
    fixture base = open_base(s);
    sgnb_grid *grid = NULL;
    REQUIRE_OK(sgnb_grid_create_shape(base.grid, fixture_sample(&base, level, 0, user), &grid));
    fixture_close(&base);
    return fixture_open_on(grid, s);
}
