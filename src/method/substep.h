/* One substep of an implicit method: see implicit.h. */
#ifndef SGNB_METHOD_SUBSTEP_H
#define SGNB_METHOD_SUBSTEP_H

#include "method/run.h"

struct sgnb_substep {
    sgnb_run *run;
    const sgnb_terms *terms;
    double tau;
    int index, matrix;
    sgnb_moment moment;

    /* The method's answer: a = p - excess q. It has the run's two results for them. */
    sgnb_field *p, *q;
    double excess;
};

/* On φ, which a substep takes at its middle. */
static inline double sgnb_substep_factor(const sgnb_substep *substep)
{
    return substep->moment.factors.of[SGNB_TERM_PHI];
}

/* The update that completes a substep. */
static inline sgnb_update sgnb_substep_update(const sgnb_substep *substep)
{
    const sgnb_run *const run = substep->run;
    return (sgnb_update){.u = &run->u->rows,
                         .v = &run->v->rows,
                         .p = &substep->p->rows,
                         .q = substep->excess != 0 ? &substep->q->rows : NULL,
                         .history = sgnb_field_rows(run->history),
                         .excess = substep->excess,
                         .tau = substep->tau};
}

#endif
