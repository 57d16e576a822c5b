/* The scalar auxiliary variable methods. With f = φ V'(Z) and ρ = √((φ, V(Z)) + C),
 *
 *     N = s f,    s = (R + δ) / ρ,    δ = τ/(4ρ) (f, V + τ/2 a),    R⁺ = R + 2δ.
 *
 * The ratio s stays near 1 and changes smoothly. So given a forecast ŝ, we solve for
 *
 *     p = A⁻¹(F - ŝ f)  and  q = A⁻¹f,    and then  a = p - ε q  with  ε = s - ŝ.
 *
 * This is the paper's algebra for any ŝ, but q needs only as many digits as ε leaves to it.
 *
 * A factor on φ stays outside the root. It multiplies N, and so ŝ and ε where they meet f and q. */
#include "method/implicit.h"
#include "method/sav_memory.h"

#include <math.h>

/* A step is redone if its forecast misses by this many times more than the last two did. */
#define MISS_MARGIN 8

enum {
    POTENTIAL,
    F_V,
    F_P,
    F_Q,
    SUMS
};

typedef struct {
    sgnb_substep substep;
    double ratio; /* ŝ */
    bool solves_q, extrapolates;
} sav_job;

static void source(const void *context, const sgnb_patch *patch, const sgnb_rows *rhs)
{
    const sav_job *const job = context;
    const sgnb_substep *const s = &job->substep;
    const sgnb_kernels *const kernels = s->terms->grid->kernels;
    sgnb_linear_force(s, patch, &rhs[0]);

    /* The paper's Z = (3U - U⁻)/2 is Ū - τ²/4 a⁻. On a first step a⁻ is zero. */
    const sgnb_rows *z = sgnb_drifted(patch);
    if (job->extrapolates) {
        const sgnb_rows *const extrapolated = &patch->scratch[SGNB_OWN_SCRATCH];
        kernels->combine(patch, extrapolated, 1, z, -s->tau * s->tau / 4, &s->run->history->rows);
        z = extrapolated;
    }
    const sgnb_nonlinearity term = sgnb_nonlinearity_at(s->terms, 1, patch, z);
    const sgnb_rows *const value = &patch->scratch[SGNB_VALUE_SCRATCH];
    kernels->potential(patch, &term, z, value, &rhs[1]);
    const sgnb_sav_force force = {.f = &rhs[1],
                                  .rhs = &rhs[0],
                                  .value = value,
                                  .v = &s->run->v->rows,
                                  .ratio = job->ratio * sgnb_substep_factor(s),
                                  .energy_slot = POTENTIAL,
                                  .power_slot = F_V};
    kernels->sav_force(patch, &force);
}

static void sink(const void *context, const sgnb_patch *patch, const sgnb_rows *rhs)
{
    const sav_job *const job = context;
    const sgnb_substep *const s = &job->substep;
    const sgnb_kernels *const kernels = s->terms->grid->kernels;
    kernels->dot(patch, F_P, &rhs[1], &s->p->rows);
    if (job->solves_q)
        kernels->dot(patch, F_Q, &rhs[1], &s->q->rows);
}

typedef struct {
    double delta, excess; /* δ and ε */
    double error;         /* in a, relative to f, from the error in q */
} outcome;

/* Solves with q to a relative `tolerance`. From 1 on, q = 0 is close enough. */
static sgnb_status solve(const sgnb_substep *s, double ratio, double tolerance, outcome *found)
{
    sgnb_memory *const memory = &s->run->ledger.memory;
    const bool extrapolates =
        s->run->history && !sgnb_sav_is_first(sgnb_sav_forecast(memory, s->index));
    const sav_job context = {*s, ratio, tolerance < 1, extrapolates};
    sgnb_job job = {.source = source,
                    .sink = sink,
                    .context = &context,
                    .sums = SUMS,
                    .inputs = {s->run->history},
                    .columns = context.solves_q ? 2 : 1,
                    .tolerance = {SGNB_FULL_ACCURACY, tolerance},
                    .x = {s->p, s->q}};
    double sums[SUMS] = {0};
    SGNB_TRY(sgnb_implicit_solve(s, &job, sums));
    if (!isfinite(sums[POTENTIAL] + sums[F_V] + sums[F_P] + sums[F_Q]))
        return sgnb_run_fail_not_finite(s->run);

    sums[F_Q] *= sgnb_substep_factor(s);
    double rho = 0, r_at_z = 0;
    SGNB_TRY(sgnb_sav_root(sums[POTENTIAL], memory->words[SGNB_SAV_SHIFT], &rho, &r_at_z));
    const double gap = (memory->words[SGNB_SAV_R] - r_at_z) / rho - (ratio - 1); /* R/ρ - ŝ */
    const double half = s->tau / 2, scale = half / (2 * rho);
    found->delta = scale * (sums[F_V] + half * (sums[F_P] - gap * sums[F_Q])) /
                   (1 + scale * half * sums[F_Q] / rho);
    found->excess = gap + found->delta / rho;
    if (!isfinite(found->excess))
        return sgnb_run_fail_not_finite(s->run);
    const sgnb_solver *const solver = s->run->solver;
    found->error = fabs(found->excess * sgnb_substep_factor(s)) *
                   (context.solves_q ? sgnb_solver_error(solver, s->matrix, tolerance) : 1);
    return SGNB_OK;
}

/* The parabola through the last three values of s - 1, kept close enough that p loses no digits. */
static double forecast_ratio(const double *drifts)
{
    const double drift = 3 * (drifts[0] - drifts[1]) + drifts[2];
    return 1 + fmax(-1, fmin(drift, 1));
}

static sgnb_status accelerate(sgnb_substep *s)
{
    sgnb_ledger *const ledger = &s->run->ledger;
    double *const past = sgnb_sav_forecast(&ledger->memory, s->index);
    const double *const drifts = past + SGNB_DRIFTS, *const misses = past + SGNB_MISSES;
    const double ratio = forecast_ratio(drifts);
    const double miss = MISS_MARGIN * fmax(misses[0], misses[1]);
    double tolerance = SGNB_FULL_ACCURACY / fmax(SGNB_FULL_ACCURACY, fmin(miss, 1));

    outcome found = {0};
    SGNB_TRY(solve(s, ratio, tolerance, &found));
    if (found.error > SGNB_FULL_ACCURACY && tolerance > SGNB_FULL_ACCURACY) {
        tolerance = SGNB_FULL_ACCURACY;
        SGNB_TRY(solve(s, ratio, tolerance, &found));
    }
    s->excess = tolerance < 1 ? found.excess * sgnb_substep_factor(s) : 0;
    ledger->memory.words[SGNB_SAV_R] += 2 * found.delta;
    ledger->solves++;
    const double latest[] = {[SGNB_DRIFTS] = (ratio - 1) + found.excess,
                             drifts[0],
                             drifts[1],
                             [SGNB_MISSES] = fabs(found.excess),
                             misses[0]};
    memcpy(past, latest, sizeof latest);
    return SGNB_OK;
}

const sgnb_method_table sgnb_sav = {
    .name = "SAV",
    .auxiliary = &sgnb_sav_auxiliary,
    .lowest_order = 2,
    .highest_order = 2,
    .for_other_orders = "is not symmetric and has only order 2; use SGNB_SAV_SYMMETRIC",
    .steadier = "SGNB_SAV_SYMMETRIC",
    .keeps_history = true,
    SGNB_IMPLICIT_ENTRIES,
    .accelerate = accelerate};

const sgnb_method_table sgnb_sav_symmetric = {.name = "SAV_SYMMETRIC",
                                              .lowest_order = 2,
                                              .highest_order = 6,
                                              .steadier = "SGNB_AVF",
                                              .auxiliary = &sgnb_sav_auxiliary,
                                              SGNB_IMPLICIT_ENTRIES,
                                              .accelerate = accelerate};
