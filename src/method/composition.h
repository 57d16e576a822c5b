/* Raises a symmetric method S of order 2: one step is S(γ₀τ), S(γ₁τ), and so on. */
#ifndef SGNB_METHOD_COMPOSITION_H
#define SGNB_METHOD_COMPOSITION_H

#include "solver/problem.h"

enum {
    SGNB_MAX_SUBSTEPS = 9
};

typedef struct {
    int distinct, substeps;
    double gamma[SGNB_MAX_MATRICES]; /* the distinct ones, each with a matrix of its own */
    int sequence[SGNB_MAX_SUBSTEPS];
    /* A backward substep has a pole where a mode decays at the rate -2/(γτ). No mode's energy grows
     * while its rates times τ keep this far from that: found by a scan over frequency and damping.
     */
    double clearance;
} sgnb_composition;

const sgnb_composition *sgnb_composition_of(int order);

#endif
