/* What the boundary conditions add to the equation. The SAT terms leave (g - κu - c u_t) times a
 * lift on each free wall. A fixed wall pins its points, or on CC anchors them by springs. */
#ifndef SGNB_MODEL_WALLS_H
#define SGNB_MODEL_WALLS_H

#include "grid/geometry.h"
#include "model/table.h"

#include <sgnb/boundary.h>

enum {
    SGNB_SIDES = 4
};

/* Each array is indexed by sgnb_side, and a set of sides has the bits 1 << side. Zeros are zero
 * flux. */
typedef struct {
    double kappa[SGNB_SIDES], c[SGNB_SIDES];
    double flux[SGNB_SIDES], value[SGNB_SIDES]; /* a constant g, on a free and on a fixed wall */
    sgnb_function g[SGNB_SIDES];                /* and a g that is not constant */
    void *user[SGNB_SIDES];
    unsigned fixed, functions;
    double rim_flux, slope[2];
    int64_t turns[2];
} sgnb_conditions;

/* The table that is a side's g, or NULL. */
static inline sgnb_table *sgnb_side_table(const sgnb_conditions *conditions, int side)
{
    return conditions->g[side] == sgnb_table_function ? conditions->user[side] : NULL;
}

static inline bool sgnb_any_side(const double *values)
{
    return values[0] != 0 || values[1] != 0 || values[2] != 0 || values[3] != 0;
}

static inline unsigned sgnb_pinned_sides(const sgnb_grid *grid, const sgnb_conditions *conditions)
{
    return grid->scheme == SGNB_CC ? 0 : conditions->fixed;
}

static inline unsigned sgnb_anchored_sides(const sgnb_grid *grid, const sgnb_conditions *conditions)
{
    return grid->scheme == SGNB_CC ? conditions->fixed : 0;
}

/* All that follows works on this rank's own points, and is not collective. */

/* out += amount lift x on one wall, where a NULL x stands for ones. */
void sgnb_wall_add(const sgnb_grid *grid, const sgnb_patch *patch, int side, const sgnb_rows *out,
                   double amount, const sgnb_rows *x);

/* The same on every wall, where the amount is scale values[side]. */
void sgnb_walls_add(const sgnb_grid *grid, const sgnb_patch *patch, const sgnb_rows *out,
                    double scale, const double *values, const sgnb_rows *x);

/* The constant fluxes and the applied field: their force, added to `out`, and their largest size.
 */
void sgnb_walls_add_feed(const sgnb_grid *grid, const sgnb_conditions *conditions,
                         const sgnb_rows *out);
double sgnb_walls_feed_size(const sgnb_conditions *conditions);

/* Puts g at time t on these sides in a perimeter: see sgnb_wall_rows. If `span` is not 0, it puts
 * ∂g/∂t there, from values within that span of t. */
sgnb_status sgnb_walls_sample(const sgnb_grid *grid, const sgnb_conditions *conditions,
                              unsigned sides, double t, double span, double *perimeter);

/* The span for a rate, in steps. */
#define SGNB_RATE_SPAN 0.25

/* Copies a perimeter onto these sides. The walls in y come last, and so own the corners. */
void sgnb_walls_copy(const sgnb_grid *grid, unsigned sides, double *perimeter,
                     const sgnb_rows *out);

#endif
