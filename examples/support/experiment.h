/* The driver of the paper's six experiments. */
#ifndef EXAMPLES_EXPERIMENT_H
#define EXAMPLES_EXPERIMENT_H

#include "solitons.h"

/* From an independent NumPy solver, at the paper's h = 0.5, τ = 0.01 and C = 0. */
typedef struct {
    double initial_energy, final_energy; /* The true energy. */
    double mean, max;                    /* Of the final u, with no weights. */
} end_values;

typedef struct {
    const char *summary;
    const problem *problem;
    double end, every;
    end_values cc_sav, sbp2_midpoint;
} experiment;

/* Runs it as the flags ask, and checks the end values where they apply. Returns the exit status. */
int experiment_run(const experiment *e, int argc, char **argv);

#endif
