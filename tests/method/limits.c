/* Long steps, and what a stepper does when it cannot go on. */
#include "support/problems.h"
#include "support/reference.h"

#include <float.h>

TEST(implicit_methods_stay_bounded_at_ten_times_the_spacing)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup plane = {(sgnb_scheme)(variant % SCHEMES), walls(0, 0.3, 15),
                             periodic(0, 0.2, 10), .tau = 0.2};
        const setup s = with_variant(plane, variant);
        if (is_explicit(s.method))
            continue;
        fixture f = open_random(s, 0, 11);
        const double start = measure(&f, SGNB_TRUE_ENERGY);
        fixture_step(&f, 40 / s.order);
        CHECK_RELATIVE(measure(&f, SGNB_TRUE_ENERGY), start, s.method == SGNB_SAV ? 1e-2 : 1e-3);
        if (conserves(s.method))
            CHECK_RELATIVE(measure(&f, SGNB_MODIFIED_ENERGY), start, 1e-12);
        double limit = 0;
        CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
        CHECK(limit == HUGE_VAL);
        fixture_close(&f);
    }
}

static double stability_limit(const fixture *f)
{
    double limit = NAN;
    CHECK_OK(sgnb_stepper_stability_limit(f->stepper, &limit));
    return limit;
}

TEST(explicit_refuses_a_step_past_its_limit_and_names_it)
{
    /* The largest stable omega tau on the harmonic oscillator. */
    static const double reach[] = {2, 3.16346506656, 3.14143108775};
    for (int i = 0; i < SCHEMES * 3; i++) {
        const setup s = {
            (sgnb_scheme)(i % SCHEMES), walls(0, 8, 16), walls(0, 4, 16), SGNB_EXPLICIT,
            2 + 2 * (i / SCHEMES),      .tau = 5};
        fixture f = open_random(s, 0, 12);
        const double omega = sqrt(reference_operators[s.scheme].spectral_radius * (4 + 16) + 1);
        const double limit = stability_limit(&f);
        CHECK_RELATIVE(limit, reach[i / SCHEMES] / omega, 1e-3);
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 1), SGNB_ERR_ARGUMENT, "tau");
        CHECK(error_names(0.999 * limit, limit));
        CHECK_OK(sgnb_stepper_set_tau(f.stepper, 1.001 * limit));
        CHECK_FAILS(sgnb_stepper_prepare(f.stepper), SGNB_ERR_ARGUMENT, "tau");
        CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS), 0);
        fixture_close(&f);
    }
}

/* V = 50 u^2, so the motion is linear and an unstable mode would grow without bound. */
static void stiff_spring(int64_t count, const double *u, double *value, double *slope, void *user)
{
    (void)user;
    for (int64_t i = 0; i < count; i++) {
        value[i] = 50 * u[i] * u[i];
        slope[i] = 100 * u[i];
    }
}

TEST(explicit_is_stable_at_its_limit)
{
    for (int i = 0; i < SCHEMES * 3 * 2; i++) {
        const setup s = {
            (sgnb_scheme)(i % SCHEMES), walls(0, 8, 16), walls(0, 6, 15), SGNB_EXPLICIT,
            2 + 2 * (i / SCHEMES % 3),  .tau = 1};
        fixture f = open_random(s, 0, 13);
        const bool stiff_walls = i % 2 && s.scheme != SGNB_CC;
        CHECK_OK(sgnb_model_set_phi(
            f.model, fixture_sample(&f, uniform, 0, &(double){stiff_walls ? 0.01 : 3})));
        CHECK_OK(sgnb_model_set_potential(f.model, stiff_spring, 100, NULL));
        for (int side = 0; stiff_walls && side < 4; side++)
            CHECK_OK(sgnb_boundary_set_robin(f.boundary, (sgnb_side)side, 50, 0, NULL, NULL));
        CHECK_OK(sgnb_stepper_set_tau(f.stepper, stability_limit(&f)));
        fixture_step(&f, 300);
        CHECK_BELOW(max_difference(f.u, NULL, f.size), 50);
        fixture_close(&f);
    }
}

TEST(a_loss_that_a_method_cannot_take_is_refused_with_a_remedy)
{
    static const struct {
        sgnb_method method;
        int order;
        double alpha, beta, c;
        const char *remedy;
    } rows[] = {{SGNB_EXPLICIT, 2, 0, 0.1, 0, "SGNB_AVF"},
                {SGNB_EXPLICIT, 6, 0, 0.1, 0, "SGNB_AVF"},
                {SGNB_SAV_SYMMETRIC, 4, 100, 0, 0, "order 2"},
                {SGNB_MIDPOINT, 6, 0, 10, 0, "order 2"},
                {SGNB_AVF, 4, 0, 0, 100, "order 2"}};
    for (int i = 0; i < 2 * COUNT(rows); i++) {
        const setup s = {SGNB_SBP2,         walls(0, 8, 16),  walls(0, 3, 6), rows[i / 2].method,
                         rows[i / 2].order, either_solver(i), .tau = 0.1};
        fixture f = open_random(s, 0, 14);
        fixture_step(&f, 1);
        CHECK_OK(sgnb_model_set_damping(f.model, rows[i / 2].alpha, rows[i / 2].beta));
        CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_Y_LOWER, 0, rows[i / 2].c, NULL, NULL));
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 1), SGNB_ERR_UNSUPPORTED, rows[i / 2].remedy);
        CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS), 1);
        if (s.method != SGNB_EXPLICIT) {
            CHECK_OK(sgnb_stepper_set_order(f.stepper, 2));
            fixture_step(&f, 1);
        }
        fixture_close(&f);
    }
}

/* From rest at u = 1, a step of the pendulum must satisfy v = -tau times its method's force. */
TEST(an_unconverged_step_is_never_returned)
{
    static const double steps[] = {0.5, 1, 1.5, 1.9, 2.5, 4, 10, 100};
    int refusals = 0;
    for (int i = 0; i < 4 * COUNT(steps); i++) {
        const setup s = {SGNB_CC, walls(0, 40, 4),  .method = i / 2 % 2 ? SGNB_AVF : SGNB_MIDPOINT,
                         2,       either_solver(i), steps[i / 4]};
        fixture f = fixture_open(s);
        fixture_start(&f, 0, uniform, NULL, &(double){1});
        const sgnb_status status = sgnb_stepper_step(f.stepper, 1);
        fixture_read(&f);
        const double u = f.u[0];
        if (status == SGNB_OK) {
            const double force =
                s.method == SGNB_AVF ? (cos(1) - cos(u)) / (u - 1) : sin((1 + u) / 2);
            CHECK_NEAR(f.v[0], -s.tau * force, 1e-13 * s.tau);
        } else {
            refusals++;
            CHECK_FAILS(status, SGNB_ERR_NO_CONVERGENCE, "tau");
            CHECK(s.tau > 1 && u == 1 && f.v[0] == 0 && sgnb_stepper_time(f.stepper) == 0);
        }
        fixture_close(&f);
    }
    CHECK(refusals > 0);
}

/* These fail once the time, or u, passes the double at `user`. */
FUNCTION(failing_drive, t > *(const double *)user && x > 2 ? nan("") : 0.1)

static void failing_potential(int64_t count, const double *u, double *value, double *slope,
                              void *user)
{
    cosine_potential(count, u, value, slope, NULL);
    for (int64_t i = 0; i < count; i++)
        if (u[i] > *(const double *)user)
            value[i] = slope[i] = NAN;
}

FUNCTION(rising, t + 0.02 * sin(x + y))
FUNCTION(rising_v, 1)

static fixture open_failing(setup s, int culprit, double *threshold)
{
    fixture f = fixture_open(s);
    CHECK_OK(culprit == 0 ? sgnb_model_set_source(f.model, failing_drive, threshold)
             : culprit == 1
                 ? sgnb_boundary_set_neumann(f.boundary, SGNB_Y_UPPER, failing_drive, threshold)
                 : sgnb_model_set_potential(f.model, failing_potential, 1, threshold));
    fixture_start(&f, 0, rising, rising_v, NULL);
    return f;
}

TEST(a_callback_that_gives_nan_leaves_the_last_good_step)
{
    static const char *const culprits[] = {"source", "SGNB_Y_UPPER", "potential"};
    for (int i = 0; i < 3 * VARIANTS; i++) {
        const setup s =
            with_variant((setup){SGNB_SBP2, walls(0, 4, 8), walls(0, 3, 6), .tau = 0.1}, i / 3);
        double threshold = 0.53, never = HUGE_VAL;
        fixture f = open_failing(s, i % 3, &threshold), sound = open_failing(s, i % 3, &never);
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 10), SGNB_ERR_NOT_FINITE, culprits[i % 3]);
        const int64_t taken = sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS);
        CHECK(taken == 4 || taken == 5);
        threshold = HUGE_VAL;
        fixture_step(&sound, taken);
        CHECK_SAME_RUN(&f, &sound);
        fixture_step(&f, 3);
        fixture_step(&sound, 3);
        CHECK_SAME_RUN(&f, &sound);
        fixture_close(&f);
        fixture_close(&sound);
    }
}

/* A source raises the default shift, so the step that fails is the first under a change. */
TEST(a_change_whose_first_step_fails_can_be_taken_back)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant((setup){SGNB_CC, walls(0, 9, 9), .tau = 0.2}, variant);
        fixture f = open_random(s, 0, 16), sound = open_random(s, 0, 16);
        fixture_step(&f, 5);
        double not_a_number = NAN;
        CHECK_OK(sgnb_model_set_source(f.model, uniform, &not_a_number));
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 1), SGNB_ERR_NOT_FINITE, "source");
        CHECK_OK(sgnb_model_set_source(f.model, NULL, NULL));
        fixture_step(&f, 5);
        fixture_step(&sound, 10);
        CHECK_SAME_RUN(&f, &sound);
        fixture_close(&f);
        fixture_close(&sound);
    }
}

/* On CC with h = 1, A's spectrum is [1, 1 + τ²]. At these τ a degree's error is just 1e-15. */
TEST(the_iteration_converges_where_the_degree_changes)
{
    for (int i = 0; i < 10 * 40; i++) {
        const int degree = 3 + i / 40;
        const double ratio = pow(5e-16, 1.0 / (degree + 1)), root = (1 + ratio) / (1 - ratio);
        const double tau = sqrt(root * root - 1) * (1 + (i % 40 - 20) * DBL_EPSILON);
        const setup s = {SGNB_CC, walls(0, 20, 20), .method = SGNB_MIDPOINT,
                         .solver = SGNB_SOLVER_CHEBYSHEV, .tau = tau};
        fixture f = open_random(s, 0, 17);
        CHECK_OK(sgnb_stepper_step(f.stepper, 1));
        fixture_close(&f);
    }
}

TEST(a_velocity_that_could_overflow_a_step_is_refused)
{
    fixture f = open_random((setup){SGNB_CC, walls(0, 9, 9), .tau = 1.5}, 0, 18);
    f.v[3] = -1.5e308;
    CHECK_FAILS(sgnb_stepper_set_state(f.stepper, 0, f.u, f.v), SGNB_ERR_ARGUMENT, "v[3]");
    CHECK_FAILS(sgnb_stepper_set_velocity(f.stepper, f.v), SGNB_ERR_ARGUMENT, "v[3]");
    fixture_close(&f);
}

TEST(an_overflow_leaves_the_last_good_step)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant((setup){SGNB_CC, walls(0, 9, 9), .tau = 0.5}, variant);
        fixture f = open_random(s, 0, 15);
        CHECK_OK(sgnb_model_set_bias(f.model, 1e308));
        CHECK(sgnb_stepper_step(f.stepper, 100) != SGNB_OK);
        fixture_read(&f);
        CHECK(isfinite(max_difference(f.u, NULL, f.size)) &&
              isfinite(max_difference(f.v, NULL, f.size)));
        fixture_close(&f);
    }
}
