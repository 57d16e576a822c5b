/* The residual of a solve, from differences, so that it keeps the digits that an assembled matrix
 * loses. */
#ifndef SGNB_SOLVER_RESIDUAL_H
#define SGNB_SOLVER_RESIDUAL_H

#include "solver/problem.h"

/* Collective. out = rhs - Ax */
void sgnb_residual(const sgnb_workspace *workspace, const sgnb_matrix *matrix,
                   const sgnb_field *rhs, sgnb_field *x, sgnb_field *out);

#endif
