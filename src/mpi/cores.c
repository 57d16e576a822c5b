/* A rank's share of its node's cores. A core on which n ranks may run counts as 1/n for each, so
 * ranks that are bound to cores of their own keep them all. */
#include "mpi/cores.h"

#include "core/numbers.h"
#include "system/system.h"

#include <stdlib.h>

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
    const sgnb_allowance all = sgnb_system_allowance("");
    const int64_t launched = ranks_launched_here();
    int allowed[SGNB_MAX_CORES] = {0}, users[SGNB_MAX_CORES], ranks = 0;
    sgnb_system_mark_cores(allowed);
    if (!SGNB_MPI(team, MPI_Comm_size, node, &ranks) ||
        !SGNB_MPI(team, MPI_Allreduce, allowed, users, SGNB_MAX_CORES, MPI_INT, MPI_SUM, node))
        return 1;

    double share = 1e-6; /* so that three thirds make one */
    for (int core = 0; core < SGNB_MAX_CORES; core++)
        share += allowed[core] ? 1.0 / users[core] : 0;
    const int64_t most = sgnb_min(all.quota / sgnb_max(launched, ranks),
                                  launched > ranks ? all.cores / launched : SGNB_MAX_CORES);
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
