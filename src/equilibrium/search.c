/* A field that goes downhill never crosses a static state. So at any one parameter, a single
 * descent either ends in a stable state or shows that there is none. The search follows a state
 * until it is lost, descends from there at a slightly larger parameter, and follows what that
 * finds, until a descent runs away. */
#include "equilibrium/search.h"

#include "equilibrium/descent.h"
#include "equilibrium/follow.h"

#include <float.h>
#include <math.h>

/* A descent starts with so many times no force to spare. */
#define MARGIN 200

enum {
    SAMPLES = 32, /* of a control that is no current */
    MAX_ROUNDS = 10000
};

typedef struct {
    sgnb_path *path;
    sgnb_statics *s;
    const sgnb_space *space;
    const double *guess;
    double *u, *trial, *r, *other;
    double p;
    double push; /* the sign of a current's force, or 0 if the control is none */
    bool found;
} search;

/* The energy at `trial` less that at u. */
static double energy_rise(const search *h, const double *u)
{
    const sgnb_statics *const s = h->s;
    double rise = 0;
    for (int k = 0; k < 2; k++) {
        sgnb_statics_linear(s, k ? h->trial : u, h->r);
        sgnb_vector_combine(h->space, h->other, 1, h->trial, -1, u);
        rise -= sgnb_vector_dot(h->space, h->r, h->other) / 2;
        sgnb_well_evaluate(h->space->grid, &s->force.terms.well, h->space->size, k ? h->trial : u,
                           h->r, h->other);
        rise += (k ? 1 : -1) * sgnb_vector_dot(h->space, h->r, s->phi);
    }
    return rise;
}

/* In a strong field, fluxons would enter one by one. The state that has no potential at all holds
 * the right number at once, and replaces u if it has less energy. */
static sgnb_status seed(const search *h, double *u)
{
    sgnb_statics *const s = h->s;
    sgnb_jacobian *const j = h->path->j;
    sgnb_statics_gauge(s, u);
    sgnb_vector_copy(h->space, j->diagonal, s->springs);
    SGNB_TRY(sgnb_jacobian_factor(j, 0));
    sgnb_statics_linear(s, u, h->r);
    sgnb_pieces_remove_means(&s->pieces, h->r);
    sgnb_jacobian_solve(j, h->r, 1e-6, h->other);
    sgnb_pieces_remove_means(&s->pieces, h->other);
    sgnb_vector_combine(h->space, h->trial, 1, u, 1, h->other);
    if (s->held && sgnb_is_at_largest_phase(h->space, h->trial))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "to is so far that u would pass 1e15, as a wall holds "
                                            "any current; choose a nearer end");
    if (energy_rise(h, u) < 0)
        sgnb_vector_copy(h->space, u, h->trial);
    return SGNB_OK;
}

static bool repeats(const search *h)
{
    const sgnb_well *const well = &h->s->force.terms.well;
    return well->kind != SGNB_SERIES || well->series.harmonic;
}

/* Looks for a first state at p, unless there is one. */
static sgnb_status start_at(search *h, double p)
{
    if (h->found)
        return SGNB_OK;
    sgnb_fate fate = SGNB_UNDECIDED;
    sgnb_vector_copy(h->space, h->u, h->guess);
    SGNB_TRY(sgnb_path_load(h->path, p, h->u));
    if (repeats(h) && h->s->force.terms.well.kind != SGNB_CALLBACK)
        SGNB_TRY(seed(h, h->u));
    SGNB_TRY(sgnb_statics_check_rounding(h->s, h->u));
    SGNB_TRY(sgnb_descend(h->path->j, false, HUGE_VAL, h->u, &fate));
    h->found = fate == SGNB_AT_REST;
    h->p = p;
    return SGNB_OK;
}

static double sample(const sgnb_path *path, int k)
{
    return k == SAMPLES ? path->to : path->from + (path->to - path->from) / SAMPLES * k;
}

/* A current pushes every point the same way, whatever u is. Then the parameters that have a static
 * state form one interval. The samples are uneven, lest they fall in step with the control. */
static sgnb_status find_push(search *h)
{
    const sgnb_path *const path = h->path;
    sgnb_extent pushes = {0, 0};
    sgnb_statics_gauge(h->s, h->guess);
    sgnb_vector_scatter(h->space, 0, 0, h->trial);
    sgnb_vector_combine(h->space, h->trial, isfinite(h->s->gauge.reach) ? 8 * h->s->gauge.reach : 0,
                        h->trial, 1, h->guess);
    if (h->s->force.terms.well.kind == SGNB_CALLBACK) /* which may not be defined so far away */
        sgnb_vector_combine(h->space, h->trial, 1.0 / 8, h->trial, 7.0 / 8, h->guess);
    for (int k = 0; k <= SAMPLES / 4; k++) {
        const double p = path->from + (path->to - path->from) * pow(4.0 * k / SAMPLES, sqrt(2));
        SGNB_TRY(sgnb_path_load(path, fmin(p, path->to), h->trial));
        sgnb_statics_residual(h->s, h->trial, h->r);
        const sgnb_extent push = sgnb_vector_extent(h->space, h->r, h->other, h->space->weights);
        if (k > 0)
            pushes = (sgnb_extent){fmin(pushes.low, push.low), fmax(pushes.high, push.high)};
        sgnb_vector_copy(h->space, h->other, h->r);
    }
    h->push = pushes.low == 0 ? 1 : -(pushes.high == 0);
    return SGNB_OK;
}

/* Whether the latest descent ran away against the current, which was then too small. */
static bool ran_back(const search *h)
{
    sgnb_vector_combine(h->space, h->r, 1, h->u, -1, h->guess);
    return h->push * sgnb_vector_dot(h->space, h->r, NULL) < 0;
}

/* After a descent from the start has run away: goes on in growing steps for as long as they run
 * back, and then bisects. */
static sgnb_status close_in(search *h)
{
    sgnb_path *const path = h->path;
    if (h->found || h->push == 0 || path->from == path->to || !ran_back(h))
        return SGNB_OK;
    sgnb_vector_copy(h->space, h->u, h->guess);
    SGNB_TRY(sgnb_path_measure(path, path->from, h->u));
    double low = path->from, high = HUGE_VAL, step = path->visible;
    path->stride = 0;
    while (!h->found) {
        const double p = isfinite(high) ? low / 2 + high / 2 : fmin(low + step, path->to);
        if (!(p > low && p < high))
            break;
        SGNB_TRY(start_at(h, p));
        *(ran_back(h) ? &low : &high) = p;
        step *= 4;
    }
    return SGNB_OK;
}

static sgnb_status find_first(search *h)
{
    const sgnb_path *const path = h->path;
    sgnb_vector_copy(h->space, h->u, h->guess);
    SGNB_TRY(sgnb_path_load(path, path->from, h->u));
    if (h->s->held && repeats(h)) /* the wall takes any current, so there is a state at the end */
        SGNB_TRY(start_at(h, path->to));
    if (!h->found)
        SGNB_TRY(find_push(h));
    for (int k = SAMPLES; h->push == 0 && k > 0; k--)
        SGNB_TRY(start_at(h, sample(path, k)));
    SGNB_TRY(start_at(h, path->from));
    SGNB_TRY(close_in(h));
    if (h->found)
        return SGNB_OK;
    return SGNB_FAIL(SGNB_ERR_NO_CONVERGENCE,
                     "no stable static state was found at any parameter from %.15g to %.15g",
                     path->sign * path->from + 0, path->sign * path->to + 0);
}

/* The change of p that adds the MARGIN to the force on u as a whole. A control that is no current
 * may add none, and is then judged by its own scale. */
static sgnb_status find_margin(const search *h, double *margin)
{
    const double visible = h->path->visible;
    SGNB_TRY(sgnb_path_rate(h->path, h->p, visible / 1024, h->u, h->r, h->other));
    const double wanted = sgnb_statics_least_change(h->s, h->u, h->other, MARGIN);
    *margin =
        fmax(wanted < visible ? wanted : 1e-5 * visible, 64 * DBL_EPSILON * fabs(h->p) + 1e-100);
    return SGNB_OK;
}

/* In a long junction, many states may each be a little better than the last. Leaps that double then
 * save most of them, until one runs away and so becomes a bound. */
static sgnb_status ratchet(search *h)
{
    sgnb_path *const path = h->path;
    double bound = HUGE_VAL, leap = 0, widening = 1;
    path->firm = h->p;
    SGNB_TRY(sgnb_follow(path, h->u, &h->p));
    for (int round = 0, gains = 0; h->p < path->to && !sgnb_is_at_largest_phase(h->space, h->u);
         round++) {
        double margin = 0;
        SGNB_TRY(find_margin(h, &margin));
        margin *= widening;
        const double before = h->p, step = fmax(margin, fmin(leap, (bound - before) / 2));
        const double p = fmin(before + step, path->to);
        sgnb_fate fate = SGNB_UNDECIDED;
        sgnb_vector_copy(h->space, h->trial, h->u);
        SGNB_TRY(sgnb_path_load(path, p, h->trial));
        SGNB_TRY(sgnb_descend(path->j, true, HUGE_VAL, h->trial, &fate));
        if (fate == SGNB_AT_REST) {
            sgnb_vector_copy(h->space, h->u, h->trial);
            h->p = p;
            SGNB_TRY(sgnb_follow(path, h->u, &h->p));
            leap = ++gains > 1 ? 2 * (h->p - before) : 0;
        } else if (step > margin) {
            bound = p;
            leap = gains = 0;
        } else if (fate == SGNB_RAN_AWAY) {
            break;
        } else {
            widening *= 32;
        }
        if (round == MAX_ROUNDS || widening > 1e5)
            return SGNB_FAIL(
                SGNB_ERR_NO_CONVERGENCE,
                "there is a stable state at the parameter %.15g, but the search cannot "
                "decide whether there is one beyond it",
                path->sign * h->p);
    }
    return sgnb_path_load(path, h->p, h->u);
}

/* A fluxon that is free to slide rests wherever its force counts as none. If one that cannot leave
 * has done so for much of the way, that tolerance has set the result, and not the junction. */
static sgnb_status check_decided(const search *h)
{
    const sgnb_path *const path = h->path;
    const int64_t *const turns = h->s->force.terms.conditions.turns;
    if ((turns[0] == 0 && turns[1] == 0) || h->push == 0 || h->p == path->to ||
        !isfinite(h->s->gauge.reach) ||
        h->p - path->firm <= fmax(1e-2 * fabs(h->p), 1e-4 * path->visible))
        return SGNB_OK;
    return SGNB_FAIL(SGNB_ERR_NO_CONVERGENCE,
                     "rounding cannot decide where between the parameters %.3g and %.3g the last "
                     "state is lost: a fluxon is free to slide, and the parameter hardly pushes it",
                     path->sign * path->firm + 0, path->sign * h->p + 0);
}

sgnb_status sgnb_search(sgnb_path *path, double *u, double *p)
{
    search h = {.path = path, .s = path->j->s, .space = &path->j->s->space, .guess = u};
    sgnb_buffer room = {0};
    SGNB_TRY(sgnb_vectors_new(h.space, &room, (double **[]){&h.u, &h.trial, &h.r, &h.other, NULL}));
    sgnb_status status = find_first(&h);
    if (status == SGNB_OK)
        status = ratchet(&h);
    if (status == SGNB_OK)
        status = check_decided(&h);
    if (status == SGNB_OK) {
        sgnb_vector_copy(h.space, u, h.u);
        *p = h.p;
    }
    sgnb_buffer_free(&room);
    return status;
}
