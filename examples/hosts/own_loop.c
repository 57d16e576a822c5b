/* A host that keeps its own arrays and time loop, and borrows only the Laplacian, the boundary
 * terms, the solver and the energy.
 *
 * It runs the implicit midpoint rule on the line soliton u = 4 atan exp(x + y − t) in [−7, 7]².
 * At t = 1 the largest error should be the paper's 7.4948e-04, and the energy should be near
 * 16 (14 − ln(2 cosh 1)) = 205.97.
 *
 *     cc own_loop.c $(pkg-config --cflags --libs sgnb) -lm */
#include <math.h>
#include <sgnb.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CELLS = 56,
    SIZE = (CELLS + 1) * (CELLS + 1),
    STEPS = 100,
    SWEEPS = 4 /* each shrinks the error in a by τ²/4 */
};

static const double tau = 1.0 / STEPS;
static double u[SIZE], v[SIZE], a[SIZE], force[SIZE];

static void check(sgnb_status status)
{
    if (status != SGNB_OK) {
        (void)fprintf(stderr, "%s\n", sgnb_last_error());
        exit(EXIT_FAILURE);
    }
}

static double soliton(const double *x, double t, void *user)
{
    (void)user;
    return 4 * atan(exp(x[0] + x[1] - t));
}

/* ∂u/∂x = ∂u/∂y = −∂u/∂t, times the sign at `user`. */
static double slope(const double *x, double t, void *user)
{
    return *(const double *)user * 2 / cosh(x[0] + x[1] - t);
}

static void drift(void)
{
    for (int i = 0; i < SIZE; i++)
        u[i] += tau / 2 * v[i];
}

/* Solves (I − σΔ) a = Δu − sin(u + σa) with σ = τ²/4, where `t` is the middle of the step. */
static void kick(const sgnb_grid *grid, const sgnb_boundary *boundary, sgnb_solver *solver,
                 double t)
{
    check(sgnb_grid_laplacian(grid, u, force));
    check(sgnb_boundary_add_terms(boundary, t, u, v, force));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int i = 0; i < SIZE; i++)
            a[i] = force[i] - sin(u[i] + tau * tau / 4 * a[i]);
        check(sgnb_solver_solve(solver, a, a));
    }
    for (int i = 0; i < SIZE; i++)
        v[i] += tau * a[i];
}

static void report(const sgnb_grid *grid, double t)
{
    static double exact[SIZE];
    double error = 0, total = 0;
    check(sgnb_grid_sample(grid, soliton, t, NULL, exact));
    for (int i = 0; i < SIZE; i++)
        error = fmax(error, fabs(u[i] - exact[i]));

    sgnb_model *model = NULL;
    sgnb_energy *energy = NULL;
    check(sgnb_model_create(grid, &model));
    check(sgnb_energy_create(model, &energy));
    check(sgnb_energy_evaluate(energy, SGNB_ENERGY_TOTAL, u, v, &total));
    sgnb_energy_destroy(energy);
    sgnb_model_destroy(model);
    printf("error = %.4e\nenergy = %.2f\n", error, total);
}

int main(void)
{
    const sgnb_axis axes[2] = {{-7, 7, CELLS, false}, {-7, 7, CELLS, false}};
    double minus = -1, plus = 1;
    sgnb_grid *grid = NULL;
    sgnb_boundary *boundary = NULL;
    sgnb_solver *solver = NULL;
    check(sgnb_grid_create(SGNB_SBP4, 2, axes, &grid));
    check(sgnb_solver_create(grid, SGNB_SOLVER_AUTO, tau * tau / 4, &solver));
    check(sgnb_boundary_create(grid, &boundary));
    check(sgnb_boundary_set_neumann(boundary, SGNB_X_LOWER, slope, &minus));
    check(sgnb_boundary_set_neumann(boundary, SGNB_X_UPPER, slope, &plus));
    check(sgnb_boundary_set_neumann(boundary, SGNB_Y_LOWER, slope, &minus));
    check(sgnb_boundary_set_neumann(boundary, SGNB_Y_UPPER, slope, &plus));

    check(sgnb_grid_sample(grid, soliton, 0, NULL, u));
    check(sgnb_grid_sample(grid, slope, 0, &minus, v));
    for (int n = 0; n < STEPS; n++) {
        drift();
        kick(grid, boundary, solver, (n + 0.5) * tau);
        drift();
    }
    report(grid, STEPS * tau);

    sgnb_solver_destroy(solver);
    sgnb_boundary_destroy(boundary);
    sgnb_grid_destroy(grid);
    return EXIT_SUCCESS;
}
