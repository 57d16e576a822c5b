/* The parts of the energy, and the other integrals of a state. */
#ifndef SGNB_MODEL_INTEGRALS_H
#define SGNB_MODEL_INTEGRALS_H

#include "model/potential.h"
#include "sweep/sweep.h"

typedef enum {
    SGNB_KINETIC,   /* ½ (v, v) */
    SGNB_GRADIENT,  /* ½ uᵀKu */
    SGNB_POTENTIAL, /* (φ, V(u)) */
    SGNB_WALLS,     /* ½ ∮ κu² */
    SGNB_PHASE,     /* (u, 1) */
    SGNB_CURRENT,   /* (φ, V'(u)) */
} sgnb_integral;

/* Sets of integrals. */
#define SGNB_ONLY(integral) (1U << (integral))
#define SGNB_ELASTIC (SGNB_ONLY(SGNB_GRADIENT) | SGNB_ONLY(SGNB_WALLS))
#define SGNB_QUADRATIC (SGNB_ELASTIC | SGNB_ONLY(SGNB_KINETIC))
#define SGNB_ENERGY (SGNB_QUADRATIC | SGNB_ONLY(SGNB_POTENTIAL))

#define SGNB_INTEGRAL_SHAPE ((sgnb_shape){.levels = 2, .scratch = SGNB_OWN_SCRATCH + 2, .sums = 1})

/* Collective. The sum of the `wanted` integrals at time t, with a factor on φ, in a workspace with
 * room for SGNB_INTEGRAL_SHAPE. Its integrand is added to `density`, unless that is NULL. Only u's
 * ghosts change. */
double sgnb_integrate(const sgnb_workspace *workspace, const sgnb_terms *terms, unsigned wanted,
                      double t, double factor, sgnb_field *u, const sgnb_field *v,
                      sgnb_field *density);

#endif
