/* Writes eleven snapshots of a ring soliton to ring.nc, which must not exist yet. Build it with
 * `pkg-config --cflags --libs sgnb-netcdf`. */
#include <math.h>
#include <sgnb_netcdf.h>
#include <stdio.h>
#include <stdlib.h>

static void check(sgnb_status status)
{
    if (status != SGNB_OK) {
        (void)fprintf(stderr, "%s\n", sgnb_last_error());
        exit(EXIT_FAILURE);
    }
}

static double ring(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 4 * atan(exp(3 - hypot(x[0], x[1])));
}

int main(void)
{
    const sgnb_axis axes[2] = {{-7, 7, 140, false}, {-7, 7, 140, false}};
    static double u[141 * 141];
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_grid_create(SGNB_SBP6_OPT, 2, axes, &grid));
    check(sgnb_model_create(grid, &model));
    check(sgnb_grid_sample(grid, ring, 0, NULL, u));
    check(sgnb_stepper_create_auto(model, 0, u, NULL, 1, &stepper)); /* so that τ divides 1 */

    sgnb_netcdf_writer *writer = NULL;
    check(sgnb_netcdf_create(stepper, "ring.nc", &writer));
    for (int t = 0; t <= 10; t++) {
        check(sgnb_stepper_advance_to(stepper, t));
        check(sgnb_netcdf_append(writer));
    }
    check(sgnb_netcdf_close(writer));

    check(sgnb_stepper_check(stepper));
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
}
