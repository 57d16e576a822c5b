/* A breather, against the exact solution. It has the energy 12.8. */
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

static double breather(const double *x, double t, void *user)
{
    (void)user;
    return 4 * atan(0.8 * cos(0.6 * t) / (0.6 * cosh(0.8 * x[0])));
}

int main(void)
{
    const sgnb_axis axis = {.lower = -30, .upper = 30, .cells = 600};
    double u[601];
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_grid_create(SGNB_SBP6_OPT, 1, &axis, &grid));
    check(sgnb_model_create(grid, &model));
    check(sgnb_stepper_create(model, SGNB_EXPLICIT, 0.1, &stepper));
    check(sgnb_stepper_set_order(stepper, 4));

    check(sgnb_grid_sample(grid, breather, 0, NULL, u));
    check(sgnb_stepper_set_state(stepper, 0, u, NULL)); /* NULL: at rest */
    for (int t = 0; t <= 20; t++) {
        check(sgnb_stepper_advance_to(stepper, t));
        check(sgnb_stepper_check(stepper));
    }

    double energy;
    check(sgnb_stepper_measure(stepper, SGNB_TRUE_ENERGY, &energy));
    check(sgnb_stepper_get_state(stepper, u, NULL));
    printf("u(0) = %.4f, exactly %.4f\n", u[axis.cells / 2], breather(&(double){0}, 20, NULL));
    printf("energy = %.4f\n", energy);

    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
}
