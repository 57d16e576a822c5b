#include "sweep/sweep.h"

#include "core/numbers.h"
#include "core/threads.h"

/* With less than this to do, a thread costs more to wake than it saves. */
enum {
    POINTS_PER_THREAD = 8192
};

/* Points in one call of a kernel: enough to hide its set-up, and no more. A wide stencil takes
 * twice as many, because each call reloads the rows around its band. */
enum {
    BAND_POINTS = 1024
};

/* How the temporary rows of one thread are laid out. */
typedef struct {
    int64_t halo_x, halo_y; /* the most that level 0 reaches past a piece */
    int64_t band, lag;      /* rows that a level takes at once, and trails the one before by */
    int64_t stride;
    int64_t ring_rows, kept_rows, scratch_rows;
    int64_t size;
} layout;

static int64_t power_of_two(int64_t at_least)
{
    return at_least > 1 ? INT64_C(2) << (63 - __builtin_clzll((uint64_t)at_least - 1)) : 1;
}

static layout layout_of(const sgnb_grid *grid, sgnb_shape shape)
{
    layout l;
    const bool has_x_halo = grid->tiles > 1;
    l.halo_x = has_x_halo ? sgnb_block_ceil(sgnb_line_halo(&grid->line[0], shape.levels - 1)) : 0;
    l.halo_y = sgnb_line_halo(&grid->line[1], shape.levels - 1);
    l.band = (grid->line[1].reach > 1 ? 2 : 1) * BAND_POINTS /
             power_of_two(sgnb_min(grid->tile_width, BAND_POINTS));
    l.lag = grid->line[1].reach;
    l.stride = SGNB_BLOCK + grid->tile_width + 2 * l.halo_x;
    const int64_t all = grid->ny + (grid->ghost_rows ? 2 * l.halo_y : 0);
    l.ring_rows = power_of_two(sgnb_min(all, l.band + 2 * l.lag));
    l.kept_rows = power_of_two(sgnb_min(all, l.band + (shape.levels - 1) * l.lag));
    l.scratch_rows = power_of_two(sgnb_min(all, l.band));
    l.size = 2 * SGNB_BLOCK + l.stride * (shape.rings * l.ring_rows + shape.kept * l.kept_rows +
                                          shape.scratch * l.scratch_rows);
    return l;
}

static int threads_worth_using(const sgnb_grid *grid, int wanted)
{
    const int64_t worth = sgnb_grid_size(grid) / POINTS_PER_THREAD;
    return worth > 1 ? (int)sgnb_min(worth, sgnb_threads_allowed(grid->team, wanted)) : 1;
}

sgnb_status sgnb_workspace_reserve(sgnb_workspace *workspace, const sgnb_grid *grid, int threads,
                                   sgnb_shape shape)
{
    const int count = threads_worth_using(grid, threads);
    const layout l = layout_of(grid, sgnb_sweep_is_one_patch(grid)
                                         ? (sgnb_shape){.levels = 1, .rings = SGNB_MAX_RINGS}
                                         : shape);
    const int64_t share = sgnb_max(workspace->share, l.size);
    sgnb_team *const team = grid->team;
    SGNB_TRY(sgnb_buffer_reserve(team, "the sums", grid->tiles * grid->ny * shape.sums + 1,
                                 &workspace->partial_sums));
    if (grid->tiles > 1 || team)
        SGNB_TRY(sgnb_buffer_reserve(team, "the sums", grid->line[1].points * shape.sums + 1,
                                     &workspace->row_sums));
    SGNB_TRY(
        sgnb_buffer_reserve(team, "the walls", 2 * sgnb_perimeter(grid), &workspace->perimeter));
    SGNB_TRY(sgnb_buffer_reserve(team, "the workspace", count * share, &workspace->rows));
    for (int i = 0; sgnb_sweep_is_one_patch(grid) && i < SGNB_MAX_RINGS; i++)
        workspace->lines[i] =
            (sgnb_rows){workspace->rows.data + SGNB_BLOCK + i * l.stride, l.stride, 0, 0};
    workspace->grid = grid;
    workspace->threads = count;
    workspace->share = share;
    return SGNB_OK;
}

void sgnb_workspace_limit(sgnb_workspace *workspace, int threads)
{
    if (threads > 0 && threads < workspace->threads)
        workspace->threads = threads;
}

void sgnb_workspace_free(sgnb_workspace *workspace)
{
    sgnb_buffer_free(&workspace->rows);
    sgnb_buffer_free(&workspace->perimeter);
    sgnb_buffer_free(&workspace->partial_sums);
    sgnb_buffer_free(&workspace->row_sums);
}

/* One sweep, cut into a piece for each thread: slabs of rows, or else runs of tiles. */
typedef struct {
    const sgnb_workspace *workspace;
    const sgnb_sweep *sweep;
    layout layout;
    int pieces;
    bool by_rows;
    const sgnb_rows *streams[SGNB_MAX_STREAMS + 1];
} schedule;

static const sgnb_rows **add_stream(const sgnb_rows **next, const sgnb_rows *rows)
{
    *next = rows;
    return rows ? next + 1 : next;
}

/* The stored fields that the wavefront meets first: the update's, or else the output and inputs. */
static void list_streams(const sgnb_sweep *sweep, const sgnb_rows **next)
{
    const sgnb_update *const update = sweep->update;
    if (update) {
        const sgnb_rows *const all[] = {update->u, update->v, update->p, update->q,
                                        update->history};
        for (int i = 0; i < SGNB_MAX_STREAMS; i++)
            next = add_stream(next, all[i]);
    } else {
        next = add_stream(next, sgnb_field_rows(sweep->output));
        for (int i = 0; i < SGNB_MAX_STREAMS - 1; i++)
            next = add_stream(next, sgnb_field_rows(sweep->inputs[i]));
    }
}

static schedule schedule_of(const sgnb_workspace *workspace, const sgnb_sweep *sweep)
{
    const sgnb_grid *const grid = workspace->grid;
    schedule s = {workspace, sweep, layout_of(grid, sweep->shape), 1, true, {NULL}};
    list_streams(sweep, s.streams);
    /* A forked child has lost OpenMP's threads, and would wait for them for ever. */
    if (workspace->threads > 1 && !sgnb_system_has_forked()) {
        const int64_t slabs = sgnb_clamp(grid->ny / (s.layout.halo_y + 4), 1, workspace->threads);
        const int64_t runs = sgnb_min(grid->tiles, workspace->threads);
        s.by_rows = slabs >= runs;
        s.pieces = (int)sgnb_max(slabs, runs);
    }
    return s;
}

static sgnb_box piece_of(const schedule *s, int piece)
{
    const sgnb_grid *const grid = s->workspace->grid;
    sgnb_box own = {{0, grid->nx}, {0, grid->ny}};
    if (s->pieces == 1)
        return own;
    if (s->by_rows) {
        own.y = (sgnb_range){grid->ny * piece / s->pieces, grid->ny * (piece + 1) / s->pieces};
    } else {
        own.x.begin = grid->tiles * piece / s->pieces * grid->tile_width;
        own.x.end = sgnb_min(grid->nx, grid->tiles * (piece + 1) / s->pieces * grid->tile_width);
    }
    return own;
}

/* The blocks of a piece that no other piece reads, and no ghost copies. */
static sgnb_box private_part(const schedule *s, sgnb_box own)
{
    const sgnb_grid *const grid = s->workspace->grid;
    const bool wraps_x = grid->line[0].axis.periodic, wraps_y = grid->line[1].axis.periodic;
    const int64_t dx = s->layout.halo_x + SGNB_BLOCK, dy = s->layout.halo_y;
    sgnb_box inner = {{own.x.begin, sgnb_block_ceil(own.x.end)}, own.y};
    if (wraps_x || own.x.begin > 0)
        inner.x.begin = sgnb_min(inner.x.begin + dx, inner.x.end);
    if (wraps_x || own.x.end < grid->nx)
        inner.x.end = sgnb_max(sgnb_block_floor(own.x.end) - dx, inner.x.begin);
    if (wraps_y || grid->first_row + own.y.begin > 0)
        inner.y.begin = sgnb_min(inner.y.begin + dy, inner.y.end);
    if (wraps_y || grid->first_row + own.y.end < grid->line[1].points)
        inner.y.end = sgnb_max(inner.y.end - dy, inner.y.begin);
    return inner;
}

static void update_box(const schedule *s, int64_t x0, int64_t x1, int64_t y0, int64_t y1)
{
    if (x0 < x1 && y0 < y1) {
        const sgnb_patch patch = {.x0 = x0, .x1 = x1, .y0 = y0, .y1 = y1};
        s->workspace->grid->kernels->update(&patch, s->sweep->update);
    }
}

/* Others read the rim of a piece, so it is updated before any piece starts. The private part is
 * updated by the wavefront, when it is on its way into the cache anyway. */
static void update_rim(const schedule *s, int piece)
{
    const sgnb_box own = piece_of(s, piece), inner = private_part(s, own);
    const int64_t x0 = own.x.begin, x1 = sgnb_block_ceil(own.x.end);
    update_box(s, x0, x1, own.y.begin, inner.y.begin);
    update_box(s, x0, inner.x.begin, inner.y.begin, inner.y.end);
    update_box(s, inner.x.end, x1, inner.y.begin, inner.y.end);
    update_box(s, x0, x1, inner.y.end, own.y.end);
}

static void place_rings(const schedule *s, int piece, int64_t origin, sgnb_rows *rings)
{
    const sgnb_shape shape = s->sweep->shape;
    const layout *const l = &s->layout;
    const int counts[] = {shape.rings, shape.kept, shape.scratch};
    const int64_t heights[] = {l->ring_rows, l->kept_rows, l->scratch_rows};
    double *next = s->workspace->rows.data + piece * s->workspace->share + SGNB_BLOCK;
    for (int kind = 0; kind < 3; kind++) {
        for (int i = 0; i < counts[kind]; i++, next += heights[kind] * l->stride)
            *rings++ = (sgnb_rows){next, l->stride, heights[kind] - 1, origin};
    }
}

/* What each level covers, so that the last one covers `own`. */
static void cover(const sgnb_grid *grid, sgnb_box own, int levels, sgnb_box *covers)
{
    const int64_t shift = grid->first_row;
    sgnb_range x = own.x, y = {own.y.begin + shift, own.y.end + shift};
    for (int level = levels - 1; level >= 0; level--) {
        covers[level] = (sgnb_box){x, {y.begin - shift, y.end - shift}};
        x = grid->tiles > 1 ? sgnb_line_widen(&grid->line[0], x) : x;
        y = sgnb_line_widen(&grid->line[1], y);
    }
}

/* How far the next band's start lies past level 1, or 0 if that would leave the field. A line has
 * one band, and its next tile takes that place. */
static int64_t lead_at(const schedule *s, int64_t tile, int64_t front)
{
    const sgnb_grid *const grid = s->workspace->grid;
    if (grid->dim == 1)
        return tile + 3 < grid->tiles ? grid->tile_width : 0;
    const int64_t band = s->layout.band;
    return front + 2 * band <= grid->ny ? (band + s->layout.lag) * grid->stride : 0;
}

/* What all the patches of a tile have in common. */
static inline void describe_tile(const sgnb_grid *grid, int64_t tile, sgnb_shape shape,
                                 const sgnb_rows *rings, sgnb_patch *patch)
{
    const int64_t x0 = tile * grid->tile_width,
                  closure = grid->line[0].closure * (grid->scheme != SGNB_CC);
    const int64_t x1 = sgnb_min(x0 + grid->tile_width, sgnb_block_floor(grid->nx - closure));
    patch->even_x0 = sgnb_max(x0, sgnb_block_ceil(closure));
    patch->even_x1 = x1;
    if (x1 <= patch->even_x0)
        patch->even_x0 = patch->even_x1 = x0;
    patch->mass = grid->medium ? &grid->medium->mass->rows : NULL;
    patch->sum_count = shape.sums;
    patch->ring = rings;
    patch->kept = rings + shape.rings;
    patch->scratch = rings + shape.rings + shape.kept;
}

/* Takes the wavefront up one tile. `stale` is what the update has yet to reach. */
static void sweep_tile(const schedule *s, int piece, int64_t tile, sgnb_range rows, sgnb_box *stale)
{
    const sgnb_grid *const grid = s->workspace->grid;
    const sgnb_sweep *const sweep = s->sweep;
    const sgnb_shape shape = sweep->shape;
    const int64_t band = s->layout.band, lag = s->layout.lag, x0 = tile * grid->tile_width;
    const sgnb_box own = {{x0, sgnb_min(x0 + grid->tile_width, grid->nx)}, rows};

    sgnb_box covers[SGNB_MAX_DEPTH + 1];
    sgnb_rows rings[SGNB_MAX_RINGS];
    cover(grid, own, shape.levels, covers);
    place_rings(s, piece, x0 - s->layout.halo_x, rings);
    const double *const weights = sgnb_grid_tile_weights(grid, tile);
    sgnb_patch patch;
    describe_tile(grid, tile, shape, rings, &patch);
    patch.own_y0 = rows.begin;
    patch.own_y1 = rows.end;
    patch.sums = s->workspace->partial_sums.data + tile * grid->ny * shape.sums;
    patch.streams = s->streams;
    memset(patch.sums + rows.begin * shape.sums, 0,
           (size_t)((rows.end - rows.begin) * shape.sums) * sizeof(double));

    const int64_t reached =
        sgnb_clamp(sgnb_block_ceil(covers[0].x.end), stale->x.begin, stale->x.end);
    const int64_t finish = rows.end + (shape.levels - 1) * lag;
    for (int64_t front = covers[0].y.begin; front < finish; front += band) {
        if (sweep->update)
            update_box(s, stale->x.begin, reached, sgnb_max(front, stale->y.begin),
                       sgnb_min(front + band, stale->y.end));
        for (int level = 0; level < shape.levels; level++) {
            const sgnb_box *const part = &covers[level];
            patch.y0 = sgnb_max(part->y.begin, front - level * lag);
            patch.y1 = sgnb_min(part->y.end, front - level * lag + band);
            if (patch.y0 >= patch.y1)
                continue;
            patch.first = part->x.begin;
            patch.last = part->x.end;
            patch.x0 = sgnb_block_floor(patch.first);
            patch.x1 = sgnb_block_ceil(patch.last);
            patch.weights = weights + (patch.x0 - x0);
            patch.lead = level == 1 ? lead_at(s, tile, front) : 0;
            sweep->run(sweep->context, level, &patch);
        }
    }
    stale->x.begin = reached;
}

static void sweep_piece(const schedule *s, int piece)
{
    const int64_t width = s->workspace->grid->tile_width;
    const sgnb_box own = piece_of(s, piece);
    sgnb_box stale = private_part(s, own);
    for (int64_t tile = own.x.begin / width; tile * width < own.x.end; tile++)
        sweep_tile(s, piece, tile, own.y, &stale);
}

static void for_each_piece(const schedule *s, void (*work)(const schedule *, int))
{
    if (s->pieces == 1) {
        work(s, 0);
        return;
    }
    /* The team keeps its size from sweep to sweep, or else OpenMP would allocate a new one. */
#ifdef _OPENMP
#pragma omp parallel for num_threads(s->workspace->threads) schedule(static)
#endif
    for (int piece = 0; piece < s->pieces; piece++)
        work(s, piece);
}

/* Adds the tiles of each row and then the rows, in an order that no cut of the grid changes. */
static void add_up(const sgnb_workspace *workspace, int count, double *totals)
{
    const sgnb_grid *const grid = workspace->grid;
    const double *rows = workspace->partial_sums.data;
    if (grid->tiles > 1 || grid->team) {
        const int64_t per_tile = grid->ny * count;
        double *const own = workspace->row_sums.data + grid->first_row * count;
        for (int64_t i = 0; i < per_tile; i++) {
            sgnb_sum sum = {rows[i], 0};
            for (int64_t tile = 1; tile < grid->tiles; tile++)
                sgnb_sum_add(&sum, rows[tile * per_tile + i]);
            own[i] = sgnb_sum_value(sum);
        }
        if (grid->team)
            grid->team->gather(grid->team, workspace->row_sums.data, count);
        rows = workspace->row_sums.data;
    }
    for (int k = 0; k < count; k++) {
        sgnb_sum sum = {0, 0};
        for (int64_t y = 0; y < grid->line[1].points; y++)
            sgnb_sum_add(&sum, grid->line[1].weights[y] * rows[y * count + k]);
        totals[k] = sgnb_sum_value(sum);
    }
}

/* Planning a wavefront would take as long as a short line's step. */
static void sweep_line(const sgnb_workspace *workspace, const sgnb_sweep *sweep, double *totals)
{
    const sgnb_grid *const grid = workspace->grid;
    sgnb_patch patch;
    describe_tile(grid, 0, sweep->shape, workspace->lines, &patch);
    patch.x0 = patch.first = patch.y0 = patch.own_y0 = patch.lead = 0;
    patch.x1 = grid->tile_width;
    patch.last = grid->nx;
    patch.y1 = patch.own_y1 = 1;
    patch.weights = sgnb_grid_tile_weights(grid, 0);
    patch.sums = totals;
    patch.streams = NULL;
    for (int k = 0; k < sweep->shape.sums; k++)
        totals[k] = 0;
    if (sweep->update)
        grid->kernels->update(&patch, sweep->update);
    if (grid->ghost_columns && sweep->shape.levels > 1)
        sgnb_field_fill_ghosts(grid, sweep->inputs, SGNB_MAX_INPUTS, grid->ghost_columns, 0);
    for (int level = 0; level < sweep->shape.levels; level++)
        sweep->run(sweep->context, level, &patch);
}

void sgnb_sweep_run(const sgnb_workspace *workspace, const sgnb_sweep *sweep, double *totals)
{
    const sgnb_grid *const grid = workspace->grid;
    if (sgnb_sweep_is_one_patch(grid)) {
        sweep_line(workspace, sweep, totals);
        return;
    }
    const schedule s = schedule_of(workspace, sweep);
    const int stencils = sweep->shape.levels - 1;
    if (sweep->update)
        for_each_piece(&s, update_rim);
    const int64_t depth_x = grid->line[0].axis.periodic ? stencils * grid->line[0].radius : 0;
    sgnb_field_fill_ghosts(grid, sweep->inputs, SGNB_MAX_INPUTS, depth_x, s.layout.halo_y);
    for_each_piece(&s, sweep_piece);
    if (sweep->shape.sums > 0)
        add_up(workspace, sweep->shape.sums, totals);
}

sgnb_status sgnb_sweep_once(const sgnb_grid *grid, const sgnb_sweep *sweep, double *totals)
{
    sgnb_workspace workspace = {0};
    const sgnb_status status = sgnb_workspace_reserve(&workspace, grid, 1, sweep->shape);
    if (status == SGNB_OK)
        sgnb_sweep_run(&workspace, sweep, totals);
    sgnb_workspace_free(&workspace);
    return status;
}
