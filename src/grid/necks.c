/* Finds a neck or a slit that is too narrow for the grid. The level at a corner is a mean of four
 * cells, which can fill in a valley of the level, or wear down a ridge, of up to √3 cells' width.
 *
 * A neck is a narrow valley that leads somewhere both ways, as the tip of a corner does not. A slit
 * is a neck of the outside. Either may fall between the centres, so that no sample has its sign.
 * Two sharp tips that face each other across a low sill count too, since both recede from it. */
#include "grid/level.h"
#include "grid/medium.h"
#include "grid/patch.h"

#include <math.h>

/* A width in cells, and a length in a cell's longer sides. A tip stays narrow for so long only if
 * it is sharper than 15 degrees. */
#define NARROW 1.75
#define LONG 7.0

/* In cells, the most depth of a valley where two levels meet along an edge that they share. */
#define SEAM 0.01

/* The least rise of a V's lower side over two cells, as a part of the other side's over one. */
#define LOPSIDED 0.3

/* The length of sill that counts, for each cell of a tip's narrow part after the first. */
#define SILL 6.0

enum {
    DIRECTIONS = 4,
    MOST_STEPS = SGNB_GHOSTS - 8 /* so that no walk leaves a rank's ghosts */
};

/* A step across a valley, and one to the next such line of cells. */
static const struct {
    int across[2], along[2];
    double length;
} directions[DIRECTIONS] = {{{1, 0}, {0, 1}, 1},
                            {{0, 1}, {1, 0}, 1},
                            {{1, 1}, {1, 0}, M_SQRT2},
                            {{1, -1}, {1, 0}, M_SQRT2}};

/* A cell, a direction across it, and the sign that makes the feature a valley. */
typedef struct {
    const sgnb_grid *grid;
    int64_t x, y;
    int direction, sign;
} place;

static place moved(place p, int across, int along)
{
    const int *const a = directions[p.direction].across, *const b = directions[p.direction].along;
    p.x += across * a[0] + along * b[0];
    p.y += across * a[1] + along * b[1];
    return p;
}

/* The same place, or the nearest one that is at most so many cells past the walls. */
static place confined(place p, int past)
{
    const sgnb_grid *const grid = p.grid;
    if (sgnb_has_wall(grid, 0))
        p.x = sgnb_clamp(p.x, -past, grid->nx - 1 + past);
    if (sgnb_has_wall(grid, 2))
        p.y = sgnb_clamp(grid->first_row + p.y, -past, grid->line[1].points - 1 + past) -
              grid->first_row;
    return p;
}

static bool is_past_wall(place p)
{
    const place inner = confined(p, 0);
    return inner.x != p.x || inner.y != p.y;
}

/* A wall mirrors a neck that lies along it. It does not mirror a slit, since nothing would cross
 * from the shape to its image if that closed. */
static double height(place p, int across)
{
    place q = moved(p, across, 0);
    if (p.sign > 0 && p.direction < 2 && !is_past_wall(p)) {
        const place inner = confined(q, 0);
        q.x = 2 * inner.x - q.x + (q.x > inner.x) - (q.x < inner.x);
        q.y = 2 * inner.y - q.y + (q.y > inner.y) - (q.y < inner.y);
    }
    q = confined(q, 1);
    return p.sign * sgnb_level_at(p.grid, q.x, q.y);
}

/* In a cell's longer sides. */
static double distance(place a, place b)
{
    const double hx = a.grid->line[0].h, hy = a.grid->line[1].h, unit = fmax(hx, hy);
    const double dx = (double)(a.x - b.x) * (hx / unit), dy = (double)(a.y - b.y) * (hy / unit);
    return sqrt(dx * dx + dy * dy);
}

/* The rise to the higher of the two neighbours. */
static double slope_of(place p)
{
    return fmax(height(p, -1), height(p, 1)) - height(p, 0);
}

/* The tip of a V through the three samples. */
static double tip_of(place p)
{
    return height(p, 0) - fabs(height(p, 1) - height(p, -1)) / 2;
}

/* Whether a V through the three samples has its tip here, and below zero. Where a steep level meets
 * a flat one, the V is lopsided and that tip is false. */
static bool dips(place p)
{
    const double middle = height(p, 0), before = height(p, -1), after = height(p, 1);
    if (middle > before || middle > after)
        return false;
    const double slope = slope_of(p);
    const int lower = before <= after ? -2 : 2;
    /* Beside a wall, a slit's lower side may be out of sight. */
    const bool unseen =
        p.sign < 0 && p.direction < 2 && !is_past_wall(p) && is_past_wall(moved(p, lower, 0));
    return tip_of(p) < -SEAM * slope &&
           (middle < 0 || unseen || height(p, lower) - middle > LOPSIDED * slope);
}

/* The steps from a negative sample to the zero on one side, if that is within two. */
static double steps_to_zero(place p, int side)
{
    for (int k = 0; k < 2; k++) {
        const double inner = height(p, k * side), outer = height(p, (k + 1) * side);
        if (outer >= 0)
            return k + inner / (inner - outer);
    }
    return HUGE_VAL;
}

static bool is_wide(place p)
{
    return height(p, 0) < 0 &&
           (steps_to_zero(p, -1) + steps_to_zero(p, 1)) * directions[p.direction].length >= NARROW;
}

/* The lowest of the cells that adjoin this one in the next line: three, or on a diagonal two. */
static place floor_ahead(place p, int way)
{
    const place next = moved(p, 0, way);
    int lowest = height(next, -way) < height(next, 0) ? -way : 0;
    if (p.direction < 2 && height(next, way) < height(next, lowest))
        lowest = way;
    return moved(next, lowest, 0);
}

/* At a valley's mouth another level takes over, and may leave a low sill in the next line. */
static bool opens_past_sill(place p, int way)
{
    const place sill = floor_ahead(p, way), mouth = floor_ahead(sill, way);
    return height(sill, 0) < slope_of(p) && is_wide(mouth) && (p.sign < 0 || !is_past_wall(mouth));
}

/* How far a valley goes on one way, and whether it then opens out or runs through a wall. */
typedef struct {
    place end;
    int steps;
    bool open;
} course;

static course follow(place start, int way)
{
    course c = {start, 0, true};
    for (; c.steps < MOST_STEPS && distance(start, c.end) < LONG; c.steps++) {
        const place next = floor_ahead(c.end, way);
        const bool wide = is_wide(next);
        if (!wide && !dips(next))
            return (course){c.end, c.steps, opens_past_sill(c.end, way)};
        if (is_past_wall(next)) /* The tip of a shape may poke through a wall. */
            return (course){c.end, c.steps, start.sign < 0 || distance(start, c.end) > NARROW};
        if (wide)
            break;
        c.end = next;
    }
    return c;
}

/* Whether the valley goes on past a tip, with a floor hardly above zero, and within `reach` sinks
 * below zero again. A notch faces its own image in a wall. A floor that stays at zero is a seam. */
static bool faces_another(course tip, int way, double reach)
{
    place p = tip.end;
    for (int k = tip.steps, zeros = 0; k < MOST_STEPS && zeros < 2; k++) {
        p = floor_ahead(p, way);
        const double length = distance(tip.end, p);
        if (is_past_wall(p))
            return p.sign < 0 && 2 * length - 1 <= reach;
        if (length > reach || height(p, 0) > NARROW / 2 * slope_of(p))
            return false;
        if (height(p, 0) < -SEAM * slope_of(p))
            return true;
        zeros += fabs(tip_of(p)) < 1e-6 * slope_of(p);
    }
    return false;
}

/* Whether no sample within LONG cells is lower than this one, which is below zero. Then it is all
 * that shows of a hole or an island, or of a slit whose level is too steep to leave a valley. */
static bool is_pit(place p)
{
    const double depth = height(p, 0);
    for (int dy = -(int)LONG; dy <= (int)LONG; dy++)
        for (int dx = -(int)LONG; dx <= (int)LONG; dx++)
            if (height(confined((place){p.grid, p.x + dx, p.y + dy, 0, p.sign}, 0), 0) < depth)
                return false;
    return depth < -SEAM * slope_of(p);
}

/* A line that grazes a curved rim has a valley too, with a floor steeper than its sides. */
static bool is_tangent(place p)
{
    return fabs(height(floor_ahead(p, 1), 0) - height(floor_ahead(p, -1), 0)) > 2 * slope_of(p);
}

/* The whole cells of a neck that are in sight from here, or 0 if this is none. A long valley that
 * is narrow from end to end counts too. */
static int neck_length(place p)
{
    if (!dips(p) || is_wide(p) || is_tangent(p))
        return 0;
    const course back = follow(p, -1), forth = follow(p, 1);
    const double cells = 1 + distance(back.end, forth.end), reach = SILL * (cells - 1);
    if (back.open && forth.open)
        return (int)cells;
    if (back.open || forth.open)
        return faces_another(back.open ? forth : back, back.open ? 1 : -1, reach) ? (int)cells : 0;
    return cells >= LONG - 1 || is_pit(p) ? (int)cells : 0;
}

/* Whether the level changes between neighbours by as much as it is. That is so on any narrow
 * valley, and false at most cells. */
static bool is_near_rim(const sgnb_grid *grid, int64_t x, int64_t y)
{
    const double middle = sgnb_level_at(grid, x, y);
    for (int k = 0; k < 9; k++)
        if (fabs(sgnb_level_at(grid, x + k % 3 - 1, y + k / 3 - 1) - middle) >= fabs(middle))
            return true;
    return false;
}

/* Collective. The mouth of a slit can pass for a short neck, so the longest finding is taken, and
 * of those the first. Its number is twice its index in the whole grid, plus 1 for a slit. */
static int64_t best_finding(const sgnb_grid *grid)
{
    const int64_t numbers = 2 * grid->nx * grid->line[1].points;
    double best = 0;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        if (!is_near_rim(grid, x, y))
            continue;
        for (int k = 0; k < 2 * DIRECTIONS; k++) {
            const int length = neck_length((place){grid, x, y, k / 2, k % 2 ? -1 : 1});
            const int64_t number = 2 * ((grid->first_row + y) * grid->nx + x) + k % 2;
            if (length > 0)
                best = fmax(best, (double)(length * numbers - number));
        }
    }
    sgnb_team_maximum(grid->team, &best, 1);
    return best > 0 ? numbers - 1 - ((int64_t)best - 1) % numbers : -1;
}

void sgnb_shape_find_lost(sgnb_grid *grid)
{
    const int64_t number = best_finding(grid), index = number / 2;
    if (number >= 0)
        grid->lost =
            (sgnb_lost){number % 2 ? SGNB_SLIT : SGNB_NECK, index % grid->nx, index / grid->nx};
}

sgnb_status sgnb_shape_check(const sgnb_grid *grid)
{
    if (grid->lattice ||
        (grid->lost.kind == SGNB_NOTHING_LOST && !(grid->medium && grid->medium->leaks)))
        return SGNB_OK;
    if (grid->lost.kind == SGNB_NOTHING_LOST)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "the shape is so thin that the mass and stiffness outside it have spoilt "
                         "it; use more cells, so that three span it, or continue them smoothly");
    const sgnb_lost *const lost = &grid->lost;
    return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                     "the shape has a %s less than two cells wide at x = %.6g, y = %.6g: the grid "
                     "has lost it, or much of it; use more cells, so that three span it",
                     lost->kind == SGNB_NECK ? "neck" : "slit", grid->line[0].coordinates[lost->x],
                     grid->line[1].coordinates[lost->y]);
}
