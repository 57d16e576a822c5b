/* What an implicit substep does about the factors on φ and α. All of these are collective. */
#ifndef SGNB_METHOD_SPLIT_TERMS_H
#define SGNB_METHOD_SPLIT_TERMS_H

#include "method/run.h"

/* A substep keeps φ's factor fixed. This moves it on, and enters the jump in energy as work. */
void sgnb_split_factor(sgnb_run *run, double factor);

/* An α that varies is left out of the matrix, so that CHOLMOD factors only once. Instead v decays
 * over each half of a substep. This gives the integral of α's factor over those halves. */
sgnb_status sgnb_split_durations(const sgnb_run *run, double start, double tau, double *durations);

/* Applies one of them, and enters its dissipation. */
void sgnb_split_decay(sgnb_run *run, double duration);

#endif
