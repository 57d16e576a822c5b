/* What a solver is given: a matrix, and a job to do with it. */
#ifndef SGNB_SOLVER_PROBLEM_H
#define SGNB_SOLVER_PROBLEM_H

#include "grid/coefficient.h"
#include "sweep/sweep.h"

#include <sgnb/solver.h>

#include <math.h>

enum {
    SGNB_MAX_MATRICES = 5,
    SGNB_COLUMNS = 2,
    /* What a job may use of a patch. */
    SGNB_JOB_RINGS = 2,
    SGNB_JOB_SCRATCH = 4,
    SGNB_JOB_SUMS = 4
};

/* The relative error of a solve to round-off. */
#define SGNB_FULL_ACCURACY 1e-15

typedef struct {
    sgnb_coefficient diagonal;
    double sigma;
    unsigned pinned; /* x is zero on these walls, as outside a shape: see grid/operator.h */
} sgnb_matrix;

/* An interval that holds every eigenvalue. */
typedef struct {
    double low, high;
} sgnb_spectrum;

static inline sgnb_spectrum sgnb_matrix_spectrum(const sgnb_grid *grid, const sgnb_matrix *matrix)
{
    const double reach = matrix->sigma * sgnb_operator_bound(grid);
    return (sgnb_spectrum){matrix->diagonal.min + fmin(reach, 0),
                           matrix->diagonal.max + fmax(reach, 0)};
}

typedef struct {
    /* The source has two levels of a sweep. Any of the three but `source` may be NULL. */
    void (*stage)(const void *context, const sgnb_patch *patch);
    void (*source)(const void *context, const sgnb_patch *patch, const sgnb_rows *rhs);
    void (*sink)(const void *context, const sgnb_patch *patch, const sgnb_rows *rhs);
    const void *context;
    int sums;

    /* As in sgnb_sweep. */
    const sgnb_update *update;
    sgnb_field *inputs[SGNB_MAX_INPUTS];

    /* The source may fill both columns, but only so many are solved. The first is the most exact.
     * A solution may share its field with the update, but not with an input. */
    int columns;
    double tolerance[SGNB_COLUMNS];
    sgnb_field *x[SGNB_COLUMNS];
} sgnb_job;

#endif
