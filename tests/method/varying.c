/* Coefficients with a factor of the time. */
#include "support/equation.h"
#include "support/problems.h"

#include <string.h>

static double factor(int term, double t)
{
    return 1 + 0.6 * sin((1.1 + 0.4 * term) * t + term);
}

static double factor_of(double t, void *term)
{
    return factor(*(const int *)term, t);
}

static void modulate_all(const fixture *f)
{
    static int terms[] = {0, 1, 2, 3, 4};
    for (int i = 0; i < COUNT(terms); i++)
        CHECK_OK(sgnb_model_modulate(f->model, (sgnb_term)i, factor_of, &terms[i]));
}

/* A chain of SBP2 on [0, 4], written out: any of its coefficients may be a field. */
enum {
    CELLS = 8,
    POINTS = CELLS + 1,
    WORK = 2 * POINTS,
    LOSS,
    UNKNOWNS
};

typedef struct {
    double phi[POINTS], alpha[POINTS], bias[POINTS], load, field;
} chain;

static void rates(const chain *c, double t, const double *y, double *out)
{
    const double h = 4.0 / CELLS, *const u = y, *const v = y + POINTS;
    const double growth = 0.6 * 1.1 * cos(1.1 * t);
    out[WORK] = out[LOSS] = 0;
    for (int i = 0; i < POINTS; i++) {
        const double w = i % CELLS ? h : h / 2, outward = (i == CELLS) - (i == 0);
        const double pull = (i > 0 ? u[i - 1] - u[i] : 0) + (i < CELLS ? u[i + 1] - u[i] : 0);
        const double drive = factor(2, t) * c->bias[i] + factor(3, t) * c->field * outward / w;
        const double g = factor(1, t) * c->alpha[i] + (i == CELLS) * c->load / w;
        out[i] = v[i];
        out[POINTS + i] = pull / h / w + drive - g * v[i] - factor(0, t) * c->phi[i] * sin(u[i]);
        out[WORK] += w * (drive * v[i] + growth * c->phi[i] * (1 - cos(u[i])));
        out[LOSS] += w * g * v[i] * v[i];
    }
}

/* The classical Runge-Kutta method, from t = 0.5 to 2.5. */
static void integrate(const chain *c, double *y)
{
    const int steps = 8000;
    const double tau = 2.0 / steps;
    for (int n = 0; n < steps; n++) {
        double k[UNKNOWNS] = {0}, at[UNKNOWNS], sum[UNKNOWNS] = {0};
        for (int stage = 0; stage < 4; stage++) {
            const double part = (const double[]){0, 0.5, 0.5, 1}[stage];
            for (int i = 0; i < UNKNOWNS; i++)
                at[i] = y[i] + part * tau * k[i];
            rates(c, 0.5 + (n + part) * tau, at, k);
            for (int i = 0; i < UNKNOWNS; i++)
                sum[i] += (stage % 3 ? 2 : 1) * k[i];
        }
        for (int i = 0; i < UNKNOWNS; i++)
            y[i] += tau / 6 * sum[i];
    }
}

static chain chain_of(int kind, double *state)
{
    chain c = {.load = kind == 2 ? 0.05 : 0, .field = 0.4};
    memset(state, 0, UNKNOWNS * sizeof *state);
    for (int i = 0; i < POINTS; i++) {
        const double x = kind == 1 ? i / 2.0 : 1;
        c.phi[i] = 1 + 0.5 * cos(x);
        c.alpha[i] = 0.1 + 0.1 * x;
        c.bias[i] = 0.5 - 0.2 * x;
        state[i] = 1.5 + cos(PI * i / CELLS);
        state[POINTS + i] = 0.5;
    }
    return c;
}

/* The errors of the state, and of the work and the dissipation. */
static void chain_errors(setup s, int kind, const double *exact, double *misses)
{
    double state[UNKNOWNS];
    const chain c = chain_of(kind, state);
    fixture f = fixture_open(s);
    CHECK_OK(sgnb_model_set_phi(f.model, c.phi));
    CHECK_OK(sgnb_model_set_damping_field(f.model, c.alpha, 0));
    CHECK_OK(sgnb_model_set_bias_field(f.model, c.bias));
    CHECK_OK(sgnb_boundary_set_field(f.boundary, &c.field));
    CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_UPPER, 0, c.load));
    modulate_all(&f);
    CHECK_OK(sgnb_stepper_set_state(f.stepper, 0.5, state, state + POINTS));
    const double start = measure(&f, SGNB_TRUE_ENERGY);
    fixture_advance(&f, 2.5);
    const double budget[] = {measure(&f, SGNB_WORK), measure(&f, SGNB_DISSIPATION)};
    misses[0] = rms_difference(f.u, exact, POINTS) + rms_difference(f.v, exact + POINTS, POINTS);
    misses[1] = rms_difference(budget, exact + WORK, 2);
    if (conserves(s.method))
        CHECK_NEAR(measure(&f, SGNB_MODIFIED_ENERGY) - start, budget[0] - budget[1], 1e-13 * start);
    if (s.solver == SGNB_SOLVER_CHOLMOD && !is_explicit(s.method))
        CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_FACTORIZATIONS),
                    ((const int[]){1, 2, 5})[s.order / 2 - 1]);
    CHECK_OK(sgnb_stepper_check(f.stepper));
    fixture_close(&f);
}

TEST(every_method_keeps_its_order_and_its_budget_with_all_factors_at_once)
{
    for (int kind = 0; kind < 3; kind++) {
        double exact[UNKNOWNS];
        const chain c = chain_of(kind, exact);
        integrate(&c, exact);
        for (int variant = 0; variant < VARIANTS; variant++) {
            setup s = with_variant((setup){SGNB_SBP2, walls(0, 4, CELLS), .tau = 0}, variant);
            double coarse[2], fine[2];
            s.tau = s.order == 6 ? 1.0 / 6 : 1.0 / 32;
            chain_errors(s, kind, exact, coarse);
            s.tau /= 2;
            chain_errors(s, kind, exact, fine);
            CHECK_NEAR(log2(coarse[0] / fine[0]), s.order, 0.35);
            CHECK_BELOW(fmin(s.order, 4) - 0.35, log2(coarse[1] / fine[1]));
        }
    }
}

FUNCTION(swing, 0.8 * pow(sin(1.3 * t), 5))

TEST(a_moving_wall_leaves_the_order_to_the_state_and_to_the_budget)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        setup s =
            with_variant((setup){i % 2 ? SGNB_CC : SGNB_SBP2, walls(0, 3, 6), .tau = 0}, i / 2);
        double found[3][3];
        for (int level = 0; level < 3; level++) {
            s.tau = 0.05 / (1 << level);
            fixture f = fixture_open(s);
            CHECK_OK(sgnb_model_set_damping(f.model, 0.4, 0));
            CHECK_OK(sgnb_boundary_set_dirichlet(f.boundary, SGNB_X_LOWER, swing, NULL));
            modulate_all(&f);
            fixture_start(&f, 0, NULL, NULL, NULL);
            fixture_advance(&f, 2);
            found[level][0] = measure(&f, SGNB_DISSIPATION);
            found[level][1] = measure(&f, SGNB_WORK);
            found[level][2] = f.u[2];
            fixture_close(&f);
        }
        CHECK_BELOW(max_difference(found[1], found[2], 3),
                    max_difference(found[0], found[1], 3) / (s.order > 2 ? 12 : 3.5));
    }
}

typedef struct {
    double depth, omega;
} pump;

static double pumped(double t, void *user)
{
    const pump *const p = user;
    return 1 + p->depth * cos(p->omega * t);
}

FUNCTION(small_mode, 1e-8 * cos(x))

/* The trace of the map over one period is twice the cosh of the growth in it, up to the sign. */
static double floquet_trace(setup s, pump p, double rest, sgnb_function shape, void *user)
{
    const double period = 2 * PI / p.omega;
    double trace = 0;
    s.tau = period / 200;
    for (int column = 0; column < 2; column++) {
        fixture f = fixture_open(s);
        CHECK_OK(sgnb_model_modulate(f.model, SGNB_TERM_PHI, pumped, &p));
        double *const start = fixture_sample(&f, shape, 0, user), *const u = scratch(f.size);
        for (int64_t i = 0; i < f.size; i++)
            u[i] = rest + (column ? 0 : start[i]);
        CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, u, column ? start : NULL));
        fixture_step(&f, 200);
        trace += (column ? f.v[0] : f.u[0] - rest) / start[0];
        fixture_close(&f);
    }
    return trace;
}

TEST(mathieu_and_kapitza)
{
    static const double depths[] = {14.2037, 14.2039, 47.0773, 47.0775};
    for (int variant = 0; variant < VARIANTS; variant++) {
        setup s = with_variant((setup){SGNB_SBP8_OPT, periodic(0, 2 * PI, 64), .tau = 0}, variant);
        if (s.order < 4)
            continue;
        const pump p = {0.2, 2 * sqrt(2)};
        const double trace = floquet_trace(s, p, 0, small_mode, NULL);
        CHECK_NEAR(acosh(-trace / 2) * p.omega / (2 * PI), 0.035344988, 2e-9);
        s.x.cells = 9;
        for (int i = 0; i < COUNT(depths); i++) {
            const double upright =
                floquet_trace(s, (pump){depths[i], 10}, PI, uniform, &(double){1e-5});
            CHECK((fabs(upright) < 2) == (i == 1 || i == 2));
        }
    }
}

static double friction(double t, void *user)
{
    (void)user;
    return 1 / t;
}

static double expansion(double t, void *user)
{
    (void)user;
    return pow(t / 3, 4);
}

FUNCTION(lump, 2 * exp(-x * x / 4))

TEST(an_expanding_background_by_the_chosen_method)
{
    fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(0, 20, 800), .tau = 0});
    CHECK_OK(sgnb_model_set_damping(f.model, 4, 0));
    CHECK_OK(sgnb_model_modulate(f.model, SGNB_TERM_ALPHA, friction, NULL));
    CHECK_OK(sgnb_model_modulate(f.model, SGNB_TERM_PHI, expansion, NULL));
    REQUIRE_OK(sgnb_stepper_create_auto(f.model, 3, fixture_sample(&f, lump, 0, NULL), NULL, 3,
                                        &f.stepper));
    fixture_advance(&f, 6);
    CHECK_NEAR(f.u[0], 0.347947, 6e-7);
    CHECK_OK(sgnb_stepper_check(f.stepper));
    fixture_close(&f);
}

FUNCTION(moving_kink, kink(x / 0.8))
FUNCTION(moving_kink_v, -1.5 / cosh(x / 0.8))

static double momentum(fixture *f)
{
    double *const slope = scratch(f->size), value = 0;
    fixture_read(f);
    CHECK_OK(sgnb_grid_gradient(f->grid, (const int64_t[]){1}, f->u, 0, slope));
    CHECK_OK(sgnb_grid_inner(f->grid, slope, f->v, &value));
    return -value;
}

TEST(a_kinks_momentum_falls_with_the_integral_of_alpha)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        fixture f = fixture_open(
            with_variant((setup){SGNB_SBP8_OPT, periodic(-16, 16, 320), .tau = 0.025}, variant));
        CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, 1));
        CHECK_OK(sgnb_model_set_damping(f.model, 0.3, 0));
        modulate_all(&f);
        fixture_start(&f, 0, moving_kink, moving_kink_v, NULL);
        const double start = momentum(&f), integral = 0.3 * (3 + 0.4 * (cos(1) - cos(5.5)));
        fixture_advance(&f, 3);
        CHECK_RELATIVE(momentum(&f), start * exp(-integral),
                       sgnb_stepper_order(f.stepper) > 2 ? 1e-6 : 1e-3);
        fixture_close(&f);
    }
}

static double constant(double t, void *user)
{
    (void)t;
    return *(const double *)user;
}

/* With the same deviates, a factor gives what the product gives, at a load too. */
TEST(a_constant_factor_is_another_coefficient_also_under_noise)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant(
            (setup){SGNB_SBP4, walls(0, 6, 12), walls(0, 5, 9), .tau = 0.002}, variant);
        double factors[] = {-0.7, variant % 3 ? 2.5 : 0, 3, -2, 0.4};
        fixture f[2];
        for (int k = 0; k < 2; k++) {
            const double *const by = k ? factors : (const double[]){1, 1, 1, 1, 1};
            f[k] = fixture_open(s);
            CHECK_OK(sgnb_model_set_phi(f[k].model,
                                        fixture_sample(&f[k], uniform, 0, &(double){1.3 * by[0]})));
            CHECK_OK(sgnb_model_set_damping(f[k].model, 0.2 * by[1], 0));
            CHECK_OK(sgnb_model_set_bias(f[k].model, 0.1 * by[2]));
            CHECK_OK(sgnb_boundary_set_field(f[k].boundary, (const double[]){0.3 * by[3], by[3]}));
            CHECK_OK(sgnb_boundary_set_flux(f[k].boundary, SGNB_X_LOWER, 0.2));
            CHECK_OK(sgnb_boundary_set_load(f[k].boundary, SGNB_X_UPPER, 0, 0.3));
            CHECK_OK(sgnb_boundary_set_load(f[k].boundary, SGNB_Y_LOWER, 0, 0.2));
            CHECK_OK(sgnb_model_set_noise(f[k].model, s.order > 2 ? 0 : 0.1 * by[4], 5));
            for (int term = 0; !k && term < COUNT(factors); term++)
                CHECK_OK(
                    sgnb_model_modulate(f[k].model, (sgnb_term)term, constant, &factors[term]));
            start_from_noise(&f[k], 1);
            fixture_step(&f[k], 20);
        }
        /* An implicit step splits alpha off, which differs by (alpha tau) of a step's noise. */
        const double tolerance = is_explicit(s.method) ? 1e-12 : s.order > 2 ? 1e-6 : 1e-4;
        CHECK_SAME_MOTION(&f[0], &f[1], tolerance);
        for (int quantity = SGNB_TRUE_ENERGY; quantity <= SGNB_DISSIPATION; quantity++)
            CHECK_NEAR(measure(&f[0], (sgnb_quantity)quantity),
                       measure(&f[1], (sgnb_quantity)quantity), 100 * tolerance);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}

static double rising(double t, void *user)
{
    return t < 1.02 ? 1 : *(const double *)user;
}

TEST(a_bad_factor_names_the_time_and_leaves_the_last_good_step)
{
    static const struct {
        sgnb_term term;
        double value;
        sgnb_status status;
        const char *words;
    } cases[] = {{SGNB_TERM_ALPHA, -1, SGNB_ERR_ARGUMENT, "alpha is -1"},
                 {SGNB_TERM_TEMPERATURE, -2, SGNB_ERR_ARGUMENT, "temperature is -2"},
                 {SGNB_TERM_BIAS, NAN, SGNB_ERR_NOT_FINITE, "bias is nan"},
                 {SGNB_TERM_FIELD, INFINITY, SGNB_ERR_NOT_FINITE, "field is inf"},
                 {SGNB_TERM_PHI, -1e5, SGNB_ERR_ARGUMENT, "stability limit"},
                 {SGNB_TERM_ALPHA, 1e5, SGNB_ERR_ARGUMENT, "factor on alpha reaches 100000"}};
    for (int i = 0; i < COUNT(cases) * VARIANTS; i++) {
        const setup s = with_variant((setup){SGNB_CC, walls(0, 6, 12), .tau = 0.1}, i % VARIANTS);
        const int k = i / VARIANTS;
        if ((k == 1 && s.order > 2) || (k == 4 && !is_explicit(s.method)) ||
            (k == 5 && s.order == 2))
            continue;
        double value = cases[k].value;
        fixture f[2];
        for (int j = 0; j < 2; j++) {
            f[j] = fixture_open(s);
            CHECK_OK(sgnb_model_set_damping(f[j].model, 0.1, 0));
            CHECK_OK(sgnb_model_set_noise(f[j].model, k == 1 ? 0.01 : 0, 1));
            CHECK_OK(sgnb_model_modulate(f[j].model, cases[k].term, rising, &value));
            fixture_start(&f[j], 0, lump, NULL, NULL);
        }
        CHECK_FAILS(sgnb_stepper_step(f[0].stepper, 30),
                    k == 5 && !is_explicit(s.method) ? SGNB_ERR_UNSUPPORTED : cases[k].status,
                    cases[k].words);
        CHECK(error_names(1, 1.1));
        fixture_step(&f[1], 10);
        CHECK_SAME_RUN(&f[0], &f[1]);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}

/* The grid's waves turn by up to 100 radians in a step, or at order 6 by the 8 that it allows. */
TEST(a_split_alpha_lets_no_wave_grow_up_to_its_limits_and_the_check_tells_sooner)
{
    for (int i = 0; i < 4; i++) {
        const int order = i < 3 ? 2 + 2 * i : 6;
        fixture f = fixture_open((setup){SGNB_CC, walls(0, i == 2 ? 50.1 : 4, 200),
                                         .method = SGNB_MIDPOINT, .order = order, .tau = 1});
        CHECK_OK(sgnb_model_set_phi(f.model, scratch(f.size)));
        CHECK_OK(sgnb_model_set_damping(f.model, 1, 0));
        CHECK_OK(sgnb_model_modulate(f.model, SGNB_TERM_ALPHA, constant, &(double){2}));
        CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, scratch(f.size), (const double[200]){1}));
        const double start = measure(&f, SGNB_TRUE_ENERGY);
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 1000), i == 3 ? SGNB_ERR_UNSUPPORTED : SGNB_OK,
                    i == 3 ? "lower order" : "");
        CHECK(i == 3 || measure(&f, SGNB_TRUE_ENERGY) < start / 10);
        if (order < 6)
            CHECK_FAILS(sgnb_stepper_check(f.stepper), SGNB_ERR_UNRESOLVED, "alpha tau");
        fixture_close(&f);
    }
}

TEST(the_limit_and_the_choice_follow_the_factor_and_not_the_bare_coefficient)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 6, 6), .method = SGNB_EXPLICIT, .tau = 0.1});
    double limit = 0;
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, uniform, 0, &(double){1e8})));
    CHECK_OK(sgnb_model_modulate_by_table(f.model, SGNB_TERM_PHI, 2, (const double[]){5, 10},
                                          (const double[]){1e-8, 1e-4}));
    fixture_start(&f, 0, lump, NULL, NULL);
    CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
    CHECK_NEAR(limit, 2 / sqrt(5), 0.03);
    fixture_advance(&f, 5);
    for (int i = 1; i <= 2; i++) {
        sgnb_stepper_destroy(f.stepper);
        REQUIRE_OK(sgnb_stepper_create_auto(f.model, 0, f.u, NULL, 5 * i, &f.stepper));
        CHECK_RELATIVE(sgnb_stepper_tau(f.stepper), 0.15 / (i == 1 ? 1 : 100), 0.05);
    }
    fixture_close(&f);
}

TEST(a_static_state_refuses_a_factor_that_would_move_it)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 6, 6), .tau = 0});
    sgnb_equilibrium *equilibrium = NULL;
    REQUIRE_OK(sgnb_equilibrium_create(f.model, &equilibrium));
    for (int term = 0; term <= SGNB_TERM_TEMPERATURE; term++) {
        const bool matters = term != SGNB_TERM_ALPHA && term != SGNB_TERM_TEMPERATURE;
        CHECK_OK(sgnb_model_modulate(f.model, (sgnb_term)term, friction, NULL));
        CHECK_FAILS(sgnb_equilibrium_relax(equilibrium, scratch(f.size)),
                    matters ? SGNB_ERR_UNSUPPORTED : SGNB_OK, matters ? "factor" : "");
        CHECK_OK(sgnb_model_modulate(f.model, (sgnb_term)term, NULL, NULL));
    }
    sgnb_equilibrium_destroy(equilibrium);
    fixture_close(&f);
}
