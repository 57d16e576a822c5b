/* The grid, and how this rank stores and cuts up its share of it. */
#ifndef SGNB_GRID_GRID_H
#define SGNB_GRID_GRID_H

#include "core/error.h"
#include "core/memory.h"
#include "core/numbers.h"
#include "grid/line.h"

enum {
    /* A sweep applies the stencil at most SGNB_MAX_DEPTH / radius times in a row. */
    SGNB_MAX_DEPTH = 48,
    /* The ghost rows or columns that this needs, with a closure's slack. */
    SGNB_GHOSTS = 64
};

typedef struct sgnb_medium sgnb_medium;

/* A part of a shape that is too narrow for the grid, and a cell of the whole grid that is there. */
typedef struct {
    enum {
        SGNB_NOTHING_LOST,
        SGNB_NECK,
        SGNB_SLIT
    } kind;
    int64_t x, y;
} sgnb_lost;

struct sgnb_grid {
    sgnb_references references;
    sgnb_scheme scheme;
    int dim;
    sgnb_line line[2];
    sgnb_team *team;

    /* This rank has ny whole rows of nx points. Its row y is row first_row + y of the grid. */
    int64_t nx, ny, first_row;

    /* A stored row has `margin` columns before x = 0, and a field has ghosts on either side. */
    int64_t stride, margin, ghost_columns, ghost_rows;

    /* Columns are cut into tiles that depend on nx alone, because sums are formed for each. */
    int64_t tiles, tile_width;
    sgnb_buffer tile_weights;

    const sgnb_kernels *kernels;
    sgnb_laplacian laplacian;

    sgnb_grid *root;     /* the plain grid that owns the team, or NULL if this is that grid */
    sgnb_medium *medium; /* NULL if Δ and W are the plain ones */
    bool has_rim;
    bool lattice;   /* whether the points are the physics */
    sgnb_lost lost; /* not in the medium, as a lost slit may be all that there is of a shape */
    uint64_t hash;  /* of a medium, and otherwise 0 */
};

/* A periodic row of one tile needs no halo: its ends are copied across before each stencil. */
static inline bool sgnb_grid_wraps_in_place(const sgnb_grid *grid)
{
    return grid->line[0].axis.periodic && grid->tiles == 1;
}

static inline bool sgnb_grid_is_shared(const sgnb_grid *grid)
{
    return grid->team && grid->team->size > 1;
}

sgnb_status sgnb_grid_check_axis(const sgnb_grid *grid, int axis);
sgnb_status sgnb_grid_check_turns(const sgnb_grid *grid, int axis, int64_t turns);

/* A tile's weights from its first column on, with zeros in the SGNB_GHOSTS on either side. Only
 * four tiles differ: the first, the last two, and any other. */
static inline double *sgnb_grid_tile_weights(const sgnb_grid *grid, int64_t tile)
{
    const int64_t kind = tile == 0 ? 0 : sgnb_min(3, grid->tiles - tile);
    return grid->tile_weights.data + SGNB_GHOSTS + kind * (grid->tile_width + SGNB_GHOSTS);
}

#endif
