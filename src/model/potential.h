/* Hands the term φ V(u) to the kernels. They know the sine, and any other V is evaluated here. */
#ifndef SGNB_MODEL_POTENTIAL_H
#define SGNB_MODEL_POTENTIAL_H

#include "model/terms.h"

/* The patch's scratch rows that the model takes. A caller's own start at SGNB_OWN_SCRATCH. */
enum {
    SGNB_VALUE_SCRATCH,
    SGNB_SLOPE_SCRATCH,
    SGNB_OWN_SCRATCH
};

/* The number in the product φ. */
static inline double sgnb_phi_number(const sgnb_terms *terms)
{
    return terms->phi.field ? 1 : terms->phi.min;
}

/* The term at the points u, with a factor on φ. */
sgnb_nonlinearity sgnb_nonlinearity_at(const sgnb_terms *terms, double factor,
                                       const sgnb_patch *patch, const sgnb_rows *u);

/* The term for one implicit force: at its midpoint, or as the mean over its step. */
sgnb_nonlinearity sgnb_nonlinearity_over(const sgnb_terms *terms, double factor,
                                         const sgnb_patch *patch, const sgnb_implicit_force *force);

/* V''(u) */
double sgnb_series_curvature(const sgnb_series *series, double u);
double sgnb_well_curvature(const sgnb_well *well, double u);

/* A change in u that takes V' out of its linear range: a radian, for the sine. */
double sgnb_well_scale(const sgnb_well *well);

#endif
