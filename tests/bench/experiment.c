/* What probes and tables add to a plain run. */
#include "ring.h"

#include <stdio.h>

enum {
    SAMPLES = 4096
};

static void record(void *stepper, int64_t steps)
{
    static double u[SAMPLES], v[SAMPLES];
    for (; steps > 0; steps -= SAMPLES)
        must(sgnb_stepper_record(stepper, steps < SAMPLES ? steps : SAMPLES, 1, 1, &(double){7}, u,
                                 v));
}

static sgnb_term ramped;

static void ramp(const sgnb_grid *grid, sgnb_boundary *boundary, sgnb_model *model)
{
    (void)grid;
    if (ramped == SGNB_TERM_FIELD)
        must(sgnb_boundary_set_field(boundary, &(double){0.2}));
    must(sgnb_model_modulate_by_table(model, ramped, 2, (const double[]){0, 1e6},
                                      (const double[]){1, 0.5}));
}

static contender with_table(const char *name, settings s, sgnb_term term)
{
    ramped = term;
    s.furnish = ramp;
    return library(name, s);
}

void bench_experiment(void)
{
    static const char *const names[] = {"EXPLICIT of order 2 on CC",
                                        "EXPLICIT of order 4 on SBP6_OPT",
                                        "RUNGE_KUTTA on SBP6_OPT", "SAV_SYMMETRIC on SBP6_OPT"};
    static const sgnb_method methods[] = {SGNB_EXPLICIT, SGNB_EXPLICIT, SGNB_RUNGE_KUTTA,
                                          SGNB_SAV_SYMMETRIC};
    for (int i = 0; i < COUNT(names); i++) {
        const settings s = {i ? SGNB_SBP6_OPT : SGNB_CC,
                            1,
                            400,
                            methods[i],
                            .courant = 0.5,
                            .threads = 1,
                            .order = i % 3 ? 4 : 2,
                            .alpha = 0.1,
                            .bias = 0.3};
        contender field[] = {library(names[i], s),
                             library("  with a probe on every step", s),
                             with_table("  with a table on the bias", s, SGNB_TERM_BIAS),
                             with_table("  on the field", s, SGNB_TERM_FIELD),
                             with_table("  on phi", s, SGNB_TERM_PHI),
                             with_table("  on alpha", s, SGNB_TERM_ALPHA)};
        field[1].step = record;
        race_aloud(field, COUNT(field));
    }
}
