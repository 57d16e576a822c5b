/* The tables of each scheme at unit spacing: diagonal weights H and a symmetric stiffness M. */
#ifndef SGNB_GRID_SBP_H
#define SGNB_GRID_SBP_H

#include "kernel/kernel.h"

#include <sgnb/grid.h>

typedef struct {
    const char *name;
    int radius;             /* of the interior stencil: half the order */
    int closure;            /* rows at a wall that differ from it; the far wall mirrors them */
    int reach;              /* the largest |i - j| of a nonzero M[i][j] */
    int min_cells;          /* between walls */
    double spectral_radius; /* a bound on that of H⁻¹M */
    double weights[SGNB_MAX_CLOSURE];
    double interior[SGNB_MAX_RADIUS + 1]; /* M[i][i ± k] */
    double boundary[SGNB_MAX_CLOSURE][SGNB_MAX_CLOSURE + SGNB_MAX_RADIUS];
} sgnb_sbp;

/* NULL if there is no such scheme. */
const sgnb_sbp *sgnb_sbp_of(sgnb_scheme scheme);

#endif
