/* The time to the bias at which a junction with L = 10 and H = 1 loses its Meissner state. Each way
 * has its coarsest grid that gives the equation's own answer. */
#include "baselines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH 10.0
#define FIELD 1.0
#define TOLERANCE 1e-5

static sgnb_status set_bias(double bias, void *model)
{
    return sgnb_model_set_bias(model, bias);
}

static void applied_field(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid, (void)model;
    must(sgnb_boundary_set_field(boundary, &(double){FIELD}));
}

static double by_library(int64_t cells)
{
    const settings s = {SGNB_SBP6_OPT, 1, .axes = &(sgnb_axis){0, LENGTH, cells, false},
                        .furnish = applied_field};
    sgnb_grid *const grid = ring_grid(s);
    sgnb_model *const model = model_of(grid, s);
    sgnb_equilibrium *equilibrium = NULL;
    double *const u = allocate((size_t)sgnb_grid_size(grid) * sizeof *u), current = 0;
    must(sgnb_equilibrium_create(model, &equilibrium));
    must(sgnb_equilibrium_follow(equilibrium, set_bias, model, 0, 1, u, &current));
    sgnb_equilibrium_destroy(equilibrium);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
    free(u);
    return current;
}

/* Each tells whether a stable state is near u, on n cell centres, and leaves it there. `room`
 * holds four such rows, with their ghosts. */
typedef bool trial(int64_t n, double bias, double *u, double *room);

/* By Thomas's algorithm. A pivot that is not positive shows that stability is lost. */
static bool newton(int64_t n, double bias, double *u, double *room)
{
    const double h = LENGTH / (double)n;
    double *const inverse = room, *const rhs = room + n;
    for (int iteration = 0; iteration < 30; iteration++) {
        u[-1] = u[0] - h * FIELD;
        u[n] = u[n - 1] + h * FIELD;
        for (int64_t i = 0; i < n; i++)
            rhs[i] = u[i - 1] - 2 * u[i] + u[i + 1] + h * h * (bias - sin(u[i]));
        for (int64_t i = 0; i < n; i++)
            inverse[i] = 2 + h * h * cos(u[i]);
        inverse[0] = 1 / (inverse[0] - 1);
        inverse[n - 1] -= 1;
        for (int64_t i = 1; i < n; i++) {
            inverse[i] = 1 / (inverse[i] - inverse[i - 1]);
            rhs[i] += rhs[i - 1] * inverse[i - 1];
            if (inverse[i] < 0)
                return false;
        }
        double change = 0, largest = 0;
        for (int64_t i = n - 1; i >= 0; i--) {
            change = (rhs[i] + change) * inverse[i];
            u[i] += change;
            largest = fmax(largest, fabs(change));
        }
        if (largest < 1e-4 || largest > 2)
            return largest < 1;
    }
    return false;
}

/* It ends when the phase has slipped, or moves too slowly for a bias of 1e-6 past the fold. */
static bool waiting(int64_t n, double bias, double *u, double *room)
{
    const double h = LENGTH / (double)n;
    double *const rows[] = {room + 1, room + n + 3, room + 2 * n + 5};
    lossy_frog f = {n, false, h, 0.95 * h, 1, 0, bias, FIELD, 0, rows[0], rows[1], rows[2]};
    memcpy(f.u, u, (size_t)n * sizeof *u);
    memcpy(f.previous, u, (size_t)n * sizeof *u);
    const int64_t stride = llround(8 / f.tau);
    double phase = lossy_frog_phase(&f), before = phase - 1;
    while (phase < 2 * M_PI && fabs(phase - before) > 1e-6) {
        before = phase;
        lossy_frog_step(&f, stride);
        phase = lossy_frog_phase(&f);
    }
    memcpy(u, f.u, (size_t)n * sizeof *u);
    return phase < 2 * M_PI;
}

/* From the latest state that held. */
static double bisect(trial *holds, int64_t n, double width)
{
    const size_t bytes = (size_t)n * sizeof(double);
    double *const held = allocate(6 * (bytes + 16)), *const u = held + n + 1, lower = 0, upper = 1;
    (void)holds(n, 0, u, u + n + 1);
    memcpy(held, u, bytes);
    while (upper - lower > width) {
        const double bias = (lower + upper) / 2;
        const bool stays = holds(n, bias, u, u + n + 1);
        memcpy(stays ? held : u, stays ? u : held, bytes);
        *(stays ? &lower : &upper) = bias;
    }
    free(held);
    return (lower + upper) / 2;
}

static double extrapolated(trial *holds, int64_t cells, double width)
{
    return (4 * bisect(holds, 2 * cells, width) - bisect(holds, cells, width)) / 3;
}

static double by_newton(int64_t cells)
{
    return extrapolated(newton, cells, TOLERANCE / 2);
}

static double by_loop(int64_t cells)
{
    return extrapolated(waiting, cells, TOLERANCE / 2);
}

typedef struct {
    double (*way)(int64_t cells);
    int64_t cells;
} entry;

static void repeat(void *data, int64_t times)
{
    const entry *const e = data;
    for (; times > 0; times--)
        (void)e->way(e->cells);
}

/* A right grid is no fluke if the next two are right too. */
static contender coarsest(const char *name, double (*way)(int64_t), double truth)
{
    entry *const e = allocate(sizeof *e);
    e->way = way;
    for (int64_t cells = 20, right = 0; right < 3 && cells < 1000; cells += cells / 10) {
        e->cells = right ? e->cells : cells;
        right = fabs(way(cells) - truth) <= TOLERANCE ? right + 1 : 0;
    }
    printf("  %s needs %d cells\n", name, (int)e->cells);
    return (contender){name, 1, e, repeat, free};
}

void bench_critical(void)
{
    const double truth = extrapolated(newton, 1000, 1e-9);
    const contender field[] = {
        coarsest("following the state on SBP6_OPT", by_library, truth),
        coarsest("bisection by the loop, with Richardson", by_loop, truth),
        coarsest("bisection by Newton's method, with Richardson", by_newton, truth)};
    race_aloud(field, COUNT(field));
}
