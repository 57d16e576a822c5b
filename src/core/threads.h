/* How many threads the library may use. */
#ifndef SGNB_CORE_THREADS_H
#define SGNB_CORE_THREADS_H

#include "core/team.h"

/* The most threads for a caller who asks for `wanted`, where 0 is the default: OpenMP's choice, but
 * within a CPU quota and a rank's share of its node, unless OMP_NUM_THREADS is set. */
int sgnb_threads_allowed(const sgnb_team *team, int wanted);

typedef struct {
    int threads, levels;
} sgnb_thread_limits;

/* Between these two, OpenMP regions that the calling thread opens have one thread. CHOLMOD asks for
 * a fixed number of its own, whatever the user has set. OpenBLAS divides its work by the limit, and
 * would wait for ever for threads that it does not get. */
sgnb_thread_limits sgnb_threads_suspend(void);
void sgnb_threads_resume(sgnb_thread_limits limits);

#endif
