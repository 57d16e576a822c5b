/* Values between the points. */
#ifndef SGNB_GRID_INTERPOLATION_H
#define SGNB_GRID_INTERPOLATION_H

#include "grid/grid.h"
#include "grid/window.h"

enum {
    SGNB_MAX_AROUND = SGNB_MAX_NODES * SGNB_MAX_NODES
};

/* The points around a place, x fastest. The place is `offset` cells from the first of them. */
typedef struct {
    sgnb_window along[2];
    double offset[2];
    int count, inside; /* the second is not 0 only if some are outside a shape, and some not */
    struct {
        int64_t x, y; /* y is negative at another rank's */
        double rise;  /* what the winding adds to u */
    } points[SGNB_MAX_AROUND];
    double masses[SGNB_MAX_AROUND]; /* only on a shape */
} sgnb_neighbours;

/* Collective. */
void sgnb_neighbours_find(const sgnb_grid *grid, const int64_t *turns, const double *point,
                          sgnb_neighbours *neighbours);

/* Copies this rank's points from a field, and leaves the others below every number. */
void sgnb_neighbours_read(const sgnb_neighbours *neighbours, const sgnb_rows *rows, double *values);

/* The value at the place, from those at the points. The winding counts if it is `wound`. */
double sgnb_neighbours_blend(const sgnb_neighbours *neighbours, const double *values, bool wound);

/* That a caller's point is within the grid. */
sgnb_status sgnb_check_point(const sgnb_grid *grid, const double *x, double *point);

/* Collective. Checks a caller's point, and copies it to the two numbers of `point`. */
sgnb_status sgnb_read_point(const sgnb_grid *grid, const double *x, double *point);

/* Collective. It reads only the nearby values, and no ghosts. */
sgnb_status sgnb_interpolate(const sgnb_grid *grid, const int64_t *turns, const sgnb_rows *u,
                             const double *point, double *value);

#endif
