#include "ring.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const settings standard = {SGNB_CC, 2, 1024, SGNB_SAV_SYMMETRIC, SGNB_SOLVER_AUTO, 0.04, 1};

void must(sgnb_status status)
{
    if (status != SGNB_OK) {
        (void)fprintf(stderr, "bench: %s\n", sgnb_last_error());
        exit(EXIT_FAILURE);
    }
}

double ring(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 4 * atan(exp(3 - hypot(x[0], x[1])));
}

sgnb_grid *ring_grid(settings s)
{
    const sgnb_axis axis = {-RING_WIDTH / 2, RING_WIDTH / 2, s.cells, false};
    sgnb_grid *grid = NULL;
    must(sgnb_grid_create(s.scheme, s.dim, (const sgnb_axis[]){axis, axis}, &grid));
    return grid;
}

double *sampled(const sgnb_grid *grid, sgnb_function f, double t)
{
    const int64_t nx = sgnb_grid_points(grid, 0);
    const double *const xs = sgnb_grid_coordinates(grid, 0), *const ys =
                                                                 sgnb_grid_coordinates(grid, 1);
    double *const u = allocate((size_t)sgnb_grid_size(grid) * sizeof *u);
    /* sgnb_grid_sample keeps a copy until it has succeeded, which would show in the peak memory. */
    for (int64_t i = 0; i < sgnb_grid_size(grid); i++)
        u[i] = f((const double[]){xs[i % nx], ys ? ys[i / nx] : 0}, t, NULL);
    return u;
}

sgnb_stepper *ring_stepper(const sgnb_grid *grid, settings s, const double *u)
{
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    must(sgnb_model_create(grid, &model));
    must(sgnb_stepper_create(model, s.method, s.courant * RING_WIDTH / (double)s.cells, &stepper));
    must(sgnb_stepper_set_solver(stepper, s.solver));
    must(sgnb_stepper_set_threads(stepper, s.threads));
    must(sgnb_stepper_set_state(stepper, 0, u, NULL));
    must(sgnb_stepper_prepare(stepper));
    sgnb_model_destroy(model);
    return stepper;
}

static void step(void *stepper, int64_t steps)
{
    must(sgnb_stepper_step(stepper, steps));
}

static void destroy(void *stepper)
{
    sgnb_stepper_destroy(stepper);
}

contender library(const char *name, settings s)
{
    sgnb_grid *const grid = ring_grid(s);
    double *const u = sampled(grid, ring, 0);
    const contender c = {name, (double)sgnb_grid_size(grid), ring_stepper(grid, s, u), step,
                         destroy};
    free(u);
    sgnb_grid_destroy(grid);
    return c;
}
