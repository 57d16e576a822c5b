/* The search for a critical current, with its set-up. */
#include "ring.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    sgnb_boundary *boundary;
    sgnb_model *model;
    bool inline_feed;
} circuit;

static sgnb_status feed(double current, void *user)
{
    const circuit *const c = user;
    if (!c->inline_feed)
        return sgnb_model_set_bias(c->model, current);
    must(sgnb_boundary_set_flux(c->boundary, SGNB_X_LOWER, current / 2));
    return sgnb_boundary_set_flux(c->boundary, SGNB_X_UPPER, current / 2);
}

static sgnb_grid *grid_of(double length, double width, double h)
{
    const sgnb_axis axes[] = {{0, length, llround(length / h), false},
                              {0, width, llround(width / h), false}};
    sgnb_grid *grid = NULL;
    must(sgnb_grid_create(SGNB_SBP6_OPT, width > 0 ? 2 : 1, axes, &grid));
    return grid;
}

static double search_seconds(const sgnb_grid *grid, double field, bool inline_feed)
{
    const double start = seconds();
    double *const u = allocate((size_t)sgnb_grid_size(grid) * sizeof *u), current = 0;
    circuit c = {.inline_feed = inline_feed};
    sgnb_equilibrium *equilibrium = NULL;
    must(sgnb_boundary_create(grid, &c.boundary));
    must(sgnb_model_create(grid, &c.model));
    must(sgnb_model_set_boundary(c.model, c.boundary));
    must(sgnb_boundary_set_field(c.boundary, (const double[]){field, 0}));
    must(sgnb_equilibrium_create(c.model, &equilibrium));
    must(sgnb_equilibrium_search(equilibrium, feed, &c, 0, 100, u, &current));
    sgnb_equilibrium_destroy(equilibrium);
    sgnb_model_destroy(c.model);
    sgnb_boundary_destroy(c.boundary);
    free(u);
    return seconds() - start;
}

static double factor_seconds(const sgnb_grid *grid)
{
    const double start = seconds();
    sgnb_solver *solver = NULL;
    must(sgnb_solver_create(grid, SGNB_SOLVER_CHOLMOD, 1, &solver));
    sgnb_solver_destroy(solver);
    return seconds() - start;
}

void bench_search(void)
{
    static const double fields[] = {0.5, 1.5, 2.5};
    sgnb_grid *const plane = grid_of(8, 4, 0.1), *const line = grid_of(10, 0, 0.05),
                     *const longer = grid_of(100, 0, 0.05);
    for (int i = 0; i < 2 * COUNT(fields); i++) {
        double best[] = {HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL};
        for (int turn = 0; turn < 3; turn++) {
            const sgnb_grid *const grids[] = {plane, line, longer};
            for (int k = 0; k < 3; k++)
                best[k] = fmin(best[k], search_seconds(grids[k], fields[i / 2], i % 2));
            best[3] = fmin(best[3], factor_seconds(plane));
        }
        char name[100];
        (void)snprintf(name, sizeof name, "H = %g, %s: a plane of 80 x 40 cells", fields[i / 2],
                       i % 2 ? "in-line" : "overlap");
        print_row(name, 1e3 * best[0], "ms");
        print_row("  in set-ups of CHOLMOD on that grid", best[0] / best[3], "");
        print_row("  a line of length 10, on 200 cells", 1e3 * best[1], "ms");
        print_row("  one ten times as long, against that", best[2] / best[1], "");
    }
    sgnb_grid_destroy(longer);
    sgnb_grid_destroy(line);
    sgnb_grid_destroy(plane);
}
