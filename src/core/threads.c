#include "core/threads.h"

#include "core/numbers.h"
#include "system/system.h"

#include <stdatomic.h>
#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>

/* OpenMP counts the cores of a cpuset, but knows nothing of a quota. */
static int cores_in_quota(void)
{
    static atomic_int cores;
    if (cores == 0)
        cores = sgnb_system_allowance("").quota;
    return cores;
}
#endif

int sgnb_threads_allowed(const sgnb_team *team, int wanted)
{
#ifdef _OPENMP
    if (wanted > 0)
        return wanted;
    const int usual = omp_get_max_threads();
    return getenv("OMP_NUM_THREADS") ? usual
                                     : (int)sgnb_min(usual, team ? team->cores : cores_in_quota());
#else
    (void)team, (void)wanted;
    return 1;
#endif
}

sgnb_thread_limits sgnb_threads_suspend(void)
{
    const sgnb_thread_limits before = {sgnb_system_thread_limit(), sgnb_system_level_limit()};
    sgnb_threads_resume((sgnb_thread_limits){1, 0});
    return before;
}

void sgnb_threads_resume(sgnb_thread_limits limits)
{
    sgnb_system_set_thread_limit(limits.threads);
    sgnb_system_set_level_limit(limits.levels);
}
