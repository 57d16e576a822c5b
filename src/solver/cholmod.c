/* The direct solver: a Cholesky factor for each matrix, refined where rounding would show. */
#include "solver/backend.h"
#include "solver/factor.h"
#include "solver/residual.h"

#include <float.h>
#include <math.h>

typedef struct {
    sgnb_factory *factory;
    sgnb_field *residuals[SGNB_COLUMNS]; /* only if a solve is refined */
    int refinements[SGNB_MAX_MATRICES];
} direct;

static void discard_shared(void *shared)
{
    direct *const d = shared;
    sgnb_factory_free(d->factory);
    for (int column = 0; column < SGNB_COLUMNS; column++)
        sgnb_field_release(d->residuals[column]);
    free(d);
}

static void discard(sgnb_solver *solver, void *prepared)
{
    sgnb_cholesky_free(((direct *)solver->shared)->factory, prepared);
}

/* WD drowns beside σK, so a solve's relative error is about ε times the condition number. Each
 * refinement multiplies the error by that again, and they go on until it is below this. */
#define REFINED_ACCURACY 1e-11

static int refinements(const sgnb_grid *grid, const sgnb_matrix *matrix)
{
    const sgnb_spectrum spectrum = sgnb_matrix_spectrum(grid, matrix);
    const double error = fmin(0.5, DBL_EPSILON * spectrum.high / spectrum.low);
    return error > REFINED_ACCURACY ? (int)(log(REFINED_ACCURACY) / log(error)) : 0;
}

static sgnb_status prepare(sgnb_solver *solver, int index)
{
    const sgnb_grid *const grid = solver->grid;
    if (sgnb_grid_is_shared(grid))
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "SGNB_SOLVER_CHOLMOD is serial, but the grid is on %d ranks; use "
                         "SGNB_SOLVER_CHEBYSHEV or SGNB_SOLVER_AUTO",
                         grid->team->size);
    SGNB_TRY(sgnb_solver_reserve_rhs(solver));
    if (!solver->shared)
        solver->shared = sgnb_allocate(NULL, "a solver", 1, sizeof(direct));
    direct *const d = solver->shared;
    if (!d)
        return SGNB_ERR_MEMORY;
    if (!d->factory)
        SGNB_TRY(sgnb_factory_new(grid, &d->factory));
    d->refinements[index] = refinements(grid, &solver->matrices[index]);
    for (int column = 0; d->refinements[index] > 0 && column < SGNB_COLUMNS; column++)
        SGNB_TRY(sgnb_field_ensure(grid, &d->residuals[column]));
    sgnb_cholesky *factor = NULL;
    SGNB_TRY(sgnb_cholesky_new(d->factory, &solver->matrices[index], &factor));
    if (!factor)
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                         "CHOLMOD failed: the matrix is too close to singular");
    solver->prepared[index] = factor;
    solver->factorizations++;
    return SGNB_OK;
}

static sgnb_status refine(sgnb_solver *solver, int index, const sgnb_job *job)
{
    const sgnb_patch whole = sgnb_patch_whole(solver->grid);
    direct *const d = solver->shared;
    for (int column = 0; column < job->columns; column++)
        sgnb_residual(&solver->workspace, &solver->matrices[index], solver->rhs[column],
                      job->x[column], d->residuals[column]);
    SGNB_TRY(sgnb_cholesky_solve(d->factory, solver->prepared[index], job->columns, d->residuals,
                                 d->residuals));
    for (int column = 0; column < job->columns; column++) {
        const sgnb_rows *const x = &job->x[column]->rows;
        solver->grid->kernels->combine(&whole, x, 1, x, 1, &d->residuals[column]->rows);
    }
    return SGNB_OK;
}

static sgnb_status run(sgnb_solver *solver, int index, const sgnb_job *job, double *totals)
{
    const direct *const d = solver->shared;
    sgnb_job_gather(solver, index, job, totals);
    SGNB_TRY(sgnb_cholesky_solve(d->factory, solver->prepared[index], job->columns, solver->rhs,
                                 job->x));
    for (int left = d->refinements[index]; left > 0; left--)
        SGNB_TRY(refine(solver, index, job));
    sgnb_job_drain(solver, job, totals);
    return SGNB_OK;
}

/* Fitted to `make bench`. A solve streams the factor, more slowly as that outgrows the cache. */
static double cost(const sgnb_grid *grid, const sgnb_matrix *matrix, double solves)
{
    if (sgnb_grid_is_shared(grid))
        return HUGE_VAL;
    const double radius = grid->line[0].radius, narrowest = (double)sgnb_min(grid->nx, grid->ny);
    const double entries = fmax(2, pow(radius, 1.65) * (3.9 * log2(narrowest) - 7.5));
    const double uncached = fmin(1, entries * (double)sgnb_grid_size(grid) / 5e6);
    const double band = (1 + 0.5 * radius) * (1 + 1.8 * fmin(1, radius * (double)grid->nx / 1e6));
    const double solve = grid->dim == 1 ? band : 18 + entries * (1.1 + 1.7 * uncached);
    return (1 + refinements(grid, matrix)) * solve + (100 + 30 * entries * radius) / solves;
}

const sgnb_backend sgnb_cholmod = {.kind = SGNB_SOLVER_CHOLMOD,
                                   .cost = cost,
                                   .prepare = prepare,
                                   .run = run,
                                   .discard = discard,
                                   .discard_shared = discard_shared};
