/* The paper's three accuracy tables. The line soliton
 *
 *     u = 4 atan exp(x + y − t)
 *
 * runs on [−7, 7]² up to t = 1, with its exact flux through the walls. Each error should equal the
 * paper's to a relative 2e-4, and fall at order 2 on CC and SBP2 and at order 4 on SBP4. The
 * paper's "L² error" is the plain root mean square, and its SIM is the midpoint method. */
#include "support/support.h"

#include <math.h>

enum {
    LEVELS = 4
};

/* From h = 1/4 and τ = 1/100, each level halves h and divides τ by `tau_ratio`. */
typedef struct {
    sgnb_scheme scheme;
    sgnb_method method;
    int tau_ratio;
    error_norms errors[LEVELS];
} block;

static const block paper[] = {
    {SGNB_CC,
     SGNB_SAV,
     2,
     {{1.0728e-02, 2.2309e-03},
      {2.8264e-03, 5.5632e-04},
      {7.2008e-04, 1.3899e-04},
      {1.8135e-04, 3.4742e-05}}},
    {SGNB_CC,
     SGNB_MIDPOINT,
     2,
     {{1.0720e-02, 2.2300e-03},
      {2.8243e-03, 5.5608e-04},
      {7.1955e-04, 1.3893e-04},
      {1.8121e-04, 3.4727e-05}}},
    {SGNB_SBP2,
     SGNB_SAV,
     2,
     {{1.6972e-02, 2.2915e-03},
      {4.3501e-03, 5.6636e-04},
      {1.0952e-03, 1.4089e-04},
      {2.7426e-04, 3.5144e-05}}},
    {SGNB_SBP2,
     SGNB_MIDPOINT,
     2,
     {{1.6967e-02, 2.2905e-03},
      {4.3484e-03, 5.6612e-04},
      {1.0948e-03, 1.4083e-04},
      {2.7416e-04, 3.5128e-05}}},
    {SGNB_SBP4,
     SGNB_SAV,
     4,
     {{7.5504e-04, 8.7254e-05},
      {5.7723e-05, 5.3786e-06},
      {3.5637e-06, 3.1915e-07},
      {2.2924e-07, 1.9562e-08}}},
    {SGNB_SBP4,
     SGNB_MIDPOINT,
     4,
     {{7.4948e-04, 8.5909e-05},
      {5.7329e-05, 5.2929e-06},
      {3.5312e-06, 3.1357e-07},
      {2.2719e-07, 1.9209e-08}}},
};

static error_norms solve(const options *o)
{
    const simulation s = line_soliton_create(o);
    simulation_step(&s, steps_to_end(o));
    const error_norms error = simulation_error(&s);
    simulation_destroy(&s);
    return error;
}

static void print_error(double ours, double theirs, double coarser)
{
    printf("   %.4e %.4e", ours, theirs);
    if (coarser > 0)
        printf(" %5.2f", log2(coarser / ours));
    else
        printf(" %5s", "-");
}

/* Returns the largest relative difference from the paper. */
static double reproduce(const block *b, options o, const table *csv)
{
    o.scheme = b->scheme;
    o.method = b->method;
    double worst = 0;
    error_norms coarser = {0, 0};
    for (int level = 0; level < o.levels; level++) {
        const error_norms ours = solve(&o);
        const error_norms theirs = b->errors[level];
        worst = fmax(worst, fmax(fabs(ours.max / theirs.max - 1), fabs(ours.rms / theirs.rms - 1)));

        printf("%-6s %-8s %4.0f %6.0f", scheme_name(o.scheme), method_name(o.method), 1 / o.h,
               1 / o.tau);
        print_error(ours.max, theirs.max, coarser.max);
        print_error(ours.rms, theirs.rms, coarser.rms);
        putchar('\n');
        table_row(csv, "%s,%s,%.15g,%.15g,%.8e,%.4e,%.8e,%.4e", scheme_name(o.scheme),
                  method_name(o.method), o.h, o.tau, ours.max, theirs.max, ours.rms, theirs.rms);
        coarser = ours;
        o.h /= 2;
        o.tau /= b->tau_ratio;
    }
    return worst;
}

int main(int argc, char **argv)
{
    options o = {
        .order = 2, .solver = SGNB_SOLVER_CHOLMOD, .h = 0.25, .tau = 0.01, .end = 1, .levels = 2};
    options_parse(
        &o, FLAG_LEVELS | FLAG_SCHEME | FLAG_METHOD,
        "The paper's accuracy tables. It has only cc, sbp2 and sbp4, sav and midpoint, and four\n"
        "levels. --levels 4 gives all 24 rows; --scheme and --method pick some of them.",
        argc, argv);
    if (o.levels > LEVELS)
        fail(EXIT_USAGE, "--levels is %d, but the paper has %d", o.levels, LEVELS);
    if (o.scheme > SGNB_SBP4 || (o.method != SGNB_SAV && o.method != SGNB_MIDPOINT))
        fail(EXIT_USAGE, "the paper has --scheme cc, sbp2 or sbp4, and --method sav or midpoint");

    const table csv =
        table_create(o.output, "accuracy.csv",
                     "scheme,method,h,tau,max_error,paper_max_error,rms_error,paper_rms_error");
    printf("scheme method    1/h  1/tau    max error      paper order    rms error      paper "
           "order\n");
    double worst = 0;
    for (size_t i = 0; i < sizeof paper / sizeof *paper; i++)
        if ((!(o.given & FLAG_SCHEME) || paper[i].scheme == o.scheme) &&
            (!(o.given & FLAG_METHOD) || paper[i].method == o.method))
            worst = fmax(worst, reproduce(&paper[i], o, &csv));
    table_close(&csv);
    expect_within("relative difference from the paper", worst, 2e-4);
    return verdict();
}
