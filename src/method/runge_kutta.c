/* The Runge-Kutta method of five stages and order 4 of M. H. Carpenter and C. A. Kennedy, NASA TM
 * 109112 (1994). For y = (u, v), each stage is d ← A d + y′ and then y ← y + τB d.
 *
 * It splits nothing, so every loss has the full order. The work and the dissipation are two more
 * components of y. Each stage is a level of a sweep, so several steps cross memory only once. */
#include "method/fixed.h"
#include "method/varying.h"

#include <math.h>

enum {
    STAGES = 5,
    /* The steps in a sweep. A long batch has deep halos, unless it is a single patch. */
    USUAL_STEPS = 2,
    MAX_STEPS = 16,
    NODES = 5 /* of the polynomial that a moving wall follows within a step */
};

_Static_assert(USUAL_STEPS *STAGES *SGNB_MAX_RADIUS <= SGNB_MAX_DEPTH &&
                   1 + 2 * MAX_STEPS <= SGNB_MAX_SUMS,
               "a batch must fit one sweep");

static const double carries[STAGES] = {
    0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238,
    -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699};
static const double lengths[STAGES] = {
    1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357,
    1720146321549.0 / 2090206949498, 3134564353537.0 / 4481467310338,
    2277821191437.0 / 14882151754819};

/* It is stable for τλ in the left half of a disc of this radius, and so far along the real axis. */
#define DISC 3.16
#define REAL_AXIS 4.65

/* A step drains this times (ωτ)⁶ from the energy of an oscillation: 1/72 - 1/100. */
#define DRAIN (7.0 / 1800)
/* Of the energy, in a run that has chosen its own step. */
#define MOST_DRAIN 1e-3
/* The most for α τ there, which gives the dissipation to the same part. */
#define MOST_DECAY 0.6

enum {
    DRIVE = SGNB_OWN_SCRATCH,
    FORCE,
    VISCOUS,
    VARIED,
    POWER,
    SCRATCH
};

/* Kept rows. Whatever is under a stencil needs two places, which v is only if there is a β. */
enum {
    DU,
    DV,
    U,
    V = U + 2,
    KEPT = V + 2
};

typedef struct {
    double times[STAGES], weights[STAGES]; /* as parts of a step */
    double walls[STAGES][2][NODES];        /* that blend a wall's samples into its u and its v */
    /* If each stage has a sweep to itself: its d, and those samples. */
    sgnb_field *rates[2];
    sgnb_buffer samples;
} plan;

/* What the stages of a batch have sampled. All but the moments is only for terms with factors. */
typedef struct {
    sgnb_moment moments[MAX_STEPS * STAGES];
    double shares[MAX_STEPS * STAGES]; /* of U in the work */
    double factor;                     /* on φ, as the batch ends */
} samples;

/* So many stages of a batch from `first` on, between two pairs of fields (u, v). */
typedef struct {
    const sgnb_run *run;
    int first, count;
    sgnb_field *const *from, *const *to;
    const samples *sampled;
} stages;

/* u or v after so many of the sweep's stages. */
static const sgnb_rows *after(const stages *s, const sgnb_patch *patch, int count, int which)
{
    if (count == 0 || count == s->count)
        return &(count ? s->to : s->from)[which == V]->rows;
    return &patch->kept[which + (which == U || s->run->force.terms.beta > 0 ? count % 2 : 0)];
}

static void add_moving_walls(const sgnb_run *run, const sgnb_patch *patch, const sgnb_stage *stage)
{
    const sgnb_rows *const power = &patch->scratch[POWER];
    for (int loss = 0; loss <= (run->force.pace && stage->viscous); loss++) {
        if (loss)
            sgnb_force_drag_loss(&run->force, patch, power, stage->v);
        else
            sgnb_force_wall_power(&run->force, patch, power, stage, &run->u->rows);
        run->grid->kernels->combine(patch, power, stage->weight, power, 0, NULL);
        run->grid->kernels->dot(patch, stage->slot + loss, power, NULL);
    }
}

static void stage_level(const void *context, int level, const sgnb_patch *patch)
{
    if (level == 0)
        return;
    const stages *const s = context;
    const sgnb_force *const force = &s->run->force;
    const sgnb_kernels *const kernels = force->terms.grid->kernels;
    const plan *const own = s->run->plan;
    const int index = s->first + level - 1, k = index % STAGES;
    const sgnb_moment *const moment = &s->sampled->moments[index];
    sgnb_stage stage;
    stage.u = after(s, patch, level - 1, U);
    stage.v = after(s, patch, level - 1, V);
    stage.u_out = after(s, patch, level, U);
    stage.v_out = after(s, patch, level, V);
    stage.du_out = s->count == 1 ? &own->rates[0]->rows : &patch->kept[DU];
    stage.dv_out = s->count == 1 ? &own->rates[1]->rows : &patch->kept[DV];
    stage.du = k ? stage.du_out : stage.v; /* The first carries nothing, but must read numbers. */
    stage.dv = k ? stage.dv_out : stage.v;
    stage.force = &patch->scratch[FORCE];
    stage.viscous = force->terms.beta > 0 ? &patch->scratch[VISCOUS] : NULL;
    stage.mobile = sgnb_force_mobile(force);
    stage.carry = carries[k];
    stage.length = force->tau * lengths[k];
    stage.weight = force->tau * own->weights[k];
    stage.slot = sgnb_work_slot(index / STAGES);

    if (k == 0 && sgnb_watch_wants(s->run->watch, index / STAGES))
        sgnb_watch_read(s->run->watch, index / STAGES, patch, stage.u, stage.v);
    sgnb_force_elastic(force, patch, stage.force, stage.u, stage.u);
    if (stage.viscous)
        sgnb_force_viscous(force, patch, stage.viscous, stage.v);
    stage.forcing = sgnb_force_forcing(force, moment, patch, &patch->scratch[DRIVE]);
    if (sgnb_terms_modulate(&force->terms, SGNB_TERM_ALPHA))
        stage.forcing.damping = sgnb_force_varied_damping(
            force, moment->factors.of[SGNB_TERM_ALPHA], patch, &patch->scratch[VARIED]);
    const sgnb_nonlinearity term =
        sgnb_nonlinearity_at(&force->terms, sgnb_force_phi_factor(force, moment), patch, stage.u);
    const double share =
        sgnb_terms_modulate(&force->terms, SGNB_TERM_PHI) ? s->sampled->shares[index] : 0;
    sgnb_varying_pull(&force->terms, patch, &term, stage.u, stage.force,
                      (sgnb_storage){{share}, {stage.slot}});
    if (sgnb_terms_moving(&force->terms))
        add_moving_walls(s->run, patch, &stage);
    kernels->stage(patch, &stage);
    if (level == s->count)
        kernels->dot(patch, 0, stage.u_out, stage.v_out);
}

static sgnb_shape shape_of(int count)
{
    return (sgnb_shape){.levels = count + 1,
                        .kept = KEPT,
                        .scratch = SCRATCH,
                        .sums = sgnb_work_slot((count + STAGES - 1) / STAGES)};
}

static void run_stages(const stages *s, double *sums)
{
    sgnb_sweep sweep = {.shape = shape_of(s->count),
                        .run = stage_level,
                        .context = s,
                        .inputs = {s->from[0], s->from[1]}};
    sgnb_force_inputs(&s->run->force, sweep.inputs + 2);
    sgnb_sweep_run(&s->run->workspace, &sweep, sums);
}

/* The larger root of x² - g x + k, or its real part. */
static double decay_rate(double g, double k)
{
    return g / 2 + sqrt(fmax(g * g / 4 - k, 0));
}

/* Each eigenvalue solves λ² + (G + βk) λ + k + φV″ = 0, with its own mode's means of those. A
 * complex one is no larger than ω, and a real one is largest at either end of the range of k. */
static double limit_for(sgnb_extremes e)
{
    const double g = sgnb_highest_damping(e), k = e.waves;
    const double decay =
        fmax(decay_rate(g, -e.stiffness), decay_rate(g + e.beta * k, k - e.stiffness));
    return fmin(DISC / sqrt(sgnb_highest_frequency2(e)), REAL_AXIS / decay);
}

static double time_of(const sgnb_run *run, int index)
{
    const plan *const own = run->plan;
    return sgnb_run_time_at(run, index / STAGES, own->times[index % STAGES]);
}

static sgnb_status sample(const sgnb_run *run, int index, samples *sampled)
{
    return sgnb_force_sample(&run->force, &run->workspace, time_of(run, index),
                             &sampled->moments[index]);
}

static sgnb_status share_work(const sgnb_run *run, int step, samples *sampled)
{
    const plan *const own = run->plan;
    const double first = step ? sampled->factor : run->ledger.factor;
    double factors[STAGES];
    sgnb_factors end;
    SGNB_TRY(sgnb_force_factors(&run->force, SGNB_TERM_BIT(SGNB_TERM_PHI),
                                sgnb_run_time_at(run, step + 1, 0), &end));
    sampled->factor = sgnb_force_closing_factor(&run->force, end.of[SGNB_TERM_PHI]);
    for (int k = 0; k < STAGES; k++)
        factors[k] = sampled->moments[step * STAGES + k].factors.of[SGNB_TERM_PHI];
    sgnb_varying_shares((sgnb_nodes){STAGES, own->times, own->weights}, 4, factors, first,
                        sampled->factor, &sampled->shares[step * STAGES]);
    return SGNB_OK;
}

static sgnb_status modulate(const sgnb_run *run, int steps, samples *sampled)
{
    const sgnb_force *const force = &run->force;
    sgnb_peaks peaks = {0, 0};
    sampled->factor = 1;
    for (int index = 0; force->terms.modulated && index < steps * STAGES; index++) {
        sgnb_factors *const factors = &sampled->moments[index].factors;
        SGNB_TRY(sgnb_force_factors(force, ~SGNB_TERM_BIT(SGNB_TERM_TEMPERATURE),
                                    time_of(run, index), factors));
        sgnb_peaks_raise(&peaks, force, factors);
    }
    for (int step = 0; sgnb_terms_modulate(&force->terms, SGNB_TERM_PHI) && step < steps; step++)
        SGNB_TRY(share_work(run, step, sampled));
    return sgnb_varying_moves_limit(&force->terms)
               ? sgnb_varying_check_limit(run, peaks,
                                          limit_for(sgnb_varying_extremes(force, peaks)))
               : SGNB_OK;
}

/* The steps go from the state to the run's results, so a failure leaves the state whole. */
static sgnb_status take_steps(sgnb_run *run, int steps)
{
    samples sampled;
    sgnb_field *const from[] = {run->u, run->v};
    const stages s = {run, 0, steps * STAGES, from, run->results, &sampled};
    SGNB_TRY(modulate(run, steps, &sampled));
    for (int index = 0; run->force.varies && index < s.count; index++)
        SGNB_TRY(sample(run, index, &sampled));
    double sums[SGNB_MAX_SUMS];
    run_stages(&s, sums);
    return sgnb_run_accept(run, steps, sums, steps, sampled.factor);
}

/* A sample that changes fields has a sweep to itself. They write by turns to the results and to the
 * spares. */
static sgnb_status take_timed_step(sgnb_run *run)
{
    const plan *const own = run->plan;
    const bool moving = sgnb_terms_move_points(&run->force.terms);
    samples sampled;
    sgnb_field *const from[] = {run->u, run->v};
    stages s = {run, 0, 1, from, NULL, &sampled};
    double sums[3] = {0}, totals[3];
    SGNB_TRY(modulate(run, 1, &sampled));
    if (moving)
        SGNB_TRY(sgnb_fixed_trace(run, NODES, own->samples.data));
    for (; s.first < STAGES; s.first++, s.from = s.to) {
        SGNB_TRY(sample(run, s.first, &sampled));
        for (int i = 0; moving && s.first > 0 && i < 2; i++)
            sgnb_fixed_blend(run, NODES, own->samples.data, own->walls[s.first][i], s.from[i]);
        s.to = s.first % 2 ? run->spare : run->results;
        run_stages(&s, totals);
        for (int i = 0; i < 3; i++)
            sums[i] += totals[i];
    }
    return sgnb_run_accept(run, 1, sums, 1, sampled.factor);
}

static int most_steps(const sgnb_grid *grid)
{
    return sgnb_sweep_is_one_patch(grid) ? MAX_STEPS : USUAL_STEPS;
}

static sgnb_status advance(sgnb_run *run, int64_t steps)
{
    if (sgnb_force_is_timed(&run->force))
        return take_timed_step(run);
    return sgnb_run_batch(run, take_steps, (int)sgnb_min(steps, most_steps(run->grid)));
}

static double stability_limit(const sgnb_terms *terms, int order)
{
    (void)order;
    return limit_for(sgnb_terms_extremes(terms));
}

/* The drain acts on a wave for the whole run, or for as long as the true losses leave it. */
static double longest(const sgnb_terms *terms, int order, const sgnb_pace *pace)
{
    (void)order;
    const double omega = sgnb_pace_omega(pace), life = sgnb_pace_life(terms, pace);
    const double tau = isfinite(life) && omega > 0
                           ? pow(MOST_DRAIN / (DRAIN * omega * life), 0.2) / omega
                           : HUGE_VAL;
    return fmin(tau, MOST_DECAY / terms->alpha.max);
}

static double cost(const sgnb_terms *terms, int order, double tau)
{
    (void)order, (void)tau;
    return STAGES * (1.2 * sgnb_force_cost(terms->grid) +
                     (terms->beta > 0) * sgnb_stencil_cost(terms->grid));
}

/* The stages of a polynomial and of its slope, from its derivatives at the start. */
static void stages_of(double *y, double (*values)[2])
{
    double d[NODES - 1] = {0};
    for (int k = 0; k < STAGES; k++) {
        values[k][0] = y[0];
        values[k][1] = y[1];
        for (int n = 0; n < NODES - 1; n++) {
            d[n] = carries[k] * d[n] + y[n + 1];
            y[n] += lengths[k] * d[n];
        }
    }
}

/* A stage is only a rough state. If a wall took its exact value there, the mismatch would leave
 * order 2 at a fixed τ/h. So it takes the stages of the polynomial through its samples: see
 * Carpenter, Gottlieb, Abarbanel and Don, SIAM J. Sci. Comput. 16 (1995), 1241-1252. */
static void prepare_walls(plan *own, double tau)
{
    for (int m = 1; m < NODES; m++) {
        double y[NODES] = {1}, values[STAGES][2]; /* of Lagrange's polynomial for node m */
        for (int other = 0; other < NODES; other++)
            for (int n = NODES - 1; other != m && n >= 0; n--)
                y[n] = ((n ? n * (NODES - 1) * y[n - 1] : 0) - other * y[n]) / (m - other);
        stages_of(y, values);
        for (int k = 0; k < STAGES; k++) {
            own->walls[k][0][0] = 1;
            own->walls[k][0][m] = values[k][0];
            own->walls[k][1][m] = values[k][1] / tau;
        }
    }
}

static void prepare_tableau(plan *own)
{
    double clock[STAGES][2];
    stages_of((double[NODES]){0, 1}, clock);
    for (int k = STAGES - 1; k >= 0; k--) {
        own->times[k] = clock[k][0];
        own->weights[k] = lengths[k] + (k + 1 < STAGES ? carries[k + 1] * own->weights[k + 1] : 0);
    }
}

static void release(void *data)
{
    plan *const own = data;
    sgnb_field_drop(&own->rates[0]);
    sgnb_field_drop(&own->rates[1]);
    sgnb_buffer_free(&own->samples);
}

static sgnb_status prepare(sgnb_run *run)
{
    const sgnb_grid *const grid = run->grid;
    const bool timed = sgnb_force_is_timed(&run->force);
    plan *const own = run->plan;
    SGNB_TRY(sgnb_run_check_limit(
        run, limit_for(sgnb_varying_extremes(&run->force, (sgnb_peaks){0, 0}))));
    prepare_tableau(own);
    SGNB_TRY(sgnb_run_keep_spares(run, timed));
    if (!timed)
        release(own);
    for (int i = 0; timed && i < 2; i++)
        SGNB_TRY(sgnb_field_ensure(grid, &own->rates[i]));
    if (run->force.anchors && sgnb_terms_moving(&run->force.terms))
        SGNB_TRY(sgnb_field_ensure(grid, &run->force.pace));
    if (sgnb_terms_move_points(&run->force.terms)) {
        prepare_walls(own, run->settings.tau);
        SGNB_TRY(sgnb_buffer_reserve(grid->team, "the walls", NODES * sgnb_perimeter(grid),
                                     &own->samples));
    }
    return sgnb_workspace_reserve(&run->workspace, grid, run->settings.threads,
                                  shape_of(most_steps(grid) * STAGES));
}

const sgnb_method_table sgnb_runge_kutta = {.name = "RUNGE_KUTTA",
                                            .lowest_order = 4,
                                            .highest_order = 4,
                                            .for_other_orders = "has only order 4",
                                            .integrates_walls = true,
                                            .prepare = prepare,
                                            .plan_size = sizeof(plan),
                                            .release = release,
                                            .advance = advance,
                                            .limit = stability_limit,
                                            .longest = longest,
                                            .cost = cost};
