/* A ring soliton collapses and rebounds. Its energy is about 150.805 at all times. */
#include <math.h>
#include <sgnb.h>
#include <stdio.h>

static double ring(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 4 * atan(exp(3 - hypot(x[0], x[1])));
}

int main(void)
{
    const sgnb_axis axes[2] = {{-7, 7, 140, false}, {-7, 7, 140, false}};
    static double u[141 * 141], energy;
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    if (sgnb_grid_create(SGNB_SBP6_OPT, 2, axes, &grid) || sgnb_model_create(grid, &model) ||
        sgnb_grid_sample(grid, ring, 0, NULL, u) ||
        sgnb_stepper_create_auto(model, 0, u, NULL, 11, &stepper) ||
        sgnb_stepper_advance_to(stepper, 11) || sgnb_stepper_check(stepper) ||
        sgnb_stepper_measure(stepper, SGNB_TRUE_ENERGY, &energy)) {
        puts(sgnb_last_error()); /* each call gives 0 for success */
        return 1;
    }
    printf("t = 11  energy = %.4f\n", energy);
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
}
