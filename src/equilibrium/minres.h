/* Paige and Saunders's minimal residual method, for a symmetric matrix that need not be definite.
 */
#ifndef SGNB_EQUILIBRIUM_MINRES_H
#define SGNB_EQUILIBRIUM_MINRES_H

#include "equilibrium/space.h"

enum {
    SGNB_MINRES_VECTORS = 7
};

/* The matrix, and a definite approximation of its inverse. */
typedef struct {
    void (*apply)(const void *context, const double *x, double *out);
    void (*precondition)(const void *context, const double *x, double *out);
    const void *context;
    double *const *room; /* so many vectors */
} sgnb_system;

/* Solves until the residual has fallen by `tolerance`. It may be in place. Gives false if the
 * matrix has shown that it is not definite. */
bool sgnb_minres(const sgnb_space *space, const sgnb_system *system, const double *rhs,
                 double tolerance, double *x);

#endif
