#ifndef SGNB_MPI_CORES_H
#define SGNB_MPI_CORES_H

#include "mpi/failure.h"

/* Collective. Sets team->cores. */
void sgnb_mpi_share_cores(sgnb_team *team);

#endif
