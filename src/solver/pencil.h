/* LDLᵀ factors of K + D, from CHOLMOD, for one diagonal D after another. K is assembled and ordered
 * once. The matrix need not be definite, and its negative eigenvalues are counted. */
#ifndef SGNB_SOLVER_PENCIL_H
#define SGNB_SOLVER_PENCIL_H

#include "grid/grid.h"

typedef struct sgnb_pencil sgnb_pencil;

/* For a grid on one rank. Vectors are plain arrays, and zero where there is no unknown. */
sgnb_status sgnb_pencil_new(const sgnb_grid *grid, unsigned pinned, sgnb_pencil **pencil);
void sgnb_pencil_free(sgnb_pencil *pencil);

/* D is `weights` times `diagonal`. *negative is -1 if a pivot was zero or not finite, and there is
 * then no factor. */
sgnb_status sgnb_pencil_factor(sgnb_pencil *pencil, const double *weights, const double *diagonal,
                               int64_t *negative);

/* x = (K + D)⁻¹ (weights rhs), which may be in place. If it is to be `definite`, each pivot counts
 * by its size. */
void sgnb_pencil_solve(const sgnb_pencil *pencil, bool definite, const double *weights,
                       const double *rhs, double *x);

#endif
