/* Goes downhill in energy, as an overdamped field would, and passes no stable state on the way. */
#ifndef SGNB_EQUILIBRIUM_DESCENT_H
#define SGNB_EQUILIBRIUM_DESCENT_H

#include "equilibrium/jacobian.h"

typedef enum {
    SGNB_AT_REST,  /* in a stable state */
    SGNB_RAN_AWAY, /* by a whole period of V' everywhere, or past the largest phase */
    SGNB_UNDECIDED
} sgnb_fate;

/* Moves u. From a state that has only just been lost, it starts with `short_steps`. It is undecided
 * once u has gone further than the `leash`. */
sgnb_status sgnb_descend(sgnb_jacobian *j, bool short_steps, double leash, double *u,
                         sgnb_fate *fate);

#endif
