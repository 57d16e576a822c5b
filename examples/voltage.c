/* A junction's voltage at three biases, as a fluxon shuttles between its ends. It stays below
 * 2π/L, which it would reach at the speed 1. */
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
    const sgnb_axis axis = {.lower = 0, .upper = 10, .cells = 200};
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_grid_create(SGNB_SBP6_OPT, 1, &axis, &grid));
    check(sgnb_model_create(grid, &model));
    check(sgnb_model_set_damping(model, 0.1, 0));
    check(sgnb_model_set_bias(model, 0.4)); /* the largest, which the step must suit */

    double u[201], v[201]; /* a fluxon at x = 5, with the speed -0.8 */
    const double *x = sgnb_grid_coordinates(grid, 0);
    for (int i = 0; i < 201; i++) {
        u[i] = 4 * atan(exp((x[i] - 5) / 0.6));
        v[i] = 0.8 * 2 / 0.6 / cosh((x[i] - 5) / 0.6);
    }
    check(sgnb_stepper_create_auto(model, 0, u, v, 1000, &stepper));

    for (int k = 4; k >= 2; k--) {
        const double bias = 0.1 * k, tolerance = 1e-5;
        double voltage, error;
        check(sgnb_model_set_bias(model, bias));
        check(sgnb_stepper_steady_voltage(stepper, tolerance, 100000, &voltage, &error));
        check(sgnb_stepper_check(stepper));
        printf("bias %.1f: voltage %.4f%s\n", bias, voltage,
               error > tolerance ? ", unsettled" : "");
    }

    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
}
