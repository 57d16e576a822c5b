#include "grid/level.h"

#include "grid/patch.h"

#include <math.h>

/* A smooth level does not step across its rim by so many times its largest step elsewhere. */
#define JUMP 3

/* A periodic row may have only one ghost. */
static double in_row(const sgnb_grid *grid, const sgnb_field *level, int64_t x, int64_t y)
{
    if (x >= 0 && x < grid->nx)
        return *sgnb_point(level, x, y);
    if (!sgnb_has_wall(grid, 0))
        return *sgnb_point(level, x - sgnb_floor_div(x, grid->nx) * grid->nx, y);
    const int64_t inner = sgnb_clamp(x, 0, grid->nx - 1);
    return 2 * *sgnb_point(level, inner, y) - *sgnb_point(level, 2 * inner - x, y);
}

double sgnb_level_beyond(const sgnb_grid *grid, int64_t x, int64_t y)
{
    const sgnb_field *const level = grid->medium->level.field;
    const int64_t first = -grid->first_row, last = first + grid->line[1].points - 1;
    const int64_t inner = sgnb_has_wall(grid, 2) ? sgnb_clamp(y, first, last) : y;
    return y == inner ? in_row(grid, level, x, y)
                      : 2 * in_row(grid, level, x, inner) - in_row(grid, level, x, 2 * inner - y);
}

/* Whether so many cells along each axis from (x, y) on are within the walls, and all alike. */
static bool is_flat_block(const sgnb_grid *grid, const sgnb_field *level, int size, int64_t x,
                          int64_t y)
{
    if ((sgnb_has_wall(grid, 0) && x + size > grid->nx) ||
        (sgnb_has_wall(grid, 2) && grid->first_row + y + size > grid->line[1].points))
        return false;
    for (int k = 0; k < size * size; k++)
        if (in_row(grid, level, x + k % size, y + k / size) != *sgnb_point(level, x, y))
            return false;
    return true;
}

/* The points of the longest axis along which the level changes after (x, y), or 0. */
static double changing_axis(const sgnb_grid *grid, const sgnb_field *level, int64_t x, int64_t y)
{
    int64_t points = 0;
    for (int axis = 0; axis < 2; axis++)
        if (!sgnb_is_on_wall(grid, 2 * axis + 1, x, y) &&
            *sgnb_point(level, x + !axis, y + axis) != *sgnb_point(level, x, y))
            points = sgnb_max(points, grid->line[axis].points);
    return (double)points;
}

/* Collective. Whether the level takes no values but these two and 0, on an axis too long for a
 * smooth one to do so: a symmetric level has each of its values twice. */
static bool has_few_values(const sgnb_grid *grid, const sgnb_field *level, double low, double high)
{
    double found[3] = {0, 0, 0}; /* another value, a zero, and the longest axis */
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const double value = *sgnb_point(level, x, y);
        if (value != low && value != high)
            found[value == 0] = 1;
        if (found[0] == 0)
            found[2] = fmax(found[2], changing_axis(grid, level, x, y));
    }
    sgnb_team_maximum(grid->team, found, 3);
    return found[0] == 0 && (high == 0 || found[2] > 2 * (2 + found[1]));
}

/* Collective. */
static bool has_block(const sgnb_grid *grid, const sgnb_field *level, double value, int size)
{
    double found = 0;
    SGNB_EACH_OWN_POINT (x, y, grid)
        if (*sgnb_point(level, x, y) == value && is_flat_block(grid, level, size, x, y))
            found = 1;
    sgnb_team_maximum(grid->team, &found, 1);
    return found > 0;
}

/* Collective. Whether the level has its extreme value all over that side of the rim, where there is
 * room for it to vary. */
static bool is_flat_side(const sgnb_grid *grid, const sgnb_field *level, double extreme)
{
    double varies = 0;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const double value = *sgnb_point(level, x, y);
        if ((value < 0) == (extreme < 0) && value != extreme)
            varies = 1;
    }
    sgnb_team_maximum(grid->team, &varies, 1);
    return varies == 0 && has_block(grid, level, extreme, 3);
}

/* Collective. Whether the level varies, but jumps all along the rim. */
static bool jumps_at_rim(const sgnb_grid *grid, const sgnb_field *level)
{
    double most[2] = {0, -HUGE_VAL}; /* of the steps on one side, and of minus those across */
    SGNB_EACH_OWN_POINT (x, y, grid)
        for (int axis = 0; axis < 2; axis++) {
            if (sgnb_is_on_wall(grid, 2 * axis + 1, x, y))
                continue;
            const double a = *sgnb_point(level, x, y), b = *sgnb_point(level, x + !axis, y + axis);
            const bool across = (a < 0) != (b < 0);
            const double step = across ? -fabs(a - b) : fabs(a - b);
            most[across] = step > most[across] ? step : most[across];
        }
    sgnb_team_maximum(grid->team, most, 2);
    /* Equal values may differ by rounding. */
    return -most[1] > JUMP * most[0] && most[0] > 1e-14 * -most[1];
}

bool sgnb_level_is_mask(const sgnb_grid *grid, sgnb_field *level)
{
    double highest[2] = {-HUGE_VAL, -HUGE_VAL}; /* of the values, and of their negatives */
    SGNB_EACH_OWN_POINT (x, y, grid) {
        highest[0] = fmax(highest[0], *sgnb_point(level, x, y));
        highest[1] = fmax(highest[1], -*sgnb_point(level, x, y));
    }
    sgnb_team_maximum(grid->team, highest, 2);
    if (highest[0] < 0 || highest[1] <= 0)
        return false;
    sgnb_field_complete(grid, level);
    const double low = -highest[1], high = highest[0];
    /* A smooth level has two rows of zeros where a neck is one cell wide, but never three. One that
     * is clipped alike on both sides still places the rim by the values between. */
    return has_few_values(grid, level, low, high) || has_block(grid, level, 0, high > 0 ? 3 : 2) ||
           jumps_at_rim(grid, level) ||
           (low != -high && (is_flat_side(grid, level, low) || is_flat_side(grid, level, high)));
}
