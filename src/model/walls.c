#include "model/walls.h"

#include "grid/values.h"

#include <math.h>

void sgnb_wall_add(const sgnb_grid *grid, const sgnb_patch *patch, int side, const sgnb_rows *out,
                   double amount, const sgnb_rows *x)
{
    const sgnb_box wall = sgnb_patch_wall(grid, patch, side);
    SGNB_EACH_POINT (i, j, wall)
        *sgnb_at(out, i, j) +=
            amount * sgnb_wall_lift(grid, side, i, j) * (x ? *sgnb_at(x, i, j) : 1);
}

void sgnb_walls_add(const sgnb_grid *grid, const sgnb_patch *patch, const sgnb_rows *out,
                    double scale, const double *values, const sgnb_rows *x)
{
    for (int side = 0; side < SGNB_SIDES; side++)
        if (values[side] != 0)
            sgnb_wall_add(grid, patch, side, out, scale * values[side], x);
}

static void add_rim(const sgnb_grid *grid, const sgnb_conditions *conditions, const sgnb_rows *out)
{
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const double along_x = sgnb_rim_lift(grid, 0, x, y), along_y = sgnb_rim_lift(grid, 1, x, y);
        if (along_x != 0 || along_y != 0)
            *sgnb_at(out, x, y) += conditions->rim_flux * hypot(along_x, along_y) +
                                   (conditions->slope[0] * sgnb_rim_field_lift(grid, 0, x, y) +
                                    conditions->slope[1] * sgnb_rim_field_lift(grid, 1, x, y));
    }
}

void sgnb_walls_add_feed(const sgnb_grid *grid, const sgnb_conditions *conditions,
                         const sgnb_rows *out)
{
    if (sgnb_walls_feed_size(conditions) == 0)
        return;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    sgnb_walls_add(grid, &whole, out, 1, conditions->flux, NULL);
    for (int side = 0; side < SGNB_SIDES; side++) {
        const double outward = (side % 2 ? 1 : -1) * conditions->slope[side / 2];
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        if (outward != 0 && sgnb_has_wall(grid, side) && !sgnb_has_side(conditions->fixed, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_at(out, i, j) += outward * sgnb_wall_stiffness(grid, side, i, j) *
                                       sgnb_wall_lift(grid, side, i, j);
    }
    if (sgnb_shape_mask(grid))
        add_rim(grid, conditions, out);
}

double sgnb_walls_feed_size(const sgnb_conditions *conditions)
{
    double size =
        fabs(conditions->rim_flux) + fabs(conditions->slope[0]) + fabs(conditions->slope[1]);
    for (int side = 0; side < SGNB_SIDES; side++)
        size += fabs(conditions->flux[side]);
    return size;
}

static sgnb_status sample_point(const sgnb_conditions *conditions, int side, const double *x,
                                double t, double *g)
{
    static const char *const names[2][SGNB_SIDES] = {
        {"the boundary flux g on SGNB_X_LOWER", "the boundary flux g on SGNB_X_UPPER",
         "the boundary flux g on SGNB_Y_LOWER", "the boundary flux g on SGNB_Y_UPPER"},
        {"the wall's value g on SGNB_X_LOWER", "the wall's value g on SGNB_X_UPPER",
         "the wall's value g on SGNB_Y_LOWER", "the wall's value g on SGNB_Y_UPPER"}};
    *g = conditions->value[side];
    return conditions->g[side]
               ? sgnb_sample_point(names[sgnb_has_side(conditions->fixed, side)][side],
                                   conditions->g[side], x, t, conditions->user[side], g)
               : SGNB_OK;
}

/* Central differences of order 6, which are exactly 0 for a constant. For a table they keep close,
 * lest they span a corner. */
static sgnb_status sample_rate(const sgnb_conditions *conditions, int side, const double *x,
                               double t, double span, double *rate)
{
    static const double weights[] = {3.0 / 4, -3.0 / 20, 1.0 / 60};
    const double step = span / (sgnb_side_table(conditions, side) ? 768 : 3);
    *rate = 0;
    for (int k = 1; k <= 3; k++) {
        double before = 0, after = 0;
        SGNB_TRY(sample_point(conditions, side, x, t - k * step, &before));
        SGNB_TRY(sample_point(conditions, side, x, t + k * step, &after));
        *rate += weights[k - 1] * (after - before) / step;
    }
    return SGNB_OK;
}

sgnb_status sgnb_walls_sample(const sgnb_grid *grid, const sgnb_conditions *conditions,
                              unsigned sides, double t, double span, double *perimeter)
{
    const sgnb_patch whole = sgnb_patch_whole(grid);
    for (int side = 0; sides >> side; side++) {
        if (!sgnb_has_side(sides, side))
            continue;
        const sgnb_axis *const normal = &grid->line[side / 2].axis;
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        const sgnb_rows out = sgnb_wall_rows(grid, perimeter, side);
        SGNB_EACH_POINT (i, j, wall) {
            double x[2] = {grid->line[0].coordinates[i],
                           grid->line[1].coordinates[grid->first_row + j]};
            x[side / 2] = side % 2 ? normal->upper : normal->lower;
            SGNB_TRY(span != 0 ? sample_rate(conditions, side, x, t, span, sgnb_at(&out, i, j))
                               : sample_point(conditions, side, x, t, sgnb_at(&out, i, j)));
        }
    }
    return SGNB_OK;
}

void sgnb_walls_copy(const sgnb_grid *grid, unsigned sides, double *perimeter, const sgnb_rows *out)
{
    const sgnb_patch whole = sgnb_patch_whole(grid);
    for (int side = 0; sides >> side; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        const sgnb_rows values = sgnb_wall_rows(grid, perimeter, side);
        if (sgnb_has_side(sides, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_at(out, i, j) = *sgnb_at(&values, i, j);
    }
}
