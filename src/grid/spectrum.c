/* The two ends of a derived operator's spectrum: that it is not negative, and how far it reaches.
 */
#include "grid/geometry.h"

#include <math.h>

enum {
    COLUMNS_AT_ONCE = 64,
    WINDOW = SGNB_MAX_BAND + 1,
    ITERATIONS = 24
};

/* The stiffness along one line. */
typedef struct {
    const sgnb_line *line;
    const double *a;
    int64_t stride;
} strand;

/* Row k of the line's K in folded order, by the distance back from the diagonal. */
static void folded_row(const strand *s, int64_t k, double *entries)
{
    const int64_t n = s->line->points, i = sgnb_unfold(n, k);
    memset(entries, 0, WINDOW * sizeof *entries);
    for (int offset = -s->line->reach; offset <= s->line->reach; offset++) {
        const double plain = offset ? sgnb_line_stiffness(s->line, i, offset) : 0;
        if (plain == 0)
            continue;
        const int64_t j = (i + offset + n) % n, back = k - sgnb_fold(n, j);
        const double entry = plain * (s->a[i * s->stride] + s->a[j * s->stride]) / 2;
        entries[0] += 1e-13 * fabs(entry) - entry; /* with room for rounding */
        if (back > 0)
            entries[back] = entry;
    }
}

/* Cholesky's method, without the last point, which takes the constant out of the null space. Gives
 * the point where it breaks down, or -1. */
static int64_t first_bad_pivot(const strand *s)
{
    double factor[WINDOW][WINDOW] = {{0}};
    for (int64_t k = 0; k < s->line->points - 1; k++) {
        double *const row = factor[k % WINDOW];
        const int width = (int)sgnb_min(k, 2 * s->line->reach);
        folded_row(s, k, row);
        for (int j = width; j >= 1; j--) {
            const double *const above = factor[(k - j) % WINDOW];
            for (int m = j + 1; m <= width; m++)
                row[j] -= row[m] * above[m - j];
            row[j] /= above[0];
            row[0] -= row[j] * row[j];
        }
        if (!(row[0] > 0))
            return sgnb_unfold(s->line->points, k);
        row[0] = sqrt(row[0]);
    }
    return -1;
}

static sgnb_status check_strand(const sgnb_grid *grid, int axis, int64_t across, strand s)
{
    const int64_t along = first_bad_pivot(&s);
    if (along < 0)
        return SGNB_OK;
    return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                     "stiffness is too rough for SGNB_%s near x = %g, y = %g, where it would make "
                     "the energy negative; smooth it, or use order 2: SGNB_CC or SGNB_SBP2",
                     s.line->sbp->name, grid->line[0].coordinates[axis ? across : along],
                     grid->line[1].coordinates[axis ? along : across]);
}

/* A column crosses all ranks, so the columns are gathered, a few at a time. */
static sgnb_status check_columns(const sgnb_grid *grid, const sgnb_field *a, double *table)
{
    sgnb_team *const team = grid->team;
    for (int64_t x0 = 0; x0 < grid->nx; x0 += COLUMNS_AT_ONCE) {
        const int width = (int)sgnb_min(COLUMNS_AT_ONCE, grid->nx - x0);
        for (int64_t y = 0; y < grid->ny; y++)
            memcpy(table + (grid->first_row + y) * width, sgnb_point(a, x0, y),
                   (size_t)width * sizeof *table);
        if (team)
            team->gather(team, table, width);
        sgnb_status status = SGNB_OK;
        for (int i = team ? team->rank : 0; status == SGNB_OK && i < width;
             i += team ? team->size : 1)
            status = check_strand(grid, 1, x0 + i, (strand){&grid->line[1], table + i, width});
        SGNB_AGREE(team, status);
    }
    return SGNB_OK;
}

/* K is a sum over lines, and is semidefinite if each line's part is. */
sgnb_status sgnb_medium_check_definite(const sgnb_grid *grid)
{
    const sgnb_field *const a = grid->medium->stiffness.field;
    if (!a || grid->line[0].radius == 1)
        return SGNB_OK;
    sgnb_status status = SGNB_OK;
    for (int64_t y = 0; status == SGNB_OK && y < grid->ny; y++)
        status = check_strand(grid, 0, grid->first_row + y,
                              (strand){&grid->line[0], sgnb_point(a, 0, y), 1});
    SGNB_AGREE(grid->team, status);
    if (grid->dim == 1)
        return SGNB_OK;
    double *const table =
        sgnb_allocate(grid->team, "a medium's columns",
                      grid->line[1].points * sgnb_min(COLUMNS_AT_ONCE, grid->nx), sizeof *table);
    status = table ? check_columns(grid, a, table) : SGNB_ERR_MEMORY;
    free(table);
    return status;
}

/* The sum of a row of |Δ|, with the springs that fixed walls would add. */
static double absolute_sum(const sgnb_grid *grid, int64_t x, int64_t y)
{
    const double weight = sgnb_operator_weight(grid, x, y);
    sgnb_neighbour neighbours[SGNB_MAX_NEIGHBOURS];
    double sum = 0, diagonal = 0, springs = 0;
    for (int k = sgnb_operator_row(grid, x, y, neighbours) - 1; k >= 0; k--) {
        sum += fabs(neighbours[k].stiffness);
        diagonal -= neighbours[k].stiffness;
    }
    for (int side = 0; grid->scheme == SGNB_CC && side < 4; side++)
        if (sgnb_is_on_wall(grid, side, x, y))
            springs += sgnb_wall_spring(grid, side, x, y);
    return weight > 0 ? (sum + fabs(diagonal)) / weight + springs : 0;
}

static void take_sizes(double *values, size_t bytes)
{
    for (size_t i = 0; i < bytes / sizeof *values; i++)
        values[i] = fabs(values[i]);
}

/* For any positive x, no eigenvalue exceeds the largest (|Δ| x) / x: Collatz and Wielandt. The
 * power method makes that tight. */
static double iterate(const sgnb_grid *grid, sgnb_field *sums, sgnb_field *x, sgnb_field *next)
{
    sgnb_laplacian sizes = grid->laplacian;
    take_sizes(sizes.x, sizeof sizes.x);
    take_sizes(sizes.y, sizeof sizes.y);
    for (int k = 0; k <= 2 * SGNB_MAX_REACH; k++)
        take_sizes(sizes.wall_x[k], sizeof sizes.wall_x[k]);
    for (int k = 0; k < 2 * SGNB_MAX_CLOSURE; k++)
        take_sizes(sizes.wall_y[k], sizeof sizes.wall_y[k]);
    SGNB_EACH_OWN_POINT (i, j, grid) {
        *sgnb_point(sums, i, j) = absolute_sum(grid, i, j);
        *sgnb_point(x, i, j) = 1;
    }
    const sgnb_patch whole = sgnb_patch_whole(grid);
    const sgnb_stencil stencil = {
        .form = SGNB_STENCIL_LAPLACIAN, .out = &next->rows, .in = &x->rows, .scale = 1};
    double bound = HUGE_VAL;
    for (int count = 0; count < ITERATIONS && bound > 0; count++) {
        sgnb_field_fill_ghosts(grid, &x, 1, SGNB_MAX_RADIUS, SGNB_MAX_REACH);
        grid->kernels->medium(&whole, &sizes, &stencil);
        grid->kernels->multiply_add(&whole, &next->rows, 1, &sums->rows, &x->rows);
        double largest = 0;
        SGNB_EACH_OWN_POINT (i, j, grid)
            if (*sgnb_point(next, i, j) > largest * *sgnb_point(x, i, j))
                largest = *sgnb_point(next, i, j) / *sgnb_point(x, i, j);
        sgnb_team_maximum(grid->team, &largest, 1);
        bound = fmin(bound, largest);
        if (largest > 0)
            grid->kernels->combine(&whole, &x->rows, 1 / largest, &next->rows, 1e-6, NULL);
    }
    return bound;
}

sgnb_status sgnb_medium_find_bound(sgnb_grid *grid)
{
    sgnb_medium *const medium = grid->medium;
    /* Only a cell that has lent mass is lighter than the mean of its faces. */
    const bool lends = medium->level.field && medium->rule == SGNB_TRUE_AREAS;
    if (!medium->density.field && !medium->stiffness.field && !medium->dimension && !lends) {
        medium->bound = sgnb_plain_bound(grid) * medium->stiffness.min / medium->density.min;
        return SGNB_OK;
    }
    sgnb_field *fields[3] = {NULL};
    sgnb_status status = SGNB_OK;
    for (int i = 0; status == SGNB_OK && i < 3; i++)
        status = sgnb_field_ensure(grid, &fields[i]);
    if (status == SGNB_OK) { /* rounded up, so that every instruction set finds the same */
        int exponent = 0;
        const double mantissa = frexp(iterate(grid, fields[0], fields[1], fields[2]), &exponent);
        medium->bound = ldexp(ceil(mantissa * 0x1p16 + 0.3), exponent - 16);
    }
    /* The explicit limit, and a step taken from it, stay as they were, unless they came from a
     * medium outside the shape. */
    if (lends && medium->former_bound < 4 * medium->bound)
        medium->bound = fmax(medium->bound, medium->former_bound);
    for (int i = 0; i < 3; i++)
        sgnb_field_release(fields[i]);
    return status;
}
