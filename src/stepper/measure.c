/* The quantities of a state. */
#include "grid/values.h"
#include "stepper/change.h"

static sgnb_status auxiliary_quantity(const sgnb_stepper *stepper, const sgnb_terms *terms,
                                      sgnb_quantity quantity, double *value)
{
    sgnb_ledger ledger;
    SGNB_TRY(sgnb_ledger_under(stepper, terms, &ledger));
    const sgnb_auxiliary *const auxiliary = stepper->run->method->auxiliary;
    if (quantity == SGNB_SAV_DRIFT)
        return auxiliary->drift(&ledger.memory,
                                sgnb_run_integrate(stepper->run, terms, SGNB_ONLY(SGNB_POTENTIAL)),
                                value);
    *value = sgnb_run_integrate(stepper->run, terms, SGNB_QUADRATIC) +
             ledger.factor * auxiliary->energy(&ledger.memory);
    return SGNB_OK;
}

static sgnb_status work(const sgnb_stepper *stepper, const sgnb_terms *terms, double *value)
{
    sgnb_ledger ledger = stepper->run->ledger;
    if (ledger.steps > 0)
        SGNB_TRY(sgnb_ledger_under(stepper, terms, &ledger));
    *value = sgnb_sum_value(ledger.work);
    return SGNB_OK;
}

static sgnb_status with_phi(sgnb_run *run, const sgnb_terms *terms, unsigned wanted, double *value)
{
    sgnb_factors now;
    SGNB_TRY(sgnb_run_factors(run, terms, SGNB_TERM_BIT(SGNB_TERM_PHI), &now));
    *value = sgnb_run_integrate_with(run, terms, now.of[SGNB_TERM_PHI], wanted);
    return SGNB_OK;
}

static sgnb_status measure(const sgnb_stepper *stepper, sgnb_quantity quantity, double *value)
{
    sgnb_run *const run = stepper->run;
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    if (stepper->run->method->auxiliary &&
        (quantity == SGNB_MODIFIED_ENERGY || quantity == SGNB_SAV_DRIFT))
        return auxiliary_quantity(stepper, &terms, quantity, value);
    switch (quantity) {
    case SGNB_TRUE_ENERGY:
    case SGNB_MODIFIED_ENERGY:
        return with_phi(run, &terms, SGNB_ENERGY, value);
    case SGNB_MEAN_PHASE:
        *value =
            sgnb_run_integrate(run, &terms, SGNB_ONLY(SGNB_PHASE)) / sgnb_grid_area(stepper->grid);
        break;
    case SGNB_SUPERCURRENT:
        return with_phi(run, &terms, SGNB_ONLY(SGNB_CURRENT), value);
    case SGNB_WORK:
        return work(stepper, &terms, value);
    case SGNB_DISSIPATION:
        *value = sgnb_sum_value(run->ledger.dissipation);
        break;
    case SGNB_SAV_DRIFT:
        *value = 0;
        break;
    }
    return SGNB_OK;
}

sgnb_status sgnb_measure(const sgnb_stepper *stepper, sgnb_quantity quantity, double *value)
{
    double result = 0;
    SGNB_TRY(measure(stepper, quantity, &result));
    return sgnb_return_result(stepper->grid, "the measure", result, value);
}

sgnb_status sgnb_check_quantity(sgnb_quantity quantity)
{
    if ((unsigned)quantity > SGNB_SAV_DRIFT)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "quantity is %d; it must be from SGNB_TRUE_ENERGY to SGNB_SAV_DRIFT",
                         (int)quantity);
    return SGNB_OK;
}

static sgnb_status check_measure(sgnb_quantity quantity, const double *value)
{
    SGNB_TRY(sgnb_check_quantity(quantity));
    return SGNB_NOT_NULL(value);
}

sgnb_status sgnb_stepper_measure(const sgnb_stepper *stepper, sgnb_quantity quantity, double *value)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, check_measure(quantity, value), "quantity", quantity);
    SGNB_TRY(sgnb_check_has_state(stepper));
    return sgnb_measure(stepper, quantity, value);
}
