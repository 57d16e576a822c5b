/** @file
 *  @brief Boundary conditions as SBP-SAT terms. */
#ifndef SGNB_BOUNDARY_H
#define SGNB_BOUNDARY_H

#include "grid.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup boundary Boundary
 *  The condition ∂u/∂n + κu + c u_t = g(x, t) on each wall, where n is the outward normal.
 *  Every side starts with zero flux, and setting a side replaces its whole condition.
 *  @{ */

/** An opaque set of boundary conditions. */
typedef struct sgnb_boundary sgnb_boundary;

/** A wall of the grid. A periodic axis has none. */
typedef enum {
    SGNB_X_LOWER = 0, /**< The outward derivative is −∂u/∂x. */
    SGNB_X_UPPER = 1, /**< The outward derivative is +∂u/∂x. */
    SGNB_Y_LOWER = 2, /**< The outward derivative is −∂u/∂y. */
    SGNB_Y_UPPER = 3  /**< The outward derivative is +∂u/∂y. */
} sgnb_side;

/** Creates zero-flux conditions on `grid`. */
sgnb_status sgnb_boundary_create(const sgnb_grid *grid, sgnb_boundary **boundary);

/** Sets ∂u/∂n = `g`, which is called at points on the wall. NULL means zero. */
sgnb_status sgnb_boundary_set_neumann(sgnb_boundary *boundary, sgnb_side side, sgnb_function g,
                                      void *user);

/** Sets ∂u/∂n to the constant `g`: an applied field or an edge current. */
sgnb_status sgnb_boundary_set_neumann_value(sgnb_boundary *boundary, sgnb_side side, double g);

/** Sets ∂u/∂n + `kappa` u + `c` u_t = `g`, where NULL means zero.
 *
 *  Neither coefficient may be negative, and on #SGNB_CC both must be zero. `c` is a resistive
 *  load; `c` = 1 absorbs a linear wave that meets the wall head on. */
sgnb_status sgnb_boundary_set_robin(sgnb_boundary *boundary, sgnb_side side, double kappa, double c,
                                    sgnb_function g, void *user);

/** Sets u(x + L) = u(x) + 2π `turns` along a periodic axis: the fluxons trapped in a ring.
 *  At most 10⁹ turns either way. */
sgnb_status sgnb_boundary_set_winding(sgnb_boundary *boundary, int axis, int64_t turns);

/** Adds the boundary terms at time `t` to `out`, for hosts with their own stepper.
 *
 *  Added to sgnb_grid_laplacian(), they give Δu under these conditions, winding included.
 *  `u` may be NULL where every κ is zero, and `v` = u_t where every c is zero. */
sgnb_status sgnb_boundary_add_terms(const sgnb_boundary *boundary, double t, const double *u,
                                    const double *v, double *out);

/** Gives up the caller's reference. */
void sgnb_boundary_destroy(sgnb_boundary *boundary);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
