/* How much of each face and cell lies inside a shape. */
#ifndef SGNB_GRID_CUT_H
#define SGNB_GRID_CUT_H

#include "grid/medium.h"

/* The part of a face that is inside, which is 1 without a shape. A cell's faces are numbered as the
 * grid's sides are. */
double sgnb_cut_face(const sgnb_grid *grid, int side, int64_t x, int64_t y);

/* The part of a cell that is inside, before any loans. */
double sgnb_cut_area(const sgnb_grid *grid, int64_t x, int64_t y);

/* Collective. Sets `parts` to the part of each cell that counts as inside. */
void sgnb_cut_cells(const sgnb_grid *grid, sgnb_field *parts, sgnb_field *scratch);

#endif
