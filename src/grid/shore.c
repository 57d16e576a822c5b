#include "grid/shore.h"

#include "grid/level.h"
#include "grid/patch.h"

#include <float.h>
#include <math.h>

/* An edge this near to a wall, as a part of the way to the first centre, lies on it. */
#define ON_WALL 1e-6

/* In cells, how far from a corner of the shape its two levels mix in the samples. */
enum {
    MIXED = 2
};

/* A line of cells that runs inward from a wall, and starts at (x, y). */
typedef struct {
    const sgnb_grid *grid;
    int side;
    int64_t x, y;
} ray;

/* Another ray of the same wall, or the last before that ends. */
static ray beside(ray r, int offset)
{
    const sgnb_grid *const grid = r.grid;
    const int along = r.side < 2;
    int64_t *const index = along ? &r.y : &r.x;
    const int64_t first = along ? -grid->first_row : 0;
    *index += offset;
    if (sgnb_has_wall(grid, 2 * along))
        *index = sgnb_clamp(*index, first, first + grid->line[along].points - 1);
    return r;
}

static double sample(ray r, int depth)
{
    const int inward = r.side % 2 ? -depth : depth;
    return sgnb_level_at(r.grid, r.x + (r.side < 2 ? inward : 0), r.y + (r.side < 2 ? 0 : inward));
}

static double straight_on(ray r)
{
    return sample(r, 0) + (sample(r, 0) - sample(r, 1)) / 2;
}

/* The level on the wall, which is 0 under an edge. A straight line overshoots a concave level by
 * 3/8 of its second difference. A corner of the shape can hide that from one ray. */
static double on_wall(ray r)
{
    const double value = straight_on(r);
    double doubt = 0;
    for (int k = -MIXED; k <= MIXED; k++) {
        const ray other = beside(r, k);
        doubt = fmax(doubt, sample(other, 1) - (sample(other, 0) + sample(other, 2)) / 2);
    }
    const double depth = -sample(r, 0);
    return value > 0 && value < ON_WALL * depth + fmin(doubt, depth / 2) ? 0 : value;
}

/* Where an edge passes between the wall and the first centres, the wall is closed. Beside a corner
 * of the shape, the second centre may belong to the other edge, and the ray then takes its slope
 * from a neighbour. */
static double shore_level(ray r)
{
    const double own = on_wall(r);
    double value = own;
    for (int k = -MIXED; own < 0 && k <= MIXED; k++) {
        const ray other = beside(r, k);
        if (sample(other, 0) < 0 && on_wall(other) > 0)
            value = fmax(value, on_wall(other) + (sample(r, 0) - sample(other, 0)));
    }
    return value > 0 ? value : own;
}

double sgnb_shore_corner(const sgnb_grid *grid, int64_t x, int64_t y, double straight)
{
    const bool on[] = {sgnb_is_on_wall(grid, 0, x, y), sgnb_is_on_wall(grid, 1, x - 1, y),
                       sgnb_is_on_wall(grid, 2, x, y), sgnb_is_on_wall(grid, 3, x, y - 1)};
    double sum = straight, within = 0;
    for (int side = 0; side < 4; side++) {
        if (!on[side])
            continue;
        const ray start = {grid, side, x - (side == 1), y - (side == 3)};
        const ray a = beside(start, -1), b = beside(start, 0);
        sum += 2 * ((shore_level(a) - straight_on(a)) + (shore_level(b) - straight_on(b)));
        within = 2 * (sample(a, 0) + sample(b, 0));
    }
    return fabs(sum) < -ON_WALL * within ? -DBL_MIN : sum;
}
