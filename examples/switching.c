/* The bias of a short junction rises slowly, until thermal noise switches it to a voltage. This
 * prints a histogram of that bias. Kramers' rate of escape puts its mean at 0.880.
 *
 * Each trial has a model and a seed of its own, so threads may share the trials and the result does
 * not depend on how many there are. Build it with -fopenmp. */
#include <math.h>
#include <sgnb.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CELLS = 8,
    TRIALS = 400,
    BINS = 25
};

/* The ramp must start well below every switch. A warmer junction needs a lower start. */
static const double temperature = 0.02, start = 0.7, increment = 5e-4;

static void check(sgnb_status status)
{
    if (status != SGNB_OK)
        (void)fprintf(stderr, "%s\n", sgnb_last_error());
    if (status != SGNB_OK && status != SGNB_ERR_UNRESOLVED)
        exit(EXIT_FAILURE);
}

static double switching_current(const sgnb_grid *grid, uint64_t seed)
{
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_model_create(grid, &model));
    check(sgnb_model_set_damping(model, 0.5, 0));
    check(sgnb_model_set_noise(model, temperature, seed));
    check(sgnb_stepper_create(model, SGNB_EXPLICIT, 0.05, &stepper));
    double u[CELLS];
    for (int i = 0; i < CELLS; i++)
        u[i] = asin(start);
    check(sgnb_stepper_set_state(stepper, 0, u, NULL));

    double bias = start, phase = 0;
    while (phase < 4) { /* The barrier is below π. */
        bias += increment;
        check(sgnb_model_set_bias(model, bias));
        check(sgnb_stepper_step(stepper, 200));
        check(sgnb_stepper_measure(stepper, SGNB_MEAN_PHASE, &phase));
    }
    check(sgnb_stepper_check(stepper));
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    return bias;
}

int main(void)
{
    sgnb_grid *grid = NULL;
    check(sgnb_grid_create(SGNB_CC, 1, &(sgnb_axis){0, 1, CELLS, false}, &grid));
    double currents[TRIALS];
#pragma omp parallel for schedule(dynamic)
    for (int trial = 0; trial < TRIALS; trial++)
        currents[trial] = switching_current(grid, (uint64_t)trial);
    sgnb_grid_destroy(grid);

    double mean = 0, least = HUGE_VAL, most = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        mean += currents[trial] / TRIALS;
        least = fmin(least, currents[trial]);
        most = fmax(most, currents[trial]);
    }
    if (least < start + 20 * increment) {
        puts("Some trials switched at once. Start the ramp lower.");
        return EXIT_FAILURE;
    }
    const double width = increment * ceil((most - least + increment) / increment / BINS);
    for (int bin = 0; bin < BINS; bin++) {
        printf("%.3f ", least + width * bin);
        for (int trial = 0; trial < TRIALS; trial++)
            if ((int)((currents[trial] - least + increment / 2) / width) == bin)
                putchar('#');
        putchar('\n');
    }
    printf("mean = %.4f\n", mean);
    return 0;
}
