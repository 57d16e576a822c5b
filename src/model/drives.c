/* Sets the terms that do work: the bias, the source, the drive, the noise and the factors. */
#include "model/model.h"

sgnb_status sgnb_model_set_bias(sgnb_model *model, double gamma)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE_EQUAL(model->grid->team, sgnb_check_finite("gamma", gamma), "gamma", gamma);
    const bool same_plan = !model->terms.bias.field && model->terms.bias.min != 0 && gamma != 0;
    sgnb_coefficient_replace(&model->terms.bias, sgnb_coefficient_uniform(gamma));
    return same_plan ? SGNB_OK : sgnb_model_changed(model);
}

sgnb_status sgnb_model_set_bias_field(sgnb_model *model, const double *gamma)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    sgnb_coefficient copy = {0};
    SGNB_TRY(sgnb_coefficient_copy_of(model->grid, "gamma", gamma, &copy));
    sgnb_coefficient_replace(&model->terms.bias, copy);
    return sgnb_model_changed(model);
}

sgnb_status sgnb_model_set_source(sgnb_model *model, sgnb_function s, void *user)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE_EQUAL(model->grid->team, SGNB_OK, "whether there is a source s", s != NULL);
    model->terms.source = s;
    model->terms.source_user = user;
    return sgnb_model_changed(model);
}

static sgnb_status set_drive(sgnb_model *model, const double *profile, sgnb_drive drive)
{
    SGNB_AGREE_EQUAL(model->grid->team, SGNB_OK, "whether profile and f are given", profile != NULL,
                     drive.course.f != NULL);
    drive.profile = sgnb_coefficient_uniform(1);
    if (profile)
        SGNB_TRY(sgnb_coefficient_copy_of(model->grid, "profile", profile, &drive.profile));
    if (!drive.course.f && drive.amplitude == 0)
        sgnb_coefficient_replace(&drive.profile, sgnb_coefficient_uniform(0));
    sgnb_field_release(model->terms.drive.profile.field);
    sgnb_table_release(sgnb_course_table(&model->terms.drive.course));
    model->terms.drive = drive;
    return sgnb_model_changed(model);
}

sgnb_status sgnb_model_set_drive(sgnb_model *model, const double *profile, sgnb_signal f,
                                 void *user)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    return set_drive(model, profile, (sgnb_drive){.course = {f, user}});
}

sgnb_status sgnb_model_set_drive_table(sgnb_model *model, const double *profile, int64_t count,
                                       const double *times, const double *values)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    sgnb_table *table = NULL;
    SGNB_TRY(sgnb_table_create(model->grid->team, count, times, values, &table));
    const sgnb_status status = sgnb_model_set_drive(model, profile, sgnb_table_signal, table);
    if (status != SGNB_OK)
        sgnb_table_release(table);
    return status;
}

static sgnb_status check_ac_drive(double amplitude, double omega, double phase)
{
    SGNB_TRY(sgnb_check_finite("amplitude", amplitude));
    SGNB_TRY(sgnb_check_finite("omega", omega));
    return sgnb_check_finite("phase", phase);
}

sgnb_status sgnb_model_set_ac_drive(sgnb_model *model, const double *profile, double amplitude,
                                    double omega, double phase)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE_EQUAL(model->grid->team, check_ac_drive(amplitude, omega, phase),
                     "amplitude, omega and phase", amplitude, omega, phase);
    return set_drive(model, profile,
                     (sgnb_drive){.amplitude = amplitude, .omega = omega, .phase = phase});
}

sgnb_status sgnb_model_set_noise(sgnb_model *model, double temperature, uint64_t seed)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE_EQUAL(model->grid->team, sgnb_check_not_negative("temperature", temperature),
                     "temperature and seed", temperature, (double)(seed >> 32),
                     (double)(uint32_t)seed);
    model->terms.temperature = temperature;
    model->terms.seed = seed;
    return sgnb_model_changed(model);
}

static sgnb_status check_term(sgnb_term term)
{
    if ((unsigned)term >= SGNB_TERMS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "term is %d; it must be from SGNB_TERM_PHI to SGNB_TERM_TEMPERATURE",
                         (int)term);
    return SGNB_OK;
}

sgnb_status sgnb_model_modulate(sgnb_model *model, sgnb_term term, sgnb_signal f, void *user)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE_EQUAL(model->grid->team, check_term(term), "term, and whether there is an f", term,
                     f != NULL);
    sgnb_terms *const terms = &model->terms;
    sgnb_table_release(sgnb_course_table(&terms->factors[term]));
    terms->factors[term] = (sgnb_course){f, user};
    terms->modulated =
        f ? terms->modulated | SGNB_TERM_BIT(term) : terms->modulated & ~SGNB_TERM_BIT(term);
    return sgnb_model_changed(model);
}

sgnb_status sgnb_model_modulate_by_table(sgnb_model *model, sgnb_term term, int64_t count,
                                         const double *times, const double *values)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    sgnb_table *table = NULL;
    SGNB_TRY(sgnb_table_create(model->grid->team, count, times, values, &table));
    const sgnb_status status = sgnb_model_modulate(model, term, sgnb_table_signal, table);
    if (status != SGNB_OK)
        sgnb_table_release(table);
    return status;
}
