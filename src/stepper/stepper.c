/* The stepper handle and its settings. */
#include "stepper/stepper.h"

#include <math.h>

enum {
    MAX_THREADS = 1024
};

sgnb_status sgnb_check_has_state(const sgnb_stepper *stepper)
{
    if (stepper->run->phase == SGNB_EMPTY)
        return SGNB_FAIL(SGNB_ERR_STATE, "the stepper has no state; call sgnb_stepper_set_state "
                                         "or sgnb_stepper_load first");
    return SGNB_OK;
}

sgnb_status sgnb_check_method(int method)
{
    if (!sgnb_method_of(method))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "method is %d; it must be from SGNB_SAV to SGNB_RUNGE_KUTTA", method);
    return SGNB_OK;
}

static sgnb_status check_create(sgnb_status cleared, sgnb_method method, double tau)
{
    SGNB_TRY(cleared);
    SGNB_TRY(sgnb_check_method((int)method));
    return sgnb_check_positive("tau", tau);
}

sgnb_status sgnb_stepper_create(const sgnb_model *model, sgnb_method method, double tau,
                                sgnb_stepper **stepper)
{
    const sgnb_status cleared = SGNB_CLEAR(stepper);
    SGNB_TRY(SGNB_NOT_NULL(model));
    sgnb_team *const team = model->grid->team;
    SGNB_AGREE_EQUAL(team, check_create(cleared, method, tau), "method and tau", method, tau);
    sgnb_stepper *const self = sgnb_allocate(team, "a stepper", 1, sizeof *self);
    sgnb_run *const run = self ? sgnb_allocate(team, "a stepper", 1, sizeof *run) : NULL;
    if (!run) {
        free(self);
        return SGNB_ERR_MEMORY;
    }
    self->model = sgnb_retain(model);
    self->grid = model->grid;
    self->id = method;
    self->run = run;
    run->grid = model->grid;
    run->method = sgnb_method_of(method);
    run->settings = (sgnb_settings){
        .tau = tau, .shift = SGNB_DEFAULT_SHIFT, .order = run->method->lowest_order};

    *stepper = self;
    return SGNB_OK;
}

void sgnb_stepper_destroy(sgnb_stepper *stepper)
{
    if (!sgnb_release(stepper))
        return;
    sgnb_terms_hold(&stepper->keyed, NULL);
    sgnb_run_free(stepper->run);
    sgnb_model_destroy(stepper->model);
    free(stepper);
}

static sgnb_status replan(sgnb_stepper *stepper)
{
    stepper->planned = false;
    return SGNB_OK;
}

sgnb_status sgnb_stepper_set_solver(sgnb_stepper *stepper, sgnb_solver_kind kind)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_solver_check_kind(kind), "kind", kind);
    stepper->run->settings.kind = kind;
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
    stepper->run->settings.threads = threads;
    sgnb_workspace_limit(&stepper->run->workspace, threads);
    return replan(stepper);
}

sgnb_status sgnb_stepper_set_order(sgnb_stepper *stepper, int order)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_method_check_order(stepper->run->method, order),
                     "order", order);
    if (order == stepper->run->settings.order)
        return SGNB_OK;
    sgnb_run_forget(stepper->run);
    stepper->run->settings.order = order;
    return replan(stepper);
}

sgnb_status sgnb_stepper_set_tau(sgnb_stepper *stepper, double tau)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_positive("tau", tau), "tau", tau);
    if (tau == stepper->run->settings.tau)
        return SGNB_OK;
    sgnb_run_forget(stepper->run);
    stepper->run->ledger.origin = sgnb_run_time(stepper->run, 0);
    stepper->run->ledger.taken = 0;
    stepper->run->settings.tau = tau;
    return replan(stepper);
}

sgnb_status sgnb_stepper_set_sav_shift(sgnb_stepper *stepper, double shift)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_not_negative("shift", shift), "shift", shift);
    stepper->run->settings.shift = fabs(shift);
    return SGNB_OK;
}

double sgnb_stepper_time(const sgnb_stepper *stepper)
{
    return stepper && stepper->run->phase != SGNB_EMPTY ? sgnb_run_time(stepper->run, 0)
                                                        : (double)NAN;
}

double sgnb_stepper_tau(const sgnb_stepper *stepper)
{
    return stepper ? stepper->run->settings.tau : (double)NAN;
}

int sgnb_stepper_method(const sgnb_stepper *stepper)
{
    return stepper ? (int)stepper->id : -1;
}

int sgnb_stepper_order(const sgnb_stepper *stepper)
{
    return stepper ? stepper->run->settings.order : -1;
}

sgnb_status sgnb_stepper_stability_limit(const sgnb_stepper *stepper, double *tau)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE(stepper->grid->team, SGNB_NOT_NULL(tau));
    const sgnb_run *const run = stepper->run;
    sgnb_terms terms = sgnb_model_terms(stepper->model);
    sgnb_factors now;
    SGNB_TRY(sgnb_run_factors(run, &terms,
                              SGNB_TERM_BIT(SGNB_TERM_PHI) | SGNB_TERM_BIT(SGNB_TERM_ALPHA), &now));
    terms = sgnb_terms_scaled(&terms, &now, &now);
    const double limit =
        run->method->limit ? run->method->limit(&terms, run->settings.order) : HUGE_VAL;
    SGNB_TRY(sgnb_team_status(stepper->grid->team, SGNB_OK));
    *tau = limit;
    return SGNB_OK;
}

int sgnb_stepper_solver(const sgnb_stepper *stepper)
{
    return stepper ? (int)sgnb_solver_chosen(stepper->run->solver) : -1;
}

int64_t sgnb_stepper_count(const sgnb_stepper *stepper, sgnb_counter counter)
{
    if (!stepper || (unsigned)counter > SGNB_COUNT_ITERATIONS)
        return -1;
    const sgnb_ledger *const ledger = &stepper->run->ledger;
    const int64_t counts[] = {
        [SGNB_COUNT_STEPS] = ledger->steps,
        [SGNB_COUNT_FACTORIZATIONS] = sgnb_solver_factorizations(stepper->run->solver),
        [SGNB_COUNT_SOLVES] = ledger->solves,
        [SGNB_COUNT_ITERATIONS] = ledger->iterations,
    };
    return counts[counter];
}
