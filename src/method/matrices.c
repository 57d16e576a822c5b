/* Prepares the matrix A of each distinct substep of an implicit method. */
#include "method/budget.h"
#include "method/composition.h"
#include "method/implicit.h"

#include <math.h>

/* The extremes of the linear problem: its modes decay at the roots x of x² - (G + βk) x + k + φV''.
 */
typedef struct {
    double g, beta, k, stiffness;
} modes;

/* Whether every mode keeps clear of the pole. The test is linear in k, so its two ends decide. */
static bool is_stable(const sgnb_composition *composition, const modes *m, double tau)
{
    double backward = 0;
    for (int i = 0; i < composition->distinct; i++)
        backward = fmax(backward, -composition->gamma[i]);
    const double pole = 2 / backward, r = composition->clearance;
    for (int end = 0; end < 2; end++) {
        const double k = end * m->k, g = tau * (m->g + m->beta * k);
        const double x = fmax(pole - r, fmin(g / 2, pole + r));
        if (!(x * (x - g) + tau * tau * (k - m->stiffness) > r * r))
            return false;
    }
    return true;
}

/* A step near tau, and no longer, that is stable under the largest damping g. */
static double stable_step(const sgnb_terms *terms, int order, double g, double tau)
{
    const sgnb_composition *const composition = sgnb_composition_of(order);
    if (composition->substeps == 1 || (terms->beta == 0 && g == 0))
        return tau;
    /* A matrix's spectrum counts the anchors twice, and must stay positive too. */
    const bool anchored = sgnb_anchored_sides(terms->grid, &terms->conditions);
    const modes m = {g, terms->beta, sgnb_operator_bound(terms->grid) * (anchored ? 2 : 1),
                     sgnb_terms_stiffness(terms)};
    if (is_stable(composition, &m, tau))
        return tau;
    while (tau > 1e-300 &&
           !(is_stable(composition, &m, tau) && is_stable(composition, &m, 1.01 * tau)))
        tau *= 0.99;
    return tau;
}

static sgnb_status check_stability(const sgnb_run *run)
{
    const sgnb_settings *const settings = &run->settings;
    const double tau =
        stable_step(&run->force.terms, settings->order, run->force.damping.max, settings->tau);
    if (tau == settings->tau)
        return SGNB_OK;
    return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                     "order %d has a backward substep, which this damping (alpha, beta or c) makes "
                     "unstable at tau = %g; use tau = %.4g or less, or order 2",
                     settings->order, settings->tau, tau);
}

/* It starts from the fastest decay, so that every shorter step is stable too. */
static double longest_stable(const sgnb_terms *terms, int order)
{
    if (order == 2)
        return HUGE_VAL;
    const double g = sgnb_highest_damping(sgnb_terms_extremes(terms)),
                 bound = sgnb_operator_bound(terms->grid);
    if (g + terms->beta == 0)
        return HUGE_VAL;
    double tau = 1 / (g + 2 * terms->beta * bound + sqrt(sgnb_terms_stiffness(terms)));
    while (tau * tau * bound < 4 && stable_step(terms, order, g, 1.01 * tau) == 1.01 * tau)
        tau *= 1.01;
    return 0.9 * tau;
}

/* An α that is split off errs in a steady velocity by (α τ)²/24 at order 2. */
double sgnb_implicit_longest(const sgnb_terms *terms, int order, const sgnb_pace *pace)
{
    (void)pace;
    const double most_decay = !sgnb_terms_modulate(terms, SGNB_TERM_ALPHA) ? HUGE_VAL
                              : order == 2                                 ? 0.15
                                                                           : 0.6;
    return fmin(longest_stable(terms, order), most_decay / terms->alpha.max);
}

/* A line is solved by a band. In a plane, Chebyshev's degree grows with the condition number, until
 * CHOLMOD takes over. */
double sgnb_implicit_cost(const sgnb_terms *terms, int order, double tau)
{
    const sgnb_grid *const grid = terms->grid;
    const double radius = grid->line[0].radius;
    const double root =
        sqrt(1 + (tau * tau / 4 + tau / 2 * terms->beta) * sgnb_operator_bound(grid));
    const double degree = -log(SGNB_FULL_ACCURACY) / log((root + 1) / (root - 1));
    const double solve = grid->dim == 1
                             ? 1 + radius / 2
                             : fmin(degree * sgnb_stencil_cost(grid), 40 * pow(radius, 1.65));
    return sgnb_composition_of(order)->substeps * (2.5 * sgnb_force_cost(grid) + solve);
}

static sgnb_status prepare_solver(sgnb_run *run, sgnb_matrix *matrices)
{
    const sgnb_settings *const settings = &run->settings;
    const sgnb_composition *const composition = sgnb_composition_of(settings->order);
    SGNB_TRY(check_stability(run));
    for (int i = 0; i < composition->distinct; i++) {
        const double tau = composition->gamma[i] * settings->tau;
        sgnb_matrix *const matrix = &matrices[i];
        matrix->sigma = tau * tau / 4 + tau / 2 * run->force.terms.beta;
        matrix->pinned = sgnb_terms_pinned(&run->force.terms);
        SGNB_TRY(sgnb_force_diagonal(&run->force, tau / 2, tau * tau / 4, matrix->sigma,
                                     &matrix->diagonal));
    }
    if (!run->solver)
        SGNB_TRY(sgnb_solver_new(run->grid, &run->solver));
    return sgnb_solver_prepare(run->solver, settings->kind, settings->threads,
                               sgnb_lifetime_enter(&run->lifetime, matrices), matrices,
                               composition->distinct);
}

sgnb_status sgnb_implicit_prepare(sgnb_run *run)
{
    SGNB_TRY(sgnb_run_keep_spares(run, sgnb_implicit_overwrites(run)));
    if (run->force.amplitude)
        SGNB_TRY(sgnb_field_ensure(run->grid, &run->force.thermal));
    SGNB_TRY(sgnb_workspace_reserve(&run->workspace, run->grid, run->settings.threads,
                                    SGNB_BUDGET_SHAPE));
    sgnb_matrix matrices[SGNB_MAX_MATRICES] = {0};
    const sgnb_status status = prepare_solver(run, matrices);
    for (int i = 0; i < SGNB_MAX_MATRICES; i++)
        sgnb_field_release(matrices[i].diagonal.field);
    return status;
}
