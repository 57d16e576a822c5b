/* Judges from the mean phase's history how far the mean voltage has settled. */
#ifndef SGNB_STEPPER_SETTLING_H
#define SGNB_STEPPER_SETTLING_H

#include "model/terms.h"

enum {
    SGNB_HISTORY_BINS = 6144
};

/* What is read: the gain of the mean phase, and the gradient's energy. */
enum {
    SGNB_GAIN,
    SGNB_STRAIN,
    SGNB_READINGS
};

/* Readings at equal intervals. Each bin is the mean of `width` of them, and a full history halves
 * its bins. It starts as zeros but for the first three. */
typedef struct {
    double (*bins)[SGNB_READINGS], interval;
    int64_t width;
    int64_t count, pending;
    double sums[SGNB_READINGS]; /* of the pending readings */
} sgnb_history;

void sgnb_history_add(sgnb_history *history, const double *readings);

/* What a steady run must have shown before it is believed. */
typedef struct {
    double window; /* the least time over which to average */
    double turn;   /* the phase that a running junction must gain in that */
    double lock;   /* the voltage of an ac drive's first Shapiro step, or 0 */
    double plasma; /* the wells' frequency */
    double grain;  /* the gradient's energy from rounding, for a phase of size 1 */
    double start;  /* the size of the phase before its gain */
    bool noisy;
} sgnb_evidence;

/* Collective. */
sgnb_evidence sgnb_evidence_for(const sgnb_terms *terms, double phase);

typedef struct {
    double voltage, error;
} sgnb_estimate;

/* The error is infinite if the history is too short to tell, and the voltage is NaN if it is too
 * short to average. A voltage within `tolerance` of zero needs no turn, unless noise
 * may yet set it running. */
sgnb_estimate sgnb_history_estimate(const sgnb_history *history, sgnb_evidence needed,
                                    double tolerance);

/* Whether the last two thirds of a run from `start` to `now` were a fair sample of what every table
 * has yet to do. They are not while a ramp is under way, or a switch is to come. */
bool sgnb_tables_are_steady(const sgnb_terms *terms, double start, double now);

/* The weight at s of a weighted Birkhoff average. It and all its derivatives vanish at 0 and 1. */
double sgnb_birkhoff_weight(double s);

#endif
