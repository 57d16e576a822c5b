/* Newton's method on a static problem. */
#ifndef SGNB_EQUILIBRIUM_NEWTON_H
#define SGNB_EQUILIBRIUM_NEWTON_H

#include "equilibrium/jacobian.h"

/* Makes the parameter p an unknown too, so that a fold is a regular point. Every step (δu, δp) then
 * has (normal, δu) + weight δp = 0. */
typedef struct {
    double p;
    const double *normal;
    double weight;
    double *response; /* M⁻¹ ∂r/∂p, for the latest factor */
    /* Loads the problem of p, and sets r to its residual at u. Sets `rate` to ∂r/∂p too, unless
     * that is NULL. */
    sgnb_status (*evaluate)(void *context, double p, double *u, double *r, double *rate);
    void *context;
} sgnb_border;

typedef struct {
    sgnb_border *border; /* or NULL */
    /* A corrector gives up as soon as it seems to fail, or a step is longer than its `leash`. */
    bool corrector;
    double leash;
    bool factored; /* whether to start on the factor that the Jacobian holds */
    double enough; /* a step this short ends it early */
} sgnb_newton_plan;

/* Moves u to a static state nearby, stable or not. */
sgnb_status sgnb_newton(sgnb_jacobian *j, const sgnb_newton_plan *plan, double *u, bool *solved);

/* The size against which a change of u is judged. */
double sgnb_newton_unit(const sgnb_statics *s, const double *u);

#endif
