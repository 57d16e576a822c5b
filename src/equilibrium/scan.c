#include "equilibrium/scan.h"

#include <float.h>
#include <math.h>

enum {
    SAMPLES = 1024,
    MOST_RISES = 64,
    ZOOMS = 4
};

typedef struct {
    double u[SAMPLES], value[SAMPLES], slope[SAMPLES];
    double spacing, steepest; /* the second is the largest difference of V' */
    sgnb_extent force;        /* of V' */
} scan;

static void take_scan(const sgnb_well *well, double low, double high, scan *s)
{
    s->spacing = (high - low) / (SAMPLES - 1);
    for (int i = 0; i < SAMPLES; i++)
        s->u[i] = fmin(low + i * s->spacing, high);
    well->function(SAMPLES, s->u, s->value, s->slope, well->user);
    s->force = (sgnb_extent){s->slope[0], s->slope[0]};
    s->steepest = 0;
    for (int i = 1; i < SAMPLES; i++) {
        const double f = s->slope[i], change = fabs(f - s->slope[i - 1]);
        s->force.low = f < s->force.low ? f : s->force.low;
        s->force.high = f > s->force.high ? f : s->force.high;
        s->steepest = change > s->steepest ? change : s->steepest;
    }
}

/* The most by which a difference of V' leaves the range of the two that are `width` apart round it.
 */
static double excursion(const scan *s, int width)
{
    double most = 0;
    for (int begin = 0; begin + width / 2 < SAMPLES - 2; begin += width / 2) {
        const int end = (int)sgnb_min(begin + width, SAMPLES - 2);
        const double a = s->slope[begin + 1] - s->slope[begin],
                     b = s->slope[end + 1] - s->slope[end];
        for (int i = begin + 1; i < end; i++) {
            const double beyond =
                fabs(s->slope[i + 1] - s->slope[i] - (a + b) / 2) - fabs(a - b) / 2;
            most = beyond > most ? beyond : most;
        }
    }
    return most - 64 * DBL_EPSILON *
                      (sgnb_extent_size(s->force) +
                       s->steepest / s->spacing * fmax(-s->u[0], s->u[SAMPLES - 1]));
}

/* A potential's features are mostly near u = 0, so a long step across that is scanned again there.
 */
double sgnb_well_surprise(const sgnb_well *well, const sgnb_gauge *gauge, sgnb_extent swept,
                          double step)
{
    if (well->kind != SGNB_CALLBACK || !(step > 1e-8 * sgnb_extent_size(swept)))
        return 0;
    double most = 0;
    for (int zoom = 0; zoom < ZOOMS && swept.high > swept.low; zoom++) {
        scan s;
        const double width = fmin(step / (swept.high - swept.low), 1) * SAMPLES;
        if (width >= 4) {
            take_scan(well, swept.low, swept.high, &s);
            const double size = fmax(s.steepest, gauge->curvature * s.spacing);
            most = fmax(most, 4 * excursion(&s, (int)width) / size);
        }
        const double near = (swept.high - swept.low) / 128;
        swept = (sgnb_extent){fmax(swept.low, -near), fmin(swept.high, near)};
    }
    return most;
}

double sgnb_well_coarse_reach(const sgnb_well *well, const sgnb_gauge *gauge, sgnb_extent extent)
{
    if (well->kind != SGNB_CALLBACK || !(extent.high > extent.low))
        return gauge->reach;
    scan s;
    take_scan(well, extent.low, extent.high, &s);
    const double coarse = (s.force.high - s.force.low) / 2 / s.steepest * s.spacing;
    return fmax(gauge->reach, fmin(coarse, 16 * gauge->reach));
}

/* Where V' rises through `level` between two points. */
static double crossing(const sgnb_well *well, double level, double below, double above)
{
    for (int k = 0; k < DBL_MANT_DIG - 8; k++) {
        const double middle = (below + above) / 2;
        double value = 0, slope = 0;
        well->function(1, &middle, &value, &slope, well->user);
        *(slope < level ? &below : &above) = middle;
    }
    return below;
}

/* A period is the distance from the first rise through the middle of V' to a later one. */
double sgnb_well_period(const sgnb_well *well, double from, double to)
{
    if (well->kind != SGNB_CALLBACK)
        return well->kind == SGNB_SINE || well->series.harmonic ? 2 * SGNB_PI : 0;
    scan s;
    take_scan(well, fmin(from, to), fmax(from, to), &s);
    const double *const u = s.u, *const slope = s.slope, low = s.force.low, high = s.force.high;
    double shifted[SAMPLES], again[SAMPLES], first = NAN;
    const double level = (low + high) / 2;
    for (int i = 1, rises = 0; i < SAMPLES && rises < MOST_RISES; i++) {
        if (!(slope[i - 1] < level && slope[i] >= level))
            continue;
        const double place = crossing(well, level, u[i - 1], u[i]);
        first = rises++ ? first : place;
        int count = 0;
        for (; count < SAMPLES && u[count] + (place - first) <= u[SAMPLES - 1]; count++)
            shifted[count] = u[count] + (place - first);
        if (rises == 1 || 2 * count < SAMPLES)
            continue;
        well->function(count, shifted, s.value, again, well->user);
        while (count > 0 && fabs(again[count - 1] - slope[count - 1]) <= 1e-9 * (high - low))
            count--;
        if (count == 0)
            return place - first;
    }
    return 0;
}
