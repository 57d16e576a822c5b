#include "equilibrium/well.h"

#include "grid/values.h"

#include <float.h>
#include <math.h>

void sgnb_well_evaluate(const sgnb_grid *grid, const sgnb_well *well, int64_t count,
                        const double *u, double *value, double *slope)
{
    const sgnb_patch patch = sgnb_flat_patch(count);
    const sgnb_rows rows[] = {sgnb_flat_rows(u), sgnb_flat_rows(value), sgnb_flat_rows(slope)};
    if (well->kind == SGNB_CALLBACK)
        well->function(count, u, value, slope, well->user);
    else if (well->kind == SGNB_SERIES)
        grid->kernels->series(&patch, &well->series, &(sgnb_implicit_force){.z = &rows[0]},
                              &rows[1], &rows[2]);
    else
        grid->kernels->potential(&patch, &(sgnb_nonlinearity){.phi = {1, NULL}}, &rows[0], &rows[1],
                                 &rows[2]);
}

static bool is_harmonic(const sgnb_well *well)
{
    return well->kind == SGNB_SINE || (well->kind == SGNB_SERIES && well->series.harmonic);
}

static sgnb_gauge harmonic_gauge(const sgnb_well *well)
{
    double fourth = well->kind == SGNB_SINE;
    for (int k = 1; k <= well->series.degree; k++)
        fourth += k * k * k * hypot(well->series.a[k], well->series.b[k]);
    return (sgnb_gauge){.reach = fourth > 0 ? sqrt(well->curvature / fourth) : HUGE_VAL,
                        .curvature = well->curvature};
}

/* A probe takes central differences of V' at spacings that grow by fours. V' is smooth while the
 * third and fourth are small beside the first and second: for the sine their ratio is the square of
 * the spacing, wherever the centre is. */
#define BENT (1.0 / 64)

/* A smaller change of V', as a part of V' itself, would leave V'' to rounding. */
#define LEAST_CHANGE 0x1p-16

enum {
    CENTRES = 3,
    NODES = 5,
    SURE = 3
};

typedef struct {
    double spacing, size; /* the second is |V'| at the centre */
    double first, second, higher;
} differences;

typedef struct {
    double centre, faintest;
    double former; /* the reach so far, or 0 */
    double slope;  /* |V''| at the centre */
    differences latest;
    int smooth, growing, level; /* for so many spacings in a row */
    bool bent, done;
    sgnb_gauge gauge;
} probe;

static differences differences_of(const double *f, double spacing)
{
    return (differences){spacing, fabs(f[2]), fabs(f[3] - f[1]) / 2, fabs(f[3] - 2 * f[2] + f[1]),
                         fabs(f[4] - 2 * f[3] + 2 * f[1] - f[0]) / 2 +
                             fabs(f[4] - 4 * f[3] + 6 * f[2] - 4 * f[1] + f[0])};
}

static bool changes(differences d)
{
    return !(d.first + d.second + d.higher <= LEAST_CHANGE * d.size);
}

/* Rounding may look bent. So a bend counts only after several smooth spacings, or if it has grown
 * over several, or if it ends a level stretch. Beyond it V' may be anything, so the curvature comes
 * from the spacing before. */
static void read_bend(probe *p, differences d)
{
    const differences old = p->latest;
    const double reach = d.spacing / sqrt(fmin(1, fmax(BENT, d.higher / (d.first + d.second))));
    const double seen = (old.first + old.second * reach / old.spacing) / old.spacing;
    const double curvature = fmax(seen, LEAST_CHANGE * d.size / reach);
    p->bent |= p->smooth >= SURE || (p->growing >= SURE && curvature >= p->faintest) ||
               (p->level >= SURE && changes(d) && p->former > 0 && d.spacing > p->former / 256);
    p->gauge = p->bent ? (sgnb_gauge){reach, curvature, d.spacing, curvature > seen} : p->gauge;
    p->done = !isfinite(d.higher) || (p->bent && changes(d));
    p->smooth = 0;
}

static void read_smooth(probe *p, differences d)
{
    if (p->bent) {
        p->done = true;
    } else if (++p->smooth == SURE) {
        p->slope = d.first / d.spacing;
        p->gauge = (sgnb_gauge){.reach = HUGE_VAL, .curvature = p->slope};
    } else if (p->smooth > SURE && d.second > DBL_EPSILON / LEAST_CHANGE * (d.first + d.size)) {
        /* A parabola never bends, but has the scale on which its slope changes. */
        const double bend = d.second / (d.spacing * d.spacing);
        const double scale = fmax(fmax(p->slope, p->faintest) / bend, fabs(p->centre));
        p->gauge = (sgnb_gauge){.reach = scale, .curvature = bend * scale};
    }
}

static void read_differences(probe *p, differences d)
{
    const double lower = d.first + d.second;
    p->growing = p->latest.higher > 0 && d.higher > 3 * p->latest.higher ? p->growing + 1 : 0;
    if (lower > DBL_EPSILON / LEAST_CHANGE * d.size && d.higher < BENT * lower)
        read_smooth(p, d);
    else
        read_bend(p, d);
    p->level = changes(d) || d.size == 0 ? 0 : p->level + (p->smooth < SURE);
    p->latest = d;
}

/* Whether every probe was smooth at the first spacing, or else gives up if it is `hurried`. */
static bool run_probes(const sgnb_grid *grid, const sgnb_well *well, double spacing, bool hurried,
                       probe *probes)
{
    _Alignas(64) double u[2 * SGNB_BLOCK] = {0}, value[2 * SGNB_BLOCK], slope[2 * SGNB_BLOCK];
    for (bool done = false; !done;) {
        for (int i = 0; i < CENTRES * NODES; i++)
            u[i] =
                probes[i / NODES].centre + (probes[i / NODES].done ? 0 : (i % NODES - 2) * spacing);
        sgnb_well_evaluate(grid, well, CENTRES * NODES, u, value, slope);
        done = true;
        for (int k = 0; k < CENTRES; k++) {
            if (!probes[k].done)
                read_differences(&probes[k], differences_of(slope + k * NODES, spacing));
            if (hurried && probes[k].smooth == 0 && !probes[k].bent)
                return false;
            done &= probes[k].done;
        }
        spacing *= 4;
        done |= spacing > 16 * SGNB_MAX_PHASE;
    }
    return true;
}

static double median(double a, double b, double c)
{
    return fmax(fmin(a, b), fmin(fmax(a, b), c));
}

/* The medians. If V' is level at all centres but one, that one gives the curvature. */
static sgnb_gauge consensus(const probe *p)
{
    double finest = HUGE_VAL, curvature = 0;
    int level = 0;
    for (int k = 0; k < CENTRES; k++) {
        finest = p[k].gauge.finest > 0 ? fmin(finest, p[k].gauge.finest) : finest;
        curvature = p[k].gauge.level ? curvature : fmax(curvature, p[k].gauge.curvature);
        level += p[k].gauge.level;
    }
    if (level != CENTRES - 1)
        curvature = median(p[0].gauge.curvature, p[1].gauge.curvature, p[2].gauge.curvature);
    return (sgnb_gauge){median(p[0].gauge.reach, p[1].gauge.reach, p[2].gauge.reach), curvature,
                        isfinite(finest) ? finest : 0, level == CENTRES};
}

void sgnb_well_gauge(const sgnb_grid *grid, const sgnb_well *well, sgnb_extent extent,
                     double faintest, sgnb_gauge *gauge)
{
    if (is_harmonic(well)) {
        *gauge = harmonic_gauge(well);
        return;
    }
    const double least = fmax(0x1p-36 * sgnb_extent_size(extent), 1e-30);
    probe p[CENTRES];
    /* A callback is slow, so it starts a little below where it bent last time. */
    for (bool hurried = gauge->finest > 0x1p8 * least, found = false; !found; hurried = false) {
        for (int k = 0; k < CENTRES; k++)
            p[k] = (probe){.centre = extent.low + k * (extent.high - extent.low) / 2,
                           .faintest = faintest,
                           .former = isfinite(gauge->reach) ? gauge->reach : 0,
                           .gauge.reach = HUGE_VAL};
        found = run_probes(grid, well, hurried ? gauge->finest / 0x1p8 : least, hurried, p);
    }
    /* On a jump of V' there is nothing to measure. */
    if (gauge->reach > 0 && !p[1].bent && p[1].gauge.curvature == 0)
        return;
    *gauge = consensus(p);
}

/* The series whose slope is V''. */
static sgnb_well derivative_of(const sgnb_well *well)
{
    const sgnb_series *const old = &well->series;
    sgnb_well derivative = {.kind = SGNB_SERIES,
                            .series = {.harmonic = old->harmonic, .degree = old->degree}};
    for (int k = 1; k <= old->degree; k++) {
        derivative.series.a[old->harmonic ? k : k - 1] =
            k * (old->harmonic ? -old->b[k] : old->a[k]);
        derivative.series.b[k] = old->harmonic ? k * old->a[k] : 0;
    }
    return derivative;
}

/* out = the central difference quotient of V'. */
static void quotient(const sgnb_space *space, const sgnb_well *well, const double *u,
                     double spacing, double *const *scratch, double *out)
{
    for (int k = 0; k < 2; k++) {
        sgnb_vector_combine(space, scratch[0], 1, u, k ? -spacing : spacing, NULL);
        well->function(space->size, scratch[0], scratch[1], k ? scratch[2] : out, well->user);
    }
    sgnb_vector_combine(space, out, 0.5 / spacing, out, -0.5 / spacing, scratch[2]);
}

/* Two quotients give order 4, and are exact at any spacing where V' never bends. If only the wider
 * one spans a jump of V', that would get the wrong sign, so it is left out. */
static void differentiate(const sgnb_space *space, const sgnb_well *well, const sgnb_gauge *gauge,
                          const double *u, double *const *scratch, double *out)
{
    const double size = sgnb_vector_largest(space, u);
    const double scale =
        gauge->finest > 0 ? gauge->finest : fmin(gauge->reach, size > 0 ? size : 1);
    const double spacing = ldexp(1, ilogb(fmax(0x1p-7 * scale, 0x1p-44 * size)));
    quotient(space, well, u, spacing, scratch, out);
    quotient(space, well, u, 2 * spacing, scratch, scratch[3]);
    for (int64_t i = 0; i < space->size; i++) {
        const double change = out[i] - scratch[3][i];
        out[i] += fabs(change) > fmax(gauge->curvature, fabs(out[i])) ? 0 : change / 3;
    }
}

void sgnb_well_curvatures(const sgnb_space *space, const sgnb_well *well, const sgnb_gauge *gauge,
                          const double *u, double *const *scratch, double *out)
{
    if (well->kind == SGNB_CALLBACK) {
        differentiate(space, well, gauge, u, scratch, out);
    } else if (well->kind == SGNB_SINE) {
        sgnb_well_evaluate(space->grid, well, space->size, u, out, scratch[0]);
        sgnb_vector_combine(space, out, -1, out, 1, NULL);
    } else {
        const sgnb_well derivative = derivative_of(well);
        sgnb_well_evaluate(space->grid, &derivative, space->size, u, scratch[0], out);
    }
}
