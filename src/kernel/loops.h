/* The kernels of one instruction set, under names that carry it, and what their loops share. */
#ifndef SGNB_KERNEL_LOOPS_H
#define SGNB_KERNEL_LOOPS_H

#include "kernel/kernel.h"
#include "kernel/simd.h"

#define JOIN(name, isa) sgnb_##name##_##isa
#define EXPAND(name, isa) JOIN(name, isa)
#define KERNEL(name) EXPAND(name, SGNB_ISA)

/* Declares a kernel with the type of its entry in the table. */
#define DECLARE(name) extern __typeof__(*((sgnb_kernels *)0)->name) KERNEL(name)
DECLARE(stencil);
DECLARE(combine);
DECLARE(multiply_add);
DECLARE(dot);
DECLARE(compare);
DECLARE(update);
DECLARE(medium);
DECLARE(band);
DECLARE(mask);
DECLARE(force);
DECLARE(powers);
DECLARE(noise);
DECLARE(series);
DECLARE(potential);
DECLARE(sav_force);
DECLARE(implicit_force);
DECLARE(pull);
DECLARE(storing_pull);
DECLARE(kick);
DECLARE(leap);
DECLARE(stage);
DECLARE(glide);
DECLARE(decay);
extern const sgnb_kernels KERNEL(kernels);

/* Where the patch starts in row y. */
INLINE double *row(const sgnb_rows *rows, const sgnb_patch *patch, int64_t y)
{
    return sgnb_at(rows, patch->x0, y);
}

INLINE double *optional_row(const sgnb_rows *rows, const sgnb_patch *patch, int64_t y)
{
    return rows ? row(rows, patch, y) : NULL;
}

INLINE vec load_or(const double *values, int64_t i, vec otherwise)
{
    return values ? load(values + i) : otherwise;
}

INLINE void load_group(int n, const double *from, vec *values)
{
    EACH (j, n)
        values[j] = load(from + j * LANES);
}

/* One row of a sgnb_factor, a sgnb_product or a sgnb_addend. */
typedef struct {
    vec value;
    const double *row;
} operand;

#define OPERAND(of, patch, y) ((operand){splat((of).value), optional_row((of).rows, patch, y)})

INLINE vec factor_at(operand factor, int64_t i)
{
    return load_or(factor.row, i, factor.value);
}

INLINE vec product_at(operand product, int64_t i)
{
    return product.row ? product.value * load(product.row + i) : product.value;
}

INLINE vec addend_at(operand addend, int64_t i)
{
    return addend.row ? addend.value + load(addend.row + i) : addend.value;
}

/* One row of the quadrature weights. */
typedef struct {
    const double *along_x, *mass;
} quadrature;

INLINE quadrature quadrature_of(const sgnb_patch *patch, int64_t y)
{
    return (quadrature){patch->weights, optional_row(patch->mass, patch, y)};
}

INLINE vec weight_at(quadrature weights, int64_t i)
{
    return weights.mass ? load(weights.along_x + i) * load(weights.mass + i)
                        : load(weights.along_x + i);
}

/* Calls body(n, i, ...) to cover the blocks from `from` to `to`, n <= most vectors at a time from
 * column i. */
#define BLOCK_VECTORS (SGNB_BLOCK / LANES)
#define IN_SPAN(most, from, to, body, ...)                                                         \
    do {                                                                                           \
        const int64_t end = (to);                                                                  \
        int64_t i = (from);                                                                        \
        for (; i + (most)*LANES <= end; i += (most)*LANES)                                         \
            body(most, i, __VA_ARGS__);                                                            \
        for (; (most) > BLOCK_VECTORS && i < end; i += SGNB_BLOCK)                                 \
            body(BLOCK_VECTORS, i, __VA_ARGS__);                                                   \
    } while (0)

/* A whole row of the patch: in groups for a long chain of operations, and in blocks for a short
 * one. */
#define IN_GROUPS(patch, ...) IN_SPAN(GROUP, 0, (patch)->x1 - (patch)->x0, __VA_ARGS__)
#define IN_BLOCKS(patch, ...) IN_SPAN(BLOCK_VECTORS, 0, (patch)->x1 - (patch)->x0, __VA_ARGS__)

/* Where the compiler knows that a row is absent, it drops the tests for it. */
INLINE const double *row_unless(bool absent, const sgnb_rows *rows, const sgnb_patch *patch,
                                int64_t y)
{
    return absent ? NULL : optional_row(rows, patch, y);
}

INLINE void add_to_sum(const sgnb_patch *patch, int64_t y, int slot, vec lanes)
{
    if (y >= patch->own_y0 && y < patch->own_y1)
        patch->sums[y * patch->sum_count + slot] += lane_sum(lanes);
}

#endif
