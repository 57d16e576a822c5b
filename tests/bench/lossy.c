/* The time to the voltages of a real junction, set-up included. The library makes its own choices,
 * and the loop gets its best step. Each has its coarsest grid that is right. */
#include "baselines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_BIASES = 9
};

/* In seconds, for one attempt. */
#define PATIENCE 1.5

typedef struct {
    double length, alpha, beta, field, load;
    int count;
    double first_bias, last_bias, tolerance;
} job;

/* How one side goes about it. A wait of 0 leaves that, and the window, to the library. */
typedef struct {
    int64_t cells;
    double share; /* of the loop's longest stable step */
    double wait, window, seconds;
    bool on_walls; /* the loop's points */
    /* Unless the order is 0, the loop runs again on twice the cells, with so many steps for each
     * one, and takes a Richardson step of that order. */
    int order, steps;
} attempt;

typedef void side(const job *j, attempt a, double *voltages);

static double bias_at(const job *j, int k)
{
    return j->first_bias + (j->last_bias - j->first_bias) * k / fmax(j->count - 1, 1);
}

/* A flowing chain in a field, and otherwise one fluxon. */
static double first_u(const double *x, double t, void *user)
{
    const job *const j = user;
    return j->field > 0 ? j->field * x[0] + 2 * t
                        : 4 * atan(exp((x[0] - j->length / 2 + 0.8 * t) / 0.6));
}

static double first_v(const double *x, double t, void *user)
{
    return (first_u(x, t + 1e-5, user) - first_u(x, t - 1e-5, user)) / 2e-5;
}

static void by_library(const job *given, attempt a, double *voltages)
{
    job j = *given;
    sgnb_grid *grid = NULL;
    sgnb_boundary *boundary = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    must(sgnb_grid_create(SGNB_SBP6_OPT, 1, &(sgnb_axis){0, j.length, a.cells, false}, &grid));
    must(sgnb_boundary_create(grid, &boundary));
    must(sgnb_boundary_set_field(boundary, &j.field));
    must(sgnb_boundary_set_load(boundary, SGNB_X_UPPER, 0, j.load));
    must(sgnb_model_create(grid, &model));
    must(sgnb_model_set_boundary(model, boundary));
    must(sgnb_model_set_damping(model, j.alpha, j.beta));
    must(sgnb_model_set_bias(model, fmax(j.first_bias, j.last_bias)));
    double *const u = allocate(2 * (size_t)(a.cells + 1) * sizeof *u), *const v = u + a.cells + 1;
    must(sgnb_grid_sample(grid, first_u, 0, &j, u));
    must(sgnb_grid_sample(grid, first_v, 0, &j, v));
    must(sgnb_stepper_create_auto(model, 0, u, v, 800.0 * j.count, &stepper));
    const double tau = sgnb_stepper_tau(stepper);
    for (int k = 0; k < j.count; k++) {
        must(sgnb_model_set_bias(model, bias_at(&j, k)));
        must(sgnb_stepper_step(stepper, llround(a.wait / tau)));
        must(a.wait > 0
                 ? sgnb_stepper_mean_voltage(stepper, llround(a.window / tau), &voltages[k], NULL)
                 : sgnb_stepper_steady_voltage(stepper, j.tolerance, llround(1e4 / tau),
                                               &voltages[k], NULL));
    }
    free(u);
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_boundary_destroy(boundary);
    sgnb_grid_destroy(grid);
}

/* With the library's window, and a reading about every 0.5. */
static double frog_mean(lossy_frog *f, double window)
{
    const int64_t stride = llround(ceil(0.5 / f->tau)),
                  readings = llround(window / f->tau) / stride;
    double phase = lossy_frog_phase(f), sum = 0, time = 0;
    for (int64_t k = 0; k < readings; k++) {
        const double before = phase, at = ((double)k + 0.5) / (double)readings,
                     weight = exp(-1 / (at * (1 - at)));
        lossy_frog_step(f, stride);
        phase = lossy_frog_phase(f);
        sum += weight * (phase - before);
        time += weight * (double)stride * f->tau;
    }
    return sum / time;
}

static double longest_step(const job *j, int64_t cells)
{
    const double h = j->length / (double)cells;
    return hypot(j->beta, h / sqrt(1 + h * h / 4)) - j->beta;
}

static void one_loop(job j, attempt a, double tau, double *voltages)
{
    const int64_t n = a.cells + a.on_walls, row = (n + 24) / 8 * 8;
    const double h = j.length / (double)a.cells;
    double *const room = allocate(3 * (size_t)row * sizeof *room);
    lossy_frog f = {n, a.on_walls, h,      tau,      j.alpha,        j.beta,
                    0, j.field,    j.load, room + 8, room + row + 8, room + 2 * row + 8};
    for (int64_t i = -1; i <= n; i++) {
        const double x = ((double)i + (a.on_walls ? 0 : 0.5)) * h;
        f.u[i] = first_u(&x, 0, &j);
        f.previous[i] = first_u(&x, -tau, &j);
    }
    for (int k = 0; k < j.count; k++) {
        f.bias = bias_at(&j, k);
        lossy_frog_step(&f, llround(a.wait / tau));
        voltages[k] = frog_mean(&f, a.window);
    }
    free(room);
}

static void by_loop(const job *j, attempt a, double *voltages)
{
    const double limit = longest_step(j, a.cells);
    const double tau =
        a.share * (a.order ? fmin(limit, a.steps * longest_step(j, 2 * a.cells)) : limit);
    one_loop(*j, a, tau, voltages);
    if (a.order == 0)
        return;
    double finer[MOST_BIASES] = {0};
    a.cells *= 2;
    one_loop(*j, a, tau / a.steps, finer);
    for (int k = 0; k < j->count; k++)
        voltages[k] = finer[k] + (finer[k] - voltages[k]) / (pow(2, a.order) - 1);
}

/* It also keeps the attempt's best time. */
static bool is_right(side *run, const job *j, const double *truth, attempt *a)
{
    double voltages[MOST_BIASES] = {0};
    const double start = seconds();
    run(j, *a, voltages);
    a->seconds = fmin(a->seconds, seconds() - start);
    bool right = true;
    for (int k = 0; k < j->count; k++)
        right &= fabs(voltages[k] - truth[k]) <= j->tolerance;
    return right;
}

/* A right grid is no fluke if the next two are right too. It gives up once it cannot beat `best`.
 */
static attempt coarsest(side *run, const job *j, const double *truth, attempt a, attempt best)
{
    attempt first = a;
    for (int right = 0; right < 3; a.cells += a.cells / 10) {
        a.seconds = HUGE_VAL;
        const bool good = is_right(run, j, truth, &a);
        if (right == 0 && a.seconds > fmin(best.seconds, PATIENCE))
            return best;
        first = right ? first : a;
        right = good ? right + 1 : 0;
    }
    return first;
}

/* The loop's wait and window, with hindsight: each is cut for as long as all stays right. */
static attempt shortest(const job *j, const double *truth, attempt best)
{
    for (int failures = 0, turn = 0; failures < 2; turn++) {
        attempt a = best;
        *(turn % 2 ? &a.window : &a.wait) *= 0.8;
        a.seconds = HUGE_VAL;
        const bool right = is_right(by_loop, j, truth, &a);
        best = right ? a : best;
        failures = right ? 0 : failures + 1;
    }
    return best;
}

static attempt best_loop(const job *j, const double *truth, attempt plain, bool extrapolated)
{
    static const double shares[] = {0.999, 0.8, 0.5};
    static const int ways[][2] = {{2, 2}, {2, 4}, {1, 2}};
    attempt best = plain;
    for (int i = 0; i < 2 * COUNT(shares) * (extrapolated ? COUNT(ways) : 1); i++) {
        const int *const way = ways[i / 2 / COUNT(shares)];
        plain.on_walls = i % 2 == 0;
        plain.share = shares[i / 2 % COUNT(shares)];
        plain.order = extrapolated ? way[0] : 0;
        plain.steps = way[1];
        best = coarsest(by_loop, j, truth, plain, best);
    }
    return j->count > 1 && best.share > 0 ? shortest(j, truth, best) : best;
}

static void race_job(const char *title, job j, const double *truth)
{
    const bool curve = j.count > 1;
    attempt plain = {30, 0, curve ? 200 : 500, curve ? 200 : 300, .seconds = HUGE_VAL};
    attempt loops[2] = {best_loop(&j, truth, plain, false), best_loop(&j, truth, plain, true)};
    plain.wait *= !curve;
    attempt ours = coarsest(by_library, &j, truth, plain, plain);
    for (int turn = 0; turn < 5; turn++) {
        for (int i = 0; i < 2; i++)
            if (loops[i].share > 0)
                (void)is_right(by_loop, &j, truth, &loops[i]);
        (void)is_right(by_library, &j, truth, &ours);
    }
    char name[100];
    printf(" %s\n", title);
    (void)snprintf(name, sizeof name, "libsgnb, on %d cells", (int)ours.cells);
    print_row(name, 1e3 * ours.seconds, "ms");
    for (int i = 0; i < 2; i++) {
        const attempt a = loops[i];
        const char *const kind = i ? "with Richardson" : "alone";
        if (a.share > 0)
            (void)snprintf(name, sizeof name, "loop %s: %d cells, %g of its limit, %.0f + %.0f",
                           kind, (int)a.cells, a.share, a.wait, a.window);
        else
            (void)snprintf(name, sizeof name, "loop %s: given up, so at least", kind);
        print_row(name, fmin(a.seconds, PATIENCE) / ours.seconds, "times as long");
    }
}

/* The loop's agreement vouches for the voltages of a fine grid. */
static void race_curve(const char *title, job j)
{
    double truth[MOST_BIASES];
    by_library(&j, (attempt){llround(j.length / 0.04), .wait = 400, .window = 400}, truth);
    race_job(title, j, truth);
}

void bench_lossy(void)
{
    const double voltage = 1.749123; /* from `make reference` */
    race_job("loaded flux flow, to a relative 1e-3",
             (job){20, 0.1, 0.02, 3, 0.3, 1, 0.25, 0.25, 1e-3 * voltage}, &voltage);
    race_job("the same to 1e-4", (job){20, 0.1, 0.02, 3, 0.3, 1, 0.25, 0.25, 1e-4 * voltage},
             &voltage);
    race_curve("nine biases of that junction, to 1e-4",
               (job){20, 0.1, 0.02, 3, 0.3, MOST_BIASES, 0.25, 0.45, 1e-4});

    race_curve("nine biases of a zero-field step with beta, to 1e-4",
               (job){10, 0.1, 0.02, 0, 0, MOST_BIASES, 0.4, 0.2, 1e-4});
    race_curve("the same with no beta", (job){10, 0.1, 0, 0, 0, MOST_BIASES, 0.4, 0.2, 1e-4});
}
