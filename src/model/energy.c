/* The energy handle. */
#include "grid/values.h"
#include "model/factors.h"
#include "model/integrals.h"
#include "model/model.h"

#include <sgnb/energy.h>

struct sgnb_energy {
    sgnb_references references;
    sgnb_model *model;
};

sgnb_status sgnb_energy_create(const sgnb_model *model, sgnb_energy **energy)
{
    const sgnb_status cleared = SGNB_CLEAR(energy);
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE(model->grid->team, cleared);
    sgnb_energy *const self = sgnb_allocate(model->grid->team, "an energy", 1, sizeof *self);
    if (!self)
        return SGNB_ERR_MEMORY;
    self->model = sgnb_retain(model);
    *energy = self;
    return SGNB_OK;
}

void sgnb_energy_destroy(sgnb_energy *energy)
{
    if (!sgnb_release(energy))
        return;
    sgnb_model_destroy(energy->model);
    free(energy);
}

/* Each call has its own memory, so that threads may share the handle. */
typedef struct {
    sgnb_workspace workspace;
    sgnb_field *u, *v, *density;
} evaluation;

static sgnb_status evaluate(evaluation *e, const sgnb_model *model, unsigned wanted,
                            const double *u, const double *v, double *value)
{
    const sgnb_terms terms = sgnb_model_terms(model);
    SGNB_TRY(sgnb_workspace_reserve(&e->workspace, model->grid, 1, SGNB_INTEGRAL_SHAPE));
    SGNB_TRY(sgnb_field_copy_of(model->grid, u, &e->u));
    SGNB_TRY(sgnb_field_copy_of(model->grid, v, &e->v));
    sgnb_factors factors;
    SGNB_TRY(sgnb_factors_at(&terms,
                             wanted & SGNB_ONLY(SGNB_POTENTIAL) ? SGNB_TERM_BIT(SGNB_TERM_PHI) : 0,
                             0, 0, &factors));
    const double total = sgnb_integrate(&e->workspace, &terms, wanted, 0, factors.of[SGNB_TERM_PHI],
                                        e->u, e->v, e->density);
    return sgnb_return_result(model->grid, "the energy", total, value);
}

static sgnb_status finish(evaluation *e, sgnb_status status)
{
    sgnb_workspace_free(&e->workspace);
    sgnb_field_release(e->u);
    sgnb_field_release(e->v);
    sgnb_field_release(e->density);
    return status;
}

static sgnb_status check_evaluate(const sgnb_grid *grid, sgnb_energy_part part, const double *u,
                                  const double *v, const double *value)
{
    if ((unsigned)part > SGNB_ENERGY_BOUNDARY)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "part is %d; it must be from SGNB_ENERGY_TOTAL to SGNB_ENERGY_BOUNDARY",
                         (int)part);
    SGNB_TRY(sgnb_check_state(grid, u, v));
    return SGNB_NOT_NULL(value);
}

sgnb_status sgnb_energy_evaluate(const sgnb_energy *energy, sgnb_energy_part part, const double *u,
                                 const double *v, double *value)
{
    static const unsigned parts[] = {
        [SGNB_ENERGY_TOTAL] = SGNB_ENERGY,
        [SGNB_ENERGY_KINETIC] = SGNB_ONLY(SGNB_KINETIC),
        [SGNB_ENERGY_GRADIENT] = SGNB_ONLY(SGNB_GRADIENT),
        [SGNB_ENERGY_POTENTIAL] = SGNB_ONLY(SGNB_POTENTIAL),
        [SGNB_ENERGY_BOUNDARY] = SGNB_ONLY(SGNB_WALLS),
    };
    SGNB_TRY(SGNB_NOT_NULL(energy));
    const sgnb_grid *const grid = energy->model->grid;
    SGNB_AGREE_EQUAL(grid->team, check_evaluate(grid, part, u, v, value), "part", part);
    evaluation e = {0};
    return finish(&e, evaluate(&e, energy->model, parts[part], u, v, value));
}

static sgnb_status check_density(const sgnb_grid *grid, const double *u, const double *v,
                                 const double *out)
{
    SGNB_TRY(sgnb_check_state(grid, u, v));
    SGNB_TRY(sgnb_check_output(grid, "out", out, "u", u));
    return sgnb_check_output(grid, "out", out, "v", v);
}

sgnb_status sgnb_energy_density(const sgnb_energy *energy, const double *u, const double *v,
                                double *out)
{
    SGNB_TRY(SGNB_NOT_NULL(energy));
    const sgnb_grid *const grid = energy->model->grid;
    SGNB_AGREE(grid->team, check_density(grid, u, v, out));
    evaluation e = {0};
    SGNB_TRY(sgnb_field_ensure(grid, &e.density));
    double total = 0;
    const sgnb_status status = evaluate(&e, energy->model, SGNB_ENERGY, u, v, &total);
    if (status == SGNB_OK)
        sgnb_field_export(grid, e.density, out);
    return finish(&e, status);
}
