/* Pseudo-arclength continuation. A step goes along the tangent, and Newton's method leads back to
 * the branch at right angles to it, so a fold is no obstacle. The lowest ω² passes through zero at
 * a fold and at a pitchfork alike, and no step goes far past where its slope foretells that.
 *
 * The length of a step is given as the change of p along the tangent. */
#include "equilibrium/follow.h"

#include "equilibrium/descent.h"
#include "equilibrium/newton.h"
#include "grid/values.h"

#include <float.h>
#include <math.h>

/* The end is found to this part of the way. */
#define PRECISION 1e-11

/* As parts of the reach and of the interval. The second only guards against a control that does
 * nothing for long, and then acts suddenly. */
#define LONGEST_IN_U 0.75
#define LONGEST_IN_P (1.0 / 16)

/* Difference quotients span this part of a step. */
#define DIFFERENCE 0x1p-14

enum {
    MAX_STEPS = 1000000
};

typedef struct {
    double *u, *mode, *diagonal;
    double p;
    bool rough;             /* whether it was solved only well enough to go on from */
    sgnb_eigenvalue lowest; /* NaN if it is unknown */
} point;

typedef struct {
    sgnb_path *path;
    sgnb_jacobian *j;
    const sgnb_space *space;
    double start;
    point here, trial;

    /* At `here`: ∂r/∂p, du/dp with its length, and the slope of the lowest ω². */
    double *rate, *tangent, speed, slope;
    double idle;   /* a change of p that exerts no force to speak of */
    bool factored; /* whether the Jacobian still holds its factor */

    /* The longest step in u and in p. They are also the units in which angles are measured. */
    double most_u, most_p;

    /* The nearest point that is known to lie past the end, and whether ω² falls clearly through
     * zero on the way. If not, the end is where the state leaves the neutral band. */
    bool bracketed, crossing;
    double *beyond, beyond_p, beyond_value;

    double *normal, *response, *other;
} walker;

/* Outside the interval the problem goes on linearly. */
static sgnb_status evaluate(void *context, double p, double *u, double *r, double *rate)
{
    const walker *const w = context;
    const double inside = fmax(w->path->from, fmin(p, w->path->to));
    if (rate) {
        SGNB_TRY(sgnb_path_rate(w->path, inside, DIFFERENCE * w->most_p, u, r, rate));
    } else {
        SGNB_TRY(sgnb_path_load(w->path, inside, u));
        sgnb_statics_residual(w->j->s, u, r);
    }
    if (inside != p)
        sgnb_vector_combine(w->space, r, 1, r, p - inside, w->rate);
    return SGNB_OK;
}

static double longest_step(const walker *w)
{
    return fmin(w->most_p, w->most_u / w->speed);
}

/* (ψ, diagonal ψ) / (ψ, ψ) at the point that is so far along the tangent in u and in p, less its
 * value here. */
static sgnb_status rise_of_lowest(const walker *w, double in_u, double in_p, double *rise)
{
    const point *const at = &w->here;
    sgnb_vector_combine(w->space, w->trial.u, 1, at->u, in_u, w->tangent);
    SGNB_TRY(sgnb_path_load(w->path, at->p + in_p, w->trial.u));
    SGNB_TRY(sgnb_statics_diagonal(w->j->s, w->trial.u, w->other));
    sgnb_vector_combine(w->space, w->other, 1, w->other, -1, at->diagonal);
    *rise = sgnb_vector_square(w->space, at->mode, w->other) /
            sgnb_vector_dot(w->space, at->mode, at->mode);
    return SGNB_OK;
}

/* Whether the state is near the neutral band, where the end is told by tiny changes of p. */
static bool is_soft(const walker *w)
{
    return w->here.lowest.value <= 1e3 * w->here.lowest.neutral;
}

/* Needs the factor of `here`. */
static sgnb_status find_tangent(walker *w)
{
    const sgnb_statics *const s = w->j->s;
    SGNB_TRY(evaluate(w, w->here.p, w->here.u, w->other, w->rate));
    w->idle = is_soft(w) ? fmin(sgnb_statics_least_change(s, w->here.u, w->rate, 2),
                                1e-5 * w->path->visible)
                         : 0;
    sgnb_jacobian_solve(w->j, w->rate, 1e-3, w->tangent);
    w->factored = true;
    if (w->here.lowest.value > 10 * SGNB_NO_FORCE / SGNB_NEUTRAL * w->here.lowest.neutral)
        w->path->firm = w->here.p;
    w->speed = sgnb_statics_length(s, w->tangent, NULL);
    if (!isfinite(w->speed))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the force is not finite near the parameter %.15g",
                         w->path->sign * w->here.p);
    w->most_u = fmin(w->most_u, LONGEST_IN_U * s->gauge.reach);
    if (!isfinite(w->most_u) && w->speed > 0)
        w->most_u = w->speed * w->most_p;
    w->most_u = fmin(w->most_u, SGNB_MAX_PHASE / 16);
    const double step = fmin(DIFFERENCE * longest_step(w), w->path->to - w->here.p);
    SGNB_TRY(rise_of_lowest(w, step, step, &w->slope));
    w->slope /= step;
    return SGNB_OK;
}

/* Sets the normal, and gives the weight, that measure length along the tangent. */
static double set_normal(const walker *w)
{
    const double square = sgnb_vector_dot(w->space, w->tangent, w->tangent);
    const double in_u = w->speed * longest_step(w) / w->most_u, in_p = longest_step(w) / w->most_p;
    const double share = square > 0 ? in_u * in_u / (in_u * in_u + in_p * in_p) : 0;
    sgnb_vector_combine(w->space, w->normal, square > 0 ? share / square : 0, w->tangent, 0, NULL);
    return square > 0 ? in_p * in_p / (in_u * in_u + in_p * in_p) : 1;
}

static double distance_to_beyond(const walker *w)
{
    const double weight = set_normal(w);
    sgnb_vector_combine(w->space, w->other, 1, w->beyond, -1, w->here.u);
    return sgnb_vector_dot(w->space, w->normal, w->other) + weight * (w->beyond_p - w->here.p);
}

/* Within a bracket, the step to just short of the root of the parabola through both ends. *left is
 * how far the end may still be. */
static double closing_step(const walker *w, double *left)
{
    const double span = distance_to_beyond(w), value = w->here.lowest.value;
    *left = span;
    if (!w->crossing || !(w->beyond_value < 0) || !(span > 0))
        return span / 2;
    const double slope = w->slope * span, bend = w->beyond_value - value - slope;
    *left = span * 2 * value / (sqrt(slope * slope - 4 * bend * value) - slope);
    return *left * (1 - 1.0 / 128);
}

/* Otherwise the step goes a little past where ω² is foretold to be zero. */
static double open_step(const walker *w)
{
    const sgnb_eigenvalue lowest = w->here.lowest;
    if (!(w->slope < 0 && lowest.value > lowest.neutral))
        return HUGE_VAL;
    return lowest.value / -w->slope + fmax(longest_step(w) / 1024, 3 * lowest.neutral / -w->slope);
}

/* Finds the point of the branch that is `step` along the tangent, or else that at the path's end.
 */
static sgnb_status correct(walker *w, double step, bool *solved)
{
    point *const trial = &w->trial;
    const double end = w->path->to - w->here.p;

    sgnb_border border = {w->here.p + step, w->normal, set_normal(w), w->response, evaluate, w};
    sgnb_newton_plan plan = {&border, .corrector = true, .leash = w->most_u / 2,
                             .factored = w->factored,
                             .enough = is_soft(w) ? 0 : 1e-4 * step * w->speed};
    w->factored = false;
    trial->rough = plan.enough > 0;
    sgnb_vector_copy(w->space, w->response, w->tangent);
    sgnb_vector_combine(w->space, trial->u, 1, w->here.u, fmin(step, end), w->tangent);
    if (step < end) {
        SGNB_TRY(sgnb_newton(w->j, &plan, trial->u, solved));
        trial->p = border.p;
        if (!*solved || trial->p < w->path->to)
            return SGNB_OK;
        const double part = end / (trial->p - w->here.p);
        sgnb_vector_combine(w->space, trial->u, part, trial->u, 1 - part, w->here.u);
    }
    plan.border = NULL;
    plan.enough = 0;
    trial->p = w->path->to;
    SGNB_TRY(sgnb_path_load(w->path, trial->p, trial->u));
    return sgnb_newton(w->j, &plan, trial->u, solved);
}

/* Several kinks that hardly feel each other defeat Newton's method, but not a descent. */
static sgnb_status correct_downhill(walker *w, double step, double *bend)
{
    sgnb_fate fate = SGNB_UNDECIDED;
    w->trial.p = fmin(w->here.p + step, w->path->to);
    sgnb_vector_combine(w->space, w->trial.u, 1, w->here.u, w->trial.p - w->here.p, w->tangent);
    SGNB_TRY(sgnb_path_load(w->path, w->trial.p, w->trial.u));
    SGNB_TRY(sgnb_descend(w->j, true, w->j->s->gauge.reach / 2, w->trial.u, &fate));
    *bend = fate == SGNB_AT_REST && w->trial.p > w->here.p ? 0.5 : HUGE_VAL;
    return SGNB_OK;
}

/* Finds the lowest mode of a point whose problem is loaded, and whether the point is stable. */
static sgnb_status judge(const walker *w, point *at, bool *stable)
{
    SGNB_TRY(sgnb_jacobian_judge(w->j, at->u, at->mode, &at->lowest));
    sgnb_vector_copy(w->space, at->diagonal, w->j->diagonal);
    *stable = w->j->negative == 0;
    if (!*stable && at->lowest.value >= 0)
        at->lowest.value = NAN;
    return SGNB_OK;
}

/* Each of these is above 1 if the step was too long to trust. The first is how far the branch has
 * left the tangent. */
static double bend_of(const walker *w, double step)
{
    sgnb_vector_combine(w->space, w->other, 1, w->here.u, step, w->tangent);
    const double in_u = sgnb_statics_length(w->j->s, w->trial.u, w->other) / w->most_u;
    const double in_p = fabs(w->trial.p - (w->here.p + step)) / w->most_p;
    return fmax(in_u, in_p) / (0.3 * fmax(step / longest_step(w), 1.0 / 64));
}

/* The second is how far ω² has fallen below its own tangent, or the curvature at any point has
 * fallen: a mode that is not yet the lowest may be on its way down. */
static double fall_of(const walker *w, double step)
{
    const sgnb_eigenvalue old = w->here.lowest;
    const double shortfall = old.value + fmin(w->slope, 0) * step - w->trial.lowest.value;
    const double fall =
        sgnb_vector_extent(w->space, w->here.diagonal, w->trial.diagonal, w->j->s->strength).high;
    const double curvature =
        sgnb_vector_largest(w->space, w->j->s->strength) * w->j->s->gauge.curvature;
    return fmax(shortfall / (old.value / 2 + 2 * old.neutral), fall > 0 ? fall / curvature : 0);
}

static bool is_past_end(const walker *w, bool stable)
{
    const sgnb_eigenvalue old = w->here.lowest;
    return !stable || ((w->crossing || old.value > old.neutral) && w->trial.lowest.value < 0);
}

static void shorten(walker *w, double step)
{
    const double factor = fmin(1, step / longest_step(w)) / 2;
    w->most_u *= factor;
    w->most_p *= factor;
}

static sgnb_status advance(walker *w, double step, double strain)
{
    const double growth = fmin(4, 0.7 / strain);
    w->most_u = fmax(w->most_u * fmin(1, growth), growth * step * w->speed);
    w->most_p = fmax(w->most_p * fmin(1, growth), growth * step);
    w->most_p = fmin(w->most_p, LONGEST_IN_P * (w->path->to - w->path->from));
    const point old = w->here;
    w->here = w->trial;
    w->trial = old;
    if (w->here.p == w->path->to)
        return SGNB_OK;
    SGNB_TRY(find_tangent(w));
    /* What lay beyond may have been another branch. */
    if (w->bracketed && w->crossing &&
        !(w->here.lowest.value < 4 * fmax(-w->slope * distance_to_beyond(w), 0)))
        w->bracketed = w->crossing = false;
    return SGNB_OK;
}

static sgnb_status try_step(walker *w, double step)
{
    bool solved = false, stable = false;
    SGNB_TRY(correct(w, step, &solved));
    step = w->trial.p == w->path->to ? fmin(step, w->path->to - w->here.p) : step;
    double bend = solved ? bend_of(w, step) : HUGE_VAL;
    /* In the neutral band the state may slide, while p stays. */
    if (w->here.lowest.value <= w->here.lowest.neutral && !w->crossing &&
        !(w->trial.p - w->here.p >= step / 8))
        bend = HUGE_VAL;
    if (!(bend <= 1) && is_soft(w) && !w->crossing)
        SGNB_TRY(correct_downhill(w, step, &bend));
    if (!(bend <= 1)) {
        shorten(w, step);
        return SGNB_OK;
    }
    sgnb_vector_copy(w->space, w->trial.mode, w->here.mode);
    SGNB_TRY(judge(w, &w->trial, &stable));
    if (is_past_end(w, stable)) {
        sgnb_vector_copy(w->space, w->beyond, w->trial.u);
        w->beyond_p = w->trial.p;
        w->beyond_value = w->trial.lowest.value;
        w->bracketed = true;
        w->crossing |= w->here.lowest.value > w->here.lowest.neutral;
        return SGNB_OK;
    }
    const double fall = fall_of(w, step);
    if (fall <= 1 || w->bracketed)
        return advance(w, step, fmax(bend, fmin(fall, 1)));
    shorten(w, step);
    return SGNB_OK;
}

/* Where no step is short enough, the control or the potential has a jump or a corner. The state
 * survives that if there is a stable one nearby on the other side. */
static sgnb_status try_jump(walker *w, double step, bool *survived)
{
    point *const trial = &w->trial;
    trial->p = fmin(w->here.p + step, w->path->to);
    trial->rough = false;
    sgnb_vector_copy(w->space, trial->u, w->here.u);
    sgnb_vector_copy(w->space, trial->mode, w->here.mode);
    SGNB_TRY(sgnb_path_load(w->path, trial->p, trial->u));
    SGNB_TRY(sgnb_newton(w->j, &(sgnb_newton_plan){0}, trial->u, survived));
    *survived &= sgnb_statics_length(w->j->s, trial->u, w->here.u) <= w->j->s->gauge.reach / 2;
    if (*survived)
        SGNB_TRY(judge(w, trial, survived));
    if (!*survived)
        return SGNB_OK;
    w->bracketed = w->crossing = false;
    w->most_u = HUGE_VAL;
    w->most_p = 16 * step;
    return advance(w, 0, 0);
}

static sgnb_status polish(walker *w)
{
    sgnb_border border = {w->here.p, w->normal, set_normal(w), w->response, evaluate, w};
    const sgnb_newton_plan plan = {&border, .corrector = true, .leash = HUGE_VAL,
                                   .factored = w->factored};
    bool solved = false;
    sgnb_vector_copy(w->space, w->response, w->tangent);
    sgnb_vector_copy(w->space, w->trial.u, w->here.u);
    SGNB_TRY(sgnb_newton(w->j, &plan, w->trial.u, &solved));
    if (!solved)
        return SGNB_FAIL(
            SGNB_ERR_NO_CONVERGENCE,
            "the state at the parameter %.15g does not converge; the potential and the "
            "control must be smooth",
            w->path->sign * w->here.p);
    sgnb_vector_copy(w->space, w->here.u, w->trial.u);
    w->here.p = fmin(border.p, w->path->to);
    return SGNB_OK;
}

static sgnb_status begin(walker *w)
{
    sgnb_path *const path = w->path;
    bool stable = false;
    if (path->stride == 0 && w->here.p < path->to)
        SGNB_TRY(sgnb_path_measure(path, w->here.p, w->here.u));
    SGNB_TRY(judge(w, &w->here, &stable));
    if (!stable)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "u is not stable at the parameter %.15g; start from a state that "
                         "sgnb_equilibrium_relax gives",
                         path->sign * w->here.p + 0);
    w->most_u = w->j->s->gauge.reach / 2;
    w->most_p = fmin(path->stride, LONGEST_IN_P * (path->to - path->from));
    return w->here.p < path->to ? find_tangent(w) : SGNB_OK;
}

/* Whether the steps have not yet shrunk to nothing. Where ω² only touches zero, u moves on alone.
 */
static bool can_move(const walker *w, double precision)
{
    const double step = longest_step(w), part = step * w->speed / w->j->s->gauge.reach;
    return step > fmax(precision / 16, w->idle) || part > (w->crossing ? 1e-9 : 1e-2);
}

bool sgnb_is_at_largest_phase(const sgnb_space *space, const double *u)
{
    return sgnb_vector_largest(space, u) >= 0.875 * SGNB_MAX_PHASE;
}

static sgnb_status walk(walker *w)
{
    SGNB_TRY(begin(w));
    for (int count = 0; w->here.p < w->path->to; count++) {
        const double precision = PRECISION * fmax(w->here.p - w->start, w->path->visible) +
                                 16 * DBL_EPSILON * fabs(w->here.p);
        double left = HUGE_VAL;
        const double wanted = w->bracketed ? closing_step(w, &left) : open_step(w);
        bool going = !sgnb_is_at_largest_phase(w->space, w->here.u);
        if (going && left > precision && can_move(w, precision))
            SGNB_TRY(try_step(w, fmin(wanted, longest_step(w))));
        else if (going && !w->bracketed)
            SGNB_TRY(try_jump(w, 4 * fmax(precision, w->idle), &going));
        else
            going = false;
        if (!going)
            return w->here.rough ? polish(w) : SGNB_OK;
        if (count == MAX_STEPS)
            return SGNB_FAIL(SGNB_ERR_NO_CONVERGENCE,
                             "%d steps have led only to the parameter %.15g; choose a nearer end",
                             MAX_STEPS, w->path->sign * w->here.p);
    }
    return SGNB_OK;
}

sgnb_status sgnb_follow(sgnb_path *path, double *u, double *p)
{
    walker w = {.path = path, .j = path->j, .space = &path->j->s->space, .start = *p, .here.p = *p};
    sgnb_buffer room = {0};
    SGNB_TRY(sgnb_vectors_new(w.space, &room,
                              (double **[]){&w.here.u, &w.here.mode, &w.here.diagonal, &w.trial.u,
                                            &w.trial.mode, &w.trial.diagonal, &w.rate, &w.tangent,
                                            &w.beyond, &w.normal, &w.response, &w.other, NULL}));
    sgnb_vector_copy(w.space, w.here.u, u);
    sgnb_status status = walk(&w);
    if (w.here.p < w.start) { /* the state was at its end already, to within the tolerance */
        w.here.p = w.start;
        sgnb_vector_copy(w.space, w.here.u, u);
    }
    if (status == SGNB_OK)
        status = sgnb_path_load(path, w.here.p, w.here.u);
    if (status == SGNB_OK) {
        sgnb_vector_copy(w.space, u, w.here.u);
        *p = w.here.p;
    }
    sgnb_buffer_free(&room);
    return status;
}
