/* The loops that hold the nonlinear term φ V'(u). Each has a struct for one row of its operands,
 * and a function for n vectors of that row from column i on. Each is compiled again for the `usual`
 * term, the sine with a uniform φ. */
#include "kernel/loops.h"
#include "kernel/sine.h"

/* One row of a sgnb_nonlinearity, and the rows to fetch while it is worked out. */
typedef struct {
    operand phi;
    const double *value, *slope;
    const double **ahead;
    int streams;
} term_row;

INLINE bool is_usual(const sgnb_nonlinearity *term)
{
    return !term->phi.rows && !term->slope;
}

INLINE term_row term_at(bool usual, const sgnb_nonlinearity *term, const sgnb_patch *patch,
                        int64_t y, const double **ahead)
{
    int streams = 0;
    for (; patch->lead && patch->streams[streams]; streams++)
        ahead[streams] = row(patch->streams[streams], patch, y) + patch->lead;
    return (term_row){{splat(term->phi.value), row_unless(usual, term->phi.rows, patch, y)},
                      row_unless(usual, term->value, patch, y),
                      row_unless(usual, term->slope, patch, y),
                      ahead,
                      streams};
}

INLINE void fetch_ahead(int n, int64_t i, const term_row *term)
{
    for (int k = 0; k < term->streams; k++)
        EACH (block, n / BLOCK_VECTORS)
            __builtin_prefetch(term->ahead[k] + i + block * SGNB_BLOCK, 0, 2);
}

/* φ V' and φ V, under the names that they have for the sine. */
INLINE void potential_at(int n, int64_t i, const term_row *term, const double *us, trig *out)
{
    fetch_ahead(n, i, term);
    if (term->slope && term->value) {
        EACH (j, n)
            out[j] = (trig){load(term->slope + i + j * LANES), load(term->value + i + j * LANES)};
    } else {
        vec u[GROUP];
        load_group(n, us + i, u);
        trig_of(n, u, NULL, out);
    }
    EACH (j, n) {
        out[j].sine *= product_at(term->phi, i + j * LANES);
        out[j].versine *= product_at(term->phi, i + j * LANES);
    }
}

/* V'(u + e) */
INLINE void slope_at(int n, int64_t i, const term_row *term, const double *us, const vec *e,
                     bool rough, vec *out)
{
    vec u[GROUP];
    fetch_ahead(n, i, term);
    load_group(n, (term->slope ? term->slope : us) + i, term->slope ? out : u);
    if (!term->slope)
        sine_of(n, u, e, rough, out, NULL);
}

INLINE void potential_group(int n, int64_t i, const term_row *term, const double *u, double *value,
                            double *slope)
{
    trig potential[GROUP];
    potential_at(n, i, term, u, potential);
    EACH (j, n) {
        store(value + i + j * LANES, potential[j].versine);
        store(slope + i + j * LANES, potential[j].sine);
    }
}

INLINE void potential_rows(bool usual, const sgnb_patch *patch, const sgnb_nonlinearity *term,
                           const sgnb_rows *u, const sgnb_rows *value, const sgnb_rows *slope)
{
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const double *ahead[SGNB_MAX_STREAMS], *const us = row(u, patch, y);
        double *const values = row(value, patch, y), *const slopes = row(slope, patch, y);
        const term_row t = term_at(usual, term, patch, y, ahead);
        IN_GROUPS(patch, potential_group, &t, us, values, slopes);
    }
}

void KERNEL(potential)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_rows *u,
                       const sgnb_rows *value, const sgnb_rows *slope)
{
    if (is_usual(term))
        potential_rows(true, patch, term, u, value, slope);
    else
        potential_rows(false, patch, term, u, value, slope);
}

INLINE void pull_group(int n, int64_t i, const term_row *term, const double *u, double *force)
{
    vec slope[GROUP];
    slope_at(n, i, term, u, NULL, true, slope);
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        store(force + x, fused(-product_at(term->phi, x), slope[j], load(force + x)));
    }
}

INLINE void pull_rows(bool usual, const sgnb_patch *patch, const sgnb_nonlinearity *term,
                      const sgnb_rows *u, const sgnb_rows *force)
{
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const double *ahead[SGNB_MAX_STREAMS], *const us = row(u, patch, y);
        double *const forces = row(force, patch, y);
        const term_row t = term_at(usual, term, patch, y, ahead);
        IN_GROUPS(patch, pull_group, &t, us, forces);
    }
}

void KERNEL(pull)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_rows *u,
                  const sgnb_rows *force)
{
    if (is_usual(term))
        pull_rows(true, patch, term, u, force);
    else
        pull_rows(false, patch, term, u, force);
}

INLINE void storing_group(int n, int64_t i, const term_row *term, quadrature weights,
                          const double *us, double *force, vec *sum)
{
    vec u[GROUP], slope[GROUP], value[GROUP];
    fetch_ahead(n, i, term);
    if (term->slope && term->value) {
        load_group(n, term->slope + i, slope);
        load_group(n, term->value + i, value);
    } else {
        load_group(n, us + i, u);
        sine_of(n, u, NULL, true, slope, value);
    }
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        store(force + x, fused(-product_at(term->phi, x), slope[j], load(force + x)));
        *sum = add_weighted(*sum, weight_at(weights, x),
                            term->phi.row ? load(term->phi.row + x) * value[j] : value[j]);
    }
}

INLINE void storing_rows(bool usual, const sgnb_patch *patch, const sgnb_nonlinearity *term,
                         const sgnb_rows *u, const sgnb_rows *force, const sgnb_storage *storage)
{
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const double *ahead[SGNB_MAX_STREAMS], *const us = row(u, patch, y);
        double *const forces = row(force, patch, y);
        const term_row t = term_at(usual, term, patch, y, ahead);
        const quadrature weights = {patch->weights, row_unless(usual, patch->mass, patch, y)};
        vec sum = splat(0);
        IN_GROUPS(patch, storing_group, &t, weights, us, forces, &sum);
        EACH (k, 2)
            if (storage->weights[k] != 0)
                add_to_sum(patch, y, storage->slots[k], sum * storage->weights[k]);
    }
}

void KERNEL(storing_pull)(const sgnb_patch *patch, const sgnb_nonlinearity *term,
                          const sgnb_rows *u, const sgnb_rows *force, const sgnb_storage *storage)
{
    if (is_usual(term) && !patch->mass)
        storing_rows(true, patch, term, u, force, storage);
    else
        storing_rows(false, patch, term, u, force, storage);
}

typedef struct {
    term_row term;
    const double *u, *v, *force;
    double *u_out, *v_out, *w_out;
    vec close, open, drift;
} leap_row;

INLINE void leap_group(int n, int64_t i, const leap_row *r)
{
    vec slope[GROUP];
    slope_at(n, i, &r->term, r->u, NULL, true, slope);
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        const vec a = fused(-product_at(r->term.phi, x), slope[j], load(r->force + x));
        const vec w = fused(r->close, a, load(r->v + x)), v = fused(r->open, a, w);
        if (r->w_out)
            store(r->w_out + x, w);
        store(r->u_out + x, fused(r->drift, v, load(r->u + x)));
        store(r->v_out + x, v);
    }
}

INLINE void leap_rows(bool usual, bool shows, const sgnb_patch *patch,
                      const sgnb_nonlinearity *term, const sgnb_kick *kick)
{
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const double *ahead[SGNB_MAX_STREAMS];
        const leap_row r = {term_at(usual, term, patch, y, ahead),
                            row(kick->u, patch, y),
                            row(kick->v, patch, y),
                            row(kick->force, patch, y),
                            row(kick->u_out, patch, y),
                            row(kick->v_out, patch, y),
                            shows ? optional_row(kick->w_out, patch, y) : NULL,
                            splat(kick->close),
                            splat(kick->open),
                            splat(kick->drift.value)};
        IN_GROUPS(patch, leap_group, &r);
    }
}

void KERNEL(leap)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_kick *kick)
{
    if (!is_usual(term))
        leap_rows(false, true, patch, term, kick);
    else if (kick->w_out)
        leap_rows(true, true, patch, term, kick);
    else
        leap_rows(true, false, patch, term, kick);
}

typedef struct {
    term_row term;
    const double *z, *force, *a, *v;
    double *out;
    vec half, scale;
} implicit_row;

INLINE void implicit_group(int n, int64_t i, const implicit_row *r, bool moved, bool averaged)
{
    vec e[GROUP], d[GROUP], mean[GROUP], slope[GROUP];
    EACH (j, n) {
        e[j] = moved ? r->half * r->half * load(r->a + i + j * LANES) : splat(0);
        d[j] = averaged ? fused(r->half, load(r->v + i + j * LANES), e[j]) : splat(0);
        mean[j] = splat(1);
    }
    if (averaged)
        sinc_of(n, d, mean);
    slope_at(n, i, &r->term, r->z, moved ? e : NULL, false, slope);
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        const vec phi =
            averaged ? product_at(r->term.phi, x) * mean[j] : product_at(r->term.phi, x);
        store(r->out + x, r->scale * fused(-phi, slope[j], load(r->force + x)));
    }
}

INLINE void implicit_rows(bool usual, const sgnb_patch *patch, const sgnb_nonlinearity *term,
                          const sgnb_implicit_force *force)
{
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const double *ahead[SGNB_MAX_STREAMS];
        const implicit_row r = {term_at(usual, term, patch, y, ahead),
                                row(force->z, patch, y),
                                row(force->force, patch, y),
                                optional_row(force->a, patch, y),
                                optional_row(force->v, patch, y),
                                row(force->out, patch, y),
                                splat(force->tau / 2),
                                splat(force->scale)};
        if (usual && r.a && r.v)
            IN_GROUPS(patch, implicit_group, &r, true, true);
        else if (usual && r.a)
            IN_GROUPS(patch, implicit_group, &r, true, false);
        else
            IN_GROUPS(patch, implicit_group, &r, !usual && r.a, r.v && !r.term.slope);
    }
}

void KERNEL(implicit_force)(const sgnb_patch *patch, const sgnb_nonlinearity *term,
                            const sgnb_implicit_force *force)
{
    if (is_usual(term))
        implicit_rows(true, patch, term, force);
    else
        implicit_rows(false, patch, term, force);
}
