#include "equilibrium/space.h"

#include "grid/values.h"

#include <math.h>

sgnb_status sgnb_vectors_new(const sgnb_space *space, sgnb_buffer *room, double **const *vectors)
{
    const int64_t stride = sgnb_block_ceil(space->size);
    int count = 0;
    while (vectors[count])
        count++;
    SGNB_TRY(sgnb_buffer_reserve(NULL, "a static problem", count * stride, room));
    for (int k = 0; k < count; k++)
        *vectors[k] = room->data + k * stride;
    return SGNB_OK;
}

sgnb_rows sgnb_flat_rows(const double *vector)
{
    const union {
        const double *read;
        double *write;
    } array = {vector};
    return (sgnb_rows){array.write, 0, -1, 0};
}

void sgnb_vector_copy(const sgnb_space *space, double *to, const double *from)
{
    memcpy(to, from, (size_t)space->size * sizeof *to);
}

void sgnb_vector_combine(const sgnb_space *space, double *out, double a, const double *x, double b,
                         const double *y)
{
    const sgnb_patch patch = sgnb_flat_patch(space->size);
    const sgnb_rows rows[] = {sgnb_flat_rows(out), sgnb_flat_rows(x), sgnb_flat_rows(y)};
    space->grid->kernels->combine(&patch, &rows[0], a, &rows[1], b, y ? &rows[2] : NULL);
}

void sgnb_vector_multiply_add(const sgnb_space *space, double *out, double a, const double *x,
                              const double *y)
{
    const sgnb_patch patch = sgnb_flat_patch(space->size);
    const sgnb_rows rows[] = {sgnb_flat_rows(out), sgnb_flat_rows(x), sgnb_flat_rows(y)};
    space->grid->kernels->multiply_add(&patch, &rows[0], a, &rows[1], &rows[2]);
}

static double weighted_sum(const sgnb_space *space, const double *x, const double *y,
                           const double *factor)
{
    const sgnb_rows rows[] = {sgnb_flat_rows(x), sgnb_flat_rows(y), sgnb_flat_rows(factor)};
    double sum = 0;
    sgnb_patch patch = sgnb_flat_patch(space->size);
    patch.weights = space->weights;
    patch.mass = factor ? &rows[2] : NULL;
    patch.sums = &sum;
    space->grid->kernels->dot(&patch, 0, &rows[0], y ? &rows[1] : NULL);
    return sum;
}

double sgnb_vector_dot(const sgnb_space *space, const double *x, const double *y)
{
    return weighted_sum(space, x, y, NULL);
}

double sgnb_vector_square(const sgnb_space *space, const double *x, const double *factor)
{
    return weighted_sum(space, x, x, factor);
}

sgnb_extent sgnb_vector_extent(const sgnb_space *space, const double *x, const double *y,
                               const double *where)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int64_t i = 0; i < space->size; i++) {
        const double value = y ? x[i] - y[i] : x[i];
        if ((value >= low && value <= high) || where[i] == 0)
            continue;
        if (isnan(value))
            return (sgnb_extent){-HUGE_VAL, HUGE_VAL};
        low = value < low ? value : low;
        high = value > high ? value : high;
    }
    return low <= high ? (sgnb_extent){low, high} : (sgnb_extent){0, 0};
}

void sgnb_vector_scatter(const sgnb_space *space, uint64_t seed, double centre, double *out)
{
    const uint64_t key = sgnb_hash(seed, -1);
    for (int64_t i = 0; i < space->size; i++)
        out[i] = space->weights[i] > 0
                     ? 0x1p-53 * (double)(sgnb_hash(key, i) >> 11) + (centre - 0.5)
                     : 0;
}
