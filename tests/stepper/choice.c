/* The automatic choice of a method, an order and a step. */
#include "support/equation.h"
#include "support/extras.h"
#include "support/problems.h"

static double perhaps(rng *r, double lower, double upper)
{
    const double value = random_size(r, lower, upper);
    return random_int(r, 0, 1) * value;
}

static void choose(fixture *f, double t, const double *u, const double *v, double duration)
{
    sgnb_stepper_destroy(f->stepper);
    REQUIRE_OK(sgnb_stepper_create_auto(f->model, t, u, v, duration, &f->stepper));
}

TEST(it_is_never_refused_and_lands)
{
    rng r = {21};
    int chosen[METHODS] = {0};
    for (int i = 0; i < 600; i++) {
        const double h = random_size(&r, 0.01, 1), duration = h * random_size(&r, 0.01, 10);
        setup s = {(sgnb_scheme)(i % SCHEMES), walls(0, 16 * h, 16), .tau = h / 100};
        s.x.periodic = i % 5 == 0;
        s.y = i % 3 ? s.y : walls(0, 20 * h, 15);
        s.extras = i % 2 ? (unsigned)random_int(&r, 0, ALL_EXTRAS) : 0;
        /* Under a negative phi, a quartic has no floor and the true solution blows up. */
        const unsigned allowed = s.extras & EXTRA_SERIES ? ALL_TERMS & ~WITH_PHI : ALL_TERMS;
        fixture f = open_random(s, allowed & (unsigned)random_int(&r, 0, ALL_TERMS), (uint64_t)i);
        const double alpha = perhaps(&r, 0.01, 100) + (s.extras & EXTRA_NOISE ? 0.01 : 0);
        if (i % 4)
            CHECK_OK(sgnb_model_set_damping(f.model, alpha, perhaps(&r, 1e-3, 3)));
        choose(&f, 0.3, f.u, f.v, duration);
        fixture_advance(&f, 0.3 + duration);
        chosen[sgnb_stepper_method(f.stepper)]++;
        fixture_close(&f);
        release_scratch();
    }
    CHECK(chosen[SGNB_EXPLICIT] > 50 && chosen[SGNB_RUNGE_KUTTA] > 50 &&
          chosen[SGNB_SAV_SYMMETRIC] > 10);
}

FUNCTION(bump, *(const double *)user *exp(-(x - 4) * (x - 4)))

static fixture open_junction(rng r, sgnb_scheme scheme)
{
    fixture f =
        fixture_open((setup){scheme, walls(0, 8, scheme_order(scheme) > 2 ? 100 : 200), .tau = 0});
    const double alpha = perhaps(&r, 0.02, 60);
    CHECK_OK(sgnb_model_set_damping(f.model, alpha, perhaps(&r, 1e-3, 1)));
    CHECK_OK(sgnb_model_set_bias(f.model, perhaps(&r, 0.1, 3) * fmin(alpha + 0.05, 1)));
    const double amplitude = random_size(&r, 0.1, 1);
    if (random_int(&r, 0, 2) == 0)
        CHECK_OK(sgnb_model_set_ac_drive(f.model, NULL, amplitude, random_size(&r, 0.3, 20), 0));
    if (scheme != SGNB_CC)
        CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_UPPER, 0, perhaps(&r, 0.05, 5)));
    double height = random_real(&r, 0.5, 3), speed = random_real(&r, -2, 2);
    choose(&f, 0, fixture_sample(&f, bump, 0, &height), fixture_sample(&f, bump, 0, &speed), 10);
    return f;
}

TEST(on_a_resolved_grid_it_passes_the_check_and_agrees_with_a_shorter_step)
{
    for (int i = 0; i < 84; i++) {
        const rng r = {(uint64_t)i};
        fixture f = open_junction(r, (sgnb_scheme)(i % SCHEMES)),
                fine = open_junction(r, (sgnb_scheme)(i % SCHEMES));
        context("seed %d, method %d", i, sgnb_stepper_method(f.stepper));
        CHECK_OK(sgnb_stepper_set_tau(fine.stepper, sgnb_stepper_tau(f.stepper) / 3));
        fixture_advance(&f, 10);
        fixture_advance(&fine, 10);
        CHECK_OK(sgnb_stepper_check(f.stepper));
        const double tolerance = scheme_order((sgnb_scheme)(i % SCHEMES)) > 2 ? 2e-3 : 1e-2;
        CHECK_FIELD(f.u, fine.u, f.size, tolerance * (1 + max_difference(fine.u, NULL, f.size)));
        CHECK_NEAR(measure(&f, SGNB_DISSIPATION), measure(&fine, SGNB_DISSIPATION),
                   tolerance * (1 + measure(&fine, SGNB_DISSIPATION)));
        fixture_close(&f);
        fixture_close(&fine);
        release_scratch();
    }
}

/* With no potential, a uniform v decays as exp(-alpha t), and all its energy is dissipated. */
TEST(a_strong_damping_has_its_dissipation)
{
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        fixture f = fixture_open((setup){(sgnb_scheme)scheme, walls(0, 4, 40), .tau = 0});
        double speed = 1;
        CHECK_OK(sgnb_model_set_phi(f.model, scratch(f.size)));
        CHECK_OK(sgnb_model_set_damping(f.model, 50, 0));
        choose(&f, 0, scratch(f.size), fixture_sample(&f, uniform, 0, &speed), 2);
        fixture_advance(&f, 2);
        CHECK_RELATIVE(measure(&f, SGNB_DISSIPATION), 2, 1e-3);
        fixture_close(&f);
    }
}

FUNCTION(faint_wave, 1e-4 * exp(-4.5 * *(const double *)user * t) * cos(3 * x - sqrt(10) * t))
FUNCTION(faint_wave_v, 1e-4 * sqrt(10) * sin(3 * x))

TEST(a_long_run_with_a_weak_surface_loss_keeps_its_phase)
{
    for (int i = 0; i < 4; i++) {
        double beta = i % 2 ? 1e-4 : 1e-6;
        const double duration = i / 2 ? 2000 : 500;
        fixture f = fixture_open((setup){SGNB_SBP8, periodic(0, 2 * PI, 48), .tau = 0});
        CHECK_OK(sgnb_model_set_damping(f.model, 0, beta));
        choose(&f, 0, fixture_sample(&f, faint_wave, 0, &beta),
               fixture_sample(&f, faint_wave_v, 0, NULL), duration);
        fixture_advance(&f, duration);
        CHECK_BELOW(error_from(&f, faint_wave, &beta).max, 0.02 * 1e-4);
        fixture_close(&f);
    }
}

FUNCTION(fluxon, kink(x - 10))

/* The fluxon becomes four times narrower than it starts. */
TEST(a_driven_fluxon_closes_its_budget)
{
    fixture f = fixture_open((setup){SGNB_SBP6_OPT, periodic(0, 20, 200), .tau = 0});
    CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, 1));
    CHECK_OK(sgnb_model_set_damping(f.model, 0.01, 1e-4));
    CHECK_OK(sgnb_model_set_bias(f.model, 0.05));
    choose(&f, 0, fixture_sample(&f, fluxon, 0, NULL), NULL, 500);
    fixture_advance(&f, 500);
    const double work = measure(&f, SGNB_WORK);
    CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY) - 8 + measure(&f, SGNB_DISSIPATION), work,
               1e-3 * work);
    fixture_close(&f);
}

FUNCTION(scaled_fluxon, kink(x / *(const double *)user - 10))

/* A slow ac drive, and a bias in a medium whose light has a tenth of the speed. A fluxon's energy
 * is 8 at rest. */
TEST(it_allows_for_a_fluxon_under_a_slow_drive_and_in_a_medium)
{
    for (int i = 0; i < 2; i++) {
        double light = i ? 0.1 : 1, mass = 1 / (light * light);
        const setup s = {SGNB_SBP6_OPT, periodic(0, 20 * light, 200), .tau = 0};
        fixture plain = fixture_open(s);
        sgnb_grid *grid = NULL;
        REQUIRE_OK(sgnb_grid_create_medium(plain.grid, fixture_sample(&plain, uniform, 0, &mass),
                                           NULL, &grid));
        fixture f = fixture_open_on(grid, s);
        CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, 1));
        CHECK_OK(sgnb_model_set_damping(f.model, 0.002, 0.0005));
        CHECK_OK(i ? sgnb_model_set_bias(f.model, 0.015)
                   : sgnb_model_set_ac_drive(f.model, NULL, 0.03, 0.01, 0));
        choose(&f, 0, fixture_sample(&f, scaled_fluxon, 0, &light), NULL, 1200);
        const double start = measure(&f, SGNB_TRUE_ENERGY);
        fixture_advance(&f, 1200);
        const double lost = measure(&f, SGNB_DISSIPATION);
        CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY) - start + lost, measure(&f, SGNB_WORK),
                   1e-3 * lost);
        fixture_close(&f);
        fixture_close(&plain);
    }
}

TEST(a_huge_load_does_not_shorten_the_step)
{
    fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(0, 8, 40), .tau = 0});
    double height = 2;
    CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_UPPER, 0, 1e4));
    choose(&f, 0, fixture_sample(&f, bump, 0, &height), NULL, 30);
    CHECK_BELOW(0.01, sgnb_stepper_tau(f.stepper));
    fixture_advance(&f, 30);
    CHECK_OK(sgnb_stepper_check(f.stepper));
    fixture_close(&f);
}

/* Lengths and times are divided by k. */
static void choose_in_units(double k, double beta, double *choice)
{
    fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(0, 20 / k, 40), .tau = 0});
    double phi = k * k, speed = 2 * k;
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, uniform, 0, &phi)));
    CHECK_OK(sgnb_model_set_damping(f.model, 0.1 * k, beta / k));
    CHECK_OK(sgnb_model_set_bias(f.model, 1.5 * k * k));
    choose(&f, 0, scratch(f.size), fixture_sample(&f, uniform, 0, &speed), 1e4 / k);
    choice[0] = sgnb_stepper_method(f.stepper);
    choice[1] = sgnb_stepper_tau(f.stepper) * k;
    fixture_close(&f);
}

TEST(it_does_not_depend_on_the_units)
{
    static const double betas[] = {0, 0.02, 30};
    for (int i = 0; i < 2 * COUNT(betas); i++) {
        double plain[2], scaled[2];
        choose_in_units(1, betas[i / 2], plain);
        choose_in_units(i % 2 ? 1e6 : 1e-6, betas[i / 2], scaled);
        CHECK_FIELD(scaled, plain, 2, 1e-4 * plain[1]);
    }
}
