/** @file
 *  @brief Grids and their operators. */
#ifndef SGNB_GRID_H
#define SGNB_GRID_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup grid Grid
 *  Evenly spaced points with a Laplacian Δ = −W⁻¹K and inner product (a, b) = aᵀWb.
 *  A *derived* grid has its base's points, with another Δ and W: a medium, a radial space or a
 *  shape. Its base may be derived too, or on MPI.
 *  A grid is immutable, so threads may share one, unless it is on MPI.
 *  @{ */

/** An opaque grid. */
typedef struct sgnb_grid sgnb_grid;

/** The discretisation in space. SBP2 to SBP8 are Mattsson and Nordström's summation-by-parts
 *  schemes. The optimised ones differ from those only beside the walls. */
typedef enum {
    SGNB_CC = 0,       /**< Order 2 on cell centres; at least 2 cells. */
    SGNB_SBP2 = 1,     /**< Order 2 on vertices; at least 2 cells. */
    SGNB_SBP4 = 2,     /**< Order 4 on vertices; at least 7 cells. */
    SGNB_SBP6 = 3,     /**< Order 6 on vertices; at least 11 cells. */
    SGNB_SBP8 = 4,     /**< Order 8 on vertices; at least 15 cells. */
    SGNB_SBP6_OPT = 5, /**< Like #SGNB_SBP6, and allows longer explicit steps. */
    SGNB_SBP8_OPT = 6  /**< Like #SGNB_SBP8, allows longer steps, and is more exact at a wall. */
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

/** Derives a medium, where Δ = (1/m) ∇·(a∇) and W gains the factor m.
 *
 *  The fields m = `mass` and a = `stiffness` must be from 1e-60 to 1e60; NULL means 1. Smooth ones
 *  keep the scheme's order. A stiffness that jumps needs a scheme of order 2, and above that order
 *  one that is too rough is refused. */
sgnb_status sgnb_grid_create_medium(const sgnb_grid *base, const double *mass,
                                    const double *stiffness, sgnb_grid **grid);

/** Derives a grid on which x ≥ 0 is the radius in a space of `dimension` 2 or 3.
 *
 *  The base must be #SGNB_CC, with walls along x. One with two axes needs `dimension` 2, and is
 *  then (r, z). Integrals are over the whole disc, ball or cylinder. The origin needs no
 *  condition, and one that is set there has no effect. */
sgnb_status sgnb_grid_create_radial(const sgnb_grid *base, int dimension, sgnb_grid **grid);

/** Derives the part of a two-dimensional #SGNB_CC grid where the field `level` is negative.
 *
 *  The order is 2 if `level` is smooth, as a distance from the edge is. Points outside keep their
 *  u, have v = 0, and count for nothing. Cut cells take the medium from inside. The edge is the
 *  side #SGNB_RIM, except where it lies on a wall.
 *
 *  A level that has two values, is constant on one side or jumps at the edge is a mask. It gives
 *  whole cells, and order 1. Otherwise sgnb_stepper_check() tells of a neck or slit that is too
 *  narrow. */
sgnb_status sgnb_grid_create_shape(const sgnb_grid *base, const double *level, sgnb_grid **grid);

/** Derives a lattice, whose points are the physics, as in an array of junctions or a
 *  Frenkel–Kontorova chain. The base must be #SGNB_CC or #SGNB_SBP2, and its Δ is kept.
 *
 *  No check then asks for more cells, and the automatic step resolves the shortest waves. */
sgnb_status sgnb_grid_create_lattice(const sgnb_grid *base, sgnb_grid **grid);

/** The number of axes. */
int sgnb_grid_dimension(const sgnb_grid *grid);

/** The number of doubles in a field. */
int64_t sgnb_grid_size(const sgnb_grid *grid);

/** The number of points along an axis: 0 is x and 1 is y. */
int64_t sgnb_grid_points(const sgnb_grid *grid, int axis);

/** The points along an axis, in ascending order. The grid owns the array. */
const double *sgnb_grid_coordinates(const sgnb_grid *grid, int axis);

/** The quadrature weights along an axis, spacing included. The grid owns the array.
 *  A derived grid gives its base's: see sgnb_grid_volumes(). */
const double *sgnb_grid_weights(const sgnb_grid *grid, int axis);

/** The number of points along an axis on all ranks: sgnb_grid_points() without MPI. */
int64_t sgnb_grid_global_points(const sgnb_grid *grid, int axis);

/** The global index of this rank's first point along an axis: 0 without MPI. */
int64_t sgnb_grid_offset(const sgnb_grid *grid, int axis);

/** The kernels in use: "avx512", "avx2" or "portable". */
const char *sgnb_grid_instruction_set(const sgnb_grid *grid);

/** Fills the field `out` with W, each point's quadrature weight. It is 0 outside a shape. */
sgnb_status sgnb_grid_volumes(const sgnb_grid *grid, double *out);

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

/** Interpolates the field `u` of the grid `from` to the points of `to`, as for a finer restart.
 *  `turns` is as in sgnb_grid_gradient(). Neither grid may be on several ranks. */
sgnb_status sgnb_grid_transfer(const sgnb_grid *from, const int64_t *turns, const double *u,
                               const sgnb_grid *to, double *out);

/** Gives up the caller's reference. */
void sgnb_grid_destroy(sgnb_grid *grid);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
