/* What a change to the model does to a state.
 *
 * The ledger holds keys for the coefficients of the energy. When they differ from the model's,
 * a method's memory may have to be derived afresh, and the energy jumps. It also jumps with
 * φ's factor. Measures only work that
 * out; it is entered with the next step, so reading a stepper never changes its run. */
#ifndef SGNB_STEPPER_CHANGE_H
#define SGNB_STEPPER_CHANGE_H

#include "stepper/stepper.h"

/* Collective. The ledger as it would be under `terms`. */
sgnb_status sgnb_ledger_under(const sgnb_stepper *stepper, const sgnb_terms *terms,
                              sgnb_ledger *ledger);

/* Collective. The method's advance, which also enters any change between the state and the force.
 * A failure leaves the change unentered. */
sgnb_status sgnb_advance_through_change(sgnb_stepper *stepper, int64_t steps);

/* Collective. What a checkpoint needs in place of the terms behind the keys: the energy that u has
 * stored under them, and a ledger whose keys tell of any change that only this process can see. */
double sgnb_stored_energy(const sgnb_stepper *stepper);
sgnb_ledger sgnb_portable_ledger(const sgnb_stepper *stepper);

#endif
