#include "method/run.h"

#include <math.h>

static bool is_count(int64_t count)
{
    return count >= 0 && count < INT64_MAX / 2;
}

bool sgnb_ledger_is_sound(const sgnb_ledger *ledger, const sgnb_method_table *method)
{
    return is_count(ledger->steps) && is_count(ledger->solves) && is_count(ledger->iterations) &&
           is_count(ledger->taken) && ledger->taken <= ledger->steps &&
           isfinite(sgnb_sum_value(ledger->work)) &&
           isfinite(sgnb_sum_value(ledger->dissipation)) &&
           (!method->auxiliary || method->auxiliary->is_sound(&ledger->memory));
}

sgnb_status sgnb_run_accept(sgnb_run *run, int steps, const double *sums, int entries,
                            double factor)
{
    sgnb_ledger *const ledger = &run->ledger;
    sgnb_sum work = ledger->work, dissipation = ledger->dissipation;
    for (int k = 0; k < entries; k++) {
        sgnb_sum_add(&work, sums[sgnb_work_slot(k)]);
        sgnb_sum_add(&dissipation, sums[sgnb_work_slot(k) + 1]);
    }
    if (!isfinite(sums[0]) || !isfinite(sgnb_sum_value(work)) ||
        !isfinite(sgnb_sum_value(dissipation)))
        return sgnb_run_fail_not_finite(run);
    ledger->factor = factor;
    ledger->work = work;
    ledger->dissipation = dissipation;
    sgnb_ledger_count_steps(ledger, steps);
    sgnb_run_adopt_results(run);
    return SGNB_OK;
}

sgnb_status sgnb_run_reserve(sgnb_run *run)
{
    SGNB_TRY(sgnb_workspace_reserve(&run->workspace, run->grid, run->settings.threads,
                                    SGNB_INTEGRAL_SHAPE));
    sgnb_field **const fields[] = {&run->u, &run->v, &run->results[0], &run->results[1],
                                   &run->history};
    for (int i = 0; i < (run->method->keeps_history ? 5 : 4); i++)
        SGNB_TRY(sgnb_field_ensure(run->grid, fields[i]));
    if (run->plan || run->method->plan_size == 0)
        return SGNB_OK;
    run->plan = sgnb_allocate(run->grid->team, "a stepper", 1, run->method->plan_size);
    return run->plan ? SGNB_OK : SGNB_ERR_MEMORY;
}

sgnb_status sgnb_run_keep_spares(sgnb_run *run, bool needed)
{
    for (int i = 0; i < 2; i++) {
        if (needed)
            SGNB_TRY(sgnb_field_ensure(run->grid, &run->spare[i]));
        else
            sgnb_field_drop(&run->spare[i]);
    }
    return SGNB_OK;
}

const sgnb_update *sgnb_run_take_update(sgnb_run *run)
{
    if (run->phase != SGNB_BEHIND)
        return NULL;
    run->phase = SGNB_SETTLED;
    return &run->update;
}

static void idle(const void *context, int level, const sgnb_patch *patch)
{
    (void)context, (void)level, (void)patch;
}

void sgnb_run_settle(sgnb_run *run)
{
    const sgnb_sweep sweep = {
        .shape = {.levels = 1}, .run = idle, .update = sgnb_run_take_update(run)};
    if (sweep.update)
        sgnb_sweep_run(&run->workspace, &sweep, NULL);
}

sgnb_field **sgnb_run_borrow(sgnb_run *run)
{
    sgnb_run_settle(run);
    return run->results;
}

void sgnb_run_forget(sgnb_run *run)
{
    sgnb_run_settle(run);
    if (run->history)
        sgnb_field_clear(run->history);
    if (run->method->auxiliary)
        run->method->auxiliary->forget(&run->ledger.memory);
}

double sgnb_run_integrate_with(sgnb_run *run, const sgnb_terms *terms, double factor,
                               unsigned wanted)
{
    sgnb_run_settle(run);
    return sgnb_integrate(&run->workspace, terms, wanted, sgnb_run_time(run, 0), factor, run->u,
                          run->v, NULL);
}

double sgnb_run_invariant(sgnb_run *run)
{
    const sgnb_auxiliary *const auxiliary = run->method->auxiliary;
    const double factor = run->ledger.factor;
    return sgnb_run_integrate_with(run, &run->force.terms, factor,
                                   auxiliary ? SGNB_QUADRATIC : SGNB_ENERGY) +
           (auxiliary ? factor * auxiliary->energy(&run->ledger.memory) : 0);
}

sgnb_status sgnb_run_check_limit(const sgnb_run *run, double limit)
{
    if (run->settings.tau > limit)
        return SGNB_FAIL(
            SGNB_ERR_ARGUMENT,
            "tau is %g, past the stability limit of SGNB_%s; the largest safe tau is %.17g",
            run->settings.tau, run->method->name, limit);
    return SGNB_OK;
}

sgnb_status sgnb_run_fail_not_finite(const sgnb_run *run)
{
    return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the step from t = %.15g is not finite: %s",
                     sgnb_run_time(run, 0),
                     run->force.terms.well.kind != SGNB_SINE
                         ? "the potential returned NaN or infinity, or the solution has blown up"
                         : "the state or a coefficient is too large");
}

void sgnb_run_free(sgnb_run *run)
{
    sgnb_field *const fields[] = {run->u,          run->v,        run->history, run->results[0],
                                  run->results[1], run->spare[0], run->spare[1]};
    for (size_t i = 0; i < sizeof fields / sizeof(sgnb_field *); i++)
        sgnb_field_release(fields[i]);
    if (run->plan && run->method->release)
        run->method->release(run->plan);
    free(run->plan);
    sgnb_force_free(&run->force);
    sgnb_solver_destroy(run->solver);
    sgnb_workspace_free(&run->workspace);
    free(run);
}
