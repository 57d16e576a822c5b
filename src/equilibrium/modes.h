/* The lowest eigenvalues of a static problem's Jacobian. */
#ifndef SGNB_EQUILIBRIUM_MODES_H
#define SGNB_EQUILIBRIUM_MODES_H

#include "equilibrium/jacobian.h"

/* As sgnb_equilibrium_modes, for the state that J is that of. */
sgnb_status sgnb_lowest_modes(sgnb_jacobian *j, int count, double *omega2, double *shapes);

#endif
