/* What the methods share for coefficients that have a factor of the time. */
#ifndef SGNB_METHOD_VARYING_H
#define SGNB_METHOD_VARYING_H

#include "method/run.h"

/* A method's quadrature over a step of length 1. */
typedef struct {
    int count;
    const double *times, *weights;
} sgnb_nodes;

/* The factor f on φ does the work ∫ U df, where U = (φ, V(u)). This gives the shares of U at the
 * nodes, from f there and at the step's two ends. It needs no derivative of f. */
void sgnb_varying_shares(sgnb_nodes nodes, int order, const double *factors, double first,
                         double last, double *shares);

/* A pull that also enters those shares: for a step that the stage ends, and one that it is in. */
static inline void sgnb_varying_pull(const sgnb_terms *terms, const sgnb_patch *patch,
                                     const sgnb_nonlinearity *term, const sgnb_rows *u,
                                     const sgnb_rows *force, sgnb_storage shares)
{
    for (int k = 0; k < 2; k++)
        shares.weights[k] *= sgnb_phi_number(terms);
    if (shares.weights[0] == 0 && shares.weights[1] == 0)
        terms->grid->kernels->pull(patch, term, u, force);
    else
        terms->grid->kernels->storing_pull(patch, term, u, force, &shares);
}

/* The largest sizes of the factors on φ and α, in the steps that are being taken. */
typedef struct {
    double phi, alpha;
} sgnb_peaks;

static inline void sgnb_peaks_raise(sgnb_peaks *peaks, const sgnb_force *force,
                                    const sgnb_factors *factors)
{
    const double phi = fabs(sgnb_force_confine(force, SGNB_TERM_PHI, factors->of[SGNB_TERM_PHI])),
                 alpha = sgnb_force_confine(force, SGNB_TERM_ALPHA, factors->of[SGNB_TERM_ALPHA]);
    peaks->phi = phi > peaks->phi ? phi : peaks->phi;
    peaks->alpha = alpha > peaks->alpha ? alpha : peaks->alpha;
}

/* The force's extremes under those. Zeros give the part that is steady. */
sgnb_extremes sgnb_varying_extremes(const sgnb_force *force, sgnb_peaks peaks);

static inline bool sgnb_varying_moves_limit(const sgnb_terms *terms)
{
    return terms->modulated & (SGNB_TERM_BIT(SGNB_TERM_PHI) | SGNB_TERM_BIT(SGNB_TERM_ALPHA));
}

/* Fails if τ is past the stability limit that those factors leave. */
sgnb_status sgnb_varying_check_limit(const sgnb_run *run, sgnb_peaks peaks, double limit);

/* Collective. Samples α's factor for a drift of this length from time t, and raises its peak. */
sgnb_status sgnb_varying_glide(const sgnb_force *force, double t, double length, sgnb_glide *glide,
                               sgnb_peaks *peaks);

/* Gives a decaying kick the drift and the G of that glide, in two rows if they are fields. */
void sgnb_varying_drift(const sgnb_force *force, const sgnb_glide *glide, const sgnb_patch *patch,
                        const sgnb_rows *scratch, sgnb_kick *kick);

#endif
