/* How a variable lies on a grid: which of its dimensions are x and y, and which way they run. */
#ifndef SGNB_NETCDF_PLACEMENT_H
#define SGNB_NETCDF_PLACEMENT_H

#include "netcdf/variable.h"

#include <sgnb.h>

typedef struct {
    int dimension[2]; /* of the variable, for each axis of the grid */
    bool descending[2];
    size_t last[SGNB_NC_MAX_RANK]; /* index in each dimension */
} sgnb_nc_placement;

/* Fails unless the shape and any coordinates are those of the whole grid. The caller holds the
 * lock. */
sgnb_status sgnb_nc_place(const sgnb_nc_variable *variable, const sgnb_grid *grid,
                          sgnb_nc_placement *placement);

#endif
