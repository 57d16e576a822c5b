/* Applies the force. */
#include "model/force.h"

#include <math.h>

static double value_or_zero(const sgnb_field *field, int64_t x, int64_t y)
{
    return field ? *sgnb_point(field, x, y) : 0;
}

void sgnb_force_elastic(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                        const sgnb_rows *u, const sgnb_rows *strained)
{
    const sgnb_grid *const grid = force->terms.grid;
    const int64_t *const turns = force->terms.conditions.turns;
    const sgnb_stencil laplacian = {
        .form = SGNB_STENCIL_LAPLACIAN, .out = out, .in = strained, .scale = 1};
    sgnb_operator_apply(grid, patch, &laplacian);
    if (turns[0] || turns[1])
        sgnb_operator_add_winding(grid, patch, out, turns);
    for (int side = 0; (force->springs || force->anchors) && side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_border(grid, patch, side);
        if (sgnb_has_wall(grid, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_at(out, i, j) -=
                    value_or_zero(force->springs, i, j) * *sgnb_at(u, i, j) +
                    value_or_zero(force->anchors, i, j) *
                        (*sgnb_at(strained, i, j) - value_or_zero(force->target, i, j));
    }
}

void sgnb_force_viscous(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                        const sgnb_rows *v)
{
    const sgnb_grid *const grid = force->terms.grid;
    const double beta = force->terms.beta;
    const sgnb_stencil laplacian = {
        .form = SGNB_STENCIL_LAPLACIAN, .out = out, .in = v, .scale = beta};
    sgnb_operator_apply(grid, patch, &laplacian);
    for (int side = 0; force->anchors && side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_border(grid, patch, side);
        if (sgnb_has_wall(grid, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_at(out, i, j) -= beta * *sgnb_point(force->anchors, i, j) * *sgnb_at(v, i, j);
    }
}

void sgnb_force_drag_loss(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                          const sgnb_rows *v)
{
    const sgnb_grid *const grid = force->terms.grid;
    sgnb_fill(grid, patch, out, 0);
    for (int side = 0; force->pace && side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_border(grid, patch, side);
        if (!sgnb_has_wall(grid, side))
            continue;
        SGNB_EACH_POINT (i, j, wall) {
            const double pace = *sgnb_point(force->pace, i, j);
            *sgnb_at(out, i, j) = force->terms.beta * *sgnb_point(force->anchors, i, j) * pace *
                                  (pace - 2 * *sgnb_at(v, i, j));
        }
    }
}

static double unheld_acceleration(const sgnb_stage *stage, int64_t x, int64_t y)
{
    const sgnb_addend drive = stage->forcing.drive;
    const sgnb_factor g = stage->forcing.damping;
    return *sgnb_at(stage->force, x, y) + drive.value +
           (drive.rows ? *sgnb_at(drive.rows, x, y) : 0) +
           (stage->viscous ? *sgnb_at(stage->viscous, x, y) : 0) -
           (g.rows ? *sgnb_at(g.rows, x, y) : g.value) * *sgnb_at(stage->v, x, y);
}

void sgnb_force_wall_power(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                           const sgnb_stage *stage, const sgnb_rows *start)
{
    const sgnb_terms *const terms = &force->terms;
    sgnb_fill(terms->grid, patch, out, 0);
    for (int side = 0; side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_wall(terms->grid, patch, side);
        if (!sgnb_has_side(terms->conditions.fixed, side))
            continue;
        SGNB_EACH_POINT (i, j, wall) {
            const double v = *sgnb_at(stage->v, i, j), pace = value_or_zero(force->pace, i, j);
            const double moved = *sgnb_at(stage->u, i, j) - *sgnb_at(start, i, j);
            *sgnb_at(out, i, j) = force->anchors ? -*sgnb_point(force->anchors, i, j) * pace *
                                                       (moved + terms->beta * (v - pace))
                                                 : -v * unheld_acceleration(stage, i, j);
        }
    }
}

/* Adds scale field to the drive, and copies nothing while that is its only field. */
static void add_field(const sgnb_grid *grid, const sgnb_patch *patch, const sgnb_rows *scratch,
                      double scale, const sgnb_field *field, sgnb_addend *drive)
{
    if (!drive->rows && scale == 1) {
        drive->rows = &field->rows;
        return;
    }
    grid->kernels->combine(patch, scratch, scale, &field->rows, drive->rows != NULL, drive->rows);
    drive->rows = scratch;
}

__attribute__((nonnull)) void sgnb_force_add_drives(const sgnb_force *force,
                                                    const sgnb_moment *moment,
                                                    const sgnb_patch *patch,
                                                    const sgnb_rows *scratch, sgnb_addend *drive)
{
    const sgnb_terms *const terms = &force->terms;
    const sgnb_grid *const grid = terms->grid;
    const sgnb_coefficient *const profile = &terms->drive.profile;
    const double *const factors = moment->factors.of;

    if (profile->field) /* A moment holds nothing for a term that is absent. */
        add_field(grid, patch, scratch, moment->signal, profile->field, drive);
    else if (profile->min != 0)
        drive->value += profile->min * moment->signal;
    if (sgnb_terms_modulate(terms, SGNB_TERM_BIAS) && terms->bias.field)
        add_field(grid, patch, scratch, factors[SGNB_TERM_BIAS], terms->bias.field, drive);
    else if (sgnb_terms_modulate(terms, SGNB_TERM_BIAS))
        drive->value += terms->bias.min * factors[SGNB_TERM_BIAS];
    if (force->applied)
        add_field(grid, patch, scratch, factors[SGNB_TERM_FIELD], force->applied, drive);
    if (force->sampled)
        add_field(grid, patch, scratch, 1, force->sampled, drive);
    if (force->thermal)
        add_field(grid, patch, scratch, 1, force->thermal, drive);
    if (grid->dim == 1 && terms->conditions.functions & ~terms->conditions.fixed) {
        if (drive->rows != scratch)
            grid->kernels->combine(patch, scratch, drive->rows != NULL, drive->rows, 0, NULL);
        drive->rows = scratch;
        if (patch->first == 0)
            *sgnb_at(scratch, 0, 0) += moment->walls[0];
        if (patch->last == grid->nx)
            *sgnb_at(scratch, grid->nx - 1, 0) += moment->walls[1];
    }
}

sgnb_factor sgnb_force_varied_damping(const sgnb_force *force, double factor,
                                      const sgnb_patch *patch, const sgnb_rows *scratch)
{
    const sgnb_factor alpha = sgnb_coefficient_factor(&force->terms.alpha),
                      loads = sgnb_coefficient_factor(&force->damping);
    if (!alpha.rows && !loads.rows)
        return (sgnb_factor){factor * alpha.value + loads.value, NULL};
    force->terms.grid->kernels->combine(patch, scratch, factor * (alpha.rows ? 1 : alpha.value),
                                        alpha.rows, loads.rows ? 1 : loads.value, loads.rows);
    return (sgnb_factor){0, scratch};
}

void sgnb_force_surface_loss(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                             const sgnb_rows *v)
{
    const sgnb_grid *const grid = force->terms.grid;
    const double beta = force->terms.beta;
    const sgnb_stencil squares = {
        .form = SGNB_STENCIL_SQUARES, .out = out, .in = v, .scale = beta / 2};
    sgnb_operator_apply(grid, patch, &squares);
    for (int side = 0; force->anchors && side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_border(grid, patch, side);
        if (!sgnb_has_wall(grid, side))
            continue;
        SGNB_EACH_POINT (i, j, wall) {
            const double slip = *sgnb_at(v, i, j) - value_or_zero(force->pace, i, j);
            *sgnb_at(out, i, j) += beta * *sgnb_point(force->anchors, i, j) * slip * slip;
        }
    }
}

/* A load's share of the noise does not follow α's factor, so the walls are drawn again. */
static void redraw_walls(const sgnb_force *force, const sgnb_factors *factors,
                         const sgnb_patch *patch, sgnb_noise noise)
{
    const sgnb_grid *const grid = force->terms.grid;
    noise.scale = sqrt(factors->of[SGNB_TERM_TEMPERATURE]);
    for (int side = 0; side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, patch, side);
        if (force->terms.conditions.c[side] == 0)
            continue;
        grid->kernels->noise(
            &(sgnb_patch){
                .first = wall.x.begin, .last = wall.x.end, .y0 = wall.y.begin, .y1 = wall.y.end},
            &noise);
        SGNB_EACH_POINT (i, j, wall) {
            const double usual = sgnb_force_damping_at(force, 1, i, j),
                         now = sgnb_force_damping_at(force, factors->of[SGNB_TERM_ALPHA], i, j);
            *sgnb_at(noise.out, i, j) *= usual > 0 ? sqrt(now / usual) : 0;
        }
    }
}

void sgnb_force_noise(const sgnb_force *force, const sgnb_factors *factors, const sgnb_patch *patch,
                      int64_t step, const sgnb_rows *out)
{
    const sgnb_terms *const terms = &force->terms;
    const sgnb_grid *const grid = terms->grid;
    const double variance =
        terms->modulated ? factors->of[SGNB_TERM_ALPHA] * factors->of[SGNB_TERM_TEMPERATURE] : 1;
    const sgnb_noise noise = {.out = out,
                              .amplitude = &force->amplitude->rows,
                              .scale = sqrt(variance),
                              .key = terms->seed,
                              .step = (uint64_t)step,
                              .columns = grid->nx,
                              .rows = grid->line[1].points,
                              .first_row = grid->first_row};
    grid->kernels->noise(patch, &noise);
    if (sgnb_terms_modulate(terms, SGNB_TERM_ALPHA))
        redraw_walls(force, factors, patch, noise);
}

sgnb_status sgnb_force_diagonal(const sgnb_force *force, double a, double b, double c,
                                sgnb_coefficient *diagonal)
{
    const sgnb_grid *const grid = force->terms.grid;
    if (!force->damping.field && !force->springs && !force->anchors) {
        *diagonal = sgnb_coefficient_uniform(1 + a * force->damping.min);
        return SGNB_OK;
    }
    sgnb_field *field = NULL;
    SGNB_TRY(sgnb_field_ensure(grid, &field));
    SGNB_EACH_OWN_POINT (x, y, grid)
        *sgnb_point(field, x, y) = 1 + a * sgnb_coefficient_at(&force->damping, x, y) +
                                   b * value_or_zero(force->springs, x, y) +
                                   c * value_or_zero(force->anchors, x, y);
    *diagonal = sgnb_coefficient_adopt(grid, field);
    return SGNB_OK;
}
