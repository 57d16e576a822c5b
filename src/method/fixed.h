/* The points of a state that are no unknowns: those on pinned walls, and outside a shape.
 *
 * A method gives them no acceleration. A wall that moves is put in its place around each step, and
 * its work is what balances that step's energy. That would hide a method's own drain, so such a
 * method sums sgnb_force_wall_power instead, and only the rest is added here. All of these are
 * collective. */
#ifndef SGNB_METHOD_FIXED_H
#define SGNB_METHOD_FIXED_H

#include "method/run.h"

/* Gives those points their u and v at time t. Either may be NULL, and a failure changes neither. */
sgnb_status sgnb_fixed_place(const sgnb_run *run, const sgnb_terms *terms, double t, sgnb_field *u,
                             sgnb_field *v);

/* Puts the state's pinned walls in place under a new force. The jump in energy is work. */
sgnb_status sgnb_fixed_enter(sgnb_run *run);

/* Gives the pinned walls the velocity that takes them to their place at time t, in a time tau. */
sgnb_status sgnb_fixed_aim(sgnb_run *run, double t, double tau);

/* Gives moving pinned walls the velocity that, decaying freely over the next step, loses what they
 * truly do. */
sgnb_status sgnb_fixed_coast(sgnb_run *run);

/* Samples the pinned walls into `count` perimeters, at even times from the start of the next step
 * to its end. */
sgnb_status sgnb_fixed_trace(const sgnb_run *run, int count, double *perimeters);

/* Gives those walls the value weights[0] g₀ + Σ weights[m] (gₘ - g₀), from such samples. */
void sgnb_fixed_blend(const sgnb_run *run, int count, const double *perimeters,
                      const double *weights, sgnb_field *field);

/* The method's advance, with any walls that move, and no further than the tables' next point. */
sgnb_status sgnb_run_advance(sgnb_run *run, int64_t steps);

#endif
