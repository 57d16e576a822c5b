/* The first row of the paper's tables: u = 4 atan exp(x + y − t), with its exact flux through the
 * walls, by the cell-centred scheme and SAV on CHOLMOD. The paper's error at t = 1 is 1.0728e-02.
 */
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

static double soliton(const double *x, double t, void *user)
{
    (void)user;
    return 4 * atan(exp(x[0] + x[1] - t));
}

/* With the sign 1 this is u_x and u_y, and with −1 it is u_t. */
static double slope(const double *x, double t, void *sign)
{
    return *(const double *)sign * 2 / cosh(x[0] + x[1] - t);
}

int main(void)
{
    enum {
        CELLS = 56,
        ROOM = (CELLS + 1) * (CELLS + 1) /* for any scheme's points */
    };
    const sgnb_axis axes[2] = {{-7, 7, CELLS, false}, {-7, 7, CELLS, false}};
    static double u[ROOM], v[ROOM], exact[ROOM], outward[2] = {-1, 1};
    sgnb_grid *grid = NULL;
    sgnb_boundary *boundary = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_grid_create(SGNB_CC, 2, axes, &grid));
    check(sgnb_boundary_create(grid, &boundary));
    for (sgnb_side side = SGNB_X_LOWER; side <= SGNB_Y_UPPER; side++)
        check(sgnb_boundary_set_neumann(boundary, side, slope, &outward[side % 2]));
    check(sgnb_model_create(grid, &model));
    check(sgnb_model_set_boundary(model, boundary));
    check(sgnb_stepper_create(model, SGNB_SAV, 0.01, &stepper));
    check(sgnb_stepper_set_sav_shift(stepper, 0));
    check(sgnb_stepper_set_solver(stepper, SGNB_SOLVER_CHOLMOD));

    check(sgnb_grid_sample(grid, soliton, 0, NULL, u));
    check(sgnb_grid_sample(grid, slope, 0, &outward[0], v));
    check(sgnb_stepper_set_state(stepper, 0, u, v));
    check(sgnb_stepper_advance_to(stepper, 1));
    check(sgnb_stepper_get_state(stepper, u, NULL));
    check(sgnb_grid_sample(grid, soliton, 1, NULL, exact));
    double error = 0;
    for (int64_t i = 0; i < sgnb_grid_size(grid); i++)
        error = fmax(error, fabs(u[i] - exact[i]));
    printf("max error %.4e\n", error);

    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_boundary_destroy(boundary);
    sgnb_grid_destroy(grid);
}
