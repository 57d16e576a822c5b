/* Carries a medium from inside a shape to the cut cells whose centres are outside, where the given
 * values may mean nothing. */
#include "grid/level.h"
#include "grid/patch.h"

/* A periodic row may have only one ghost. */
static double value_at(const sgnb_grid *grid, const sgnb_field *field, int64_t x, int64_t y)
{
    return *sgnb_point(field, x - sgnb_floor_div(x, grid->nx) * grid->nx, y);
}

static bool is_inside(const sgnb_grid *grid, int64_t x, int64_t y)
{
    const int64_t row = grid->first_row + y;
    return (!sgnb_has_wall(grid, 0) || (x >= 0 && x < grid->nx)) &&
           (!sgnb_has_wall(grid, 2) || (row >= 0 && row < grid->line[1].points)) &&
           sgnb_level_at(grid, x, y) < 0;
}

/* A value from one direction. Two cells in line rank above one, and then a face above a corner. */
typedef struct {
    double value;
    int rank; /* 0 if the neighbour is not inside */
} guess;

/* An applied field enters by the stiffness on the rim, so order 2 needs the slope too. */
static guess guess_from(const sgnb_grid *grid, const sgnb_field *field, int64_t x, int64_t y,
                        int64_t dx, int64_t dy)
{
    if (!is_inside(grid, x + dx, y + dy))
        return (guess){0, 0};
    const double next = value_at(grid, field, x + dx, y + dy);
    const int rank = dx && dy ? 1 : 2;
    if (!is_inside(grid, x + 2 * dx, y + 2 * dy))
        return (guess){next, rank};
    return (guess){next * sgnb_smooth_ratio(next, value_at(grid, field, x + 2 * dx, y + 2 * dy)),
                   rank + 2};
}

/* The mean of the best guesses, or the given value if there is none. */
static double extended(const sgnb_grid *grid, const sgnb_field *field, int64_t x, int64_t y)
{
    guess best = {*sgnb_point(field, x, y), 0};
    if (sgnb_level_at(grid, x, y) < 0)
        return best.value;
    for (int k = 0, count = 0; k < 9; k++) {
        const guess g = guess_from(grid, field, x, y, k % 3 - 1, k / 3 - 1);
        if (g.rank > best.rank) {
            best = g;
            count = 1;
        } else if (g.rank == best.rank && count > 0)
            best.value += (g.value - best.value) / ++count;
    }
    return best.value;
}

sgnb_status sgnb_shape_extend(const sgnb_grid *grid, sgnb_coefficient *coefficient)
{
    if (!coefficient->field)
        return SGNB_OK;
    sgnb_field *field = NULL;
    SGNB_TRY(sgnb_field_ensure(grid, &field));
    SGNB_EACH_OWN_POINT (x, y, grid)
        *sgnb_point(field, x, y) = extended(grid, coefficient->field, x, y);
    sgnb_coefficient_replace(coefficient, sgnb_coefficient_adopt(grid, field));
    return SGNB_OK;
}
