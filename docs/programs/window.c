/* A fluxon at rest in a window junction. The electrodes are a shape, 2 wide with round ends.
 * Current tunnels only in the window |x| < 7, |y| < 1/2. Around it the oxide is thick: φ = 0, and
 * the mass and the stiffness are a half.
 *
 * That idle region stiffens the fluxon. If u were the same across the width, the fluxon would widen
 * from 1 to λ = √1.5 and have the energy 8λ. The true energy should be just below that. The picture
 * shows the magnetic field ∂u/∂x, above the tunnel current. */
#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double window(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return fabs(x[0]) < 7 && fabs(x[1]) < 0.5;
}

static double material(const double *x, double t, void *user)
{
    return 0.5 + 0.5 * window(x, t, user);
}

/* The distance from the electrodes' edge, negative inside. */
static double level(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return hypot(fmax(0, fabs(x[0]) - 7), x[1]) - 1;
}

static double fluxon(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 4 * atan(exp(x[0]));
}

static sgnb_status create_junction(sgnb_scheme scheme, int dim, const sgnb_axis *axes,
                                   sgnb_grid **junction)
{
    sgnb_grid *box = NULL, *medium = NULL;
    check(sgnb_grid_create(scheme, dim, axes, &box));
    double *field = zeros(sgnb_grid_size(box));
    check(sgnb_grid_sample(box, material, 0, NULL, field));
    check(sgnb_grid_create_medium(box, field, field, &medium));
    check(sgnb_grid_sample(box, level, 0, NULL, field));
    const sgnb_status status = sgnb_grid_create_shape(medium, field, junction);
    free(field);
    sgnb_grid_destroy(medium);
    sgnb_grid_destroy(box);
    return status;
}

static void draw(const simulation *s, const char *folder)
{
    const int size = (int)sgnb_grid_size(s->grid), width = (int)sgnb_grid_points(s->grid, 0);
    const picture p = {width, 2 * size / width, zeros(2L * size)};
    double *current = p.pixels, *field = p.pixels + size, *volumes = s->v;
    check(sgnb_grid_sample(s->grid, window, 0, NULL, current));
    check(sgnb_grid_gradient(s->grid, NULL, s->u, 0, field));
    check(sgnb_grid_volumes(s->grid, volumes));
    for (int i = 0; i < size; i++) {
        current[i] = volumes[i] > 0 ? current[i] * sin(s->u[i]) : (double)NAN;
        field[i] = volumes[i] > 0 ? field[i] - 1 : (double)NAN;
    }
    picture_save(&p, folder, "window.png");
    free(p.pixels);
}

int main(int argc, char **argv)
{
    options o = {.method = SGNB_EXPLICIT, .order = 2, .h = 0.025, .tau = 0.01};
    options_parse(&o, 0, "A fluxon at rest in a window junction.", argc, argv);

    const problem junction = {.dim = 2,
                              .x = {-8.25, 8.25},
                              .y = {-1.25, 1.25},
                              .u = fluxon,
                              .phi = window,
                              .create_grid = create_junction};
    const simulation s = simulation_create(&junction, &o);
    sgnb_equilibrium *statics = NULL;
    check(sgnb_equilibrium_create(s.model, &statics));
    check(sgnb_equilibrium_solve(statics, s.u));
    check(sgnb_stepper_set_state(s.stepper, 0, s.u, NULL));
    pass_on_warning(s.stepper, true);

    const double energy = simulation_measure(&s, SGNB_TRUE_ENERGY);
    printf("energy = %.4f, against 8 with no idle region\n", energy);
    draw(&s, o.output);
    expect_within("energy relative to a straight fluxon's", energy / (8 * sqrt(1.5)) - 1, 0.02);
    sgnb_equilibrium_destroy(statics);
    simulation_destroy(&s);
    return verdict();
}
