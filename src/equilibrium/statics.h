/* The static problem r(u) = Δu - φ V'(u) + drive = 0, and the scales by which r and u are judged.
 */
#ifndef SGNB_EQUILIBRIUM_STATICS_H
#define SGNB_EQUILIBRIUM_STATICS_H

#include "equilibrium/well.h"
#include "model/force.h"

#include <float.h>

/* A force counts as none if it is this part of the potential's. */
#define SGNB_NO_FORCE 1e-10

/* An assembled matrix holds its diagonal only to this part of Δ's. */
#define SGNB_ROUNDING (4 * DBL_EPSILON)

typedef struct {
    sgnb_space space;
    sgnb_workspace workspace;
    sgnb_buffer room;
    sgnb_field *in, *out;

    /* As the latest load left them. */
    sgnb_force force;
    unsigned pinned;
    bool held;                         /* whether a wall holds u, by a spring or by being fixed */
    double *stiffness, mean_stiffness; /* the diagonal of -Δ */
    double *springs;                   /* what the walls add to it */
    double *phi, *drive;
    double *strength, mean_strength; /* |φ| */

    /* The latest gauge, and the values of u that it is for. */
    sgnb_gauge gauge;
    sgnb_extent gauged;
    bool stale;

    double *slope; /* V' at the latest residual's u */
    double *scratch[3];
} sgnb_statics;

/* It starts as zeros. Free it even if this fails. */
sgnb_status sgnb_statics_init(sgnb_statics *s, const sgnb_grid *grid);
void sgnb_statics_free(sgnb_statics *s);

/* Makes the problem that of `terms` at t = 0, and puts the pinned points of u in their places. */
sgnb_status sgnb_statics_load(sgnb_statics *s, const sgnb_terms *terms, double *u);

/* out = Δx with zero flux, and with x = 0 where there is no unknown. */
void sgnb_statics_laplacian(const sgnb_statics *s, const double *x, double *out);

/* out = r(u) without the potential, and with it. */
void sgnb_statics_linear(const sgnb_statics *s, const double *u, double *out);
void sgnb_statics_residual(const sgnb_statics *s, const double *u, double *out);

/* Makes the gauge that of u. Its reach is infinite if φ is zero. */
void sgnb_statics_gauge(sgnb_statics *s, const double *u);

/* The same, and out = the diagonal that the walls and φ V''(u) add to -Δ. */
sgnb_status sgnb_statics_diagonal(sgnb_statics *s, const double *u, double *out);

/* The largest |x - y| where the potential acts, or anywhere if it acts nowhere. A NULL y is zero.
 */
double sgnb_statics_length(const sgnb_statics *s, const double *x, const double *y);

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

/* Whether a drive that does not add up to zero meets nothing that could hold it. */
bool sgnb_statics_is_unopposed(const sgnb_statics *s);

/* The largest value of the latest residual beyond its rounding, as a part of the terms that form
 * it.
 */
double sgnb_statics_largest_force(const sgnb_statics *s, const double *u, const double *r);

/* The means of the potential's term on the diagonal of J, and of the rounding there. */
static inline double sgnb_statics_potential(const sgnb_statics *s)
{
    return s->mean_strength * s->gauge.curvature;
}

static inline double sgnb_statics_rounding(const sgnb_statics *s)
{
    return SGNB_ROUNDING * s->mean_stiffness;
}

/* Refuses a state at which the potential is lost in the rounding of Δ.  */
sgnb_status sgnb_statics_check_rounding(sgnb_statics *s, const double *u);

#endif
