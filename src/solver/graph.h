/* The stiffness K of a whole grid as a graph, and an order in which to eliminate its points. */
#ifndef SGNB_SOLVER_GRAPH_H
#define SGNB_SOLVER_GRAPH_H

#include "grid/grid.h"

enum {
    SGNB_MAX_NEIGHBOURS = 4 * SGNB_MAX_REACH
};

typedef struct {
    int64_t x, y;
    double stiffness;
} sgnb_neighbour;

/* Lists the entries of K off the diagonal in the row of point (x, y), and counts them. */
int sgnb_graph_neighbours(const sgnb_grid *grid, int64_t x, int64_t y, sgnb_neighbour *neighbours);

/* The indices y nx + x in an order that keeps a Cholesky factor sparse. Release them with free. */
int64_t *sgnb_graph_order(const sgnb_grid *grid);

#endif
