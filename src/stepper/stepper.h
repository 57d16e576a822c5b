/* The stepper handle ties a run to a model that may change. */
#ifndef SGNB_STEPPER_STEPPER_H
#define SGNB_STEPPER_STEPPER_H

#include "method/methods.h"
#include "method/run.h"
#include "model/model.h"

struct sgnb_stepper {
    sgnb_references references;
    sgnb_model *model;
    const sgnb_grid *grid;
    sgnb_method id;
    sgnb_run *run; /* apart, because even reading it may have to settle it */

    bool planned; /* whether the run's plan suits the settings, and this revision of the model */
    uint64_t revision;
    bool entered; /* whether the state has taken a step under that plan */

    bool seeded; /* whether this seed takes the place of the model's */
    uint64_t seed;

    /* The energy less the work, plus the dissipation, at the first step, or the first after a load.
     */
    double baseline;

    /* What lies behind the ledger's keys: the terms, or after a load only their stored energy. */
    bool loaded;
    sgnb_terms keyed;
    double loaded_energy;
};

/* Past this, doubles no longer tell step numbers apart. */
#define SGNB_MAX_STEPS (INT64_C(1) << 53)

sgnb_status sgnb_check_method(int method);
sgnb_status sgnb_check_has_state(const sgnb_stepper *stepper);

/* Collective. Makes the plan, unless it still suits the settings and the model. */
sgnb_status sgnb_prepare(sgnb_stepper *stepper);

/* The two halves of sgnb_stepper_measure. The second is collective. */
sgnb_status sgnb_check_quantity(sgnb_quantity quantity);
sgnb_status sgnb_measure(const sgnb_stepper *stepper, sgnb_quantity quantity, double *value);

/* The two halves of sgnb_stepper_step. The second is collective. */
sgnb_status sgnb_check_steps(const sgnb_stepper *stepper, int64_t steps);
sgnb_status sgnb_take_steps(sgnb_stepper *stepper, int64_t steps);

#endif
