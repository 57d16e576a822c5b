#include "model/factors.h"

#include <math.h>

const char *sgnb_term_name(int term)
{
    static const char *const names[SGNB_TERMS] = {"phi", "alpha", "the bias", "the field",
                                                  "the temperature"};
    return names[term];
}

sgnb_status sgnb_factor_check(int term, double t, double factor)
{
    if (!isfinite(factor))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                         "the factor on %s is %g at t = %.15g; it must be finite",
                         sgnb_term_name(term), factor, t);
    if (factor < 0 && (term == SGNB_TERM_ALPHA || term == SGNB_TERM_TEMPERATURE))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "the factor on %s is %g at t = %.15g; it must not be negative",
                         sgnb_term_name(term), factor, t);
    return SGNB_OK;
}

static sgnb_status sample(const sgnb_terms *terms, unsigned wanted, double t, double tau,
                          sgnb_factors *factors)
{
    for (int term = 0; term < SGNB_TERMS; term++) {
        if (!(wanted & terms->modulated & SGNB_TERM_BIT(term)))
            continue;
        const sgnb_course *const course = &terms->factors[term];
        const sgnb_table *const table = sgnb_course_table(course);
        factors->of[term] = table ? sgnb_table_after(table, t, tau) : course->f(t, course->user);
        SGNB_TRY(sgnb_factor_check(term, t, factors->of[term]));
    }
    return SGNB_OK;
}

sgnb_status sgnb_factors_at(const sgnb_terms *terms, unsigned wanted, double t, double tau,
                            sgnb_factors *factors)
{
    *factors = SGNB_UNIT_FACTORS;
    if (!(wanted & terms->modulated))
        return SGNB_OK;
    return sgnb_team_agree_on(terms->grid->team, sample(terms, wanted, t, tau, factors),
                              "the factors of the time", factors->of, SGNB_TERMS);
}

static void scale(sgnb_coefficient *coefficient, double factor)
{
    coefficient->min *= fabs(factor);
    coefficient->max *= fabs(factor);
}

sgnb_terms sgnb_terms_scaled(const sgnb_terms *terms, const sgnb_factors *least,
                             const sgnb_factors *most)
{
    sgnb_terms scaled = *terms;
    scale(&scaled.phi, most->of[SGNB_TERM_PHI]);
    scale(&scaled.bias, most->of[SGNB_TERM_BIAS]);
    scaled.alpha.min *= least->of[SGNB_TERM_ALPHA];
    scaled.alpha.max *= most->of[SGNB_TERM_ALPHA];
    for (int axis = 0; axis < 2; axis++)
        scaled.conditions.slope[axis] *= most->of[SGNB_TERM_FIELD];
    return scaled;
}
