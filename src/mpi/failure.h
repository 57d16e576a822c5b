/* The core's team of ranks on MPI, and the calls that may fail it. */
#ifndef SGNB_MPI_FAILURE_H
#define SGNB_MPI_FAILURE_H

#include "core/team.h"

#include <mpi.h>

typedef struct {
    sgnb_team team;
    MPI_Comm comm;
    int layout[]; /* room for a count and an offset for each rank */
} sgnb_mpi_team;

enum {
    SGNB_TAG_UPWARD,
    SGNB_TAG_DOWNWARD,
    SGNB_TAG_DIRECT
};

static inline MPI_Comm sgnb_comm_of(const sgnb_team *team)
{
    return ((const sgnb_mpi_team *)team)->comm;
}

bool sgnb_mpi_is_running(void);

/* Whether the team may still call MPI. Once MPI is finalised, that becomes its failure. */
bool sgnb_mpi_usable(sgnb_team *team);

/* Whether `result`, from the function called `name`, is a success. If not, the team fails. */
bool sgnb_mpi_passed(sgnb_team *team, const char *name, int result);

/* Calls an MPI function unless the team has failed, and yields whether it succeeded. */
#define SGNB_MPI(team, function, ...)                                                              \
    (sgnb_mpi_usable(team) && sgnb_mpi_passed(team, #function, function(__VA_ARGS__)))

#endif
