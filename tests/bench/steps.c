/* The cost of a step, in steps of the user's own loop. */
#include "baselines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void ac_drive(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid, (void)boundary;
    must(sgnb_model_set_ac_drive(model, NULL, 0.1, 0.7, 0));
}

static double wave(const double *x, double t, void *user)
{
    (void)x, (void)user;
    return 0.1 * sin(0.7 * t);
}

static void microwaves(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid, (void)model;
    must(sgnb_boundary_set_neumann(boundary, SGNB_X_LOWER, wave, NULL));
}

static void noise(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid, (void)boundary;
    must(sgnb_model_set_noise(model, 0.001, 1));
}

/* Its wells are at 0 and 2π, so that the same states serve. */
static void quartic(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid, (void)boundary;
    must(sgnb_model_set_polynomial(
        model, 4, (const double[]){0, 0, 0.5, -1 / (2 * M_PI), 1 / (8 * M_PI * M_PI)}, 10));
}

static settings furnished(settings s,
                          void (*furnish)(const sgnb_grid *, sgnb_boundary *, sgnb_model *))
{
    s.furnish = furnish;
    return s;
}

static sgnb_status change_bias(double factor, void *model)
{
    return sgnb_model_set_bias(model, 0.3 * factor);
}

void bench_junction(void)
{
    for (int64_t cells = 100; cells <= 1600; cells *= 4) {
        const settings s = {
            SGNB_CC,      1,          cells, SGNB_EXPLICIT, .courant = 0.5, .threads = 1,
            .alpha = 0.1, .bias = 0.3};
        settings sav = with_method(s, SGNB_SAV_SYMMETRIC);
        sav.beta = 0.01;
        const settings avf = with_method(sav, SGNB_AVF);
        const double long_step = 0.1 / spacing_of(s);
        const contender field[] = {
            leapfrog(s),
            library("EXPLICIT", s),
            library("  with an ac drive", furnished(s, ac_drive)),
            library("  with microwaves at a wall", furnished(s, microwaves)),
            library("  with noise", furnished(s, noise)),
            library("  with a phi^4 potential", furnished(s, quartic)),
            restless("  one step in each call, and a new bias for each", s, change_bias),
            library("SAV_SYMMETRIC with beta", sav),
            library("  at tau = 0.1", with_courant(sav, long_step)),
            library("AVF with beta", avf),
            library("  at tau = 0.1", with_courant(avf, long_step))};
        printf(" %d cells\n", (int)cells);
        race_aloud(field, COUNT(field));
    }
}

static void load(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid, (void)model;
    must(sgnb_boundary_set_load(boundary, SGNB_X_UPPER, 0, 0.3));
}

static contender stages_of(const char *name, settings s)
{
    contender c = library(name, s);
    c.points *= 5;
    return c;
}

/* The fixed cost is where the line through two sizes meets zero cells. */
void bench_stage(void)
{
    const settings s = {
        SGNB_CC,      1,          400, SGNB_RUNGE_KUTTA, .order = 4, .courant = 0.25, .threads = 1,
        .alpha = 0.1, .bias = 0.3};
    settings viscous = s, splitting = with_method(s, SGNB_EXPLICIT);
    viscous.beta = 0.01;
    splitting.order = 2;
    const settings real = furnished(with_scheme(viscous, SGNB_SBP6_OPT), load);
    const contender field[] = {leapfrog(s), stages_of("RUNGE_KUTTA", s),
                               stages_of("  with beta", viscous),
                               stages_of("  and on SBP6_OPT, with a load", real)};
    race_aloud(field, COUNT(field));
    const contender sizes[] = {library("EXPLICIT", with_cells(splitting, 64)),
                               library("", with_cells(splitting, 384)),
                               stages_of("RUNGE_KUTTA with beta", with_cells(viscous, 64)),
                               stages_of("", with_cells(viscous, 384)),
                               stages_of("  and on SBP6_OPT, with a load", with_cells(real, 63)),
                               stages_of("", with_cells(real, 383))};
    double ns[COUNT(sizes)];
    race(sizes, COUNT(sizes), ns);
    puts(" its fixed cost");
    for (int i = 0; i < COUNT(sizes); i += 2) {
        const double each = (384 * ns[i + 1] - 64 * ns[i]) / (384 - 64),
                     fixed = 64 * (ns[i] - each);
        printf("  %-62s %9.0f ns, or %.0f points\n", sizes[i].name, fixed, fixed / each);
    }
}

static double disc(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return hypot(x[0], x[1]) - 6.9;
}

static sgnb_grid *shaped(const sgnb_grid *base)
{
    sgnb_grid *grid = NULL;
    double *const level = sampled(base, disc, 0);
    must(sgnb_grid_create_shape(base, level, &grid));
    free(level);
    return grid;
}

static double taper(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return exp(-0.1 * x[0]);
}

static sgnb_grid *tapered(const sgnb_grid *base)
{
    sgnb_grid *grid = NULL;
    double *const width = sampled(base, taper, 0);
    must(sgnb_grid_create_medium(base, width, width, &grid));
    free(width);
    return grid;
}

static void race_variations(const char *name, settings s)
{
    settings shape = s, medium = s;
    shape.derive = shaped;
    medium.derive = tapered;
    const contender field[] = {library(name, s), library("  on a shape", shape),
                               library("  in a medium", medium),
                               library("  with a phi^4 potential", furnished(s, quartic))};
    race_aloud(field, COUNT(field));
}

void bench_plane(void)
{
    const settings sav = with_courant(standard, 0.25), fast = with_method(sav, SGNB_EXPLICIT);
    settings driven = fast;
    driven.alpha = 0.1;
    driven.bias = 0.3;
    const contender field[] = {
        leapfrog(driven),
        library("EXPLICIT", fast),
        library("  driven", driven),
        restless("  one step in each call, and a new bias for each", driven, change_bias),
        library("SAV_SYMMETRIC", standard),
        library("  on SBP4", with_scheme(standard, SGNB_SBP4)),
        library("  at tau = h/4", sav),
        library("  at the loop's longest step, 0.7 h", with_courant(sav, 0.7)),
        library("SAV", with_method(standard, SGNB_SAV)),
        library("MIDPOINT", with_method(standard, SGNB_MIDPOINT)),
        library("AVF", with_method(standard, SGNB_AVF)),
        library("  at tau = h/4", with_method(sav, SGNB_AVF)),
        cosine_solves(standard),
        arkode(standard)};
    race_aloud(field, COUNT(field));
    puts("");
    race_variations("EXPLICIT", fast);
    race_variations("SAV_SYMMETRIC at tau = h/4", sav);
}

void bench_long(void)
{
    const settings s = with_solver(standard, SGNB_SOLVER_CHEBYSHEV);
    const contender field[] = {
        leapfrog(s),
        cosine_solves(with_courant(s, 4)),
        library("SAV_SYMMETRIC by Chebyshev, at tau = h", with_courant(s, 1)),
        library("  at 4 h", with_courant(s, 4)),
        library("  at 16 h", with_courant(s, 16)),
        library("by CHOLMOD, at 16 h", with_solver(with_courant(s, 16), SGNB_SOLVER_CHOLMOD))};
    race_aloud(field, COUNT(field));
}
