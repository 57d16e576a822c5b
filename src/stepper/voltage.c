/* The mean voltage, as a weighted Birkhoff average of the mean phase's increments. */
#include "grid/values.h"
#include "method/splitting.h"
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

/* The window exp(-1/(s(1 - s))) and all its derivatives vanish at s = 0 and 1. */
static void add(average *sum, double s, double phase, double time)
{
    const double weight = s > 0 && s < 1 ? exp(-1 / (s * (1 - s))) : 0;
    sum->phase += weight * phase;
    sum->time += weight * time;
}

static sgnb_status check_voltage(const sgnb_stepper *stepper, int64_t steps, const double *voltage)
{
    if (steps < 1)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "steps is %" PRId64 "; a mean needs at least 1", steps);
    SGNB_TRY(SGNB_NOT_NULL(voltage));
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
