/* What a derived grid adds to its points. W gains a mass at each point, and each entry of K off the
 * diagonal gains a factor. */
#ifndef SGNB_GRID_MEDIUM_H
#define SGNB_GRID_MEDIUM_H

#include "grid/coefficient.h"

/* How a level becomes masses and faces: see cut.c. */
typedef enum {
    SGNB_TRUE_AREAS,
    SGNB_WHOLE_CELLS, /* for a mask */
    SGNB_FACE_MEANS   /* as release 1.1 took every level */
} sgnb_cut_rule;

struct sgnb_medium {
    /* The recipe. A grid that is derived again starts from it, so the order of deriving is free. */
    sgnb_coefficient given_density, given_stiffness; /* the user's m and a */
    sgnb_coefficient level;                          /* a shape, if it is a field */
    sgnb_cut_rule rule;
    int dimension; /* of a radial space, or 0 */

    sgnb_coefficient density, stiffness; /* m and a, carried from inside a shape to its cut cells */
    bool leaks;                          /* if they could not be */

    /* What is made from these, as sgnb_laplacian describes. Above order 2, faces[0] is the
     * stiffness. Outside a shape the mass and its inverse are both zero. */
    sgnb_field *mass, *inverse_mass, *faces[2];
    double area, bound;

    /* A shape under SGNB_FACE_MEANS, whose files still load and whose steps still run. Both are 0
     * if there is no such shape. */
    uint64_t former_hash;
    double former_bound;
};

/* Collective. Refuses a stiffness that leaves K indefinite. */
sgnb_status sgnb_medium_check_definite(const sgnb_grid *grid);

/* Collective. Sets the bound on the eigenvalues of -Δ, which holds with fixed walls too. */
sgnb_status sgnb_medium_find_bound(sgnb_grid *grid);

/* Collective. Sets grid->lost, if the grid is too coarse for some part of its smooth level. */
void sgnb_shape_find_lost(sgnb_grid *grid);

/* Collective. Gives the cells just outside a shape the values that continue those inside. */
sgnb_status sgnb_shape_extend(const sgnb_grid *grid, sgnb_coefficient *coefficient);

/* The ratio of a medium's values in two neighbouring cells, or 1 if that is a jump. */
static inline double sgnb_smooth_ratio(double a, double b)
{
    const double ratio = a / b;
    return ratio > 2.0 / 3 && ratio < 1.5 ? ratio : 1;
}

/* The rest take any grid, and a point of this rank's. */

/* Fails with SGNB_ERR_UNRESOLVED if the grid has lost a neck or a slit of its shape. */
sgnb_status sgnb_shape_check(const sgnb_grid *grid);

/* The hash that the grid has in the files of release 1.1. */
static inline uint64_t sgnb_former_hash(const sgnb_grid *grid)
{
    return grid->medium && grid->medium->former_hash ? grid->medium->former_hash : grid->hash;
}

/* The bound that a shape had in that release, and otherwise 0. */
static inline double sgnb_former_bound(const sgnb_grid *grid)
{
    return grid->medium ? grid->medium->former_bound : 0;
}

/* The mass, if it is zero outside a shape, and otherwise NULL. */
static inline const sgnb_rows *sgnb_shape_mask(const sgnb_grid *grid)
{
    return grid->medium && grid->medium->level.field ? &grid->medium->mass->rows : NULL;
}

static inline double sgnb_medium_mass(const sgnb_grid *grid, int64_t x, int64_t y)
{
    return grid->medium ? *sgnb_point(grid->medium->mass, x, y) : 1;
}

#endif
