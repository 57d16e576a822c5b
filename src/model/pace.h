/* How fast a run may change: what its step has to resolve. */
#ifndef SGNB_MODEL_PACE_H
#define SGNB_MODEL_PACE_H

#include "model/terms.h"

#include <math.h>

typedef struct {
    double duration;
    /* In radians per unit of time: of the wells, of the drives, or half that of the phase. */
    double rate;
    double frequency; /* of the waves in the first state, or in a driven fluxon */
} sgnb_pace;

/* Collective. An estimate for a run from this state, whose duration may be infinite. */
sgnb_status sgnb_pace_of(const sgnb_terms *terms, double t, const double *u, const double *v,
                         double duration, sgnb_pace *pace);

/* How fast the run's waves oscillate, and for how long the losses and the run leave them. */
static inline double sgnb_pace_omega(const sgnb_pace *pace)
{
    return fmax(pace->rate, pace->frequency);
}

double sgnb_pace_life(const sgnb_terms *terms, const sgnb_pace *pace);

#endif
