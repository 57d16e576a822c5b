/* Continuation of a stable state, up to its first loss of stability. */
#ifndef SGNB_EQUILIBRIUM_FOLLOW_H
#define SGNB_EQUILIBRIUM_FOLLOW_H

#include "equilibrium/path.h"

/* Carries the static state u of *p toward the path's end, and leaves the last problem loaded. It
 * also stops where u passes the largest phase. */
sgnb_status sgnb_follow(sgnb_path *path, double *u, double *p);

bool sgnb_is_at_largest_phase(const sgnb_space *space, const double *u);

#endif
