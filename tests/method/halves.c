/* On a shape, EXPLICIT takes a step in the last margin of its limit as two halves. */
#include "method/explicit.h"
#include "stepper/stepper.h"
#include "support/equation.h"
#include "support/statics.h"

/* It runs into two walls, and its other edges leave slivers. */
FUNCTION(slivered, fmax(x - 3.01, y - 3.01))

/* At the limit. The second size has more than one patch. */
static fixture open_at_limit(int order, unsigned terms, int64_t cells)
{
    const setup s = {SGNB_CC,         walls(0, (double)cells / 4, cells),
                     walls(0, 4, 16), SGNB_EXPLICIT,
                     order,           .tau = 1};
    fixture f = open_shape(s, slivered, NULL);
    double limit = 0;
    set_equation(&f, s, terms, 1);
    CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
    CHECK_OK(sgnb_stepper_set_tau(f.stepper, limit));
    start_from_noise(&f, 1);
    CHECK_OK(sgnb_stepper_prepare(f.stepper));
    REQUIRE(sgnb_explicit_parts(f.stepper->run) == 2);
    return f;
}

TEST(the_plain_limit_is_stable_on_a_shape)
{
    for (int order = 2; order <= 6; order += 2) {
        fixture f = open_at_limit(order, 0, 16);
        const double tau = sgnb_stepper_tau(f.stepper), energy = measure(&f, SGNB_TRUE_ENERGY);
        CHECK_RELATIVE(tau, sgnb_splitting_of(order)->limit / sqrt(8 * 16 + 1), 1e-15);
        fixture_step(&f, 2000);
        CHECK_RELATIVE(measure(&f, SGNB_TRUE_ENERGY), energy, 0.3);
        CHECK_OK(sgnb_stepper_set_tau(f.stepper, 1.001 * tau));
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 1), SGNB_ERR_ARGUMENT, "stability limit");
        fixture_close(&f);
    }
}

static const unsigned term_sets[] = {0, WITH_BIAS | WITH_ALPHA,
                                     WITH_SOURCE | WITH_ALPHA | WITH_FIELDS};

TEST(two_halves_are_two_steps_of_half_the_length)
{
    for (int i = 0; i < 18; i++) {
        const int order = 2 + 2 * (i % 3);
        fixture f = open_at_limit(order, term_sets[i / 3 % 3], i < 9 ? 16 : 600),
                fine = open_at_limit(order, term_sets[i / 3 % 3], i < 9 ? 16 : 600);
        CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, i % 2, 1.1, 0.2));
        CHECK_OK(sgnb_model_set_ac_drive(fine.model, NULL, i % 2, 1.1, 0.2));
        CHECK_OK(sgnb_stepper_set_tau(fine.stepper, sgnb_stepper_tau(f.stepper) / 2));
        fixture_step(&f, 7);
        fixture_step(&fine, 14);
        CHECK_SAME_MOTION(&f, &fine, 1e-12);
        CHECK_NEAR(measure(&f, SGNB_WORK), measure(&fine, SGNB_WORK), 1e-11);
        CHECK_NEAR(measure(&f, SGNB_DISSIPATION), measure(&fine, SGNB_DISSIPATION), 1e-11);
        CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS), 7);
        fixture_close(&f);
        fixture_close(&fine);
    }
}

TEST(halves_have_the_same_bits_however_steps_are_split)
{
    for (int i = 0; i < 9; i++) {
        fixture f[2];
        for (int k = 0; k < 2; k++) {
            f[k] = open_at_limit(2 + 2 * (i % 3), term_sets[i / 3], 16);
            CHECK_OK(sgnb_model_set_noise(f[k].model, i == 3 || i == 6 ? 0.01 : 0, 7));
            for (int done = 0; done < 21; done += k ? 21 : 1)
                fixture_step(&f[k], k ? 21 : 1);
        }
        CHECK_SAME_RUN(&f[0], &f[1]);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}

FUNCTION(nothing, 0)

/* Verlet's u has the exact distribution at any step, so each point has the potential energy T / 2.
 * A source cuts the step into sweeps, and must not change the noise. */
TEST(halves_keep_the_temperature)
{
    fixture f[] = {open_at_limit(2, 0, 16), open_at_limit(2, 0, 16)};
    CHECK_OK(sgnb_model_set_source(f[1].model, nothing, NULL));
    for (int k = 0; k < 2; k++) {
        CHECK_OK(sgnb_model_set_damping(f[k].model, 1, 0));
        CHECK_OK(sgnb_model_set_noise(f[k].model, 1e-3, 7));
        fixture_start(&f[k], 0, NULL, NULL, NULL);
        fixture_step(&f[k], 100);
    }
    CHECK_SAME_MOTION(&f[1], &f[0], 1e-13);
    sgnb_energy *energy = NULL;
    REQUIRE_OK(sgnb_energy_create(f[0].model, &energy));
    double sum = 0, value = 0;
    for (int sample = 0; sample < 400; sample++) {
        fixture_step(&f[0], 20);
        CHECK_OK(
            sgnb_energy_evaluate(energy, SGNB_ENERGY_TOTAL, f[0].u, scratch(f[0].size), &value));
        sum += value;
    }
    CHECK_RELATIVE(sum / 400, 13 * 13 * 1e-3 / 2, 4 * sqrt(2.0 / (13 * 13 * 400)));
    sgnb_energy_destroy(energy);
    fixture_close(&f[0]);
    fixture_close(&f[1]);
}

FUNCTION(failing, t > *(const double *)user ? (double)NAN : 0.1)

TEST(a_failure_in_the_second_half_changes_nothing)
{
    for (int order = 2; order <= 6; order += 2) {
        fixture f[] = {open_at_limit(order, 0, 16), open_at_limit(order, 0, 16)};
        double last = sgnb_stepper_time(f[0].stepper) + 2.95 * sgnb_stepper_tau(f[0].stepper);
        for (int k = 0; k < 2; k++)
            CHECK_OK(sgnb_model_set_source(f[k].model, failing, &last));
        CHECK_FAILS(sgnb_stepper_step(f[0].stepper, 5), SGNB_ERR_NOT_FINITE, "source");
        fixture_step(&f[1], 2);
        CHECK_SAME_RUN(&f[0], &f[1]);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}
