/* The boundary handle. */
#include "model/boundary.h"

#include "grid/values.h"
#include "sweep/sweep.h"

#include <math.h>

sgnb_status sgnb_boundary_create(const sgnb_grid *grid, sgnb_boundary **boundary)
{
    const sgnb_status cleared = SGNB_CLEAR(boundary);
    SGNB_TRY(SGNB_NOT_NULL(grid));
    SGNB_AGREE(grid->team, cleared);
    sgnb_boundary *const self = sgnb_allocate(grid->team, "a boundary", 1, sizeof *self);
    if (!self)
        return SGNB_ERR_MEMORY;
    self->grid = sgnb_retain(grid);
    *boundary = self;
    return SGNB_OK;
}

void sgnb_boundary_destroy(sgnb_boundary *boundary)
{
    if (!sgnb_release(boundary))
        return;
    for (int side = 0; side < SGNB_SIDES; side++)
        sgnb_table_release(sgnb_side_table(&boundary->conditions, side));
    sgnb_grid_destroy(boundary->grid);
    free(boundary);
}

static sgnb_status check_side(const sgnb_grid *grid, sgnb_side side)
{
    if (side == SGNB_RIM)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "side is %d, SGNB_RIM, %s", (int)side,
                         grid->has_rim ? "which takes only sgnb_boundary_set_flux"
                                       : "but the grid is no shape");
    if ((unsigned)side >= 2U * (unsigned)grid->dim)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "side is %d; on this grid it must be from SGNB_X_LOWER to %s", (int)side,
                         grid->dim == 1 ? "SGNB_X_UPPER" : "SGNB_Y_UPPER");
    if (grid->line[side / 2].axis.periodic)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "side is %d, but its axis is periodic and has no walls",
                         (int)side);
    return SGNB_OK;
}

/* The condition on one side. */
typedef struct {
    bool fixed;
    double kappa, c, constant;
    sgnb_function g;
    void *user;
} condition;

static sgnb_status check_condition(const sgnb_grid *grid, sgnb_side side, condition given)
{
    SGNB_TRY(check_side(grid, side));
    SGNB_TRY(sgnb_check_not_negative("kappa", given.kappa));
    SGNB_TRY(sgnb_check_not_negative("c", given.c));
    SGNB_TRY(sgnb_check_finite(given.fixed ? "value" : "g", given.constant));
    if (given.fixed && fabs(given.constant) > SGNB_MAX_PHASE)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "value is %g; the limit is %g either way",
                         given.constant, SGNB_MAX_PHASE);
    if (given.fixed && given.g == sgnb_table_function && sgnb_table_jumps(given.user))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "times has a jump, but the wall is fixed, and would need an infinite "
                         "speed; give it some time to move");
    if (grid->scheme == SGNB_CC && (given.kappa != 0 || given.c != 0))
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "kappa is %g and c is %g, but SGNB_CC has no points on the wall; use "
                         "SGNB_SBP2 or another SBP scheme",
                         given.kappa, given.c);
    return SGNB_OK;
}

/* What a side has, with a fixed wall set free. */
static condition free_condition(const sgnb_boundary *boundary, sgnb_side side)
{
    if (!boundary || (unsigned)side >= SGNB_SIDES ||
        sgnb_has_side(boundary->conditions.fixed, (int)side))
        return (condition){0};
    const sgnb_conditions *const all = &boundary->conditions;
    return (condition){false,           all->kappa[side], all->c[side],
                       all->flux[side], all->g[side],     all->user[side]};
}

static sgnb_status changed(sgnb_boundary *boundary)
{
    boundary->revision++;
    return SGNB_OK;
}

static sgnb_status set_side(sgnb_boundary *boundary, sgnb_side side, condition given)
{
    SGNB_TRY(SGNB_NOT_NULL(boundary));
    SGNB_AGREE_EQUAL(boundary->grid->team, check_condition(boundary->grid, side, given),
                     "side, kappa, c and g", side, given.kappa, given.c, given.constant,
                     given.g != NULL, given.fixed);
    sgnb_conditions *const all = &boundary->conditions;
    const unsigned bit = 1U << side;
    all->kappa[side] = given.kappa;
    all->c[side] = given.c;
    all->flux[side] = given.fixed ? 0 : given.constant;
    all->value[side] = given.fixed ? given.constant : 0;
    sgnb_table *const old = sgnb_side_table(all, (int)side);
    all->g[side] = given.g;
    all->user[side] = given.user;
    sgnb_retain(sgnb_side_table(all, (int)side));
    sgnb_table_release(old);
    all->fixed = given.fixed ? all->fixed | bit : all->fixed & ~bit;
    all->functions = given.g ? all->functions | bit : all->functions & ~bit;
    return changed(boundary);
}

sgnb_status sgnb_boundary_set_neumann(sgnb_boundary *boundary, sgnb_side side, sgnb_function g,
                                      void *user)
{
    return set_side(boundary, side, (condition){.g = g, .user = user});
}

sgnb_status sgnb_boundary_set_neumann_value(sgnb_boundary *boundary, sgnb_side side, double g)
{
    return set_side(boundary, side, (condition){.constant = g});
}

sgnb_status sgnb_boundary_set_robin(sgnb_boundary *boundary, sgnb_side side, double kappa, double c,
                                    sgnb_function g, void *user)
{
    return set_side(boundary, side, (condition){.kappa = kappa, .c = c, .g = g, .user = user});
}

sgnb_status sgnb_boundary_set_dirichlet(sgnb_boundary *boundary, sgnb_side side, sgnb_function g,
                                        void *user)
{
    return set_side(boundary, side, (condition){.fixed = true, .g = g, .user = user});
}

sgnb_status sgnb_boundary_set_dirichlet_value(sgnb_boundary *boundary, sgnb_side side, double value)
{
    return set_side(boundary, side, (condition){.fixed = true, .constant = value});
}

sgnb_status sgnb_boundary_set_flux(sgnb_boundary *boundary, sgnb_side side, double g)
{
    if (boundary && side == SGNB_RIM && boundary->grid->has_rim) {
        SGNB_AGREE_EQUAL(boundary->grid->team, sgnb_check_finite("g", g), "side and g", side, 0, 0,
                         g, 0, 0);
        boundary->conditions.rim_flux = g;
        return changed(boundary);
    }
    const condition old = free_condition(boundary, side);
    return set_side(boundary, side, (condition){.kappa = old.kappa, .c = old.c, .constant = g});
}

sgnb_status sgnb_boundary_set_table(sgnb_boundary *boundary, sgnb_side side, int64_t count,
                                    const double *times, const double *values)
{
    SGNB_TRY(SGNB_NOT_NULL(boundary));
    sgnb_table *table = NULL;
    SGNB_TRY(sgnb_table_create(boundary->grid->team, count, times, values, &table));
    const bool fixed =
        (unsigned)side < SGNB_SIDES && sgnb_has_side(boundary->conditions.fixed, (int)side);
    const condition old = free_condition(boundary, side);
    const sgnb_status status = set_side(
        boundary, side, (condition){fixed, old.kappa, old.c, 0, sgnb_table_function, table});
    sgnb_table_release(table);
    return status;
}

sgnb_status sgnb_boundary_set_load(sgnb_boundary *boundary, sgnb_side side, double kappa, double c)
{
    const condition old = free_condition(boundary, side);
    return set_side(boundary, side, (condition){false, kappa, c, old.constant, old.g, old.user});
}

sgnb_status sgnb_boundary_set_field(sgnb_boundary *boundary, const double *slope)
{
    SGNB_TRY(SGNB_NOT_NULL(boundary));
    const double x = slope ? slope[0] : 0, y = slope && boundary->grid->dim == 2 ? slope[1] : 0;
    SGNB_AGREE_EQUAL(boundary->grid->team, sgnb_check_finite("slope[0]", x), "slope", x);
    SGNB_AGREE_EQUAL(boundary->grid->team, sgnb_check_finite("slope[1]", y), "slope", y);
    boundary->conditions.slope[0] = x;
    boundary->conditions.slope[1] = y;
    return changed(boundary);
}

sgnb_status sgnb_boundary_set_winding(sgnb_boundary *boundary, int axis, int64_t turns)
{
    SGNB_TRY(SGNB_NOT_NULL(boundary));
    const sgnb_grid *const grid = boundary->grid;
    SGNB_AGREE_EQUAL(grid->team, sgnb_grid_check_axis(grid, axis), "axis", axis);
    SGNB_AGREE_EQUAL(grid->team, sgnb_grid_check_turns(grid, axis, turns), "turns", (double)turns);
    boundary->conditions.turns[axis] = turns;
    return changed(boundary);
}

static sgnb_status check_operand(const sgnb_grid *grid, const char *name, const double *values,
                                 bool needed, const double *out)
{
    SGNB_TRY(sgnb_check_output(grid, "out", out, name, values));
    return values || needed ? sgnb_check_array(grid, name, values) : SGNB_OK;
}

static sgnb_status check_terms(const sgnb_boundary *boundary, double t, const double *u,
                               const double *v, const double *out)
{
    SGNB_TRY(sgnb_check_finite("t", t));
    const bool needs_u = sgnb_any_side(boundary->conditions.kappa) || boundary->conditions.fixed;
    SGNB_TRY(check_operand(boundary->grid, "u", u, needs_u, out));
    return check_operand(boundary->grid, "v", v, sgnb_any_side(boundary->conditions.c), out);
}

static void add_terms(const sgnb_boundary *boundary, double *perimeter, const double *u,
                      const double *v, double *out)
{
    const sgnb_grid *const grid = boundary->grid;
    const sgnb_conditions *const conditions = &boundary->conditions;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    const sgnb_rows sum = sgnb_array_rows(grid, out);
    const sgnb_rows us = sgnb_array_rows(grid, u), vs = sgnb_array_rows(grid, v);
    for (int side = 0; perimeter && side < SGNB_SIDES; side++) {
        const sgnb_rows g = sgnb_wall_rows(grid, perimeter, side);
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        if (sgnb_has_side(conditions->functions & ~conditions->fixed, side))
            sgnb_wall_add(grid, &whole, side, &sum, 1, &g);
        if (sgnb_has_side(sgnb_anchored_sides(grid, conditions), side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_at(&sum, i, j) +=
                    sgnb_wall_spring(grid, side, i, j) * (*sgnb_at(&g, i, j) - *sgnb_at(&us, i, j));
    }
    sgnb_walls_add_feed(grid, conditions, &sum);
    sgnb_walls_add(grid, &whole, &sum, -1, conditions->kappa, &us);
    sgnb_walls_add(grid, &whole, &sum, -1, conditions->c, &vs);
    sgnb_operator_add_winding(grid, &whole, &sum, conditions->turns);
    sgnb_operator_pin(grid, &whole, sgnb_pinned_sides(grid, conditions), &sum);
}

/* Every function is sampled before `out` is touched, so that a failure leaves it as it was. */
sgnb_status sgnb_boundary_add_terms(const sgnb_boundary *boundary, double t, const double *u,
                                    const double *v, double *out)
{
    SGNB_TRY(SGNB_NOT_NULL(boundary));
    const sgnb_grid *const grid = boundary->grid;
    SGNB_AGREE_EQUAL(grid->team, check_terms(boundary, t, u, v, out), "t", t);
    const sgnb_conditions *const conditions = &boundary->conditions;
    const unsigned sampled = conditions->functions | conditions->fixed;
    double *perimeter = NULL;
    sgnb_status status = SGNB_OK;
    if (sampled) {
        perimeter = sgnb_allocate(grid->team, "the walls", sgnb_perimeter(grid), sizeof(double));
        status = perimeter
                     ? sgnb_team_agree(grid->team, sgnb_walls_sample(grid, conditions, sampled, t,
                                                                     0, perimeter))
                     : SGNB_ERR_MEMORY;
    }
    if (status == SGNB_OK)
        add_terms(boundary, perimeter, u, v, out);
    free(perimeter);
    return status;
}
