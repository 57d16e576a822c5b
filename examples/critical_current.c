/* The critical current of a long junction that is fed through its ends. It is near 4 − 2H in a
 * field H up to 1. */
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

static sgnb_status feed(double current, void *boundary)
{
    const sgnb_status status = sgnb_boundary_set_flux(boundary, SGNB_X_LOWER, current / 2);
    return status ? status : sgnb_boundary_set_flux(boundary, SGNB_X_UPPER, current / 2);
}

int main(void)
{
    const sgnb_axis axis = {.lower = 0, .upper = 10, .cells = 200};
    sgnb_grid *grid = NULL;
    sgnb_boundary *boundary = NULL;
    sgnb_model *model = NULL;
    sgnb_equilibrium *statics = NULL;
    check(sgnb_grid_create(SGNB_SBP6_OPT, 1, &axis, &grid));
    check(sgnb_boundary_create(grid, &boundary));
    check(sgnb_model_create(grid, &model));
    check(sgnb_model_set_boundary(model, boundary));
    check(sgnb_equilibrium_create(model, &statics));

    for (int k = 0; k < 2; k++) {
        const double field = 0.5 * k;
        const double most = 10; /* where the search ends */
        double u[201] = {0}, critical;
        check(sgnb_boundary_set_field(boundary, &field));
        check(sgnb_equilibrium_search(statics, feed, boundary, 0, most, u, &critical));
        check(sgnb_equilibrium_check(statics, u));
        printf("field %.1f: critical current %s%.3f\n", field, critical < most ? "" : "above ",
               critical);
    }

    sgnb_equilibrium_destroy(statics);
    sgnb_model_destroy(model);
    sgnb_boundary_destroy(boundary);
    sgnb_grid_destroy(grid);
}
