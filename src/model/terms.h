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

/* A function of the time, unless f is NULL. */
typedef struct {
    sgnb_signal f;
    void *user;
} sgnb_course;

/* The table that it is, or NULL. */
static inline sgnb_table *sgnb_course_table(const sgnb_course *course)
{
    return course->f == sgnb_table_signal ? course->user : NULL;
}

/* A set of sgnb_term has these bits. */
#define SGNB_TERM_BIT(term) (1U << (term))

/* The functions of the time alone are numbered: the factors, the drive, and then each wall's g. */
enum {
    SGNB_TERMS = SGNB_TERM_TEMPERATURE + 1,
    SGNB_EVERY_TERM = SGNB_TERM_BIT(SGNB_TERMS) - 1,
    SGNB_DRIVE_COURSE = SGNB_TERMS,
    SGNB_WALL_COURSES,
    SGNB_COURSES = SGNB_WALL_COURSES + SGNB_SIDES
};

/* profile(x) times a course, or if there is none times amplitude sin(omega t + phase). */
typedef struct {
    sgnb_coefficient profile; /* zero if there is no drive */
    sgnb_course course;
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

    sgnb_course factors[SGNB_TERMS];
    unsigned modulated; /* the terms that have one */
} sgnb_terms;

static inline bool sgnb_terms_modulate(const sgnb_terms *terms, int term)
{
    return terms->modulated & SGNB_TERM_BIT(term);
}

/* The table that is the course with this number, or NULL. */
sgnb_table *sgnb_terms_table(const sgnb_terms *terms, int course);

/* Makes *held a copy that keeps its fields and tables alive. NULL `terms` only releases the old
 * copy. */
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

/* Bounds on the parts of the linear problem: -Δ, |φ V''| and the walls' κ; α and the walls' c. */
typedef struct {
    double waves, stiffness, springs;
    double alpha, loads, beta;
} sgnb_extremes;

/* Collective. */
sgnb_extremes sgnb_terms_extremes(const sgnb_terms *terms);

/* Bounds on G, and on the squares of the frequencies. */
static inline double sgnb_highest_damping(sgnb_extremes e)
{
    return e.alpha + e.loads;
}

static inline double sgnb_highest_frequency2(sgnb_extremes e)
{
    return e.waves + e.stiffness + e.springs;
}

#endif
