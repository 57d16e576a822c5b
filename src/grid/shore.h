/* Where a shape meets a wall of the box. No sample of the level lies there, yet its sign decides
 * whether the wall is open. */
#ifndef SGNB_GRID_SHORE_H
#define SGNB_GRID_SHORE_H

#include "grid/grid.h"

/* Takes four times the level at a cell's lower corner, as straight lines continue it, and mends
 * that if the corner is on a wall. Where an edge lies on the wall, the corner counts as inside. */
double sgnb_shore_corner(const sgnb_grid *grid, int64_t x, int64_t y, double straight);

#endif
