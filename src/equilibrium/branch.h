/* A branch of static states, by pseudo-arclength. A step goes along the tangent, and Newton's
 * method leads back to the branch at right angles to it, so a fold is no obstacle.
 *
 * The length of a step is given as the change of p along the tangent. */
#ifndef SGNB_EQUILIBRIUM_BRANCH_H
#define SGNB_EQUILIBRIUM_BRANCH_H

#include "equilibrium/path.h"

#include <math.h>

typedef struct {
    double *u, *mode, *diagonal;
    double p;
    bool rough;             /* whether it was solved only well enough to go on from */
    sgnb_eigenvalue lowest; /* NaN if it is unknown */
} sgnb_branch_point;

typedef struct {
    sgnb_path *path;
    sgnb_jacobian *j;
    const sgnb_space *space;
    sgnb_branch_point here, trial;

    /* At `here`: ∂r/∂p, du/dp with its length, and the slope of the lowest ω². */
    double *rate, *tangent, speed, slope;
    double unit;   /* the change of p that exerts the potential's whole force */
    double idle;   /* a change of p that exerts no force to speak of */
    bool factored; /* whether the Jacobian still holds its factor */

    /* The longest step in u and in p. They are also the units in which angles are measured. */
    double most_u, most_p;

    double *normal, *response, *other; /* scratch */
} sgnb_branch;

static inline double sgnb_branch_longest(const sgnb_branch *b)
{
    return fmin(b->most_p, b->most_u / b->speed);
}

/* Whether the state is near the neutral band, where the end is told by tiny changes of p. */
static inline bool sgnb_branch_is_soft(const sgnb_branch *b)
{
    return b->here.lowest.value <= 1e3 * b->here.lowest.neutral;
}

/* Finds the lowest mode of a point whose problem is loaded, and whether the point is stable. */
sgnb_status sgnb_branch_judge(const sgnb_branch *b, sgnb_branch_point *at, bool *stable);

/* Completes what is known at `here`, which must be the latest point that was judged. */
sgnb_status sgnb_branch_find_tangent(sgnb_branch *b);

/* How far along the tangent (u, p) lies. */
double sgnb_branch_distance(const sgnb_branch *b, const double *u, double p);

/* Each makes `trial` the point that is `step` along the tangent, or else that at the path's end.
 * The first is by Newton's method. The second gives a `bend` below 1 if a descent finds it nearby.
 */
sgnb_status sgnb_branch_correct(sgnb_branch *b, double step, bool *solved);
sgnb_status sgnb_branch_descend(sgnb_branch *b, double step, double *bend);

/* Solves a rough `here` in full. */
sgnb_status sgnb_branch_polish(sgnb_branch *b);

#endif
