#include "solver/factor.h"

#include "core/threads.h"
#include "solver/band.h"
#include "solver/common.h"
#include "solver/ordering.h"

struct sgnb_factory {
    const sgnb_grid *grid;
    cholmod_common common;
    cholmod_factor *analysis;
    cholmod_dense *b, *x, *y, *e; /* as cholmod_solve2 names them */
};

/* A line's factor is copied into a band, whose solve is ten times faster than a general one. */
struct sgnb_cholesky {
    cholmod_factor *sparse;
    sgnb_band *band;
};

sgnb_status sgnb_factory_new(const sgnb_grid *grid, sgnb_factory **factory)
{
    SGNB_TRY(sgnb_cholmod_check_version());
    sgnb_factory *const f = *factory = sgnb_allocate(NULL, "a solver", 1, sizeof *f);
    if (!f)
        return SGNB_ERR_MEMORY;
    f->grid = grid;
    cholmod_common *const common = &f->common;
    sgnb_cholmod_start(common, CHOLMOD_GIVEN);
    /* A supernodal factorization is the faster, but a simplicial factor solves faster. */
    common->final_asis = false;
    common->final_super = false;
    common->final_resymbol = true;
    /* LDLᵀ would accept negative pivots. */
    common->final_ll = true;
    common->quick_return_if_not_posdef = true;
    /* A band must keep its order. */
    if (grid->dim == 1) {
        common->postorder = false;
        common->supernodal = CHOLMOD_SIMPLICIAL;
    }
    return SGNB_OK;
}

void sgnb_factory_free(sgnb_factory *factory)
{
    if (!factory)
        return;
    cholmod_common *const common = &factory->common;
    cholmod_l_free_factor(&factory->analysis, common);
    cholmod_l_free_dense(&factory->b, common);
    cholmod_l_free_dense(&factory->x, common);
    cholmod_l_free_dense(&factory->y, common);
    cholmod_l_free_dense(&factory->e, common);
    cholmod_l_finish(common);
    free(factory);
}

void sgnb_cholesky_free(sgnb_factory *factory, sgnb_cholesky *factor)
{
    if (!factor)
        return;
    cholmod_l_free_factor(&factor->sparse, &factory->common);
    free(factor->band);
    free(factor);
}

/* One column of the upper triangle. K's diagonal is minus the sum of its row, as in the stencils.
 * Pinned points keep their entries as zeros, so that the pattern depends on the grid alone. */
static int column_of(const sgnb_grid *grid, const sgnb_matrix *matrix, int64_t x, int64_t y,
                     SuiteSparse_long *rows, double *values)
{
    sgnb_neighbour neighbours[SGNB_MAX_NEIGHBOURS];
    const int count = sgnb_operator_row(grid, x, y, neighbours);
    const bool fixed = sgnb_operator_is_fixed(grid, matrix->pinned, x, y);
    double row_sum = 0;
    int used = 0;
    for (const sgnb_neighbour *n = neighbours; n < neighbours + count; n++) {
        row_sum += n->stiffness;
        if (n->y * grid->nx + n->x < y * grid->nx + x && n->stiffness != 0) {
            rows[used] = n->y * grid->nx + n->x;
            values[used++] = fixed || sgnb_operator_is_fixed(grid, matrix->pinned, n->x, n->y)
                                 ? 0
                                 : matrix->sigma * n->stiffness;
        }
    }
    rows[used] = y * grid->nx + x;
    values[used] =
        fixed ? 1
              : sgnb_operator_weight(grid, x, y) * sgnb_coefficient_at(&matrix->diagonal, x, y) -
                    matrix->sigma * row_sum;
    return used + 1;
}

static cholmod_sparse *assemble(sgnb_factory *f, const sgnb_matrix *matrix)
{
    const sgnb_grid *const grid = f->grid;
    const size_t n = (size_t)sgnb_grid_size(grid);
    const size_t most = n * (size_t)(1 + grid->line[0].reach + grid->line[1].reach);
    cholmod_sparse *const a =
        cholmod_l_allocate_sparse(n, n, most, false, true, 1, CHOLMOD_REAL, &f->common);
    if (!a)
        return NULL;
    SuiteSparse_long *start = a->p;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        start[1] = start[0] + column_of(grid, matrix, x, y, (SuiteSparse_long *)a->i + *start,
                                        (double *)a->x + *start);
        start++;
    }
    return a;
}

static sgnb_status analyse(sgnb_factory *f, cholmod_sparse *a)
{
    int64_t *const order = sgnb_ordering(f->grid);
    if (!order)
        return SGNB_ERR_MEMORY;
    f->analysis = cholmod_l_analyze_p(a, (SuiteSparse_long *)order, NULL, 0, &f->common);
    free(order);
    return f->analysis ? SGNB_OK : sgnb_cholmod_failure(&f->common);
}

/* Solves for the first columns of b. cholmod_solve2 replaces an array whose shape is not what it
 * expects, and before SuiteSparse 7.3 it reshapes y itself, so the shapes are set here. */
static sgnb_status solve(sgnb_factory *f, cholmod_factor *factor, int columns)
{
    f->b->ncol = f->x->ncol = (size_t)columns;
    if (f->y) {
        f->y->nrow = f->y->d = 4;
        f->y->ncol = factor->n;
    }
    const int solved =
        cholmod_l_solve2(CHOLMOD_A, factor, f->b, NULL, &f->x, NULL, &f->y, &f->e, &f->common);
    return solved ? SGNB_OK : sgnb_cholmod_failure(&f->common);
}

/* A first solve allocates all that later ones need. */
static sgnb_status reserve_columns(sgnb_factory *f, cholmod_factor *factor)
{
    if (!f->b)
        f->b = cholmod_l_zeros(factor->n, SGNB_COLUMNS, CHOLMOD_REAL, &f->common);
    if (f->b && !f->x)
        f->x = cholmod_l_zeros(factor->n, SGNB_COLUMNS, CHOLMOD_REAL, &f->common);
    if (!f->b || !f->x)
        return sgnb_cholmod_failure(&f->common);
    return f->y ? SGNB_OK : solve(f, factor, SGNB_COLUMNS);
}

static sgnb_status factorize(sgnb_factory *f, cholmod_sparse *a, sgnb_cholesky *factor,
                             bool *definite)
{
    if (!f->analysis)
        SGNB_TRY(analyse(f, a));
    cholmod_factor *const l = factor->sparse = cholmod_l_copy_factor(f->analysis, &f->common);
    if (!l || !cholmod_l_factorize(a, l, &f->common) || f->common.status < CHOLMOD_OK)
        return sgnb_cholmod_failure(&f->common);
    *definite = l->minor == a->ncol;
    if (!*definite)
        return SGNB_OK;
    if (l->is_super) { /* a failed conversion may leave no status */
        f->common.status = CHOLMOD_OUT_OF_MEMORY;
        return sgnb_cholmod_failure(&f->common);
    }
    cholmod_l_free_work(&f->common);
    if (f->grid->dim == 2)
        return reserve_columns(f, l);
    factor->band = sgnb_band_new(f->grid, &(sgnb_columns){l->p, l->nz, l->i, l->x});
    cholmod_l_free_factor(&factor->sparse, &f->common);
    return factor->band ? SGNB_OK : SGNB_ERR_MEMORY;
}

sgnb_status sgnb_cholesky_new(sgnb_factory *factory, const sgnb_matrix *matrix,
                              sgnb_cholesky **factor)
{
    *factor = NULL;
    sgnb_cholesky *const self = sgnb_allocate(NULL, "a factor", 1, sizeof *self);
    if (!self)
        return SGNB_ERR_MEMORY;
    bool definite = false;
    const sgnb_thread_limits suspended = sgnb_threads_suspend();
    cholmod_sparse *a = assemble(factory, matrix);
    const sgnb_status status =
        a ? factorize(factory, a, self, &definite) : sgnb_cholmod_failure(&factory->common);
    cholmod_l_free_sparse(&a, &factory->common);
    sgnb_threads_resume(suspended);
    if (status == SGNB_OK && definite)
        *factor = self;
    else
        sgnb_cholesky_free(factory, self);
    return status;
}

sgnb_status sgnb_cholesky_solve(sgnb_factory *factory, const sgnb_cholesky *factor, int columns,
                                sgnb_field *const *rhs, sgnb_field *const *x)
{
    const sgnb_grid *const grid = factory->grid;
    if (factor->band) {
        const double *const from[] = {rhs[0]->rows.base, rhs[columns - 1]->rows.base};
        double *const to[] = {x[0]->rows.base, x[columns - 1]->rows.base};
        grid->kernels->band(factor->band, from, to);
        return SGNB_OK;
    }
    double *b = factory->b->x;
    for (int column = 0; column < columns; column++)
        SGNB_EACH_OWN_POINT (i, j, grid)
            *b++ = sgnb_operator_weight(grid, i, j) * *sgnb_point(rhs[column], i, j);
    SGNB_TRY(solve(factory, factor->sparse, columns));
    for (int column = 0; column < columns; column++)
        sgnb_field_import(grid, x[column],
                          (const double *)factory->x->x + column * sgnb_grid_size(grid));
    return SGNB_OK;
}
