/* The mean voltage, and the probe. */
#include "support/equation.h"
#include "support/problems.h"
#include "support/statics.h"

static double voltage_over(const fixture *f, double time, double *error)
{
    double voltage = NAN;
    CHECK_OK(sgnb_stepper_mean_voltage(f->stepper, llround(time / sgnb_stepper_tau(f->stepper)),
                                       &voltage, error));
    return voltage;
}

TEST(a_zero_field_step_has_its_voltage)
{
    fixture f = fixture_open(
        (setup){SGNB_SBP6_OPT, walls(0, 10, 200), .method = SGNB_EXPLICIT, 4, .tau = 0.05});
    double transient = 0, error = 0;
    CHECK_OK(sgnb_model_set_damping(f.model, 0.1, 0));
    CHECK_OK(sgnb_model_set_bias(f.model, 0.4));
    fixture_start(&f, 0, fluxon_at_5, fluxon_at_5_v, NULL);
    voltage_over(&f, 40, &transient);
    fixture_advance(&f, 400);
    const double voltage = voltage_over(&f, 400, &error);
    CHECK_NEAR(voltage, 0.597423, 1e-6);
    CHECK_BELOW(fabs(voltage_over(&f, 2000, NULL) - voltage), error);
    CHECK_BELOW(error, 1e-6);
    CHECK_BELOW(1e-3, transient);
    CHECK_OK(sgnb_stepper_check(f.stepper));
    fixture_close(&f);
}

static double voltage_at(const fixture *f, double bias)
{
    CHECK_OK(sgnb_model_set_bias(f->model, bias));
    CHECK_OK(sgnb_stepper_step(f->stepper, 2000));
    return voltage_over(f, 400, NULL);
}

TEST(shapiro_steps_have_their_widths)
{
    static const double widths[] = {0.852, 0.2173};
    fixture f =
        fixture_open((setup){SGNB_CC, walls(0, 1, 2), .method = SGNB_EXPLICIT, 4, .tau = 0.1});
    CHECK_OK(sgnb_model_set_damping(f.model, 0.5, 0));
    CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, 4, 2, 0));
    for (int n = 1; n <= 2; n++) {
        double edges[2];
        for (int side = 0; side < 2; side++) {
            double locked = n, unlocked = n + (side ? 0.6 : -0.6);
            while (fabs(locked - unlocked) > 2e-4) {
                const double middle = (locked + unlocked) / 2;
                fixture_start(&f, 0, NULL, NULL, NULL);
                CHECK_NEAR(voltage_at(&f, n), 2 * n, 1e-9);
                for (int k = 1; k < 30; k++) { /* gently, or the phase slips early */
                    CHECK_OK(sgnb_model_set_bias(f.model, middle + (n - middle) * pow(0.8, k)));
                    CHECK_OK(sgnb_stepper_step(f.stepper, 50));
                }
                *(fabs(voltage_at(&f, middle) - 2 * n) < 3e-3 ? &locked : &unlocked) = middle;
            }
            edges[side] = locked;
        }
        CHECK_NEAR(edges[1] - edges[0], widths[n - 1], 2e-3);
    }
    fixture_close(&f);
}

/* With v = 3t, the halves of a run up to t = 8 have the means 6 and 18. */
TEST(the_error_of_a_mean_shows_a_transient)
{
    fixture f =
        fixture_open((setup){SGNB_CC, walls(0, 2, 2), .method = SGNB_EXPLICIT, .tau = 0.01});
    set_uniform_phi(&f, 0);
    CHECK_OK(sgnb_model_set_bias(f.model, 3));
    fixture_start(&f, 0, NULL, NULL, NULL);
    double error = 0;
    CHECK_NEAR(voltage_over(&f, 8, &error), 12, 1e-6);
    CHECK_NEAR(error, 6, 1e-3);
    fixture_close(&f);
}

TEST(a_mean_takes_its_steps_as_a_step_would)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant((setup){SGNB_SBP2, walls(0, 4, 8), .tau = 0.02}, variant);
        const int64_t steps = s.order == 2 ? 1543 : 1 + variant % 4;
        fixture f = open_random(s, ALL_TERMS, 3), expected = open_random(s, ALL_TERMS, 3);
        double voltage = 0, error = 0;
        CHECK_OK(sgnb_stepper_mean_voltage(f.stepper, steps, &voltage, &error));
        fixture_step(&expected, steps);
        CHECK_SAME_RUN(&f, &expected);
        CHECK(isfinite(voltage) && error > 0);
        fixture_close(&f);
        fixture_close(&expected);
    }
}

TEST(a_probe_interpolates_the_state)
{
    for (int i = 0; i < VARIANTS; i++) {
        const setup s = with_variant(
            (setup){(sgnb_scheme)(i % SCHEMES), periodic(0, 5, 11), walls(0, 7, 15), .tau = 0.02},
            i);
        fixture f = open_random(s, WITH_WINDING, 3);
        const double x[] = {4.9 - i, 0.3 * i};
        double probed[2], expected[2];
        CHECK_OK(sgnb_stepper_step(f.stepper, 1));
        CHECK_OK(sgnb_stepper_probe(f.stepper, x, &probed[0], NULL));
        CHECK_OK(sgnb_stepper_probe(f.stepper, x, NULL, &probed[1]));
        fixture_read(&f);
        CHECK_OK(sgnb_grid_interpolate(f.grid, (const int64_t[]){1, 0}, f.u, x, &expected[0]));
        CHECK_OK(sgnb_grid_interpolate(f.grid, NULL, f.v, x, &expected[1]));
        CHECK_SAME_BITS(probed, expected, 2);
        fixture_close(&f);
    }
}
