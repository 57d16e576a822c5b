/* The critical current of a short junction against the applied field H:
 *
 *     u_xx − sin u + γ = 0,    u_x = H at both ends,    L = 0.5.
 *
 * A static state is carried up in the bias γ until it is lost. That bias should follow the
 * Fraunhofer pattern |sin(HL/2) / (HL/2)| to 0.02, falling to zero at each whole flux quantum,
 * HL = 2π. A run just below it should then show no voltage. */
#include "support/support.h"

#include <math.h>

static const double length = 0.5;
static const double most_quanta = 3;

static double uniform_field(const double *x, double t, void *user)
{
    (void)t;
    const double *field = user;
    return *field * x[0];
}

static sgnb_status set_bias(double bias, void *model)
{
    return sgnb_model_set_bias(model, bias);
}

/* Leaves the last static state in s->u. */
static double critical_current(const simulation *s, sgnb_equilibrium *statics, double field)
{
    double critical = 0;
    check(sgnb_boundary_set_field(s->boundary, &field));
    check(sgnb_model_set_bias(s->model, 0));
    check(sgnb_grid_sample(s->grid, uniform_field, 0, &field, s->u));
    check(sgnb_equilibrium_relax(statics, s->u));
    check(sgnb_equilibrium_follow(statics, set_bias, s->model, 0, 1.25, s->u, &critical));
    return critical;
}

static double voltage_at(const simulation *s, const options *o, double bias)
{
    double voltage = 0;
    check(sgnb_model_set_bias(s->model, bias));
    check(sgnb_stepper_set_state(s->stepper, 0, s->u, NULL));
    check(sgnb_stepper_mean_voltage(s->stepper, steps_to_end(o), &voltage, NULL));
    pass_on_warning(s->stepper, true);
    return voltage;
}

int main(int argc, char **argv)
{
    options o = {.scheme = SGNB_CC,
                 .method = SGNB_AVF,
                 .order = 2,
                 .shift = SHIFT_AUTO,
                 .h = 1.0 / 64,
                 .tau = 0.5,
                 .end = 600,
                 .points = 36};
    options_parse(&o, FLAGS_NUMERICS | FLAG_POINTS,
                  "A short junction's critical current against field. --end is the time of the run "
                  "that\nconfirms each.",
                  argc, argv);

    const problem junction = {
        .dim = 1, .x = {-length / 2, length / 2}, .u = uniform_field, .user = &(double){0}};
    const simulation s = simulation_create(&junction, &o);
    sgnb_equilibrium *statics = NULL;
    check(sgnb_equilibrium_create(s.model, &statics));
    check(sgnb_model_set_damping(s.model, 1.5, 0));
    check(sgnb_stepper_prepare(s.stepper));
    steps_to_end(&o);

    const table csv =
        table_create(o.output, "critical_current.csv", "field,quanta,critical_current,fraunhofer");
    printf("   field  quanta  critical  Fraunhofer\n");
    double worst = 0;
    double fastest = 0;
    for (int i = 0; i <= o.points; i++) {
        const double quanta = most_quanta * i / o.points;
        const double field = 2 * M_PI * quanta / length;
        const double critical = critical_current(&s, statics, field);
        const double pattern = i == 0 ? 1 : fabs(sin(M_PI * quanta) / (M_PI * quanta));
        printf("%8.3f %7.3f %9.3f %11.3f\n", field, quanta, critical, pattern);
        table_row(&csv, "%.8g,%.8g,%.6f,%.8g", field, quanta, critical, pattern);
        worst = fmax(worst, fabs(critical - pattern));
        fastest = fmax(fastest, voltage_at(&s, &o, 0.99 * critical));
    }
    table_close(&csv);
    expect_within("distance from the Fraunhofer pattern", worst, 0.02);
    expect_within("voltage just below the critical current", fastest, 1e-6);
    sgnb_equilibrium_destroy(statics);
    simulation_destroy(&s);
    return verdict();
}
