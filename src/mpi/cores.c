/* A rank's share of its node's cores. A core on which n ranks may run counts as 1/n for each, so
 * ranks that are bound to cores of their own keep them all. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for sched_getaffinity */
#endif

#include "mpi/cores.h"
#include "core/numbers.h"

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef _OPENMP
#include <omp.h>
#endif

enum {
    MAX_CORES = 1024
};

/* With OMP_PROC_BIND the calling thread is already pinned, and only the places tell the rest. */
static bool mark_places(int *allowed)
{
#ifdef _OPENMP
    for (int place = 0; place < omp_get_num_places(); place++) {
        int cores[MAX_CORES];
        const int count = omp_get_place_num_procs(place);
        if (count > MAX_CORES)
            return false;
        omp_get_place_proc_ids(place, cores);
        for (int i = 0; i < count; i++)
            allowed[cores[i] % MAX_CORES] = 1;
    }
    return omp_get_num_places() > 0;
#else
    (void)allowed;
    return false;
#endif
}

static bool mark_affinity(int *allowed)
{
#ifdef CPU_SETSIZE
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) != 0)
        return false;
    for (size_t core = 0; core < MAX_CORES; core++)
        allowed[core] = CPU_ISSET(core, &set) != 0;
    return true;
#else
    (void)allowed;
    return false;
#endif
}

/* Ranks outside the communicator cannot be asked, but Open MPI and MPICH say how many there are. */
static int64_t ranks_launched_here(void)
{
    const char *count = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (!count)
        count = getenv("MPI_LOCALNRANKS");
    return count ? strtol(count, NULL, 10) : 0;
}

static int share_of(sgnb_team *team, MPI_Comm node)
{
    const int64_t online = sysconf(_SC_NPROCESSORS_ONLN), launched = ranks_launched_here();
    int allowed[MAX_CORES] = {0}, users[MAX_CORES], ranks = 0;
    if (!mark_places(allowed) && !mark_affinity(allowed))
        for (int core = 0; core < MAX_CORES; core++)
            allowed[core] = core < online;
    if (!SGNB_MPI(team, MPI_Comm_size, node, &ranks) ||
        !SGNB_MPI(team, MPI_Allreduce, allowed, users, MAX_CORES, MPI_INT, MPI_SUM, node))
        return 1;

    double share = 1e-6; /* so that three thirds make one */
    for (int core = 0; core < MAX_CORES; core++)
        share += allowed[core] ? 1.0 / users[core] : 0;
    const int64_t most = launched > ranks ? online / launched : MAX_CORES;
    return (int)sgnb_max(1, sgnb_min((int64_t)share, most));
}

void sgnb_mpi_share_cores(sgnb_team *team)
{
    MPI_Comm node = MPI_COMM_NULL;
    if (!SGNB_MPI(team, MPI_Comm_split_type, sgnb_comm_of(team), MPI_COMM_TYPE_SHARED, 0,
                  MPI_INFO_NULL, &node))
        return;
    team->cores = share_of(team, node);
    (void)sgnb_mpi_passed(team, "MPI_Comm_free", MPI_Comm_free(&node));
}
