/* Creates and destroys a grid. */
#ifndef SGNB_GRID_CREATE_H
#define SGNB_GRID_CREATE_H

#include "grid/grid.h"

/* sgnb_grid_create on a team, which may be NULL. It takes over the team, even if it fails. */
sgnb_status sgnb_grid_create_shared(sgnb_team *team, sgnb_scheme scheme, int dim,
                                    const sgnb_axis *axes, sgnb_grid **grid);

/* Collective. A grid with the points of `base`, and as yet no medium. */
sgnb_status sgnb_grid_derive(const sgnb_grid *base, sgnb_grid **grid);

#endif
