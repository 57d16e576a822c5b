/* The Jacobian J = -∂r/∂u of a static problem: its solves, and whether it is definite.
 *
 * Solves are with M = J + slack |φ| curvature, so a slack is a pure number. */
#ifndef SGNB_EQUILIBRIUM_JACOBIAN_H
#define SGNB_EQUILIBRIUM_JACOBIAN_H

#include "equilibrium/minres.h"
#include "equilibrium/tolerance.h"
#include "solver/pencil.h"

/* A state is stable if M is definite with this slack. A kink far from any wall slides for free, and
 * the sign of its ω² is then that of the grid's error. */
#define SGNB_NEUTRAL 1e-7

typedef struct {
    sgnb_statics *s;
    sgnb_buffer room;
    double *diagonal; /* what J adds to -Δ */
    double *shifted;  /* and what M does */
    double *krylov[SGNB_MINRES_VECTORS];

    /* Above order 2 a plane's factor is dear, and one of order 2 serves as a preconditioner. So
     * does the true one where rounding has spoilt it. A solve is then iterated. */
    sgnb_pencil *pencils[2], *pencil; /* the true one, the cheap one, and the latest */
    unsigned pinned;
    bool iterated;

    /* M's negative eigenvalues. If solves are iterated, it is 1 once any has met one. */
    int64_t negative;
} sgnb_jacobian;

/* It starts as zeros. Free it even if this fails. */
sgnb_status sgnb_jacobian_init(sgnb_jacobian *j, sgnb_statics *s);
void sgnb_jacobian_free(sgnb_jacobian *j);

/* Makes J that of u. */
static inline sgnb_status sgnb_jacobian_at(const sgnb_jacobian *j, const double *u)
{
    return sgnb_statics_diagonal(j->s, u, j->diagonal);
}

/* out = (diagonal - Δ) x */
void sgnb_jacobian_apply(const sgnb_jacobian *j, const double *diagonal, const double *x,
                         double *out);

/* Factors M. */
sgnb_status sgnb_jacobian_factor(sgnb_jacobian *j, double slack);

/* Factors J + shift itself, as well as rounding allows, for solves that are not iterated. */
sgnb_status sgnb_jacobian_factor_shifted(sgnb_jacobian *j, double shift);

/* x = M⁻¹ rhs, which may be in place. If it is iterated, its residual falls by `tolerance`. */
void sgnb_jacobian_solve(sgnb_jacobian *j, const double *rhs, double tolerance, double *x);

/* An eigenvalue ω², and how near zero one with its eigenvector counts as neutral. */
typedef struct {
    double value, neutral;
} sgnb_eigenvalue;

/* The Rayleigh quotient of J. */
sgnb_eigenvalue sgnb_jacobian_quotient(const sgnb_jacobian *j, const double *x);

/* Brings `mode`, which may be zero, nearer to the eigenvector that is softest in M, and scales its
 * largest value to 1. After this, `negative` is zero only if M is definite. */
sgnb_eigenvalue sgnb_jacobian_softest(sgnb_jacobian *j, double *mode);

/* The same for the state u, with the neutral slack. */
sgnb_status sgnb_jacobian_judge(sgnb_jacobian *j, const double *u, double *mode,
                                sgnb_eigenvalue *softest);

#endif
