/* The mean voltage, as a weighted Birkhoff average of the mean phase's increments. */
#include "grid/values.h"
#include "method/splitting.h"
#include "stepper/settling.h"
#include "stepper/stepper.h"

#include <inttypes.h>
#include <math.h>

/* The phase is read after each batch of EXPLICIT's steps, if that still gives so many readings, and
 * four to a radian of the plasma oscillation. */
enum {
    FEWEST_READINGS = 512,
    LONGEST_STRIDE = 3 * SGNB_MAX_DRIFTS
};

typedef struct {
    double phase, time;
} average;

static void add(average *sum, double s, double phase, double time)
{
    const double weight = sgnb_birkhoff_weight(s);
    sum->phase += weight * phase;
    sum->time += weight * time;
}

static sgnb_status check_mean(const char *name, int64_t steps, const double *voltage)
{
    if (steps < 1)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "%s is %" PRId64 "; a mean needs at least 1", name,
                         steps);
    return SGNB_NOT_NULL(voltage);
}

static sgnb_status check_voltage(const sgnb_stepper *stepper, int64_t steps, const double *voltage)
{
    SGNB_TRY(check_mean("steps", steps, voltage));
    return sgnb_check_steps(stepper, steps);
}

sgnb_status sgnb_stepper_mean_voltage(sgnb_stepper *stepper, int64_t steps, double *voltage,
                                      double *error)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, check_voltage(stepper, steps, voltage), "steps",
                     (double)steps);
    sgnb_run *const run = stepper->run;
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    const double tau = run->settings.tau, area = sgnb_grid_area(stepper->grid);
    const double most =
        fmin(LONGEST_STRIDE, 0.25 / (tau * sqrt(fmax(1, sgnb_terms_stiffness(&terms)))));
    const int64_t stride = sgnb_clamp(steps / FEWEST_READINGS, 1, (int64_t)most);
    average whole = {0, 0}, halves[2] = {{0, 0}, {0, 0}};
    double phase = sgnb_run_integrate(run, &terms, SGNB_ONLY(SGNB_PHASE));
    for (int64_t done = 0; done < steps; done += stride) {
        const int64_t count = sgnb_min(stride, steps - done);
        SGNB_TRY(sgnb_take_steps(stepper, count));
        const double before = phase, s = ((double)done + (double)count / 2) / (double)steps;
        phase = sgnb_run_integrate(run, &terms, SGNB_ONLY(SGNB_PHASE));
        add(&whole, s, (phase - before) / area, (double)count * tau);
        add(&halves[s > 0.5], 2 * s - (s > 0.5), (phase - before) / area, (double)count * tau);
    }
    SGNB_TRY(sgnb_return_result(stepper->grid, "the voltage", whole.phase / whole.time, voltage));
    if (error)
        *error = steps > 1 ? fmax(fabs(halves[0].phase / halves[0].time - *voltage),
                                  fabs(halves[1].phase / halves[1].time - *voltage))
                           : HUGE_VAL;
    return SGNB_OK;
}

static sgnb_status check_steady(const sgnb_stepper *stepper, double tolerance, int64_t most_steps,
                                const double *voltage)
{
    SGNB_TRY(sgnb_check_positive("tolerance", tolerance));
    SGNB_TRY(check_mean("most_steps", most_steps, voltage));
    return sgnb_check_steps(stepper, 1);
}

/* It reads the phase about once for each radian of the plasma oscillation, and judges the history
 * whenever that has grown by a twelfth. */
static sgnb_status settle(sgnb_stepper *stepper, double tolerance, int64_t steps, void *bins,
                          sgnb_estimate *found)
{
    sgnb_run *const run = stepper->run;
    const sgnb_terms terms = sgnb_model_terms(stepper->model);

    const double tau = run->settings.tau, area = sgnb_grid_area(stepper->grid);
    const int64_t stride =
        (int64_t)fmax(1, fmin(LONGEST_STRIDE, 0.75 / (tau * sqrt(sgnb_terms_stiffness(&terms)))));
    const double start = sgnb_run_integrate(run, &terms, SGNB_ONLY(SGNB_PHASE));
    const sgnb_evidence needed = sgnb_evidence_for(&terms, start / area);
    sgnb_history history = {.bins = bins, .interval = (double)stride * tau, .width = 1};
    const double began = sgnb_run_time(run, 0);
    double gain = 0;
    for (int64_t done = 0, due = 0; done < steps && !(found->error <= tolerance);) {
        const int64_t count = sgnb_min(stride, steps - done);
        SGNB_TRY(sgnb_check_steps(stepper, count));
        SGNB_TRY(sgnb_take_steps(stepper, count));
        done += count;
        gain = (sgnb_run_integrate(run, &terms, SGNB_ONLY(SGNB_PHASE)) - start) / area;
        if (count == stride)
            sgnb_history_add(
                &history,
                (const double[]){gain, sgnb_run_integrate(run, &terms, SGNB_ONLY(SGNB_GRADIENT))});
        if (done >= due || done == steps) {
            *found = sgnb_history_estimate(&history, needed, tolerance);
            if (isfinite(found->error) &&
                !sgnb_tables_are_steady(&terms, began, sgnb_run_time(run, 0)))
                found->error = HUGE_VAL;
            due = done + done / 12;
        }
    }
    if (isnan(found->voltage))
        found->voltage = gain / ((double)steps * tau);
    return SGNB_OK;
}

sgnb_status sgnb_stepper_steady_voltage(sgnb_stepper *stepper, double tolerance, int64_t most_steps,
                                        double *voltage, double *error)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    sgnb_team *const team = stepper->grid->team;
    const int64_t steps = sgnb_min(most_steps, SGNB_MAX_STEPS - stepper->run->ledger.steps);
    SGNB_AGREE_EQUAL(team, check_steady(stepper, tolerance, most_steps, voltage),
                     "tolerance and most_steps", tolerance, (double)steps);
    sgnb_buffer bins = {0};
    SGNB_TRY(sgnb_buffer_reserve(team, "the phase's history",
                                 (int64_t)SGNB_READINGS * SGNB_HISTORY_BINS, &bins));
    sgnb_estimate found = {NAN, HUGE_VAL};
    const sgnb_status status = settle(stepper, tolerance, steps, bins.data, &found);
    sgnb_buffer_free(&bins);
    SGNB_TRY(status);
    SGNB_TRY(sgnb_return_result(stepper->grid, "the voltage", found.voltage, voltage));
    if (error)
        *error = found.error;
    return SGNB_OK;
}
