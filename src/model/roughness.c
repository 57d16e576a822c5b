#include "model/roughness.h"

#include <math.h>
#include <stdio.h>

/* In units of the scale, between neighbours. */
static double most_jump(const sgnb_grid *grid, const sgnb_terms *terms)
{
    if (grid->line[0].radius > 1)
        return 1.5;
    const bool driven =
        !sgnb_coefficient_is_zero(&terms->bias) || sgnb_walls_feed_size(&terms->conditions) > 0;
    return driven || sgnb_terms_damped(terms) ? 1 : 2.75;
}

/* Ripples of two or three cells' length: in those units, and as a part of the largest jump. */
#define MOST_RIPPLE 0.02
#define MOST_RIPPLE_SHARE 0.15

/* Of V', between the two sides of a seam. It allows for a table or a difference quotient. */
#define MOST_TEAR 1e-3

/* Thermal roughness is allowed for up to so many standard deviations. */
#define DEVIATIONS 6

void sgnb_finding_note(const sgnb_grid *grid, sgnb_finding *worst, double value, double limit,
                       int64_t x, int64_t y, int axis)
{
    if (fabs(value) > fmax(worst->excess, 1) * limit)
        *worst = (sgnb_finding){fabs(value) / limit,           value, limit, (double)x,
                                (double)(grid->first_row + y), axis};
}

void sgnb_finding_share(const sgnb_grid *grid, sgnb_finding *worst)
{
    double excess = worst->excess;
    sgnb_team_maximum(grid->team, &excess, 1);
    if (grid->team && excess > 0) {
        double rank = worst->excess == excess ? -grid->team->rank : -grid->team->size;
        sgnb_team_maximum(grid->team, &rank, 1);
        grid->team->broadcast(grid->team, (int)-rank, worst, sizeof *worst);
    }
}

sgnb_place sgnb_finding_place(const sgnb_grid *grid, const sgnb_finding *finding)
{
    sgnb_place p;
    const double x = grid->line[0].coordinates[(int64_t)finding->x],
                 y = grid->line[1].coordinates[(int64_t)finding->y];
    if (grid->dim == 1)
        (void)snprintf(p.text, sizeof p.text, "x = %.6g", x);
    else
        (void)snprintf(p.text, sizeof p.text, "x = %.6g, y = %.6g", x, y);
    return p;
}

double sgnb_thermal_speed(const sgnb_terms *terms, int64_t x, int64_t y)
{
    return terms->temperature > 0
               ? DEVIATIONS * sqrt(terms->temperature / sgnb_operator_weight(terms->grid, x, y))
               : 0;
}

double sgnb_slowness(const sgnb_grid *grid, int64_t x, int64_t y)
{
    return grid->medium ? sqrt(sgnb_coefficient_at(&grid->medium->density, x, y) /
                               sgnb_coefficient_at(&grid->medium->stiffness, x, y))
                        : 1;
}

bool sgnb_joins_next(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    if (sgnb_is_on_wall(grid, 2 * axis + 1, x, y))
        return false;
    return !sgnb_shape_mask(grid) || *sgnb_point(grid->medium->faces[axis], x, y) > 0;
}

double sgnb_jump_after(const sgnb_grid *grid, const sgnb_field *u, int axis, int64_t x, int64_t y)
{
    if (!sgnb_joins_next(grid, axis, x, y))
        return 0;
    return *sgnb_point(u, x + !axis, y + axis) - *sgnb_point(u, x, y);
}

/* The least of three jumps in a row, if they go up and down by turns. */
static double ripple_at(const sgnb_grid *grid, const sgnb_field *u, int axis, int64_t x, int64_t y,
                        double jump)
{
    const int64_t at = axis ? grid->first_row + y : x;
    if (at == 0 || at + 2 >= grid->line[axis].points)
        return 0;
    const double before = sgnb_jump_after(grid, u, axis, x - !axis, y - axis),
                 after = sgnb_jump_after(grid, u, axis, x + !axis, y + axis);
    return before * jump < 0 && after * jump < 0 ? fmin(fabs(jump), fmin(fabs(before), fabs(after)))
                                                 : 0;
}

static void survey_point(sgnb_roughness *r, const sgnb_field *u, int64_t x, int64_t y)
{
    const sgnb_grid *const grid = r->terms->grid;
    const double thermal = sgnb_thermal_speed(r->terms, x, y) * sgnb_slowness(grid, x, y);
    sgnb_finding_note(grid, &r->range, *sgnb_point(u, x, y), r->terms->well.range, x, y, 0);
    if (grid->lattice) /* where any difference between neighbours may be real */
        return;
    for (int axis = 0; axis < grid->dim; axis++) {
        const double rough = thermal * grid->line[axis].h,
                     jump = sgnb_jump_after(grid, u, axis, x, y);
        sgnb_finding_note(grid, &r->jump, jump, r->scale * r->most_jump + rough, x, y, axis);
        sgnb_finding_note(grid, &r->ripple, ripple_at(grid, u, axis, x, y, jump),
                          r->scale * MOST_RIPPLE + rough, x, y, axis);
        r->steepest = fmax(r->steepest, fabs(jump));
    }
    /* A fixed wall of CC is half a cell away. */
    const sgnb_conditions *const conditions = &r->terms->conditions;
    const unsigned anchored = sgnb_anchored_sides(grid, conditions) & ~conditions->functions;
    for (int side = 0; anchored >> side; side++)
        if (sgnb_has_side(anchored, side) && sgnb_is_on_wall(grid, side, x, y) &&
            sgnb_wall_spring(grid, side, x, y) > 0)
            sgnb_finding_note(grid, &r->wall, *sgnb_point(u, x, y) - conditions->value[side],
                              r->scale * r->most_jump + thermal * grid->line[side / 2].h, x, y,
                              side / 2);
}

/* Collective. Whether V' is another force on the far side of a seam. */
static bool is_torn(const sgnb_terms *terms, const sgnb_field *u)
{
    const sgnb_well *const well = &terms->well;
    const int64_t *const turns = terms->conditions.turns;
    if ((!turns[0] && !turns[1]) || sgnb_terms_stiffness(terms) == 0 || well->kind == SGNB_SINE)
        return false;
    if (well->kind == SGNB_SERIES)
        return !well->series.harmonic && well->series.degree > 1;
    double torn = 0;
    for (int axis = 0; axis < 2 && terms->grid->first_row == 0; axis++) {
        const double low = *sgnb_point(u, 0, 0), rise = 2 * SGNB_PI * (double)turns[axis];
        const double at[] = {low, low + 1, low + 2, low + rise, low + 1 + rise, low + 2 + rise};
        double value[6], slope[6], size = 0, gap = 0;
        well->function(6, at, value, slope, well->user);
        for (int k = 0; k < 3; k++) {
            size = fmax(size, fabs(slope[k]));
            gap = fmax(gap, fabs(slope[k + 3] - slope[k]));
        }
        torn += gap > MOST_TEAR * size;
    }
    sgnb_team_maximum(terms->grid->team, &torn, 1);
    return torn > 0;
}

sgnb_roughness sgnb_roughness_of(const sgnb_terms *terms, sgnb_field *u, double scale)
{
    const sgnb_grid *const grid = terms->grid;
    sgnb_roughness r = {.terms = terms, .scale = scale, .most_jump = most_jump(grid, terms)};
    sgnb_field_fill_ghosts(grid, &u, 1, SGNB_MAX_RADIUS, SGNB_MAX_RADIUS);
    sgnb_field_wind_ghosts(grid, u, terms->conditions.turns);
    SGNB_EACH_OWN_POINT (x, y, grid)
        if (sgnb_medium_mass(grid, x, y) > 0)
            survey_point(&r, u, x, y);
    sgnb_finding_share(grid, &r.range);
    sgnb_finding_share(grid, &r.jump);
    sgnb_finding_share(grid, &r.ripple);
    sgnb_finding_share(grid, &r.wall);
    sgnb_team_maximum(grid->team, &r.steepest, 1);
    r.torn = is_torn(terms, u);
    return r;
}

sgnb_status sgnb_roughness_check_range(const sgnb_roughness *roughness)
{
    const sgnb_grid *const grid = roughness->terms->grid;
    if (roughness->range.excess > 0)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "u is %.4g at %s, outside the polynomial's range of %g; raise the range, "
                         "and lower tau to suit it",
                         roughness->range.value, sgnb_finding_place(grid, &roughness->range).text,
                         roughness->range.limit);
    return SGNB_OK;
}

sgnb_status sgnb_roughness_check_continuity(const sgnb_roughness *roughness)
{
    const sgnb_grid *const grid = roughness->terms->grid;
    const sgnb_finding *const f = &roughness->jump;
    const int axis = (int)f->axis;
    const double turns = round(f->value / (2 * SGNB_PI));
    const bool whole = turns != 0 && fabs(f->value - 2 * SGNB_PI * turns) < 1.5 &&
                       !isfinite(roughness->terms->well.range) && roughness->scale < SGNB_PI;
    const bool at_seam = (int64_t)(axis ? f->y : f->x) == grid->line[axis].points - 1;
    if (roughness->torn)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "V' does not repeat after the winding's turns of 2 pi, so the seam acts as a "
            "defect; use a periodic potential, or a winding that is a whole number of its periods");
    if (whole && at_seam)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "u jumps by %.3g across the periodic seam at %s: the winding does not "
                         "match the state; give axis %d %.0f turns with sgnb_boundary_set_winding",
                         f->value, sgnb_finding_place(grid, f).text, axis,
                         (double)roughness->terms->conditions.turns[axis] - turns);
    if (whole)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "u jumps by %.3g between neighbours at %s, as a wrapped phase does; unwrap "
            "it so that it is continuous, and set the winding of a periodic axis. If it is a "
            "fluxon, use more cells",
            f->value, sgnb_finding_place(grid, f).text);
    return SGNB_OK;
}

sgnb_status sgnb_roughness_check_resolution(const sgnb_roughness *roughness)
{
    const sgnb_grid *const grid = roughness->terms->grid;
    const char *const seam =
        grid->line[0].axis.periodic || grid->line[1].axis.periodic ? ", and check the winding" : "";
    if (roughness->jump.excess > 0)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "u changes by %.3g between neighbours at %s: a fluxon or front is as narrow as "
            "the grid; use more cells, with a spacing h of %.2g or less%s",
            fabs(roughness->jump.value), sgnb_finding_place(grid, &roughness->jump).text,
            grid->line[(int)roughness->jump.axis].h /
                (roughness->jump.excess * roughness->most_jump) / 2,
            seam);
    if (roughness->wall.excess > 0)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "u differs by %.3g from the fixed wall beside it at %s: a front there is "
            "narrower than the grid; use more cells, or data that meet the wall's value",
            fabs(roughness->wall.value), sgnb_finding_place(grid, &roughness->wall).text);
    if (roughness->ripple.value > MOST_RIPPLE_SHARE * roughness->steepest)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "u goes up and down by %.2g between neighbours at %s: such ripples come from "
            "a jump in the data, or a front that was too narrow for the grid; use more "
            "cells or smoother data%s",
            roughness->ripple.value, sgnb_finding_place(grid, &roughness->ripple).text, seam);
    return SGNB_OK;
}
