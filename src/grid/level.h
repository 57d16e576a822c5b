/* The level of a shape, as samples at the cells' centres. */
#ifndef SGNB_GRID_LEVEL_H
#define SGNB_GRID_LEVEL_H

#include "grid/medium.h"

/* The level within a few cells of this rank's points. Past a wall it is reflected through the last
 * point, which keeps a straight line straight; the axis must be longer than the way past. */
double sgnb_level_beyond(const sgnb_grid *grid, int64_t x, int64_t y);

/* The same, and quick at this rank's own points. */
static inline double sgnb_level_at(const sgnb_grid *grid, int64_t x, int64_t y)
{
    return x >= 0 && x < grid->nx && y >= 0 && y < grid->ny
               ? *sgnb_point(grid->medium->level.field, x, y)
               : sgnb_level_beyond(grid, x, y);
}

/* Collective. Whether a level tells only which cells are inside, and not where the rim cuts them.
 * It fills the field's ghosts. */
bool sgnb_level_is_mask(const sgnb_grid *grid, sgnb_field *level);

#endif
