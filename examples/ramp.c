/* A whole experiment. The bias of a small junction is ramped until it switches, just above 1. A
 * probe at one end then records the voltage, whose mean is near bias / α. */
#include <math.h>
#include <sgnb.h>
#include <stdio.h>
#include <stdlib.h>

static void check(sgnb_status status)
{
    if (status != SGNB_OK) {
        (void)fprintf(stderr, "%s\n", sgnb_last_error());
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    const double pi = 3.141592653589793, times[] = {0, 600}, factors[] = {0, 1.2}, end = 2;
    static double u[21], voltages[20000];
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_grid_create(SGNB_SBP6_OPT, 1, &(sgnb_axis){0, end, 20, false}, &grid));
    check(sgnb_model_create(grid, &model));
    check(sgnb_model_set_damping(model, 0.5, 0));
    check(sgnb_model_set_bias(model, 1)); /* which the table multiplies */
    check(sgnb_model_modulate_by_table(model, SGNB_TERM_BIAS, 2, times, factors));
    check(sgnb_stepper_create_auto(model, 0, u, NULL, times[1], &stepper));

    bool switched = false;
    const int64_t steps = llround(times[1] / sgnb_stepper_tau(stepper));
    check(sgnb_stepper_step_until(stepper, SGNB_MEAN_PHASE, 2 * pi, steps, &switched));
    const double done = sgnb_stepper_time(stepper) / times[1];
    printf("it %s the bias %.2f\n", switched ? "switches at" : "has not switched by",
           factors[0] + done * (factors[1] - factors[0]));

    double mean = 0;
    check(sgnb_stepper_advance_to(stepper, 2 * times[1])); /* The last factor holds. */
    check(sgnb_stepper_record(stepper, 20000, 1, 1, &end, NULL, voltages));
    check(sgnb_stepper_check(stepper));
    for (int i = 0; i < 20000; i++)
        mean += voltages[i] / 20000;
    printf("mean voltage %.2f\n", mean);

    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
}
