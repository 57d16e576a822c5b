/* How fast a run may change: what its step has to resolve. */
#ifndef SGNB_MODEL_PACE_H
#define SGNB_MODEL_PACE_H

#include "model/factors.h"

#include <math.h>

typedef struct {
    double duration;
    /* In radians per unit of time: of the wells, the drives and the factors, or half that of the
     * phase. */
    double rate;
    double frequency;         /* of the waves in the first state, or in a driven fluxon */
    sgnb_factors least, most; /* the sizes of the factors of the time */
} sgnb_pace;

/* Collective. Begins an estimate for a run from time t, whose duration may be infinite, with what
 * the factors of the time do. */
sgnb_status sgnb_pace_begin(const sgnb_terms *terms, double t, double duration, sgnb_pace *pace);

/* Collective. Completes it for a run from this state, given terms that are scaled to those sizes.
 */
sgnb_status sgnb_pace_complete(const sgnb_terms *terms, double t, const double *u, const double *v,
                               sgnb_pace *pace);

/* How fast the run's waves oscillate, and for how long the losses and the run leave them. */
static inline double sgnb_pace_omega(const sgnb_pace *pace)
{
    return fmax(pace->rate, pace->frequency);
}

double sgnb_pace_life(const sgnb_terms *terms, const sgnb_pace *pace);

#endif
