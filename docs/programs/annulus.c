/* A fluxon goes round an annulus 5 < r < 7, driven by the bias γ = 0.1 against the loss α = 0.1.
 *
 * Around the hole u gains 2π, which takes a periodic axis with a winding. In the coordinates θ and
 * s = ln r, Δu = (u_θθ + u_ss) / r². So the annulus is a strip of a medium whose mass is r².
 *
 * The voltage is the fluxon's angular speed. It should be within 2 % of that on a thin ring of
 * radius 6, which McLaughlin and Scott give as 1 / (6 √(1 + (4α/πγ)²)). */
#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double mass(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return exp(2 * x[1]);
}

static double fluxon(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return 4 * atan(exp(exp(x[1]) * x[0]));
}

/* Draws the voltage u_t, on the square of the picture that starts at the column `left`. */
static void draw(const picture *p, int left, const sgnb_stepper *stepper)
{
    for (int j = 0; j < p->height; j++) {
        for (int i = 0; i < p->height; i++) {
            const double x = 15.0 * i / p->height - 7.5, y = 15.0 * j / p->height - 7.5;
            const double r = hypot(x, y);
            double v = NAN;
            if (r > 5 && r < 7)
                check(sgnb_stepper_probe(stepper, (const double[]){atan2(y, x), log(r)}, NULL, &v));
            p->pixels[j * p->width + left + i] = v - 1;
        }
    }
}

int main(int argc, char **argv)
{
    options o = {0};
    options_parse(&o, 0, "A trapped fluxon goes round an annulus.", argc, argv);

    const sgnb_axis axes[2] = {{-M_PI, M_PI, 300, true}, {log(5), log(7), 16, false}};
    sgnb_grid *strip = NULL, *annulus = NULL;
    sgnb_boundary *boundary = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    check(sgnb_grid_create(SGNB_SBP4, 2, axes, &strip));
    double *field = zeros(sgnb_grid_size(strip));
    check(sgnb_grid_sample(strip, mass, 0, NULL, field));
    check(sgnb_grid_create_medium(strip, field, NULL, &annulus));
    check(sgnb_boundary_create(annulus, &boundary));
    check(sgnb_boundary_set_winding(boundary, 0, 1));
    check(sgnb_model_create(annulus, &model));
    check(sgnb_model_set_boundary(model, boundary));
    check(sgnb_model_set_damping(model, 0.1, 0));
    check(sgnb_model_set_bias(model, 0.1));
    check(sgnb_stepper_create(model, SGNB_EXPLICIT, 0.04, &stepper));
    check(sgnb_stepper_set_threads(stepper, o.threads));
    check(sgnb_grid_sample(annulus, fluxon, 0, NULL, field));
    check(sgnb_stepper_set_state(stepper, 0, field, NULL));

    const picture p = {4 * 240, 240, zeros(4L * 240 * 240)};
    for (int frame = 0; frame < 4; frame++) {
        check(sgnb_stepper_advance_to(stepper, 120 + 16 * frame));
        draw(&p, frame * p.height, stepper);
    }
    double voltage = 0;
    check(sgnb_stepper_mean_voltage(stepper, 2500, &voltage, NULL));
    pass_on_warning(stepper, true);
    printf("voltage = %.5f, so a lap takes %.2f\n", voltage, 2 * M_PI / voltage);
    picture_save(&p, o.output, "annulus.png");
    expect_within("voltage relative to a thin ring's", 6 * hypot(1, 4 / M_PI) * voltage - 1, 0.02);

    free(p.pixels);
    free(field);
    sgnb_stepper_destroy(stepper);
    sgnb_model_destroy(model);
    sgnb_boundary_destroy(boundary);
    sgnb_grid_destroy(annulus);
    sgnb_grid_destroy(strip);
    return verdict();
}
