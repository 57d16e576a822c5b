/* The current–voltage curve of an annular junction with one trapped fluxon:
 *
 *     u_tt + α u_t = u_xx − sin u + γ,    u(x + L) = u(x) + 2π,    L = 40,    α = 0.05.
 *
 * The bias γ is swept up past 1 and back down. On the way up the fluxon should circle at
 * McLaughlin and Scott's speed, which gives the voltage
 *
 *     V = (2π / L) / √(1 + (4α / πγ)²),
 *
 * until the whole junction switches to the ohmic branch V = γ / α. On the way down it should stay
 * ohmic far below that bias, and end at rest. */
#include "support/support.h"

#include <math.h>

static const double length = 40;
static const double alpha = 0.05;
static const double top_bias = 1.1;

static double fluxon(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return kink(x[0] - length / 2);
}

static double fluxon_voltage(double bias)
{
    return 2 * M_PI / length * bias / hypot(bias, 4 * alpha / M_PI);
}

/* Holds a bias for --end, and returns the mean of u_t over the last third of that time. */
static double voltage_at(const simulation *s, const options *o, double bias)
{
    const int64_t steps = steps_to_end(o);
    const int64_t averaged = (steps + 2) / 3;
    check(sgnb_model_set_bias(s->model, bias));
    simulation_step(s, steps - averaged);
    double voltage = 0;
    check(sgnb_stepper_mean_voltage(s->stepper, averaged, &voltage, NULL));
    return voltage;
}

int main(int argc, char **argv)
{
    options o = {.scheme = SGNB_SBP4,
                 .method = SGNB_AVF,
                 .order = 2,
                 .shift = SHIFT_AUTO,
                 .h = 0.05,
                 .tau = 0.04,
                 .end = 300,
                 .points = 20};
    options_parse(
        &o, FLAGS_NUMERICS | FLAG_POINTS,
        "The current-voltage curve of an annular junction. --end is the time at each bias.", argc,
        argv);

    const problem ring = {.dim = 1, .x = {0, length}, .periodic = true, .u = fluxon};
    const simulation s = simulation_create(&ring, &o);
    check(sgnb_boundary_set_winding(s.boundary, 0, 1));
    check(sgnb_model_set_damping(s.model, alpha, 0));
    check(sgnb_stepper_prepare(s.stepper));
    const double initial = simulation_measure(&s, SGNB_MODIFIED_ENERGY);

    const table csv = table_create(o.output, "current_voltage.csv",
                                   "sweep,bias,voltage,fluxon_voltage,ohmic_voltage");
    printf("sweep    bias   voltage    fluxon     ohmic\n");
    double off_fluxon = 0;
    double off_ohmic = 0;
    double voltage = 0;
    for (int i = 0; i <= 2 * o.points; i++) {
        /* The steps are finest at low bias, where the fluxon's curve bends. */
        const bool up = i <= o.points;
        const double bias = top_bias * pow((double)(up ? i : 2 * o.points - i) / o.points, 2);
        voltage = voltage_at(&s, &o, bias);
        printf("%-5s %7.4f %9.5f %9.5f %9.5f\n", up ? "up" : "down", bias, voltage,
               fluxon_voltage(bias), bias / alpha);
        table_row(&csv, "%s,%.15g,%.8g,%.8g,%.8g", up ? "up" : "down", bias, voltage,
                  fluxon_voltage(bias), bias / alpha);

        /* The formula is a perturbation in γ, and the ohmic law needs V well above 1. */
        if (up && bias > 0 && bias <= 0.3)
            off_fluxon = fmax(off_fluxon, fabs(voltage / fluxon_voltage(bias) - 1));
        if (i >= o.points && bias >= 0.25)
            off_ohmic = fmax(off_ohmic, fabs(voltage * alpha / bias - 1));
    }
    table_close(&csv);

    expect_within("relative distance from McLaughlin-Scott, going up", off_fluxon, 0.01);
    expect_within("relative distance from the ohmic branch, going down", off_ohmic, 0.01);
    expect_within("voltage back at zero bias", voltage, 1e-3);
    if (o.method != SGNB_MIDPOINT && o.method < SGNB_EXPLICIT) {
        const double work = simulation_measure(&s, SGNB_WORK);
        const double kept = work - simulation_measure(&s, SGNB_DISSIPATION);
        const double gained = simulation_measure(&s, SGNB_MODIFIED_ENERGY) - initial;
        expect_within("energy budget, relative to the work", (gained - kept) / work, 1e-11);
    }
    simulation_destroy(&s);
    return verdict();
}
