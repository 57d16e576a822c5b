/* Vectors on a grid of one rank, with the inner product (·, ·).
 *
 * A vector is a plain array that is aligned and padded, so that the kernels take it as one row.
 * Unless it is a state, it is zero where there is no unknown. */
#ifndef SGNB_EQUILIBRIUM_SPACE_H
#define SGNB_EQUILIBRIUM_SPACE_H

#include "grid/operator.h"

typedef struct {
    const sgnb_grid *grid;
    int64_t size, unknowns;
    double *weights; /* W, and 0 where there is no unknown */
} sgnb_space;

/* Makes `room` hold a vector of zeros for each pointer in a list that ends with NULL. */
sgnb_status sgnb_vectors_new(const sgnb_space *space, sgnb_buffer *room, double **const *vectors);

/* For the kernels: `count` numbers as a patch, and a vector as its row. */
static inline sgnb_patch sgnb_flat_patch(int64_t count)
{
    return (sgnb_patch){.x1 = sgnb_block_ceil(count), .y1 = 1, .last = count, .own_y1 = 1};
}
sgnb_rows sgnb_flat_rows(const double *vector);

void sgnb_vector_copy(const sgnb_space *space, double *to, const double *from);

/* out = a x + b y */
void sgnb_vector_combine(const sgnb_space *space, double *out, double a, const double *x, double b,
                         const double *y);

/* out += a x y, point by point. */
void sgnb_vector_multiply_add(const sgnb_space *space, double *out, double a, const double *x,
                              const double *y);

/* (x, y), where a NULL y stands for ones, and (x, factor x). */
double sgnb_vector_dot(const sgnb_space *space, const double *x, const double *y);
double sgnb_vector_square(const sgnb_space *space, const double *x, const double *factor);

/* The least and greatest of x - y at the points where `where` is not zero. A NULL y is zero. Both
 * ends are infinite if any is NaN, and zero if there is no such point. */
typedef struct {
    double low, high;
} sgnb_extent;
sgnb_extent sgnb_vector_extent(const sgnb_space *space, const double *x, const double *y,
                               const double *where);

static inline double sgnb_extent_size(sgnb_extent extent)
{
    return -extent.low > extent.high ? -extent.low : extent.high;
}

/* The largest |x| at an unknown. */
static inline double sgnb_vector_largest(const sgnb_space *space, const double *x)
{
    return sgnb_extent_size(sgnb_vector_extent(space, x, NULL, space->weights));
}

/* Fills out with numbers within ½ of `centre` that look random, and depend only on `seed`. */
void sgnb_vector_scatter(const sgnb_space *space, uint64_t seed, double centre, double *out);

#endif
