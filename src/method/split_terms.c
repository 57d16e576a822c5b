#include "method/split_terms.h"

#include "method/varying.h"

/* Above order 2 a backward substep amplifies what has decayed. In a scan over oscillators, order 4
 * was stable up to α τ = 8 at any frequency. Order 6 needed ω τ below 10 as well, at α τ = 2. */
#define MOST_DECAY 2.0
#define MOST_ANGLE_AT_ORDER_6 8.0

void sgnb_split_factor(sgnb_run *run, double factor)
{
    sgnb_ledger *const ledger = &run->ledger;
    const sgnb_auxiliary *const auxiliary = run->method->auxiliary;
    if (factor == ledger->factor)
        return;
    const double potential =
        auxiliary ? auxiliary->energy(&ledger->memory)
                  : sgnb_run_integrate(run, &run->force.terms, SGNB_ONLY(SGNB_POTENTIAL));
    sgnb_sum_add(&ledger->work, (factor - ledger->factor) * potential);
    ledger->factor = factor;
}

sgnb_status sgnb_split_durations(const sgnb_run *run, double start, double tau, double *durations)
{
    const sgnb_force *const force = &run->force;
    sgnb_peaks peaks = {0, 0};
    for (int half = 0; half < 2; half++) {
        sgnb_glide glide;
        SGNB_TRY(sgnb_varying_glide(force, start + half * tau / 2, tau / 2, &glide, &peaks));
        durations[half] = glide.varied[SGNB_GLIDE_NODES];
    }
    const int order = run->settings.order;
    const double alpha = peaks.alpha * force->terms.alpha.max;
    if (order == 2 || alpha == 0)
        return SGNB_OK;
    peaks.phi = fabs(run->ledger.factor);
    const double omega =
        order == 6 ? sqrt(sgnb_highest_frequency2(sgnb_varying_extremes(force, peaks))) : 0;
    const double limit = fmin(MOST_DECAY / alpha, MOST_ANGLE_AT_ORDER_6 / omega);
    if (run->settings.tau > limit)
        return SGNB_FAIL(
            SGNB_ERR_UNSUPPORTED,
            "in the step from t = %.15g the factor on alpha reaches %g, which makes "
            "the backward substeps of order %d unstable at tau = %g; use tau = %.4g or "
            "less, or a lower order",
            sgnb_run_time(run, 0), peaks.alpha, order, run->settings.tau, 0.999 * limit);
    return SGNB_OK;
}

typedef struct {
    const sgnb_run *run;
    double duration;
} decay;

static void decay_level(const void *context, int level, const sgnb_patch *patch)
{
    const decay *const job = context;
    const sgnb_force *const force = &job->run->force;
    (void)level;
    job->run->grid->kernels->decay(patch, &job->run->v->rows,
                                   sgnb_coefficient_factor(&force->terms.alpha), job->duration,
                                   sgnb_field_rows(force->mobile));
}

void sgnb_split_decay(sgnb_run *run, double duration)
{
    const decay job = {run, duration};
    const sgnb_sweep sweep = {.shape = {.levels = 1, .sums = 1},
                              .run = decay_level,
                              .context = &job,
                              .update = sgnb_run_take_update(run)};
    double loss = 0;
    sgnb_sweep_run(&run->workspace, &sweep, &loss);
    sgnb_sum_add(&run->ledger.dissipation, loss);
}
