#include "method/varying.h"

#include <stdio.h>

/* The shares have the first moments of df, which an integration by parts finds from f. In s from -1
 * to 1 those are of Legendre's polynomials, up to the degree order/2 - 1. */
void sgnb_varying_shares(sgnb_nodes nodes, int order, const double *factors, double first,
                         double last, double *shares)
{
    double moments[] = {last - first, last - first, last - first}, norm = 0;
    for (int k = 0; k < nodes.count; k++) {
        const double s = 2 * nodes.times[k] - 1, part = nodes.weights[k] * (factors[k] - first);
        moments[1] -= 2 * part;
        moments[2] -= 6 * s * part;
        norm += nodes.weights[k] * s * s;
    }
    const double tilt = moments[1] / norm, bend = order > 4 ? 2.5 * moments[2] : 0;
    for (int k = 0; k < nodes.count; k++) {
        const double s = 2 * nodes.times[k] - 1;
        shares[k] = nodes.weights[k] * (moments[0] + tilt * s + bend * (3 * s * s - 1));
    }
}

sgnb_extremes sgnb_varying_extremes(const sgnb_force *force, sgnb_peaks peaks)
{
    sgnb_extremes extremes = force->extremes;
    extremes.stiffness *= sgnb_terms_modulate(&force->terms, SGNB_TERM_PHI) ? peaks.phi : 1;
    extremes.alpha *= sgnb_terms_modulate(&force->terms, SGNB_TERM_ALPHA) ? peaks.alpha : 1;
    return extremes;
}

sgnb_status sgnb_varying_check_limit(const sgnb_run *run, sgnb_peaks peaks, double limit)
{
    if (run->settings.tau <= limit)
        return SGNB_OK;
    const bool phi = sgnb_terms_modulate(&run->force.terms, SGNB_TERM_PHI);
    char also[64] = "";
    if (phi && sgnb_terms_modulate(&run->force.terms, SGNB_TERM_ALPHA))
        (void)snprintf(also, sizeof also, " and that on alpha %g", peaks.alpha);
    return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                     "in the step from t = %.15g the factor on %s reaches %g%s, which takes tau = "
                     "%g past the stability limit of SGNB_%s; the largest safe tau there is %.17g",
                     sgnb_run_time(run, 0), phi ? "phi" : "alpha", phi ? peaks.phi : peaks.alpha,
                     also, run->settings.tau, run->method->name, limit);
}

/* The tableau of Gauss's method of three stages, with its weights as a last row. */
#define ROOT 3.8729833462074169 /* √15 */
static const double nodes[] = {0.5 - ROOT / 10, 0.5, 0.5 + ROOT / 10, 1};
static const double tableau[][SGNB_GLIDE_NODES] = {
    {5.0 / 36, 2.0 / 9 - ROOT / 15, 5.0 / 36 - ROOT / 30},
    {5.0 / 36 + ROOT / 24, 2.0 / 9, 5.0 / 36 - ROOT / 24},
    {5.0 / 36 + ROOT / 30, 2.0 / 9 + ROOT / 15, 5.0 / 36},
    {5.0 / 18, 4.0 / 9, 5.0 / 18}};

sgnb_status sgnb_varying_glide(const sgnb_force *force, double t, double length, sgnb_glide *glide,
                               sgnb_peaks *peaks)
{
    double samples[SGNB_GLIDE_NODES];
    for (int k = 0; k < SGNB_GLIDE_NODES; k++) {
        sgnb_factors factors;
        SGNB_TRY(sgnb_force_factors(force, SGNB_TERM_BIT(SGNB_TERM_ALPHA), t + nodes[k] * length,
                                    &factors));
        samples[k] = factors.of[SGNB_TERM_ALPHA];
        peaks->alpha = fmax(peaks->alpha, sgnb_force_confine(force, SGNB_TERM_ALPHA, samples[k]));
        glide->weights[k] = length * tableau[SGNB_GLIDE_NODES][k];
    }
    glide->length = length;
    for (int k = 0; k <= SGNB_GLIDE_NODES; k++) {
        const double *const a = tableau[k];
        glide->times[k] = length * nodes[k];
        glide->varied[k] = length * (a[0] * samples[0] + a[1] * samples[1] + a[2] * samples[2]);
    }
    return SGNB_OK;
}

void sgnb_varying_drift(const sgnb_force *force, const sgnb_glide *glide, const sgnb_patch *patch,
                        const sgnb_rows *scratch, sgnb_kick *kick)
{
    const sgnb_factor alpha = sgnb_coefficient_factor(&force->terms.alpha),
                      loads = sgnb_coefficient_factor(&force->damping);
    const sgnb_kernels *const kernels = force->terms.grid->kernels;
    if (alpha.rows || loads.rows || loads.value != 0) {
        kernels->glide(patch, glide, alpha, loads, &scratch[0], &scratch[1]);
        kick->drift = (sgnb_factor){0, &scratch[0]};
        kick->forcing.damping = (sgnb_factor){0, &scratch[1]};
        return;
    }
    double drift = 0;
    for (int k = 0; k < SGNB_GLIDE_NODES; k++)
        drift += glide->weights[k] * exp(-alpha.value * glide->varied[k]);
    kick->drift = (sgnb_factor){drift, NULL};
    kick->forcing.damping =
        (sgnb_factor){-expm1(-alpha.value * glide->varied[SGNB_GLIDE_NODES]) / drift, NULL};
}
