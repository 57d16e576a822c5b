#include "solver/pencil.h"

#include "grid/operator.h"
#include "solver/common.h"
#include "solver/ordering.h"

#include <math.h>

struct sgnb_pencil {
    cholmod_common common;
    cholmod_sparse *matrix; /* the upper triangle, in order; each column ends on the diagonal */
    cholmod_factor *factor;
    int64_t size, *order;        /* the unknowns, and the point of each */
    double *own, *pivots, *work; /* K's diagonal, and the inverse of each pivot */
};

/* Drops the points that are no unknowns from the order. Gives the place of each point, or -1. */
static void number(sgnb_pencil *p, const sgnb_grid *grid, unsigned pinned, int64_t *places)
{
    for (int64_t k = 0; k < sgnb_grid_size(grid); k++) {
        const int64_t point = p->order[k];
        const bool fixed = sgnb_operator_is_fixed(grid, pinned, point % grid->nx, point / grid->nx);
        places[point] = fixed ? -1 : p->size;
        if (!fixed)
            p->order[p->size++] = point;
    }
}

/* K's diagonal is minus the sum of its row, as in the stencils. */
static void assemble(const sgnb_pencil *p, const sgnb_grid *grid, const int64_t *places)
{
    SuiteSparse_long *const starts = p->matrix->p, *const rows = p->matrix->i, used = 0;
    double *const values = p->matrix->x;
    for (int64_t k = 0; k < p->size; k++) {
        sgnb_neighbour neighbours[SGNB_MAX_NEIGHBOURS];
        const int count =
            sgnb_operator_row(grid, p->order[k] % grid->nx, p->order[k] / grid->nx, neighbours);
        for (const sgnb_neighbour *n = neighbours; n < neighbours + count; n++) {
            const int64_t place = places[n->y * grid->nx + n->x];
            p->own[k] -= n->stiffness;
            if (place >= 0 && place < k && n->stiffness != 0) {
                rows[used] = place;
                values[used++] = n->stiffness;
            }
        }
        rows[used++] = k;
        starts[k + 1] = used;
    }
}

static sgnb_status build(sgnb_pencil *p, const sgnb_grid *grid, unsigned pinned, int64_t *places)
{
    const int64_t points = sgnb_grid_size(grid);
    p->order = sgnb_ordering(grid);
    p->own = p->order ? sgnb_allocate(NULL, "a factor", 3 * points, sizeof *p->own) : NULL;
    if (!p->own)
        return SGNB_ERR_MEMORY;
    p->pivots = p->own + points;
    p->work = p->pivots + points;
    number(p, grid, pinned, places);
    const size_t n = (size_t)p->size,
                 most = 1 + (size_t)grid->line[0].reach + (size_t)grid->line[1].reach;
    p->matrix = cholmod_l_allocate_sparse(n, n, n * most, false, true, 1, CHOLMOD_REAL, &p->common);
    if (!p->matrix)
        return sgnb_cholmod_failure(&p->common);
    assemble(p, grid, places);
    p->factor = cholmod_l_analyze(p->matrix, &p->common);
    return p->factor ? SGNB_OK : sgnb_cholmod_failure(&p->common);
}

sgnb_status sgnb_pencil_new(const sgnb_grid *grid, unsigned pinned, sgnb_pencil **pencil)
{
    SGNB_TRY(sgnb_cholmod_check_version());
    sgnb_pencil *const p = sgnb_allocate(NULL, "a factor", 1, sizeof *p);
    if (!p)
        return SGNB_ERR_MEMORY;
    /* CHOLMOD factors a matrix that is already in order without copying it. */
    sgnb_cholmod_start(&p->common, CHOLMOD_NATURAL);
    p->common.postorder = false;
    p->common.supernodal = CHOLMOD_SIMPLICIAL;
    p->common.grow2 = 0;
    int64_t *const places = sgnb_allocate(NULL, "a factor", sgnb_grid_size(grid), sizeof *places);
    const sgnb_status status = places ? build(p, grid, pinned, places) : SGNB_ERR_MEMORY;
    free(places);
    if (status == SGNB_OK)
        *pencil = p;
    else
        sgnb_pencil_free(p);
    return status;
}

void sgnb_pencil_free(sgnb_pencil *pencil)
{
    if (!pencil)
        return;
    cholmod_l_free_factor(&pencil->factor, &pencil->common);
    cholmod_l_free_sparse(&pencil->matrix, &pencil->common);
    cholmod_l_finish(&pencil->common);
    free(pencil->order);
    free(pencil->own);
    free(pencil);
}

sgnb_status sgnb_pencil_factor(sgnb_pencil *pencil, const double *weights, const double *diagonal,
                               int64_t *negative)
{
    const SuiteSparse_long *const ends = (const SuiteSparse_long *)pencil->matrix->p + 1;
    double *const entries = pencil->matrix->x;
    for (int64_t k = 0; k < pencil->size; k++)
        entries[ends[k] - 1] =
            pencil->own[k] + weights[pencil->order[k]] * diagonal[pencil->order[k]];
    if (!cholmod_l_factorize(pencil->matrix, pencil->factor, &pencil->common) ||
        pencil->common.status < CHOLMOD_OK)
        return sgnb_cholmod_failure(&pencil->common);
    const SuiteSparse_long *const starts = pencil->factor->p;
    const double *const values = pencil->factor->x;
    bool sound = pencil->factor->minor == pencil->factor->n;
    int64_t count = 0;
    for (int64_t k = 0; sound && k < pencil->size; k++) {
        pencil->pivots[k] = 1 / values[starts[k]];
        sound = isnormal(pencil->pivots[k]);
        count += pencil->pivots[k] < 0;
    }
    *negative = sound ? count : -1;
    return SGNB_OK;
}

void sgnb_pencil_solve(const sgnb_pencil *pencil, bool definite, const double *weights,
                       const double *rhs, double *x)
{
    const SuiteSparse_long *const starts = pencil->factor->p, *const counts = pencil->factor->nz,
                                  *const rows = pencil->factor->i;
    const double *const values = pencil->factor->x;
    double *const y = pencil->work;
    for (int64_t k = 0; k < pencil->size; k++)
        y[k] = weights[pencil->order[k]] * rhs[pencil->order[k]];
    for (int64_t k = 0; k < pencil->size; k++) {
        const double value = y[k];
        for (int64_t i = starts[k] + 1, end = starts[k] + counts[k]; i < end; i++)
            y[rows[i]] -= values[i] * value;
    }
    for (int64_t k = pencil->size - 1; k >= 0; k--) {
        double value = y[k] * (definite ? fabs(pencil->pivots[k]) : pencil->pivots[k]);
        for (int64_t i = starts[k] + counts[k] - 1; i > starts[k]; i--)
            value -= values[i] * y[rows[i]];
        x[pencil->order[k]] = y[k] = value;
    }
}
