/* The time to a physicist's answer, set-up included. */
#include "baselines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The first zero-field step of a junction with L = 10, alpha = 0.1 and a bias of 0.4, from `make
 * reference`. */
#define VOLTAGE 0.597423
#define TRANSIENT 400
#define WINDOW 200

static double fluxon(const double *x, double t, void *user)
{
    (void)user;
    return 4 * atan(exp((x[0] + 0.8 * t) / 0.6));
}

static double fluxon_v(const double *x, double t, void *user)
{
    (void)user;
    return 1.6 / 0.6 / cosh((x[0] + 0.8 * t) / 0.6);
}

/* A Courant number of 0 leaves the method and the step to the library. */
static double our_voltage(settings s)
{
    sgnb_grid *const grid = ring_grid(s);
    sgnb_model *const model = model_of(grid, s);
    sgnb_stepper *stepper = s.courant > 0 ? stepper_of(model, s) : NULL;
    double *const u = sampled(grid, fluxon, 0), *const v = sampled(grid, fluxon_v, 0), voltage = 0;
    must(stepper ? sgnb_stepper_set_state(stepper, 0, u, v)
                 : sgnb_stepper_create_auto(model, 0, u, v, TRANSIENT + WINDOW, &stepper));
    const double tau = sgnb_stepper_tau(stepper);
    if (sgnb_stepper_step(stepper, llround(TRANSIENT / tau)) == SGNB_OK)
        must(sgnb_stepper_mean_voltage(stepper, llround(WINDOW / tau), &voltage, NULL));
    free(u);
    free(v);
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
    return voltage;
}

static double mean_phase(const frog *f)
{
    double sum = 0;
    for (int64_t i = 0; i < f->n; i++)
        sum += *frog_at(f, f->u, i, 0);
    return sum / (double)f->n;
}

/* With the same window, and a reading every 0.25. */
static double frog_voltage(settings s)
{
    frog *const f = frog_new(s);
    for (int64_t i = 0; i < f->n; i++) {
        const double x = frog_place(f, i);
        *frog_at(f, f->u, i, 0) = fluxon(&x, 0, NULL);
        *frog_at(f, f->previous, i, 0) = fluxon(&x, -f->tau, NULL);
    }
    frog_step(f, llround(TRANSIENT / f->tau));
    const int64_t stride = llround(0.25 / f->tau);
    double phase = mean_phase(f), sum = 0, time = 0;
    for (int k = 0; k < 4 * WINDOW; k++) {
        const double before = phase, at = (k + 0.5) / (4 * WINDOW),
                     weight = exp(-1 / (at * (1 - at)));
        frog_step(f, stride);
        phase = mean_phase(f);
        sum += weight * (phase - before);
        time += weight * (double)stride * f->tau;
    }
    frog_free(f);
    return sum / time;
}

static double extrapolated_voltage(settings s)
{
    sgnb_axis finer = *s.axes;
    finer.cells *= 2;
    const double coarse = frog_voltage(s);
    s.axes = &finer;
    return (4 * frog_voltage(s) - coarse) / 3;
}

typedef struct {
    settings s;
    double seconds;
} entry;

/* The coarsest grid that is right, and is no fluke: the next two must be right too. */
static void search(double (*voltage)(settings), settings s, int64_t cells, entry *best)
{
    entry first = {s, HUGE_VAL};
    for (int right = 0; right < 3; cells += cells / 10) {
        const sgnb_axis axis = {-5, 5, cells, false};
        double time = HUGE_VAL;
        bool good = true;
        s.axes = &axis;
        s.cells = cells;
        for (int turn = 0; good && turn < (right ? 1 : 4); turn++) {
            const double start = seconds();
            good = fabs(voltage(s) / VOLTAGE - 1) <= 1e-5;
            time = fmin(time, seconds() - start);
        }
        if (right == 0 && (time > 1.5 * best->seconds || cells > 5000))
            return;
        if (right == 0)
            first = (entry){s, time};
        right = good ? right + 1 : 0;
    }
    if (first.seconds < best->seconds)
        *best = first;
}

static void print_entry(const char *title, entry e, double seconds)
{
    char name[100];
    (void)snprintf(name, sizeof name, "%s: %d cells, tau/h = %g", title, (int)e.s.cells,
                   e.s.courant);
    printf("  %-62s %9.2f ms %8.2f\n", name, 1e3 * e.seconds, e.seconds / seconds);
}

void bench_voltage(void)
{
    static const double courants[] = {0.999, 0.95, 0.8, 0.5};
    settings s = {SGNB_CC, 1, 0, SGNB_EXPLICIT, .threads = 1, .alpha = 0.1, .bias = 0.4};
    entry loop = {s, HUGE_VAL}, extrapolated = loop, tuned = loop, automatic = loop;
    for (int i = 0; i < COUNT(courants); i++) {
        search(frog_voltage, with_courant(s, courants[i]), 200, &loop);
        search(extrapolated_voltage, with_courant(s, courants[i]), 50, &extrapolated);
    }
    search(our_voltage, with_scheme(s, SGNB_SBP6_OPT), 50, &automatic);
    for (int i = 0; i < 3 * 2 * 3; i++) {
        s.scheme = (const sgnb_scheme[]){SGNB_SBP6_OPT, SGNB_SBP8_OPT, SGNB_SBP4}[i % 3];
        s.order = 4 + 2 * (i / 3 % 2);
        search(our_voltage, with_courant(s, (const double[]){1.22, 1, 0.8}[i / 6]), 50, &tuned);
    }
    print_entry("the automatic choice on SBP6_OPT", automatic, automatic.seconds);
    print_entry("our best scheme, order and step", tuned, automatic.seconds);
    print_entry("the loop", loop, automatic.seconds);
    print_entry("two runs of the loop, and Richardson", extrapolated, automatic.seconds);
}
