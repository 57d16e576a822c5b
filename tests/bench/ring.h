/* The paper's ring soliton on [-7, 7]², and its variations, as the library runs them. */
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
    int order; /* 0 for the default */
    double alpha, beta, bias;
    const sgnb_axis *axes; /* in place of the square, unless NULL */
    /* Each may be NULL. The first replaces the grid, and the second completes the model. */
    sgnb_grid *(*derive)(const sgnb_grid *base);
    void (*furnish)(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model);
} settings;

/* CC, 1024², SAV_SYMMETRIC, AUTO, τ/h = 0.04 and one thread. */
extern const settings standard;

/* Exits with the library's message unless a call succeeded. */
void must(sgnb_status status);

double ring(const double *x, double t, void *user);

sgnb_grid *ring_grid(settings s);

double spacing_of(settings s);
sgnb_model *model_of(const sgnb_grid *grid, settings s);
sgnb_stepper *stepper_of(const sgnb_model *model, settings s);

/* A prepared stepper that starts from u. */
sgnb_stepper *ring_stepper(const sgnb_grid *grid, settings s, const double *u);

/* The field of a function, to be freed. */
double *sampled(const sgnb_grid *grid, sgnb_function f, double t);

/* The ring, or on a line one fluxon. */
double *first_state(const sgnb_grid *grid);

/* Its data is the stepper. */
contender library(const char *name, settings s);

/* The same with one step in each call, and a change to the model before each. */
contender restless(const char *name, settings s, sgnb_control change);

/* These settings with one of them changed. */
#define DEFINE_CHANGE(type, member)                                                                \
    static inline settings with_##member(settings s, type member)                                  \
    {                                                                                              \
        s.member = member;                                                                         \
        return s;                                                                                  \
    }
DEFINE_CHANGE(sgnb_scheme, scheme)
DEFINE_CHANGE(int64_t, cells)
DEFINE_CHANGE(sgnb_method, method)
DEFINE_CHANGE(sgnb_solver_kind, solver)
DEFINE_CHANGE(double, courant)
DEFINE_CHANGE(int, threads)

/* The quickest run that gives the line soliton within 1e-6. */
double soliton_seconds(int threads, double *error);

/* The sections of the benchmark. */
void bench_junction(void);
void bench_experiment(void);
void bench_plane(void);
void bench_long(void);
void bench_voltage(void);
void bench_lossy(void);
void bench_stage(void);
void bench_critical(void);
void bench_search(void);
void bench_soliton(void);
void bench_auto(void);
void bench_cholmod(void);

#endif
