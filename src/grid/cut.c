/* Cut cells. A cell's true area gives order 2, but a sliver with a whole face would have a huge
 * frequency. With the mean of its faces no cell has a higher one than on the plain grid. So a cell
 * that is lighter than that mean borrows the rest from its neighbours, and the total is kept. */
#include "grid/cut.h"

#include "grid/level.h"
#include "grid/patch.h"
#include "grid/shore.h"

#include <math.h>

/* A face with less than this inside is closed, so that no mass is too small to invert. */
#define SMALLEST_FRACTION 1e-12

/* No cell borrows beyond this part of a whole one, and fuller cells lend down to it. A higher floor
 * makes loans reach deeper, and a lower one cuts the explicit limit. */
#define HIGHEST_FLOOR 0.85

/* Counts as spare in every cell, so that a debt moves on where no neighbour has any. */
#define TOKEN_SPARE 1e-6

enum {
    ROUNDS = 6
};

/* Four times the level at a cell's lower corner. */
static double corner(const sgnb_grid *grid, int64_t x, int64_t y)
{
    const double sum = (sgnb_level_at(grid, x - 1, y - 1) + sgnb_level_at(grid, x, y)) +
                       (sgnb_level_at(grid, x - 1, y) + sgnb_level_at(grid, x, y - 1));
    const bool inner = x > 0 && x < grid->nx && y > 0 && y < grid->ny;
    return inner || grid->medium->rule == SGNB_FACE_MEANS ? sum
                                                          : sgnb_shore_corner(grid, x, y, sum);
}

/* The part of a segment where a linear function is negative, from its values at the ends. */
static double part_of_segment(double a, double b)
{
    const double low = a < b ? a : b, high = a < b ? b : a;
    if (low >= 0 || high <= 0)
        return low < 0;
    const double inside = low / (low - high);
    return inside < SMALLEST_FRACTION ? 0 : inside;
}

/* The same for a triangle. The line of zeros cuts off the vertex whose sign is the odd one. */
static double part_of_triangle(double a, double b, double c)
{
    const int negative = (a < 0) + (b < 0) + (c < 0);
    if (negative % 3 == 0)
        return negative > 0;
    const bool odd = negative == 1;
    const double values[] = {a, b, c, a, b};
    const double *const v = values + ((a < 0) == odd ? 0 : (b < 0) == odd ? 1 : 2);
    const double tip = v[0] / (v[0] - v[1]) * (v[0] / (v[0] - v[2]));
    return odd ? tip : 1 - tip;
}

static int step_along(int axis, int side)
{
    return side / 2 == axis ? 2 * (side % 2) - 1 : 0;
}

static bool joins_in_mask(const sgnb_grid *grid, int side, int64_t x, int64_t y)
{
    return sgnb_level_at(grid, x, y) < 0 &&
           (sgnb_is_on_wall(grid, side, x, y) ||
            sgnb_level_at(grid, x + step_along(0, side), y + step_along(1, side)) < 0);
}

double sgnb_cut_face(const sgnb_grid *grid, int side, int64_t x, int64_t y)
{
    if (!grid->medium->level.field)
        return 1;
    if (grid->medium->rule == SGNB_WHOLE_CELLS)
        return joins_in_mask(grid, side, x, y);
    x += side == 1;
    y += side == 3;
    return part_of_segment(corner(grid, x, y), corner(grid, x + (side >= 2), y + (side < 2)));
}

/* A face's share in Δ, as a multiple of that of a face between neighbours along x. */
static double share(const sgnb_grid *grid, int side)
{
    const double aspect = grid->line[0].h / grid->line[1].h;
    return side < 2 ? 1 : aspect * aspect;
}

/* The parts that are inside: of the faces, as a mean by their shares, and of the area. */
typedef struct {
    double mean, area;
} cell;

/* The level is linear on each of four triangles, which join the centre to a face. */
static cell cut(const sgnb_grid *grid, int64_t x, int64_t y)
{
    static const int ends[4][2] = {{0, 2}, {1, 3}, {0, 1}, {2, 3}};
    const double centre = 4 * sgnb_level_at(grid, x, y);
    const double corners[] = {corner(grid, x, y), corner(grid, x + 1, y), corner(grid, x, y + 1),
                              corner(grid, x + 1, y + 1)};
    double faces[4], area = 0;
    for (int side = 0; side < 4; side++) {
        const double a = corners[ends[side][0]], b = corners[ends[side][1]];
        faces[side] = part_of_segment(a, b);
        area += part_of_triangle(centre, a, b) / 4;
    }
    const double mean =
        (faces[0] + faces[1] + share(grid, 2) * (faces[2] + faces[3])) / (2 + 2 * share(grid, 2));
    return (cell){mean, mean > 0 ? area : 0};
}

double sgnb_cut_area(const sgnb_grid *grid, int64_t x, int64_t y)
{
    return grid->medium->rule == SGNB_WHOLE_CELLS ? sgnb_level_at(grid, x, y) < 0
                                                  : cut(grid, x, y).area;
}

/* What a cell borrows up to, and lends down to. */
static double floor_of(cell c)
{
    return fmin(c.mean, HIGHEST_FLOOR);
}

/* How much of its neighbour's debt the cell across a face takes on, given what it has to spare. */
static double credit(const sgnb_grid *grid, int side, int64_t x, int64_t y, double spare)
{
    return share(grid, side) * sgnb_cut_face(grid, side, x, y) * (fmax(spare, 0) + TOKEN_SPARE);
}

/* A field's value across a face, or 0 across a wall. */
static double across(const sgnb_grid *grid, const sgnb_field *field, int side, int64_t x, int64_t y)
{
    return sgnb_is_on_wall(grid, side, x, y)
               ? 0
               : *sgnb_point(field, x + step_along(0, side), y + step_along(1, side));
}

/* A cell's debt over all its neighbours' credit. */
static double demand(const sgnb_grid *grid, const sgnb_field *spare, int64_t x, int64_t y)
{
    const double debt = -*sgnb_point(spare, x, y);
    double total = 0;
    for (int side = 0; debt > 0 && side < 4; side++)
        if (!sgnb_is_on_wall(grid, side, x, y))
            total += credit(grid, side, x, y, across(grid, spare, side, x, y));
    return total > 0 ? debt / total : 0;
}

/* Collective. Each debt is paid in full. A lender that is left short borrows in the next round. */
static void borrow(const sgnb_grid *grid, sgnb_field *spare, sgnb_field *demands)
{
    sgnb_field_fill_ghosts(grid, &spare, 1, 1, 1);
    SGNB_EACH_OWN_POINT (x, y, grid)
        *sgnb_point(demands, x, y) = demand(grid, spare, x, y);
    sgnb_field_fill_ghosts(grid, &demands, 1, 1, 1);
    SGNB_EACH_OWN_POINT (x, y, grid) {
        double *const own = sgnb_point(spare, x, y), lent = 0;
        for (int side = 0; side < 4; side++) {
            const double asked = across(grid, demands, side, x, y);
            lent += asked > 0 ? asked * credit(grid, side, x, y, *own) : 0;
        }
        *own = (*sgnb_point(demands, x, y) > 0 ? 0 : *own) - lent;
    }
}

/* Collective. A part as thin as a cell has no one to borrow from. With half the mean of its faces,
 * no frequency is more than √2 times what the means give. */
static void balance_areas(const sgnb_grid *grid, sgnb_field *parts, sgnb_field *scratch)
{
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const cell c = cut(grid, x, y);
        *sgnb_point(parts, x, y) = c.area - floor_of(c);
    }
    for (int round = 0; round < ROUNDS; round++)
        borrow(grid, parts, scratch);
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const cell c = cut(grid, x, y);
        *sgnb_point(parts, x, y) = fmax(floor_of(c) + *sgnb_point(parts, x, y), c.mean / 2);
    }
}

void sgnb_cut_cells(const sgnb_grid *grid, sgnb_field *parts, sgnb_field *scratch)
{
    const sgnb_cut_rule rule = grid->medium->rule;
    if (rule == SGNB_TRUE_AREAS)
        balance_areas(grid, parts, scratch);
    else
        SGNB_EACH_OWN_POINT (x, y, grid)
            *sgnb_point(parts, x, y) =
                rule == SGNB_FACE_MEANS ? cut(grid, x, y).mean : sgnb_level_at(grid, x, y) < 0;
}
