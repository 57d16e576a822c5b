/* The solver as a host uses it: one matrix, and whole arrays. */
#include "grid/values.h"
#include "solver/backend.h"
#include "solver/solver.h"

static sgnb_status check_create(sgnb_status cleared, sgnb_solver_kind kind, double sigma)
{
    SGNB_TRY(cleared);
    SGNB_TRY(sgnb_solver_check_kind(kind));
    return sgnb_check_not_negative("sigma", sigma);
}

static sgnb_status set_up(sgnb_solver *solver, sgnb_solver_kind kind, double sigma)
{
    const sgnb_matrix matrix = {sgnb_coefficient_uniform(1), sigma, 0};
    SGNB_TRY(sgnb_solver_prepare(solver, kind, 0, HUGE_VAL, &matrix, 1));
    SGNB_TRY(sgnb_field_ensure(solver->grid, &solver->given));
    return sgnb_field_ensure(solver->grid, &solver->solution);
}

sgnb_status sgnb_solver_create(const sgnb_grid *grid, sgnb_solver_kind kind, double sigma,
                               sgnb_solver **solver)
{
    const sgnb_status cleared = SGNB_CLEAR(solver);
    SGNB_TRY(SGNB_NOT_NULL(grid));
    SGNB_AGREE_EQUAL(grid->team, check_create(cleared, kind, sigma), "kind and sigma", kind, sigma);
    sgnb_solver *self = NULL;
    SGNB_TRY(sgnb_solver_new(grid, &self));
    const sgnb_status status = set_up(self, kind, sigma);
    if (status == SGNB_OK)
        *solver = self;
    else
        sgnb_solver_destroy(self);
    return status;
}

static void copy_given(const void *context, const sgnb_patch *patch, const sgnb_rows *rhs)
{
    const sgnb_solver *const solver = context;
    sgnb_copy(solver->grid, patch, rhs, &solver->given->rows);
}

static sgnb_status check_solve(const sgnb_grid *grid, const double *rhs, const double *x)
{
    SGNB_TRY(sgnb_check_array(grid, "rhs", rhs));
    return sgnb_check_output(grid, "x", x, "rhs", x == rhs ? NULL : rhs);
}

sgnb_status sgnb_solver_solve(sgnb_solver *solver, const double *rhs, double *x)
{
    SGNB_TRY(SGNB_NOT_NULL(solver));
    const sgnb_grid *const grid = solver->grid;
    SGNB_AGREE(grid->team, check_solve(grid, rhs, x));
    sgnb_field_import(grid, solver->given, rhs);
    const sgnb_job job = {.source = copy_given,
                          .context = solver,
                          .inputs = {solver->given},
                          .columns = 1,
                          .tolerance = {SGNB_FULL_ACCURACY},
                          .x = {solver->solution}};
    SGNB_TRY(sgnb_solver_run(solver, 0, &job, NULL));
    /* Outside a shape Δ is zero. */
    if (sgnb_shape_mask(grid))
        SGNB_EACH_OWN_POINT (i, j, grid)
            if (sgnb_medium_mass(grid, i, j) == 0)
                *sgnb_point(solver->solution, i, j) = *sgnb_point(solver->given, i, j);
    return sgnb_export_result(grid, "the solution x", solver->solution, x);
}
