/* The loops that solve a damping which varies in time. */
#include "kernel/loops.h"

/* exp(x) - 1, from x = k log 2 + r. It takes an x beyond ±700 as that. */
INLINE vec exp_less_one(vec x)
{
    const vec rounder = splat(0x1.8p52), y = 700 * within_one(x * (1.0 / 700));
    const vec shifted = fused(y, splat(0x1.71547652b82fep+0), rounder), k = shifted - rounder;
    const vec exact = blend((bits)(y * y < splat(699 * 699)), x, y);
    const vec r = fused(k, splat(-0x1.a39ef35793c76p-33), fused(k, splat(-0x1.62e42feep-1), exact));
    vec series = splat(1);
    UNROLL
    for (int n = 13; n > 1; n--)
        series = fused(r * (1.0 / n), series, splat(1));
    const vec power = (vec)(((bits)shifted + 1023) << 52);
    return fused(power, r * series, power - 1);
}

INLINE void glide_block(int n, int64_t i, const sgnb_glide *g, operand alpha, operand loads,
                        double *drift, double *damping)
{
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        vec kept[SGNB_GLIDE_NODES + 1], carried = splat(g->length);
        EACH (k, SGNB_GLIDE_NODES + 1)
            kept[k] = exp_less_one(-fused(factor_at(alpha, x), splat(g->varied[k]),
                                          factor_at(loads, x) * g->times[k]));
        EACH (k, SGNB_GLIDE_NODES)
            carried = fused(splat(g->weights[k]), kept[k], carried);
        store(drift + x, carried);
        store(damping + x, -kept[SGNB_GLIDE_NODES] / carried);
    }
}

void KERNEL(glide)(const sgnb_patch *patch, const sgnb_glide *glide, sgnb_factor alpha,
                   sgnb_factor loads, const sgnb_rows *drift, const sgnb_rows *damping)
{
    for (int64_t y = patch->y0; y < patch->y1; y++)
        IN_BLOCKS(patch, glide_block, glide, OPERAND(alpha, patch, y), OPERAND(loads, patch, y),
                  row(drift, patch, y), row(damping, patch, y));
}

typedef struct {
    quadrature weights;
    operand alpha;
    const double *mobile;
    double *v;
    vec duration, uniform;
} decay_row;

INLINE void decay_block(int n, int64_t i, const decay_row *r, vec *sum)
{
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        const vec v = load(r->v + x), decay = factor_at(r->alpha, x) * r->duration;
        const vec change = (r->alpha.row ? exp_less_one(-decay) : r->uniform) * v;
        const bits moves = (bits)(load_or(r->mobile, x, splat(1)) != splat(0));
        const vec loss = blend(moves, -change * (v + change / 2), decay * v * v);
        *sum = add_weighted(*sum, weight_at(r->weights, x), loss);
        store(r->v + x, blend(moves, v + change, v));
    }
}

void KERNEL(decay)(const sgnb_patch *patch, const sgnb_rows *v, sgnb_factor alpha, double duration,
                   const sgnb_rows *mobile)
{
    const vec uniform = exp_less_one(splat(-alpha.value * duration));
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const decay_row r = {
            quadrature_of(patch, y), OPERAND(alpha, patch, y), optional_row(mobile, patch, y),
            row(v, patch, y),        splat(duration),          uniform};
        vec sum = splat(0);
        IN_BLOCKS(patch, decay_block, &r, &sum);
        add_to_sum(patch, y, 0, sum);
    }
}
