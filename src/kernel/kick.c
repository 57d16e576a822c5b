/* The kicks and the drift of an explicit stage, with their share of the budget. The sine is a pass
 * of its own: a processor overlaps two short chains of operations better than one long one.
 *
 * The compiler specialises one body for each form and for each kind of coefficients. */
#include "kernel/loops.h"

typedef enum {
    NUMBERS,
    FIELD_DRIVE, /* and no other field */
    ANY
} coefficients;

typedef struct {
    sgnb_kick_form form;
    coefficients has;
    bool shows; /* whether w may be wanted */
} variant;

enum {
    CLOSING_WORK,
    CLOSING_LOSS,
    OPENING_WORK,
    OPENING_LOSS,
    SUMS
};

typedef struct {
    quadrature weights;
    operand drive, damping, drift;
    const double *u, *v, *force, *mobile, *noise[2];
    double *u_out, *v_out, *w_out;
    vec close, open, kept; /* the last is 1 / (1 + open G), for a uniform G */
} kick_row;

/* A force does work over the sum of the velocities before and after its kick. Factors that are the
 * same all along a row are left for `enter`, and so is the weight where that is `even`. */
INLINE void add_work(bool even, bool uniform, vec *sum, vec weight, vec force, vec velocities)
{
    if (even)
        *sum = uniform ? *sum + velocities : fused(force, velocities, *sum);
    else
        *sum = add_weighted(*sum, weight, uniform ? velocities : force * velocities);
}

INLINE vec damped_kicks(variant is, bool even, const kick_row *r, int64_t x, vec a, vec v,
                        vec *sums)
{
    const vec weight = weight_at(r->weights, x), g = factor_at(r->damping, x);
    vec drive[2] = {addend_at(r->drive, x), addend_at(r->drive, x)}, force[2] = {a, a};
    EACH (k, 2) {
        if (r->noise[0]) {
            drive[k] += load(r->noise[k] + x);
            force[k] += load(r->noise[k] + x);
        }
    }
    const vec w = fused(r->close, fused(-g, v, force[0]), v);
    if (r->w_out)
        store(r->w_out + x, w);
    const vec undamped = fused(r->open, force[1], w);
    const vec next = r->damping.row ? undamped / fused(r->open, g, splat(1)) : undamped * r->kept;
    add_work(even, is.has == NUMBERS, &sums[CLOSING_WORK], weight, drive[0], v + w);
    add_work(even, false, &sums[CLOSING_LOSS], weight, is.has == ANY ? g * v : v, v + w);
    add_work(even, is.has == NUMBERS, &sums[OPENING_WORK], weight, drive[1], w + next);
    add_work(even, false, &sums[OPENING_LOSS], weight, is.has == ANY ? g * next : next, w + next);
    return next;
}

INLINE void kick_block(int n, int64_t i, variant is, bool even, const kick_row *r, vec *sums)
{
    EACH (j, n) {
        const int64_t x = i + j * LANES;
        const vec v = load(r->v + x), drift = factor_at(r->drift, x);
        const vec unmasked = is.form == SGNB_KICK_PLAIN
                                 ? load(r->force + x)
                                 : load(r->force + x) + addend_at(r->drive, x);
        const vec a = r->mobile ? where(load(r->mobile + x), unmasked) : unmasked;
        const vec w = fused(r->close, a, v);
        const vec kicked = is.form == SGNB_KICK_DAMPED ? damped_kicks(is, even, r, x, a, v, sums)
                                                       : fused(r->open, a, w);
        vec next = kicked;
        if (r->w_out && is.form != SGNB_KICK_DAMPED)
            store(r->w_out + x, w);
        if (is.form == SGNB_KICK_DECAYING) {
            const vec weight = weight_at(r->weights, x), drive = addend_at(r->drive, x);
            const vec rate = factor_at(r->damping, x) * drift;
            next = fused(-rate, kicked, kicked);
            add_work(even, is.has == NUMBERS, &sums[CLOSING_WORK], weight, drive, v + w);
            add_work(even, is.has == NUMBERS, &sums[OPENING_WORK], weight, drive, w + kicked);
            add_work(even, false, &sums[OPENING_LOSS], weight,
                     is.has == ANY ? rate * kicked : kicked, kicked + next);
        }
        const vec u = load(r->u + x);
        store(r->v_out + x, next);
        store(r->u_out + x, fused(drift, kicked, u));
    }
}

/* A kick of no length adds nothing. */
INLINE void enter(variant is, const sgnb_patch *patch, int64_t y, const sgnb_kick *kick,
                  const vec *sums)
{
    const double drive = is.has == NUMBERS ? kick->forcing.drive.value : 1;
    const double g = is.has == ANY ? 1 : kick->forcing.damping.value;
    const double decay = is.has == ANY ? 1 : kick->drift.value;
    if (kick->close != 0)
        add_to_sum(patch, y, kick->close_slot, sums[CLOSING_WORK] * (kick->close / 2 * drive));
    if (kick->close != 0 && is.form == SGNB_KICK_DAMPED)
        add_to_sum(patch, y, kick->close_slot + 1, sums[CLOSING_LOSS] * (kick->close / 2 * g));
    if (kick->open != 0) {
        add_to_sum(patch, y, kick->open_slot, sums[OPENING_WORK] * (kick->open / 2 * drive));
        add_to_sum(patch, y, kick->open_slot + 1,
                   sums[OPENING_LOSS] *
                       ((is.form == SGNB_KICK_DAMPED ? kick->open : decay) / 2 * g));
    }
}

INLINE void kick_rows(variant is, const sgnb_patch *patch, const sgnb_kick *kick)
{
    const sgnb_forcing *const forcing = &kick->forcing;
    const bool simple = is.has != ANY, splits = simple && is.form != SGNB_KICK_PLAIN;
    const int64_t width = patch->x1 - patch->x0;
    const int64_t left = splits ? patch->even_x0 - patch->x0 : 0,
                  right = splits ? patch->even_x1 - patch->x0 : 0;
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const kick_row r = {
            {patch->weights, row_unless(simple, patch->mass, patch, y)},
            {splat(forcing->drive.value), is.has == FIELD_DRIVE
                                              ? row(forcing->drive.rows, patch, y)
                                              : row_unless(simple, forcing->drive.rows, patch, y)},
            {splat(forcing->damping.value), row_unless(simple, forcing->damping.rows, patch, y)},
            {splat(kick->drift.value),
             row_unless(simple || is.form != SGNB_KICK_DECAYING, kick->drift.rows, patch, y)},
            row(kick->u, patch, y),
            row(kick->v, patch, y),
            row(kick->force, patch, y),
            row_unless(simple, kick->mobile, patch, y),
            {row_unless(simple, kick->noise[0], patch, y),
             row_unless(simple, kick->noise[1], patch, y)},
            row(kick->u_out, patch, y),
            row(kick->v_out, patch, y),
            is.shows ? optional_row(kick->w_out, patch, y) : NULL,
            splat(kick->close),
            splat(kick->open),
            splat(is.form == SGNB_KICK_DAMPED ? 1 / (1 + kick->open * forcing->damping.value) : 1)};
        vec sums[SUMS] = {0}, even[SUMS] = {0};
        IN_SPAN(BLOCK_VECTORS, 0, left, kick_block, is, false, &r, sums);
        IN_SPAN(BLOCK_VECTORS, left, right, kick_block, is, true, &r, even);
        IN_SPAN(BLOCK_VECTORS, right, width, kick_block, is, false, &r, sums);
        EACH (k, splits * SUMS)
            sums[k] = left < right ? fused(load(patch->weights + left), even[k], sums[k]) : sums[k];
        if (is.form != SGNB_KICK_PLAIN)
            enter(is, patch, y, kick, sums);
    }
}

typedef void specialised(const sgnb_patch *, const sgnb_kick *);

#define EACH_KIND(DO, form)                                                                        \
    DO(form, NUMBERS)                                                                              \
    DO(form, FIELD_DRIVE)                                                                          \
    DO(form, ANY)
#define EACH_VARIANT(DO)                                                                           \
    DO(PLAIN, ANY)                                                                                 \
    EACH_KIND(DO, DAMPED) EACH_KIND(DO, DECAYING)
#define DEFINE(form, has)                                                                          \
    static void form##_##has(const sgnb_patch *patch, const sgnb_kick *kick)                       \
    {                                                                                              \
        if ((has) == ANY || kick->w_out)                                                           \
            kick_rows((variant){SGNB_KICK_##form, has, true}, patch, kick);                        \
        else                                                                                       \
            kick_rows((variant){SGNB_KICK_##form, has, false}, patch, kick);                       \
    }
#define LIST(form, has) [SGNB_KICK_##form][has] = form##_##has,

EACH_VARIANT(DEFINE)

void KERNEL(kick)(const sgnb_patch *patch, const sgnb_kick *kick)
{
    static specialised *const variants[3][3] = {EACH_VARIANT(LIST)};
    /* A plain kick with no mask is a leap. */
    const bool any = kick->form == SGNB_KICK_PLAIN || kick->mobile || patch->mass ||
                     kick->forcing.damping.rows || kick->noise[0];
    variants[kick->form][any ? ANY : kick->forcing.drive.rows ? FIELD_DRIVE : NUMBERS](patch, kick);
}
