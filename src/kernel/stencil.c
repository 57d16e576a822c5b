/* The Laplacian and the polynomial steps built on it. One body is specialised by the compiler for
 * each form, radius and dimension. */
#include "kernel/stencil.h"

/* The same bits as a difference. With four lanes, the adders are the busier units. */
INLINE vec multiplied_difference(variant is, vec other, vec here)
{
    return LANES == 4 && is.radius > 1 && is.form != SGNB_STENCIL_SQUARES
               ? fused(here, splat(-1), other)
               : difference(is, other, here);
}

INLINE vec interior_y(variant is, const factors *f, const operands *o, int64_t i, vec here, vec sum)
{
    UNROLL
    for (int k = 1; k <= is.plane * is.radius; k++) {
        const vec below = multiplied_difference(is, load(o->below[k] + i), here);
        sum = fused(f->y[k], below + difference(is, load(o->above[k] + i), here), sum);
    }
    return sum;
}

INLINE vec interior_x(variant is, const factors *f, const double *at, vec before, vec here,
                      vec after)
{
    vec sum = splat(0);
    UNROLL
    for (int k = 1; k <= is.radius; k++) {
        const vec left = multiplied_difference(is, load_shifted(at, -k, before, here, after), here);
        const vec right = difference(is, load_shifted(at, k, before, here, after), here);
        sum = fused(f->x[k], left + right, sum);
    }
    return sum;
}

/* The two-term form but for its neighbours in x, with no differences. At order 2 the caller
 * may have loaded the `column` of three values. */
INLINE vec two_term_y(variant is, const factors *f, const operands *o, int64_t i, vec centre,
                      vec here, const vec *column)
{
    vec sum = fused(centre, here, f->gain * load(o->rhs + i));
    UNROLL
    for (int k = 1; k <= is.plane * is.radius; k++)
        sum = fused(f->y[k],
                    column ? column[0] + column[2] : load(o->below[k] + i) + load(o->above[k] + i),
                    sum);
    return sum;
}

/* The sum along x near a wall, without the stencil's scale. */
INLINE vec wall_x(variant is, const sgnb_laplacian *laplacian, const double *at, int64_t x,
                  vec here)
{
    const int reach = (int)sgnb_min(2 * is.radius - 1, SGNB_MAX_REACH); /* as a constant */
    vec left = splat(0), right = splat(0);
    UNROLL
    for (int k = 1; k <= reach; k++) {
        left =
            add_weighted(left, x_coefficient(laplacian, x, -k), difference(is, load(at - k), here));
        right =
            add_weighted(right, x_coefficient(laplacian, x, k), difference(is, load(at + k), here));
    }
    return left + right;
}

INLINE void interior_span(variant is, const factors *f, const operands *o, int64_t from, int64_t to)
{
    if (from >= to)
        return;
    vec before = load(o->in + from - LANES), here = load(o->in + from);
    for (int64_t i = from; i < to; i += LANES) {
        const double *const at = o->in + i;
        const vec after = load(at + LANES);
        if (is.form == SGNB_STENCIL_TWO_TERM) {
            vec sum = two_term_y(is, f, o, i, f->with_both, here, NULL);
            UNROLL
            for (int k = 1; k <= is.radius; k++) {
                const vec left = load_shifted(at, -k, before, here, after);
                sum = fused(f->x[k], left + load_shifted(at, k, before, here, after), sum);
            }
            store(o->out + i, sum);
        } else {
            const vec sum = interior_x(is, f, at, before, here, after);
            /* Two short chains overlap better than a long one. */
            finish(is, f, o, i, here,
                   is.plane && is.radius > 2 ? sum + interior_y(is, f, o, i, here, splat(0))
                                             : interior_y(is, f, o, i, here, sum));
        }
        before = here;
        here = after;
    }
}

/* Two rows of the order 2 polynomial at once, which are each other's neighbours and share their
 * loads. */
INLINE void pair_span(variant is, const factors *f, const operands *o, int64_t from, int64_t to)
{
    for (int64_t i = from; i < to; i += LANES) {
        const vec column[] = {load(o[0].below[1] + i), load(o[0].in + i), load(o[1].in + i),
                              load(o[1].above[1] + i)};
        vec sums[2];
        EACH (k, 2) {
            const double *const at = o[k].in + i;
            sums[k] = two_term_y(is, f, &o[k], i, f->with_both, column[k + 1], column + k);
            sums[k] = fused(f->x[1], load(at - 1) + load(at + 1), sums[k]);
        }
        EACH (k, 2)
            store(o[k].out + i, sums[k]);
    }
}

INLINE void wall_span(variant is, const factors *f, const operands *o,
                      const sgnb_laplacian *laplacian, int64_t x0, int64_t from, int64_t to)
{
    for (int64_t i = from; i < to; i += LANES) {
        const vec here = load(o->in + i);
        const vec sum = wall_x(is, laplacian, o->in + i, x0 + i, here);
        if (is.form == SGNB_STENCIL_TWO_TERM)
            store(o->out + i, fused(f->scale, sum, two_term_y(is, f, o, i, f->with_y, here, NULL)));
        else
            finish(is, f, o, i, here, interior_y(is, f, o, i, here, f->scale * sum));
    }
}

/* The block at one end of a short line. Each value is fetched once for all the lanes, and none lies
 * beyond the wall. */
INLINE void line_end(variant is, const factors *f, const operands *o,
                     const sgnb_laplacian *laplacian, int end)
{
    const int reach = (int)sgnb_min(2 * is.radius - 1, SGNB_MAX_REACH);
    const int64_t last = laplacian->short_line - 1, start = end ? last + 1 - SGNB_BLOCK : 0;
    vec here[BLOCK_VECTORS], sums[BLOCK_VECTORS][2] = {0};
    load_group(BLOCK_VECTORS, o->in + start, here);
    EACH (column, SGNB_BLOCK + is.radius) {
        const vec other = splat(o->in[end ? last - column : column]);
        EACH (j, BLOCK_VECTORS) {
            const int depth = (end ? BLOCK_VECTORS - 1 - j : j) * LANES;
            if (column >= depth - reach && column < depth + LANES + reach)
                sums[j][column % 2] = fused(load(laplacian->ends[end][column] + j * LANES),
                                            difference(is, other, here[j]), sums[j][column % 2]);
        }
    }
    EACH (j, BLOCK_VECTORS)
        store(o->out + start + j * LANES, f->scale * (sums[j][0] + sums[j][1]));
}

INLINE void short_line(variant is, const factors *f, const sgnb_patch *patch,
                       const sgnb_laplacian *laplacian, const sgnb_stencil *stencil)
{
    operands o;
    locate(is, patch, stencil, 0, &o);
    EACH (j, BLOCK_VECTORS)
        store(o.out + patch->x1 - SGNB_BLOCK + j * LANES, splat(0));
    interior_span(is, f, &o, SGNB_BLOCK, laplacian->short_line - SGNB_BLOCK);
    EACH (end, 2)
        line_end(is, f, &o, laplacian, end);
}

/* A row near a wall in y. It reads only the rows that have a coefficient. */
INLINE void wall_row(variant is, const factors *f, const operands *o, const sgnb_patch *patch,
                     const sgnb_laplacian *laplacian, const sgnb_rows *in, int64_t y)
{
    const double *const table = y_coefficients(laplacian, y);
    const double *others[2 * SGNB_MAX_REACH];
    double coefficients[2 * SGNB_MAX_REACH];
    int count = 0;
    for (int k = -laplacian->reach; k <= laplacian->reach; k++) {
        if (table[k] != 0) {
            others[count] = row(in, patch, y + k);
            coefficients[count++] = f->scale[0] * table[k];
        }
    }
    for (int64_t i = 0, x = patch->x0; x < patch->x1; i += LANES, x += LANES) {
        const double *const at = o->in + i;
        const vec here = load(at);
        vec sum = near_x_wall(laplacian, x)
                      ? f->scale * wall_x(is, laplacian, at, x, here)
                      : interior_x(is, f, at, load(at - LANES), here, load(at + LANES));
        for (int k = 0; k < count; k++)
            sum = fused(splat(coefficients[k]), difference(is, load(others[k] + i), here), sum);
        finish(is, f, o, i, here, sum);
    }
}

/* Finds an inner row's operands, and does its ends beside the walls. */
INLINE void begin_row(variant is, const factors *f, const sgnb_patch *patch,
                      const sgnb_laplacian *laplacian, const sgnb_stencil *stencil, int64_t y,
                      int64_t left, int64_t right, operands *o)
{
    locate(is, patch, stencil, y, o);
    UNROLL
    for (int k = 1; k <= is.plane * is.radius; k++) {
        o->below[k] = row(stencil->in, patch, y - k);
        o->above[k] = row(stencil->in, patch, y + k);
    }
    wall_span(is, f, o, laplacian, patch->x0, 0, left);
    wall_span(is, f, o, laplacian, patch->x0, right, patch->x1 - patch->x0);
}

INLINE void apply(variant is, const sgnb_patch *patch, const sgnb_laplacian *laplacian,
                  const sgnb_stencil *stencil)
{
    const factors f = factors_of(is, laplacian, stencil);
    if (!is.plane && is.radius > 1 && is.form <= SGNB_STENCIL_SQUARES && laplacian->short_line) {
        short_line(is, &f, patch, laplacian, stencil);
        return;
    }
    const columns inner = inner_columns(patch, laplacian);
    /* AVX-512 does better by shifting lanes. */
    const bool in_pairs =
        is.form == SGNB_STENCIL_TWO_TERM && is.plane && is.radius == 1 && LANES < 8;
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        operands o[2];
        if (is.plane && near_y_wall(laplacian, y)) {
            locate(is, patch, stencil, y, o);
            wall_row(is, &f, o, patch, laplacian, stencil->in, y);
        } else if (in_pairs && y + 1 < patch->y1 && !near_y_wall(laplacian, y + 1)) {
            EACH (k, 2)
                begin_row(is, &f, patch, laplacian, stencil, y + k, inner.left, inner.right, o + k);
            pair_span(is, &f, o, inner.left, inner.right);
            y++;
        } else {
            begin_row(is, &f, patch, laplacian, stencil, y, inner.left, inner.right, o);
            interior_span(is, &f, o, inner.left, inner.right);
        }
    }
}

typedef void specialised(const sgnb_patch *, const sgnb_laplacian *, const sgnb_stencil *);

#define EACH_SHAPE(DO, form)                                                                       \
    DO(form, 1, 1)                                                                                 \
    DO(form, 1, 2)                                                                                 \
    DO(form, 1, 3)                                                                                 \
    DO(form, 1, 4)                                                                                 \
    DO(form, 2, 1)                                                                                 \
    DO(form, 2, 2)                                                                                 \
    DO(form, 2, 3)                                                                                 \
    DO(form, 2, 4)
#define EACH_VARIANT(DO)                                                                           \
    EACH_SHAPE(DO, LAPLACIAN)                                                                      \
    EACH_SHAPE(DO, SQUARES)                                                                        \
    EACH_SHAPE(DO, TWO_TERM)                                                                       \
    EACH_SHAPE(DO, THREE_TERM)

#define DEFINE(form, dim, radius)                                                                  \
    static void form##_##dim##_##radius(const sgnb_patch *patch, const sgnb_laplacian *laplacian,  \
                                        const sgnb_stencil *stencil)                               \
    {                                                                                              \
        apply((variant){SGNB_STENCIL_##form, radius, (dim) == 2}, patch, laplacian, stencil);      \
    }
#define LIST(form, dim, radius)                                                                    \
    [SGNB_STENCIL_##form][(dim)-1][(radius)-1] = form##_##dim##_##radius,

EACH_VARIANT(DEFINE)

void KERNEL(stencil)(const sgnb_patch *patch, const sgnb_laplacian *laplacian,
                     const sgnb_stencil *stencil)
{
    static specialised *const variants[4][2][SGNB_MAX_RADIUS] = {EACH_VARIANT(LIST)};
    variants[stencil->form][laplacian->dim - 1][laplacian->radius - 1](patch, laplacian, stencil);
}
