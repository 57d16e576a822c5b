/* The paper's test: u = 4 atan exp(x + y - t) with exact flux, up to t = 1. */
#include "baselines.h"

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

static void exact_flux(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid, (void)model;
    for (sgnb_side side = SGNB_X_LOWER; side <= SGNB_Y_UPPER; side++)
        must(sgnb_boundary_set_neumann(boundary, side, side % 2 ? upper_flux : lower_flux, NULL));
}

enum {
    MOST_LEVELS = 3
};
#define TOLERANCE 1e-6

typedef struct {
    settings s;
    int levels; /* The loop's runs, each on twice the cells. The library has none. */
    double error, seconds;
} entry;

/* A Courant number of 0 leaves the method and the step to the library. */
static void by_library(entry *e)
{
    const double start = seconds();
    settings s = e->s;
    s.furnish = exact_flux;
    sgnb_grid *const grid = ring_grid(s);
    sgnb_model *const model = model_of(grid, s);
    sgnb_stepper *stepper = NULL;
    double *const u = sampled(grid, soliton, 0), *const v = sampled(grid, lower_flux, 0);
    if (s.courant > 0) {
        s.courant = 1 / ceil(1 / (s.courant * spacing_of(s))) / spacing_of(s);
        stepper = stepper_of(model, s);
        must(sgnb_stepper_set_state(stepper, 0, u, v));
    } else {
        must(sgnb_stepper_create_auto(model, 0, u, v, 1, &stepper));
        must(sgnb_stepper_set_threads(stepper, s.threads));
    }
    must(sgnb_stepper_advance_to(stepper, 1));
    must(sgnb_stepper_get_state(stepper, u, NULL));
    e->seconds = fmin(e->seconds, seconds() - start);

    must(sgnb_grid_sample(grid, soliton, 1, NULL, v));
    e->error = 0;
    for (int64_t i = 0; i < sgnb_grid_size(grid); i++)
        e->error = fmax(e->error, fabs(u[i] - v[i]));
    free(u);
    free(v);
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
}

static const settings chosen = {SGNB_SBP8_OPT, 2, 176, SGNB_EXPLICIT, .courant = 0.85, .order = 4};

double soliton_seconds(int threads, double *error)
{
    entry e = {with_threads(chosen, threads), .seconds = HUGE_VAL};
    by_library(&e);
    *error = e.error;
    return e.seconds;
}

static double frog_flux(double x, double y, double t, int sign)
{
    return sign * upper_flux((const double[]){x, y}, t, NULL);
}

/* Richardson's steps give the answer at the coarsest run's points. They are not timed. */
static void by_loop(entry *e)
{
    static const double weights[][MOST_LEVELS] = {{-1.0 / 3, 4.0 / 3},
                                                  {1.0 / 45, -20.0 / 45, 64.0 / 45}};
    const double start = seconds(), steps = ceil(1 / (e->s.courant * spacing_of(e->s)));
    const settings s = with_courant(e->s, 1 / steps / spacing_of(e->s));
    const int levels = e->levels;
    frog *runs[MOST_LEVELS] = {0};
    for (int k = 0; k < levels; k++) {
        runs[k] = frog_new(with_cells(s, s.cells << k));
        runs[k]->flux = frog_flux;
        frog_start_soliton(runs[k]);
        frog_step(runs[k], ((int64_t)steps << k) - 1);
    }
    e->seconds = fmin(e->seconds, seconds() - start);

    e->error = 0;
    for (int64_t point = 0; point < (s.cells + 1) * (s.cells + 1); point++) {
        const int64_t i = point % (s.cells + 1), j = point / (s.cells + 1);
        double u = 0;
        for (int k = 0; k < levels; k++)
            u += weights[levels - 2][k] * *frog_at(runs[k], runs[k]->u, i << k, j << k);
        const double x = (double)(i + j) * spacing_of(s) - RING_WIDTH;
        e->error = fmax(e->error, fabs(u - soliton((const double[]){x, 0}, 1, NULL)));
    }
    for (int k = 0; k < levels; k++)
        frog_free(runs[k]);
}

static void run(entry *e)
{
    (e->levels ? by_loop : by_library)(e);
}

static entry coarsest(settings s, int levels)
{
    entry e = {with_threads(s, 1), levels, HUGE_VAL, 0};
    for (e.s.cells = 40; e.error > TOLERANCE && e.s.cells < 1000;) {
        e.s.cells += e.s.cells / 25;
        e.seconds = HUGE_VAL;
        run(&e);
    }
    return e;
}

void bench_soliton(void)
{
    const settings loop = {SGNB_SBP2, 2, .courant = 0.707};
    static const char *const names[] = {"EXPLICIT at order 4 on SBP8_OPT",
                                        "the automatic choice on SBP6_OPT",
                                        "two runs of the loop, and Richardson", "three runs"};
    entry field[] = {coarsest(chosen, 0), coarsest((settings){SGNB_SBP6_OPT, .dim = 2}, 0),
                     coarsest(loop, 2), coarsest(loop, 3)};
    for (int turn = 0; turn < 7 * COUNT(field); turn++)
        run(&field[turn % COUNT(field)]);
    for (int i = 0; i < COUNT(field); i++) {
        char name[100];
        (void)snprintf(name, sizeof name, "%s: %d^2, error %.1e", names[i], (int)field[i].s.cells,
                       field[i].error);
        printf("  %-62s %9.2f ms %8.2f\n", name, 1e3 * field[i].seconds,
               field[i].seconds / field[0].seconds);
    }
}
