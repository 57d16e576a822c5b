#include "grid/create.h"

#include "core/error.h"
#include "grid/geometry.h"
#include "grid/operator.h"

#include <inttypes.h>

#define MAX_POINTS (INT64_C(1) << 36)
#define MAX_SHARED_CELLS (INT64_C(1) << 24) /* keeps every message within an int */

/* As wide as lets a sweep's rings stay in the nearest caches. */
enum {
    TILE_WIDTH = 512,
    LONGEST_WHOLE_LINE = 2048
};

static sgnb_status check_create(sgnb_scheme scheme, int dim, const sgnb_axis *axes,
                                sgnb_grid **grid)
{
    SGNB_TRY(SGNB_CLEAR(grid));
    if (!sgnb_sbp_of(scheme))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "scheme is %d; it must be from SGNB_CC to SGNB_SBP8_OPT", (int)scheme);
    if (dim != 1 && dim != 2)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "dim is %d; it must be 1 or 2", dim);
    SGNB_TRY(SGNB_NOT_NULL(axes));
    int64_t points = 1;
    for (int i = 0; i < dim; i++) {
        SGNB_TRY(sgnb_line_check(scheme, i, &axes[i]));
        points *= sgnb_line_points(scheme, &axes[i]);
    }
    if (points > MAX_POINTS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "the axes' cells make a size of %" PRId64 " points; the limit is %" PRId64,
                         points, MAX_POINTS);
    return SGNB_OK;
}

static sgnb_status cut_tiles(sgnb_grid *grid)
{
    const int64_t width = sgnb_block_ceil((grid->nx + grid->tiles - 1) / grid->tiles);
    grid->tile_width = width;
    SGNB_TRY(sgnb_buffer_reserve(grid->team, "the weights", 4 * (width + SGNB_GHOSTS) + SGNB_GHOSTS,
                                 &grid->tile_weights));
    for (int64_t tile = 0; tile < grid->tiles; tile = sgnb_max(tile + 1, grid->tiles - 3))
        memcpy(sgnb_grid_tile_weights(grid, tile), grid->line[0].weights + tile * width,
               (size_t)sgnb_min(width, grid->nx - tile * width) * sizeof(double));
    return SGNB_OK;
}

static void lay_out(sgnb_grid *grid)
{
    const sgnb_team *const team = grid->team;
    grid->nx = grid->line[0].points;
    grid->tiles = grid->dim == 1 && grid->nx <= LONGEST_WHOLE_LINE
                      ? 1
                      : (grid->nx + TILE_WIDTH - 1) / TILE_WIDTH;
    const bool wraps = grid->line[0].axis.periodic, deep = wraps && grid->tiles > 1;
    grid->first_row = team ? sgnb_team_first_row(team, team->rank) : 0;
    grid->ny =
        team ? sgnb_team_first_row(team, team->rank + 1) - grid->first_row : grid->line[1].points;
    /* Shallow ghosts past the end of a row may lie in the next row's margin. */
    grid->ghost_columns = deep ? SGNB_GHOSTS : wraps * grid->line[0].radius;
    grid->margin = deep ? SGNB_GHOSTS : SGNB_BLOCK;
    grid->stride = grid->margin + sgnb_block_ceil(grid->nx) + (deep ? SGNB_GHOSTS : 0);
    grid->ghost_rows = team || grid->line[1].axis.periodic ? SGNB_GHOSTS : 0;
}

/* Ranks on different processors all take the slowest one's kernels, and so get the same bits. */
static sgnb_status choose_kernels(sgnb_grid *grid)
{
    int own = 0;
    SGNB_TRY(sgnb_team_agree(grid->team, sgnb_kernels_choose(&own)));
    double slowest = own;
    sgnb_team_maximum(grid->team, &slowest, 1);
    grid->kernels = sgnb_kernels_at((int)slowest);
    return SGNB_OK;
}

static sgnb_status build(sgnb_grid *grid, const sgnb_axis *axes)
{
    if (!grid->kernels)
        SGNB_TRY(choose_kernels(grid));
    for (int i = 0; i < 2; i++)
        SGNB_TRY(sgnb_line_init(grid->team, grid->scheme, i < grid->dim ? &axes[i] : NULL,
                                &grid->line[i]));
    lay_out(grid);
    sgnb_operator_build(grid);
    return cut_tiles(grid);
}

/* Checks the arguments on every rank, and tells the team what it shares. */
static sgnb_status admit(sgnb_team *team, sgnb_scheme scheme, int dim, const sgnb_axis *axes,
                         sgnb_grid **grid)
{
    SGNB_AGREE_EQUAL(team, check_create(scheme, dim, axes, grid), "scheme and dim", scheme, dim);
    if (!team)
        return SGNB_OK;
    if (dim != 2)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED, "dim is %d; a grid on MPI needs dim = 2", dim);
    for (int i = 0; i < dim; i++) {
        SGNB_AGREE_EQUAL(team, SGNB_OK, "axes", axes[i].lower, axes[i].upper, (double)axes[i].cells,
                         axes[i].periodic);
        if (axes[i].cells > MAX_SHARED_CELLS)
            return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                             "axes[%d].cells is %" PRId64 "; on MPI the limit is %" PRId64, i,
                             axes[i].cells, MAX_SHARED_CELLS);
    }
    team->rows = sgnb_line_points(scheme, &axes[1]);
    team->periodic = axes[1].periodic;
    if (team->size > team->rows)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "comm has %d ranks, but the grid has %" PRId64
                         " rows, and each rank needs one",
                         team->size, team->rows);
    return SGNB_OK;
}

sgnb_status sgnb_grid_create_shared(sgnb_team *team, sgnb_scheme scheme, int dim,
                                    const sgnb_axis *axes, sgnb_grid **grid)
{
    sgnb_status status = admit(team, scheme, dim, axes, grid);
    sgnb_grid *const self =
        status == SGNB_OK ? sgnb_allocate(team, "a grid", 1, sizeof *self) : NULL;
    if (!self) {
        if (team)
            team->destroy(team);
        return status == SGNB_OK ? SGNB_ERR_MEMORY : status;
    }
    self->scheme = scheme;
    self->dim = dim;
    self->team = team;
    status = build(self, axes);
    if (status == SGNB_OK)
        *grid = self;
    else
        sgnb_grid_destroy(self);
    return status;
}

sgnb_status sgnb_grid_create(sgnb_scheme scheme, int dim, const sgnb_axis *axes, sgnb_grid **grid)
{
    return sgnb_grid_create_shared(NULL, scheme, dim, axes, grid);
}

sgnb_status sgnb_grid_derive(const sgnb_grid *base, sgnb_grid **grid)
{
    sgnb_grid *const self = *grid = sgnb_allocate(base->team, "a grid", 1, sizeof *self);
    if (!self)
        return SGNB_ERR_MEMORY;
    self->scheme = base->scheme;
    self->dim = base->dim;
    self->team = base->team;
    self->kernels = base->kernels;
    self->root = sgnb_retain(base->root ? base->root : base);
    self->has_rim = base->has_rim;
    self->lattice = base->lattice;
    self->lost = base->lost;
    return build(self, (const sgnb_axis[]){base->line[0].axis, base->line[1].axis});
}

static void free_grid(sgnb_grid *grid)
{
    sgnb_medium_free(grid->medium);
    sgnb_line_free(&grid->line[0]);
    sgnb_line_free(&grid->line[1]);
    sgnb_buffer_free(&grid->tile_weights);
    if (grid->team && !grid->root)
        grid->team->destroy(grid->team);
    free(grid);
}

void sgnb_grid_destroy(sgnb_grid *grid)
{
    if (!sgnb_release(grid))
        return;
    sgnb_grid *const root = grid->root;
    free_grid(grid);
    if (sgnb_release(root))
        free_grid(root);
}
