/* How much work a run does, and on which solver. */
#include "support/equation.h"
#include "support/problems.h"

static const setup plane = {SGNB_SBP2, {0, 6, 12, false}, {0, 5, 9, true}, .tau = 0.05};

static int64_t count(const fixture *f, sgnb_counter counter)
{
    return sgnb_stepper_count(f->stepper, counter);
}

TEST(each_distinct_substep_is_factored_once)
{
    static const int64_t substeps[] = {1, 5, 9}, distinct[] = {1, 2, 5};
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant(plane, variant);
        const bool solves = !is_explicit(s.method);
        const bool factors = solves && s.solver == SGNB_SOLVER_CHOLMOD;
        const int level = s.order / 2 - 1;
        fixture f = open_random(s, ALL_TERMS, 9);
        CHECK_EQUAL(sgnb_stepper_solver(f.stepper), SGNB_SOLVER_AUTO);
        CHECK_OK(sgnb_stepper_prepare(f.stepper));
        CHECK_EQUAL(sgnb_stepper_solver(f.stepper), solves ? s.solver : SGNB_SOLVER_AUTO);
        CHECK_EQUAL(count(&f, SGNB_COUNT_FACTORIZATIONS), factors * distinct[level]);
        fixture_step(&f, 10);
        CHECK_EQUAL(count(&f, SGNB_COUNT_FACTORIZATIONS), factors * distinct[level]);
        CHECK_EQUAL(count(&f, SGNB_COUNT_STEPS), 10);
        if (s.method == SGNB_MIDPOINT || s.method == SGNB_AVF) {
            CHECK(count(&f, SGNB_COUNT_ITERATIONS) > 10 * substeps[level]);
            CHECK_EQUAL(count(&f, SGNB_COUNT_SOLVES), count(&f, SGNB_COUNT_ITERATIONS));
        } else {
            CHECK_EQUAL(count(&f, SGNB_COUNT_ITERATIONS), 0);
            CHECK_EQUAL(count(&f, SGNB_COUNT_SOLVES), 10 * substeps[level] * solves);
        }
        fixture_close(&f);
    }
}

/* The factorizations in one step after a change. */
static int64_t cost_of(fixture *f, sgnb_status change)
{
    const int64_t before = count(f, SGNB_COUNT_FACTORIZATIONS);
    CHECK_OK(change);
    fixture_step(f, 1);
    return count(f, SGNB_COUNT_FACTORIZATIONS) - before;
}

TEST(only_a_new_matrix_is_factored_again)
{
    for (int method = SGNB_SAV; method <= SGNB_AVF; method++) {
        setup s = plane;
        s.method = (sgnb_method)method;
        s.solver = SGNB_SOLVER_CHOLMOD;
        fixture f = open_random(s, 0, 10);
        rng random = {15};
        double *field = random_field(&random, f.size, 0, 1), g = 0.1;
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_damping(f.model, 0.1, 0)), 1);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_damping(f.model, 0.1, 0)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_damping(f.model, 0.1, 0.01)), 1);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_damping_field(f.model, field, 0.01)), 1);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_damping_field(f.model, field, 0.01)), 0);
        field[f.size - 1] += 0.5;
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_damping_field(f.model, field, 0.01)), 1);
        CHECK_EQUAL(
            cost_of(&f, sgnb_boundary_set_robin(f.boundary, SGNB_X_UPPER, 1, 0, NULL, NULL)), 1);
        CHECK_EQUAL(
            cost_of(&f, sgnb_boundary_set_robin(f.boundary, SGNB_X_UPPER, 1, 1, NULL, NULL)), 1);
        CHECK_EQUAL(
            cost_of(&f, sgnb_boundary_set_robin(f.boundary, SGNB_X_UPPER, 1, 1, ripple, &g)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_boundary_set_neumann_value(f.boundary, SGNB_X_LOWER, 1)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_boundary_set_winding(f.boundary, 1, 1)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_bias(f.model, 0.2)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_bias_field(f.model, field)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_source(f.model, ripple, &g)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_phi(f.model, field)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_model_set_potential(f.model, cosine_potential, 1, NULL)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_stepper_set_sav_shift(f.stepper, 100)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_stepper_set_state(f.stepper, 0, field, NULL)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_stepper_set_velocity(f.stepper, field)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_stepper_set_threads(f.stepper, 2)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_stepper_set_solver(f.stepper, s.solver)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_stepper_set_tau(f.stepper, s.tau)), 0);
        CHECK_EQUAL(cost_of(&f, sgnb_stepper_set_tau(f.stepper, s.tau / 2)), 1);
        fixture_close(&f);
    }
}

/* A line's band is the faster at any step. */
TEST(auto_takes_the_polynomial_for_short_steps_and_the_factor_for_long_ones)
{
    for (int dim = 1; dim <= 2; dim++) {
        const sgnb_axis axis = walls(0, 1, 100);
        fixture f =
            fixture_open((setup){SGNB_CC, axis, dim == 2 ? axis : (sgnb_axis){0}, .tau = 1e-4});
        CHECK_OK(sgnb_stepper_prepare(f.stepper));
        CHECK_EQUAL(sgnb_stepper_solver(f.stepper),
                    dim == 2 ? SGNB_SOLVER_CHEBYSHEV : SGNB_SOLVER_CHOLMOD);
        CHECK_OK(sgnb_stepper_set_tau(f.stepper, 1));
        CHECK_OK(sgnb_stepper_prepare(f.stepper));
        CHECK_EQUAL(sgnb_stepper_solver(f.stepper), SGNB_SOLVER_CHOLMOD);
        fixture_close(&f);
    }
}

TEST(auto_stops_factoring_a_matrix_that_keeps_changing)
{
    fixture f = open_random(
        (setup){SGNB_CC, walls(0, 4, 40), walls(0, 0.4, 4), SGNB_SAV_SYMMETRIC, .tau = 0.3}, 0, 3);
    fixture_step(&f, 1);
    CHECK_EQUAL(sgnb_stepper_solver(f.stepper), SGNB_SOLVER_CHOLMOD);
    for (int i = 1; i <= 20; i++) {
        CHECK_OK(sgnb_model_set_damping(f.model, 0.01 * i, 0));
        fixture_step(&f, 1);
    }
    CHECK(sgnb_stepper_count(f.stepper, SGNB_COUNT_FACTORIZATIONS) <= 3);
    fixture_step(&f, 1000);
    CHECK_OK(sgnb_model_set_damping(f.model, 0.5, 0));
    fixture_step(&f, 1);
    CHECK_EQUAL(sgnb_stepper_solver(f.stepper), SGNB_SOLVER_CHOLMOD);
    fixture_close(&f);
}
