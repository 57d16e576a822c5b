#include "model/potential.h"

#include "core/numbers.h"

#include <math.h>

/* The most points in one call of a user's potential, where its input is made on the stack. */
enum {
    RUN = 256
};

/* Below this half-width, a difference of V loses more digits than Gauss's rule does. */
#define SHORT_STEP (1.0 / 64)

static sgnb_nonlinearity term_of(const sgnb_terms *terms, double factor, const sgnb_patch *patch)
{
    const sgnb_product phi = {factor * sgnb_phi_number(terms), sgnb_field_rows(terms->phi.field)};
    if (terms->well.kind == SGNB_SINE)
        return (sgnb_nonlinearity){phi, NULL, NULL};
    return (sgnb_nonlinearity){phi, &patch->scratch[SGNB_VALUE_SCRATCH],
                               &patch->scratch[SGNB_SLOPE_SCRATCH]};
}

sgnb_nonlinearity sgnb_nonlinearity_at(const sgnb_terms *terms, double factor,
                                       const sgnb_patch *patch, const sgnb_rows *u)
{
    const sgnb_well *const well = &terms->well;
    const sgnb_nonlinearity term = term_of(terms, factor, patch);
    const int64_t x = patch->first;
    if (well->kind == SGNB_SERIES)
        terms->grid->kernels->series(patch, &well->series, &(sgnb_implicit_force){.z = u},
                                     term.value, term.slope);
    for (int64_t y = patch->y0; well->kind == SGNB_CALLBACK && y < patch->y1; y++)
        well->function(patch->last - x, sgnb_at(u, x, y), sgnb_at(term.value, x, y),
                       sgnb_at(term.slope, x, y), well->user);
    return term;
}

/* The intervals centre ± half. */
typedef struct {
    int64_t count;
    double centre[RUN], half[RUN];
} intervals;

/* V and V' at centre + node half. */
static void evaluate(const sgnb_terms *terms, const intervals *run, double node, double *value,
                     double *slope)
{
    double u[RUN];
    for (int64_t i = 0; i < run->count; i++)
        u[i] = run->centre[i] + node * run->half[i];
    terms->well.function(run->count, u, value, slope, terms->well.user);
}

static void gauss_mean(const sgnb_terms *terms, const intervals *run, double *mean)
{
    static const double nodes[] = {0.33998104358485626, 0.86113631159405258};
    static const double weights[] = {0.32607257743127307, 0.17392742256872693};
    double value[RUN], slope[RUN];
    for (int k = 0; k < 4; k++) {
        evaluate(terms, run, k % 2 ? nodes[k / 2] : -nodes[k / 2], value, slope);
        for (int64_t i = 0; i < run->count; i++)
            mean[i] = (k ? mean[i] : 0) + weights[k / 2] * slope[i];
    }
}

static void mean_slope(const sgnb_terms *terms, const intervals *run, double *mean)
{
    int64_t long_steps = 0;
    for (int64_t i = 0; i < run->count; i++)
        long_steps += fabs(run->half[i]) > SHORT_STEP;
    if (long_steps < run->count)
        gauss_mean(terms, run, mean);
    if (long_steps == 0)
        return;
    double before[RUN], after[RUN], slope[RUN];
    evaluate(terms, run, -1, before, slope);
    evaluate(terms, run, 1, after, slope);
    for (int64_t i = 0; i < run->count; i++) {
        const double centre = run->centre[i], half = run->half[i];
        if (fabs(half) > SHORT_STEP)
            mean[i] = (after[i] - before[i]) / ((centre + half) - (centre - half));
    }
}

static void evaluate_run(const sgnb_terms *terms, const sgnb_implicit_force *force,
                         const sgnb_nonlinearity *term, int64_t x, int64_t y, int64_t count)
{
    const double half_tau = force->tau / 2;
    const double *const z = sgnb_at(force->z, x, y);
    const double *const a = force->a ? sgnb_at(force->a, x, y) : NULL;
    const double *const v = force->v ? sgnb_at(force->v, x, y) : NULL;
    intervals run;
    run.count = count;
    for (int64_t i = 0; i < count; i++) {
        const double e = a ? half_tau * half_tau * a[i] : 0;
        run.centre[i] = z[i] + e;
        run.half[i] = v ? half_tau * v[i] + e : 0;
    }
    if (v)
        mean_slope(terms, &run, sgnb_at(term->slope, x, y));
    else
        evaluate(terms, &run, 0, sgnb_at(term->value, x, y), sgnb_at(term->slope, x, y));
}

sgnb_nonlinearity sgnb_nonlinearity_over(const sgnb_terms *terms, double factor,
                                         const sgnb_patch *patch, const sgnb_implicit_force *force)
{
    const sgnb_nonlinearity term = term_of(terms, factor, patch);
    if (terms->well.kind == SGNB_SERIES)
        terms->grid->kernels->series(patch, &terms->well.series, force, NULL, term.slope);
    for (int64_t y = patch->y0; terms->well.kind == SGNB_CALLBACK && y < patch->y1; y++)
        for (int64_t x = patch->first; x < patch->last; x += RUN)
            evaluate_run(terms, force, &term, x, y, sgnb_min(RUN, patch->last - x));
    return term;
}

double sgnb_series_curvature(const sgnb_series *series, double u)
{
    double sum = 0;
    for (int k = series->degree; k >= (series->harmonic ? 1 : 2); k--)
        sum = series->harmonic ? sum + k * (series->a[k] * cos(k * u) - series->b[k] * sin(k * u))
                               : sum * u + k * (k - 1) * series->a[k];
    return sum;
}

/* A callback gives no V'', so it comes from differences of V' of order 4. */
double sgnb_well_curvature(const sgnb_well *well, double u)
{
    if (well->kind != SGNB_CALLBACK)
        return well->kind == SGNB_SINE ? cos(u) : sgnb_series_curvature(&well->series, u);
    const double step = (u + fmax(0x1p-11, 0x1p-40 * fabs(u))) - u;
    const double points[] = {u - 2 * step, u - step, u + step, u + 2 * step};
    double value[4], slope[4];
    well->function(4, points, value, slope, well->user);
    return (8 * (slope[2] - slope[1]) - (slope[3] - slope[0])) / (12 * step);
}

double sgnb_well_scale(const sgnb_well *well)
{
    if (well->kind != SGNB_SERIES)
        return 1;
    if (!well->series.harmonic)
        return well->range / 4;
    double force = 0;
    for (int k = 1; k <= well->series.degree; k++)
        force += hypot(well->series.a[k], well->series.b[k]);
    return force > 0 ? force / well->curvature : 1;
}
