/** @file
 *  @brief Grids spread over MPI ranks: libsgnb-mpi. */
#ifndef SGNB_MPI_H
#define SGNB_MPI_H

#include "sgnb.h"

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup mpi MPI
 *  The companion library found by `pkg-config sgnb-mpi`.
 *  @{ */

/** Creates a two-dimensional grid of which each rank of `comm` holds a slab of rows.
 *
 *  Every call that returns a status on a handle built on this grid is collective, and returns the
 *  same status and message on all ranks. Size, points, coordinates, weights and arrays are this
 *  rank's; inner products and measures are global. sgnb_grid_offset() and
 *  sgnb_grid_global_points() place the slab in the whole.
 *
 *  Each rank needs at least one row, and an axis has at most 2²⁴ cells. The library duplicates
 *  `comm`, calls MPI only on the calling thread, and never initialises or finalises MPI. */
sgnb_status sgnb_grid_create_mpi(MPI_Comm comm, sgnb_scheme scheme, int dim, const sgnb_axis *axes,
                                 sgnb_grid **grid);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
