/* On CC the cosine transform diagonalises I - τ²/4 Δ, so a solve is two transforms and a scaling.
 */
#include "baselines.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    int64_t size;
    double *rhs, *x, *inverse;
    fftw_plan forward, backward;
} transforms;

static void step(void *data, int64_t steps)
{
    const transforms *const t = data;
    for (int64_t solve = 0; solve < 2 * steps; solve++) {
        fftw_execute_r2r(t->forward, t->rhs, t->x);
        for (int64_t i = 0; i < t->size; i++)
            t->x[i] *= t->inverse[i];
        fftw_execute(t->backward);
    }
}

static void close_transforms(void *data)
{
    transforms *const t = data;
    fftw_destroy_plan(t->forward);
    fftw_destroy_plan(t->backward);
    free(t->rhs);
    free(t->x);
    free(t->inverse);
    free(t);
}

contender cosine_solves(settings s)
{
    const int n = (int)s.cells;
    transforms *const t = allocate(sizeof *t);
    t->size = s.cells * s.cells;
    t->x = allocate((size_t)t->size * sizeof(double));
    t->inverse = allocate((size_t)t->size * sizeof(double));
    t->forward = fftw_plan_r2r_2d(n, n, t->inverse, t->x, FFTW_REDFT10, FFTW_REDFT10, FFTW_MEASURE);
    t->backward = fftw_plan_r2r_2d(n, n, t->x, t->x, FFTW_REDFT01, FFTW_REDFT01, FFTW_MEASURE);
    t->rhs = ring_field(s);
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
            const double x = sin(M_PI * i / (2 * n)), y = sin(M_PI * j / (2 * n));
            t->inverse[j * s.cells + i] =
                1 / (4 * (double)t->size * (1 + s.courant * s.courant * (x * x + y * y)));
        }
    }
    return (contender){"two FFTW cosine solves", (double)t->size, t, step, close_transforms};
}
