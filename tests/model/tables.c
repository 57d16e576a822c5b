/* Tables, whose jumps and corners may lie anywhere in a step. */
#include "support/problems.h"
#include "support/random.h"

typedef enum {
    AS_BIAS,
    AS_DRIVE,
    AS_FLUX,
    USES
} use;

/* The mean phase of a uniform oscillator, u'' + u = f, in units of time that are `unit` long. */
static fixture open_oscillator(setup s, use how, double unit, int count, const double *times,
                               const double *values)
{
    double *const scaled = scratch_copy(times, count), *const forces = scratch_copy(values, count);
    for (int i = 0; i < count; i++) {
        scaled[i] *= unit;
        forces[i] *= how == AS_FLUX ? 10 / unit : 1 / unit / unit;
    }
    s.x = walls(0, 10 * unit, 2);
    s.tau *= unit;
    fixture f = fixture_open(s);
    CHECK_OK(sgnb_model_set_polynomial(f.model, 2, (const double[]){0, 0, 0.5 / unit / unit}, 1e3));
    CHECK_OK(sgnb_model_set_bias(f.model, how == AS_BIAS));
    CHECK_OK(how == AS_BIAS
                 ? sgnb_model_modulate_by_table(f.model, SGNB_TERM_BIAS, count, scaled, forces)
             : how == AS_DRIVE
                 ? sgnb_model_set_drive_table(f.model, NULL, count, scaled, forces)
                 : sgnb_boundary_set_table(f.boundary, SGNB_X_UPPER, count, scaled, forces));
    fixture_start(&f, 0, NULL, NULL, NULL);
    return f;
}

/* Duhamel's integral, for a table that starts from 0 after t = 0. */
static double response(int count, const double *times, const double *values, double t)
{
    double u = 0;
    for (int i = 1; i < count; i++) {
        const double a = t - times[i - 1], b = t - times[i], rise = values[i] - values[i - 1];
        u += rise * (1 - cos((a + b) / 2) * (a > b ? sin((a - b) / 2) / ((a - b) / 2) : 1));
    }
    return u;
}

static double miss(setup s, use how, double unit, int count, const double *times,
                   const double *values)
{
    fixture f = open_oscillator(s, how, unit, count, times, values);
    fixture_advance(&f, 4 * unit);
    const double error = fabs(measure(&f, SGNB_MEAN_PHASE) - response(count, times, values, 4));
    fixture_close(&f);
    return error;
}

TEST(points_on_the_ends_of_steps_cost_no_order)
{
    static const double times[] = {0.6, 0.6, 1.2, 2.4, 2.4, 3},
                        values[] = {0, 1, 0.5, 0.7, -0.4, 0.2};
    for (int i = 0; i < USES * VARIANTS; i++) {
        setup s = with_variant((setup){SGNB_CC, .tau = 0.2}, i / USES);
        const double unit = (const double[]){1, 1e-9, 1e5}[i / USES % 3];
        const double coarse = miss(s, (use)(i % USES), unit, COUNT(times), times, values);
        s.tau /= 2;
        CHECK_BELOW(s.order - 0.35,
                    log2(coarse / miss(s, (use)(i % USES), unit, COUNT(times), times, values)));
    }
}

/* A step that sampled them would miss the pulse, and place the jump and the edge to about tau/2.
 * Order p sees p/2 moments, so an impulse of 1 errs by at most (tau/2)^(p/2), and a jump by less.
 */
TEST(a_jump_an_edge_or_a_pulse_within_a_step_is_felt_in_full)
{
    rng r = {22};
    for (int i = 0; i < 3 * USES * VARIANTS; i++) {
        const setup s = with_variant((setup){SGNB_CC, .tau = 0.05}, i % VARIANTS);
        const use how = (use)(i / VARIANTS % USES);
        const double a = random_real(&r, 0.5, 1), b = random_real(&r, 1.5, 2),
                     bound = pow(s.tau / 2, s.order / 2.0);
        const double edges[] = {a, a, b, b + 1e-4}, pulse[] = {a, a, a + 1e-3, a + 1e-3};
        CHECK_BELOW(miss(s, how, 1, 4, edges, (const double[]){0, 1, 1, 0}), 2 * s.tau * bound);
        CHECK_BELOW(miss(s, how, 1, 4, pulse, (const double[]){0, 1000, 1000, 0}), bound);
    }
}

static double wave(double t, void *user)
{
    (void)user;
    return 1 + 0.5 * sin(3 * t);
}

FUNCTION(lump, 2 * exp(-x * x / 4))

/* The lines err by 9/2 d²/8, which is 6e-9. */
TEST(a_fine_table_is_as_good_as_its_function_and_gets_its_step)
{
    enum {
        POINTS = 20001
    };
    double *const times = scratch(POINTS), *const values = scratch(POINTS);
    for (int i = 0; i < POINTS; i++)
        values[i] = wave(times[i] = 1e-4 * i, NULL);
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant((setup){SGNB_CC, walls(0, 8, 8), .tau = 0.01}, variant);
        double taus[2] = {0, 0};
        fixture f[2];
        for (int k = 0; k < 2; k++) {
            f[k] = fixture_open(s);
            CHECK_OK(sgnb_model_set_damping(f[k].model, 0.2, 0));
            for (int term = SGNB_TERM_PHI; term <= SGNB_TERM_ALPHA; term++)
                CHECK_OK(k ? sgnb_model_modulate(f[k].model, (sgnb_term)term, wave, NULL)
                           : sgnb_model_modulate_by_table(f[k].model, (sgnb_term)term, POINTS,
                                                          times, values));
            fixture_start(&f[k], 0, lump, NULL, NULL);
            CHECK_OK(sgnb_stepper_choose(f[k].model, 0, f[k].u, NULL, 2, false, &(int){-1},
                                         &(int){0}, &taus[k]));
            fixture_advance(&f[k], 2);
        }
        const double tolerance = s.order == 2 ? s.tau * s.tau : 2e-8;
        CHECK_SAME_MOTION(&f[0], &f[1], tolerance);
        CHECK_NEAR(measure(&f[0], SGNB_WORK), measure(&f[1], SGNB_WORK), 2 * tolerance);
        CHECK_RELATIVE(taus[0], taus[1], 0.02);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}

/* Nothing moves at u = pi, where V is 2, so the work is twice the area times the change of phi. */
TEST(a_quench_does_its_work_at_once_on_a_step_or_within_one)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        const double when = i % 2 ? 0.3 : 0.27;
        fixture f = fixture_open(with_variant((setup){SGNB_CC, walls(0, 5, 5), .tau = 0.1}, i / 2));
        CHECK_OK(sgnb_model_modulate_by_table(
            f.model, SGNB_TERM_PHI, 2, (const double[]){when, when}, (const double[]){1, -2}));
        fixture_start(&f, 0, uniform, NULL, &(double){PI});
        for (int step = 1; step <= 5; step++) {
            fixture_step(&f, 1);
            CHECK_NEAR(measure(&f, SGNB_WORK), step < 3 ? 0 : -30, 1e-10);
            CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY), step < 3 ? 10 : -20, 1e-10);
        }
        CHECK_OK(sgnb_stepper_check(f.stepper));
        fixture_close(&f);
    }
}

TEST(a_loss_may_end_at_zero_but_not_dip_below_it_within_a_step)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        const double times[] = {0.1, 0.7, 0.93, 0.93, 1.21, 1.22, 1.23},
                     values[] = {1, 0, 0, 3, 0, i % 2 ? -1e-3 : 0, 0};
        fixture f = fixture_open(with_variant((setup){SGNB_CC, walls(0, 5, 5), .tau = 0.1}, i / 2));
        CHECK_OK(sgnb_model_set_damping(f.model, 0.5, 0));
        CHECK_OK(
            sgnb_model_modulate_by_table(f.model, SGNB_TERM_ALPHA, COUNT(times), times, values));
        fixture_start(&f, 0, lump, NULL, NULL);
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 20), i % 2 ? SGNB_ERR_ARGUMENT : SGNB_OK,
                    i % 2 ? "alpha is -0.001" : "");
        CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS), i % 2 ? 12 : 20);
        fixture_close(&f);
    }
}

TEST(a_fixed_wall_follows_its_table_and_stays_fixed)
{
    fixture f =
        fixture_open((setup){SGNB_SBP4, walls(0, 5, 20), .method = SGNB_EXPLICIT, .tau = 0.1});
    CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_LOWER, NULL, NULL));
    CHECK_FAILS(sgnb_boundary_set_table(f.boundary, SGNB_X_LOWER, 2, (const double[]){1, 1},
                                        (const double[]){0, 1}),
                SGNB_ERR_ARGUMENT, "jump");
    CHECK_OK(sgnb_boundary_set_table(f.boundary, SGNB_X_LOWER, 2, (const double[]){1, 5},
                                     (const double[]){0, 2}));
    fixture_start(&f, 0, NULL, NULL, NULL);
    fixture_advance(&f, 3);
    CHECK_NEAR(f.u[0], 1, 1e-14);
    CHECK_NEAR(f.v[0], 0.5, 1e-12);
    fixture_close(&f);
}
