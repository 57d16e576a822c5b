/* The explicit splitting methods. A stage is one evaluation of the force, with its kick and the
 * drift after it. Each is a level of a sweep, so several steps cross memory only once, and the last
 * kick of one shares its stage with the first kick of the next.
 *
 * A shape's limit is that of its face means. Its true masses are at least half of those, so where
 * they need a shorter step, two halves are enough. Within a batch each half counts as a step. */
#include "method/batch.h"
#include "method/fixed.h"

#include <math.h>

/* A long batch has deep halos, unless it is a single patch. */
enum {
    USUAL_STAGES = SGNB_MAX_DRIFTS + 1,
    /* A thread with so many rows hardly feels the deeper halos of a narrow stencil. */
    TALL = 400,
    TALL_STAGES = 25
};

enum {
    DRIVE = SGNB_OWN_SCRATCH,
    FORCE,
    SHOWN,
    VARIED,
    SCRATCH = VARIED + 2
};

/* Kept rows. Only u is under a stencil, and needs two places. So does a step's noise, which lasts
 * from one stage to the next. */
enum {
    U = 0,
    V = 2,
    NOISE,
    KEPT = NOISE + 2
};

_Static_assert(USUAL_STAGES *SGNB_MAX_RADIUS <= SGNB_MAX_DEPTH &&
                   TALL_STAGES <= (int)SGNB_MAX_DEPTH && 2 * SGNB_MAX_STAGES <= SGNB_MAX_SUMS,
               "a batch must fit one sweep");
_Static_assert(2 * SGNB_MAX_DRIFTS < (int)SGNB_MAX_STAGES, "a batch must hold two halves");

/* The stages from `first` on of a batch of steps, between two pairs of fields (u, v). */
typedef struct {
    const sgnb_run *run;
    const sgnb_splitting *splitting;
    sgnb_batch batch;
    int first, count;
    sgnb_field *const *from, *const *to;
} stages;

/* The drifts are symmetric, so the plan holds only half of them. */
static int distinct_drift(const sgnb_splitting *splitting, int k)
{
    return (int)sgnb_min(k, splitting->drifts - 1 - k);
}

static sgnb_kick_form form_of(const sgnb_run *run)
{
    if (!run->force.budgeted)
        return SGNB_KICK_PLAIN;
    return run->settings.order == 2 ? SGNB_KICK_DAMPED : SGNB_KICK_DECAYING;
}

static void time_kick(const stages *s, int step, int k, sgnb_kick *kick)
{
    const sgnb_splitting *const splitting = s->splitting;
    const double tau = s->run->settings.tau / sgnb_explicit_parts(s->run);
    const sgnb_explicit_plan *const own = s->run->plan;
    const bool closes = k == 0 && step > 0, opens = step < s->batch.steps;
    kick->close = closes ? tau * splitting->kick[splitting->drifts] : 0;
    kick->open = opens ? tau * splitting->kick[k] : 0;
    kick->drift = opens ? sgnb_coefficient_factor(&own->drifts[distinct_drift(splitting, k)])
                        : (sgnb_factor){0};
    kick->close_slot = sgnb_work_slot(closes ? step - 1 : step);
    kick->open_slot = sgnb_work_slot(opens ? step : step - 1);
}

/* u or v after so many of the sweep's stages. */
static const sgnb_rows *after(const stages *s, const sgnb_patch *patch, int count, int which)
{
    if (count == 0)
        return &s->from[which == V]->rows;
    if (count == s->count)
        return &s->to[which == V]->rows;
    return &patch->kept[which == V ? V : U + count % 2];
}

/* Each half has noise of its own. A run has at most 2^53 steps, so no step has a second half's. */
static int64_t noise_counter(const sgnb_run *run, int step)
{
    return run->ledger.steps + step / sgnb_explicit_parts(run) +
           step % sgnb_explicit_parts(run) * (INT64_C(1) << 62);
}

/* At order 2 a stage closes step - 1 and opens `step`, and each kick feels its own step's noise. */
static void draw_noise(const stages *s, const sgnb_patch *patch, int step, sgnb_kick *kick)
{
    const sgnb_run *const run = s->run;
    const sgnb_batch *const batch = &s->batch;
    const int closing = (int)sgnb_max(step - 1, 0), opening = (int)sgnb_min(step, batch->steps - 1);
    kick->noise[0] = &patch->kept[NOISE + closing % 2];
    kick->noise[1] = &patch->kept[NOISE + opening % 2];
    if (step == s->first && closing != opening)
        sgnb_force_noise(&run->force, &batch->places[closing].heat, patch,
                         noise_counter(run, closing), kick->noise[0]);
    if (step < batch->steps || step == s->first)
        sgnb_force_noise(&run->force, &batch->places[opening].heat, patch,
                         noise_counter(run, opening), kick->noise[1]);
}

static void vary_damping(const stages *s, const sgnb_kick_place *place, const sgnb_patch *patch,
                         sgnb_kick *kick)
{
    const sgnb_force *const force = &s->run->force;
    if (kick->form == SGNB_KICK_DAMPED)
        kick->forcing.damping = sgnb_force_varied_damping(
            force, place->moment.factors.of[SGNB_TERM_ALPHA], patch, &patch->scratch[VARIED]);
    else if (place->step < s->batch.steps)
        sgnb_varying_drift(force, &place->glide, patch, &patch->scratch[VARIED], kick);
}

/* The whole steps before a stage that ends one and is watched, and otherwise 0. */
static int watched_steps(const sgnb_run *run, const sgnb_kick_place *place)
{
    if (!run->watch || place->kick != 0)
        return 0;
    const int halved = sgnb_explicit_parts(run) - 1, steps = place->step >> halved;
    return !(place->step & halved) && sgnb_watch_wants(run->watch, steps) ? steps : 0;
}

static void stage_level(const void *context, int level, const sgnb_patch *patch)
{
    if (level == 0)
        return;
    const stages *const s = context;
    const sgnb_force *const force = &s->run->force;
    const sgnb_grid *const grid = force->terms.grid;
    const int stage = s->first + level - 1;
    const sgnb_kick_place *const place = &s->batch.places[stage];
    const int watched = watched_steps(s->run, place);
    sgnb_kick kick;
    kick.form = form_of(s->run);
    time_kick(s, place->step, place->kick, &kick);
    kick.u = after(s, patch, level - 1, U);
    kick.v = after(s, patch, level - 1, V);
    kick.u_out = after(s, patch, level, U);
    kick.v_out = after(s, patch, level, V);
    kick.force = &patch->scratch[FORCE];
    kick.w_out = watched ? &patch->scratch[SHOWN] : NULL;
    kick.mobile = sgnb_force_mobile(force);
    kick.noise[0] = kick.noise[1] = NULL;

    sgnb_force_elastic(force, patch, kick.force, kick.u, kick.u);
    kick.forcing = sgnb_force_forcing(force, &place->moment, patch, &patch->scratch[DRIVE]);
    if (sgnb_terms_modulate(&force->terms, SGNB_TERM_ALPHA))
        vary_damping(s, place, patch, &kick);
    if (force->amplitude)
        draw_noise(s, patch, stage, &kick);
    const sgnb_nonlinearity term = sgnb_nonlinearity_at(
        &force->terms, sgnb_force_phi_factor(force, &place->moment), patch, kick.u);
    if (kick.form == SGNB_KICK_PLAIN && !kick.mobile) {
        grid->kernels->leap(patch, &term, &kick);
    } else {
        sgnb_varying_pull(&force->terms, patch, &term, kick.u, kick.force,
                          (sgnb_storage){{place->shares[0], place->shares[1]},
                                         {kick.close_slot, kick.open_slot}});
        grid->kernels->kick(patch, &kick);
    }
    if (watched)
        sgnb_watch_read(s->run->watch, watched, patch, kick.u, kick.w_out);
    if (level == s->count)
        grid->kernels->dot(patch, 0, kick.u_out, kick.v_out);
}

static sgnb_shape shape_of(const sgnb_force *force, int count, int steps)
{
    return (sgnb_shape){.levels = count + 1,
                        .kept = force->amplitude ? KEPT : NOISE,
                        .scratch = SCRATCH,
                        .sums = force->budgeted ? sgnb_work_slot(steps) : 1};
}

/* Runs the stages, and adds their work and dissipation to `sums`. */
static sgnb_status run_stages(const stages *s, double *sums)
{
    const sgnb_force *const force = &s->run->force;
    sgnb_sweep sweep = {.shape = shape_of(force, s->count, s->batch.steps),
                        .run = stage_level,
                        .context = s,
                        .inputs = {s->from[0], s->from[1]}};
    sgnb_force_inputs(force, sweep.inputs + 2);
    double totals[SGNB_MAX_SUMS];
    sgnb_sweep_run(&s->run->workspace, &sweep, totals);
    for (int k = 0; k < sweep.shape.sums; k++) {
        if (!isfinite(totals[k]))
            return sgnb_run_fail_not_finite(s->run);
        sums[k] += totals[k];
    }
    return SGNB_OK;
}

/* The most stages in a sweep if a step needs several, and otherwise 0. A sample that changes fields
 * has a sweep to itself. Where a step is cut must not depend on the patches, as its sums do. */
static int stages_in_piece(const sgnb_run *run, const sgnb_splitting *splitting)
{
    if (sgnb_force_is_timed(&run->force))
        return 1;
    return sgnb_explicit_parts(run) * splitting->drifts < USUAL_STAGES ? 0 : USUAL_STAGES;
}

/* Samples each stage at its own time. The sweeps write by turns to the spares and to the result. */
static sgnb_status run_batch(stages *s, double *sums)
{
    const sgnb_run *const run = s->run;
    sgnb_field *const *const result = s->to;
    const int count = s->count, piece = stages_in_piece(run, s->splitting);
    for (int stage = 0; (piece || run->force.varies) && stage < count; stage++) {
        sgnb_kick_place *const place = &s->batch.places[stage];
        SGNB_TRY(sgnb_force_sample(&run->force, &run->workspace, place->t, &place->moment));
        const int left = count - 1 - stage;
        if (!piece || left % piece)
            continue;
        if (s->first > 0)
            SGNB_TRY(sgnb_fixed_place(run, &run->force.terms, place->t, s->from[0], NULL));
        s->count = stage + 1 - s->first;
        s->to = left / piece % 2 ? run->spare : result;
        SGNB_TRY(run_stages(s, sums));
        s->from = s->to;
        s->first = stage + 1;
    }
    return piece ? SGNB_OK : run_stages(s, sums);
}

static double limit_for(int order, sgnb_extremes extremes)
{
    const sgnb_splitting *const splitting = sgnb_splitting_of(order);
    const double g = sgnb_highest_damping(extremes);
    return fmin(splitting->limit / sqrt(sgnb_highest_frequency2(extremes)),
                g > 0 ? splitting->damping_limit / g : HUGE_VAL);
}

/* The steps go from the state to the run's results, so a failure leaves the state whole. */
static sgnb_status take_steps(sgnb_run *run, int steps)
{
    const sgnb_force *const force = &run->force;
    sgnb_field *const from[] = {run->u, run->v};
    stages s; /* its places are filled as they are needed */
    s.run = run;
    s.splitting = sgnb_splitting_of(run->settings.order);
    sgnb_batch_place(run, s.splitting, steps, &s.batch);
    if (force->terms.modulated)
        SGNB_TRY(sgnb_batch_modulate(run, s.splitting, &s.batch));
    if (sgnb_varying_moves_limit(&force->terms))
        SGNB_TRY(sgnb_varying_check_limit(
            run, s.batch.peaks,
            limit_for(run->settings.order, sgnb_varying_extremes(force, s.batch.peaks))));
    if (sgnb_terms_moving(&force->terms))
        SGNB_TRY(sgnb_fixed_coast(run));
    s.first = 0;
    s.count = s.batch.count;
    s.from = from;
    s.to = run->results;
    double sums[SGNB_MAX_SUMS];
    memset(sums, 0, (size_t)sgnb_work_slot(s.batch.steps) * sizeof *sums);
    SGNB_TRY(run_batch(&s, sums));
    return sgnb_run_accept(run, steps, sums, s.batch.steps, s.batch.factor);
}

static int most_stages(const sgnb_grid *grid, int threads)
{
    if (sgnb_sweep_is_one_patch(grid))
        return SGNB_MAX_STAGES;
    return !grid->team && grid->line[0].radius == 1 && grid->ny / threads >= TALL ? TALL_STAGES
                                                                                  : USUAL_STAGES;
}

static sgnb_status advance(sgnb_run *run, int64_t steps)
{
    const sgnb_splitting *const splitting = sgnb_splitting_of(run->settings.order);
    const int most = stages_in_piece(run, splitting)
                         ? 1
                         : (most_stages(run->grid, run->workspace.threads) - 1) /
                               (sgnb_explicit_parts(run) * splitting->drifts);
    return sgnb_run_batch(run, take_steps, (int)sgnb_min(steps, most));
}

/* The longest step that is taken at all, given the longest that is stable in one part. The walls of
 * a shape have no loads. */
static double widened(const sgnb_terms *terms, int order, double whole)
{
    const sgnb_extremes former = {.waves = sgnb_former_bound(terms->grid),
                                  .stiffness = sgnb_terms_stiffness(terms),
                                  .alpha = terms->alpha.max};
    if (former.waves == 0 || sgnb_varying_moves_limit(terms))
        return whole;
    return fmax(whole, fmin(limit_for(order, former), 2 * whole));
}

static double stability_limit(const sgnb_terms *terms, int order)
{
    return widened(terms, order, limit_for(order, sgnb_terms_extremes(terms)));
}

/* A load's G grows as the grid is refined, and spoils the backward drifts of the higher orders. */
static double longest(const sgnb_terms *terms, int order, const sgnb_pace *pace)
{
    (void)pace;
    return order > 2 ? 1 / sgnb_highest_damping(sgnb_terms_extremes(terms)) : HUGE_VAL;
}

static double cost(const sgnb_terms *terms, int order, double tau)
{
    (void)tau;
    return sgnb_splitting_of(order)->drifts * sgnb_force_cost(terms->grid);
}

/* How far a unit velocity carries in the time d, under the damping g. */
static double glide(double g, double d)
{
    return fabs(g * d) > 1e-100 ? -expm1(-g * d) / g : d;
}

static sgnb_status prepare_drift(const sgnb_run *run, double d, sgnb_coefficient *drift)
{
    const sgnb_coefficient *const g = &run->force.damping;
    const bool decays = form_of(run) == SGNB_KICK_DECAYING;
    sgnb_coefficient_replace(drift, sgnb_coefficient_uniform(decays ? glide(g->min, d) : d));
    if (!decays || !g->field)
        return SGNB_OK;
    sgnb_field *field = NULL;
    SGNB_TRY(sgnb_field_ensure(run->grid, &field));
    SGNB_EACH_OWN_POINT (x, y, run->grid)
        *sgnb_point(field, x, y) = glide(*sgnb_point(g->field, x, y), d);
    *drift = sgnb_coefficient_adopt(run->grid, field);
    return SGNB_OK;
}

static sgnb_status prepare(sgnb_run *run)
{
    const sgnb_terms *const terms = &run->force.terms;
    const sgnb_settings *const settings = &run->settings;
    const sgnb_splitting *const splitting = sgnb_splitting_of(settings->order);
    if (terms->beta > 0)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "beta is %g, but SGNB_EXPLICIT takes no surface loss; use "
                         "SGNB_RUNGE_KUTTA, SGNB_SAV_SYMMETRIC, SGNB_MIDPOINT or SGNB_AVF",
                         terms->beta);
    const double whole = limit_for(settings->order,
                                   sgnb_varying_extremes(&run->force, (sgnb_peaks){0, 0})),
                 limit = widened(terms, settings->order, whole);
    SGNB_TRY(sgnb_run_check_limit(run, limit));
    sgnb_explicit_plan *const own = run->plan;
    own->parts = settings->tau > whole ? 2 : 1;
    const double tau = settings->tau / sgnb_explicit_parts(run);
    if (sgnb_explicit_parts(run) > 1 && run->force.amplitude)
        SGNB_TRY(sgnb_force_prepare_noise(&run->force, tau));
    for (int k = 0; 2 * k < splitting->drifts; k++)
        SGNB_TRY(prepare_drift(run, tau * splitting->drift[k], &own->drifts[k]));
    SGNB_TRY(sgnb_run_keep_spares(run, stages_in_piece(run, splitting) > 0));
    return sgnb_workspace_reserve(
        &run->workspace, run->grid, settings->threads,
        shape_of(&run->force, most_stages(run->grid, 1), most_stages(run->grid, 1) - 1));
}

static void release(void *data)
{
    const sgnb_explicit_plan *const own = data;
    for (int i = 0; i <= SGNB_MAX_DRIFTS / 2; i++)
        sgnb_field_release(own->drifts[i].field);
}

const sgnb_method_table sgnb_explicit = {.name = "EXPLICIT",
                                         .lowest_order = 2,
                                         .highest_order = 6,
                                         .prepare = prepare,
                                         .plan_size = sizeof(sgnb_explicit_plan),
                                         .release = release,
                                         .advance = advance,
                                         .limit = stability_limit,
                                         .longest = longest,
                                         .cost = cost};
