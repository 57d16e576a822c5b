/* A kink far from any wall can slide for free, so J may be singular to rounding. Each factor
 * therefore has a slack that shrinks with the residual. That keeps the convergence quadratic, and
 * leaves such a kink where it is. */
#include "equilibrium/newton.h"

#include "grid/values.h"

#include <float.h>
#include <math.h>

/* A step of this part of the unit is the last. */
#define LAST_STEP 1e-9

/* With this slack nothing slides. */
#define CALM 1e-3

enum {
    MAX_STEPS = 300,
    MAX_CORRECTIONS = 48
};

typedef struct {
    sgnb_jacobian *j;
    const sgnb_newton_plan *plan;
    double *u, *r, *step, *soft;
    double dp;
    double length, last, longest; /* of this step, of the one before, and of any before */
    double radius;                /* the longest step allowed */
    double largest;               /* |u| so far */
    bool fresh, calm; /* whether the factor is that of u, and whether it must keep u from sliding */
} iteration;

double sgnb_newton_unit(const sgnb_statics *s, const double *u)
{
    return fmin(s->gauge.reach, sgnb_vector_largest(&s->space, u));
}

static sgnb_status evaluate(const iteration *n, double *rate)
{
    sgnb_border *const border = n->plan->border;
    if (border)
        return border->evaluate(border->context, border->p, n->u, n->r, rate);
    sgnb_statics_residual(n->j->s, n->u, n->r);
    return SGNB_OK;
}

/* Away from the solution, a neutral mode's ω² is off by about the size of the residual. */
static sgnb_status refactor(iteration *n)
{
    const sgnb_statics *const s = n->j->s;
    sgnb_border *const border = n->plan->border;
    if (border)
        SGNB_TRY(evaluate(n, border->response));
    SGNB_TRY(sgnb_jacobian_at(n->j, n->u));
    const double force = fmin(1, sgnb_statics_largest_force(s, n->u, n->r));
    const double slack = isfinite(s->gauge.reach) ? force / 100 : 0;
    SGNB_TRY(sgnb_jacobian_factor(n->j, n->calm ? CALM : slack));
    if (border)
        sgnb_jacobian_solve(n->j, border->response, 1e-3, border->response);
    n->fresh = true;
    return SGNB_OK;
}

static void find_step(iteration *n)
{
    const sgnb_space *const space = &n->j->s->space;
    const sgnb_border *const border = n->plan->border;
    sgnb_jacobian_solve(n->j, n->r, n->fresh ? 1e-3 : 3e-2, n->step);
    if (border) {
        n->dp = -sgnb_vector_dot(space, border->normal, n->step) /
                (sgnb_vector_dot(space, border->normal, border->response) + border->weight);
        sgnb_vector_combine(space, n->step, 1, n->step, n->dp, border->response);
    }
    n->length = sgnb_vector_largest(space, n->step);
}

/* Steps that are long or do not shrink may only be sliding, under a force that counts as none. */
static bool only_slides(const iteration *n)
{
    if (n->length < fmin(0.9 * n->last, n->radius / 4) || !isfinite(n->length))
        return false;
    sgnb_vector_combine(&n->j->s->space, n->soft, 1 / n->length, n->step, 0, NULL);
    sgnb_jacobian_solve(n->j, n->soft, 1e-3, n->soft);
    return sgnb_push_is_within(sgnb_statics_push(n->j->s, n->u, n->r, n->soft), 2);
}

/* A solution that is zero has no size of its own, and is judged by the guess's rounding. */
static bool is_last(iteration *n)
{
    const double size = sgnb_vector_largest(&n->j->s->space, n->u);
    n->largest = fmax(n->largest, size);
    const double unit = fmin(n->j->s->gauge.reach, fmax(size, DBL_EPSILON * n->largest));
    return n->length <= fmax(n->plan->enough, LAST_STEP * unit + 8 * DBL_EPSILON * size);
}

/* The radius grows while the linear problem foretells the residual. */
static sgnb_status take_step(iteration *n)
{
    const sgnb_statics *const s = n->j->s;
    const double length = sgnb_statics_length(s, n->step, NULL);
    const double part = length > n->radius ? n->radius / length : 1;
    const double before = sgnb_vector_dot(&s->space, n->r, n->r);
    sgnb_vector_combine(&s->space, n->soft, 1 - part, n->r, 0, NULL);
    sgnb_vector_combine(&s->space, n->u, 1, n->u, part, n->step);
    if (n->plan->border)
        n->plan->border->p += part * n->dp;
    SGNB_TRY(evaluate(n, NULL));
    sgnb_vector_combine(&s->space, n->soft, 1, n->soft, -1, n->r);
    const bool foretold = sgnb_vector_dot(&s->space, n->soft, n->soft) <= part * part * before / 64;
    n->radius = fmax(foretold && part < 1 ? 2 * n->radius : 0, s->gauge.reach / 2);
    n->last = n->length;
    n->longest = fmax(n->longest, n->length);
    n->fresh = false;
    return SGNB_OK;
}

/* An old factor serves for as long as its steps shrink fast. */
static sgnb_status find_good_step(iteration *n, bool factored)
{
    const double longest = fmin(n->radius, n->plan->corrector ? n->plan->leash : HUGE_VAL);
    if (factored)
        find_step(n);
    if (factored && (n->calm || n->length <= fmin(n->last / 4, longest)))
        return SGNB_OK;
    SGNB_TRY(refactor(n));
    find_step(n);
    return SGNB_OK;
}

/* Where a kink slides, each long step is followed by short ones that mend its shape. */
static bool seems_lost(const iteration *n, int count)
{
    return !(sgnb_statics_length(n->j->s, n->step, NULL) <= n->plan->leash) ||
           (count > 2 && n->length > n->longest &&
            sgnb_statics_largest_force(n->j->s, n->u, n->r) > SGNB_NEUTRAL);
}

static sgnb_status iterate(iteration *n, bool *solved)
{
    sgnb_statics *const s = n->j->s;
    const sgnb_newton_plan *const plan = n->plan;
    SGNB_TRY(evaluate(n, NULL));
    sgnb_statics_gauge(s, n->u);
    n->radius = s->gauge.reach / 2;
    for (int count = 0; count < (plan->corrector ? MAX_CORRECTIONS : MAX_STEPS); count++) {
        if (!isfinite(sgnb_vector_dot(&s->space, n->r, n->r)) || n->largest > SGNB_MAX_PHASE)
            return SGNB_OK;
        SGNB_TRY(find_good_step(n, plan->factored || count > 0));
        const bool last = is_last(n);
        if (!last && only_slides(n)) {
            *solved = sgnb_statics_largest_force(s, n->u, n->r) <= 8 * SGNB_NO_FORCE;
            if (*solved)
                return SGNB_OK;
            n->calm = true;
            SGNB_TRY(find_good_step(n, false));
        } else if (!last && plan->corrector && seems_lost(n, count)) {
            return SGNB_OK;
        } else if (n->calm && n->length >= 0.9 * n->last) {
            n->calm = false;
        }
        SGNB_TRY(take_step(n));
        *solved = last && isfinite(sgnb_vector_dot(&s->space, n->r, n->r));
        if (last)
            return SGNB_OK;
    }
    return SGNB_OK;
}

sgnb_status sgnb_newton(sgnb_jacobian *j, const sgnb_newton_plan *plan, double *u, bool *solved)
{
    iteration n = {.j = j, .plan = plan, .last = HUGE_VAL};
    n.u = u;
    sgnb_buffer room = {0};
    *solved = false;
    SGNB_TRY(sgnb_vectors_new(&j->s->space, &room, (double **[]){&n.r, &n.step, &n.soft, NULL}));
    const sgnb_status status = iterate(&n, solved);
    *solved = *solved && (plan->enough > 0 || sgnb_statics_is_balanced(j->s, u, n.r));
    sgnb_buffer_free(&room);
    return status;
}
