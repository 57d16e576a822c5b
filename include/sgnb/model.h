/** @file
 *  @brief The equation and its coefficients. */
#ifndef SGNB_MODEL_H
#define SGNB_MODEL_H

#include "boundary.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup model Model
 *  The equation u_tt + α u_t − β Δu_t = Δu − φ(x) V′(u) + γ + s(x, t).
 *
 *  A change to a model or its boundary takes effect at the next step and keeps the state. Once a
 *  run has begun, the jump in energy that it causes counts as work. Steppers in different threads
 *  may share a model that no one is changing.
 *  @{ */

/** An opaque equation. */
typedef struct sgnb_model sgnb_model;

/** A potential on a run of points: sets `value[i]` = V(`u[i]`) and `slope[i]` = V′(`u[i]`) for
 *  i < `count`. The three arrays never overlap.
 *
 *  Unlike an #sgnb_function, it **may be called from several threads at once**, and each result
 *  must depend on its own `u[i]` alone. */
typedef void (*sgnb_potential)(int64_t count, const double *u, double *value, double *slope,
                               void *user);

/** Creates the plain equation: φ = 1, V = 1 − cos u, zero flux, and no damping or drive. */
sgnb_status sgnb_model_create(const sgnb_grid *grid, sgnb_model **model);

/** Sets the field φ. It may be zero or negative. */
sgnb_status sgnb_model_set_phi(sgnb_model *model, const double *phi);

/** Replaces V; a NULL `potential` restores 1 − cos u.
 *
 *  `curvature` bounds |V″| over the values that u will take. It sets the stability limit of
 *  #SGNB_EXPLICIT, and tells the iterated methods when they have reached round-off. A stepper
 *  evaluates the old potential once more, to find the jump in energy, so leave its `user` valid and
 *  unchanged until the next step. */
sgnb_status sgnb_model_set_potential(sgnb_model *model, sgnb_potential potential, double curvature,
                                     void *user);

/** Uses `boundary`, and follows later changes to it. It must be on an equal grid. */
sgnb_status sgnb_model_set_boundary(sgnb_model *model, const sgnb_boundary *boundary);

/** Sets the damping α and the surface loss β. Neither may be negative. */
sgnb_status sgnb_model_set_damping(sgnb_model *model, double alpha, double beta);

/** Like sgnb_model_set_damping(), with a field for α, as a sponge layer needs. */
sgnb_status sgnb_model_set_damping_field(sgnb_model *model, const double *alpha, double beta);

/** Sets the bias γ. */
sgnb_status sgnb_model_set_bias(sgnb_model *model, double gamma);

/** Like sgnb_model_set_bias(), with a field for γ. */
sgnb_status sgnb_model_set_bias_field(sgnb_model *model, const double *gamma);

/** Sets the source s(x, t); NULL removes it. */
sgnb_status sgnb_model_set_source(sgnb_model *model, sgnb_function s, void *user);

/** Gives up the caller's reference. */
void sgnb_model_destroy(sgnb_model *model);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
