/* The equation's coefficients at one moment. */
#ifndef SGNB_MODEL_TERMS_H
#define SGNB_MODEL_TERMS_H

#include "grid/coefficient.h"
#include "model/walls.h"

#include <sgnb/model.h>

typedef enum {
    SGNB_SINE, /* V = 1 - cos u */
    SGNB_SERIES,
    SGNB_CALLBACK
} sgnb_well_kind;

/* The potential V. */
typedef struct {
    sgnb_well_kind kind;
    double curvature, range; /* |V''| is at most the first while |u| is at most the second */
    sgnb_series series;
    sgnb_potential function;
    void *user;
    uint64_t key; /* a series' hash, the model's revision at a callback, or 0 */
} sgnb_well;

/* profile(x) times f(t), or if f is NULL times amplitude sin(omega t + phase). */
typedef struct {
    sgnb_coefficient profile; /* zero if there is no drive */
    sgnb_signal f;
    void *user;
    double amplitude, omega, phase;
} sgnb_drive;

typedef struct {
    const sgnb_grid *grid;
    sgnb_coefficient phi, alpha, bias;
    double beta;
    double natural_shift; /* (|φ| + 2 max(-φ, 0), 1), or the area if φ is zero */
    sgnb_well well;

    sgnb_function source;
    void *source_user;
    sgnb_drive drive;
    double temperature;
    uint64_t seed;
    sgnb_conditions conditions;
} sgnb_terms;

/* Makes *held a copy that keeps its fields alive. NULL `terms` only releases the old copy. */
void sgnb_terms_hold(sgnb_terms *held, const sgnb_terms *terms);

bool sgnb_terms_damped(const sgnb_terms *terms); /* whether G is not zero */
/* A measure of all that can do work: 0 if nothing can, and at least 1 if some of it is a function.
 */
double sgnb_terms_drive_size(const sgnb_terms *terms);

/* The fixed walls that may move. */
static inline unsigned sgnb_terms_moving(const sgnb_terms *terms)
{
    return terms->conditions.fixed & terms->conditions.functions;
}

static inline unsigned sgnb_terms_pinned(const sgnb_terms *terms)
{
    return sgnb_pinned_sides(terms->grid, &terms->conditions);
}

/* Whether a wall that may move has points of its own. */
static inline bool sgnb_terms_move_points(const sgnb_terms *terms)
{
    return sgnb_terms_moving(terms) & sgnb_terms_pinned(terms);
}

/* A bound on |φ V''|. */
double sgnb_terms_stiffness(const sgnb_terms *terms);

/* Collective. Bounds on G, and on the squares of the frequencies. */
double sgnb_terms_highest_damping(const sgnb_terms *terms);
double sgnb_terms_highest_frequency2(const sgnb_terms *terms);

#endif
