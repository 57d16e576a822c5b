/* The stepper handle and its settings. */
#include "stepper/stepper.h"

#include <math.h>

enum {
    MAX_THREADS = 1024
};

const sgnb_method_table *sgnb_method_of(sgnb_method method)
{
    static const sgnb_method_table *const methods[] = {
        [SGNB_SAV] = &sgnb_sav,           [SGNB_SAV_SYMMETRIC] = &sgnb_sav_symmetric,
        [SGNB_MIDPOINT] = &sgnb_midpoint, [SGNB_AVF] = &sgnb_avf,
        [SGNB_EXPLICIT] = &sgnb_explicit,
    };
    return (unsigned)method <= SGNB_EXPLICIT ? methods[method] : NULL;
}

sgnb_status sgnb_check_tau(double tau)
{
    if (!isfinite(tau) || tau <= 0)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "tau is %g; it must be finite and positive", tau);
    return SGNB_OK;
}

sgnb_status sgnb_check_order(const sgnb_method_table *method, int order)
{
    if (order != 2 && order != 4 && order != 6)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "order is %d; it must be 2, 4 or 6", order);
    if (order != 2 && method->extrapolates)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "order is %d, but SGNB_SAV is not symmetric and has only order 2; use "
                         "SGNB_SAV_SYMMETRIC",
                         order);
    return SGNB_OK;
}

sgnb_status sgnb_check_has_state(const sgnb_stepper *stepper)
{
    if (!stepper->state->is_set)
        return SGNB_FAIL(SGNB_ERR_STATE, "the stepper has no state; call sgnb_stepper_set_state "
                                         "or sgnb_stepper_load first");
    return SGNB_OK;
}

static sgnb_status check_create(sgnb_status cleared, sgnb_method method, double tau)
{
    SGNB_TRY(cleared);
    if (!sgnb_method_of(method))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "method is %d; it must be from SGNB_SAV to SGNB_EXPLICIT", (int)method);
    return sgnb_check_tau(tau);
}

sgnb_status sgnb_stepper_create(const sgnb_model *model, sgnb_method method, double tau,
                                sgnb_stepper **stepper)
{
    const sgnb_status cleared = SGNB_CLEAR(stepper);
    SGNB_TRY(SGNB_NOT_NULL(model));
    sgnb_team *const team = model->grid->team;
    SGNB_AGREE_EQUAL(team, check_create(cleared, method, tau), "method and tau", method, tau);
    sgnb_stepper *const self = sgnb_allocate(team, "a stepper", 1, sizeof *self);
    sgnb_state *const state = self ? sgnb_allocate(team, "a stepper", 1, sizeof *state) : NULL;
    if (!state) {
        free(self);
        return SGNB_ERR_MEMORY;
    }
    self->model = sgnb_retain(model);
    self->grid = model->grid;
    self->id = method;
    self->method = sgnb_method_of(method);
    self->settings = (sgnb_settings){.tau = tau, .shift = SGNB_DEFAULT_SHIFT, .order = 2};
    self->state = state;
    *stepper = self;
    return SGNB_OK;
}

void sgnb_stepper_destroy(sgnb_stepper *stepper)
{
    if (!sgnb_release(stepper))
        return;
    sgnb_plan *const plan = &stepper->plan;
    sgnb_terms_hold(&plan->terms, NULL);
    sgnb_field_release(plan->sampled);
    sgnb_plan_keep_spares(stepper, false);
    sgnb_solver_destroy(plan->solver);
    sgnb_state_free(stepper->state);
    sgnb_model_destroy(stepper->model);
    free(stepper);
}

static sgnb_status replan(sgnb_stepper *stepper)
{
    stepper->plan.ready = false;
    return SGNB_OK;
}

sgnb_status sgnb_stepper_set_solver(sgnb_stepper *stepper, sgnb_solver_kind kind)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_solver_check_kind(kind), "kind", kind);
    stepper->settings.kind = kind;
    return replan(stepper);
}

static sgnb_status check_threads(int threads)
{
    if (threads < 0 || threads > MAX_THREADS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "threads is %d; it must be from 1 to %d, or 0 for OpenMP's choice",
                         threads, MAX_THREADS);
    return SGNB_OK;
}

sgnb_status sgnb_stepper_set_threads(sgnb_stepper *stepper, int threads)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE(stepper->grid->team, check_threads(threads));
    stepper->settings.threads = threads;
    sgnb_workspace_limit(&stepper->state->workspace, threads);
    return replan(stepper);
}

sgnb_status sgnb_stepper_set_order(sgnb_stepper *stepper, int order)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_order(stepper->method, order), "order", order);
    if (order == stepper->settings.order)
        return SGNB_OK;
    sgnb_state_forget(stepper->state);
    stepper->settings.order = order;
    return replan(stepper);
}

sgnb_status sgnb_stepper_set_tau(sgnb_stepper *stepper, double tau)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_tau(tau), "tau", tau);
    if (tau == stepper->settings.tau)
        return SGNB_OK;
    sgnb_state_forget(stepper->state);
    stepper->state->ledger.origin = sgnb_stepper_time_after(stepper, 0);
    stepper->state->ledger.taken = 0;
    stepper->settings.tau = tau;
    return replan(stepper);
}

sgnb_status sgnb_stepper_set_sav_shift(sgnb_stepper *stepper, double shift)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_not_negative("shift", shift), "shift", shift);
    stepper->settings.shift = fabs(shift);
    return SGNB_OK;
}

double sgnb_stepper_time(const sgnb_stepper *stepper)
{
    return stepper && stepper->state->is_set ? sgnb_stepper_time_after(stepper, 0) : (double)NAN;
}

double sgnb_stepper_tau(const sgnb_stepper *stepper)
{
    return stepper ? stepper->settings.tau : (double)NAN;
}

int sgnb_stepper_solver(const sgnb_stepper *stepper)
{
    return stepper ? (int)sgnb_solver_chosen(stepper->plan.solver) : -1;
}

int64_t sgnb_stepper_count(const sgnb_stepper *stepper, sgnb_counter counter)
{
    if (!stepper || (unsigned)counter > SGNB_COUNT_ITERATIONS)
        return -1;
    const sgnb_ledger *const ledger = &stepper->state->ledger;
    const int64_t counts[] = {
        [SGNB_COUNT_STEPS] = ledger->steps,
        [SGNB_COUNT_FACTORIZATIONS] = sgnb_solver_factorizations(stepper->plan.solver),
        [SGNB_COUNT_SOLVES] = ledger->solves,
        [SGNB_COUNT_ITERATIONS] = ledger->iterations,
    };
    return counts[counter];
}
