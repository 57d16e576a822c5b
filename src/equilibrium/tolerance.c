#include "equilibrium/tolerance.h"

#include <math.h>

/* The potential's force counts by its size nearby, as it may be a difference of larger terms.
 * With no potential, the drive stands in for it. */
static double potential_at(const sgnb_statics *s, int64_t i)
{
    const double nearby = isfinite(s->gauge.reach) ? s->gauge.curvature * s->gauge.reach : 0;
    return sgnb_statics_potential(s) > 0 ? s->strength[i] * (fabs(s->slope[i]) + nearby)
                                         : fabs(s->drive[i]);
}

/* Δu is formed from differences, so along a smooth direction it rounds as they do, and not as u. */
static double usual_difference(const sgnb_statics *s, const double *u)
{
    const sgnb_extent extent = sgnb_vector_extent(&s->space, u, NULL, s->space.weights);
    return (extent.high - extent.low) / (double)sgnb_max(s->space.grid->nx, s->space.grid->ny);
}

sgnb_push sgnb_statics_push(const sgnb_statics *s, const double *u, const double *r,
                            const double *direction)
{
    const double difference = usual_difference(s, u);
    sgnb_push push = {.size = fabs(sgnb_vector_dot(&s->space, r, direction))};
    for (int64_t i = 0; i < s->space.size; i++) {
        const double weight = s->space.weights[i] * fabs(direction[i]);
        const double rate = s->springs[i] + s->strength[i] * s->gauge.curvature;
        push.potential += weight * potential_at(s, i);
        push.rounding += weight * DBL_EPSILON *
                         (s->stiffness[i] * difference + fabs(s->drive[i]) + 2 * rate * fabs(u[i]));
    }
    return push;
}

double sgnb_statics_least_change(const sgnb_statics *s, const double *u, const double *rate,
                                 double times)
{
    for (int64_t i = 0; i < s->space.size; i++) {
        s->scratch[0][i] = fabs(rate[i]);
        s->scratch[1][i] = 1;
    }
    const sgnb_push push = sgnb_statics_push(s, u, s->scratch[0], s->scratch[1]);
    return (times * SGNB_NO_FORCE * push.potential + 8 * push.rounding) / push.size;
}

bool sgnb_statics_is_balanced(const sgnb_statics *s, const double *u, const double *r)
{
    sgnb_vector_combine(&s->space, s->scratch[0], 0, s->drive, 1, NULL);
    return s->held || sgnb_push_is_within(sgnb_statics_push(s, u, r, s->scratch[0]), 16);
}

double sgnb_statics_largest_force(const sgnb_statics *s, const double *u, const double *r)
{
    const double rounding = 16 * DBL_EPSILON * sgnb_vector_largest(&s->space, u);
    double force = 0, terms = 0;
    for (int64_t i = 0; i < s->space.size; i++) {
        const double rate = s->stiffness[i] + s->springs[i] + s->strength[i] * s->gauge.curvature;
        force = fmax(force, fabs(r[i]) - rounding * rate);
        terms = fmax(terms, fabs(s->drive[i]) + potential_at(s, i));
    }
    return force > 0 ? force / terms : 0;
}

/* Nothing makes up for the rounding of the force, which may be this part of the potential's. */
#define MOST_FORCE_ROUNDING 1e-4

sgnb_status sgnb_statics_check_rounding(sgnb_statics *s, const double *u)
{
    sgnb_statics_gauge(s, u);
    /* A control may well take φ through zero. */
    const double potential = s->greatest_strength * s->gauge.curvature;
    if (s->held || s->gauge.level || !(potential > 0))
        return SGNB_OK;
    const double jump = usual_difference(s, u);
    if (sgnb_statics_rounding(s) <= SGNB_MOST_ROUNDING * potential &&
        DBL_EPSILON * (s->mean_stiffness * jump + potential * sgnb_vector_largest(&s->space, u)) <=
            MOST_FORCE_ROUNDING * potential * s->gauge.reach)
        return SGNB_OK;
    return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                     "rounding cannot decide stability, as the Laplacian is %.2g times phi V'' and "
                     "|u| is up to %.2g; use fewer cells, or take whole turns off u",
                     s->mean_stiffness / potential, sgnb_vector_largest(&s->space, u));
}
