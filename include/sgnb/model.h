/** @file
 *  @brief The equation and its coefficients. */
#ifndef SGNB_MODEL_H
#define SGNB_MODEL_H

#include "boundary.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup model Model
 *  The equation u_tt + α u_t − β Δu_t = Δu − φ(x) V′(u) + γ + s(x, t), with a drive and noise.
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

/** A function of the time alone. It is called as an #sgnb_function is. */
typedef double (*sgnb_signal)(double t, void *user);

/** A coefficient that sgnb_model_modulate() can vary in time. */
typedef enum {
    SGNB_TERM_PHI = 0,        /**< φ. */
    SGNB_TERM_ALPHA = 1,      /**< α, but not β or a wall's load. */
    SGNB_TERM_BIAS = 2,       /**< γ, but not a current that is fed through a wall. */
    SGNB_TERM_FIELD = 3,      /**< The slope of sgnb_boundary_set_field(). */
    SGNB_TERM_TEMPERATURE = 4 /**< T. */
} sgnb_term;

/** Creates the plain equation: φ = 1, V = 1 − cos u, zero flux, and no damping or drive. */
sgnb_status sgnb_model_create(const sgnb_grid *grid, sgnb_model **model);

/** Sets the field φ. It may be zero or negative. */
sgnb_status sgnb_model_set_phi(sgnb_model *model, const double *phi);

/** Replaces V; a NULL `potential` restores 1 − cos u.
 *
 *  `curvature` bounds |V″| over the values that u will take. It sets the stability limit of
 *  an explicit method, and tells an iterated one when it has reached round-off. A stepper
 *  evaluates the old potential once more, to find the jump in energy, so leave its `user` valid and
 *  unchanged until the next step. A change to V through `user` alone is followed, but its jump in
 *  energy is not counted as work. */
sgnb_status sgnb_model_set_potential(sgnb_model *model, sgnb_potential potential, double curvature,
                                     void *user);

/** Replaces V by V′ = Σ `sines`[k−1] sin ku + `cosines`[k−1] cos ku, for k = 1 … `count` ≤ 16,
 *  with V(0) = 0. Either array may be NULL, for zeros. It is much faster than a callback. */
sgnb_status sgnb_model_set_harmonics(sgnb_model *model, int count, const double *sines,
                                     const double *cosines);

/** Replaces V by Σ `coefficients`[k] uᵏ, for k = 0 … `degree` ≤ 16.
 *  The curvature is taken over |u| ≤ `range`, and sgnb_stepper_check() tells if u leaves that. */
sgnb_status sgnb_model_set_polynomial(sgnb_model *model, int degree, const double *coefficients,
                                      double range);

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

/** Adds the drive `profile`(x) `f`(t) to the right-hand side, which is much faster than a source.
 *  A NULL `profile` is 1, and a NULL `f` removes the drive. It replaces any earlier drive. */
sgnb_status sgnb_model_set_drive(sgnb_model *model, const double *profile, sgnb_signal f,
                                 void *user);

/** Like sgnb_model_set_drive(), with f = `amplitude` sin(`omega` t + `phase`). */
sgnb_status sgnb_model_set_ac_drive(sgnb_model *model, const double *profile, double amplitude,
                                    double omega, double phase);

/** Like sgnb_model_set_drive(), with a table for f: see sgnb_model_modulate_by_table(). */
sgnb_status sgnb_model_set_drive_table(sgnb_model *model, const double *profile, int64_t count,
                                       const double *times, const double *values);

/** Adds the thermal noise that goes with the losses α and c; a `temperature` of 0 removes it.
 *
 *  The random force depends only on `seed`, the point, and the number of steps since the state was
 *  set. So give each trial a seed of its own. It needs a stepper of order 2. */
sgnb_status sgnb_model_set_noise(sgnb_model *model, double temperature, uint64_t seed);

/** Multiplies a coefficient by `f`(t), whatever that coefficient is set to; NULL ends that.
 *
 *  Every method keeps its order if `f` is smooth, and what a change of φ does to the energy counts
 *  as work. A step fails, and names the time, if a factor on α or T is negative, or if a factor
 * takes it past its stability limit. */
sgnb_status sgnb_model_modulate(sgnb_model *model, sgnb_term term, sgnb_signal f, void *user);

/** Like sgnb_model_modulate(), with an f that is linear between `count` ≥ 1 points, and constant
 *  outside them. The `times` ascend, and one that is repeated is a jump.
 *
 *  Use it for any jump or pulse: a step takes all of the table that lies within it into account. */
sgnb_status sgnb_model_modulate_by_table(sgnb_model *model, sgnb_term term, int64_t count,
                                         const double *times, const double *values);

/** Gives up the caller's reference. */
void sgnb_model_destroy(sgnb_model *model);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
