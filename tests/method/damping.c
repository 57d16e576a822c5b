/* Higher orders with damping, whose backward substeps amplify. */
#include "support/equation.h"
#include "support/statics.h"

#include <stdlib.h>
#include <string.h>

/* The step that a refusal names. */
static double remedy(void)
{
    const char *words = strstr(sgnb_last_error(), "use tau = ");
    return words ? strtod(words + 10, NULL) : (double)NAN;
}

FUNCTION(static_kink, kink(x))

TEST(a_static_kink_stays_or_is_refused_with_a_step_that_works)
{
    static const double steps[] = {0.0186, 0.019, 0.0183, 0.05};
    for (int i = 0; i < 2 * COUNT(steps); i++) {
        fixture f = fixture_open((setup){SGNB_SBP2, walls(-10, 10, 400),
                                         .method = i % 2 ? SGNB_AVF : SGNB_SAV_SYMMETRIC, 6,
                                         .tau = steps[i / 2]});
        CHECK_OK(sgnb_model_set_damping(f.model, 0, 0.1));
        fixture_start(&f, 0, static_kink, NULL, NULL);
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 40), SGNB_ERR_UNSUPPORTED, "order 2");
        CHECK_BELOW(0.013, remedy());
        CHECK_OK(sgnb_stepper_set_tau(f.stepper, remedy()));
        fixture_step(&f, 40);
        CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY), 8, 1e-3);
        fixture_close(&f);
    }
}

FUNCTION(layer, x > 0 ? *(const double *)user : 0)

/* A refused run goes on at the step that was named, which lies just inside the limit. The energy of
 * an explicit method is kept only within a band, whose width is set by the step. */
TEST(with_no_drive_a_run_is_refused_or_its_energy_never_grows)
{
    rng r = {1};
    int refusals = 0;
    for (int i = 0; i < 1500; i++) {
        const double h = random_size(&r, 0.02, 1);
        setup s = with_variant((setup){(sgnb_scheme)random_int(&r, 0, SCHEMES - 1),
                                       walls(-8 * h, 8 * h, 16),
                                       .tau = fmin(0.5, h * random_size(&r, 0.05, 5))},
                               (i + i / VARIANTS) % VARIANTS);
        const bool explicit = is_explicit(s.method), splits = s.method == SGNB_EXPLICIT;
        s.y = i % 7 ? s.y : periodic(0, 9 * h, 9);
        fixture f = fixture_open(s);
        double alpha = random_int(&r, 0, 1) * random_size(&r, 0.01, 30) / s.tau;
        const double beta =
            splits ? 0 : random_int(&r, 0, 1) * random_size(&r, 0.01, 3) * h * h / s.tau;
        const double c = s.scheme == SGNB_CC ? 0 : random_int(&r, 0, 1) * random_size(&r, 0.05, 10);
        CHECK_OK(sgnb_model_set_damping_field(
            f.model, fixture_sample(&f, i % 2 ? layer : uniform, 0, &alpha), beta));
        CHECK_OK(i % 5 ? sgnb_boundary_set_load(f.boundary, SGNB_X_LOWER, 0, c)
                       : sgnb_boundary_set_dirichlet_value(f.boundary, SGNB_X_LOWER, 0));
        start_from_noise(&f, (uint64_t)i);
        if (sgnb_stepper_prepare(f.stepper) != SGNB_OK) {
            double tau = remedy();
            if (explicit)
                CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &tau));
            CHECK_OK(sgnb_stepper_set_tau(f.stepper, tau));
            refusals++;
        }
        double energy = measure(&f, SGNB_MODIFIED_ENERGY);
        for (int k = 0; k < 12; k++) {
            fixture_step(&f, explicit ? 25 : 1);
            const double next = measure(&f, SGNB_MODIFIED_ENERGY);
            if (explicit && s.order == 2) /* its v is not that of any point in the band */
                CHECK_BELOW(max_difference(f.u, NULL, f.size), 100);
            else
                CHECK_BELOW(next, energy * (explicit ? 2 : conserves(s.method) ? 1 + 1e-12 : 1.01));
            energy = explicit ? energy : next;
        }
        fixture_close(&f);
        release_scratch();
    }
    CHECK(refusals > 200);
}

FUNCTION(sponge, x > 3 ? (x - 3) * (x - 3) : 0)
FUNCTION(bump, exp(-(x - 2) * (x - 2)))
FUNCTION(microwaves, 0.3 * sin(1.7 * t))

/* With a uniform alpha, a sponge, and a load. The work converges at order 4 at most. */
TEST(explicit_keeps_its_order)
{
    for (int i = 0; i < 3 * 3; i++) {
        const int order = 2 + 2 * (i % 3);
        double gaps[3];
        fixture f[3];
        for (int k = 0; k < 3; k++) {
            f[k] = fixture_open((setup){SGNB_SBP4, walls(0, 5, 10), .method = SGNB_EXPLICIT, order,
                                        .tau = 0.05 * order / (1 << k)});
            CHECK_OK(i / 3 == 0   ? sgnb_model_set_damping(f[k].model, 0.7, 0)
                     : i / 3 == 1 ? sgnb_model_set_damping_field(
                                        f[k].model, fixture_sample(&f[k], sponge, 0, NULL), 0)
                                  : sgnb_boundary_set_robin(f[k].boundary, SGNB_X_LOWER, 0, 1,
                                                            microwaves, NULL));
            CHECK_OK(sgnb_model_set_ac_drive(f[k].model, NULL, 0.5, 1.3, 0.4));
            fixture_start(&f[k], 0, bump, NULL, NULL);
            const double start = measure(&f[k], SGNB_TRUE_ENERGY);
            fixture_advance(&f[k], 3);
            gaps[k] = fabs(measure(&f[k], SGNB_TRUE_ENERGY) - start - measure(&f[k], SGNB_WORK) +
                           measure(&f[k], SGNB_DISSIPATION));
        }
        CHECK_BELOW(order - log2(max_difference(f[0].u, f[1].u, f[0].size) /
                                 max_difference(f[1].u, f[2].u, f[0].size)),
                    0.3);
        CHECK_BELOW(fmin(order, 4) - log2(gaps[1] / gaps[2]), 0.4);
        for (int k = 0; k < 3; k++)
            fixture_close(&f[k]);
    }
}

/* Each term of the limit, alone, on each wall and with each sign. */
TEST(the_explicit_limit_counts_every_term)
{
    const double h = 0.5;
    for (int i = 0; i < 7; i++) {
        fixture f = fixture_open((setup){SGNB_SBP2, walls(0, 4, 8), walls(0, 4, 8), SGNB_EXPLICIT,
                                         i == 6 ? 4 : 2, .tau = 1});
        double limit = 0, phi[81] = {i == 4 ? -100 : 100};
        CHECK_OK(i < 4   ? sgnb_boundary_set_load(f.boundary, (sgnb_side)i, 99 * h / 2, 0)
                 : i < 6 ? sgnb_model_set_phi(f.model, phi)
                         : sgnb_boundary_set_load(f.boundary, SGNB_Y_UPPER, 0, 1000 * h / 2));
        CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
        CHECK_RELATIVE(limit, i < 6 ? 2 / sqrt(8 / (h * h) + 100) : 6.0 / 1000, 1e-12);
        fixture_close(&f);
    }
}
