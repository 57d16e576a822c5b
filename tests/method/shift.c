/* SAV's default shift gives the right physics, and a change of shift does no work. */
#include "support/problems.h"

/* V = depth (1 - cos u) + constant */
typedef struct {
    double depth, constant;
} well;

static void shifted_cosine(int64_t count, const double *u, double *value, double *slope, void *user)
{
    const well *w = user;
    for (int64_t i = 0; i < count; i++) {
        value[i] = w->depth * (1 - cos(u[i])) + w->constant;
        slope[i] = w->depth * sin(u[i]);
    }
}

TEST(a_constant_in_the_potential_does_not_matter)
{
    static const double constants[] = {0, -1, -1.0001, -1e6, 1e9};
    for (int i = 0; i < COUNT(constants); i++) {
        fixture f = fixture_open(
            (setup){SGNB_SBP6, walls(-30, 30, 600), .method = SGNB_SAV_SYMMETRIC, .tau = 0.02});
        well w = {1, constants[i]};
        CHECK_OK(sgnb_model_set_potential(f.model, shifted_cosine, 1, &w));
        fixture_start(&f, 0, breather, NULL, NULL);
        fixture_advance(&f, 50);
        CHECK_BELOW(error_from(&f, breather, NULL).max, 0.0055);
        fixture_close(&f);
    }
}

FUNCTION(deep_kink, 2 * tanh(sqrt(2) * x))

TEST(a_negative_potential_runs)
{
    for (int method = SGNB_SAV; method <= SGNB_SAV_SYMMETRIC; method++) {
        fixture f = fixture_open(
            (setup){SGNB_SBP6, walls(-10, 10, 400), .method = (sgnb_method)method, .tau = 0.02});
        CHECK_OK(sgnb_model_set_polynomial(f.model, 4, (const double[]){0, 0, -2, 0, 0.25}, 3));
        fixture_start(&f, 0, deep_kink, NULL, NULL);
        fixture_advance(&f, 20);
        CHECK_BELOW(error_from(&f, deep_kink, NULL).max, 1e-6);
        fixture_close(&f);
    }
}

FUNCTION(steady_flux, 0.8)

static double steady_signal(double t, void *user)
{
    (void)t, (void)user;
    return 0.8;
}

static double mean_phase(sgnb_method method, int drive)
{
    fixture f = fixture_open((setup){SGNB_SBP4, walls(0, 2, 20), .method = method, .tau = 0.025});
    for (int side = 0; drive < 2 && side < 2; side++)
        CHECK_OK(drive ? sgnb_boundary_set_neumann(f.boundary, (sgnb_side)side, steady_flux, NULL)
                       : sgnb_boundary_set_neumann_value(f.boundary, (sgnb_side)side, 0.8));
    if (drive == 2)
        CHECK_OK(sgnb_model_set_drive(f.model, NULL, steady_signal, NULL));
    fixture_start(&f, 0, NULL, NULL, NULL);
    fixture_advance(&f, 1000);
    const double phase = measure(&f, SGNB_MEAN_PHASE);
    fixture_close(&f);
    return phase;
}

/* The phase comes to turn many times in a step, and the methods alias that differently. */
TEST(every_kind_of_drive_raises_the_shift)
{
    for (int drive = 0; drive < 3; drive++)
        CHECK_RELATIVE(mean_phase(SGNB_SAV_SYMMETRIC, drive), mean_phase(SGNB_AVF, drive), 6e-3);
}

TEST(a_new_shift_does_no_work)
{
    for (int change = 0; change < 3; change++) {
        fixture f = fixture_open(on_square((setup){SGNB_SBP2, .tau = 0.1}, 28));
        fixture_start(&f, 0, ring, NULL, NULL);
        fixture_step(&f, 5000);
        const double drift = measure(&f, SGNB_SAV_DRIFT),
                     energy = measure(&f, SGNB_MODIFIED_ENERGY);
        CHECK_OK(change == 0   ? sgnb_model_set_bias(f.model, 1e-300)
                 : change == 1 ? sgnb_model_set_damping(f.model, 1e-30, 0)
                               : sgnb_stepper_set_sav_shift(f.stepper, 17));
        if (change == 0)
            CHECK_NEAR(measure(&f, SGNB_SAV_DRIFT), drift, 0);
        fixture_step(&f, 1);
        CHECK_NEAR(measure(&f, SGNB_WORK), 0, 1e-290);
        CHECK_RELATIVE(measure(&f, SGNB_MODIFIED_ENERGY), energy, 1e-13);
        fixture_close(&f);
    }
}

TEST(a_potential_may_change_through_its_user)
{
    for (int method = 0; method < METHODS; method++) {
        fixture f = fixture_open(
            (setup){SGNB_CC, walls(0, 4, 8), .method = (sgnb_method)method, .tau = 0.005});
        well w = {1, 0};
        CHECK_OK(sgnb_model_set_potential(f.model, shifted_cosine, 4, &w));
        fixture_start(&f, 0, uniform, NULL, &(double){2});
        fixture_advance(&f, 5);
        w.depth = 4;
        fixture_advance(&f, 10);
        CHECK_NEAR(f.u[0], 0.96945, 2e-4);
        fixture_close(&f);
    }
}

TEST(a_callback_may_be_set_before_or_after_a_load)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant((setup){SGNB_SBP2, walls(-9, 9, 30), .tau = 0.1}, variant);
        fixture f[] = {fixture_open(s), fixture_open(s), fixture_open(s)};
        well w = {1.5, 0.2};
        for (int k = 0; k < 3; k++) {
            if (k == 2)
                CHECK_OK(sgnb_stepper_load(f[k].stepper, scratch_path("run")));
            CHECK_OK(sgnb_model_set_potential(f[k].model, shifted_cosine, 1.5, &w));
            if (k == 0) {
                fixture_start(&f[k], 0, breather, NULL, NULL);
                fixture_step(&f[k], 9);
                CHECK_OK(sgnb_stepper_save(f[k].stepper, scratch_path("run")));
            }
            if (k == 1)
                CHECK_OK(sgnb_stepper_load(f[k].stepper, scratch_path("run")));
            fixture_step(&f[k], 5);
            CHECK_SAME_RUN(&f[k], &f[0]);
        }
        for (int k = 0; k < 3; k++)
            fixture_close(&f[k]);
    }
}
