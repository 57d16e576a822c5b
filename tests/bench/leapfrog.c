/* The ten-line rival, with damping and bias. With -ffast-math the compiler vectorises its sine. */
#include "baselines.h"

#include <math.h>
#include <stdlib.h>

frog *frog_new(settings s)
{
    frog *const f = allocate(sizeof *f);
    const bool on_walls = s.scheme != SGNB_CC;
    const int64_t n = (s.axes ? s.axes->cells : s.cells) + on_walls, rows = s.dim == 2 ? n : 1;
    const size_t bytes = (size_t)((n + 2) * (rows + 2)) * sizeof(double);
    *f = (frog){n,       rows,   spacing_of(s),   s.courant * spacing_of(s),
                s.alpha, s.bias, allocate(bytes), allocate(bytes),
                NULL,    0,      on_walls};
    return f;
}

double *frog_at(const frog *f, double *field, int64_t i, int64_t j)
{
    return field + (j + 1) * (f->n + 2) + i + 1;
}

void frog_free(void *data)
{
    const frog *const f = data;
    free(f->u);
    free(f->previous);
    free(data);
}

double frog_place(const frog *f, int64_t i)
{
    return ((double)i - (double)(f->n - 1) / 2) * f->h;
}

static void mirror(const frog *f)
{
    const int64_t first = f->on_walls, last = f->n - 1 - first;
    const double half = (double)(f->n - first) * f->h / 2, span = (double)(1 + first) * f->h;
    for (int64_t j = 0; j < f->rows; j++) {
        const double lower = f->flux ? span * f->flux(-half, frog_place(f, j), f->t, -1) : 0;
        const double upper = f->flux ? span * f->flux(half, frog_place(f, j), f->t, 1) : 0;
        *frog_at(f, f->u, -1, j) = *frog_at(f, f->u, first, j) + lower;
        *frog_at(f, f->u, f->n, j) = *frog_at(f, f->u, last, j) + upper;
        if (f->rows > 1) { /* the only flux in use is symmetric in x and y */
            *frog_at(f, f->u, j, -1) = *frog_at(f, f->u, j, first) + lower;
            *frog_at(f, f->u, j, f->n) = *frog_at(f, f->u, j, last) + upper;
        }
    }
}

/* A step from previous = u - 2τv gives u + 2τv + τ²a, and the mean of that and u is Taylor's. */
void frog_start_soliton(frog *f)
{
    for (int64_t j = 0; j < f->n; j++) {
        double *restrict const u = frog_at(f, f->u, 0, j), *restrict const previous =
                                                               frog_at(f, f->previous, 0, j);
        const double first = frog_place(f, 0) + frog_place(f, j), h = f->h, tau = f->tau;
        for (int i = 0, n = (int)f->n; i < n; i++) {
            const double e = exp(first + i * h);
            u[i] = 4 * atan(e);
            previous[i] = u[i] + 8 * tau * e / (1 + e * e);
        }
    }
    frog_step(f, 1);
    for (int64_t i = 0; i < (f->n + 2) * (f->n + 2); i++)
        f->u[i] = (f->u[i] + f->previous[i]) / 2;
}

static inline void leap(const frog *f, const double *restrict u, double *restrict previous,
                        bool plane)
{
    const double gain = 1 / (1 + f->alpha * f->tau / 2), lag = gain * (1 - f->alpha * f->tau / 2);
    const double force = gain * f->tau * f->tau, neighbour = force / (f->h * f->h);
    const double centre = 2 * gain - (plane ? 4 : 2) * neighbour, bias = f->bias;
    const int64_t n = f->n;
    for (int64_t i = 0; i < n; i++) {
        const double around = u[i - 1] + u[i + 1] + (plane ? u[i - n - 2] + u[i + n + 2] : 0);
        previous[i] =
            centre * u[i] - lag * previous[i] + neighbour * around + force * (bias - sin(u[i]));
    }
}

void frog_step(void *data, int64_t steps)
{
    frog *const f = data;
    for (; steps > 0; steps--) {
        double *const next = f->previous;
        mirror(f);
        if (f->rows == 1)
            leap(f, frog_at(f, f->u, 0, 0), frog_at(f, next, 0, 0), false);
        for (int64_t j = 0; f->rows > 1 && j < f->rows; j++)
            leap(f, frog_at(f, f->u, 0, j), frog_at(f, next, 0, j), true);
        f->previous = f->u;
        f->u = next;
        f->t += f->tau;
    }
}

static inline void lossy_leap(const lossy_frog *f, const double *restrict u,
                              const double *restrict previous, double *restrict next, bool viscous)
{
    const double gain = 1 / (1 + f->alpha * f->tau / 2), force = gain * f->tau * f->tau;
    const double stale = force / (f->h * f->h) * f->beta / f->tau,
                 fresh = force / (f->h * f->h) + stale;
    const double centre = 2 * gain - 2 * fresh,
                 lag = gain * (1 - f->alpha * f->tau / 2) - 2 * stale;
    const double bias = f->bias;
    for (int64_t i = 0, n = f->n; i < n; i++)
        next[i] = centre * u[i] - lag * previous[i] + fresh * (u[i - 1] + u[i + 1]) -
                  (viscous ? stale * (previous[i - 1] + previous[i + 1]) : 0) +
                  force * (bias - sin(u[i]));
}

void lossy_frog_step(lossy_frog *f, int64_t steps)
{
    const int64_t n = f->n - 1, image = f->on_walls;
    const double span = (double)(1 + image);
    const double drag = span * f->load * f->tau / f->h / (2 + f->alpha * f->tau);
    for (; steps > 0; steps--) {
        double *const u = f->u, *const previous = f->previous, *const next = f->next;
        u[-1] = u[image] - span * f->h * f->field;
        u[n + 1] = u[n - image] + span * f->h * f->field;
        if (f->beta > 0)
            lossy_leap(f, u, previous, next, true);
        else
            lossy_leap(f, u, previous, next, false);
        next[n] = (next[n] + drag * previous[n]) / (1 + drag);
        f->next = previous;
        f->previous = u;
        f->u = next;
    }
}

double lossy_frog_phase(const lossy_frog *f)
{
    double sum = f->on_walls ? -(f->u[0] + f->u[f->n - 1]) / 2 : 0;
    for (int64_t i = 0; i < f->n; i++)
        sum += f->u[i];
    return sum / (double)(f->n - f->on_walls);
}

double *ring_field(settings s)
{
    sgnb_grid *const grid = ring_grid(s);
    double *const u = first_state(grid);
    sgnb_grid_destroy(grid);
    return u;
}

contender leapfrog(settings s)
{
    frog *const f = frog_new(s);
    double *const u = ring_field(s);
    for (int64_t j = 0; j < f->rows; j++)
        for (int64_t i = 0; i < f->n; i++)
            *frog_at(f, f->u, i, j) = *frog_at(f, f->previous, i, j) = u[j * f->n + i];
    free(u);
    return (contender){"leapfrog", (double)(f->n * f->rows), f, frog_step, frog_free};
}

void acceleration(int64_t n, double h, const double *restrict u, double *restrict out)
{
    for (int64_t j = 0; j < n; j++, u += n, out += n) {
        const double *const below = j > 0 ? u - n : u, *const above = j + 1 < n ? u + n : u;
        for (int64_t i = 1; i < n - 1; i++)
            out[i] = (u[i - 1] + u[i + 1] + below[i] + above[i] - 4 * u[i]) / (h * h) - sin(u[i]);
        for (int64_t i = 0; i < n; i += n - 1)
            out[i] = (u[i ? i - 1 : 1] + below[i] + above[i] - 3 * u[i]) / (h * h) - sin(u[i]);
    }
}
