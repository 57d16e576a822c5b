/* A batch of an explicit splitting's steps, as the times and the samples of its stages. */
#ifndef SGNB_METHOD_BATCH_H
#define SGNB_METHOD_BATCH_H

#include "method/explicit.h"
#include "method/varying.h"

/* A batch has one stage more than its drifts. */
enum {
    SGNB_MAX_STAGES = 3 * (SGNB_MAX_DRIFTS + 1) + 1
};

typedef struct {
    int step, kick;
    double done, t; /* the part of its step that is behind it, and its time */
    sgnb_moment moment;

    /* Only where the terms have factors. */
    double shares[2];  /* of U in the work of the step that it closes, and of its own */
    sgnb_factors heat; /* for its step's noise */
    sgnb_glide glide;  /* for the drift after it */
} sgnb_kick_place;

typedef struct {
    int steps, count; /* where each half counts as a step */
    sgnb_kick_place places[SGNB_MAX_STAGES];
    sgnb_peaks peaks;
    double factor; /* on φ, as the batch ends */
} sgnb_batch;

/* Lays out the next so many steps. */
void sgnb_batch_place(const sgnb_run *run, const sgnb_splitting *splitting, int steps,
                      sgnb_batch *batch);

/* Collective. Samples its factors. The clock advances in the drifts, and each kick reads it. */
sgnb_status sgnb_batch_modulate(const sgnb_run *run, const sgnb_splitting *splitting,
                                sgnb_batch *batch);

#endif
