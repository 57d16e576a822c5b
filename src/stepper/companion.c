#include "stepper/companion.h"

#include "stepper/stepper.h"

#include <math.h>

void sgnb_grid_describe(const sgnb_grid *grid, sgnb_grid_facts *facts)
{
    *facts = (sgnb_grid_facts){grid->scheme, grid->dim,  {grid->line[0].axis, grid->line[1].axis},
                               grid->team,   grid->hash, sgnb_former_hash(grid)};
}

static double uniform_value(const sgnb_coefficient *coefficient)
{
    return coefficient->field ? (double)NAN : coefficient->min;
}

void sgnb_stepper_describe(const sgnb_stepper *stepper, sgnb_stepper_facts *facts)
{
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    const sgnb_conditions *const conditions = &terms.conditions;
    const sgnb_auxiliary *const auxiliary = stepper->run->method->auxiliary;
    *facts =
        (sgnb_stepper_facts){.grid = stepper->grid,
                             .scheme_name = stepper->grid->line[0].sbp->name,
                             .method_name = stepper->run->method->name,
                             .order = stepper->run->settings.order,
                             .tau = stepper->run->settings.tau,
                             .shift = auxiliary ? auxiliary->next_shift(stepper->run, &terms) : 0,
                             .alpha = uniform_value(&terms.alpha),
                             .beta = terms.beta,
                             .bias = uniform_value(&terms.bias),
                             .custom_potential = terms.well.kind != SGNB_SINE,
                             .source = terms.source != NULL,
                             .drive = !sgnb_coefficient_is_zero(&terms.drive.profile),
                             .temperature = terms.temperature,
                             .slope = {conditions->slope[0], conditions->slope[1]},
                             .turns = {conditions->turns[0], conditions->turns[1]}};
    for (int side = 0; side < SGNB_SIDES; side++) {
        facts->kappa[side] = conditions->kappa[side];
        facts->c[side] = conditions->c[side];
        facts->flux[side] =
            conditions->g[side] ? (double)NAN : conditions->flux[side] + conditions->value[side];
        facts->fixed[side] = sgnb_has_side(conditions->fixed, side);
    }
}

void sgnb_stepper_get_phi(const sgnb_stepper *stepper, double *phi)
{
    const sgnb_coefficient *const own = &stepper->model->terms.phi;
    if (own->field)
        sgnb_field_export(stepper->grid, own->field, phi);
    for (int64_t i = 0; !own->field && i < sgnb_grid_size(stepper->grid); i++)
        phi[i] = own->min;
}

void sgnb_stepper_set_seed(sgnb_stepper *stepper, uint64_t seed)
{
    stepper->seeded = true;
    stepper->seed = stepper->run->force.terms.seed = seed;
}

sgnb_stepper *sgnb_stepper_retain(const sgnb_stepper *stepper)
{
    return sgnb_retain(stepper);
}
