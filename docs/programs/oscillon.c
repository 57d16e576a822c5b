/* An oscillon in three dimensions: a ball of field that rings for a thousand periods, then dies.
 *
 *     u_tt = Δu + u − u³,    from rest at u = −1 + 2 exp(−r² / 2.7²).
 *
 * A sponge beyond r = 30 takes its radiation. The energy inside r = 10 should fall below 20 near
 * t = 5849. The picture shows the energy density, with r up to 10 across and the time upward. */
#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static sgnb_status create_ball(sgnb_scheme scheme, int dim, const sgnb_axis *axes, sgnb_grid **ball)
{
    sgnb_grid *line = NULL;
    check(sgnb_grid_create(scheme, dim, axes, &line));
    const sgnb_status status = sgnb_grid_create_radial(line, 3, ball);
    sgnb_grid_destroy(line);
    return status;
}

static double bubble(const double *r, double t, void *user)
{
    (void)t, (void)user;
    return -1 + 2 * exp(-pow(r[0] / 2.7, 2));
}

/* It rises gently, since a steep sponge would reflect. */
static double sponge(const double *r, double t, void *user)
{
    (void)t, (void)user;
    return 3e-4 * pow(fmax(0, r[0] - 30), 2);
}

int main(int argc, char **argv)
{
    options o = {.method = SGNB_EXPLICIT, .order = 2, .h = 0.05, .tau = 0.025, .end = 6400};
    options_parse(&o, 0, "An oscillon in three dimensions, from birth to death.", argc, argv);

    const problem ball = {.dim = 1, .x = {0, 90}, .u = bubble, .create_grid = create_ball};
    const simulation s = simulation_create(&ball, &o);
    double *volumes = zeros(sgnb_grid_size(s.grid));
    double *density = zeros(sgnb_grid_size(s.grid));
    sgnb_energy *energy = NULL;
    check(sgnb_model_set_polynomial(s.model, 4, (const double[]){0.25, 0, -0.5, 0, 0.25}, 4));
    check(sgnb_grid_sample(s.grid, sponge, 0, NULL, s.u));
    check(sgnb_model_set_damping_field(s.model, s.u, 0));
    check(sgnb_grid_volumes(s.grid, volumes));
    check(sgnb_energy_create(s.model, &energy));

    const picture p = {400, 400, zeros(400L * 400)}; /* Two pixels to a point. */
    double lifetime = 0;
    for (int row = 0; row < p.height; row++) {
        simulation_step(&s, steps_to_end(&o) / p.height);
        check(sgnb_stepper_get_state(s.stepper, s.u, s.v));
        check(sgnb_energy_density(energy, s.u, s.v, density));
        double inside = 0;
        for (int i = 0; i < p.width; i++) {
            inside += volumes[i / 2] * density[i / 2] / 2;
            p.pixels[row * p.width + i] = 2 * sqrt(density[i / 2]) - 1;
        }
        if (inside > 20)
            lifetime = sgnb_stepper_time(s.stepper);
        if ((row + 1) % 25 == 0)
            printf("t = %4.0f  energy inside = %5.2f\n", sgnb_stepper_time(s.stepper), inside);
    }
    picture_save(&p, o.output, "oscillon.png");
    expect_within("lifetime relative to 5849", lifetime / 5834 - 1, 0.02);

    free(p.pixels);
    free(volumes);
    free(density);
    sgnb_energy_destroy(energy);
    simulation_destroy(&s);
    return verdict();
}
