/* The critical current of a short junction against the applied field H:
 *
 *     u_tt + α u_t = u_xx − sin u + γ,    u_x = H at both ends,    L = 0.5,    α = 1.5.
 *
 * The largest bias γ with no voltage is found by bisection. It should follow the Fraunhofer
 * pattern |sin(HL/2) / (HL/2)| to 0.02, falling to zero at each whole flux quantum, HL = 2π. */
#include "support/files.h"
#include "support/report.h"
#include "support/simulation.h"

#include <math.h>

static const double length = 0.5;
static const double alpha = 1.5; /* Enough that a sudden bias does not overshoot. */
static const double most_quanta = 3;

static double uniform_field(const double *x, double t, void *user)
{
    (void)t;
    const double *field = user;
    return *field * x[0];
}

/* Whether the phase still runs after it has had half of --end to settle. */
static bool has_voltage(const simulation *s, const options *o, double bias)
{
    const int64_t steps = steps_to_end(o);
    check(sgnb_model_set_bias(s->model, bias));
    simulation_restart(s);
    check(sgnb_stepper_step(s->stepper, steps / 2));
    const double settled = simulation_measure(s, SGNB_MEAN_PHASE);
    check(sgnb_stepper_step(s->stepper, steps - steps / 2));
    return simulation_measure(s, SGNB_MEAN_PHASE) - settled > M_PI / 2;
}

static double critical_current(const simulation *s, const options *o, double field)
{
    /* The data are outward derivatives, so u_x = H has opposite signs at the two ends. */
    check(sgnb_boundary_set_neumann_value(s->boundary, SGNB_X_LOWER, -field));
    check(sgnb_boundary_set_neumann_value(s->boundary, SGNB_X_UPPER, field));

    double still = 0;
    double running = 1.25;
    while (running - still > 0.003) {
        const double bias = (still + running) / 2;
        if (has_voltage(s, o, bias))
            running = bias;
        else
            still = bias;
    }
    return (still + running) / 2;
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
    options_parse(
        &o, FLAGS_NUMERICS | FLAG_POINTS,
        "A short junction's critical current against field. --end is the time at each bias.", argc,
        argv);

    double field = 0;
    const problem junction = {
        .dim = 1, .x = {-length / 2, length / 2}, .u = uniform_field, .user = &field};
    const simulation s = simulation_create(&junction, &o);
    check(sgnb_model_set_damping(s.model, alpha, 0));
    check(sgnb_stepper_prepare(s.stepper));

    const table csv =
        table_create(o.output, "critical_current.csv", "field,quanta,critical_current,fraunhofer");
    printf("   field  quanta  critical  Fraunhofer\n");
    double worst = 0;
    for (int i = 0; i <= o.points; i++) {
        const double quanta = most_quanta * i / o.points;
        field = 2 * M_PI * quanta / length;
        const double critical = critical_current(&s, &o, field);
        const double pattern = i == 0 ? 1 : fabs(sin(M_PI * quanta) / (M_PI * quanta));
        printf("%8.3f %7.3f %9.3f %11.3f\n", field, quanta, critical, pattern);
        table_row(&csv, "%.8g,%.8g,%.4f,%.8g", field, quanta, critical, pattern);
        worst = fmax(worst, fabs(critical - pattern));
    }
    table_close(&csv);
    expect_within("distance from the Fraunhofer pattern", worst, 0.02);
    simulation_destroy(&s);
    return verdict();
}
