#include "model/waves.h"

#include "model/potential.h"

#include <float.h>
#include <math.h>

/* A second difference, as a part of the range: at the orders 2, 4, 6 and 8 in space. For a sine
 * wave that part is 1 - cos kh, and these are 6.4 to 5.4 cells to a wavelength. */
static const double most_bend[] = {0.45, 0.5, 0.6, 0.6};

/* The same for a first v. A jump or a pulse of two points has 1. */
#define MOST_SPIKE 0.9

/* Under a nonlinear V, the ranges that are judged by their own scale, in units of V's. A smaller
 * one may be a ripple that was put there to seed an instability. */
#define LEAST_SWING 0.04
#define MOST_SWING 1.0

/* Of a value: what rounding may have gathered. */
#define ROUNDING (1e6 * DBL_EPSILON)

bool sgnb_terms_are_linear(const sgnb_terms *terms)
{
    const sgnb_well *const well = &terms->well;
    return sgnb_terms_stiffness(terms) == 0 ||
           (well->kind == SGNB_SERIES && !well->series.harmonic && well->series.degree <= 2);
}

/* The largest of each over the points. */
enum {
    U_HIGH,
    U_DEPTH,
    V_HIGH,
    V_DEPTH,
    V_SLOPE,  /* times the waves' speed */
    CROSSING, /* the time that a wave takes for a cell */
    EXTREMES
};

static void widen(const sgnb_grid *grid, const sgnb_field *u, const sgnb_field *v, int64_t x,
                  int64_t y, double *most)
{
    const double speed = v ? *sgnb_point(v, x, y) : 0;
    double found[EXTREMES] = {*sgnb_point(u, x, y), -*sgnb_point(u, x, y), speed, -speed};
    for (int axis = 0; v && axis < grid->dim; axis++) {
        const double crossing = grid->line[axis].h * sgnb_slowness(grid, x, y);
        found[CROSSING] = crossing > found[CROSSING] ? crossing : found[CROSSING];
        const double slope = fabs(sgnb_jump_after(grid, v, axis, x, y)) / crossing;
        found[V_SLOPE] = slope > found[V_SLOPE] ? slope : found[V_SLOPE];
    }
    for (int k = 0; k < EXTREMES; k++)
        most[k] = found[k] > most[k] ? found[k] : most[k];
}

static void note_bends(const sgnb_grid *grid, const sgnb_field *u, double limit, int64_t x,
                       int64_t y, sgnb_finding *worst)
{
    for (int axis = 0; axis < grid->dim; axis++) {
        /* Beyond a wall or a rim there is no neighbour, and beyond a seam there is a ghost. */
        if (sgnb_is_on_wall(grid, 2 * axis, x, y))
            continue;
        const int64_t last = axis == 0 && x == 0 ? grid->nx - 1 : x - !axis;
        if (!sgnb_joins_next(grid, axis, x, y) || !sgnb_joins_next(grid, axis, last, y - axis))
            continue;
        const double bend = *sgnb_point(u, x + !axis, y + axis) - 2 * *sgnb_point(u, x, y) +
                            *sgnb_point(u, x - !axis, y - axis);
        sgnb_finding_note(grid, worst, bend, limit, x, y, axis);
    }
}

sgnb_waves sgnb_waves_of(const sgnb_terms *terms, const sgnb_field *u, sgnb_field *v, bool is_first)
{
    const sgnb_grid *const grid = terms->grid;
    sgnb_waves w = {.terms = terms};
    if (grid->lattice || terms->temperature > 0)
        return w;
    double most[EXTREMES] = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    if (v)
        sgnb_field_fill_ghosts(grid, &v, 1, 1, 1);
    SGNB_EACH_OWN_POINT (x, y, grid)
        if (sgnb_medium_mass(grid, x, y) > 0)
            widen(grid, u, v, x, y, most);
    sgnb_team_maximum(grid->team, most, EXTREMES);
    w.swing[0] = most[U_HIGH] + most[U_DEPTH];
    w.swing[1] = most[V_HIGH] + most[V_DEPTH];
    const double scale = sgnb_well_scale(&terms->well);
    w.has_own_scale = sgnb_terms_are_linear(terms) ||
                      (w.swing[0] > LEAST_SWING * scale && w.swing[0] < MOST_SWING * scale);
    if (!w.has_own_scale)
        return w;
    /* A standing wave passes through u = 0, and a front that has just entered is mostly in v. */
    const double size = w.swing[0] + ROUNDING * fmax(most[U_HIGH], most[U_DEPTH]),
                 speed = w.swing[1] + ROUNDING * fmax(most[V_HIGH], most[V_DEPTH]);
    const double reach = fmax(size, speed * most[CROSSING]);
    w.crossing = most[CROSSING];
    if (most[V_SLOPE] > 0)
        w.frequency = 2 * most[V_SLOPE] / speed;
    SGNB_EACH_OWN_POINT (x, y, grid)
        if (sgnb_medium_mass(grid, x, y) > 0) {
            note_bends(grid, u, most_bend[grid->line[0].radius - 1] * reach, x, y, &w.bend);
            if (is_first && v)
                note_bends(grid, v, MOST_SPIKE * fmax(speed, size / most[CROSSING]), x, y,
                           &w.spike);
        }
    sgnb_finding_share(grid, &w.spike);
    sgnb_finding_share(grid, &w.bend);
    return w;
}

sgnb_status sgnb_waves_check_grid(const sgnb_waves *waves)
{
    const sgnb_grid *const grid = waves->terms->grid;
    const int in_v = waves->bend.excess == 0;
    const sgnb_finding *const bend = in_v ? &waves->spike : &waves->bend;
    if (bend->excess > 0)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "%s bends by %.3g between neighbours at %s, and its whole range is only "
                         "%.3g: a wave or pulse is as narrow as the grid; use more cells, with a "
                         "spacing h of %.2g or less, or smoother data",
                         in_v ? "v" : "u", fabs(bend->value), sgnb_finding_place(grid, bend).text,
                         waves->swing[in_v], grid->line[(int)bend->axis].h / bend->excess / 2);
    return SGNB_OK;
}

sgnb_status sgnb_waves_check_step(const sgnb_waves *waves, double tau, double most)
{
    if (waves->frequency * tau > most)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "the waves turn by about %.2g radians in one step; use a tau of %.2g or "
                         "less",
                         waves->frequency * tau, most / waves->frequency / 4);
    return SGNB_OK;
}
