#include "system/system.h"

#ifdef _OPENMP
#include <omp.h>
#define HAS(function) true
#elif defined __ELF__ /* where a weak symbol may stay undefined */
extern int omp_get_max_threads(void) __attribute__((weak));
extern void omp_set_num_threads(int threads) __attribute__((weak));
extern int omp_get_max_active_levels(void) __attribute__((weak));
extern void omp_set_max_active_levels(int levels) __attribute__((weak));
#define HAS(function) ((function) != NULL)
#else
#define HAS(function) false
#define omp_get_max_threads() 0
#define omp_set_num_threads(threads) (void)(threads)
#define omp_get_max_active_levels() 0
#define omp_set_max_active_levels(levels) (void)(levels)
#endif

int sgnb_system_thread_limit(void)
{
    return HAS(omp_get_max_threads) ? omp_get_max_threads() : 0;
}

void sgnb_system_set_thread_limit(int threads)
{
    if (HAS(omp_set_num_threads) && threads > 0)
        omp_set_num_threads(threads);
}

int sgnb_system_level_limit(void)
{
    return HAS(omp_get_max_active_levels) ? omp_get_max_active_levels() : 0;
}

void sgnb_system_set_level_limit(int levels)
{
    if (HAS(omp_set_max_active_levels))
        omp_set_max_active_levels(levels);
}
