/* Prepares a stepper and runs it, whatever its method. */
#include "core/interrupt.h"
#include "method/fixed.h"
#include "stepper/change.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* How far from a whole number of steps a time may always stray, and may at most. */
#define LEAST_SLACK 1e-7
#define MOST_SLACK 0.25

sgnb_status sgnb_prepare(sgnb_stepper *stepper)
{
    sgnb_run *const run = stepper->run;
    const uint64_t revision = sgnb_model_revision(stepper->model);
    if (stepper->planned && stepper->revision == revision) {
        run->force.terms.bias = stepper->model->terms.bias; /* the same field, or a new number */
        return SGNB_OK;
    }
    stepper->planned = stepper->entered = false;
    sgnb_terms terms = sgnb_model_terms(stepper->model);
    terms.seed = stepper->seeded ? stepper->seed : terms.seed;
    SGNB_TRY(sgnb_method_check_noise(run->method, run->settings.order, &terms));
    SGNB_TRY(sgnb_run_reserve(run));
    SGNB_TRY(sgnb_force_prepare(&run->force, &terms, run->settings.tau, &run->workspace));
    SGNB_TRY(run->method->prepare(run));
    stepper->revision = revision;
    stepper->planned = true;
    return SGNB_OK;
}

sgnb_status sgnb_stepper_prepare(sgnb_stepper *stepper)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    return sgnb_team_status(stepper->grid->team, sgnb_prepare(stepper));
}

sgnb_status sgnb_check_steps(const sgnb_stepper *stepper, int64_t steps)
{
    SGNB_TRY(sgnb_check_has_state(stepper));
    const sgnb_ledger *const ledger = &stepper->run->ledger;
    if (steps < 0 || steps > SGNB_MAX_STEPS - ledger->steps ||
        !isfinite(sgnb_run_time(stepper->run, (double)steps)))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "steps is %" PRId64 "; it must be zero or positive, keep the time finite, "
                         "and keep a run within 2^53 steps",
                         steps);
    return SGNB_OK;
}

sgnb_status sgnb_take_steps(sgnb_stepper *stepper, int64_t steps)
{
    sgnb_run *const run = stepper->run;
    const int64_t end = run->ledger.steps + steps;
    SGNB_TRY(sgnb_check_interrupt());
    sgnb_status status = sgnb_prepare(stepper);
    while (status == SGNB_OK && run->ledger.steps < end)
        status = sgnb_advance_through_change(stepper, end - run->ledger.steps);
    return sgnb_team_status(stepper->grid->team, status);
}

sgnb_status sgnb_stepper_step(sgnb_stepper *stepper, int64_t steps)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_steps(stepper, steps), "steps", (double)steps);
    return sgnb_take_steps(stepper, steps);
}

/* A host that keeps adding this call's interval to its time has rounded once for each such interval
 * of the run, each time by up to half a unit in the last place. */
static double slack(const sgnb_run *run, double t, double steps)
{
    const double unit = DBL_EPSILON * fmax(fabs(t), fabs(run->ledger.origin)) / run->settings.tau;
    const double sums = (double)run->ledger.steps / fmax(steps, 1);
    return LEAST_SLACK + 8 * unit + fmin(sums * unit / 2, MOST_SLACK);
}

sgnb_status sgnb_stepper_advance_to(sgnb_stepper *stepper, double t)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_finite("t", t), "t", t);
    SGNB_TRY(sgnb_check_has_state(stepper));
    const double tau = stepper->run->settings.tau, now = sgnb_run_time(stepper->run, 0);
    const double ahead = (t - now) / tau, steps = round(ahead);
    const bool whole = fabs(ahead - steps) <= slack(stepper->run, t, steps);
    if (steps < 0 || (ahead < 0 && !whole))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "t is %.15g; it must not be before the time, %.15g", t,
                         now);
    if (steps > (double)SGNB_MAX_STEPS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "t is %g, which is %g steps ahead; the limit is 2^53",
                         t, steps);
    if (!whole)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "t is %.15g, which is no whole number of steps of %.15g ahead; the "
                         "nearest such times are %.15g and %.15g",
                         t, tau, sgnb_run_time(stepper->run, floor(ahead)),
                         sgnb_run_time(stepper->run, ceil(ahead)));
    SGNB_TRY(sgnb_check_steps(stepper, (int64_t)steps));
    return sgnb_take_steps(stepper, (int64_t)steps);
}
