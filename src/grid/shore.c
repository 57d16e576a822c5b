#include "grid/shore.h"

#include "grid/level.h"
#include "grid/patch.h"

#include <float.h>
#include <math.h>

/* An edge this near to a wall, as a part of the way to the first centre, lies on it. */
#define ON_WALL 1e-6

/* The most for the third and fourth differences of a smooth level, as a part of the first. */
#define SMOOTH 0.2

/* The samples from which the level is continued. As far from a corner of the shape, they may mix
 * its two levels. */
enum {
    SAMPLES = 5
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

/* The level on the wall by a cubic, which is 0 under an edge: that is, within a generous bound on
 * its error. It is NaN if the ray starts outside, or is not smooth. */
static double continued(ray r)
{
    double d[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        d[k] = sample(r, k);
    for (int order = 1; order < SAMPLES; order++)
        for (int k = SAMPLES - 1; k >= order; k--)
            d[k] -= d[k - 1];
    if (!(d[0] < 0 && fmax(fabs(d[3]), fabs(d[4])) < SMOOTH * fabs(d[1])))
        return NAN;
    const double value = d[0] - d[1] / 2 + 3 * d[2] / 8 - 5 * d[3] / 16;
    const double doubt = fabs(d[3]) / 2 + fmin(fabs(d[4]), fabs(d[2]) / 8) - ON_WALL * d[0];
    return fabs(value) < doubt ? 0 : value;
}

/* Beside a corner of the shape, the nearest smooth ray tells whether the edge lies on the wall, or
 * passes between it and the first centres. */
static double shore_level(ray r)
{
    const double straight = straight_on(r), first = sample(r, 0);
    for (int k = 0; k <= 2 * SAMPLES + 2 && first < 0 && r.grid->line[r.side / 2].points >= SAMPLES;
         k++) {
        const ray other = beside(r, k % 2 ? (k + 1) / 2 : -k / 2);
        const double value = continued(other), shifted = value + (first - sample(other, 0));
        if (isnan(value))
            continue;
        if (k == 0 || (value > 0 && shifted > 0))
            return shifted;
        return value == 0 && straight < -first / 2 ? fmin(straight, 0) : straight;
    }
    return straight;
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
        const double levels[] = {shore_level(a), shore_level(b)};
        if (levels[0] == 0 && levels[1] == 0 && sample(a, 0) + sample(b, 0) < 0)
            return -DBL_MIN;
        sum += 2 * ((levels[0] - straight_on(a)) + (levels[1] - straight_on(b)));
        within = 2 * (sample(a, 0) + sample(b, 0));
    }
    return fabs(sum) < -ON_WALL * within ? -DBL_MIN : sum;
}
