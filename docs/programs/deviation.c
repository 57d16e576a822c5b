/* How far the energy strays by t = 50, on the two line solitons of two_lines.c, for SAV and
 * midpoint on CC and SBP2.
 *
 * SAV should keep its modified energy to round-off. Its true energy, and midpoint's, should
 * oscillate within a relative τ² or so. The paper has --h 0.5, which does not resolve the field
 * for so long. */
#include "support/support.h"

#include <math.h>

typedef struct {
    double energy, modified;
} deviations;

/* Returns the largest relative deviations. */
static deviations follow(const options *o, const table *csv)
{
    const simulation s = simulation_create(&two_lines, o);
    const double initial = simulation_measure(&s, SGNB_TRUE_ENERGY);
    const int64_t stride = steps_between_outputs(o);
    deviations worst = {0, 0};
    for (int64_t left = steps_to_end(o); left > 0; left -= stride) {
        simulation_step(&s, left < stride ? left : stride);
        const double energy = (simulation_measure(&s, SGNB_TRUE_ENERGY) - initial) / initial;
        const double modified = (simulation_measure(&s, SGNB_MODIFIED_ENERGY) - initial) / initial;
        table_row(csv, "%s,%s,%.15g,%.6e,%.6e", scheme_name(o->scheme), method_name(o->method),
                  sgnb_stepper_time(s.stepper), energy, modified);
        worst.energy = fmax(worst.energy, fabs(energy));
        worst.modified = fmax(worst.modified, fabs(modified));
    }
    simulation_destroy(&s);
    return worst;
}

int main(int argc, char **argv)
{
    options o = {.order = 2, .h = 0.25, .tau = 0.01, .end = 50, .every = 0.1};
    options_parse(&o, FLAGS_STEPS | FLAG_SHIFT | FLAG_EVERY,
                  "The relative deviation of the energy under SAV and midpoint.", argc, argv);

    const table csv =
        table_create(o.output, "deviation.csv", "scheme,method,t,true_energy,modified_energy");
    printf("scheme method   true energy  modified energy\n");
    deviations worst = {0, 0};
    for (int i = 0; i < 4; i++) {
        o.scheme = i % 2 ? SGNB_SBP2 : SGNB_CC;
        o.method = i < 2 ? SGNB_SAV : SGNB_MIDPOINT;
        const deviations d = follow(&o, &csv);
        printf("%-6s %-8s %11.1e %16.1e\n", scheme_name(o.scheme), method_name(o.method), d.energy,
               d.modified);
        if (o.method == SGNB_SAV)
            worst.modified = fmax(worst.modified, d.modified);
        else
            worst.energy = fmax(worst.energy, d.energy);
    }
    table_close(&csv);
    expect_within("deviation of SAV's modified energy", worst.modified, 1e-12);
    expect_within("deviation of midpoint's energy", worst.energy, o.tau * o.tau);
    return verdict();
}
