/* The static problem r(u) = Δu - φ V'(u) + drive = 0.
 */
#ifndef SGNB_EQUILIBRIUM_STATICS_H
#define SGNB_EQUILIBRIUM_STATICS_H

#include "equilibrium/pieces.h"
#include "equilibrium/scan.h"
#include "model/force.h"

#include <float.h>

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
    sgnb_pieces pieces;
    bool held;                         /* every piece, by a wall */
    double *stiffness, mean_stiffness; /* the diagonal of -Δ */
    double *springs;                   /* what the walls add to it */
    double *phi, *drive;
    double *strength, mean_strength; /* |φ| */
    double greatest_strength;        /* the largest of those means in this call */

    /* The latest gauge, and the values of u that it is for. */
    sgnb_gauge gauge;
    sgnb_extent gauged;
    bool stale;

    double *slope; /* V' at the latest residual's u */
    double *scratch[4];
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

/* sgnb_well_surprise for the step from u to v. */
double sgnb_statics_surprise(const sgnb_statics *s, const double *u, const double *v);

/* The means of the potential's term on the diagonal of J, and of the rounding there. */
static inline double sgnb_statics_potential(const sgnb_statics *s)
{
    return s->mean_strength * s->gauge.curvature;
}

static inline double sgnb_statics_rounding(const sgnb_statics *s)
{
    return SGNB_ROUNDING * s->mean_stiffness;
}

#endif
