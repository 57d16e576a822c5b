#include "equilibrium/branch.h"

#include "equilibrium/descent.h"
#include "equilibrium/newton.h"
#include "grid/values.h"

/* As a part of the reach. */
#define LONGEST_IN_U 0.75

/* Difference quotients span this part of a step. */
#define DIFFERENCE 0x1p-14

/* Outside the interval the problem goes on linearly. */
static sgnb_status evaluate(void *context, double p, double *u, double *r, double *rate)
{
    const sgnb_branch *const b = context;
    const double inside = fmax(b->path->from, fmin(p, b->path->to));
    if (rate) {
        SGNB_TRY(sgnb_path_rate(b->path, inside, DIFFERENCE * b->most_p, u, r, rate));
    } else {
        SGNB_TRY(sgnb_path_load(b->path, inside, u));
        sgnb_statics_residual(b->j->s, u, r);
    }
    if (inside != p)
        sgnb_vector_combine(b->space, r, 1, r, p - inside, b->rate);
    return SGNB_OK;
}

/* (ψ, diagonal ψ) / (ψ, ψ) at the point that is so far along the tangent, less its
 * value here. */
static sgnb_status rise_of_lowest(const sgnb_branch *b, double step, double *rise)
{
    const sgnb_branch_point *const at = &b->here;
    sgnb_vector_combine(b->space, b->trial.u, 1, at->u, step, b->tangent);
    SGNB_TRY(sgnb_path_load(b->path, fmin(at->p + step, b->path->to), b->trial.u));
    SGNB_TRY(sgnb_statics_diagonal(b->j->s, b->trial.u, b->other));
    sgnb_vector_combine(b->space, b->other, 1, b->other, -1, at->diagonal);
    *rise = sgnb_vector_square(b->space, at->mode, b->other) /
            sgnb_vector_dot(b->space, at->mode, at->mode);
    return SGNB_OK;
}

sgnb_status sgnb_branch_find_tangent(sgnb_branch *b)
{
    const sgnb_statics *const s = b->j->s;
    SGNB_TRY(evaluate(b, b->here.p, b->here.u, b->other, b->rate));
    b->unit = isfinite(s->gauge.reach)
                  ? sgnb_statics_least_change(s, b->here.u, b->rate, 1 / SGNB_NO_FORCE)
                  : HUGE_VAL;
    b->idle = sgnb_branch_is_soft(b) ? fmin(sgnb_statics_least_change(s, b->here.u, b->rate, 2),
                                            1e-5 * b->path->visible)
                                     : 0;
    sgnb_jacobian_solve(b->j, b->rate, 1e-3, b->tangent);
    b->factored = true;
    b->speed = sgnb_statics_length(s, b->tangent, NULL);
    if (!isfinite(b->speed))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the force is not finite near the parameter %.15g",
                         b->path->sign * b->here.p);
    b->most_u = fmin(b->most_u, LONGEST_IN_U * s->gauge.reach);
    if (!isfinite(b->most_u) && b->speed > 0)
        b->most_u = b->speed * b->most_p;
    b->most_u = fmin(b->most_u, SGNB_MAX_PHASE / 16);
    const double step = fmin(DIFFERENCE * sgnb_branch_longest(b), (b->path->to - b->here.p) / 2);
    double rises[2];
    for (int k = 0; k < 2; k++)
        SGNB_TRY(rise_of_lowest(b, (k + 1) * step, &rises[k]));
    b->slope = (2 * rises[0] - rises[1] / 2) / step;
    return SGNB_OK;
}

/* Sets the normal, and gives the weight, that measure length along the tangent. */
static double set_normal(const sgnb_branch *b)
{
    const double square = sgnb_vector_dot(b->space, b->tangent, b->tangent);
    const double in_u = b->speed * sgnb_branch_longest(b) / b->most_u,
                 in_p = sgnb_branch_longest(b) / b->most_p;
    const double share = square > 0 ? in_u * in_u / (in_u * in_u + in_p * in_p) : 0;
    sgnb_vector_combine(b->space, b->normal, square > 0 ? share / square : 0, b->tangent, 0, NULL);
    return square > 0 ? in_p * in_p / (in_u * in_u + in_p * in_p) : 1;
}

double sgnb_branch_distance(const sgnb_branch *b, const double *u, double p)
{
    const double weight = set_normal(b);
    sgnb_vector_combine(b->space, b->other, 1, u, -1, b->here.u);
    return sgnb_vector_dot(b->space, b->normal, b->other) + weight * (p - b->here.p);
}

sgnb_status sgnb_branch_correct(sgnb_branch *b, double step, bool *solved)
{
    sgnb_branch_point *const trial = &b->trial;
    const double end = b->path->to - b->here.p;

    sgnb_border border = {b->here.p + step, b->normal, set_normal(b), b->response, evaluate, b};
    sgnb_newton_plan plan = {&border, .corrector = true, .leash = b->most_u / 2,
                             .factored = b->factored,
                             .enough = sgnb_branch_is_soft(b) ? 0 : 1e-4 * step * b->speed};
    b->factored = false;
    trial->rough = plan.enough > 0;
    sgnb_vector_copy(b->space, b->response, b->tangent);
    sgnb_vector_combine(b->space, trial->u, 1, b->here.u, fmin(step, end), b->tangent);
    if (step < end) {
        SGNB_TRY(sgnb_newton(b->j, &plan, trial->u, solved));
        trial->p = border.p;
        if (!*solved || trial->p < b->path->to)
            return SGNB_OK;
        const double part = end / (trial->p - b->here.p);
        sgnb_vector_combine(b->space, trial->u, part, trial->u, 1 - part, b->here.u);
    }
    plan.border = NULL;
    plan.enough = 0;
    trial->p = b->path->to;
    SGNB_TRY(sgnb_path_load(b->path, trial->p, trial->u));
    return sgnb_newton(b->j, &plan, trial->u, solved);
}

/* Several kinks that hardly feel each other defeat Newton's method, but not a descent. */
sgnb_status sgnb_branch_descend(sgnb_branch *b, double step, double *bend)
{
    sgnb_fate fate = SGNB_UNDECIDED;
    b->trial.p = fmin(b->here.p + step, b->path->to);
    sgnb_vector_combine(b->space, b->trial.u, 1, b->here.u, b->trial.p - b->here.p, b->tangent);
    SGNB_TRY(sgnb_path_load(b->path, b->trial.p, b->trial.u));
    SGNB_TRY(sgnb_descend(b->j, true, b->j->s->gauge.reach / 2, b->trial.u, &fate));
    *bend = fate == SGNB_AT_REST && b->trial.p > b->here.p ? 0.5 : HUGE_VAL;
    return SGNB_OK;
}

sgnb_status sgnb_branch_judge(const sgnb_branch *b, sgnb_branch_point *at, bool *stable)
{
    SGNB_TRY(sgnb_jacobian_judge(b->j, at->u, at->mode, &at->lowest));
    sgnb_vector_copy(b->space, at->diagonal, b->j->diagonal);
    *stable = b->j->negative == 0;
    if (!*stable && at->lowest.value >= 0)
        at->lowest.value = NAN;
    return SGNB_OK;
}

sgnb_status sgnb_branch_polish(sgnb_branch *b)
{
    sgnb_border border = {b->here.p, b->normal, set_normal(b), b->response, evaluate, b};
    const sgnb_newton_plan plan = {&border, .corrector = true, .leash = HUGE_VAL,
                                   .factored = b->factored};
    bool solved = false;
    sgnb_vector_copy(b->space, b->response, b->tangent);
    sgnb_vector_copy(b->space, b->trial.u, b->here.u);
    SGNB_TRY(sgnb_newton(b->j, &plan, b->trial.u, &solved));
    if (!solved)
        return SGNB_FAIL(
            SGNB_ERR_NO_CONVERGENCE,
            "the state at the parameter %.15g does not converge; the potential and the "
            "control must be smooth",
            b->path->sign * b->here.p);
    sgnb_vector_copy(b->space, b->here.u, b->trial.u);
    b->here.p = fmin(border.p, b->path->to);
    return SGNB_OK;
}
