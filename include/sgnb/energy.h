/** @file
 *  @brief Energy functionals of any fields. */
#ifndef SGNB_ENERGY_H
#define SGNB_ENERGY_H

#include "model.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup energy Energy
 *  E = ½(v, v) + ½uᵀKu + (φ, V(u)) + ½∮κu², under the model as it is at each call.
 *
 *  On #SGNB_CC the gradient's part includes the half cell up to a fixed wall. That wall's function,
 *  and a factor on φ, are taken at t = 0 here, and at the stepper's time by sgnb_stepper_measure().
 *  @{ */

/** An opaque energy functional. */
typedef struct sgnb_energy sgnb_energy;

/** A term of the energy. */
typedef enum {
    SGNB_ENERGY_TOTAL = 0,     /**< The sum of the other four. */
    SGNB_ENERGY_KINETIC = 1,   /**< ½(v, v). */
    SGNB_ENERGY_GRADIENT = 2,  /**< ½uᵀKu, winding included. */
    SGNB_ENERGY_POTENTIAL = 3, /**< (φ, V(u)). */
    SGNB_ENERGY_BOUNDARY = 4   /**< ½∮κu². */
} sgnb_energy_part;

/** Creates the energy functional of `model`. */
sgnb_status sgnb_energy_create(const sgnb_model *model, sgnb_energy **energy);

/** Sets `value` to one part of the energy of `u` and `v` = u_t. A NULL `v` means at rest. */
sgnb_status sgnb_energy_evaluate(const sgnb_energy *energy, sgnb_energy_part part, const double *u,
                                 const double *v, double *value);

/** Sets `out` to the energy density, whose quadrature is the total. A NULL `v` means at rest.
 *  Above order 2 the gradient's share may dip below zero where `u` is not resolved. */
sgnb_status sgnb_energy_density(const sgnb_energy *energy, const double *u, const double *v,
                                double *out);

/** Gives up the caller's reference. */
void sgnb_energy_destroy(sgnb_energy *energy);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
