/* The paper's test: u = 4 atan exp(x + y - t) with exact flux, up to t = 1. */
#include "accuracy.h"

#include "ring.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double soliton(const double *x, double t, void *user)
{
    (void)user;
    return 4 * atan(exp(x[0] + x[1] - t));
}

static double upper_flux(const double *x, double t, void *user)
{
    (void)user;
    return 2 / cosh(x[0] + x[1] - t);
}

/* This is also u_t. */
static double lower_flux(const double *x, double t, void *user)
{
    return -upper_flux(x, t, user);
}

static sgnb_stepper *set_up(const sgnb_grid *grid, settings s, int order, int64_t steps)
{
    sgnb_boundary *boundary = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    must(sgnb_boundary_create(grid, &boundary));
    for (sgnb_side side = SGNB_X_LOWER; side <= SGNB_Y_UPPER; side++)
        must(sgnb_boundary_set_neumann(boundary, side, side % 2 ? upper_flux : lower_flux, NULL));
    must(sgnb_model_create(grid, &model));
    must(sgnb_model_set_boundary(model, boundary));
    must(sgnb_stepper_create(model, s.method, 1 / (double)steps, &stepper));
    must(sgnb_stepper_set_solver(stepper, s.solver));
    must(sgnb_stepper_set_order(stepper, order));
    must(sgnb_stepper_set_threads(stepper, 1));
    double *const u = sampled(grid, soliton, 0), *const v = sampled(grid, lower_flux, 0);
    must(sgnb_stepper_set_state(stepper, 0, u, v));
    must(sgnb_stepper_prepare(stepper));
    free(u);
    free(v);
    sgnb_model_destroy(model);
    sgnb_boundary_destroy(boundary);
    return stepper;
}

static double max_error(const sgnb_grid *grid, const sgnb_stepper *stepper)
{
    double *const exact = sampled(grid, soliton, sgnb_stepper_time(stepper));
    double *const u = allocate((size_t)sgnb_grid_size(grid) * sizeof *u);
    must(sgnb_stepper_get_state(stepper, u, NULL));
    double error = 0;
    for (int64_t i = 0; i < sgnb_grid_size(grid); i++)
        error = fmax(error, fabs(u[i] - exact[i]));
    free(exact);
    free(u);
    return error;
}

/* The seconds for the set-up and all `steps`, of which only `taken` are run. */
static double time_to_solution(settings s, int order, int64_t steps, int64_t taken, double *error)
{
    const double start = seconds();
    sgnb_grid *const grid = ring_grid(s);
    sgnb_stepper *const stepper = set_up(grid, s, order, steps);
    const double ready = seconds();
    must(sgnb_stepper_step(stepper, taken));
    const double total = ready - start + (seconds() - ready) * (double)steps / (double)taken;
    *error = max_error(grid, stepper);
    sgnb_stepper_destroy(stepper);
    sgnb_grid_destroy(grid);
    return total;
}

void bench_accuracy(void)
{
    const settings paper = {SGNB_SBP4, 2, 448, SGNB_SAV, .solver = SGNB_SOLVER_CHOLMOD};
    const settings best = {SGNB_SBP6, 2, 308, SGNB_SAV_SYMMETRIC, .solver = SGNB_SOLVER_AUTO};
    double slow = HUGE_VAL, fast = HUGE_VAL, error = 0;
    for (int turn = 0; turn < 2; turn++) {
        slow = fmin(slow, time_to_solution(paper, 2, 6400, 100, &error));
        fast = fmin(fast, time_to_solution(best, 4, 32, 32, &error));
    }
    printf("  %-58s %9.2f s\n", "SBP4, 448^2, SAV, CHOLMOD: 6400 steps, scaled from 100", slow);
    printf("  %-58s %9.2f s\n", "SBP6, 308^2, SAV_SYMMETRIC at order 4: 32 steps", fast);
    print_at_most("its max error, in units of 1e-7", 1e7 * error, 2.3);
    print_at_least("times sooner", slow / fast, 300);
}
