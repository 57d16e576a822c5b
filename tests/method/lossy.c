/* RUNGE_KUTTA on the problems that it is for. The voltages come from reference/voltages.py. */
#include "support/equation.h"
#include "support/problems.h"

static setup lossy(sgnb_scheme scheme, sgnb_axis x, double tau)
{
    return (setup){scheme, x, .method = SGNB_RUNGE_KUTTA, .tau = tau};
}

static double voltage_after(fixture *f, double wait, double window)
{
    double voltage = NAN;
    fixture_advance(f, wait);
    CHECK_OK(sgnb_stepper_mean_voltage(f->stepper, llround(window / sgnb_stepper_tau(f->stepper)),
                                       &voltage, NULL));
    CHECK_OK(sgnb_stepper_check(f->stepper));
    return voltage;
}

TEST(a_zero_field_step_with_a_surface_loss)
{
    fixture f = fixture_open(lossy(SGNB_SBP6_OPT, walls(0, 10, 160), 0.025));
    CHECK_OK(sgnb_model_set_damping(f.model, 0.1, 0.02));
    CHECK_OK(sgnb_model_set_bias(f.model, 0.4));
    fixture_start(&f, 0, fluxon_at_5, fluxon_at_5_v, NULL);
    CHECK_NEAR(voltage_after(&f, 400, 400), 0.578798, 1e-6);
    fixture_close(&f);
}

FUNCTION(chain, 3 * x)
FUNCTION(chain_v, 2)

TEST(flux_flow_with_and_without_a_load)
{
    for (int loaded = 0; loaded < 2; loaded++) {
        fixture f = fixture_open(lossy(SGNB_SBP6_OPT, walls(0, 20, 320), 0.025));
        CHECK_OK(sgnb_model_set_damping(f.model, 0.1, 0.02));
        CHECK_OK(sgnb_model_set_bias(f.model, 0.25));
        CHECK_OK(sgnb_boundary_set_field(f.boundary, (const double[]){3, 0}));
        CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_UPPER, 0, 0.3 * loaded));
        fixture_start(&f, 0, chain, chain_v, NULL);
        CHECK_NEAR(voltage_after(&f, 500, 300), loaded ? 1.749123 : 2.168008, 2e-6);
        fixture_close(&f);
    }
}

FUNCTION(pulse, exp(-(x - t) * (x - t)))
FUNCTION(pulse_v, 2 * (x - t) * exp(-(x - t) * (x - t)))
FUNCTION(echo, *(const double *)user *exp(-(12 - x - t) * (12 - x - t)))

/* It reflects by (1 - c)/(1 + c), and its energy is sqrt(pi/2). */
TEST(the_chosen_method_gives_a_pulse_into_a_load_its_order_and_its_budget)
{
    static const double loads[] = {0.5, 1, 3};
    for (int i = 0; i < COUNT(loads); i++) {
        double reflection = (1 - loads[i]) / (1 + loads[i]), misses[2];
        for (int level = 0; level < 2; level++) {
            fixture f = fixture_open((setup){SGNB_SBP4, walls(-8, 6, 140 << level), .tau = 0});
            context("c = %g, level %d", loads[i], level);
            CHECK_OK(sgnb_model_set_phi(f.model, scratch(f.size)));
            CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_UPPER, 0, loads[i]));
            REQUIRE_OK(sgnb_stepper_create_auto(f.model, 0, fixture_sample(&f, pulse, 0, NULL),
                                                fixture_sample(&f, pulse_v, 0, NULL), 13,
                                                &f.stepper));
            fixture_advance(&f, 13);
            CHECK_OK(sgnb_stepper_check(f.stepper));
            CHECK_NEAR(measure(&f, SGNB_DISSIPATION), sqrt(PI / 2) * (1 - reflection * reflection),
                       level ? 2e-5 : 4e-4);
            misses[level] = error_from(&f, echo, &reflection).rms;
            fixture_close(&f);
        }
        CHECK_BELOW(3.5, log2(misses[0] / misses[1]));
    }
}

FUNCTION(swing, 0.8 * pow(sin(1.3 * t), 5))

/* The dissipation, the work, and u at one place. */
static void run_shaken(setup s, double beta, double *found)
{
    fixture f = fixture_open(s);
    CHECK_OK(sgnb_model_set_damping(f.model, 0.4, beta));
    CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_LOWER, swing, NULL));
    if (s.scheme != SGNB_CC && s.method == SGNB_RUNGE_KUTTA)
        CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_UPPER, 0.2, 0.5));
    fixture_start(&f, 0, NULL, NULL, NULL);
    fixture_advance(&f, 5);
    found[0] = measure(&f, SGNB_DISSIPATION);
    found[1] = measure(&f, SGNB_WORK);
    found[2] = f.u[2];

    fixture_close(&f);
}

TEST(a_moving_wall_leaves_order_4_to_the_state_and_to_the_budget)
{
    for (int i = 0; i < 3 * 3; i++) {
        double found[3][3];
        for (int level = 0; level < 3; level++) {
            setup s = lossy((const sgnb_scheme[]){SGNB_CC, SGNB_SBP2, SGNB_SBP4}[i % 3],
                            walls(0, 3, 10), 0.05 / (1 << level));
            s.method = i / 3 == 2 ? SGNB_EXPLICIT : SGNB_RUNGE_KUTTA;
            s.order = 4;
            run_shaken(s, i / 3 == 1 ? 0.05 : 0, found[level]);
        }
        CHECK_BELOW(max_difference(found[1], found[2], 3),
                    max_difference(found[0], found[1], 3) / 12);
    }
}

TEST(it_refuses_noise_other_orders_and_a_step_past_its_limit)
{
    fixture f = open_random(lossy(SGNB_SBP4, walls(0, 9, 18), 0.05), ALL_TERMS, 1);
    double limit = 0;
    CHECK(sgnb_stepper_method(f.stepper) == SGNB_RUNGE_KUTTA && sgnb_stepper_order(f.stepper) == 4);
    CHECK_FAILS(sgnb_stepper_set_order(f.stepper, 2), SGNB_ERR_UNSUPPORTED, "only order 4");
    CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
    CHECK_OK(sgnb_stepper_set_tau(f.stepper, 1.001 * limit));
    CHECK_FAILS(sgnb_stepper_step(f.stepper, 1), SGNB_ERR_ARGUMENT, "stability limit");
    CHECK_OK(sgnb_stepper_set_tau(f.stepper, limit));
    fixture_step(&f, 1);
    CHECK_OK(sgnb_model_set_noise(f.model, 0.01, 1));
    CHECK_FAILS(sgnb_stepper_step(f.stepper, 1), SGNB_ERR_UNSUPPORTED, "noise");
    fixture_close(&f);
}

FUNCTION(standing, 0.1 * sin(2 * PI * x))
FUNCTION(tremor, 1e-9 * sin(t))

/* The force on a wall is below 1, so its work is below 1e-9 t. */
TEST(a_wall_that_hardly_moves_does_not_hide_the_drain)
{
    for (int i = 0; i < 2; i++) {
        fixture f = fixture_open(lossy(i ? SGNB_CC : SGNB_SBP6_OPT, walls(0, 5, 50), 0.1));
        CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_LOWER, tremor, NULL));
        CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, SGNB_X_UPPER, 0));
        fixture_start(&f, 0, standing, NULL, NULL);
        fixture_advance(&f, 100);
        CHECK_NEAR(measure(&f, SGNB_WORK), 0, 1e-7);
        CHECK_FAILS(sgnb_stepper_check(f.stepper), SGNB_ERR_UNRESOLVED, "budget");
        fixture_close(&f);
    }
}

FUNCTION(sway, 0.5 * pow(sin(1.3 * t), 3) * (1 + x + y * *(const double *)user))

TEST(walls_that_meet_and_disagree_close_the_budget_at_order_4)
{
    for (int i = 0; i < 4; i++) {
        double gaps[2], tilts[] = {0.3, -1};
        for (int level = 0; level < 2; level++) {
            setup s = lossy(i % 2 ? SGNB_CC : SGNB_SBP4, walls(1, 4, 8), 0.02 / (1 << level));
            s.y = s.x;
            fixture f = fixture_open(s);
            CHECK_OK(sgnb_model_set_damping(f.model, 0.2, i / 2 ? 0.02 : 0));
            CHECK_OK(sgnb_model_set_bias(f.model, 0.3));
            CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_LOWER, sway, &tilts[0]));
            CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_Y_LOWER, sway, &tilts[1]));
            fixture_start(&f, 0, NULL, NULL, NULL);
            fixture_advance(&f, 2);
            gaps[level] = measure(&f, SGNB_TRUE_ENERGY) + measure(&f, SGNB_DISSIPATION) -
                          measure(&f, SGNB_WORK);
            fixture_close(&f);
        }
        CHECK_BELOW(fabs(gaps[1]), fabs(gaps[0]) / 12);
    }
}
