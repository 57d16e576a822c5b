/* Prepares a stepper and runs it, whatever its method. */
#include "stepper/change.h"

#include <float.h>
#include <inttypes.h>

/* Past this, doubles no longer tell step numbers apart. */
#define MAX_STEPS (INT64_C(1) << 53)

/* How far from a whole number of steps a host's running sum of times may stray. */
#define STEP_SLACK 1e-7

sgnb_status sgnb_plan_keep_spares(sgnb_stepper *stepper, bool needed)
{
    sgnb_field **const spare = stepper->plan.spare;
    for (int i = 0; i < 2; i++) {
        if (needed) {
            SGNB_TRY(sgnb_field_ensure(stepper->grid, &spare[i]));
        } else {
            sgnb_field_release(spare[i]);
            spare[i] = NULL;
        }
    }
    return SGNB_OK;
}

static sgnb_status prepare(sgnb_stepper *stepper)
{
    sgnb_plan *const plan = &stepper->plan;
    const uint64_t revision = sgnb_model_revision(stepper->model);
    if (plan->ready && plan->revision == revision)
        return SGNB_OK;
    plan->ready = false;
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    sgnb_terms_hold(&plan->terms, &terms);
    plan->budgeted = sgnb_terms_driven(&terms) || sgnb_terms_damped(&terms) || terms.beta > 0;
    sgnb_field_release(plan->sampled);
    plan->sampled = NULL;
    if (sgnb_terms_timed(&terms))
        SGNB_TRY(sgnb_field_ensure(stepper->grid, &plan->sampled));
    SGNB_TRY(sgnb_stepper_reserve_state(stepper));
    SGNB_TRY(stepper->method->prepare(stepper));
    plan->revision = revision;
    plan->ready = true;
    return SGNB_OK;
}

sgnb_status sgnb_stepper_prepare(sgnb_stepper *stepper)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    return prepare(stepper);
}

sgnb_status sgnb_fail_not_finite(const sgnb_stepper *stepper)
{
    return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the step from t = %.15g is not finite: %s",
                     sgnb_stepper_time_after(stepper, 0),
                     stepper->plan.terms.potential
                         ? "the potential returned NaN or infinity, or the solution has blown up"
                         : "the state or a coefficient is too large");
}

static sgnb_status run(sgnb_stepper *stepper, int64_t steps)
{
    const sgnb_ledger *const ledger = &stepper->state->ledger;
    if (steps < 0 || steps > MAX_STEPS - ledger->steps ||
        !isfinite(sgnb_stepper_time_after(stepper, (double)steps)))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "steps is %" PRId64 "; it must be zero or positive, keep the time finite, "
                         "and keep a run within 2^53 steps",
                         steps);
    SGNB_TRY(prepare(stepper));
    const int64_t end = ledger->steps + steps;
    if (steps > 0)
        SGNB_TRY(sgnb_advance_through_change(stepper, steps));
    while (ledger->steps < end)
        SGNB_TRY(stepper->method->advance(stepper, end - ledger->steps));
    return SGNB_OK;
}

sgnb_status sgnb_stepper_step(sgnb_stepper *stepper, int64_t steps)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_has_state(stepper), "steps", (double)steps);
    return run(stepper, steps);
}

sgnb_status sgnb_stepper_advance_to(sgnb_stepper *stepper, double t)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, sgnb_check_finite("t", t), "t", t);
    SGNB_TRY(sgnb_check_has_state(stepper));
    const double tau = stepper->settings.tau, now = sgnb_stepper_time_after(stepper, 0);
    const double ahead = (t - now) / tau, steps = round(ahead);
    const double largest = fmax(fabs(t), fabs(stepper->state->ledger.origin));
    const bool whole = fabs(ahead - steps) <= STEP_SLACK + 8 * DBL_EPSILON * largest / tau;
    if (steps < 0 || (ahead < 0 && !whole))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "t is %.15g; it must not be before the time, %.15g", t,
                         now);
    if (steps > (double)MAX_STEPS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "t is %g, which is %g steps ahead; the limit is 2^53",
                         t, steps);
    if (!whole)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "t is %.15g, which is no whole number of steps of %.15g ahead; the "
                         "nearest such times are %.15g and %.15g",
                         t, tau, sgnb_stepper_time_after(stepper, floor(ahead)),
                         sgnb_stepper_time_after(stepper, ceil(ahead)));
    return run(stepper, (int64_t)steps);
}
