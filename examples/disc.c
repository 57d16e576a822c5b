/* The lowest frequencies of a disc. At the radius 1 they are the zeros of the Bessel functions'
 * slopes: 1.841, twice, and 3.054. */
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

static const double radius = 1;

static double level(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return hypot(x[0], x[1]) - radius;
}

int main(void)
{
    const double edge = 1.1 * radius; /* The box cuts off whatever lies outside it. */
    const sgnb_axis axes[2] = {{-edge, edge, 100, false}, {-edge, edge, 100, false}};
    static double field[100 * 100], zeros[100 * 100];
    sgnb_grid *box = NULL, *disc = NULL;
    sgnb_model *model = NULL;
    sgnb_equilibrium *statics = NULL;
    check(sgnb_grid_create(SGNB_CC, 2, axes, &box));
    check(sgnb_grid_sample(box, level, 0, NULL, field));
    check(sgnb_grid_create_shape(box, field, &disc));
    check(sgnb_model_create(disc, &model));
    check(sgnb_model_set_phi(model, zeros)); /* the plain wave equation */

    double omega2[4]; /* The first is 0, for a constant u. */
    check(sgnb_equilibrium_create(model, &statics));
    check(sgnb_equilibrium_modes(statics, zeros, 4, omega2, NULL));
    printf("%.2f %.2f %.2f\n", sqrt(omega2[1]), sqrt(omega2[2]), sqrt(omega2[3]));

    sgnb_equilibrium_destroy(statics);
    sgnb_model_destroy(model);
    sgnb_grid_destroy(disc);
    sgnb_grid_destroy(box);
}
