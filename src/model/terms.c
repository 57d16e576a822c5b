#include "model/terms.h"

#include "grid/values.h"

#include <math.h>

void sgnb_terms_hold(sgnb_terms *held, const sgnb_terms *terms)
{
    const sgnb_terms old = *held;
    *held = terms ? *terms : (sgnb_terms){0};
    sgnb_retain(held->phi.field);
    sgnb_retain(held->alpha.field);
    sgnb_retain(held->bias.field);
    sgnb_field_release(old.phi.field);
    sgnb_field_release(old.alpha.field);
    sgnb_field_release(old.bias.field);
}

bool sgnb_terms_damped(const sgnb_terms *terms)
{
    return terms->alpha.max > 0 || sgnb_any_side(terms->conditions.c);
}

bool sgnb_terms_timed(const sgnb_terms *terms)
{
    return terms->source || sgnb_any_function(&terms->conditions);
}

bool sgnb_terms_driven(const sgnb_terms *terms)
{
    return !sgnb_coefficient_is_zero(&terms->bias) || sgnb_any_side(terms->conditions.flux) ||
           sgnb_terms_timed(terms);
}

double sgnb_terms_stiffness(const sgnb_terms *terms)
{
    return fmax(terms->phi.max, -terms->phi.min) * terms->curvature;
}

static sgnb_status sample(const sgnb_terms *terms, double t, const sgnb_rows *out)
{
    const sgnb_conditions *const conditions = &terms->conditions;
    for (int side = 0; side < SGNB_SIDES; side++)
        if (conditions->g[side])
            sgnb_wall_clear(terms->grid, side, out);
    if (terms->source)
        SGNB_TRY(
            sgnb_sample(terms->grid, "the source s", terms->source, t, terms->source_user, out));
    for (int side = 0; side < SGNB_SIDES; side++)
        if (conditions->g[side])
            SGNB_TRY(sgnb_wall_sample(terms->grid, conditions, side, t, out));
    return SGNB_OK;
}

sgnb_status sgnb_terms_sample(const sgnb_terms *terms, double t, sgnb_field *sampled)
{
    return sampled ? sgnb_team_agree(terms->grid->team, sample(terms, t, &sampled->rows)) : SGNB_OK;
}

/* out += scale coefficient x, where a NULL x stands for ones. */
static void add_product(const sgnb_grid *grid, const sgnb_patch *patch, const sgnb_rows *out,
                        double scale, const sgnb_coefficient *coefficient, const sgnb_rows *x)
{
    const sgnb_rows *const field = sgnb_field_rows(coefficient->field);
    if (field && x)
        grid->kernels->multiply_add(patch, out, scale, field, x);
    else if (field)
        grid->kernels->combine(patch, out, 1, out, scale, field);
    else if (coefficient->min != 0)
        grid->kernels->combine(patch, out, 1, out, scale * coefficient->min, x);
}

void sgnb_add_drive(const sgnb_terms *terms, const sgnb_patch *patch, const sgnb_rows *out,
                    const sgnb_field *sampled)
{
    add_product(terms->grid, patch, out, 1, &terms->bias, NULL);
    if (sampled)
        terms->grid->kernels->combine(patch, out, 1, out, 1, &sampled->rows);
    sgnb_walls_add(terms->grid, patch, out, 1, terms->conditions.flux, NULL);
}

void sgnb_add_restoring(const sgnb_terms *terms, const sgnb_patch *patch, const sgnb_rows *out,
                        const sgnb_rows *u)
{
    sgnb_seams_add(terms->grid, patch, out, terms->conditions.turns);
    sgnb_walls_add(terms->grid, patch, out, -1, terms->conditions.kappa, u);
}

void sgnb_add_damping(const sgnb_terms *terms, const sgnb_patch *patch, const sgnb_rows *out,
                      double scale, const sgnb_rows *v)
{
    add_product(terms->grid, patch, out, scale, &terms->alpha, v);
    sgnb_walls_add(terms->grid, patch, out, scale, terms->conditions.c, v);
}
