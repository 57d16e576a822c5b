/* MPI's errors come here if the communicator's handler returns them. MPI promises nothing after
 * one, so the team stops at the first. */
#include "mpi/failure.h"

#include <stdio.h>

bool sgnb_mpi_is_running(void)
{
    int started = 0, ended = 0;
    return MPI_Initialized(&started) == MPI_SUCCESS && MPI_Finalized(&ended) == MPI_SUCCESS &&
           started && !ended;
}

bool sgnb_mpi_usable(sgnb_team *team)
{
    if (team->failure == SGNB_OK && !sgnb_mpi_is_running()) {
        team->failure = SGNB_ERR_STATE;
        (void)snprintf(team->cause, sizeof team->cause,
                       "MPI has been finalised; a grid on MPI, and all that is built on it, must "
                       "be used before MPI_Finalize");
    }
    return team->failure == SGNB_OK;
}

bool sgnb_mpi_passed(sgnb_team *team, const char *name, int result)
{
    if (result == MPI_SUCCESS || team->failure != SGNB_OK)
        return result == MPI_SUCCESS;
    char reason[MPI_MAX_ERROR_STRING] = "";
    if (MPI_Error_string(result, reason, &(int){0}) != MPI_SUCCESS)
        (void)snprintf(reason, sizeof reason, "error %d", result);
    team->failure = SGNB_ERR_IO;
    (void)snprintf(team->cause, sizeof team->cause,
                   "%.30s failed on rank %d: %.200s; the grid cannot be used again, and other "
                   "ranks may be waiting, so call MPI_Abort",
                   name, team->rank, reason);
    return false;
}
