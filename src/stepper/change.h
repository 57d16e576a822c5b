/* What a change to the model does to a state.
 *
 * The ledger holds keys for the coefficients of the energy. When they differ from the model's,
 * SAV's R may have to be derived afresh, and the energy jumps. Measures only work that out; it is
 * entered with the next step, so reading a stepper never changes its run. */
#ifndef SGNB_STEPPER_CHANGE_H
#define SGNB_STEPPER_CHANGE_H

#include "stepper/stepper.h"

#include <math.h>

/* SAV's C under these terms; 0 for other methods. */
double sgnb_shift_under(const sgnb_stepper *stepper, const sgnb_terms *terms);

/* Sets `root` = √(potential + C), and r = root - √C without the cancellation. */
sgnb_status sgnb_auxiliary_root(double potential, double shift, double *root, double *r);

/* Collective. The ledger as it would be under `terms`. */
sgnb_status sgnb_ledger_under(const sgnb_stepper *stepper, const sgnb_terms *terms,
                              sgnb_ledger *ledger);

/* Collective. The method's advance, which also enters any change between the state and plan.terms.
 * A failure leaves the change unentered. */
sgnb_status sgnb_advance_through_change(sgnb_stepper *stepper, int64_t steps);

/* Collective. What a checkpoint needs in place of the terms behind the keys: the energy that u has
 * stored under them, and a ledger whose keys tell of any change that only this process can see. */
double sgnb_stored_energy(const sgnb_stepper *stepper);
sgnb_ledger sgnb_portable_ledger(const sgnb_stepper *stepper);

#endif
