/* Applies the force. */
#include "model/force.h"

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

    if (profile->field)
        add_field(grid, patch, scratch, moment->signal, profile->field, drive);
    else
        drive->value += profile->min * moment->signal;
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

void sgnb_force_noise(const sgnb_force *force, const sgnb_patch *patch, int64_t step,
                      const sgnb_rows *out)
{
    const sgnb_grid *const grid = force->terms.grid;
    const sgnb_noise noise = {.out = out,
                              .amplitude = &force->amplitude->rows,
                              .key = force->terms.seed,
                              .step = (uint64_t)step,
                              .columns = grid->nx,
                              .rows = grid->line[1].points,
                              .first_row = grid->first_row};
    grid->kernels->noise(patch, &noise);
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
