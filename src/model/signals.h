/* How large and how fast a model's functions of the time are over a run, from samples. */
#ifndef SGNB_MODEL_SIGNALS_H
#define SGNB_MODEL_SIGNALS_H

#include "model/terms.h"

/* The kinds of function. */
enum {
    SGNB_SIGNAL_DRIVE,
    SGNB_SIGNAL_SOURCE,
    SGNB_SIGNAL_FLUX,
    SGNB_SIGNAL_WALL,  /* the value on a fixed wall */
    SGNB_SIGNAL_FACTOR /* plus an sgnb_term */
};

/* Each is the largest over the points. A value stays within `swing` of one that is at most `centre`
 * in size. For A sin ωt the rate is ω. */
typedef struct {
    double centre, swing, rate;
} sgnb_signal_size;

/* Collective. Samples about as often as steps of tau would, but only so many times, and reads a
 * table whole. A function that is absent gives zeros. Values that are not finite are left for the
 * run to refuse. */
sgnb_status sgnb_signal_survey(const sgnb_terms *terms, int kind, double t, double duration,
                               double tau, sgnb_signal_size *size);

#endif
