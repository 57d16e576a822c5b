/* A host's program, in the common subset of C99 and C++. With φ = 0 and a bias γ, a uniform field
 * at rest falls as u = γt²/2, which both solvers follow exactly. */
#include <sgnb.h>

#include <stdio.h>
#include <string.h>

enum {
    CELLS = 8
};

static bool falls_freely(sgnb_solver_kind solver)
{
    const sgnb_axis axes[] = {{0, 1, CELLS, false}, {0, 2, CELLS, false}};
    const double zero[CELLS * CELLS] = {0};
    double mean = 0;
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    if (sgnb_grid_create(SGNB_CC, 2, axes, &grid) || sgnb_model_create(grid, &model) ||
        sgnb_model_set_phi(model, zero) || sgnb_model_set_bias(model, 3) ||
        sgnb_stepper_create(model, SGNB_SAV_SYMMETRIC, 0.1, &stepper) ||
        sgnb_stepper_set_solver(stepper, solver) ||
        sgnb_stepper_set_state(stepper, 0, zero, NULL) || sgnb_stepper_advance_to(stepper, 2) ||
        sgnb_stepper_measure(stepper, SGNB_MEAN_PHASE, &mean))
        puts(sgnb_last_error());
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
    return mean > 6 - 1e-12 && mean < 6 + 1e-12;
}

int main(int argc, char **argv)
{
    if (argc != 2 || strcmp(argv[1], sgnb_version()) != 0) {
        printf("Expected the library's version, %s, as the argument.\n", sgnb_version());
        return 1;
    }
    return falls_freely(SGNB_SOLVER_CHOLMOD) && falls_freely(SGNB_SOLVER_CHEBYSHEV) ? 0 : 1;
}
