/* What the implicit methods share. Each substep is a drift, a kick and a drift:
 *
 *     Ū = U + τ/2 V,    A a = F - N,    V⁺ = V + τ a,    U⁺ = Ū + τ/2 V⁺
 *     A = I + τ/2 G + τ²/4 κ - (τ²/4 + τ/2 β) Δ
 *     F = Δ(Ū + βV) + restoring(Ū) + drive(t + τ/2) - G V
 *
 * A method supplies only N. The unknown is the acceleration, so that a fixed error in the solve is
 * a tiny change of mass, which conserves a nearby energy and never adds up. */
#ifndef SGNB_METHOD_IMPLICIT_H
#define SGNB_METHOD_IMPLICIT_H

#include "method/substep.h"

/* The entries that the implicit methods' tables share. The cost is SAV's. */
sgnb_status sgnb_implicit_prepare(sgnb_run *run);
sgnb_status sgnb_implicit_advance(sgnb_run *run, int64_t steps);
double sgnb_implicit_longest(const sgnb_terms *terms, int order, const sgnb_pace *pace);
double sgnb_implicit_cost(const sgnb_terms *terms, int order, double tau);
#define SGNB_IMPLICIT_ENTRIES                                                                      \
    .prepare = sgnb_implicit_prepare, .advance = sgnb_implicit_advance,                            \
    .longest = sgnb_implicit_longest, .cost = sgnb_implicit_cost

/* Whether a step changes u or v before it is sure to succeed, and so needs a copy of them. */
static inline bool sgnb_implicit_overwrites(const sgnb_run *run)
{
    const sgnb_terms *const terms = &run->force.terms;
    return run->settings.order > 2 || sgnb_terms_modulate(terms, SGNB_TERM_ALPHA) ||
           (sgnb_terms_modulate(terms, SGNB_TERM_PHI) && !run->method->auxiliary);
}

/* Completes and runs a job whose context points to the substep, or to a struct that begins with a
 * copy of it. The job has its source, its sink and its columns, and may have a first input. */
sgnb_status sgnb_implicit_solve(const sgnb_substep *substep, sgnb_job *job, double *totals);

/* The job's rings hold Ū and Ū + βV. */
enum {
    SGNB_DRIFTED,
    SGNB_STRAINED
};

/* For a job's source: Ū, and out = F. */
static inline const sgnb_rows *sgnb_drifted(const sgnb_patch *patch)
{
    return &patch->ring[SGNB_DRIFTED];
}

void sgnb_linear_force(const sgnb_substep *substep, const sgnb_patch *patch, const sgnb_rows *out);

#endif
