/* When a force counts as none, and when rounding hides it, by the problem's own scales. */
#ifndef SGNB_EQUILIBRIUM_TOLERANCE_H
#define SGNB_EQUILIBRIUM_TOLERANCE_H

#include "equilibrium/statics.h"

/* A force counts as none if it is this part of the potential's. */
#define SGNB_NO_FORCE 1e-10

/* Iterated solves make up for SGNB_ROUNDING, until it is so many times the potential's term. */
#define SGNB_MOST_ROUNDING 1e4

/* The component of a force along some direction, and what it is judged by. */
typedef struct {
    double size, potential, rounding;
} sgnb_push;

/* That of r, where u is the latest residual's. */
sgnb_push sgnb_statics_push(const sgnb_statics *s, const double *u, const double *r,
                            const double *direction);

/* Whether it is within so many times what counts as no force. */
static inline bool sgnb_push_is_within(sgnb_push push, double times)
{
    return push.size <= times * (SGNB_NO_FORCE * push.potential + push.rounding);
}

/* The change of a parameter that adds so many times no force to u as a whole, given ∂r/∂p. */
double sgnb_statics_least_change(const sgnb_statics *s, const double *u, const double *rate,
                                 double times);

/* Whether the latest residual adds up to nothing, as it must where no wall holds u. That can tell
 * what no Newton step does, where V' is level and u is huge. */
bool sgnb_statics_is_balanced(const sgnb_statics *s, const double *u, const double *r);

/* The largest value of the latest residual beyond its rounding, as a part of its terms. */
double sgnb_statics_largest_force(const sgnb_statics *s, const double *u, const double *r);

/* Refuses a state at which the potential is lost in the rounding of Δ. */
sgnb_status sgnb_statics_check_rounding(sgnb_statics *s, const double *u);

/* Whether that is so of its term in J. */
static inline bool sgnb_statics_is_drowned(const sgnb_statics *s)
{
    return !s->held &&
           !(sgnb_statics_rounding(s) <= 16 * SGNB_MOST_ROUNDING * sgnb_statics_potential(s));
}

#endif
