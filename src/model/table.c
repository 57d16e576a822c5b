#include "model/table.h"

#include "core/numbers.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* Keeps sums and differences of the numbers finite. */
#define LARGEST 1e300

struct sgnb_table {
    sgnb_references references;
    int64_t count;
    const double *times, *values;
    double storage[];
};

static sgnb_status check_point(const double *times, const double *values, int64_t i)
{
    if (!(fabs(times[i]) <= LARGEST && fabs(values[i]) <= LARGEST))
        return SGNB_FAIL(isfinite(times[i]) && isfinite(values[i]) ? SGNB_ERR_ARGUMENT
                                                                   : SGNB_ERR_NOT_FINITE,
                         "times[%" PRId64 "] is %g and values[%" PRId64
                         "] is %g; both must be finite, and within 1e300",
                         i, times[i], i, values[i]);
    if (i > 0 && times[i] < times[i - 1])
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "times[%" PRId64 "] is %.15g, after %.15g; the times must ascend", i,
                         times[i], times[i - 1]);
    if (i > 1 && times[i] == times[i - 2])
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "times has %.15g three times; a jump takes just its two values", times[i]);
    return SGNB_OK;
}

static sgnb_status check_points(int64_t count, const double *times, const double *values,
                                uint64_t *hash)
{
    if (count < 1 || count > INT64_C(1) << 40)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "count is %" PRId64 "; it must be from 1 to 2^40",
                         count);
    SGNB_TRY(SGNB_NOT_NULL(times));
    SGNB_TRY(SGNB_NOT_NULL(values));
    for (int64_t i = 0; i < count; i++) {
        SGNB_TRY(check_point(times, values, i));
        *hash += sgnb_hash(sgnb_bits(times[i]), 2 * i) + sgnb_hash(sgnb_bits(values[i]), 2 * i + 1);
    }
    return SGNB_OK;
}

sgnb_status sgnb_table_create(sgnb_team *team, int64_t count, const double *times,
                              const double *values, sgnb_table **table)
{
    uint64_t hash = 0;
    SGNB_AGREE_EQUAL(team, check_points(count, times, values, &hash), "count, times and values",
                     (double)count, (double)(hash >> 11));
    const size_t bytes = (size_t)count * sizeof *times;
    sgnb_table *const self = sgnb_allocate(team, "a table", 1, sizeof *self + 2 * bytes);
    if (!self)
        return sgnb_no_memory(team);
    self->count = count;
    self->times = memcpy(self->storage, times, bytes);
    self->values = memcpy(self->storage + count, values, bytes);
    *table = self;
    return SGNB_OK;
}

void sgnb_table_release(sgnb_table *table)
{
    if (sgnb_release(table))
        free(table);
}

bool sgnb_table_jumps(const sgnb_table *table)
{
    bool jumps = false;
    for (int64_t i = 1; i < table->count; i++)
        jumps |= table->times[i] == table->times[i - 1] && table->values[i] != table->values[i - 1];
    return jumps;
}

/* The first point that is later than t, or the count. It is found soonest just past the guess. */
static int64_t next_point(const sgnb_table *table, double t, int64_t guess)
{
    const double *const times = table->times;
    int64_t low = guess > 0 && guess <= table->count && times[guess - 1] <= t ? guess : 0;
    int64_t high = low;
    for (int64_t stride = 1; high < table->count && times[high] <= t; stride *= 2) {
        low = high + 1;
        high = sgnb_min(high + stride, table->count);
    }
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (times[middle] <= t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The line that ends at the point `next`. */
static sgnb_arc line_before(const sgnb_table *table, int64_t next)
{
    const int64_t a = sgnb_max(next - 1, 0), b = sgnb_min(next, table->count - 1);
    const double first = table->values[a], second = table->values[b];
    return (sgnb_arc){.origin = table->times[a],
                      .scale = a < b ? 1 / (table->times[b] - table->times[a] + DBL_MIN) : 0,
                      .c = {first, second - first},
                      .low = first < second ? first : second,
                      .high = first < second ? second : first,
                      .next = next};
}

static double value_before(const sgnb_table *table, int64_t next, double t)
{
    const sgnb_arc line = line_before(table, next);
    return line.low == line.high ? line.low : sgnb_arc_at(&line, t);
}

double sgnb_table_signal(double t, void *user)
{
    return value_before(user, next_point(user, t, 0), t);
}

double sgnb_table_function(const double *x, double t, void *user)
{
    (void)x;
    return sgnb_table_signal(t, user);
}

static double slack(double t, double tau)
{
    const double rounding = 1e-9 * tau + 4 * DBL_EPSILON * fabs(t);
    return rounding < tau / 4 ? rounding : tau / 4;
}

double sgnb_table_after(const sgnb_table *table, double t, double tau)
{
    return value_before(table, next_point(table, t + slack(t, tau), 0), t);
}

/* A second difference over the longer of the point's two lines, so that a steep edge is no faster
 * than the plateau beside it. */
static double bend_at(const sgnb_table *table, int64_t i)
{
    const double t = table->times[i];
    const double span = fmax(t - table->times[i - 1], table->times[i + 1] - t);
    const double before = value_before(table, next_point(table, t - span, i - 1), t - span),
                 after = value_before(table, next_point(table, t + span, i), t + span);
    return fabs((after - table->values[i]) - (table->values[i] - before)) / span / span;
}

sgnb_table_span sgnb_table_survey(const sgnb_table *table, double from, double to, double fastest)
{
    const int64_t first = next_point(table, from, 0), end = next_point(table, to, first);
    const double a = value_before(table, first, from), b = value_before(table, end, to);
    sgnb_table_span span = {fmin(a, b), fmax(a, b), 0};
    for (int64_t i = first; i < end; i++) {
        span.low = fmin(span.low, table->values[i]);
        span.high = fmax(span.high, table->values[i]);
    }
    for (int64_t i = sgnb_max(first, 1); i < sgnb_min(end, table->count - 1); i++) {
        const double rate = sqrt(2 * bend_at(table, i) / (span.high - span.low));
        if (rate < fastest)
            span.rate = fmax(span.rate, rate);
    }
    return span;
}

/* Adds the integrals of 1, s, s² and s³ times the line from (a, f) to (b, g). */
static void add_moments(double a, double f, double b, double g, double *moments)
{
    const double m = (a + b) / 2, d = (b - a) / 2, d2 = d * d;
    const double mean = d * (f + g), tilt = d2 * (g - f) / 3;
    moments[0] += mean;
    moments[1] += mean * m + tilt;
    moments[2] += mean * (m * m + d2 / 3) + tilt * 2 * m;
    moments[3] += mean * m * (m * m + d2) + tilt * 3 * (m * m + d2 / 5);
}

/* The sum of Legendre's polynomials up to the degree order/2, in s from -1 to 1 over the step. A
 * method integrates its first order/2 moments exactly. The trapezoidal rule triples a line's first
 * moment, so order 2 takes a third of the slope, which also keeps it within the table's range. */
static void fit(const sgnb_table *table, double t, double end, double inner_end, int order,
                sgnb_arc *arc)
{
    int64_t i = arc->next;
    double s = -1, f = sgnb_arc_at(arc, t), m[SGNB_ARC_TERMS] = {0};
    const double base = f; /* left out, so that a constant is exact */
    *arc = (sgnb_arc){true, t + (end - t) / 2, 2 / (end - t), .low = f, .high = f, .next = i};
    for (bool inside = true; inside; i++) {
        inside = i < table->count && table->times[i] < inner_end;
        const double b = inside ? (table->times[i] - arc->origin) * arc->scale : 1,
                     g = inside ? table->values[i] : value_before(table, i, end);
        add_moments(s, f - base, b, g - base, m);
        arc->low = g < arc->low ? g : arc->low;
        arc->high = g > arc->high ? g : arc->high;
        s = b;
        f = g;
    }
    arc->last = f;
    const double second = order > 2 ? 0.625 * (3 * m[2] - m[0]) : 0,
                 third = order > 4 ? 0.875 * (5 * m[3] - 3 * m[1]) : 0;
    arc->c[0] = sgnb_arc_confine(arc, base + m[0] / 2) - second;
    arc->c[1] = (order > 2 ? 1.5 : 0.5) * m[1] - 3 * third;
    arc->c[2] = 3 * second;
    arc->c[3] = 5 * third;
}

double sgnb_table_arc(const sgnb_table *table, double t, double end, double tau, int order,
                      sgnb_arc *arc)
{
    *arc = line_before(table, next_point(table, t + slack(t, tau), arc->next));
    if (arc->next == table->count)
        return HUGE_VAL;
    const double point = table->times[arc->next], inner_end = end - slack(end, tau);
    if (point >= inner_end || end == t)
        return point;
    fit(table, t, end, inner_end, order, arc);
    return end;
}

sgnb_table_span sgnb_table_felt(const sgnb_table *table, double from, double to, double tau)
{
    int64_t i = next_point(table, from, 0);
    const double first = value_before(table, i, from),
                 last = value_before(table, next_point(table, to, i), to);
    sgnb_table_span span = {fmin(first, last), fmax(first, last), 0};
    while (i < table->count && table->times[i] < to) {
        const double t = table->times[i], end = fmin(t + tau, to);
        const int64_t after = next_point(table, t, i), beyond = next_point(table, end, after);
        sgnb_arc arc = line_before(table, after);
        const bool crowded = beyond > after && end > t;
        if (crowded)
            fit(table, t, end, end, 2, &arc);
        const double before = table->values[i],
                     later = crowded ? arc.c[0] : table->values[after - 1];
        span.low = fmin(span.low, fmin(before, later));
        span.high = fmax(span.high, fmax(before, later));
        i = beyond;
    }
    return span;
}

static double slope_before(const sgnb_table *table, int64_t next)
{
    const sgnb_arc line = line_before(table, next);
    return line.c[1] * line.scale;
}

double sgnb_table_corner(const sgnb_table *table, double from, double to)
{
    const int64_t first = next_point(table, from, 0), end = next_point(table, to, first);
    double steepest = 0;
    for (int64_t i = 1; i < table->count; i++)
        steepest = fmax(steepest, fabs(slope_before(table, i)));
    for (int64_t i = first; i < end; i++)
        if (fabs(slope_before(table, i + 1) - slope_before(table, i)) > steepest / 4)
            return table->times[i];
    return NAN;
}
