/** @file
 *  @brief Static states, their modes, and their limits. */
#ifndef SGNB_EQUILIBRIUM_H
#define SGNB_EQUILIBRIUM_H

#include "model.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup equilibrium Equilibrium
 *  Solves Δu − φ V′(u) + γ + s = 0 with the model's walls, under the model as it is at each call.
 *
 *  A source or a wall's function is taken at t = 0. A drive or noise has no static state, and is
 *  refused, as is a grid on several ranks. `u` is a guess on entry and the result on success; a
 *  failure leaves it as it was. One thread at a time may use a handle.
 *  @{ */

/** An opaque solver for static states. */
typedef struct sgnb_equilibrium sgnb_equilibrium;

/** Puts `parameter` into the model, for sgnb_equilibrium_follow() and sgnb_equilibrium_search().
 *  It is called many times, in any order, and only with values from `from` to `to`. */
typedef sgnb_status (*sgnb_control)(double parameter, void *user);

/** Creates a solver for the static states of `model`. */
sgnb_status sgnb_equilibrium_create(const sgnb_model *model, sgnb_equilibrium **equilibrium);

/** Finds the static state near `u`, stable or not, by Newton's method. */
sgnb_status sgnb_equilibrium_solve(sgnb_equilibrium *equilibrium, double *u);

/** Goes downhill in energy from `u` to a stable static state. */
sgnb_status sgnb_equilibrium_relax(sgnb_equilibrium *equilibrium, double *u);

/** Sets `omega2` to the `count` lowest ω² of small oscillations about `u`, in ascending order.
 *  A negative one means that `u` is unstable. `shapes` is NULL, or receives `count` fields that
 *  are orthonormal in (·, ·). */
sgnb_status sgnb_equilibrium_modes(sgnb_equilibrium *equilibrium, const double *u, int count,
                                   double *omega2, double *shapes);

/** Carries the stable state `u` from the parameter `from` toward `to`.
 *
 *  It stops at `to`, or where the state first loses its stability, at a fold or a pitchfork. Both
 *  are success, and leave the model and `u` at the parameter `reached`. It also stops before |u|
 *  passes 10¹⁵. */
sgnb_status sgnb_equilibrium_follow(sgnb_equilibrium *equilibrium, sgnb_control set, void *user,
                                    double from, double to, double *u, double *reached);

/** Finds the parameter furthest toward `to` at which *any* stable state exists, and that state.
 *
 *  With a current for the parameter this is the critical current. `u` is any guess, such as zeros.
 *  Success leaves the model and `u` at the parameter `reached`. If that is `to`, the critical
 *  value lies further on. If there is no stable state from `from` to `to`, it fails with
 *  #SGNB_ERR_NO_CONVERGENCE.
 *
 *  The search is complete if V′ is periodic and the parameter pushes u the same way at every point.
 *  The manual says what it may miss otherwise. */
sgnb_status sgnb_equilibrium_search(sgnb_equilibrium *equilibrium, sgnb_control set, void *user,
                                    double from, double to, double *u, double *reached);

/** Like sgnb_stepper_check(), for the static state `u`: it gives #SGNB_ERR_UNRESOLVED if the grid
 *  is too coarse for it. */
sgnb_status sgnb_equilibrium_check(sgnb_equilibrium *equilibrium, const double *u);

/** Gives up the caller's reference. */
void sgnb_equilibrium_destroy(sgnb_equilibrium *equilibrium);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
