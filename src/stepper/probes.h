/* Samples the state at a few places as a run goes, without cutting its batches short. */
#ifndef SGNB_STEPPER_PROBES_H
#define SGNB_STEPPER_PROBES_H

#include "grid/interpolation.h"
#include "stepper/stepper.h"

/* It starts as zeros, but for the first line. */
typedef struct {
    int64_t count, wait, every; /* the next sample is `wait` steps ahead */
    double *u, *v;              /* either may be NULL */

    int64_t sampled;
    int most_steps; /* that the watch has room for */
    sgnb_neighbours *places;
    sgnb_watched *points;
    sgnb_buffer values;
    sgnb_watch watch;
} sgnb_probes;

/* Collective. Checks a caller's points. The probes must be freed even after a failure. */
sgnb_status sgnb_probes_open(sgnb_probes *probes, const sgnb_stepper *stepper,
                             const double *points);
void sgnb_probes_free(sgnb_probes *probes);

/* Collective. Takes one batch of at most so many steps, and writes the samples that fall in it. */
sgnb_status sgnb_probes_advance(sgnb_probes *probes, sgnb_stepper *stepper, int64_t steps);

#endif
