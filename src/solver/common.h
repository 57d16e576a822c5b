/* What every user of CHOLMOD starts from. */
#ifndef SGNB_SOLVER_COMMON_H
#define SGNB_SOLVER_COMMON_H

#include "core/error.h"

#include <cholmod.h>

_Static_assert(sizeof(SuiteSparse_long) == sizeof(int64_t), "CHOLMOD must have 64-bit indices");

/* The default may try METIS, which reseeds rand() and swaps signal handlers. */
static inline void sgnb_cholmod_start(cholmod_common *common, int ordering)
{
    cholmod_l_start(common);
    common->print = 0;
    common->nmethods = 1;
    common->method[0].ordering = ordering;
}

static inline sgnb_status sgnb_cholmod_failure(const cholmod_common *common)
{
    if (common->status == CHOLMOD_OUT_OF_MEMORY || common->status == CHOLMOD_TOO_LARGE)
        return SGNB_FAIL(
            SGNB_ERR_MEMORY,
            "out of memory in CHOLMOD; for steps, SGNB_SOLVER_CHEBYSHEV needs far less");
    return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "CHOLMOD failed with its status %d", common->status);
}

#endif
