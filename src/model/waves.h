/* Signs that a field is not resolved, where V gives it no scale, so that it must be judged by its
 * own. docs/trust.md gives the reasons for the limits. */
#ifndef SGNB_MODEL_WAVES_H
#define SGNB_MODEL_WAVES_H

#include "model/roughness.h"

/* Whether the force is linear in u. */
bool sgnb_terms_are_linear(const sgnb_terms *terms);

typedef struct {
    const sgnb_terms *terms;
    double swing[2];          /* the ranges of u and of v */
    double crossing;          /* the longest time that a wave takes for a cell */
    double frequency;         /* of the waves in v */
    sgnb_finding bend, spike; /* the largest second differences of u and v, if they are too large */
    bool has_own_scale;       /* and is neither noisy, nor a lattice */
} sgnb_waves;

/* Collective. u's ghosts must be filled, as sgnb_roughness_of leaves them. v may be NULL, and its
 * spikes count only in a run's first state. */
sgnb_waves sgnb_waves_of(const sgnb_terms *terms, const sgnb_field *u, sgnb_field *v,
                         bool is_first);

/* Each gives SGNB_ERR_UNRESOLVED: for waves too short for the grid, and for waves that turn by more
 * than `most` in a step. */
sgnb_status sgnb_waves_check_grid(const sgnb_waves *waves);
sgnb_status sgnb_waves_check_step(const sgnb_waves *waves, double tau, double most);

#endif
