/* Continuation finds the first loss of stability, whatever the interval, the range and the units.
 */
#include "support/random.h"
#include "support/statics.h"

static fixture open_short(void)
{
    return fixture_open((setup){SGNB_SBP4, walls(0, 1, 12), .tau = 0});
}

static void start_at(const fixture *f, double bias, double u)
{
    REQUIRE_OK(sgnb_model_set_bias(f->model, bias));
    REQUIRE_OK(sgnb_grid_sample(f->grid, uniform, 0, &u, f->u));
    REQUIRE_OK(relax_static(f));
}

/* A uniform state is lost at the first maximum of V'. Each is followed by another well. */
TEST(the_first_fold_of_a_polynomial_in_any_units)
{
    const double inner = sqrt((6 - sqrt(21)) / 15), shallow = sqrt(0.04 / 3);
    const struct {
        int degree;
        double a[7], from, u, fold;
    } rows[] = {
        {6, {0, 0, 0.5, 0, -1, 0, 0.5}, 0, 0, inner - 4 * pow(inner, 3) + 3 * pow(inner, 5)},
        {4, {0, 0, -0.02, 0, 0.25}, -1, -1, 0.04 * shallow - pow(shallow, 3)},
        {3, {0, 0, 0.5, -1.0 / 3}, 0, 0, 0.25}};
    rng r = {1};
    for (int i = 0; i < 20 * COUNT(rows); i++) {
        const int k = i % COUNT(rows);
        const double unit = pow(10, random_real(&r, -6, 6));
        double a[7];
        for (int n = 0; n <= rows[k].degree; n++)
            a[n] = rows[k].a[n] * pow(unit, 2 - n);
        fixture f = open_short();
        CHECK_OK(sgnb_model_set_polynomial(f.model, rows[k].degree, a,
                                           unit * pow(10, random_real(&r, 0.5, 6))));
        start_at(&f, unit * rows[k].from, unit * rows[k].u);
        const double to = unit * pow(10, random_real(&r, 0, 12));
        CHECK_NEAR(follow_static(&f, control_bias, f.model, unit * rows[k].from, to) / unit,
                   rows[k].fold, 1e-10);
        fixture_close(&f);
    }
}

/* V = 1 - cos u + k u²/2 */
static void loop(int64_t count, const double *u, double *value, double *slope, void *user)
{
    const double k = *(const double *)user;
    for (int64_t i = 0; i < count; i++) {
        value[i] = 1 - cos(u[i]) + k * u[i] * u[i] / 2;
        slope[i] = sin(u[i]) + k * u[i];
    }
}

TEST(a_narrow_loop_of_hysteresis_is_not_stepped_over)
{
    static const double stiffness[] = {0, 0.5, 2 / 2.01, 0.99999, 1, 1.001};
    for (int i = 0; i < 3 * COUNT(stiffness); i++) {
        double k = stiffness[i / 3];
        const double to = 4 + 7 * (i % 3), fold = k < 1 ? sqrt(1 - k * k) + k * acos(-k) : to;
        fixture f = open_short();
        context("k = %g, to = %g", k, to);
        CHECK_OK(sgnb_model_set_potential(f.model, loop, pow(1e4, i % 3) * 2, &k));
        CHECK_NEAR(follow_static(&f, control_bias, f.model, 0, to), fold, 1e-9);
        fixture_close(&f);
    }
}

TEST(a_frequency_that_only_touches_zero_ends_no_branch)
{
    for (int i = 0; i < 40; i++) {
        const double to = 4 + 0.77 * i;
        fixture f = open_short();
        context("to = %g", to);
        CHECK_OK(sgnb_model_set_potential(f.model, loop, pow(1e4, i % 3) * 2, &(double){1}));
        CHECK_NEAR(follow_static(&f, control_bias, f.model, 0, to), to, 1e-9);
        fixture_close(&f);
    }
}

typedef struct {
    const fixture *f;
    double to, (*phi)(double);
} dial;

static sgnb_status turn(double p, void *user)
{
    const dial *d = user;
    CHECK(p >= 0 && p <= d->to);
    set_uniform_phi(d->f, d->phi(p));
    return SGNB_OK;
}

static double squid(double p)
{
    return fabs(cos(PI * p));
}

static double stairs(double p)
{
    return 1 - floor(p) / 4;
}

static double late(double p)
{
    return fmin(1, 3.5 - p);
}

TEST(a_control_may_repeat_jump_or_wait)
{
    static const double ends[] = {5, 16, 100, 1e9};
    const struct {
        double (*phi)(double), lost;
    } rows[] = {{squid, acos(0.1) / PI}, {stairs, 4}, {late, 3.4}};
    for (int i = 0; i < COUNT(rows) * COUNT(ends); i++) {
        fixture f = open_short();
        dial d = {&f, ends[i % COUNT(ends)], rows[i / COUNT(ends)].phi};
        context("row %d, to = %g", i / COUNT(ends), d.to);
        start_at(&f, 0.1, 0);
        CHECK_NEAR(follow_static(&f, turn, &d, 0, d.to), rows[i / COUNT(ends)].lost, 1e-9);
        fixture_close(&f);
    }
}

TEST(the_way_back_from_a_fold_is_open)
{
    fixture f = open_short();
    const double fold = follow_static(&f, control_bias, f.model, 0, 1e12);
    CHECK_NEAR(fold, 1, 1e-10);
    CHECK_NEAR(follow_static(&f, control_bias, f.model, fold, 2), 1, 1e-10);
    CHECK_NEAR(follow_static(&f, control_bias, f.model, fold, -1e300), -1, 1e-10);
    fixture_close(&f);
}

static double same(double p)
{
    return p;
}

/* u = 0 between fixed walls buckles where phi |V''(0)| reaches (π/L)². */
TEST(a_pitchfork_ends_a_branch)
{
    for (int i = 0; i < 6; i++) {
        const double length = PI * pow(1e3, i - 3), exact = PI * PI / (2 * length * length);
        fixture f = fixture_open((setup){SGNB_SBP8_OPT, walls(0, length, 60),
                                         periodic(0, length / 4, i % 2 * 9), .tau = 0});
        CHECK_OK(sgnb_model_set_polynomial(f.model, 4, (const double[]){0.5, 0, -1, 0, 0.5}, 3));
        for (int side = 0; side < 2; side++)
            CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, (sgnb_side)side, 0));
        dial d = {&f, exact * pow(30, 1 + i), same};
        CHECK_RELATIVE(follow_static(&f, turn, &d, 0, d.to), exact, 1e-9);
        fixture_close(&f);
    }
}

static sgnb_status apply_field(double field, void *boundary)
{
    return sgnb_boundary_set_field(boundary, &field);
}

FUNCTION(centred_kink, kink(x))

/* The walls attract a fluxon, and a field pushes it back. They balance at H = 8 exp(-L/2), where
 * ω² is within the neutral band all around. */
TEST(a_faint_pitchfork_is_found_from_any_interval)
{
    double first = 0;
    for (int i = 0; i < 8; i++) {
        const double from = 0.5 / pow(7, i % 4);
        fixture f = fixture_open((setup){SGNB_SBP8_OPT, walls(-10, 10, 200), .tau = 0});
        CHECK_OK(apply_field(from, f.boundary));
        CHECK_OK(sgnb_grid_sample(f.grid, centred_kink, 0, NULL, f.u));
        const double reached = follow_static(&f, apply_field, f.boundary, from, i < 4 ? 0 : -1);
        first = i ? first : reached;
        CHECK_RELATIVE(reached, 8 * exp(-10), 1e-3);
        CHECK_NEAR(reached, first, 1e-9);
        fixture_close(&f);
    }
}

/* V' = u - 2u exp(-u²/2) is straight but for a barrier at 0. */
static void barrier(int64_t count, const double *u, double *value, double *slope, void *user)
{
    (void)user;
    for (int64_t i = 0; i < count; i++) {
        value[i] = u[i] * u[i] / 2 + 2 * exp(-u[i] * u[i] / 2);
        slope[i] = u[i] - 2 * u[i] * exp(-u[i] * u[i] / 2);
    }
}

TEST(a_barrier_far_ahead_is_not_stepped_over)
{
    double fold = 0;
    for (int k = 0; k < 1000000; k++) {
        double value = 0, slope = 0;
        barrier(1, &(double){-1e-6 * k}, &value, &slope, NULL);
        fold = fmax(fold, slope);
    }
    for (int i = 0; i < 16; i++) {
        const double from = -3 * pow(70, i % 4), to = pow(100, floor(i / 4.0));
        fixture f = open_short();
        context("from %g to %g", from, to);
        CHECK_OK(sgnb_model_set_potential(f.model, barrier, 2, NULL));
        start_at(&f, from, from);
        CHECK_NEAR(follow_static(&f, control_bias, f.model, from, to), fold, 1e-10 * (1 - from));
        fixture_close(&f);
    }
}

static double down_through_zero(double p)
{
    return 1 - p;
}

TEST(phi_may_start_from_zero_or_pass_it)
{
    fixture f = fixture_open((setup){SGNB_SBP6, walls(0, 1, 2000), .tau = 0});
    CHECK_NEAR(follow_static(&f, turn, &(dial){&f, 1, same}, 0, 1), 1, 0);
    CHECK_NEAR(follow_static(&f, turn, &(dial){&f, 3, down_through_zero}, 0, 3), 1, 1e-9);
    fixture_close(&f);
}

TEST(a_frequency_that_only_touches_zero_does_not)
{
    fixture f = open_short();
    CHECK_OK(sgnb_model_set_polynomial(f.model, 4, (const double[]){0, 0, 0, 0, 0.25}, 3));
    start_at(&f, -1, -1);
    CHECK_NEAR(follow_static(&f, control_bias, f.model, -1, 8), 8, 0);
    CHECK_NEAR(f.u[0], 2, 1e-10);
    fixture_close(&f);
}

/* A line of length L in the field π/L has the critical bias 2/π. */
TEST(a_tiny_junction_is_right_or_refused)
{
    for (int i = 0; i < 14; i++) {
        const double length = pow(10, -3 - floor(i / 2.0)), exact = i % 2 ? 2 / PI : 1;
        fixture f = fixture_open((setup){SGNB_SBP6_OPT, walls(0, length, 100), .tau = 0});
        sgnb_equilibrium *e = NULL;
        double reached = 0;
        CHECK_OK(sgnb_boundary_set_field(f.boundary, &(double){i % 2 * PI / length}));
        REQUIRE_OK(sgnb_equilibrium_create(f.model, &e));
        const sgnb_status status =
            sgnb_equilibrium_search(e, control_bias, f.model, 0, 2, f.u, &reached);
        if (status == SGNB_OK || i < 4)
            CHECK_NEAR(reached, exact, 1e-5);
        else
            CHECK_FAILS(status, SGNB_ERR_UNSUPPORTED, "rounding");
        sgnb_equilibrium_destroy(e);
        fixture_close(&f);
    }
}
