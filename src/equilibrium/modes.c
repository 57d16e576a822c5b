/* Davidson's method, on a block of vectors so that it finds every copy of a multiple eigenvalue.
 * The basis grows by (J - σ)⁻¹ times each residual, which makes it shift and invert. In a long
 * junction the eigenvalues crowd together, so σ moves up to just below the next that is wanted. */
#include "equilibrium/modes.h"

#include "core/interrupt.h"
#include "equilibrium/jacobi.h"

#include <float.h>
#include <math.h>

#define TOLERANCE 1e-10

enum {
    MAX_ITERATIONS = 2000,
    GUARDS = 2, /* modes beyond those wanted, which speed up the last */
    CHUNK = 256 /* points that are rotated at once */
};

typedef struct {
    sgnb_jacobian *j;
    const sgnb_space *space;
    int64_t size, capacity, stride;
    double *basis, *images; /* orthonormal vectors, and J times each */
    double *rates;          /* the size of J's rows, squared */
    double *chunks;
    double *matrix, *rotation; /* J in that basis, and its eigenvectors */
    double sigma;
} subspace;

static double *vector_of(const subspace *v, double *all, int64_t k)
{
    return all + k * v->stride;
}

static double value_of(const subspace *v, int64_t k)
{
    return v->matrix[k * (v->capacity + 1)];
}

/* Takes in the vector after the last, unless nothing new is left of it. */
static void extend(subspace *v)
{
    const sgnb_space *const space = v->space;
    double *const x = vector_of(v, v->basis, v->size);
    double *const image = vector_of(v, v->images, v->size);
    double length = sqrt(sgnb_vector_dot(space, x, x));
    for (int pass = 0;; pass++) { /* once more, if most of it cancels */
        const double before = length;
        for (int64_t k = 0; k < v->size; k++) {
            const double *const other = vector_of(v, v->basis, k);
            sgnb_vector_combine(space, x, 1, x, -sgnb_vector_dot(space, x, other), other);
        }
        length = sqrt(sgnb_vector_dot(space, x, x));
        if (length > before / 2)
            break;
        if (pass == 2 || !(length > 0))
            return;
    }
    sgnb_vector_combine(space, x, 1 / length, x, 0, NULL);
    sgnb_jacobian_apply(v->j, v->j->diagonal, x, image);
    for (int64_t k = 0; k <= v->size; k++)
        v->matrix[k * v->capacity + v->size] = v->matrix[v->size * v->capacity + k] =
            sgnb_vector_dot(space, image, vector_of(v, v->basis, k));
    v->size++;
}

static void rotate(const subspace *v, double *all, int64_t old)
{
    for (int64_t first = 0; first < v->stride; first += CHUNK) {
        const sgnb_space part = {v->space->grid, .size = sgnb_min(CHUNK, v->stride - first)};
        for (int64_t k = 0; k < old; k++)
            sgnb_vector_copy(&part, v->chunks + k * CHUNK, vector_of(v, all, k) + first);
        for (int64_t i = 0; i < v->size; i++) {
            double *const out = vector_of(v, all, i) + first;
            for (int64_t k = 0; k < old; k++)
                sgnb_vector_combine(&part, out, k > 0, out, v->rotation[i * v->capacity + k],
                                    v->chunks + k * CHUNK);
        }
    }
}

/* Makes the basis the best guesses at the lowest modes, and keeps at most so many. */
static void diagonalise(subspace *v, int64_t kept)
{
    const int64_t old = v->size;
    sgnb_jacobi(old, v->capacity, v->matrix, v->rotation);
    v->size = sgnb_min(kept, old);
    rotate(v, v->basis, old);
    rotate(v, v->images, old);
}

/* A small problem is solved whole, from the unit vectors. */
static void solve_whole(subspace *v, int count)
{
    for (int64_t i = 0; i < v->space->size; i++) {
        if (v->space->weights[i] > 0) {
            vector_of(v, v->basis, v->size)[i] = 1;
            extend(v);
        }
    }
    diagonalise(v, count);
}

/* K is semidefinite, so σ starts below the least of the diagonal: by about Δ's first eigenvalue. */
static sgnb_status start(subspace *v, int64_t block)
{
    const sgnb_space *const space = v->space;
    const double *const stiffness = v->j->s->stiffness;
    const double across = (double)(space->grid->nx + space->grid->ny);
    v->sigma = sgnb_vector_extent(space, v->j->diagonal, NULL, space->weights).low -
               sgnb_vector_extent(space, stiffness, NULL, stiffness).low / (across * across);
    SGNB_TRY(sgnb_jacobian_factor_shifted(v->j, -v->sigma));
    for (uint64_t seed = 0; v->size < block && seed < 2 * (uint64_t)block + 8; seed++) {
        double *const x = vector_of(v, v->basis, v->size);
        sgnb_vector_scatter(space, seed, 0, x);
        sgnb_jacobian_solve(v->j, x, 0, x);
        sgnb_vector_combine(space, x, 1 / sgnb_vector_largest(space, x), x, 0, NULL);
        sgnb_jacobian_solve(v->j, x, 0, x);
        extend(v);
    }
    return SGNB_OK;
}

/* What rounding leaves of mode k's residual. */
static double rounding_of(const subspace *v, int64_t k)
{
    return 32 * DBL_EPSILON *
           sqrt(sgnb_vector_square(v->space, vector_of(v, v->basis, k), v->rates));
}

/* Moves σ nearer to mode k, if it is far beside the spread of the block. The factor counts the
 * eigenvalues below σ, and so shows whether it has gone past one that is not yet found. */
static sgnb_status move_shift(subspace *v, int64_t k, int64_t block)
{
    const double value = value_of(v, k), distance = value - v->sigma;
    double gap =
        fmax(fmax((value_of(v, block - 1) - value) / 2, distance / 256), rounding_of(v, k));
    if (!(distance > 4 * gap))
        return SGNB_OK;
    for (;;) {
        const double sigma = gap < distance ? value - gap : v->sigma;
        int64_t below = 0;
        while (value_of(v, below) < sigma)
            below++;
        SGNB_TRY(sgnb_jacobian_factor_shifted(v->j, -sigma));
        if (v->j->negative <= below || sigma == v->sigma) {
            v->sigma = sigma;
            return SGNB_OK;
        }
        gap *= 4;
    }
}

/* Puts mode k's residual after the last vector, and tells whether it is small. */
static bool has_converged(const subspace *v, int64_t k, double spread)
{
    const sgnb_statics *const s = v->j->s;
    double *const r = vector_of(v, v->basis, v->size);
    const double value = value_of(v, k), own = fabs(value) + sgnb_statics_potential(s);
    sgnb_vector_combine(v->space, r, 1, vector_of(v, v->images, k), -value,
                        vector_of(v, v->basis, k));
    return sqrt(sgnb_vector_dot(v->space, r, r)) <=
           TOLERANCE * fmin(spread, own) + rounding_of(v, k);
}

static sgnb_status iterate(subspace *v, int count, int64_t block)
{
    SGNB_TRY(start(v, block));
    for (int iteration = 0; iteration < MAX_ITERATIONS && v->size >= block; iteration++) {
        diagonalise(v, v->capacity - block);
        const double spread = value_of(v, block - 1) - value_of(v, 0);
        int64_t first = 0;
        while (first < count && has_converged(v, first, spread))
            first++;
        if (first == count)
            return SGNB_OK;
        if (iteration > 0)
            SGNB_TRY(move_shift(v, first, block));
        for (int64_t k = first; k < block; k++) {
            SGNB_TRY(sgnb_check_interrupt());
            if (!has_converged(v, k, spread)) {
                double *const r = vector_of(v, v->basis, v->size);
                sgnb_jacobian_solve(v->j, r, 0, r);
                extend(v);
            }
        }
    }
    return SGNB_FAIL(
        SGNB_ERR_NO_CONVERGENCE,
        "the modes do not converge, as the last lies in a dense cluster; ask for another count");
}

/* A mode's largest value is positive. Its own quotient is formed from differences, and so keeps the
 * digits that the rotations lose beside a large Δ. */
static void hand_over(const subspace *v, int count, double *omega2, double *shapes)
{
    const int64_t n = v->space->size;
    for (int64_t k = 0; k < count; k++) {
        const double *const x = vector_of(v, v->basis, k);
        const sgnb_extent extent = sgnb_vector_extent(v->space, x, NULL, v->space->weights);
        for (int64_t i = 0; shapes && i < n; i++)
            shapes[k * n + i] = (-extent.low > extent.high ? -x[i] : x[i]) + 0;
        omega2[k] = fmax(sgnb_jacobian_quotient(v->j, x).value, k > 0 ? omega2[k - 1] : -HUGE_VAL);
    }
}

sgnb_status sgnb_lowest_modes(sgnb_jacobian *j, int count, double *omega2, double *shapes)
{
    const sgnb_space *const space = &j->s->space;
    const int64_t block = sgnb_min((int64_t)count + GUARDS, space->unknowns);
    const int64_t m = sgnb_min(3 * block + 3, space->unknowns), n = sgnb_block_ceil(space->size);
    sgnb_buffer room = {0};
    SGNB_TRY(sgnb_buffer_reserve(
        NULL, "the modes",
        (int64_t)fmin((double)m * (double)(2 * n + CHUNK + 2 * m) + (double)n, 0x1p60), &room));
    subspace v = {j, space, .capacity = m, .stride = n, .basis = room.data};
    v.images = v.basis + m * n;
    v.rates = v.images + m * n;
    v.chunks = v.rates + n;
    v.matrix = v.chunks + m * CHUNK;
    v.rotation = v.matrix + m * m;
    for (int64_t i = 0; i < space->size; i++)
        v.rates[i] = pow(2 * j->s->stiffness[i] + fabs(j->diagonal[i]), 2);
    sgnb_status status = SGNB_OK;
    if (m == space->unknowns)
        solve_whole(&v, count);
    else
        status = iterate(&v, count, block);
    if (status == SGNB_OK)
        hand_over(&v, count, omega2, shapes);
    sgnb_buffer_free(&room);
    return status;
}
