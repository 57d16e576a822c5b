/* A stage of the Runge-Kutta method, with its share of the budget. The compiler specialises one
 * body for each set of operands that are fields. */
#include "kernel/loops.h"

enum {
    VISCOUS = 1,
    FIELD_DRIVE = 2,
    FIELD_DAMPING = 4,
    ANY = 8 /* with a mass or a mask, and any of the others */
};

enum {
    WORK,
    LOSS,
    SUMS
};

typedef struct {
    quadrature weights;
    operand drive, damping;
    const double *u, *v, *du, *dv, *force, *viscous, *mobile;
    double *u_out, *v_out, *du_out, *dv_out;
    vec carry, length;
} stage_row;

/* Where the weight is `even`, it is left for the end of the row. */
INLINE void stage_block(int n, int64_t i, int has, bool even, const stage_row *r, vec *sums)
{
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        const vec v = load(r->v + x), g = factor_at(r->damping, x), drive = addend_at(r->drive, x);
        const vec loss = r->viscous ? fused(g, v, -load(r->viscous + x)) : g * v;
        const vec unmasked = (load(r->force + x) + drive) - loss;
        const vec a = r->mobile ? where(load(r->mobile + x), unmasked) : unmasked;
        const vec du = fused(r->carry, load(r->du + x), v), u = load(r->u + x);
        const vec carried = fused(r->carry, load(r->dv + x), a);
        if (even && has != ANY) {
            sums[WORK] = fused(drive, v, sums[WORK]);
            sums[LOSS] = fused(loss, v, sums[LOSS]);
        } else {
            sums[WORK] = add_weighted(sums[WORK], weight_at(r->weights, x), drive * v);
            sums[LOSS] = add_weighted(sums[LOSS], weight_at(r->weights, x), loss * v);
        }
        store(r->du_out + x, du);
        store(r->dv_out + x, carried);
        store(r->u_out + x, fused(r->length, du, u));
        store(r->v_out + x, fused(r->length, carried, v));
    }
}

/* A row that is known to be there or not, unless `has` is ANY. */
INLINE const double *row_if(int has, int kind, const sgnb_rows *rows, const sgnb_patch *patch,
                            int64_t y)
{
    const double *const found = has == ANY   ? optional_row(rows, patch, y)
                                : has & kind ? row(rows, patch, y)
                                             : NULL;
    if (has & kind && !found)
        __builtin_unreachable();
    return found;
}

INLINE void stage_rows(int has, const sgnb_patch *patch, const sgnb_stage *stage)
{
    const sgnb_forcing *const forcing = &stage->forcing;
    const int64_t width = patch->x1 - patch->x0;
    const int64_t left = has == ANY ? 0 : patch->even_x0 - patch->x0,
                  right = has == ANY ? 0 : patch->even_x1 - patch->x0;
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const stage_row r = {
            {patch->weights, row_if(has, 0, patch->mass, patch, y)},
            {splat(forcing->drive.value), row_if(has, FIELD_DRIVE, forcing->drive.rows, patch, y)},
            {splat(forcing->damping.value),
             row_if(has, FIELD_DAMPING, forcing->damping.rows, patch, y)},
            row(stage->u, patch, y),
            row(stage->v, patch, y),
            row(stage->du, patch, y),
            row(stage->dv, patch, y),
            row(stage->force, patch, y),
            row_if(has, VISCOUS, stage->viscous, patch, y),
            row_if(has, 0, stage->mobile, patch, y),
            row(stage->u_out, patch, y),
            row(stage->v_out, patch, y),
            row(stage->du_out, patch, y),
            row(stage->dv_out, patch, y),
            splat(stage->carry),
            splat(stage->length)};
        vec sums[SUMS] = {0}, even[SUMS] = {0};
        IN_SPAN(BLOCK_VECTORS, 0, left, stage_block, has, false, &r, sums);
        IN_SPAN(BLOCK_VECTORS, left, right, stage_block, has, true, &r, even);
        IN_SPAN(BLOCK_VECTORS, right, width, stage_block, has, false, &r, sums);
        EACH (k, SUMS) {
            sums[k] = left < right ? fused(load(patch->weights + left), even[k], sums[k]) : sums[k];
            add_to_sum(patch, y, stage->slot + k, sums[k] * stage->weight);
        }
    }
}

void KERNEL(stage)(const sgnb_patch *patch, const sgnb_stage *stage)
{
    const int has = patch->mass || stage->mobile
                        ? ANY
                        : (stage->viscous ? VISCOUS : 0) |
                              (stage->forcing.drive.rows ? FIELD_DRIVE : 0) |
                              (stage->forcing.damping.rows ? FIELD_DAMPING : 0);
    EACH (kind, ANY + 1)
        if (has == kind)
            stage_rows(kind, patch, stage);
}
