#include "grid/operator.h"

#define FAR (INT64_C(1) << 60)

/* Δ[i][i + k] along one axis. */
static double coefficient(const sgnb_line *line, int64_t i, int k)
{
    return k != 0 && i < line->points ? -sgnb_line_stiffness(line, i, k) / line->weights[i] : 0;
}

static void tabulate_ends(const sgnb_line *line, sgnb_laplacian *table)
{
    table->short_line = line->points;
    for (int column = 0; column < SGNB_BLOCK + line->radius; column++) {
        for (int i = 0; i < SGNB_BLOCK; i++) {
            const int near = abs(column - i) <= line->reach;
            table->ends[0][column][i] = coefficient(line, i, near * (column - i));
            table->ends[1][column][SGNB_BLOCK - 1 - i] =
                coefficient(line, line->points - 1 - i, near * (i - column));
        }
    }
}

void sgnb_operator_build(sgnb_grid *grid)
{
    const sgnb_line *const x = &grid->line[0], *const y = &grid->line[1];
    sgnb_laplacian *const table = &grid->laplacian;
    table->dim = grid->dim;
    table->radius = x->radius;
    table->reach = x->sbp->reach;
    for (int k = 1; k <= x->radius; k++) {
        table->x[k] = -x->sbp->interior[k] / x->h / x->h;
        table->y[k] = grid->dim == 2 ? -y->sbp->interior[k] / y->h / y->h : 0;
    }
    table->inner_x0 = x->closure ? SGNB_BLOCK : -FAR;
    table->inner_x1 =
        x->closure ? sgnb_max(SGNB_BLOCK, sgnb_block_floor(x->points - x->closure)) : FAR;
    table->inner_y0 = y->closure ? y->closure - grid->first_row : -FAR;
    table->inner_y1 = y->closure ? y->points - y->closure - grid->first_row : FAR;

    if (grid->dim == 1 && grid->tiles == 1 && x->closure > 1 &&
        x->points >= SGNB_BLOCK + SGNB_BLOCK)
        tabulate_ends(x, table);
    for (int k = -SGNB_MAX_REACH; k <= SGNB_MAX_REACH; k++) {
        for (int i = 0; x->closure && i < 3 * SGNB_BLOCK; i++)
            table->wall_x[SGNB_MAX_REACH + k][i] =
                coefficient(x, i < SGNB_BLOCK ? i : table->inner_x1 + i - SGNB_BLOCK, k);
        for (int i = -y->closure; i < y->closure; i++)
            table->wall_y[SGNB_MAX_CLOSURE + i][SGNB_MAX_REACH + k] =
                coefficient(y, i + (i < 0 ? y->closure : y->points - y->closure), k);
    }
}

/* The medium's factor in the entry of K between a point and the one k steps along an axis. */
static double factor(const sgnb_grid *grid, int axis, int64_t x, int64_t y, int k)
{
    if (!grid->medium)
        return 1;
    const int64_t other_x = axis ? x : x + k, other_y = axis ? y + k : y;
    sgnb_field *const *const faces = grid->medium->faces;
    if (grid->line[0].radius == 1)
        return *sgnb_point(faces[axis], sgnb_min(x, other_x), sgnb_min(y, other_y));
    return (*sgnb_point(faces[0], x, y) + *sgnb_point(faces[0], other_x, other_y)) / 2;
}

/* Adds what the terms that reach over a seam lack, at the points `near` steps from it. They reach
 * upward if the jump is to be added, and `sign` is 1. */
static void add_across(const sgnb_grid *grid, sgnb_box points, const sgnb_rows *out, int axis,
                       int near, int sign, double jump)
{
    const double *const stencil = axis ? grid->laplacian.y : grid->laplacian.x;
    SGNB_EACH_POINT (i, j, points) {
        double across = 0;
        for (int k = grid->line[axis].radius; k >= near; k--)
            across += stencil[k] * factor(grid, axis, i, j, sign * k);
        if (grid->medium)
            across *= *sgnb_point(grid->medium->inverse_mass, i, j);
        *sgnb_at(out, i, j) += sign * across * jump;
    }
}

/* A patch's halo may cross the seam, and on a short axis several times. */
static void add_seam(const sgnb_grid *grid, const sgnb_patch *patch, const sgnb_rows *out, int axis,
                     double jump)
{
    const sgnb_line *const line = &grid->line[axis];
    const sgnb_range range = axis ? sgnb_patch_points(patch).y : sgnb_patch_points(patch).x;
    const int64_t shift = axis ? grid->first_row : 0, n = line->points;
    for (int64_t seam = sgnb_floor_div(range.begin + shift, n) * n;
         seam - line->radius < range.end + shift; seam += n) {
        for (int k = line->radius; k >= 1; k--) {
            add_across(grid, sgnb_patch_slice(grid, patch, axis, seam - k), out, axis, k, 1, jump);
            add_across(grid, sgnb_patch_slice(grid, patch, axis, seam + k - 1), out, axis, k, -1,
                       jump);
        }
    }
}

void sgnb_operator_add_winding(const sgnb_grid *grid, const sgnb_patch *patch, const sgnb_rows *out,
                               const int64_t *turns)
{
    for (int axis = 0; axis < 2; axis++)
        if (turns[axis] != 0)
            add_seam(grid, patch, out, axis, 2 * SGNB_PI * (double)turns[axis]);
}

int sgnb_operator_row(const sgnb_grid *grid, int64_t x, int64_t y, sgnb_neighbour *neighbours)
{
    const int64_t row = grid->first_row + y;
    int count = 0;
    for (int axis = 0; axis < grid->dim; axis++) {
        const sgnb_line *const line = &grid->line[axis];
        const int64_t here = axis ? row : x;
        const double width = axis ? grid->line[0].weights[x] : grid->line[1].weights[row];
        for (int k = -line->reach; k <= line->reach; k++) {
            const double stiffness = k ? sgnb_line_stiffness(line, here, k) : 0;
            int64_t there = here + k;
            if (there < 0 || there >= line->points)
                there += k < 0 ? line->points : -line->points;
            if (stiffness != 0)
                neighbours[count++] =
                    (sgnb_neighbour){axis ? x : there, axis ? there : row,
                                     width * stiffness * factor(grid, axis, x, y, k)};
        }
    }
    return count;
}

bool sgnb_operator_is_fixed(const sgnb_grid *grid, unsigned pinned, int64_t x, int64_t y)
{
    for (int side = 0; pinned >> side; side++)
        if (sgnb_has_side(pinned, side) && sgnb_is_on_wall(grid, side, x, y))
            return true;
    return sgnb_medium_mass(grid, x, y) == 0;
}

void sgnb_operator_pin(const sgnb_grid *grid, const sgnb_patch *patch, unsigned pinned,
                       const sgnb_rows *out)
{
    for (int side = 0; pinned >> side; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, patch, side);
        if (sgnb_has_side(pinned, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_at(out, i, j) = 0;
    }
}

double sgnb_operator_bound(const sgnb_grid *grid)
{
    return grid->medium ? grid->medium->bound : sgnb_plain_bound(grid);
}

double sgnb_plain_bound(const sgnb_grid *grid)
{
    return sgnb_line_spectral_radius(&grid->line[0]) + sgnb_line_spectral_radius(&grid->line[1]);
}
