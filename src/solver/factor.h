/* Cholesky factors of W D + σK, from CHOLMOD, for any number of diagonals on one symbolic analysis.
 * A point that is no unknown has a row of the identity. */
#ifndef SGNB_SOLVER_FACTOR_H
#define SGNB_SOLVER_FACTOR_H

#include "solver/problem.h"

typedef struct sgnb_factory sgnb_factory;
typedef struct sgnb_cholesky sgnb_cholesky;

/* For a grid on one rank. */
sgnb_status sgnb_factory_new(const sgnb_grid *grid, sgnb_factory **factory);
void sgnb_factory_free(sgnb_factory *factory);

/* Sets *factor to a new factor, or to NULL if the matrix is not positive definite. */
sgnb_status sgnb_cholesky_new(sgnb_factory *factory, const sgnb_matrix *matrix,
                              sgnb_cholesky **factor);
void sgnb_cholesky_free(sgnb_factory *factory, sgnb_cholesky *factor);

/* x = A⁻¹ rhs for one or two columns, which may be solved in place. A right-hand side must be zero
 * where there is no unknown. It allocates nothing. */
sgnb_status sgnb_cholesky_solve(sgnb_factory *factory, const sgnb_cholesky *factor, int columns,
                                sgnb_field *const *rhs, sgnb_field *const *x);

#endif
