/* A grid, its boundary, a model and a stepper in one call. A failure here ends the test. */
#ifndef TESTS_FIXTURE_H
#define TESTS_FIXTURE_H

#include "check.h"

#include <sgnb.h>

typedef struct {
    sgnb_scheme scheme;
    sgnb_axis x, y; /* one dimension if y has no cells */
    sgnb_method method;
    int order; /* 0 leaves the default */
    sgnb_solver_kind solver;
    double tau;      /* 0 makes no stepper */
    unsigned extras; /* see extras.h */
} setup;

typedef struct {
    sgnb_grid *grid;
    sgnb_boundary *boundary; /* which the model follows */
    sgnb_model *model;
    sgnb_stepper *stepper;
    int64_t size;
    double *u, *v; /* the state, as of the latest fixture_ call that moved or read it */
} fixture;

static inline sgnb_axis walls(double lower, double upper, int64_t cells)
{
    return (sgnb_axis){lower, upper, cells, false};
}

static inline sgnb_axis periodic(double lower, double upper, int64_t cells)
{
    return (sgnb_axis){lower, upper, cells, true};
}

static inline double spacing(sgnb_axis axis)
{
    return (axis.upper - axis.lower) / (double)axis.cells;
}

/* Also names the setup as the context of the checks that follow. */
fixture fixture_open(setup s);
/* The same on a grid made elsewhere, which the fixture takes over. */
fixture fixture_open_on(sgnb_grid *grid, setup s);
void fixture_close(fixture *f);

/* A field in scratch memory. A NULL `function` is zero. */
double *fixture_sample(const fixture *f, sgnb_function function, double t, void *user);
/* Sets the state from two functions; `v` may be NULL. */
void fixture_start(fixture *f, double t, sgnb_function u, sgnb_function v, void *user);
void fixture_step(fixture *f, int64_t steps);
void fixture_advance(fixture *f, double t);
void fixture_read(fixture *f);
double measure(const fixture *f, sgnb_quantity quantity);

/* u, v, the time, every measure and the step count are the same bit for bit. */
#define CHECK_SAME_RUN(f, expected) check_same_run(AT(#f), (f), (expected))
bool check_same_run(check_site at, fixture *f, fixture *expected);

/* u and v, as last read, agree to `tolerance`. */
#define CHECK_SAME_MOTION(f, expected, tolerance)                                                  \
    ((void)CHECK_FIELD((f)->u, (expected)->u, (f)->size, (tolerance)),                             \
     (void)CHECK_FIELD((f)->v, (expected)->v, (f)->size, (tolerance)))

/* Every method at every order that it has, and the implicit ones on both solvers. */
enum {
    VARIANTS = 24,
    METHODS = SGNB_RUNGE_KUTTA + 1
};
setup with_variant(setup s, int variant);

static inline bool is_explicit(sgnb_method method)
{
    return method == SGNB_EXPLICIT || method == SGNB_RUNGE_KUTTA;
}

static inline int lowest_order(sgnb_method method)
{
    return method == SGNB_RUNGE_KUTTA ? 4 : 2;
}

/* CHOLMOD if `i` is even, and Chebyshev if it is odd. */
static inline sgnb_solver_kind either_solver(int i)
{
    return i % 2 ? SGNB_SOLVER_CHEBYSHEV : SGNB_SOLVER_CHOLMOD;
}

enum {
    SCHEMES = SGNB_SBP8_OPT + 1
};

/* The design order in space. */
int scheme_order(sgnb_scheme scheme);

#endif
