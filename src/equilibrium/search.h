/* The furthest parameter at which any stable state exists. */
#ifndef SGNB_EQUILIBRIUM_SEARCH_H
#define SGNB_EQUILIBRIUM_SEARCH_H

#include "equilibrium/path.h"

/* u is a guess, and receives the state of *p. It leaves that problem loaded. */
sgnb_status sgnb_search(sgnb_path *path, double *u, double *p);

#endif
