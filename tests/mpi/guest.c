/* What the library owes to a host on MPI: no wrong number when MPI fails, and its share of the
 * cores. */
#include "pair.h"
#include "safety/disk.h"
#include "stepper/companion.h"

#include <unistd.h>

/* These replace MPI's own through its profiling interface. Every rank fails at the same call. */
static int countdown = -1;

static bool fails(void)
{
    return countdown >= 0 && countdown-- == 0;
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
    return fails() ? MPI_ERR_OTHER : PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Allgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                   const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm)
{
    return fails() ? MPI_ERR_OTHER
                   : PMPI_Allgatherv(sendbuf, sendcount, sendtype, recvbuf, recvcounts, displs,
                                     recvtype, comm);
}

static sgnb_status step_and_measure(const fixture *f, double *energy)
{
    sgnb_status status = sgnb_model_set_phi(f->model, f->v);
    if (status == SGNB_OK)
        status = sgnb_stepper_step(f->stepper, 2);
    return status ? status : sgnb_stepper_measure(f->stepper, SGNB_TRUE_ENERGY, energy);
}

TEST(a_failure_of_mpi_is_never_a_wrong_number)
{
    for (int method = SGNB_SAV; method < METHODS; method += 2) {
        setup s = usual_setup();
        s.method = (sgnb_method)method;
        bool struck = true;
        for (int call = 0; struck; call++) {
            fixture f = slab_open(MPI_COMM_WORLD, s, DAMPING);
            double energy = 42;
            fixture_read(&f);
            countdown = call;
            const sgnb_status status = step_and_measure(&f, &energy);
            struck = countdown < 0;
            countdown = -1;
            CHECK_FAILS(status, struck ? SGNB_ERR_IO : SGNB_OK, struck ? "MPI_All" : "");
            CHECK_EQUAL(energy == 42, struck);
            CHECK(struck || call > 5);
            fixture_close(&f);
        }
    }
}

TEST(the_ranks_of_a_node_share_its_cores)
{
    fixture f = slab_open(MPI_COMM_WORLD, usual_setup(), PLAIN);
    sgnb_grid_facts facts;
    sgnb_grid_describe(f.grid, &facts);
    const int cores = facts.team->cores;
    CHECK(cores == 1 || (cores > 1 && cores * ranks <= sysconf(_SC_NPROCESSORS_ONLN)));
    fixture_close(&f);
}

/* An NFS client would let two writers overwrite each other's pages. */
TEST(one_rank_writes_a_checkpoint)
{
    fixture f = slab_open(MPI_COMM_WORLD, usual_setup(), PLAIN);
    const char *path = shared_path("run");
    disk_begin(DISK_SOUND, 0);
    CHECK_OK(sgnb_stepper_save(f.stepper, path));
    CHECK_EQUAL(disk_end().calls > 0, my_rank == 0);
    fixture_close(&f);
}

TEST(static_states_and_transfers_need_a_single_rank)
{
    fixture f = slab_open(MPI_COMM_WORLD, usual_setup(), PLAIN);
    sgnb_equilibrium *e = NULL;
    const sgnb_status expected = ranks > 1 ? SGNB_ERR_UNSUPPORTED : SGNB_OK;
    CHECK_FAILS(sgnb_equilibrium_create(f.model, &e), expected, ranks > 1 ? "ranks" : "");
    CHECK_FAILS(sgnb_grid_transfer(f.grid, NULL, f.u, f.grid, f.v), expected,
                ranks > 1 ? "ranks" : "");
    if (e)
        CHECK_OK(sgnb_equilibrium_relax(e, f.u));
    sgnb_equilibrium_destroy(e);
    fixture_close(&f);
}
