/* Succeeds if each companion is linked, and reports its errors through the one core. */
#include <sgnb.h>

#include <string.h>

#ifdef WITH_netcdf
#include <sgnb_netcdf.h>
#endif
#ifdef WITH_mpi
#include <sgnb_mpi.h>
#endif

int main(void)
{
    bool sound = strcmp(sgnb_last_error(), "") == 0;
#ifdef WITH_netcdf
    sound &= sgnb_netcdf_append(NULL) == SGNB_ERR_ARGUMENT && strstr(sgnb_last_error(), "writer");
#endif
#ifdef WITH_mpi
    /* MPI has not been initialised. */
    const sgnb_axis axes[2] = {{0, 1, 8, false}, {0, 1, 8, false}};
    sgnb_grid *grid = NULL;
    sound &= sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 2, axes, &grid) == SGNB_ERR_STATE &&
             strstr(sgnb_last_error(), "MPI");
#endif
    return !sound;
}
