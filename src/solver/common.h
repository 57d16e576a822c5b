/* What every user of CHOLMOD starts from. */
#ifndef SGNB_SOLVER_COMMON_H
#define SGNB_SOLVER_COMMON_H

#include "core/error.h"

#include <cholmod.h>

_Static_assert(sizeof(SuiteSparse_long) == sizeof(int64_t), "CHOLMOD must have 64-bit indices");

/* Each main version lays its structures out in another way. */
static inline sgnb_status sgnb_cholmod_check_version(void)
{
    int found[3] = {0};
    cholmod_l_version(found);
    if (found[0] != CHOLMOD_MAIN_VERSION)
        return SGNB_FAIL(
            SGNB_ERR_UNSUPPORTED,
            "libsgnb was built on the headers of CHOLMOD %d, but runs with CHOLMOD %d; "
            "build it again, with CHOLMOD_CFLAGS and CHOLMOD_LIBS from one SuiteSparse",
            CHOLMOD_MAIN_VERSION, found[0]);
    return SGNB_OK;
}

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
