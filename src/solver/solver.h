/* Solves with matrices A = D - σΔ, where D is diagonal and WA is symmetric positive definite.
 *
 * A method never sees how. It gives a job: a source that produces rows of the right-hand sides,
 * and a sink that consumes rows of the solutions. CHOLMOD gathers every row before it solves.
 * Chebyshev runs source, polynomial and sink as one sweep. */
#ifndef SGNB_SOLVER_SOLVER_H
#define SGNB_SOLVER_SOLVER_H

#include "solver/problem.h"

/* Collective. A solver with no matrices. */
sgnb_status sgnb_solver_new(const sgnb_grid *grid, sgnb_solver **solver);

/* Collective. Makes ready for jobs with these matrices, and keeps what it has for any that are
 * unchanged. AUTO expects them to serve so many `solves`. After a failure it must be prepared
 * again. */
sgnb_status sgnb_solver_prepare(sgnb_solver *solver, sgnb_solver_kind kind, int threads,
                                double solves, const sgnb_matrix *matrices, int count);

/* Collective. Runs a job with one of the matrices, and puts the job's sums in `totals`. */
sgnb_status sgnb_solver_run(sgnb_solver *solver, int matrix, const sgnb_job *job, double *totals);

sgnb_spectrum sgnb_solver_spectrum(const sgnb_solver *solver, int matrix);

/* The relative error of a column that is solved to `tolerance`, which is often much smaller. */
double sgnb_solver_error(const sgnb_solver *solver, int matrix, double tolerance);

sgnb_status sgnb_solver_check_kind(sgnb_solver_kind kind);

/* A NULL solver has chosen SGNB_SOLVER_AUTO, and factored nothing. */
sgnb_solver_kind sgnb_solver_chosen(const sgnb_solver *solver);
int64_t sgnb_solver_factorizations(const sgnb_solver *solver);

#endif
