/* The stepper's measures, and how changes between steps enter them. */
#include "support/problems.h"
#include "support/reference.h"

static const setup plane = {SGNB_SBP4, {0, 6, 11, true}, {0, 4, 7, false}, .tau = 0.05};

static double total_energy(const fixture *f)
{
    sgnb_energy *energy = NULL;
    double value = NAN;
    CHECK_OK(sgnb_energy_create(f->model, &energy));
    CHECK_OK(sgnb_energy_evaluate(energy, SGNB_ENERGY_TOTAL, f->u, f->v, &value));
    sgnb_energy_destroy(energy);
    return value;
}

TEST(follow_their_definitions)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant(plane, variant);
        fixture f = fixture_open(s);
        const unsigned terms = ALL_TERMS & ~(variant % 2 ? WITH_CALLBACK : 0U);
        const reference r = reference_open(s, set_equation(&f, s, terms, 19));
        start_from_noise(&f, 19);
        CHECK_RELATIVE(measure(&f, SGNB_MODIFIED_ENERGY), total_energy(&f), 1e-14);
        CHECK(measure(&f, SGNB_WORK) == 0 && measure(&f, SGNB_DISSIPATION) == 0);
        CHECK_NEAR(measure(&f, SGNB_SAV_DRIFT), 0, 1e-15);
        fixture_step(&f, 3);

        double *sines = scratch(f.size);
        for (int64_t p = 0; p < f.size; p++)
            sines[p] = sin(f.u[p]);
        const double *ones = fixture_sample(&f, uniform, 0, &(double){1});
        CHECK_RELATIVE(measure(&f, SGNB_TRUE_ENERGY), total_energy(&f), 1e-14);
        CHECK_NEAR(measure(&f, SGNB_MEAN_PHASE), reference_inner(&r, f.u, ones) / 24, 1e-14);
        CHECK_NEAR(measure(&f, SGNB_SUPERCURRENT), reference_inner(&r, r.e->phi, sines), 1e-13);
        if (s.method > SGNB_SAV_SYMMETRIC) {
            CHECK_NEAR(measure(&f, SGNB_MODIFIED_ENERGY), measure(&f, SGNB_TRUE_ENERGY), 0);
            CHECK_NEAR(measure(&f, SGNB_SAV_DRIFT), 0, 0);
        }
        fixture_close(&f);
    }
}

enum {
    CHANGES = 7
};

static sgnb_status change(const fixture *f, int which)
{
    rng random = {20};
    const double *field = random_field(&random, f->size, 0, 2);
    sgnb_boundary *fresh = NULL;
    switch (which) {
    case 0:
        return sgnb_model_set_phi(f->model, field);
    case 1:
        return sgnb_model_set_potential(f->model, quartic_potential, 30, NULL);
    case 2:
        return sgnb_boundary_set_robin(f->boundary, SGNB_Y_LOWER, 2, 0, NULL, NULL);
    case 3:
        return sgnb_boundary_set_winding(f->boundary, 0, -1);
    case 4:
        return sgnb_stepper_set_velocity(f->stepper, field);
    case 5:
        return sgnb_stepper_set_velocity(f->stepper, NULL);
    default:
        CHECK_OK(sgnb_boundary_create(f->grid, &fresh));
        const sgnb_status status = sgnb_model_set_boundary(f->model, fresh);
        sgnb_boundary_destroy(fresh);
        return status;
    }
}

TEST(a_change_keeps_the_state_and_its_jump_counts_as_work)
{
    for (int i = 0; i < METHODS * CHANGES; i++) {
        setup s = plane;
        s.method = (sgnb_method)(i % METHODS);
        fixture f = open_random(s, WITH_KAPPA, 21);
        fixture_step(&f, 2);
        const double before = measure(&f, SGNB_MODIFIED_ENERGY), *u = scratch_copy(f.u, f.size);
        context("method %d, change %d", i % METHODS, i / METHODS);
        CHECK_OK(change(&f, i / METHODS));
        fixture_read(&f);
        CHECK_SAME_BITS(f.u, u, f.size);
        CHECK_RELATIVE(measure(&f, SGNB_TRUE_ENERGY), total_energy(&f), 1e-14);
        const double jump = measure(&f, SGNB_MODIFIED_ENERGY) - before;
        CHECK_BELOW(0.1, fabs(jump));
        CHECK_NEAR(measure(&f, SGNB_WORK), jump, 1e-13 * before);
        fixture_step(&f, 2);
        CHECK_NEAR(measure(&f, SGNB_WORK), jump, 1e-13 * before);
        fixture_close(&f);
    }
}

TEST(a_change_before_the_first_step_is_no_work)
{
    for (int which = 0; which < 4; which++) {
        fixture f = open_random(plane, 0, 22);
        CHECK_OK(change(&f, which));
        fixture_step(&f, 1);
        CHECK_NEAR(measure(&f, SGNB_WORK), 0, 0);
        fixture_close(&f);
    }
}

TEST(fields_are_copied_and_need_no_alignment)
{
    fixture f = fixture_open(plane), twin = fixture_open(plane);
    rng random = {23};
    const double *field = random_field(&random, f.size + 1, 0, 1);
    double *odd = scratch_copy(field, f.size + 1) + 1;
    const double *even = scratch_copy(odd, f.size);
    for (int k = 0; k < 2; k++) {
        const fixture *g = k ? &twin : &f;
        const double *given = k ? even : odd;
        CHECK_OK(sgnb_model_set_phi(g->model, given));
        CHECK_OK(sgnb_model_set_damping_field(g->model, given, 0));
        CHECK_OK(sgnb_model_set_bias_field(g->model, given));
        CHECK_OK(sgnb_stepper_set_state(g->stepper, 0, given, given));
    }
    for (int64_t p = 0; p < f.size; p++)
        odd[p] = NAN;
    fixture_step(&f, 2);
    fixture_step(&twin, 2);
    CHECK_SAME_RUN(&f, &twin);
    CHECK_OK(sgnb_stepper_get_state(f.stepper, NULL, odd));
    CHECK_SAME_BITS(odd, twin.v, f.size);
    CHECK_OK(sgnb_stepper_get_state(f.stepper, odd, NULL));
    CHECK_SAME_BITS(odd, twin.u, f.size);
    fixture_close(&f);
    fixture_close(&twin);
}

TEST(frames_are_the_states_and_measures_on_the_way)
{
    static const int64_t steps[] = {0, 2, 0, 1};
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant((setup){SGNB_SBP2, walls(0, 4, 8), .tau = 0.02}, variant);
        fixture f = open_random(s, ALL_TERMS, 3), expected = open_random(s, ALL_TERMS, 3);
        double *u = scratch(4 * f.size), *v = scratch(4 * f.size), budget[4][3];
        CHECK_OK(sgnb_stepper_take_frames(f.stepper, COUNT(steps), steps, u, v, budget[0]));
        for (int k = 0; k < COUNT(steps); k++) {
            fixture_step(&expected, steps[k]);
            CHECK_SAME_BITS(u + k * f.size, expected.u, f.size);
            CHECK_SAME_BITS(v + k * f.size, expected.v, f.size);
            const double wanted[] = {measure(&expected, SGNB_TRUE_ENERGY),
                                     measure(&expected, SGNB_WORK),
                                     measure(&expected, SGNB_DISSIPATION)};
            CHECK_SAME_BITS(budget[k], wanted, 3);
        }
        CHECK_SAME_RUN(&f, &expected);
        fixture_close(&f);
        fixture_close(&expected);
    }
}
