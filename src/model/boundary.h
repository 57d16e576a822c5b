#ifndef SGNB_MODEL_BOUNDARY_H
#define SGNB_MODEL_BOUNDARY_H

#include "model/walls.h"

struct sgnb_boundary {
    sgnb_references references;
    sgnb_grid *grid;
    sgnb_conditions conditions;
    uint64_t revision; /* grows with every change */
};

#endif
