/* Bad arguments for factors, tables, probes and stops. */
#include "refusals.h"

/* Each of the three calls that take a table refuses it. */
#define NO_TABLE(count, times, values, status, words)                                              \
    do {                                                                                           \
        REFUSED(sgnb_model_modulate_by_table(f.model, SGNB_TERM_PHI, count, times, values),        \
                status, words);                                                                    \
        REFUSED(sgnb_model_set_drive_table(f.model, NULL, count, times, values), status, words);   \
        REFUSED(sgnb_boundary_set_table(f.boundary, SGNB_X_LOWER, count, times, values), status,   \
                words);                                                                            \
    } while (0)

TEST(factors_and_tables)
{
    begin();
    const double times[] = {0, 1, 1, 1}, backward[] = {1, 0.5}, huge[] = {0, 1e301};
    MISSING(sgnb_model_modulate(NULL, SGNB_TERM_PHI, NULL, NULL), "model");
    MISSING(sgnb_model_modulate_by_table(NULL, SGNB_TERM_PHI, 2, times, good), "model");
    MISSING(sgnb_model_set_drive_table(NULL, NULL, 2, times, good), "model");
    MISSING(sgnb_boundary_set_table(NULL, SGNB_X_LOWER, 2, times, good), "boundary");
    for (int i = 0; i < COUNT(not_an_index); i++) {
        const int64_t live = live_blocks();
        BAD(sgnb_model_modulate(f.model, (sgnb_term)not_an_index[i], NULL, NULL), "term");
        BAD(sgnb_model_modulate_by_table(f.model, (sgnb_term)not_an_index[i], 2, times, good),
            "term");
        BAD(sgnb_boundary_set_table(f.boundary, (sgnb_side)not_an_index[i], 2, times, good),
            "side");
        CHECK_EQUAL(live_blocks(), live);
    }
    BAD(sgnb_boundary_set_table(f.boundary, SGNB_Y_LOWER, 2, times, good), "periodic");
    NOT_FINITE(sgnb_model_set_drive_table(f.model, spoilt(1, NAN), 2, times, good), "profile");
    NO_TABLE(0, times, good, SGNB_ERR_ARGUMENT, "count");
    NO_TABLE(INT64_MAX, times, good, SGNB_ERR_ARGUMENT, "count");
    NO_TABLE(2, NULL, good, SGNB_ERR_ARGUMENT, "times must not be NULL");
    NO_TABLE(2, times, NULL, SGNB_ERR_ARGUMENT, "values must not be NULL");
    NO_TABLE(2, backward, good, SGNB_ERR_ARGUMENT, "ascend");
    NO_TABLE(4, times, good, SGNB_ERR_ARGUMENT, "three times");
    NO_TABLE(2, times, huge, SGNB_ERR_ARGUMENT, "1e300");
    for (int i = 0; i < COUNT(not_finite); i++) {
        const double bad[] = {0, not_finite[i]};
        NO_TABLE(2, bad, good, SGNB_ERR_NOT_FINITE, "times[1]");
        NO_TABLE(2, times, bad, SGNB_ERR_NOT_FINITE, "values[1]");
    }
    end();
}

TEST(probes_and_stops)
{
    begin();
    sgnb_stepper *s = f.stepper, *empty = NULL;
    const double points[] = {1, 1, 3.01, 1};
    bool crossed = true;
    MISSING(sgnb_stepper_record(NULL, 1, 1, 1, points, out, NULL), "stepper");
    MISSING(sgnb_stepper_record(s, 1, 1, 1, NULL, out, NULL), "points");
    BAD(sgnb_stepper_record(s, -1, 1, 1, points, out, NULL), "samples");
    BAD(sgnb_stepper_record(s, INT64_MAX, 1, 1, points, out, NULL), "samples");
    BAD(sgnb_stepper_record(s, INT64_C(1) << 40, INT64_C(1) << 40, 1, points, out, NULL),
        "samples");
    BAD(sgnb_stepper_record(s, 1, 0, 1, points, out, NULL), "every");
    BAD(sgnb_stepper_record(s, 1, INT64_MAX, 1, points, out, NULL), "every");
    BAD(sgnb_stepper_record(s, 1, 1, -1, points, out, NULL), "count");
    BAD(sgnb_stepper_record(s, 1, 1, INT_MAX, points, out, NULL), "count");
    BAD(sgnb_stepper_record(s, 1, 1, 2, points, out, NULL), "point 1");
    BAD(sgnb_stepper_record(s, 1, 1, 1, (const double[]){1, NAN}, out, NULL), "x[1]");
    BAD(sgnb_stepper_record(s, 3, 1, 1, points, out, out + 2), "overlaps");
    MISSING(sgnb_stepper_step_until(NULL, SGNB_WORK, 1, 1, &crossed), "stepper");
    BAD(sgnb_stepper_step_until(s, SGNB_WORK, 1, -1, &crossed), "most_steps");
    for (int i = 0; i < COUNT(not_an_index); i++)
        BAD(sgnb_stepper_step_until(s, (sgnb_quantity)not_an_index[i], 1, 1, &crossed), "quantity");
    for (int i = 0; i < COUNT(not_finite); i++)
        BAD(sgnb_stepper_step_until(s, SGNB_WORK, not_finite[i], 1, &crossed), "level");
    REQUIRE_OK(sgnb_stepper_create(f.model, SGNB_AVF, 0.1, &empty));
    REFUSED(sgnb_stepper_record(empty, 1, 1, 1, points, out, NULL), SGNB_ERR_STATE, "state");
    REFUSED(sgnb_stepper_step_until(empty, SGNB_WORK, 1, 1, &crossed), SGNB_ERR_STATE, "state");
    CHECK(crossed);
    sgnb_stepper_destroy(empty);
    end();
}
