/* Sets the potential V. */
#include "model/model.h"
#include "model/potential.h"

#include <math.h>

enum {
    SAMPLES = 1024
};

sgnb_status sgnb_model_set_potential(sgnb_model *model, sgnb_potential potential, double curvature,
                                     void *user)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE_EQUAL(model->grid->team, sgnb_check_not_negative("curvature", curvature),
                     "potential and curvature", potential != NULL, curvature);
    model->terms.well = (sgnb_well){.kind = potential ? SGNB_CALLBACK : SGNB_SINE,
                                    .curvature = potential ? curvature : 1,
                                    .range = HUGE_VAL,
                                    .function = potential,
                                    .user = user,
                                    .key = potential ? model->revision + 1 : 0};
    return sgnb_model_changed(model);
}

static sgnb_status copy_terms(const char *name, const double *given, int count, double *out)
{
    for (int k = 0; given && k < count; k++) {
        if (!isfinite(given[k]))
            return SGNB_FAIL(SGNB_ERR_ARGUMENT, "%s[%d] is %g; it must be finite", name, k,
                             given[k]);
        out[k] = given[k] + 0;
    }
    return SGNB_OK;
}

static sgnb_status set_series(sgnb_model *model, sgnb_well *well, sgnb_status status)
{
    if (status == SGNB_OK && !isfinite(well->curvature))
        status = SGNB_FAIL(SGNB_ERR_ARGUMENT,
                           "V'' overflows; the coefficients or the range are too large");
    well->key = well->series.harmonic;
    for (int k = 0; k <= SGNB_MAX_DEGREE; k++)
        well->key += sgnb_hash(sgnb_bits(well->series.a[k]), 2 * k) +
                     sgnb_hash(sgnb_bits(well->series.b[k]), 2 * k + 1);
    SGNB_AGREE_EQUAL(model->grid->team, status, "the potential's coefficients and range",
                     (double)(well->key >> 11), well->range);
    model->terms.well = *well;
    return sgnb_model_changed(model);
}

static sgnb_status read_harmonics(int count, const double *sines, const double *cosines,
                                  sgnb_well *well)
{
    if (count < 1 || count > SGNB_MAX_DEGREE)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "count is %d; it must be from 1 to %d", count,
                         SGNB_MAX_DEGREE);
    SGNB_TRY(copy_terms("sines", sines, count, well->series.a + 1));
    SGNB_TRY(copy_terms("cosines", cosines, count, well->series.b + 1));
    for (int k = 1; k <= count; k++)
        well->curvature += k * hypot(well->series.a[k], well->series.b[k]);
    return SGNB_OK;
}

sgnb_status sgnb_model_set_harmonics(sgnb_model *model, int count, const double *sines,
                                     const double *cosines)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    sgnb_well well = {
        .kind = SGNB_SERIES, .range = HUGE_VAL, .series = {.harmonic = true, .degree = count}};
    return set_series(model, &well, read_harmonics(count, sines, cosines, &well));
}

static sgnb_status read_polynomial(int degree, const double *coefficients, sgnb_well *well)
{
    if (degree < 0 || degree > SGNB_MAX_DEGREE)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "degree is %d; it must be from 0 to %d", degree,
                         SGNB_MAX_DEGREE);
    SGNB_TRY(SGNB_NOT_NULL(coefficients));
    SGNB_TRY(copy_terms("coefficients", coefficients, degree + 1, well->series.a));
    SGNB_TRY(sgnb_check_positive("range", well->range));
    /* Between Chebyshev's points, a polynomial can exceed its samples only by the last factor. */
    for (int i = 0; i <= SAMPLES; i++) {
        const double size =
            fabs(sgnb_series_curvature(&well->series, well->range * cos(SGNB_PI * i / SAMPLES)));
        well->curvature = isnan(size) ? HUGE_VAL : fmax(well->curvature, size);
    }
    well->curvature /= cos(SGNB_PI * fmax(degree - 2, 0) / (2 * SAMPLES));
    return SGNB_OK;
}

sgnb_status sgnb_model_set_polynomial(sgnb_model *model, int degree, const double *coefficients,
                                      double range)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    sgnb_well well = {.kind = SGNB_SERIES, .range = range, .series = {.degree = degree}};
    return set_series(model, &well, read_polynomial(degree, coefficients, &well));
}
