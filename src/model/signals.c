#include "model/signals.h"

#include "grid/values.h"

#include <math.h>

enum {
    FEWEST_TIMES = 8,
    MOST_TIMES = 256
};

/* Second differences span this part of a step, and so seldom a jump. One that does seems faster
 * than this many radians in a step, as noise does. No step would resolve those. */
#define SPAN (1.0 / 256)
#define MOST_ANGLE 48

enum {
    BEFORE,
    NOW,
    AFTER,
    LOW,
    HIGH,
    ARRAYS
};

static unsigned sides_of(const sgnb_terms *terms, sgnb_signal_kind kind)
{
    const sgnb_conditions *const conditions = &terms->conditions;
    return conditions->functions &
           (kind == SGNB_SIGNAL_WALL ? conditions->fixed : ~conditions->fixed);
}

static int64_t count_of(const sgnb_terms *terms, sgnb_signal_kind kind)
{
    if (kind == SGNB_SIGNAL_DRIVE)
        return terms->drive.f && !sgnb_coefficient_is_zero(&terms->drive.profile);
    if (kind == SGNB_SIGNAL_SOURCE)
        return terms->source ? sgnb_grid_size(terms->grid) : 0;
    return sides_of(terms, kind) ? sgnb_perimeter(terms->grid) : 0;
}

static bool sample(const sgnb_terms *terms, sgnb_signal_kind kind, double t, double *values)
{
    const sgnb_grid *const grid = terms->grid;
    const sgnb_rows rows = sgnb_array_rows(grid, values);
    if (kind == SGNB_SIGNAL_DRIVE)
        return isfinite(*values = terms->drive.f(t, terms->drive.user));
    return (kind == SGNB_SIGNAL_SOURCE
                ? sgnb_sample(grid, "the source s", terms->source, t, terms->source_user, &rows)
                : sgnb_walls_sample(grid, &terms->conditions, sides_of(terms, kind), t, 0,
                                    values)) == SGNB_OK;
}

/* Collective. The largest second difference, or NaN if a sample failed. It widens LOW and HIGH. */
static double bend_at(const sgnb_terms *terms, sgnb_signal_kind kind, double t, double span,
                      int64_t count, double *const *arrays)
{
    double found[2] = {0, 0};
    for (int k = BEFORE; k <= AFTER && found[0] == 0; k++)
        found[0] = !sample(terms, kind, t + (k - NOW) * span, arrays[k]);
    for (int64_t i = 0; found[0] == 0 && i < count; i++)
        found[1] = fmax(found[1], fabs((arrays[AFTER][i] - arrays[NOW][i]) -
                                       (arrays[NOW][i] - arrays[BEFORE][i])));
    sgnb_team_maximum(terms->grid->team, found, 2);
    for (int64_t i = 0; found[0] == 0 && i < count; i++) {
        arrays[LOW][i] = fmin(arrays[LOW][i], arrays[NOW][i]);
        arrays[HIGH][i] = fmax(arrays[HIGH][i], arrays[NOW][i]);
    }
    return found[0] == 0 ? found[1] : (double)NAN;
}

sgnb_status sgnb_signal_survey(const sgnb_terms *terms, sgnb_signal_kind kind, double t,
                               double duration, double tau, sgnb_signal_size *size)
{
    const int64_t count = count_of(terms, kind);
    *size = (sgnb_signal_size){0};
    if (count == 0)
        return SGNB_OK;
    sgnb_buffer room = {0};
    SGNB_TRY(sgnb_buffer_reserve(terms->grid->team, "the samples", ARRAYS * count, &room));
    double *arrays[ARRAYS], bends[MOST_TIMES] = {0}, sizes[2] = {0, 0};
    for (int k = 0; k < ARRAYS; k++)
        arrays[k] = room.data + k * count;
    for (int64_t i = 0; i < count; i++)
        arrays[LOW][i] = arrays[HIGH][i] = NAN;

    /* The times are uneven, lest they fall in step with the function. */
    const int times = (int)fmax(FEWEST_TIMES, fmin(duration / tau, MOST_TIMES));
    const double span = SPAN * fmin(tau, duration / times);
    for (int k = 0; k < times && (k == 0 || !isnan(bends[k - 1])); k++) {
        const double part = 0.1 + 0.8 * fmod(k * k * M_SQRT2, 1);
        bends[k] = bend_at(terms, kind, t + (k + part) / times * duration, span, count, arrays);
    }
    for (int64_t i = 0; i < count; i++) {
        sizes[0] = fmax(sizes[0], fabs(arrays[HIGH][i] / 2 + arrays[LOW][i] / 2));
        sizes[1] = fmax(sizes[1], arrays[HIGH][i] / 2 - arrays[LOW][i] / 2);
    }
    sgnb_buffer_free(&room);
    sgnb_team_maximum(terms->grid->team, sizes, 2);
    *size = (sgnb_signal_size){sizes[0], sizes[1], 0};
    for (int k = 0; k < times; k++) {
        const double angle = sqrt(bends[k] / size->swing);
        if (angle < MOST_ANGLE * SPAN)
            size->rate = fmax(size->rate, angle / span);
    }
    return SGNB_OK;
}
