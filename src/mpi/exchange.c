/* Fills the ghost rows of each slab from the ranks that own them. */
#include "mpi/exchange.h"
#include "core/numbers.h"
#include "grid/field.h"

enum {
    MAX_REQUESTS = 4 * SGNB_MAX_INPUTS
};

/* Ranks and rows are numbered on past the ends of a periodic axis. */
static int64_t first_row(const sgnb_team *team, int64_t rank)
{
    return sgnb_floor_div(team->rows * rank, team->size);
}

/* The rows of `owner` that lie within `depth` of the slab of `reader`. */
static sgnb_range rows_needed(const sgnb_team *team, int64_t owner, int64_t reader, int64_t depth)
{
    if (!team->periodic && (sgnb_min(owner, reader) < 0 || sgnb_max(owner, reader) >= team->size))
        return (sgnb_range){0, 0};
    return (sgnb_range){sgnb_max(first_row(team, owner), first_row(team, reader) - depth),
                        sgnb_min(first_row(team, owner + 1), first_row(team, reader + 1) + depth)};
}

typedef struct {
    sgnb_team *team;
    double *const *slabs;
    int count;
    int64_t stride;
    MPI_Request requests[MAX_REQUESTS];
    int posted;
} stage;

static void post(stage *s, sgnb_range rows, int64_t peer, int tag, bool sending)
{
    sgnb_team *const team = s->team;
    MPI_Comm comm = sgnb_comm_of(team);
    const int rank = (int)(peer - sgnb_floor_div(peer, team->size) * team->size);
    const int64_t offset = (rows.begin - first_row(team, team->rank)) * s->stride;
    const int64_t length = (rows.end - rows.begin) * s->stride;
    for (int i = 0; length > 0 && i < s->count; i++) {
        MPI_Request *const request = &s->requests[s->posted++];
        double *const first = s->slabs[i] + offset;
        *request = MPI_REQUEST_NULL;
        if (sending)
            (void)SGNB_MPI(team, MPI_Isend, first, (int)length, MPI_DOUBLE, rank, tag, comm,
                           request);
        else
            (void)SGNB_MPI(team, MPI_Irecv, first, (int)length, MPI_DOUBLE, rank, tag, comm,
                           request);
    }
}

/* The receives, which come first, must not write to a slab later. A send cannot be cancelled, and
 * may never end. The team has failed already, so these results could add nothing. */
static void abandon(stage *s, int receives)
{
    for (int i = 0; i < s->posted; i++) {
        MPI_Request *const request = &s->requests[i];
        if (*request == MPI_REQUEST_NULL)
            continue;
        if (i < receives && MPI_Cancel(request) == MPI_SUCCESS)
            (void)MPI_Wait(request, MPI_STATUS_IGNORE);
        else
            (void)MPI_Request_free(request);
    }
}

/* Stage k trades with the ranks k away. Slabs as deep as the halo need only the first. */
void sgnb_mpi_exchange(sgnb_team *team, double *const *slabs, int count, int64_t stride,
                       int64_t depth)
{
    stage s = {.team = team, .slabs = slabs, .count = count, .stride = stride, .posted = 1};
    const int64_t self = team->rank;
    for (int64_t k = 1; s.posted > 0 && team->failure == SGNB_OK; k++) {
        s.posted = 0;
        post(&s, rows_needed(team, self - k, self, depth), self - k, SGNB_TAG_UPWARD, false);
        post(&s, rows_needed(team, self + k, self, depth), self + k, SGNB_TAG_DOWNWARD, false);
        const int receives = s.posted;
        post(&s, rows_needed(team, self, self + k, depth), self + k, SGNB_TAG_UPWARD, true);
        post(&s, rows_needed(team, self, self - k, depth), self - k, SGNB_TAG_DOWNWARD, true);
        MPI_Status statuses[MAX_REQUESTS]; /* gcc takes MPICH's MPI_STATUSES_IGNORE for an array */
        if (!SGNB_MPI(team, MPI_Waitall, s.posted, s.requests, statuses))
            abandon(&s, receives);
    }
}
