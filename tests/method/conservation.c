/* What the methods preserve. */
#include "support/equation.h"
#include "support/problems.h"

/* The ring at h = 0.5 and tau = 0.1. By symmetry a quarter of the square stands for the whole. */
static fixture open_ring(sgnb_method method, sgnb_solver_kind solver)
{
    fixture f = fixture_open(
        (setup){SGNB_SBP2, walls(0, 7, 14), walls(0, 7, 14), method, 2, solver, .tau = 0.1});
    fixture_start(&f, 0, ring, NULL, NULL);
    return f;
}

/* The largest relative deviation of an energy from `start`, read a thousand times. */
static double deviation(const fixture *f, sgnb_quantity energy, double start, int64_t steps)
{
    double largest = 0;
    for (int i = 0; i < 1000; i++) {
        REQUIRE_OK(sgnb_stepper_step(f->stepper, steps / 1000));
        largest = fmax(largest, fabs(measure(f, energy) / start - 1));
    }
    return largest;
}

static double ring_deviation(sgnb_method method, sgnb_solver_kind solver, sgnb_quantity energy,
                             int64_t steps)
{
    fixture f = open_ring(method, solver);
    if (method == SGNB_SAV) /* as in the paper */
        CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, 0));
    const double largest = deviation(&f, energy, measure(&f, energy), steps);
    fixture_close(&f);
    return largest;
}

TEST(sav_keeps_its_modified_energy_for_1e5_steps)
{
    for (int i = 0; i < 2 * 2; i++)
        CHECK_BELOW(
            ring_deviation((sgnb_method)(i / 2), either_solver(i), SGNB_MODIFIED_ENERGY, 100000),
            5e-13);
}

/* At tau = 0.1 the extrapolation's instability sets the whole field rotating, and the rounding of a
 * large u then shows in the energy. */
TEST(the_shifted_sav_keeps_it_too_at_half_the_step)
{
    fixture f = open_ring(SGNB_SAV, SGNB_SOLVER_AUTO);
    CHECK_OK(sgnb_stepper_set_tau(f.stepper, 0.05));
    CHECK_BELOW(deviation(&f, SGNB_MODIFIED_ENERGY, measure(&f, SGNB_TRUE_ENERGY), 100000), 5e-13);
    fixture_close(&f);
}

TEST(the_papers_sav_alone_loses_the_true_energy)
{
    CHECK_BELOW(ring_deviation(SGNB_SAV_SYMMETRIC, SGNB_SOLVER_AUTO, SGNB_TRUE_ENERGY, 20000),
                0.01);
    CHECK_BELOW(ring_deviation(SGNB_MIDPOINT, SGNB_SOLVER_AUTO, SGNB_TRUE_ENERGY, 20000), 0.01);
    CHECK_BELOW(0.5, ring_deviation(SGNB_SAV, SGNB_SOLVER_AUTO, SGNB_TRUE_ENERGY, 20000));
}

/* A symplectic method keeps E plus a term in tau^2, up to terms in tau^4. With a = u_tt and U the
 * Hessian of the energy in u, that term is -((a, a) + (v, U v)) / 24 for MIDPOINT and (2 (v, U v) -
 * (a, a)) / 24 for Verlet. */
static double shadow_energy(fixture *f, sgnb_method method)
{
    double *a = scratch(f->size), *uv = scratch(f->size), aa = NAN, vuv = NAN;
    fixture_read(f);
    CHECK_OK(sgnb_grid_laplacian(f->grid, f->u, a));
    CHECK_OK(sgnb_grid_laplacian(f->grid, f->v, uv));
    for (int64_t p = 0; p < f->size; p++) {
        a[p] -= sin(f->u[p]);
        uv[p] = cos(f->u[p]) * f->v[p] - uv[p];
    }
    CHECK_OK(sgnb_grid_inner(f->grid, a, a, &aa));
    CHECK_OK(sgnb_grid_inner(f->grid, f->v, uv, &vuv));
    const double term = ((method == SGNB_MIDPOINT ? -1 : 2) * vuv - aa) / 24;
    return measure(f, SGNB_TRUE_ENERGY) + pow(sgnb_stepper_tau(f->stepper), 2) * term;
}

static const sgnb_method symplectic[] = {SGNB_MIDPOINT, SGNB_EXPLICIT};

/* The ring slowly breaks up into short waves, and E moves with them. That is no leak. */
TEST(the_shadow_energy_explains_the_rings_deviation_over_1e5_steps)
{
    for (int i = 0; i < COUNT(symplectic); i++) {
        fixture f = open_ring(symplectic[i], SGNB_SOLVER_AUTO);
        const double start = shadow_energy(&f, symplectic[i]);
        const double largest =
            deviation(&f, SGNB_TRUE_ENERGY, measure(&f, SGNB_TRUE_ENERGY), 100000);
        CHECK_BELOW(largest, 0.01);
        CHECK_RELATIVE(shadow_energy(&f, symplectic[i]), start, largest / 10);
        fixture_close(&f);
    }
}

/* The breather keeps its shape, so its energy swings as far in the last tenth as in the first. */
TEST(the_breathers_energy_has_no_trend_over_1e5_steps)
{
    for (int i = 0; i < COUNT(symplectic); i++) {
        fixture f = fixture_open(
            (setup){SGNB_SBP4, walls(0, 20, 80), .method = symplectic[i], .tau = 0.05});
        fixture_start(&f, 0, breather, NULL, NULL);
        const double start = measure(&f, SGNB_TRUE_ENERGY);
        const double early = deviation(&f, SGNB_TRUE_ENERGY, start, 10000);
        fixture_step(&f, 80000);
        CHECK_RELATIVE(deviation(&f, SGNB_TRUE_ENERGY, start, 10000), early, 0.02);
        fixture_close(&f);
    }
}

TEST(avf_keeps_the_true_energy_for_1e4_steps)
{
    for (int i = 0; i < 2; i++)
        CHECK_BELOW(ring_deviation(SGNB_AVF, either_solver(i), SGNB_TRUE_ENERGY, 10000), 1e-12);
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
        if (s.method == SGNB_MIDPOINT || s.method == SGNB_EXPLICIT)
            CHECK_BELOW(symplectic_defect(s), 1e-9);
        else if (s.method == SGNB_AVF && s.order == 2) /* which shows that the measure can fail */
            CHECK_BELOW(1e-5, symplectic_defect(s));
    }
}
