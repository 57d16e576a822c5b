/* Makes a team of the ranks of a communicator, and a grid on it. */
#include "core/numbers.h"
#include "grid/create.h"
#include "mpi/cores.h"
#include "mpi/exchange.h"

#include <sgnb_mpi.h>

#include <math.h>

enum {
    BATCH = 64
};

static void spoil(double *values, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        values[i] = NAN;
}

/* A failure leaves this rank's own values, on which a caller may safely branch. */
static void maximum(sgnb_team *team, double *values, int count)
{
    for (int first = 0; first < count; first += BATCH) {
        const int length = (int)sgnb_min(count - first, BATCH);
        double largest[BATCH];
        if (SGNB_MPI(team, MPI_Allreduce, values + first, largest, length, MPI_DOUBLE, MPI_MAX,
                     sgnb_comm_of(team)))
            memcpy(values + first, largest, (size_t)length * sizeof *values);
    }
}

static void add(sgnb_team *team, uint64_t *value)
{
    /* Halves cannot overflow, which some vectorised reductions would saturate. */
    uint64_t halves[] = {*value & UINT32_MAX, *value >> 32};
    if (SGNB_MPI(team, MPI_Allreduce, MPI_IN_PLACE, halves, 2, MPI_UINT64_T, MPI_SUM,
                 sgnb_comm_of(team)))
        *value = halves[0] + (halves[1] << 32);
}

static void broadcast(sgnb_team *team, int root, void *bytes, size_t size)
{
    (void)SGNB_MPI(team, MPI_Bcast, bytes, (int)size, MPI_BYTE, root, sgnb_comm_of(team));
}

static void gather(sgnb_team *team, double *table, int width)
{
    int *const counts = ((sgnb_mpi_team *)team)->layout, *const offsets = counts + team->size;
    for (int rank = 0; rank < team->size; rank++) {
        offsets[rank] = (int)sgnb_team_first_row(team, rank) * width;
        counts[rank] = (int)sgnb_team_first_row(team, rank + 1) * width - offsets[rank];
    }
    if (!SGNB_MPI(team, MPI_Allgatherv, MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, table, counts, offsets,
                  MPI_DOUBLE, sgnb_comm_of(team)))
        spoil(table, team->rows * width);
}

static void send(sgnb_team *team, int to, const double *values, int count)
{
    (void)SGNB_MPI(team, MPI_Send, values, count, MPI_DOUBLE, to, SGNB_TAG_DIRECT,
                   sgnb_comm_of(team));
}

static void receive(sgnb_team *team, int from, double *values, int count)
{
    if (!SGNB_MPI(team, MPI_Recv, values, count, MPI_DOUBLE, from, SGNB_TAG_DIRECT,
                  sgnb_comm_of(team), MPI_STATUS_IGNORE))
        spoil(values, count);
}

/* A destroy has no way to report a failure, which could only leak the communicator. */
static void free_comm(sgnb_mpi_team *self)
{
    if (sgnb_mpi_is_running())
        (void)MPI_Comm_free(&self->comm);
}

static void destroy(sgnb_team *team)
{
    free_comm((sgnb_mpi_team *)team);
    free(team);
}

static sgnb_status check_comm(sgnb_team *team, MPI_Comm comm)
{
    if (!sgnb_mpi_is_running())
        return SGNB_FAIL(SGNB_ERR_STATE, "MPI is not running; create grids between MPI_Init and "
                                         "MPI_Finalize");
    int joins_groups = 0;
    if (comm == MPI_COMM_NULL ||
        (SGNB_MPI(team, MPI_Comm_test_inter, comm, &joins_groups) && joins_groups))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "comm is %s; it must be an intracommunicator",
                         joins_groups ? "an intercommunicator" : "MPI_COMM_NULL");
    (void)SGNB_MPI(team, MPI_Comm_rank, comm, &team->rank);
    (void)SGNB_MPI(team, MPI_Comm_size, comm, &team->size);
    return sgnb_team_status(team, SGNB_OK);
}

sgnb_status sgnb_grid_create_mpi(MPI_Comm comm, sgnb_scheme scheme, int dim, const sgnb_axis *axes,
                                 sgnb_grid **grid)
{
    if (grid)
        *grid = NULL;
    sgnb_mpi_team first = {.team = {.maximum = maximum,
                                    .add = add,
                                    .broadcast = broadcast,
                                    .gather = gather,
                                    .exchange = sgnb_mpi_exchange,
                                    .send = send,
                                    .receive = receive,
                                    .destroy = destroy}};
    SGNB_TRY(check_comm(&first.team, comm));
    if (MPI_Comm_dup(comm, &first.comm) != MPI_SUCCESS)
        return SGNB_FAIL(SGNB_ERR_MEMORY, "MPI cannot duplicate comm: MPI_Comm_dup failed");
    sgnb_mpi_share_cores(&first.team);

    /* The team on the stack agrees on whether its lasting copy could be allocated. */
    sgnb_mpi_team *const lasting = sgnb_allocate(
        &first.team, "a team", 1, sizeof first + 2 * (size_t)first.team.size * sizeof(int));
    if (!lasting) {
        free_comm(&first);
        return sgnb_team_status(&first.team, SGNB_ERR_MEMORY);
    }
    *lasting = first;
    return sgnb_grid_create_shared(&lasting->team, scheme, dim, axes, grid);
}
