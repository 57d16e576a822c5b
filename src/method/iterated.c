/* The implicit midpoint rule and the averaged vector field method. With d = τ/2 V + τ²/4 a,
 *
 *     N(a) = φ V'(U + d)    or    N(a) = φ times the mean of V' from U to U + 2d.
 *
 * Both iterate a ← A⁻¹(F - N(a)), which contracts by τ²/4 max|φ V''|. An early iterate is wrong in
 * its last digits anyway, so its solve stops short of them. */
#include "method/budget.h"
#include "method/implicit.h"

#include <float.h>
#include <math.h>

enum {
    MAX_ITERATIONS = 1000,
    MAX_SETBACKS = 8
};

enum {
    SIZE,
    CHANGE,
    SUMS
};

typedef struct {
    sgnb_substep substep;
    const sgnb_rows *previous; /* NULL on the first iteration */
    const sgnb_rows *next;
    double inverse; /* the number that is closest to A⁻¹ */
} iteration;

static double stiffness_in(const sgnb_substep *s)
{
    return fabs(sgnb_substep_factor(s)) * sgnb_terms_stiffness(s->terms);
}

/* out = scale (force - N(a)) */
static void subtract_nonlinear(const sgnb_substep *s, const sgnb_patch *patch, const sgnb_rows *out,
                               double scale, const sgnb_rows *linear, const sgnb_rows *a)
{
    const sgnb_implicit_force force = {.out = out,
                                       .force = linear,
                                       .z = sgnb_drifted(patch),
                                       .a = a,
                                       .v = s->run->method == &sgnb_avf ? &s->run->v->rows : NULL,
                                       .tau = s->tau,
                                       .scale = scale};
    const sgnb_nonlinearity term =
        sgnb_nonlinearity_over(s->terms, sgnb_substep_factor(s), patch, &force);
    s->terms->grid->kernels->implicit_force(patch, &term, &force);
}

/* The first iterate is an explicit guess, which needs no history and no solve. */
static void source(const void *context, const sgnb_patch *patch, const sgnb_rows *rhs)
{
    const iteration *const it = context;
    const sgnb_rows *const guess = &patch->scratch[SGNB_OWN_SCRATCH];
    sgnb_linear_force(&it->substep, patch, rhs);
    if (!it->previous)
        subtract_nonlinear(&it->substep, patch, guess, it->inverse, rhs, NULL);
    subtract_nonlinear(&it->substep, patch, rhs, 1, rhs, it->previous ? it->previous : guess);
}

static void sink(const void *context, const sgnb_patch *patch, const sgnb_rows *rhs)
{
    const iteration *const it = context;
    const sgnb_kernels *const kernels = it->substep.terms->grid->kernels;
    (void)rhs;
    if (it->previous)
        kernels->compare(patch, SIZE, CHANGE, it->next, it->previous);
    else
        kernels->dot(patch, SIZE, it->next, it->next);
}

/* Leaves the next iterate in p, and gives its norm and that of its change. */
static sgnb_status iterate(sgnb_substep *s, bool first, double tolerance, double *norms)
{
    sgnb_run *const run = s->run;
    const sgnb_spectrum spectrum = sgnb_solver_spectrum(s->run->solver, s->matrix);
    if (!first)
        sgnb_field_swap(&s->p, &s->q);
    const iteration it = {*s, first ? NULL : &s->q->rows, &s->p->rows,
                          2 / (spectrum.low + spectrum.high)};
    sgnb_job job = {.source = source,
                    .sink = sink,
                    .context = &it,
                    .sums = SUMS,
                    .inputs = {first ? NULL : s->q},
                    .columns = 1,
                    .tolerance = {tolerance},
                    .x = {s->p}};
    SGNB_TRY(sgnb_implicit_solve(s, &job, norms));
    run->ledger.solves++;
    run->ledger.iterations++;
    for (int k = 0; k < SUMS; k++)
        norms[k] = sqrt(norms[k]);
    return isfinite(norms[SIZE] + norms[CHANGE]) ? SGNB_OK : sgnb_run_fail_not_finite(s->run);
}

static void rounding_level(const void *context, int level, const sgnb_patch *patch)
{
    const sgnb_substep *const s = context;
    const sgnb_kernels *const kernels = s->terms->grid->kernels;
    const sgnb_rows *const u = &s->run->u->rows;
    const sgnb_rows *const value = &patch->scratch[SGNB_OWN_SCRATCH], *const slope = value + 1;
    const sgnb_nonlinearity term = sgnb_nonlinearity_at(s->terms, sgnb_substep_factor(s), patch, u);
    (void)level;
    kernels->potential(patch, &term, u, value, slope);
    kernels->dot(patch, 0, u, u);
    kernels->dot(patch, 1, value, value);
    kernels->dot(patch, 1, slope, slope);
}

/* How much rounding alone can change an iterate of this size. */
static double rounding(const sgnb_substep *s, double size)
{
    sgnb_sweep sweep = {.shape = SGNB_BUDGET_SHAPE, .run = rounding_level, .context = s};
    sweep.shape.levels = 1;
    double squares[2] = {0};
    sgnb_sweep_run(&s->run->workspace, &sweep, squares);
    const double force = stiffness_in(s) * sqrt(squares[0]) + sqrt(squares[1]);
    return 64 * DBL_EPSILON * (size + force / sgnb_solver_spectrum(s->run->solver, s->matrix).low);
}

static sgnb_status fail_to_converge(const sgnb_substep *s)
{
    const double tau = s->run->settings.tau, stiffness = stiffness_in(s);
    return SGNB_FAIL(SGNB_ERR_NO_CONVERGENCE,
                     "the step from t = %.15g does not converge at tau = %g; SGNB_%s needs tau "
                     "below 2/sqrt(max|phi V''|), which is %g%s",
                     sgnb_run_time(s->run, 0), tau, s->run->method->name,
                     stiffness > 0 ? 2 / sqrt(stiffness) : HUGE_VAL,
                     s->terms->well.kind != SGNB_SINE ? " if the potential's curvature is right"
                                                      : "");
}

/* The accuracy worth asking of a solve, when the iterate before it has this relative error. */
static double tolerance_for(double rate, double error)
{
    const double left = rate * error;
    if (left <= DBL_EPSILON || rate > 0.25)
        return SGNB_FULL_ACCURACY;
    return fmax(SGNB_FULL_ACCURACY, fmax(left / 4, DBL_EPSILON / (2 * rate)));
}

static sgnb_status accelerate(sgnb_substep *s)
{
    const sgnb_run *const run = s->run;
    const sgnb_spectrum spectrum = sgnb_solver_spectrum(run->solver, s->matrix);
    const double bound = s->tau * s->tau / 4 * stiffness_in(s) / spectrum.low;
    double error = (spectrum.high - spectrum.low) / (spectrum.high + spectrum.low) + bound;
    /* A callback's curvature, or a polynomial's, is trusted only as far as the iterates bear it
     * out. */
    const bool trusted = s->terms->well.kind == SGNB_SINE || s->terms->well.series.harmonic;
    double least_change = HUGE_VAL, last_change = 0;
    for (int count = 0, setbacks = 0; count < MAX_ITERATIONS && setbacks < MAX_SETBACKS; count++) {
        const double tolerance = tolerance_for(bound, error);
        const double solve_error = sgnb_solver_error(run->solver, s->matrix, tolerance);
        double norms[SUMS] = {0};
        const sgnb_status status = iterate(s, count == 0, tolerance, norms);
        if (status != SGNB_OK)
            return setbacks > 0 ? fail_to_converge(s) : status;
        const double size = norms[SIZE], change = count == 0 ? error * size : norms[CHANGE];

        double rate = bound;
        if (!trusted)
            rate = count > 1 && change < last_change ? fmax(bound, change / last_change) : 1;
        const double remaining = change * (rate < 0.5 ? rate / (1 - rate) : 1);
        const bool exact = solve_error <= SGNB_FULL_ACCURACY;
        if (exact && remaining <= DBL_EPSILON * size && (count > 0 || trusted))
            return SGNB_OK;

        const bool stalled = change >= least_change;
        if (stalled && exact && change <= rounding(s, size))
            return SGNB_OK;
        setbacks = stalled ? setbacks + 1 : 0;
        least_change = count == 0 ? HUGE_VAL : fmin(change, least_change);
        last_change = change;
        error = stalled || size == 0 ? 0 : bound * change / size + solve_error;
    }
    return fail_to_converge(s);
}

const sgnb_method_table sgnb_midpoint = {.name = "MIDPOINT",
                                         .lowest_order = 2,
                                         .highest_order = 6,
                                         SGNB_IMPLICIT_ENTRIES,
                                         .accelerate = accelerate};

const sgnb_method_table sgnb_avf = {.name = "AVF",
                                    .lowest_order = 2,
                                    .highest_order = 6,
                                    SGNB_IMPLICIT_ENTRIES,
                                    .accelerate = accelerate};
