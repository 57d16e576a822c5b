#include "experiment.h"

#include "recording.h"
#include "report.h"

#include <math.h>

static const options paper = {
    .scheme = SGNB_CC, .method = SGNB_SAV, .order = 2, .shift = 0, .h = 0.5, .tau = 0.01};

/* The end values for these flags, or NULL if there are none. */
static const end_values *reference(const experiment *e, const options *o)
{
    if (o->h != paper.h || o->tau != paper.tau || o->order != paper.order || o->end != e->end)
        return NULL;
    if (o->scheme == SGNB_CC && o->method == SGNB_SAV && o->shift == paper.shift)
        return &e->cc_sav;
    if (o->scheme == SGNB_SBP2 && o->method == SGNB_MIDPOINT)
        return &e->sbp2_midpoint;
    return NULL;
}

static void compare(const simulation *s, double initial_energy, const end_values *expected)
{
    const double *u = simulation_field(s);
    const int64_t size = sgnb_grid_size(s->grid);
    double sum = 0;
    double max = -INFINITY;
    for (int64_t i = 0; i < size; i++) {
        sum += u[i];
        max = fmax(max, u[i]);
    }
    const double tolerance = 1e-7;
    expect_within("initial energy against the reference", initial_energy - expected->initial_energy,
                  tolerance);
    expect_within("final energy against the reference",
                  simulation_measure(s, SGNB_TRUE_ENERGY) - expected->final_energy, tolerance);
    expect_within("mean of u against the reference", sum / (double)size - expected->mean,
                  tolerance);
    expect_within("maximum of u against the reference", max - expected->max, tolerance);
}

int experiment_run(const experiment *e, int argc, char **argv)
{
    options o = paper;
    o.end = e->end;
    o.every = e->every;
    options_parse(&o, FLAGS_NUMERICS | FLAGS_RECORDING, e->summary, argc, argv);

    const simulation s = simulation_create(e->problem, &o);
    recording r = recording_start(&s, &o);
    while (recording_next(&r))
        continue;
    recording_finish(&r);

    const end_values *expected = reference(e, &o);
    if (expected)
        compare(&s, r.initial[0], expected);
    simulation_destroy(&s);
    return verdict();
}
