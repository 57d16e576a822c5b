/* The equilibrium handle. No call depends on those before it. */
#include "equilibrium/descent.h"
#include "equilibrium/follow.h"
#include "equilibrium/modes.h"
#include "equilibrium/newton.h"
#include "equilibrium/search.h"
#include "grid/values.h"
#include "model/model.h"
#include "model/waves.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

struct sgnb_equilibrium {
    sgnb_references references;
    sgnb_model *model;
    sgnb_statics statics;
    sgnb_jacobian jacobian;
    sgnb_buffer room;
    double *u, *r; /* a failure must leave the caller's u as it was */
};

static sgnb_status build(sgnb_equilibrium *e)
{
    SGNB_TRY(sgnb_statics_init(&e->statics, e->model->grid));
    SGNB_TRY(sgnb_jacobian_init(&e->jacobian, &e->statics));
    return sgnb_vectors_new(&e->statics.space, &e->room, (double **[]){&e->u, &e->r, NULL});
}

sgnb_status sgnb_equilibrium_create(const sgnb_model *model, sgnb_equilibrium **equilibrium)
{
    const sgnb_status cleared = SGNB_CLEAR(equilibrium);
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_TRY(cleared);
    if (sgnb_grid_is_shared(model->grid))
        return SGNB_FAIL(
            SGNB_ERR_UNSUPPORTED,
            "static states need CHOLMOD, which is serial, but the grid is on %d MPI ranks; "
            "find them on one rank",
            model->grid->team->size);
    sgnb_equilibrium *const self = sgnb_allocate(NULL, "an equilibrium", 1, sizeof *self);
    if (!self)
        return SGNB_ERR_MEMORY;
    self->model = sgnb_retain(model);
    const sgnb_status status = build(self);
    if (status == SGNB_OK)
        *equilibrium = self;
    else
        sgnb_equilibrium_destroy(self);
    return status;
}

void sgnb_equilibrium_destroy(sgnb_equilibrium *equilibrium)
{
    if (!sgnb_release(equilibrium))
        return;
    sgnb_buffer_free(&equilibrium->room);
    sgnb_jacobian_free(&equilibrium->jacobian);
    sgnb_statics_free(&equilibrium->statics);
    sgnb_model_destroy(equilibrium->model);
    free(equilibrium);
}

static sgnb_status begin(sgnb_equilibrium *equilibrium, const double *u)
{
    SGNB_TRY(SGNB_NOT_NULL(equilibrium));
    SGNB_TRY(sgnb_check_state(equilibrium->model->grid, u, NULL));
    sgnb_vector_copy(&equilibrium->statics.space, equilibrium->u, u);
    equilibrium->statics.gauge = (sgnb_gauge){0};
    equilibrium->statics.stale = true;
    equilibrium->statics.greatest_strength = 0;
    return SGNB_OK;
}

static sgnb_status load(sgnb_equilibrium *e)
{
    const sgnb_terms terms = sgnb_model_terms(e->model);
    return sgnb_statics_load(&e->statics, &terms, e->u);
}

static sgnb_status check_guess(sgnb_equilibrium *e)
{
    sgnb_statics_residual(&e->statics, e->u, e->r);
    if (!isfinite(sgnb_vector_dot(&e->statics.space, e->r, e->r)))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                         "the force at u is not finite: the potential returned NaN or infinity, or "
                         "a coefficient is too large");
    return sgnb_statics_check_rounding(&e->statics, e->u);
}

static sgnb_status deliver(sgnb_equilibrium *e, double *u)
{
    SGNB_TRY(sgnb_statics_check_rounding(&e->statics, e->u));
    sgnb_vector_copy(&e->statics.space, u, e->u);
    return SGNB_OK;
}

static sgnb_status find_nearest(sgnb_equilibrium *e)
{
    bool solved = false;
    SGNB_TRY(check_guess(e));
    SGNB_TRY(sgnb_newton(&e->jacobian, &(sgnb_newton_plan){0}, e->u, &solved));
    if (solved)
        return SGNB_OK;
    return SGNB_FAIL(SGNB_ERR_NO_CONVERGENCE,
                     "no static state was found near u. There may be none, as past a critical "
                     "current; or else try a closer guess, or sgnb_equilibrium_relax");
}

sgnb_status sgnb_equilibrium_solve(sgnb_equilibrium *equilibrium, double *u)
{
    SGNB_TRY(begin(equilibrium, u));
    SGNB_TRY(load(equilibrium));
    SGNB_TRY(find_nearest(equilibrium));
    return deliver(equilibrium, u);
}

sgnb_status sgnb_equilibrium_relax(sgnb_equilibrium *equilibrium, double *u)
{
    sgnb_fate fate = SGNB_UNDECIDED;
    SGNB_TRY(begin(equilibrium, u));
    SGNB_TRY(load(equilibrium));
    SGNB_TRY(check_guess(equilibrium));
    SGNB_TRY(sgnb_descend(&equilibrium->jacobian, false, HUGE_VAL, equilibrium->u, &fate));
    if (fate != SGNB_AT_REST)
        return SGNB_FAIL(SGNB_ERR_NO_CONVERGENCE, "no static state was found downhill from u: %s",
                         fate == SGNB_RAN_AWAY
                             ? "it runs away, as past a critical current"
                             : "it still moves after many steps. There may be none, as past a "
                               "critical current; or else try a closer guess");
    return deliver(equilibrium, u);
}

sgnb_status sgnb_equilibrium_modes(sgnb_equilibrium *equilibrium, const double *u, int count,
                                   double *omega2, double *shapes)
{
    SGNB_TRY(begin(equilibrium, u));
    SGNB_TRY(SGNB_NOT_NULL(omega2));
    SGNB_TRY(load(equilibrium));
    const sgnb_space *const space = &equilibrium->statics.space;
    if (count < 1 || count > space->unknowns)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "count is %d; it must be from 1 to the number of unknowns, %" PRId64,
                         count, space->unknowns);
    for (int k = 0; shapes && k < count; k++)
        SGNB_TRY(sgnb_check_output(space->grid, "shapes", shapes + k * space->size, "u", u));
    SGNB_TRY(sgnb_jacobian_at(&equilibrium->jacobian, equilibrium->u));
    return sgnb_lowest_modes(&equilibrium->jacobian, count, omega2, shapes);
}

sgnb_status sgnb_equilibrium_check(sgnb_equilibrium *equilibrium, const double *u)
{
    SGNB_TRY(begin(equilibrium, u));
    SGNB_TRY(load(equilibrium));
    sgnb_statics *const s = &equilibrium->statics;
    const sgnb_terms terms = sgnb_model_terms(equilibrium->model);
    sgnb_statics_gauge(s, equilibrium->u);
    sgnb_field_import(terms.grid, s->in, equilibrium->u);
    const sgnb_extent extent = sgnb_vector_extent(&s->space, equilibrium->u, NULL, s->strength);
    const sgnb_roughness roughness =
        sgnb_roughness_of(&terms, s->in, sgnb_well_coarse_reach(&terms.well, &s->gauge, extent));
    SGNB_TRY(sgnb_shape_check(terms.grid));
    SGNB_TRY(sgnb_roughness_check_range(&roughness));
    SGNB_TRY(sgnb_roughness_check_continuity(&roughness));
    SGNB_TRY(sgnb_roughness_check_resolution(&roughness));
    /* With nothing to hold it out of shape, a linear problem's u is only rounding. */
    const sgnb_conditions *const walls = &terms.conditions;
    if (sgnb_coefficient_is_zero(&terms.bias) && sgnb_walls_feed_size(walls) == 0 &&
        !sgnb_any_side(walls->value) && !walls->functions)
        return SGNB_OK;
    const sgnb_waves waves = sgnb_waves_of(&terms, s->in, NULL, false);
    return sgnb_waves_check_grid(&waves);
}

static sgnb_status follow(sgnb_equilibrium *e, sgnb_path *path, double *p)
{
    SGNB_TRY(find_nearest(e));
    return sgnb_follow(path, e->u, p);
}

static sgnb_status search(sgnb_equilibrium *e, sgnb_path *path, double *p)
{
    SGNB_TRY(check_guess(e));
    return sgnb_search(path, e->u, p);
}

static sgnb_status travel(sgnb_status (*how)(sgnb_equilibrium *, sgnb_path *, double *),
                          sgnb_equilibrium *equilibrium, sgnb_control set, void *user, double from,
                          double to, double *u, double *reached)
{
    SGNB_TRY(begin(equilibrium, u));
    SGNB_TRY(SGNB_NOT_NULL(set));
    SGNB_TRY(SGNB_NOT_NULL(reached));
    SGNB_TRY(sgnb_check_finite("from", from));
    SGNB_TRY(sgnb_check_finite("to", to));
    SGNB_TRY(sgnb_check_finite("to - from", to - from));
    const double sign = to < from ? -1 : 1;
    sgnb_path path = {&equilibrium->jacobian, equilibrium->model, set, user, sign,
                      .from = sign * from,    .to = sign * to};
    double p = path.from;
    sgnb_status status = sgnb_path_load(&path, p, equilibrium->u);
    if (status == SGNB_OK)
        status = how(equilibrium, &path, &p);
    if (status == SGNB_OK)
        status = deliver(equilibrium, u);
    if (status != SGNB_OK) { /* the model goes back to suit u, and the first cause is kept */
        char cause[SGNB_MESSAGE_SIZE];
        (void)snprintf(cause, sizeof cause, "%s", sgnb_last_error());
        (void)set(from, user);
        return SGNB_FAIL(status, "%s", cause);
    }
    *reached = sign * p + 0;
    return SGNB_OK;
}

sgnb_status sgnb_equilibrium_follow(sgnb_equilibrium *equilibrium, sgnb_control set, void *user,
                                    double from, double to, double *u, double *reached)
{
    return travel(follow, equilibrium, set, user, from, to, u, reached);
}

sgnb_status sgnb_equilibrium_search(sgnb_equilibrium *equilibrium, sgnb_control set, void *user,
                                    double from, double to, double *u, double *reached)
{
    return travel(search, equilibrium, set, user, from, to, u, reached);
}
