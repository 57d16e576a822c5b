/* Fields and potentials that several suites use. */
#ifndef TESTS_PROBLEMS_H
#define TESTS_PROBLEMS_H

#include "fixture.h"

/* Defines an sgnb_function of x, y and t. */
#define FUNCTION(name, formula) static SHARED_FUNCTION(name, formula)
#define SHARED_FUNCTION(name, formula)                                                             \
    double name(const double *point, double t, void *user)                                         \
    {                                                                                              \
        const double x = point[0], y = point[1];                                                   \
        (void)x, (void)y, (void)t, (void)user;                                                     \
        return (formula);                                                                          \
    }

static inline double kink(double s)
{
    return 4 * atan(exp(s));
}

/* Whether `method` keeps its modified energy to round-off. */
static inline bool conserves(sgnb_method method)
{
    return method != SGNB_MIDPOINT && !is_explicit(method);
}

/* The double at `user`, everywhere. */
double uniform(const double *point, double t, void *user);

/* The paper's ring soliton, at rest on [-7, 7]^2. */
double ring(const double *point, double t, void *user);
/* `s` on that square. */
setup on_square(setup s, int64_t cells);

/* With omega = 0.6 and m = 0.8, at rest at t = 0. */
double breather(const double *point, double t, void *user);

/* At x = 5, with the speed -0.8. */
double fluxon_at_5(const double *point, double t, void *user);
double fluxon_at_5_v(const double *point, double t, void *user);

typedef struct {
    double max, rms;
} errors;

/* The errors of `f` against an exact solution, at its present time. */
errors error_from(const fixture *f, sgnb_function exact, void *user);

/* The paper's accuracy test: u = 4 atan exp(x + y - t) on [-7, 7]^2 with exact flux, up to t = 1.
 * Its own SAV runs with no shift. */
errors line_soliton_error(setup s, int64_t cells, int64_t steps);

void cosine_potential(int64_t count, const double *u, double *value, double *slope, void *user);
/* V = (1 - u^2)^2 / 4. */
void quartic_potential(int64_t count, const double *u, double *value, double *slope, void *user);

#endif
