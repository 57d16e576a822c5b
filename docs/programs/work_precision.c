/* Error against time spent, set-up included, on two problems with exact solutions.
 *
 *     line      u = 4 atan exp(x + y − t) on [−7, 7]² up to t = 1. Each level halves h and τ.
 *     space     The same, with τ so small that only the scheme's error is left.
 *     stiff     The breather of breather.c up to t = 10, on a grid far finer than it needs, as a
 *               small feature elsewhere would force. Each level halves τ.
 *
 * Every error should fall from level to level. The explicit method should be the cheapest unless
 * the grid is stiff, and SBP8_OPT should lead on fine grids.
 * The times are reported, never checked. */
#include "support/support.h"

#include <math.h>

typedef enum {
    LINE,
    SPACE,
    STIFF
} study;

static const char *const study_names[] = {"line", "space", "stiff"};

typedef struct {
    study study;
    sgnb_scheme scheme;
    sgnb_method method;
    int order;
    double h, tau; /* At the first level. */
    int levels;    /* The most that are worth their time. */
} contender;

static const contender contenders[] = {
    {LINE, SGNB_CC, SGNB_SAV_SYMMETRIC, 2, 0.5, 0.125, 6},
    {LINE, SGNB_CC, SGNB_MIDPOINT, 2, 0.5, 0.125, 6},
    {LINE, SGNB_CC, SGNB_AVF, 2, 0.5, 0.125, 6},
    {LINE, SGNB_CC, SGNB_EXPLICIT, 2, 0.5, 0.125, 6},
    {LINE, SGNB_SBP6, SGNB_SAV_SYMMETRIC, 4, 0.5, 0.25, 5},
    {LINE, SGNB_SBP6, SGNB_MIDPOINT, 4, 0.5, 0.25, 5},
    {LINE, SGNB_SBP6, SGNB_AVF, 4, 0.5, 0.25, 5},
    {LINE, SGNB_SBP6, SGNB_EXPLICIT, 4, 0.5, 0.25, 5},
    {SPACE, SGNB_SBP2, SGNB_EXPLICIT, 6, 0.5, 0.0625, 5},
    {SPACE, SGNB_SBP4, SGNB_EXPLICIT, 6, 0.5, 0.0625, 5},
    {SPACE, SGNB_SBP6, SGNB_EXPLICIT, 6, 0.5, 0.0625, 5},
    {SPACE, SGNB_SBP8, SGNB_EXPLICIT, 6, 0.5, 0.0625, 5},
    {SPACE, SGNB_SBP6_OPT, SGNB_EXPLICIT, 6, 0.5, 0.0625, 5},
    {SPACE, SGNB_SBP8_OPT, SGNB_EXPLICIT, 6, 0.5, 0.0625, 5},
    {STIFF, SGNB_CC, SGNB_SAV_SYMMETRIC, 2, 0.001, 0.2, 6},
    {STIFF, SGNB_CC, SGNB_SAV_SYMMETRIC, 4, 0.001, 0.5, 4},
    {STIFF, SGNB_CC, SGNB_AVF, 4, 0.001, 0.5, 4},
    {STIFF, SGNB_CC, SGNB_EXPLICIT, 2, 0.001, 0.0008, 1},
};

/* Short runs are repeated for up to this long, and the fastest counts. */
static const double patience = 0.2;

static error_norms time_run(study kind, const options *o, double *fastest)
{
    error_norms error = {0, 0};
    *fastest = INFINITY;
    const double deadline = cpu_seconds() + patience;
    for (int run = 0; run < 5 && cpu_seconds() < deadline; run++) {
        const double start = cpu_seconds();
        const simulation s =
            kind == STIFF ? simulation_create(&breather, o) : line_soliton_create(o);
        simulation_step(&s, steps_to_end(o));
        *fastest = fmin(*fastest, cpu_seconds() - start);
        error = simulation_error(&s);
        simulation_destroy(&s);
    }
    return error;
}

/* Returns the largest ratio of a level's error to the one before. */
static double refine(const contender *c, options o, const table *csv)
{
    o.scheme = c->scheme;
    o.method = c->method;
    o.order = c->order;
    o.h = c->h;
    o.tau = c->tau;
    o.end = c->study == STIFF ? 10 : 1;
    double worst = 0;
    double coarser = INFINITY;
    for (int level = 0; level < o.levels && level < c->levels; level++) {
        double spent = 0;
        const error_norms error = time_run(c->study, &o, &spent);
        printf("%-6s %-6s %-13s %5d %9g %10g %9.2e %10.2e %10.2e\n", study_names[c->study],
               scheme_name(o.scheme), method_name(o.method), o.order, o.h, o.tau, spent, error.max,
               error.rms);
        table_row(csv, "%s,%s,%s,%d,%.15g,%.15g,%.4e,%.4e,%.4e", study_names[c->study],
                  scheme_name(o.scheme), method_name(o.method), o.order, o.h, o.tau, spent,
                  error.max, error.rms);
        worst = fmax(worst, error.rms / coarser);
        coarser = error.rms;
        o.tau /= 2;
        if (c->study != STIFF)
            o.h /= 2;
    }
    return worst;
}

int main(int argc, char **argv)
{
    options o = {.shift = SHIFT_AUTO, .threads = 1, .levels = 6};
    options_parse(&o, FLAG_LEVELS, "Error against time spent, for each method and scheme.", argc,
                  argv);

    const table csv = table_create(o.output, "work_precision.csv",
                                   "study,scheme,method,order,h,tau,seconds,max_error,rms_error");
    printf(
        "study  scheme method        order         h        tau   seconds  max error  rms error\n");
    double worst = 0;
    for (size_t i = 0; i < sizeof contenders / sizeof *contenders; i++)
        worst = fmax(worst, refine(&contenders[i], o, &csv));
    table_close(&csv);
    /* Order 2 gives a quarter. */
    expect_within("ratio of an error to the level before", worst, 0.33);
    return verdict();
}
