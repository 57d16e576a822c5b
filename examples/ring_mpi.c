/* The run of minimal.c, with a slab of rows on each MPI rank. Build it with
 * `pkg-config --cflags --libs sgnb-mpi`, and start it with mpirun. */
#include <math.h>
#include <sgnb_mpi.h>
#include <stdio.h>
#include <stdlib.h>

static void check(sgnb_status status)
{
    if (status != SGNB_OK) {
        (void)fprintf(stderr, "%s\n", sgnb_last_error());
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
}

static double ring(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 4 * atan(exp(3 - hypot(x[0], x[1])));
}

int main(int argc, char **argv)
{
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const sgnb_axis axes[2] = {{-7, 7, 140, false}, {-7, 7, 140, false}};
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_SBP6_OPT, 2, axes, &grid));
    check(sgnb_model_create(grid, &model));

    double *u = malloc((size_t)sgnb_grid_size(grid) * sizeof *u), energy = 0; /* this rank's rows */
    check(sgnb_grid_sample(grid, ring, 0, NULL, u));
    check(sgnb_stepper_create_auto(model, 0, u, NULL, 11, &stepper));
    check(sgnb_stepper_advance_to(stepper, 11));
    check(sgnb_stepper_check(stepper));
    check(sgnb_stepper_measure(stepper, SGNB_TRUE_ENERGY, &energy));
    if (sgnb_grid_offset(grid, 1) == 0)
        printf("t = 11  energy = %.4f\n", energy);

    free(u);
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
    MPI_Finalize();
}
