#include "equilibrium/jacobian.h"

#include "core/interrupt.h"

#include <math.h>

sgnb_status sgnb_jacobian_init(sgnb_jacobian *j, sgnb_statics *s)
{
    double **const k = j->krylov;
    j->s = s;
    return sgnb_vectors_new(&s->space, &j->room,
                            (double **[]){&j->diagonal, &j->shifted, k, k + 1, k + 2, k + 3, k + 4,
                                          k + 5, k + 6, NULL});
}

static void drop_pencils(sgnb_jacobian *j)
{
    for (int k = 0; k < 2; k++) {
        sgnb_pencil_free(j->pencils[k]);
        j->pencils[k] = NULL;
    }
}

void sgnb_jacobian_free(sgnb_jacobian *j)
{
    drop_pencils(j);
    sgnb_buffer_free(&j->room);
}

void sgnb_jacobian_apply(const sgnb_jacobian *j, const double *diagonal, const double *x,
                         double *out)
{
    sgnb_statics_laplacian(j->s, x, out);
    sgnb_vector_combine(&j->s->space, out, -1, out, 0, NULL);
    sgnb_vector_multiply_add(&j->s->space, out, 1, diagonal, x);
}

/* The pencil of SBP2 on the same points, in the same medium. */
static sgnb_status make_cheap_pencil(const sgnb_statics *s, sgnb_pencil **pencil)
{
    const sgnb_grid *const grid = s->space.grid;
    sgnb_grid *plain = NULL, *medium = NULL;
    SGNB_TRY(sgnb_grid_create(SGNB_SBP2, grid->dim,
                              (const sgnb_axis[]){grid->line[0].axis, grid->line[1].axis}, &plain));
    sgnb_status status = SGNB_OK;
    if (grid->medium) {
        SGNB_EACH_OWN_POINT (x, y, grid)
            s->scratch[0][y * grid->nx + x] = sgnb_coefficient_at(&grid->medium->stiffness, x, y);
        status = sgnb_grid_create_medium(plain, NULL, s->scratch[0], &medium);
    }
    if (status == SGNB_OK)
        status = sgnb_pencil_new(medium ? medium : plain, s->pinned, pencil);
    sgnb_grid_destroy(medium);
    sgnb_grid_destroy(plain);
    return status;
}

/* Factors the matrix of `shifted`, raised by its rounding. It is raised further if it is singular.
 */
static sgnb_status factor(sgnb_jacobian *j, bool cheap)
{
    const sgnb_statics *const s = j->s;
    SGNB_TRY(sgnb_check_interrupt());
    if (j->pinned != s->pinned)
        drop_pencils(j);
    j->pinned = s->pinned;
    if (!j->pencils[cheap])
        SGNB_TRY(cheap ? make_cheap_pencil(s, &j->pencils[1])
                       : sgnb_pencil_new(s->space.grid, s->pinned, &j->pencils[0]));
    j->pencil = j->pencils[cheap];
    for (int tries = 0; tries < 4; tries++) {
        sgnb_vector_combine(&s->space, j->krylov[0], 1, j->shifted, ldexp(SGNB_ROUNDING, 4 * tries),
                            s->stiffness);
        const sgnb_status status =
            sgnb_pencil_factor(j->pencil, s->space.weights, j->krylov[0], &j->negative);
        if (status != SGNB_OK)
            drop_pencils(j);
        if (status != SGNB_OK || j->negative >= 0)
            return status;
    }
    return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                     "the Jacobian overflows; u or the potential is too large");
}

sgnb_status sgnb_jacobian_factor(sgnb_jacobian *j, double slack)
{
    const sgnb_statics *const s = j->s;
    const sgnb_grid *const grid = s->space.grid;
    const double potential = sgnb_statics_potential(s), rounding = sgnb_statics_rounding(s);
    /* With neither a potential nor a wall to hold u, only rounding keeps M from being singular. */
    const bool spoilt = rounding > SGNB_NEUTRAL / 8 * potential && !sgnb_statics_is_drowned(s);
    const bool cheap = grid->dim == 2 && grid->line[0].radius > 1;
    sgnb_vector_combine(&s->space, j->shifted, 1, j->diagonal,
                        fmax(slack, SGNB_NO_FORCE) * s->gauge.curvature, s->strength);
    SGNB_TRY(factor(j, cheap));
    if (!spoilt)
        sgnb_vector_copy(&s->space, j->shifted, j->krylov[0]);
    j->iterated = cheap || spoilt;
    j->negative *= !cheap;
    return SGNB_OK;
}

sgnb_status sgnb_jacobian_factor_shifted(sgnb_jacobian *j, double shift)
{
    sgnb_vector_combine(&j->s->space, j->shifted, 1, j->diagonal, shift, NULL);
    j->iterated = false;
    return factor(j, false);
}

static void apply(const void *context, const double *x, double *out)
{
    const sgnb_jacobian *const j = context;
    sgnb_jacobian_apply(j, j->shifted, x, out);
}

static void precondition(const void *context, const double *x, double *out)
{
    const sgnb_jacobian *const j = context;
    sgnb_pencil_solve(j->pencil, j->iterated, j->s->space.weights, x, out);
}

void sgnb_jacobian_solve(sgnb_jacobian *j, const double *rhs, double tolerance, double *x)
{
    const sgnb_system system = {apply, precondition, j, j->krylov};
    /* A spoilt factor is wrong in a few smooth modes, which show late in the residual. */
    const double wanted = j->pencil == j->pencils[0] ? fmin(tolerance, 1e-9) : tolerance;
    if (!j->iterated)
        precondition(j, rhs, x);
    else if (!sgnb_minres(&j->s->space, &system, rhs, wanted, x))
        j->negative = sgnb_max(j->negative, 1);
}

sgnb_eigenvalue sgnb_jacobian_quotient(const sgnb_jacobian *j, const double *x)
{
    const sgnb_statics *const s = j->s;
    const double square = sgnb_vector_dot(&s->space, x, x);
    sgnb_jacobian_apply(j, j->diagonal, x, j->krylov[0]);
    const double acted = s->gauge.curvature * sgnb_vector_square(&s->space, x, s->strength);
    const double neutral = acted > 0 && !sgnb_statics_is_drowned(s)
                               ? SGNB_NEUTRAL * acted
                               : SGNB_ROUNDING * sgnb_vector_square(&s->space, x, s->stiffness);
    return (sgnb_eigenvalue){sgnb_vector_dot(&s->space, x, j->krylov[0]) / square,
                             neutral / square};
}

/* Inverse iteration. The lowest mode of a scalar field has one sign, so a little of a positive
 * vector seeds it wherever it lies. */
sgnb_eigenvalue sgnb_jacobian_softest(sgnb_jacobian *j, double *mode)
{
    const sgnb_space *const space = &j->s->space;
    const bool cold = sgnb_vector_largest(space, mode) == 0;
    sgnb_eigenvalue found = cold ? (sgnb_eigenvalue){HUGE_VAL, 0} : sgnb_jacobian_quotient(j, mode);
    for (int64_t i = 0; i < space->size; i++)
        mode[i] += space->weights[i] > 0 ? (1 + (double)i / (double)space->size) / 64 : 0;
    for (int count = 0; count < 8; count++) {
        sgnb_jacobian_solve(j, mode, 1e-3, mode);
        const sgnb_extent extent = sgnb_vector_extent(space, mode, NULL, space->weights);
        sgnb_vector_combine(space, mode, 1 / (-extent.low > extent.high ? extent.low : extent.high),
                            mode, 0, NULL);
        const double before = found.value;
        found = sgnb_jacobian_quotient(j, mode);
        if (fabs(found.value - before) <= fabs(found.value) / 16 + found.neutral / 64)
            break;
    }
    return found;
}

sgnb_status sgnb_jacobian_judge(sgnb_jacobian *j, const double *u, double *mode,
                                sgnb_eigenvalue *softest)
{
    SGNB_TRY(sgnb_jacobian_at(j, u));
    SGNB_TRY(sgnb_jacobian_factor(j, SGNB_NEUTRAL));
    *softest = sgnb_jacobian_softest(j, mode);
    return SGNB_OK;
}
