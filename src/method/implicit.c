#include "method/implicit.h"

#include "method/budget.h"
#include "method/composition.h"
#include "method/fixed.h"
#include "method/split_terms.h"

static void drift(const void *context, const sgnb_patch *patch)
{
    const sgnb_substep *const s = context;
    const sgnb_kernels *const kernels = s->terms->grid->kernels;
    const sgnb_rows *const u = &s->run->u->rows, *const v = &s->run->v->rows;
    kernels->combine(patch, sgnb_drifted(patch), 1, u, s->tau / 2, v);
    if (s->terms->beta > 0)
        kernels->combine(patch, &patch->ring[SGNB_STRAINED], 1, u, s->tau / 2 + s->terms->beta, v);
}

void sgnb_linear_force(const sgnb_substep *substep, const sgnb_patch *patch, const sgnb_rows *out)
{
    const sgnb_force *const force = &substep->run->force;
    sgnb_force_elastic(force, patch, out, sgnb_drifted(patch),
                       &patch->ring[force->terms.beta > 0 ? SGNB_STRAINED : SGNB_DRIFTED]);
    if (force->budgeted) {
        const sgnb_forcing forcing =
            sgnb_force_forcing(force, &substep->moment, patch, &patch->scratch[SGNB_OWN_SCRATCH]);
        force->terms.grid->kernels->force(patch, &forcing, out, &substep->run->v->rows);
    }
}

sgnb_status sgnb_implicit_solve(const sgnb_substep *substep, sgnb_job *job, double *totals)
{
    sgnb_run *const run = substep->run;
    job->stage = drift;
    job->update = sgnb_run_take_update(run);
    job->inputs[1] = substep->run->u;
    job->inputs[2] = substep->run->v;
    sgnb_force_inputs(&run->force, job->inputs + 3);
    sgnb_lifetime_count_solve(&run->lifetime);
    return sgnb_solver_run(run->solver, substep->matrix, job, totals);
}

/* Every solve of a step and its budget need the same noise, so it is stored. */
static void noise_level(const void *context, int level, const sgnb_patch *patch)
{
    const sgnb_substep *const s = context;
    const sgnb_run *const run = s->run;
    (void)level;
    sgnb_force_noise(&run->force, &s->moment.factors, patch, run->ledger.steps,
                     &run->force.thermal->rows);
}

/* Takes a substep that starts the fraction `done` of the way through the step. */
static sgnb_status take_substep(sgnb_substep *s, double done)
{
    sgnb_run *const run = s->run;
    const double start = sgnb_run_time(run, done);
    const bool splits = sgnb_terms_modulate(s->terms, SGNB_TERM_ALPHA);
    double durations[2] = {0, 0};
    SGNB_TRY(
        sgnb_force_factors(&run->force, SGNB_EVERY_TERM, start + s->tau / 2, &s->moment.factors));
    if (splits)
        SGNB_TRY(sgnb_split_durations(run, start, s->tau, durations));
    sgnb_split_factor(run, s->moment.factors.of[SGNB_TERM_PHI]);
    if (sgnb_terms_move_points(s->terms))
        SGNB_TRY(sgnb_fixed_aim(run, start + s->tau, s->tau));
    if (splits)
        sgnb_split_decay(run, durations[0]);
    SGNB_TRY(sgnb_force_sample(&run->force, &run->workspace, start + s->tau / 2, &s->moment));
    if (run->force.thermal)
        sgnb_sweep_run(&run->workspace,
                       &(sgnb_sweep){.shape = {.levels = 1}, .run = noise_level, .context = s},
                       NULL);
    SGNB_TRY(run->method->accelerate(s));
    if (run->force.budgeted)
        SGNB_TRY(sgnb_budget_enter(s));
    run->phase = SGNB_BEHIND;
    run->update = sgnb_substep_update(s);
    if (splits)
        sgnb_split_decay(run, durations[1]);
    return SGNB_OK;
}

static sgnb_status compose(sgnb_run *run, const sgnb_composition *composition)
{
    double done = 0;
    sgnb_factors end;
    SGNB_TRY(sgnb_force_factors(&run->force, SGNB_TERM_BIT(SGNB_TERM_PHI),
                                sgnb_run_time_at(run, 1, 0), &end));
    for (int i = 0; i < composition->substeps; i++) {
        const int matrix = composition->sequence[i];
        sgnb_substep substep = {.run = run,
                                .terms = &run->force.terms,
                                .tau = composition->gamma[matrix] * run->settings.tau,
                                .p = run->results[0],
                                .q = run->results[1],
                                .index = i,
                                .matrix = matrix};
        SGNB_TRY(take_substep(&substep, done));
        done += composition->gamma[matrix];
    }
    sgnb_split_factor(run, sgnb_force_closing_factor(&run->force, end.of[SGNB_TERM_PHI]));
    sgnb_ledger_count_steps(&run->ledger, 1);
    if (sgnb_ledger_is_sound(&run->ledger, run->method))
        return SGNB_OK;
    run->phase = SGNB_SETTLED; /* drops the last substep's update */
    return sgnb_run_fail_not_finite(run);
}

static void back_up_level(const void *context, int level, const sgnb_patch *patch)
{
    const sgnb_run *const run = context;
    (void)level;
    sgnb_copy(run->grid, patch, &run->spare[0]->rows, &run->u->rows);
    sgnb_copy(run->grid, patch, &run->spare[1]->rows, &run->v->rows);
}

sgnb_status sgnb_implicit_advance(sgnb_run *run, int64_t steps)
{
    (void)steps;
    const sgnb_composition *const composition = sgnb_composition_of(run->settings.order);
    const bool overwrites = sgnb_implicit_overwrites(run);
    if (overwrites) {
        const sgnb_sweep back_up = {.shape = {.levels = 1},
                                    .run = back_up_level,
                                    .context = run,
                                    .update = sgnb_run_take_update(run)};
        sgnb_sweep_run(&run->workspace, &back_up, NULL);
    }
    const sgnb_ledger before = run->ledger;
    const sgnb_status status = compose(run, composition);
    if (status == SGNB_OK)
        return SGNB_OK;
    run->ledger = before;
    if (overwrites) {
        run->phase = SGNB_SETTLED;
        sgnb_field_swap(&run->u, &run->spare[0]);
        sgnb_field_swap(&run->v, &run->spare[1]);
    }
    return status;
}
