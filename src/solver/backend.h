/* What lies behind a solver. */
#ifndef SGNB_SOLVER_BACKEND_H
#define SGNB_SOLVER_BACKEND_H

#include "solver/problem.h"

typedef struct {
    sgnb_solver_kind kind;
    /* An estimate in nanoseconds for each point of SAV's solve on one thread, so that the choice
     * never depends on the threads. It includes a share of preparing the matrix for so many
     * solves, and is infinite where the backend cannot serve. */
    double (*cost)(const sgnb_grid *grid, const sgnb_matrix *matrix, double solves);
    /* Makes solver->prepared[index] for solver->matrices[index]. */
    sgnb_status (*prepare)(sgnb_solver *solver, int index);
    sgnb_status (*run)(sgnb_solver *solver, int index, const sgnb_job *job, double *totals);
    double (*error)(const void *prepared, double tolerance);
    void (*discard)(sgnb_solver *solver, void *prepared);
    void (*discard_shared)(void *shared);
} sgnb_backend;

extern const sgnb_backend sgnb_cholmod, sgnb_chebyshev;

struct sgnb_solver {
    sgnb_references references;
    sgnb_grid *grid;
    const sgnb_backend *backend;
    sgnb_matrix matrices[SGNB_MAX_MATRICES];
    void *prepared[SGNB_MAX_MATRICES];
    void *shared; /* by all matrices */
    int64_t factorizations;

    sgnb_shape shape; /* a backend raises this to what its sweeps need */
    sgnb_workspace workspace;
    sgnb_field *rhs[SGNB_COLUMNS]; /* where a backend needs all rows at once */
    sgnb_field *given, *solution;  /* for sgnb_solver_solve */
};

/* A job in three passes: the source into solver->rhs, `solve` from there into job->x, the sink. */
sgnb_status sgnb_solver_reserve_rhs(sgnb_solver *solver);
void sgnb_job_gather(const sgnb_solver *solver, int index, const sgnb_job *job, double *totals);
void sgnb_job_drain(const sgnb_solver *solver, const sgnb_job *job, double *totals);

/* Runs the source, and keeps its right-hand sides to the unknowns. */
static inline void sgnb_job_source(const sgnb_grid *grid, const sgnb_job *job, unsigned pinned,
                                   const sgnb_patch *patch, const sgnb_rows *rhs)
{
    job->source(job->context, patch, rhs);
    for (int column = 0; column < job->columns; column++)
        sgnb_operator_confine(grid, patch, pinned, &rhs[column]);
}

/* The sweep of a job's source, for a backend to complete. */
sgnb_sweep sgnb_job_sweep(const sgnb_job *job);

#endif
