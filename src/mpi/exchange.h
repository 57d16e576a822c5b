#ifndef SGNB_MPI_EXCHANGE_H
#define SGNB_MPI_EXCHANGE_H

#include "mpi/failure.h"

void sgnb_mpi_exchange(sgnb_team *team, double *const *slabs, int count, int64_t stride,
                       int64_t depth);

#endif
