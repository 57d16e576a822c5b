/* The potential V on vectors, and its own scales. Those come from V' near the values that u has,
 * and never from a polynomial's range or a callback's bound on the curvature. */
#ifndef SGNB_EQUILIBRIUM_WELL_H
#define SGNB_EQUILIBRIUM_WELL_H

#include "equilibrium/space.h"
#include "model/terms.h"

/* It starts as zeros. The first two are 1 for the sine. */
typedef struct {
    double reach;     /* the change of u that bends V'; infinite if V' is linear */
    double curvature; /* the size of V'' within that */
    double finest;    /* the least spacing at which a difference of V' was seen to bend */
    bool level;       /* whether V' is constant there, so that the curvature is only a floor */
} sgnb_gauge;

/* V and V' at `count` points of a vector. */
void sgnb_well_evaluate(const sgnb_grid *grid, const sgnb_well *well, int64_t count,
                        const double *u, double *value, double *slope);

/* Makes the gauge that of the values in `extent`. A pure power about its zero has no scale, and
 * takes that at which its curvature is the `faintest` that shows. */
void sgnb_well_gauge(const sgnb_grid *grid, const sgnb_well *well, sgnb_extent extent,
                     double faintest, sgnb_gauge *gauge);

/* out = V''(u), with four vectors of scratch. */
void sgnb_well_curvatures(const sgnb_space *space, const sgnb_well *well, const sgnb_gauge *gauge,
                          const double *u, double *const *scratch, double *out);

#endif
