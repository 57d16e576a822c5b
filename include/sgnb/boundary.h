/** @file
 *  @brief Boundary conditions as SBP-SAT terms. */
#ifndef SGNB_BOUNDARY_H
#define SGNB_BOUNDARY_H

#include "grid.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup boundary Boundary
 *  The condition a ∂(u + β u_t)/∂n + κu + c u_t = g(x, t) on each wall, or else a given u.
 *  Here n is the outward normal, a is 1 outside a medium, and β is the model's surface loss.
 *
 *  Every side starts with zero flux. sgnb_boundary_set_flux(), sgnb_boundary_set_table() and
 *  sgnb_boundary_set_load() change one part of a side's condition, and the other setters of a side
 * replace all of it.
 *  @{ */

/** An opaque set of boundary conditions. */
typedef struct sgnb_boundary sgnb_boundary;

/** A wall of the grid. A periodic axis has none. */
typedef enum {
    SGNB_X_LOWER = 0, /**< The outward derivative is −∂u/∂x. */
    SGNB_X_UPPER = 1, /**< The outward derivative is +∂u/∂x. */
    SGNB_Y_LOWER = 2, /**< The outward derivative is −∂u/∂y. */
    SGNB_Y_UPPER = 3, /**< The outward derivative is +∂u/∂y. */
    SGNB_RIM = 4      /**< The edge of a shape. It takes sgnb_boundary_set_flux() only. */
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
 *  load; `c` = 1 absorbs a short wave that meets the wall head on. */
sgnb_status sgnb_boundary_set_robin(sgnb_boundary *boundary, sgnb_side side, double kappa, double c,
                                    sgnb_function g, void *user);

/** Sets g to a constant, the current fed through each unit of the side. It keeps κ and c, and
 *  frees a fixed wall. */
sgnb_status sgnb_boundary_set_flux(sgnb_boundary *boundary, sgnb_side side, double g);

/** Sets κ and c, as sgnb_boundary_set_robin() does. It keeps g, and frees a fixed wall. */
sgnb_status sgnb_boundary_set_load(sgnb_boundary *boundary, sgnb_side side, double kappa, double c);

/** Applies a magnetic field: adds a (`slope` · n) to g on every free wall and on the rim.
 *  `slope` holds one number for each axis, or is NULL for none. No other setter clears it. */
sgnb_status sgnb_boundary_set_field(sgnb_boundary *boundary, const double *slope);

/** Fixes u = `g` on a wall, where NULL means zero. `g` must be smooth in time.
 *
 *  On an SBP scheme a step overwrites u and v at the wall's points. Where two fixed walls meet,
 *  the corner belongs to the one in y. A wall that moves does work. */
sgnb_status sgnb_boundary_set_dirichlet(sgnb_boundary *boundary, sgnb_side side, sgnb_function g,
                                        void *user);

/** Like sgnb_boundary_set_dirichlet(), with a constant. */
sgnb_status sgnb_boundary_set_dirichlet_value(sgnb_boundary *boundary, sgnb_side side,
                                              double value);

/** Makes g a function of the time that is given by a table, as in sgnb_model_modulate_by_table().
 *  It keeps κ and c, and whether the wall is fixed. A fixed wall's table may not jump. */
sgnb_status sgnb_boundary_set_table(sgnb_boundary *boundary, sgnb_side side, int64_t count,
                                    const double *times, const double *values);

/** Sets u(x + L) = u(x) + 2π `turns` along a periodic axis: the fluxons trapped in a ring.
 *  At most 10⁹ turns either way. */
sgnb_status sgnb_boundary_set_winding(sgnb_boundary *boundary, int axis, int64_t turns);

/** Adds the boundary terms at time `t` to `out`, for hosts with their own stepper.
 *
 *  Added to sgnb_grid_laplacian(), they give Δu under these conditions, winding included.
 *  `u` may be NULL if every κ is zero and no wall is fixed, and `v` = u_t if every c is zero.
 *  The points on a fixed wall of an SBP scheme are no unknowns: the host keeps u at the wall's
 *  value there, and `out` becomes 0 at them. */
sgnb_status sgnb_boundary_add_terms(const sgnb_boundary *boundary, double t, const double *u,
                                    const double *v, double *out);

/** Gives up the caller's reference. */
void sgnb_boundary_destroy(sgnb_boundary *boundary);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
