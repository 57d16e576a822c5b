/* Other ways to take a step of the ring on CC. They are built for this processor alone. */
#ifndef BENCH_BASELINES_H
#define BENCH_BASELINES_H

#include "ring.h"

/* The loop that a user writes, with walls. Each field has a ghost cell on either
 * side of each row, and in a plane a ghost row at either end. */
typedef struct {
    int64_t n, rows;
    double h, tau, alpha, bias;
    double *u, *previous;
    /* The outward derivative at a wall, or NULL for zero. It makes the loop keep the time. */
    double (*flux)(double x, double y, double t, int sign);
    double t;
    bool on_walls; /* for a scheme but CC: its points run from wall to wall */
} frog;

/* It starts with u = previous = 0. */
frog *frog_new(settings s);
double *frog_at(const frog *f, double *field, int64_t i, int64_t j);
/* The coordinate of a point, from the middle. */
double frog_place(const frog *f, int64_t i);
/* Takes the first step of the paper's line soliton, from its u and v. */
void frog_start_soliton(frog *f);
void frog_step(void *data, int64_t steps);
void frog_free(void *data);

contender leapfrog(settings s);

/* The same loop with a field, a load, and a surface loss that lags half a step. Its n points are
 * cell centres, or else run from wall to wall, which gives the load order 2. The three fields have
 * a ghost at either end. */
typedef struct {
    int64_t n;
    bool on_walls;
    double h, tau, alpha, beta, bias, field, load;
    double *u, *previous, *next;
} lossy_frog;

void lossy_frog_step(lossy_frog *f, int64_t steps);
double lossy_frog_phase(const lossy_frog *f);

/* Only the two solves of a SAV step, by FFTW's cosine transforms. */
contender cosine_solves(settings s);

/* SUNDIALS ARKODE's default fourth-order explicit Runge-Kutta method, at a fixed step. */
contender arkode(settings s);

/* The ring at time 0, to be freed. */
double *ring_field(settings s);

/* out = Δu - sin u on n² points. */
void acceleration(int64_t n, double h, const double *u, double *out);

#endif
