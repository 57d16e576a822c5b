/* The sizes of a grid: the masses and faces of its cells, and what a flux does at its edge. */
#ifndef SGNB_GRID_GEOMETRY_H
#define SGNB_GRID_GEOMETRY_H

#include "grid/operator.h"

/* Collective. Makes the rest of grid->medium from its recipe, but for the bound. */
sgnb_status sgnb_medium_build(sgnb_grid *grid);
void sgnb_medium_free(sgnb_medium *medium);

bool sgnb_grid_equal(const sgnb_grid *a, const sgnb_grid *b);
/* (1, 1) */
double sgnb_grid_area(const sgnb_grid *grid);

/* The rest take any grid, and a point of this rank's. */

/* The acceleration of a point beside a wall for each unit of flux through that wall. */
double sgnb_wall_lift(const sgnb_grid *grid, int side, int64_t x, int64_t y);

/* The stiffness a on a wall. */
double sgnb_wall_stiffness(const sgnb_grid *grid, int side, int64_t x, int64_t y);

/* On CC, the spring that ties a point to a fixed wall half a cell away. */
double sgnb_wall_spring(const sgnb_grid *grid, int side, int64_t x, int64_t y);

/* The lift of a shape's rim, times the component of its outward normal along `axis`. */
double sgnb_rim_lift(const sgnb_grid *grid, int axis, int64_t x, int64_t y);

/* The same, times the stiffness on the rim. */
double sgnb_rim_field_lift(const sgnb_grid *grid, int axis, int64_t x, int64_t y);

#endif
