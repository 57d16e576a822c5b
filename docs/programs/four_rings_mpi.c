/* The four rings of four_rings.c on 1280² cells, with a slab of rows on each MPI rank:
 *
 *     mpirun -n 2 build/examples/four_rings_mpi
 *
 * The modified energy should hold to round-off, and every file should be the same on any number of
 * ranks. Only the grid is made differently; no rank holds a whole field. */
#include "support/support.h"

#include <sgnb_mpi.h>
#include <stdlib.h>

static sgnb_status create_slab(sgnb_scheme scheme, int dim, const sgnb_axis *axes, sgnb_grid **grid)
{
    return sgnb_grid_create_mpi(MPI_COMM_WORLD, scheme, dim, axes, grid);
}

static void sum_ranks(const picture *p)
{
    MPI_Allreduce(MPI_IN_PLACE, p->pixels, p->width * p->height, MPI_DOUBLE, MPI_SUM,
                  MPI_COMM_WORLD);
}

int main(int argc, char **argv)
{
    options o = {.scheme = SGNB_CC,
                 .method = SGNB_SAV_SYMMETRIC,
                 .order = 2,
                 .shift = SHIFT_AUTO,
                 .solver = SGNB_SOLVER_CHEBYSHEV,
                 .threads = 1,
                 .h = 1.0 / 32,
                 .tau = 0.01,
                 .end = 10,
                 .every = 1.25};
    options_parse(&o, FLAGS_NUMERICS | FLAGS_RECORDING,
                  "Four ring solitons collide on a large grid. Start it with mpirun.", argc, argv);

    int provided = 0;
    int rank = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank > 0 && !freopen("/dev/null", "w", stdout))
        fail(EXIT_FAILURE, "cannot silence rank %d", rank);

    problem slabs = four_rings;
    slabs.create_grid = create_slab;
    const simulation s = simulation_create(&slabs, &o);
    recording r = recording_start(&s, &o);
    r.sum_ranks = sum_ranks;
    while (recording_next(&r))
        continue;
    recording_finish(&r);
    simulation_destroy(&s);

    MPI_Finalize();
    return verdict();
}
