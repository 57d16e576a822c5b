/* A kink of the φ⁴ equation, with the speed 0.6. The run saves the checkpoint kink.sgnb halfway,
 * and a new stepper takes it from there. At t = 10 the kink is at x = 6. */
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
    const sgnb_axis axis = {.lower = -20, .upper = 20, .cells = 400};
    const double coefficients[] = {0.5, 0, -1, 0, 0.5};
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *first = NULL, *second = NULL;
    check(sgnb_grid_create(SGNB_SBP6_OPT, 1, &axis, &grid));
    check(sgnb_model_create(grid, &model));
    check(sgnb_model_set_polynomial(model, 4, coefficients, 2)); /* for |u| up to 2 */

    double u[401], v[401]; /* a kink at x = 0, with the speed 0.6 */
    for (int i = 0; i < 401; i++) {
        u[i] = tanh(sgnb_grid_coordinates(grid, 0)[i] / 0.8);
        v[i] = -0.6 / 0.8 * (1 - u[i] * u[i]);
    }
    check(sgnb_stepper_create(model, SGNB_AVF, 0.01, &first)); /* it keeps the energy exactly */
    check(sgnb_stepper_set_state(first, 0, u, v));
    check(sgnb_stepper_advance_to(first, 5));
    check(sgnb_stepper_save(first, "kink.sgnb"));
    sgnb_stepper_destroy(first);

    double mean; /* u is −1 to the left of the kink, and 1 to its right */
    check(sgnb_stepper_create(model, SGNB_AVF, 0.01, &second));
    check(sgnb_stepper_load(second, "kink.sgnb"));
    check(sgnb_stepper_advance_to(second, 10));
    check(sgnb_stepper_check(second));
    check(sgnb_stepper_measure(second, SGNB_MEAN_PHASE, &mean));
    printf("the kink is at x = %.2f\n",
           (axis.lower + axis.upper - mean * (axis.upper - axis.lower)) / 2);

    sgnb_stepper_destroy(second);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
}
