/* The paper's ring soliton on [-7, 7]², as the library runs it. */
#ifndef BENCH_RING_H
#define BENCH_RING_H

#include "race.h"

#include <sgnb.h>

#define RING_WIDTH 14.0

typedef struct {
    sgnb_scheme scheme;
    int dim;
    int64_t cells;
    sgnb_method method;
    sgnb_solver_kind solver;
    double courant; /* τ/h */
    int threads;
} settings;

/* CC, 1024², SAV_SYMMETRIC, AUTO, τ/h = 0.04 and one thread. */
extern const settings standard;

/* Exits with the library's message unless a call succeeded. */
void must(sgnb_status status);

double ring(const double *x, double t, void *user);

sgnb_grid *ring_grid(settings s);

/* A prepared stepper that starts from u. */
sgnb_stepper *ring_stepper(const sgnb_grid *grid, settings s, const double *u);

/* The field of a function, to be freed. */
double *sampled(const sgnb_grid *grid, sgnb_function f, double t);

/* Its data is the stepper. */
contender library(const char *name, settings s);

#endif
