/** @file
 *  @brief Grids and their operators. */
#ifndef SGNB_GRID_H
#define SGNB_GRID_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup grid Grid
 *  A uniform grid with its Laplacian Δ = −W⁻¹K and inner product (a, b) = aᵀWb.
 *  A grid is immutable, so any number of threads may use one at once.
 *  @{ */

/** An opaque grid. */
typedef struct sgnb_grid sgnb_grid;

/** The discretisation in space. The SBP schemes are Mattsson and Nordström's. */
typedef enum {
    SGNB_CC = 0,   /**< Order 2 on cell centres; at least 2 cells. */
    SGNB_SBP2 = 1, /**< Order 2 on vertices; at least 2 cells. */
    SGNB_SBP4 = 2, /**< Order 4 on vertices; at least 7 cells. */
    SGNB_SBP6 = 3, /**< Order 6 on vertices; at least 11 cells. */
    SGNB_SBP8 = 4  /**< Order 8 on vertices; at least 15 cells. */
} sgnb_scheme;

/** One axis of a grid. It has `cells` points, or `cells` + 1 on an SBP scheme with walls.
 *  A periodic axis needs more cells than the scheme's order, in place of the scheme's minimum. */
typedef struct {
    double lower;  /**< Where the axis starts. */
    double upper;  /**< Where it ends; above `lower`. */
    int64_t cells; /**< The spacing is (`upper` − `lower`) / `cells`. */
    bool periodic; /**< Whether the ends are joined, or walls. */
} sgnb_axis;

/** A function of the point (`x[0]`, `x[1]`) and the time `t`. In one dimension `x[1]` is 0.
 *
 *  It is called only on the thread that called the library, in no promised order or number, and
 *  possibly at times just outside the step. `user` must outlive every handle that uses it. */
typedef double (*sgnb_function)(const double *x, double t, void *user);

/** Creates a grid from `dim` axes, where `dim` is 1 or 2.
 *
 *  An axis has at most 2²⁸ cells, a spacing from 1e-60 to 1e60, and points that differ as
 *  doubles. A grid has at most 2³⁶ points. The environment variable `SGNB_ISA` (`avx512`, `avx2`
 *  or `portable`) caps the instruction set of every handle built on the new grid. */
sgnb_status sgnb_grid_create(sgnb_scheme scheme, int dim, const sgnb_axis *axes, sgnb_grid **grid);

/** The number of axes. */
int sgnb_grid_dimension(const sgnb_grid *grid);

/** The number of doubles in a field. */
int64_t sgnb_grid_size(const sgnb_grid *grid);

/** The number of points along an axis: 0 is x and 1 is y. */
int64_t sgnb_grid_points(const sgnb_grid *grid, int axis);

/** The points along an axis, in ascending order. The grid owns the array. */
const double *sgnb_grid_coordinates(const sgnb_grid *grid, int axis);

/** The quadrature weights along an axis, spacing included. The grid owns the array. */
const double *sgnb_grid_weights(const sgnb_grid *grid, int axis);

/** The number of points along an axis on all ranks: sgnb_grid_points() without MPI. */
int64_t sgnb_grid_global_points(const sgnb_grid *grid, int axis);

/** The global index of this rank's first point along an axis: 0 without MPI. */
int64_t sgnb_grid_offset(const sgnb_grid *grid, int axis);

/** The kernels in use: "avx512", "avx2" or "portable". */
const char *sgnb_grid_instruction_set(const sgnb_grid *grid);

/** Fills the field `out` with `f` at time `t`. */
sgnb_status sgnb_grid_sample(const sgnb_grid *grid, sgnb_function f, double t, void *user,
                             double *out);

/** Sets `out` to Δ`u` with zero flux. sgnb_boundary_add_terms() adds other conditions. */
sgnb_status sgnb_grid_laplacian(const sgnb_grid *grid, const double *u, double *out);

/** Sets `value` to (`a`, `b`), the quadrature of their product. */
sgnb_status sgnb_grid_inner(const sgnb_grid *grid, const double *a, const double *b, double *value);

/** Sets `out` to the derivative of `u` along `axis`, at the scheme's order up to the walls.
 *
 *  In a junction this is the local magnetic field, and its integral over 2π counts the fluxons.
 *  `turns` holds the winding number of each axis, as in sgnb_boundary_set_winding(), or is NULL
 *  for none. */
sgnb_status sgnb_grid_gradient(const sgnb_grid *grid, const int64_t *turns, const double *u,
                               int axis, double *out);

/** Sets `value` to `u` at the point `x`, by a local polynomial of the scheme's order.
 *
 *  `x` holds one coordinate for each axis. It must lie between the walls, and may lie anywhere
 *  along a periodic axis. `turns` is as in sgnb_grid_gradient(). Only nearby values are read. */
sgnb_status sgnb_grid_interpolate(const sgnb_grid *grid, const int64_t *turns, const double *u,
                                  const double *x, double *value);

/** Gives up the caller's reference. */
void sgnb_grid_destroy(sgnb_grid *grid);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
