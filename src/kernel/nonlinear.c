/* The loops that hold the nonlinear term φ V'(u). */
#include "kernel/loops.h"
#include "kernel/sine.h"

/* One row of a sgnb_nonlinearity. */
typedef struct {
    vec uniform_phi;
    const double *phi, *value, *slope;
} term_row;

INLINE term_row term_at(const sgnb_nonlinearity *term, const sgnb_patch *patch, int64_t y)
{
    return (term_row){splat(term->phi.value), optional_row(term->phi.rows, patch, y),
                      optional_row(term->value, patch, y), optional_row(term->slope, patch, y)};
}

INLINE vec phi_at(const term_row *term, int64_t i)
{
    return load_or(term->phi, i, term->uniform_phi);
}

/* V' and V, under the names that they have for the sine. */
INLINE trig potential_at(const term_row *term, int64_t i, vec u)
{
    return term->slope ? (trig){load(term->slope + i), load(term->value + i)} : trig_of(u);
}

void KERNEL(potential)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_rows *u,
                       const sgnb_rows *value, const sgnb_rows *slope)
{
    const int64_t width = patch->x1 - patch->x0;
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const term_row t = term_at(term, patch, y);
        const double *const us = row(u, patch, y);
        double *const values = row(value, patch, y), *const slopes = row(slope, patch, y);
        for (int64_t i = 0; i < width; i += LANES) {
            const trig potential = potential_at(&t, i, load(us + i));
            store(values + i, phi_at(&t, i) * potential.versine);
            store(slopes + i, phi_at(&t, i) * potential.sine);
        }
    }
}

void KERNEL(sav_force)(const sgnb_patch *patch, const sgnb_nonlinearity *term,
                       const sgnb_sav_force *force)
{
    const int64_t width = patch->x1 - patch->x0;
    const vec ratio = splat(force->ratio);
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const term_row t = term_at(term, patch, y);
        const double *const z = row(force->z, patch, y), *const v = row(force->v, patch, y);
        double *const fs = row(force->f, patch, y), *const rhs = row(force->rhs, patch, y);
        vec energy = splat(0), power = splat(0);
        for (int64_t i = 0; i < width; i += LANES) {
            const trig potential = potential_at(&t, i, load(z + i));
            const vec phi = phi_at(&t, i), f = phi * potential.sine;
            const vec weight = load(patch->weights + i);
            energy = add_weighted(energy, weight, phi * potential.versine);
            power = add_weighted(power, weight, f * load(v + i));
            store(fs + i, f);
            store(rhs + i, fused(-ratio, f, load(rhs + i)));
        }
        add_to_sum(patch, y, 0, energy);
        add_to_sum(patch, y, 1, power);
    }
}

void KERNEL(implicit_force)(const sgnb_patch *patch, const sgnb_nonlinearity *term,
                            const sgnb_implicit_force *force)
{
    const int64_t width = patch->x1 - patch->x0;
    const vec half = splat(force->tau / 2), sigma = half * half, scale = splat(force->scale);
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const term_row t = term_at(term, patch, y);
        const double *const z = row(force->z, patch, y), *const f = row(force->force, patch, y);
        const double *const a = optional_row(force->a, patch, y);
        const double *const v = optional_row(force->v, patch, y);
        double *const out = row(force->out, patch, y);
        for (int64_t i = 0; i < width; i += LANES) {
            const vec e = sigma * load_or(a, i, splat(0));
            vec slope = t.slope ? load(t.slope + i) : sine_of_sum(load(z + i), e);
            if (v && !t.slope)
                slope *= sinc(fused(half, load(v + i), e));
            store(out + i, scale * fused(-phi_at(&t, i), slope, load(f + i)));
        }
    }
}

INLINE void kick_rows(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_kick *kick,
                      bool driven)
{
    const int64_t width = patch->x1 - patch->x0;
    const vec close = splat(kick->close), open = splat(kick->open), drift = splat(kick->drift);
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const term_row t = term_at(term, patch, y);
        const double *const us = row(kick->u, patch, y), *const vs = row(kick->v, patch, y);
        const double *const force = row(kick->force, patch, y);
        const double *const drive = driven ? row(kick->drive, patch, y) : NULL;
        const double *const damping = driven ? row(kick->damping, patch, y) : NULL;
        double *const u_out = row(kick->u_out, patch, y), *const v_out = row(kick->v_out, patch, y);
        vec sums[4] = {splat(0), splat(0), splat(0), splat(0)};
        for (int64_t i = 0; i < width; i += LANES) {
            const vec u = load(us + i), v = load(vs + i);
            const vec a = fused(-phi_at(&t, i), potential_at(&t, i, u).sine, load(force + i));
            const vec g = driven ? load(damping + i) : splat(0);
            const vec w = fused(close, driven ? fused(-g, v, a) : a, v);
            const vec next =
                driven ? fused(open, a, w) / fused(open, g, splat(1)) : fused(open, a, w);
            store(v_out + i, next);
            store(u_out + i, fused(drift, next, u));
            if (driven) { /* each force times the distance over which it acts */
                const vec weight = load(patch->weights + i);
                const vec closing = close * (v + w) / 2, opening = open * (w + next) / 2;
                sums[0] = add_weighted(sums[0], weight, load(drive + i) * closing);
                sums[1] = add_weighted(sums[1], weight, g * v * closing);
                sums[2] = add_weighted(sums[2], weight, load(drive + i) * opening);
                sums[3] = add_weighted(sums[3], weight, g * next * opening);
            }
        }
        for (int k = 0; driven && k < 2; k++) {
            add_to_sum(patch, y, kick->close_slot + k, sums[k]);
            add_to_sum(patch, y, kick->open_slot + k, sums[2 + k]);
        }
    }
}

void KERNEL(kick)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_kick *kick)
{
    if (kick->drive)
        kick_rows(patch, term, kick, true);
    else
        kick_rows(patch, term, kick, false);
}
