/* Chebyshev's polynomials for 1/λ on a matrix's spectrum, as chains of stencils. */
#ifndef SGNB_SOLVER_POLYNOMIAL_H
#define SGNB_SOLVER_POLYNOMIAL_H

#include "solver/problem.h"

/* The numbers of one sgnb_stencil. */
typedef struct {
    double scale, centre, gain, momentum;
} sgnb_link;

/* Link k of a chain makes iterate k from the two before it and the right-hand side, which also
 * stands for iterates 0 and -1. The chain of degree 0 is just the gain of its link 0. */
typedef struct {
    sgnb_stencil_form form;
    double ratio; /* degree m leaves a relative error of at most 2 ratio^(m + 1) */
    int degree;   /* for SGNB_FULL_ACCURACY */
    sgnb_link links[];
} sgnb_polynomial;

/* What sgnb_polynomial_new would choose. The degree may be far too high to use. */
sgnb_stencil_form sgnb_polynomial_form(const sgnb_grid *grid, const sgnb_matrix *matrix);
double sgnb_polynomial_full_degree(const sgnb_grid *grid, const sgnb_matrix *matrix);

/* Collective. Release the result with free. */
sgnb_polynomial *sgnb_polynomial_new(const sgnb_grid *grid, const sgnb_matrix *matrix);

/* The lowest degree within `tolerance`, and its error unless that is NULL. */
int sgnb_polynomial_degree(const sgnb_polynomial *polynomial, double tolerance, double *error);

const sgnb_link *sgnb_polynomial_chain(const sgnb_polynomial *polynomial, int degree);

#endif
