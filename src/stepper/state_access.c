/* Moves u and v between a caller's arrays and the state. */
#include "grid/interpolation.h"
#include "grid/values.h"
#include "method/fixed.h"
#include "stepper/stepper.h"

#include <math.h>

sgnb_status sgnb_stepper_set_state(sgnb_stepper *stepper, double t, const double *u,
                                   const double *v)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    const sgnb_grid *const grid = stepper->grid;
    SGNB_AGREE_EQUAL(grid->team, sgnb_check_finite("t", t), "t", t);
    SGNB_AGREE(grid->team, sgnb_check_state(grid, u, v));
    SGNB_TRY(sgnb_run_reserve(stepper->run));
    sgnb_run *const run = stepper->run;
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    sgnb_field *const *const state = sgnb_run_borrow(run);
    sgnb_field_import(grid, state[0], u);
    sgnb_field_import(grid, state[1], v);
    SGNB_TRY(sgnb_fixed_place(run, &terms, t, state[0], state[1]));
    sgnb_run_adopt_results(run);
    run->phase = SGNB_SETTLED;
    run->ledger = (sgnb_ledger){.origin = t};
    stepper->entered = false;
    sgnb_run_forget(run);
    return SGNB_OK;
}

sgnb_status sgnb_stepper_set_velocity(sgnb_stepper *stepper, const double *v)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    const sgnb_grid *const grid = stepper->grid;
    SGNB_AGREE(grid->team, sgnb_check_velocity(grid, v));
    SGNB_TRY(sgnb_check_has_state(stepper));
    sgnb_run *const run = stepper->run;
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    const unsigned kinetic = SGNB_ONLY(SGNB_KINETIC);
    const double before = sgnb_run_integrate(run, &terms, kinetic);

    sgnb_field **const velocity = sgnb_run_borrow(run);
    sgnb_field_import(grid, *velocity, v);
    SGNB_TRY(sgnb_fixed_place(run, &terms, sgnb_run_time(run, 0), NULL, *velocity));
    const double after =
        sgnb_integrate(&run->workspace, &terms, kinetic, 0, 1, run->u, *velocity, NULL);
    SGNB_TRY(sgnb_team_status(grid->team, SGNB_OK));
    sgnb_sum work = run->ledger.work;
    if (isfinite(before))
        sgnb_sum_add(&work, after - before);
    if (!isfinite(sgnb_sum_value(work)))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the work overflows with this v");
    sgnb_field_swap(&run->v, velocity);
    run->ledger.work = work;
    sgnb_run_forget(run);
    return SGNB_OK;
}

static sgnb_status check_outputs(const sgnb_grid *grid, const double *u, const double *v)
{
    return v ? sgnb_check_output(grid, "v", v, "u", u) : SGNB_OK;
}

sgnb_status sgnb_stepper_get_state(const sgnb_stepper *stepper, double *u, double *v)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE(stepper->grid->team, check_outputs(stepper->grid, u, v));
    SGNB_TRY(sgnb_check_has_state(stepper));
    sgnb_run_settle(stepper->run);
    if (u)
        sgnb_field_export(stepper->grid, stepper->run->u, u);
    if (v)
        sgnb_field_export(stepper->grid, stepper->run->v, v);
    return SGNB_OK;
}

sgnb_status sgnb_stepper_probe(const sgnb_stepper *stepper, const double *x, double *u, double *v)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    const sgnb_grid *const grid = stepper->grid;
    double point[2], values[2] = {0, 0};
    SGNB_TRY(sgnb_read_point(grid, x, point));
    SGNB_TRY(sgnb_check_has_state(stepper));
    sgnb_run *const run = stepper->run;
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    sgnb_run_settle(run);
    SGNB_TRY(sgnb_interpolate(grid, terms.conditions.turns, &run->u->rows, point, &values[0]));
    SGNB_TRY(sgnb_interpolate(grid, (const int64_t[]){0, 0}, &run->v->rows, point, &values[1]));
    if (u)
        *u = values[0];
    if (v)
        *v = values[1];
    return SGNB_OK;
}
