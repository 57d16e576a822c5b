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

/* The sides that have a function of this kind: those where it is a table, or the others. */
static unsigned sides_of(const sgnb_terms *terms, int kind, bool tables)
{
    const sgnb_conditions *const conditions = &terms->conditions;
    unsigned sides = 0;
    for (int side = 0; side < SGNB_SIDES; side++)
        if (kind ==
                (sgnb_has_side(conditions->fixed, side) ? SGNB_SIGNAL_WALL : SGNB_SIGNAL_FLUX) &&
            tables == (sgnb_side_table(conditions, side) != NULL))
            sides |= 1U << side;
    return sides & conditions->functions;
}

/* The function of the time alone that is of this kind, or NULL. */
static const sgnb_course *course_of(const sgnb_terms *terms, int kind)
{
    if (kind >= SGNB_SIGNAL_FACTOR)
        return sgnb_terms_modulate(terms, kind - SGNB_SIGNAL_FACTOR)
                   ? &terms->factors[kind - SGNB_SIGNAL_FACTOR]
                   : NULL;
    return kind == SGNB_SIGNAL_DRIVE && terms->drive.course.f &&
                   !sgnb_coefficient_is_zero(&terms->drive.profile)
               ? &terms->drive.course
               : NULL;
}

/* The values in a sample, which leaves out the tables. */
static int64_t count_of(const sgnb_terms *terms, int kind)
{
    const sgnb_course *const course = course_of(terms, kind);
    if (course)
        return !sgnb_course_table(course);
    if (kind == SGNB_SIGNAL_SOURCE)
        return terms->source ? sgnb_grid_size(terms->grid) : 0;
    return sides_of(terms, kind, false) ? sgnb_perimeter(terms->grid) : 0;
}

static bool sample(const sgnb_terms *terms, int kind, double t, double *values)
{
    const sgnb_grid *const grid = terms->grid;
    const sgnb_rows rows = sgnb_array_rows(grid, values);
    const sgnb_course *const course = course_of(terms, kind);
    if (course)
        return isfinite(*values = course->f(t, course->user));
    return (kind == SGNB_SIGNAL_SOURCE
                ? sgnb_sample(grid, "the source s", terms->source, t, terms->source_user, &rows)
                : sgnb_walls_sample(grid, &terms->conditions, sides_of(terms, kind, false), t, 0,
                                    values)) == SGNB_OK;
}

/* Collective. The largest second difference, or NaN if a sample failed. It widens LOW and HIGH. */
static double bend_at(const sgnb_terms *terms, int kind, double t, double span, int64_t count,
                      double *const *arrays)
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

static sgnb_status survey_samples(const sgnb_terms *terms, int kind, double t, double duration,
                                  double tau, sgnb_signal_size *size)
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
    for (int end = 0; kind >= SGNB_SIGNAL_FACTOR && end < 2; end++) /* where a ramp is largest */
        (void)bend_at(terms, kind, t + end * duration, 0, count, arrays);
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

/* A force acts by its impulse, however short and high a pulse of it is. */
static void add_table(const sgnb_table *table, int kind, double t, double duration, double tau,
                      sgnb_signal_size *size)
{
    const bool is_force = kind != SGNB_SIGNAL_WALL && kind != SGNB_SIGNAL_FACTOR + SGNB_TERM_PHI &&
                          kind != SGNB_SIGNAL_FACTOR + SGNB_TERM_ALPHA;
    const sgnb_table_span whole = sgnb_table_survey(table, t, t + duration, MOST_ANGLE / tau);
    const sgnb_table_span span =
        is_force ? sgnb_table_felt(table, t, t + duration, fmin(tau, 1 / whole.rate)) : whole;
    size->centre = fmax(size->centre, fabs(span.high + span.low) / 2);
    size->swing = fmax(size->swing, (span.high - span.low) / 2);
    size->rate = fmax(size->rate, whole.rate);
}

sgnb_status sgnb_signal_survey(const sgnb_terms *terms, int kind, double t, double duration,
                               double tau, sgnb_signal_size *size)
{
    const sgnb_course *const course = course_of(terms, kind);
    SGNB_TRY(survey_samples(terms, kind, t, isfinite(duration) ? duration : MOST_TIMES * tau, tau,
                            size));
    if (course && sgnb_course_table(course))
        add_table(sgnb_course_table(course), kind, t, duration, tau, size);
    for (int side = 0; side < SGNB_SIDES; side++)
        if (sgnb_has_side(sides_of(terms, kind, true), side))
            add_table(sgnb_side_table(&terms->conditions, side), kind, t, duration, tau, size);
    return SGNB_OK;
}
