/* The explicit splitting methods. */
#ifndef SGNB_METHOD_EXPLICIT_H
#define SGNB_METHOD_EXPLICIT_H

#include "method/run.h"
#include "method/splitting.h"

typedef struct {
    sgnb_coefficient drifts[SGNB_MAX_DRIFTS / 2 + 1]; /* with their decay */
    int parts; /* 2 if a step is taken as two halves, and otherwise 1 */
} sgnb_explicit_plan;

static inline int sgnb_explicit_parts(const sgnb_run *run)
{
    return ((const sgnb_explicit_plan *)run->plan)->parts;
}

#endif
