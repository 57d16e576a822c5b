/** @file
 *  @brief The linear solve behind every implicit step. */
#ifndef SGNB_SOLVER_H
#define SGNB_SOLVER_H

#include "grid.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup solver Solver
 *  Solves (I − σΔ) x = rhs to round-off, prepared once. A stepper makes its own solver; this
 *  handle is for hosts with their own time loop. One thread at a time may use a solver.
 *  @{ */

/** An opaque prepared solve. */
typedef struct sgnb_solver sgnb_solver;

/** How to solve. */
typedef enum {
    SGNB_SOLVER_AUTO = 0,     /**< The cheaper of the two by a cost formula, never by timing. */
    SGNB_SOLVER_CHOLMOD = 1,  /**< One sparse Cholesky factor. Its cost does not depend on σ. */
    SGNB_SOLVER_CHEBYSHEV = 2 /**< A fixed polynomial in Δ. Its degree grows as √σ/h. */
} sgnb_solver_kind;

/** Prepares the solve for `sigma` ≥ 0; a step of length τ has σ = τ²/4. */
sgnb_status sgnb_solver_create(const sgnb_grid *grid, sgnb_solver_kind kind, double sigma,
                               sgnb_solver **solver);

/** Solves for `x`, which may be the same array as `rhs`. It allocates nothing. */
sgnb_status sgnb_solver_solve(sgnb_solver *solver, const double *rhs, double *x);

/** Gives up the caller's reference. */
void sgnb_solver_destroy(sgnb_solver *solver);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
