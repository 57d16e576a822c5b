/* Other ways to take a step of the ring on CC. They are built for this processor alone. */
#ifndef BENCH_BASELINES_H
#define BENCH_BASELINES_H

#include "ring.h"

/* With the C library's vector sine, and with the one that libsgnb inlines. */
contender leapfrog(settings s);
contender leapfrog_inline(settings s);

/* Only the two solves of a SAV step, by FFTW's cosine transforms. */
contender cosine_solves(settings s);

/* SUNDIALS ARKODE's default fourth-order explicit Runge-Kutta method, at a fixed step. */
contender arkode(settings s);

/* The ring at time 0, to be freed. */
double *ring_field(settings s);

/* out = Δu - sin u on n² points. */
void acceleration(int64_t n, double h, const double *u, double *out);

#endif
