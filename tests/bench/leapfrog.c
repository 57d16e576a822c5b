/* u⁺ = 2u - u⁻ + τ² (Δu - sin u), in place on two fields: one pass, one stencil and one sine. */
#include "baselines.h"
#include "kernel/sine.h"

#include <stdlib.h>

/* glibc's libmvec, under the names of the vector function ABI. */
#if LANES == 8
#define VECTOR_SINE _ZGVeN8v_sin
#elif LANES == 4
#define VECTOR_SINE _ZGVdN4v_sin
#elif defined(__aarch64__)
#define VECTOR_SINE _ZGVnN2v_sin
#else
#define VECTOR_SINE _ZGVbN2v_sin
#endif
vec VECTOR_SINE(vec u) __attribute__((const));

double *ring_field(settings s)
{
    sgnb_grid *const grid = ring_grid(s);
    double *const u = sampled(grid, ring, 0);
    sgnb_grid_destroy(grid);
    return u;
}

/* The sum of the neighbours in x, where a wall mirrors the cell beside it. */
INLINE vec beside(const double *row, int64_t i, int64_t n)
{
    const vec here = load(row + i);
    if (i > 0 && i + LANES < n)
        return load(row + i - 1) + load(row + i + 1);
    vec sum = here;
    for (int64_t k = 0, x = i; k < LANES; k++, x++)
        sum[k] = row[x > 0 ? x - 1 : x] + row[x + 1 < n ? x + 1 : x];
    return sum;
}

/* out = neighbour (sum of neighbours) + centre u + sine sin u, less the old `out` in a leap. */
typedef struct {
    double neighbour, centre, sine;
} weights;

INLINE void pass(int64_t n, weights w, const double *u, double *out, bool leaps, bool inlined)
{
    for (int64_t y = 0; y < n; y++, out += n) {
        const double *const row = u + y * n;
        const double *const below = y > 0 ? row - n : row, *const above = y + 1 < n ? row + n : row;
        for (int64_t i = 0; i < n; i += LANES) {
            const vec here = load(row + i);
            vec sine;
            if (inlined)
                sine_of(1, &here, NULL, &sine);
            else
                sine = VECTOR_SINE(here);
            const vec around = beside(row, i, n) + load(below + i) + load(above + i);
            const vec own = leaps ? w.centre * here - load(out + i) : w.centre * here;
            store(out + i, own + w.neighbour * around + w.sine * sine);
        }
    }
}

void acceleration(int64_t n, double h, const double *u, double *out)
{
    pass(n, (weights){1 / (h * h), -4 / (h * h), -1}, u, out, false, true);
}

typedef struct {
    int64_t n;
    weights weights;
    bool inlined;
    double *u, *previous;
} frog;

static void step(void *data, int64_t steps)
{
    frog *const f = data;
    for (; steps > 0; steps--) {
        double *const next = f->previous;
        if (f->inlined)
            pass(f->n, f->weights, f->u, next, true, true);
        else
            pass(f->n, f->weights, f->u, next, true, false);
        f->previous = f->u;
        f->u = next;
    }
}

static void close_frog(void *data)
{
    frog *const f = data;
    free(f->u);
    free(f->previous);
    free(f);
}

static contender open_frog(const char *name, settings s, bool inlined)
{
    const double c2 = s.courant * s.courant, tau = s.courant * RING_WIDTH / (double)s.cells;
    frog *const f = allocate(sizeof *f);
    *f = (frog){s.cells, {c2, 2 - 4 * c2, -tau * tau}, inlined, ring_field(s), ring_field(s)};
    return (contender){name, (double)(s.cells * s.cells), f, step, close_frog};
}

contender leapfrog(settings s)
{
    return open_frog("leapfrog, with libmvec's sine", s, false);
}

contender leapfrog_inline(settings s)
{
    return open_frog("leapfrog, with our inline sine", s, true);
}
