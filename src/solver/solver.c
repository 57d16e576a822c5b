/* Chooses a backend, and keeps its prepared matrices for as long as they stay the same. */
#include "solver/solver.h"

#include "solver/backend.h"

#include <math.h>

sgnb_status sgnb_solver_check_kind(sgnb_solver_kind kind)
{
    if ((unsigned)kind > SGNB_SOLVER_CHEBYSHEV)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "kind is %d; it must be SGNB_SOLVER_AUTO, SGNB_SOLVER_CHOLMOD or "
                         "SGNB_SOLVER_CHEBYSHEV",
                         (int)kind);
    return SGNB_OK;
}

sgnb_status sgnb_solver_new(const sgnb_grid *grid, sgnb_solver **solver)
{
    *solver = sgnb_allocate(grid->team, "a solver", 1, sizeof **solver);
    if (!*solver)
        return SGNB_ERR_MEMORY;
    (*solver)->grid = sgnb_retain(grid);
    return SGNB_OK;
}

static void forget_matrix(sgnb_solver *solver, int index)
{
    if (solver->prepared[index])
        solver->backend->discard(solver, solver->prepared[index]);
    solver->prepared[index] = NULL;
    sgnb_coefficient_replace(&solver->matrices[index].diagonal, sgnb_coefficient_uniform(0));
}

static void switch_backend(sgnb_solver *solver, const sgnb_backend *backend)
{
    for (int i = 0; i < SGNB_MAX_MATRICES; i++)
        forget_matrix(solver, i);
    if (solver->shared)
        solver->backend->discard_shared(solver->shared);
    for (int column = 0; column < SGNB_COLUMNS; column++)
        sgnb_field_drop(&solver->rhs[column]);
    solver->shared = NULL;
    solver->backend = backend;
    solver->shape = (sgnb_shape){
        .levels = 2, .rings = SGNB_JOB_RINGS, .scratch = SGNB_JOB_SCRATCH, .sums = SGNB_JOB_SUMS};
}

void sgnb_solver_destroy(sgnb_solver *solver)
{
    if (!sgnb_release(solver))
        return;
    switch_backend(solver, NULL);
    sgnb_workspace_free(&solver->workspace);
    sgnb_field_release(solver->given);
    sgnb_field_release(solver->solution);
    sgnb_grid_destroy(solver->grid);
    free(solver);
}

static bool has_matrix(const sgnb_solver *solver, int index, const sgnb_matrix *matrix)
{
    const sgnb_matrix *const own = &solver->matrices[index];
    return solver->prepared[index] && own->sigma == matrix->sigma &&
           own->pinned == matrix->pinned &&
           sgnb_coefficient_key(&own->diagonal) == sgnb_coefficient_key(&matrix->diagonal);
}

static const sgnb_backend *choose(const sgnb_solver *solver, sgnb_solver_kind kind, double solves,
                                  const sgnb_matrix *matrices, int count)
{
    if (kind != SGNB_SOLVER_AUTO)
        return kind == SGNB_SOLVER_CHOLMOD ? &sgnb_cholmod : &sgnb_chebyshev;
    double direct = 0, polynomial = 0;
    for (int i = 0; i < count; i++) {
        direct += sgnb_cholmod.cost(solver->grid, &matrices[i], solves / count);
        polynomial += sgnb_chebyshev.cost(solver->grid, &matrices[i], solves / count);
    }
    return direct < polynomial ? &sgnb_cholmod : &sgnb_chebyshev;
}

/* Past this, rounding the matrix's entries swamps its smallest eigenvalue. */
#define MAX_CONDITION 1e14

static sgnb_status prepare_matrix(sgnb_solver *solver, int index, const sgnb_matrix *matrix)
{
    sgnb_matrix *const own = &solver->matrices[index];
    if (has_matrix(solver, index, matrix))
        return SGNB_OK;
    const sgnb_spectrum spectrum = sgnb_matrix_spectrum(solver->grid, matrix);
    if (!(spectrum.high / spectrum.low <= MAX_CONDITION))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "sigma = %g (tau^2/4 in a step) gives the matrix a condition number of %g "
                         "on this grid; the limit is %g",
                         matrix->sigma, spectrum.high / spectrum.low, MAX_CONDITION);
    forget_matrix(solver, index);
    *own = *matrix;
    sgnb_retain(own->diagonal.field);
    return solver->backend->prepare(solver, index);
}

sgnb_status sgnb_solver_prepare(sgnb_solver *solver, sgnb_solver_kind kind, int threads,
                                double solves, const sgnb_matrix *matrices, int count)
{
    const sgnb_backend *const backend = choose(solver, kind, solves, matrices, count);
    if (backend != solver->backend)
        switch_backend(solver, backend);
    for (int i = count; i < SGNB_MAX_MATRICES; i++)
        forget_matrix(solver, i);
    for (int i = 0; i < count; i++)
        SGNB_TRY(prepare_matrix(solver, i, &matrices[i]));
    return sgnb_workspace_reserve(&solver->workspace, solver->grid, threads, solver->shape);
}

sgnb_status sgnb_solver_run(sgnb_solver *solver, int matrix, const sgnb_job *job, double *totals)
{
    return solver->backend->run(solver, matrix, job, totals);
}

sgnb_spectrum sgnb_solver_spectrum(const sgnb_solver *solver, int matrix)
{
    return sgnb_matrix_spectrum(solver->grid, &solver->matrices[matrix]);
}

double sgnb_solver_error(const sgnb_solver *solver, int matrix, double tolerance)
{
    return solver->backend->error ? solver->backend->error(solver->prepared[matrix], tolerance) : 0;
}

sgnb_solver_kind sgnb_solver_chosen(const sgnb_solver *solver)
{
    return solver && solver->prepared[0] ? solver->backend->kind : SGNB_SOLVER_AUTO;
}

int64_t sgnb_solver_factorizations(const sgnb_solver *solver)
{
    return solver ? solver->factorizations : 0;
}
