/* What the methods preserve. */
#include "support/equation.h"
#include "support/problems.h"

typedef struct {
    double modified, true_energy; /* the largest relative deviations */
    double trend;                 /* of the true energy, between the means of the two halves */
} deviations;

/* The ring at h = 0.5 and tau = 0.1. By symmetry a quarter of the square stands for the whole. */
static deviations run_ring(setup s, int64_t steps)
{
    enum {
        SAMPLES = 1000
    };
    s.scheme = SGNB_SBP2;
    s.x = s.y = walls(0, 7, 14);
    s.tau = 0.1;
    fixture f = fixture_open(s);
    fixture_start(&f, 0, ring, NULL, NULL);
    const double start = measure(&f, SGNB_TRUE_ENERGY);
    deviations d = {0};
    for (int i = 0; i < SAMPLES; i++) {
        REQUIRE_OK(sgnb_stepper_step(f.stepper, steps / SAMPLES));
        const double deviation = measure(&f, SGNB_TRUE_ENERGY) / start - 1;
        d.modified = fmax(d.modified, fabs(measure(&f, SGNB_MODIFIED_ENERGY) / start - 1));
        d.true_energy = fmax(d.true_energy, fabs(deviation));
        d.trend += (2 * i < SAMPLES ? -2 : 2) * deviation / SAMPLES;
    }
    fixture_close(&f);
    return d;
}

TEST(sav_keeps_its_modified_energy_for_1e5_steps)
{
    for (int i = 0; i < 2 * 2; i++) {
        const setup s = {.method = (sgnb_method)(i / 2), .solver = either_solver(i)};
        CHECK_BELOW(run_ring(s, 100000).modified, 5e-13);
    }
}

TEST(only_the_symmetric_sav_keeps_the_true_energy_close)
{
    CHECK_BELOW(run_ring((setup){.method = SGNB_SAV_SYMMETRIC}, 20000).true_energy, 0.01);
    CHECK_BELOW(0.1, run_ring((setup){.method = SGNB_SAV}, 20000).true_energy);
}

TEST(symplectic_methods_show_no_trend_in_1e5_steps)
{
    static const sgnb_method methods[] = {SGNB_MIDPOINT, SGNB_EXPLICIT};
    for (int i = 0; i < COUNT(methods); i++) {
        const deviations d = run_ring((setup){.method = methods[i]}, 100000);
        CHECK_BELOW(d.true_energy, 0.01);
        CHECK_BELOW(fabs(d.trend), d.true_energy / 10);
    }
}

TEST(avf_keeps_the_true_energy_for_1e4_steps)
{
    for (int i = 0; i < 2; i++) {
        const setup s = {.method = SGNB_AVF, .solver = either_solver(i)};
        CHECK_BELOW(run_ring(s, 10000).true_energy, 1e-12);
    }
    for (int i = 0; i < SCHEMES; i++) {
        const setup s = {(sgnb_scheme)i,  walls(0, 8, 16),  .method = SGNB_AVF,
                         2 + 2 * (i % 3), either_solver(i), 0.05};
        fixture f = open_random(s, WITH_PHI | WITH_KAPPA, 1);
        const double start = measure(&f, SGNB_TRUE_ENERGY);
        fixture_step(&f, 10000);
        CHECK_RELATIVE(measure(&f, SGNB_TRUE_ENERGY), start, 1e-12);
        fixture_close(&f);
    }
}

TEST(the_budget_closes_over_1e4_steps)
{
    static const sgnb_method methods[] = {SGNB_SAV, SGNB_SAV_SYMMETRIC, SGNB_AVF};
    for (int i = 0; i < 2 * 2 * COUNT(methods); i++) {
        const setup line = {SGNB_SBP4, walls(0, 20, 40), .tau = 0.1};
        const setup annulus = {SGNB_SBP2, periodic(0, 8, 16), walls(0, 2, 4), .tau = 0.1};
        setup s = i / 2 % 2 ? annulus : line;
        s.method = methods[i / 4];
        s.solver = either_solver(i);
        fixture f = open_random(s, ALL_TERMS & ~WITH_CALLBACK, 2);
        const double start = measure(&f, SGNB_MODIFIED_ENERGY);
        fixture_step(&f, 10000);
        const double work = measure(&f, SGNB_WORK), lost = measure(&f, SGNB_DISSIPATION);
        CHECK_NEAR(measure(&f, SGNB_MODIFIED_ENERGY) - start, work - lost, 1e-11 * fabs(work));
        fixture_close(&f);
    }
}

static double budget_gap(setup s)
{
    fixture f = open_random(s, ALL_TERMS, 3);
    const double start = measure(&f, SGNB_TRUE_ENERGY);
    fixture_advance(&f, 2.3);
    const double gap = measure(&f, SGNB_TRUE_ENERGY) - start - measure(&f, SGNB_WORK) +
                       measure(&f, SGNB_DISSIPATION);
    fixture_close(&f);
    return fabs(gap);
}

TEST(the_other_methods_close_the_budget_as_the_step_shrinks)
{
    for (int i = 0; i < 2 * 3; i++) {
        setup s = {SGNB_SBP2,         walls(0, 8, 8),
                   periodic(0, 7, 7), i % 2 ? SGNB_EXPLICIT : SGNB_MIDPOINT,
                   2 + 2 * (i / 2),   .tau = 0.05};
        const double coarse = budget_gap(s);
        s.tau /= 2;
        CHECK_BELOW(budget_gap(s), coarse / 3);
    }
}

/* The largest entry of J'(Omega)J - Omega, where J is the Jacobian of one step by central
 * differences, and Omega is the form (du, dv') - (dv, du') in the grid's inner product. */
static double symplectic_defect(setup s)
{
    const double epsilon = 1e-5;
    fixture f = open_random(s, WITH_PHI | WITH_KAPPA | DRIVES, 4);
    const int64_t n = f.size, nx = sgnb_grid_points(f.grid, 0);
    double *state = scratch(2 * n), *jacobian = scratch(4 * n * n), *weights = scratch(n);
    CHECK_OK(sgnb_stepper_get_state(f.stepper, state, state + n));
    for (int64_t k = 0; k < 4 * n; k++) {
        const double nudge = k % 2 ? epsilon : -epsilon;
        double *moved = scratch_copy(state, 2 * n), *column = jacobian + k / 2 * 2 * n;
        moved[k / 2] += nudge;
        CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, moved, moved + n));
        fixture_step(&f, 1);
        for (int64_t p = 0; p < n; p++) {
            column[p] += f.u[p] / (2 * nudge);
            column[n + p] += f.v[p] / (2 * nudge);
        }
    }
    for (int64_t p = 0; p < n; p++)
        weights[p] = sgnb_grid_weights(f.grid, 0)[p % nx] * sgnb_grid_weights(f.grid, 1)[p / nx];
    fixture_close(&f);

    double *defect = scratch(4 * n * n);
    for (int64_t i = 0; i < 2 * n; i++)
        for (int64_t j = i + 1; j < 2 * n; j++) {
            const double *a = jacobian + i * 2 * n, *b = jacobian + j * 2 * n;
            double form = j == i + n ? -weights[i] : 0;
            for (int64_t p = 0; p < n; p++)
                form += weights[p] * (a[p] * b[n + p] - a[n + p] * b[p]);
            defect[i * 2 * n + j] = form;
        }
    return max_difference(defect, NULL, 4 * n * n);
}

TEST(midpoint_and_explicit_steps_are_symplectic)
{
    const setup plane = {SGNB_SBP4, walls(0, 7, 7), periodic(0, 6, 5), .tau = 0.3};
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant(plane, variant);
        if (!conserves(s.method))
            CHECK_BELOW(symplectic_defect(s), 1e-9);
        else if (s.method == SGNB_AVF && s.order == 2) /* which shows that the measure can fail */
            CHECK_BELOW(1e-5, symplectic_defect(s));
    }
}
