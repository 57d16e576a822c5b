/* A random problem, applied one setter at a time so that a test can reorder or interrupt them. */
#ifndef TESTS_SAFETY_PROBLEM_H
#define TESTS_SAFETY_PROBLEM_H

#include "support/fixture.h"
#include "support/random.h"

typedef enum {
    SET_BOUNDARY,
    SET_X_SIDES,
    SET_Y_SIDES,
    SET_PHI,
    SET_POTENTIAL,
    SET_DAMPING,
    SET_BIAS,
    SET_SOURCE,
    SET_SOLVER,
    SET_ORDER,
    SET_TAU,
    SET_THREADS,
    SET_STATE,
    SETTERS
} setter;

/* The optional parts of the equation. A method gets only those that it takes. */
enum {
    WITH_PHI = 1,
    WITH_POTENTIAL = 2,
    WITH_SIDES = 4,
    WITH_DAMPING = 8,
    WITH_BIAS = 16,
    WITH_SOURCE = 32,
    WITH_FIELDS = 64, /* α and γ vary in space */
    WITH_EVERYTHING = 127
};

typedef struct {
    setup setup;
    int terms, threads;
    int64_t size, turns;
    double t, flux, kappa, c, beta;
    const double *phi, *alpha, *gamma, *u, *v;
} problem;

/* A small grid of any kind, with a step that suits the variant. */
setup random_setup(rng *r, int variant);
problem random_problem(rng *r, setup s, int terms);

sgnb_status problem_apply(const problem *p, const fixture *f, setter which);
/* A fixture with every setter applied. */
fixture problem_open(const problem *p);

/* The stepper's checkpoint, in scratch memory: its whole state as bytes. */
unsigned char *checkpoint_of(const fixture *f);

double travelling_wave(const double *x, double t, void *user);
/* V = 1 − cos u + (1 − cos 2u)/4, so |V″| ≤ 2. */
void double_sine(int64_t count, const double *u, double *value, double *slope, void *user);

#endif
