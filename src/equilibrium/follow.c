/* Chooses the steps along a branch. The lowest ω² passes through zero at a fold and at a pitchfork
 * alike, and no step goes far past where its slope foretells that. */
#include "equilibrium/follow.h"

#include "equilibrium/branch.h"
#include "equilibrium/newton.h"
#include "grid/values.h"

#include <float.h>
#include <math.h>

/* The end is found to this part of the way. */
#define PRECISION 1e-11
#define COARSEST 1e-7

/* As a part of the interval. It only guards against a control that does nothing for long, and then
 * acts suddenly. */
#define LONGEST_IN_P (1.0 / 16)

enum {
    MAX_STEPS = 1000000,
    LAP = 32
};

/* What is known of the branch's end. */
typedef struct {
    bool clear; /* whether ω² here is clearly positive, or has come straight from there */
    bool reached;

    /* The nearest point that is known to lie past the end, and whether ω² falls clearly through
     * zero on the way. If not, the end is where the state leaves the neutral band. */
    bool bracketed, crossing;
    double *u, p, value;

    /* The largest |u| at the latest milestone, and its p. */
    double mark, mark_p;

    double precision; /* as a part of the way */
    double lap_p;     /* where the latest LAP of steps began */
} ending;

/* Whether a mode is held by more than what counts as no force. */
static bool is_firm(sgnb_eigenvalue lowest)
{
    return lowest.value > 10 * SGNB_NO_FORCE / SGNB_NEUTRAL * lowest.neutral;
}

/* Whether the lowest mode is on its way to zero within the bracket. If not, another mode ends the
 * branch, or what lies beyond is on another branch. */
static bool is_closing(const sgnb_branch *b, const ending *end)
{
    return end->crossing && end->value < 0 &&
           b->here.lowest.value < -4 * b->slope * fmax(0, sgnb_branch_distance(b, end->u, end->p));
}

/* Within a bracket, the step to just short of the root of the parabola through both ends. *left is
 * how far the end may still be. */
static double closing_step(const sgnb_branch *b, const ending *end, double *left)
{
    const double span = sgnb_branch_distance(b, end->u, end->p), value = b->here.lowest.value;
    *left = span;
    if (!is_closing(b, end))
        return span / 2;
    const double slope = b->slope * span, bend = end->value - value - slope;
    *left = span * 2 * value / (sqrt(slope * slope - 4 * bend * value) - slope);
    return *left * (1 - 1.0 / 128);
}

/* Otherwise the step goes a little past where ω² is foretold to be zero. */
static double open_step(const sgnb_branch *b)
{
    const sgnb_eigenvalue lowest = b->here.lowest;
    if (!(b->slope < 0 && lowest.value > lowest.neutral))
        return HUGE_VAL;
    return lowest.value / -b->slope +
           fmax(sgnb_branch_longest(b) / 1024, 3 * lowest.neutral / -b->slope);
}

/* Each of these is above 1 if the step was too long to trust. The first is how far the branch has
 * left the tangent. */
static double bend_of(const sgnb_branch *b, double step)
{
    sgnb_vector_combine(b->space, b->other, 1, b->here.u, step, b->tangent);
    const double in_u = sgnb_statics_length(b->j->s, b->trial.u, b->other) / b->most_u;
    const double in_p = fabs(b->trial.p - (b->here.p + step)) / b->most_p;
    return fmax(in_u, in_p) / (0.3 * fmax(step / sgnb_branch_longest(b), 1.0 / 64));
}

/* The second is how far ω² has fallen below its own tangent, or the curvature at any point has
 * fallen: a mode that is not yet the lowest may be on its way down. */
static double fall_of(const sgnb_branch *b, double step)
{
    const sgnb_eigenvalue old = b->here.lowest;
    const double shortfall = old.value + fmin(b->slope, 0) * step - b->trial.lowest.value;
    const double fall =
        sgnb_vector_extent(b->space, b->here.diagonal, b->trial.diagonal, b->j->s->strength).high;
    const double curvature =
        sgnb_vector_largest(b->space, b->j->s->strength) * b->j->s->gauge.curvature;
    return fmax(shortfall / (old.value / 2 + 2 * old.neutral), fall > 0 ? fall / curvature : 0);
}

/* Where ω² only touches zero, rounding gives it a sign, but it stays far above its tangent. */
static bool is_past_end(const sgnb_branch *b, const ending *end, double step, bool stable)
{
    const double value = b->trial.lowest.value, foretold = b->here.lowest.value + b->slope * step;
    return !stable || (value < 0 && (end->crossing || (end->clear && value < foretold / 16)));
}

static void shorten(sgnb_branch *b, double step)
{
    const double factor = fmin(1, step / sgnb_branch_longest(b)) / 2;
    b->most_u *= factor;
    b->most_p *= factor;
}

/* Needs the factor of `here`, and the point before it in `trial`. */
static sgnb_status look_ahead(sgnb_branch *b, ending *end)
{
    if (b->here.p == b->path->to)
        return SGNB_OK;
    const bool firm = is_firm(b->here.lowest);
    end->clear = firm || (b->here.lowest.value > 0 && is_firm(b->trial.lowest));
    b->path->firm = firm ? b->here.p : b->path->firm;
    return sgnb_branch_find_tangent(b);
}

static sgnb_status advance(sgnb_branch *b, ending *end, double step, double strain)
{
    const double growth = fmin(4, 0.7 / strain);
    b->most_u = fmax(b->most_u * fmin(1, growth), growth * step * b->speed);
    b->most_p = fmax(b->most_p * fmin(1, growth), growth * step);
    b->most_p = fmin(b->most_p, LONGEST_IN_P * (b->path->to - b->path->from));
    const sgnb_branch_point old = b->here;
    b->here = b->trial;
    b->trial = old;
    return look_ahead(b, end);
}

static sgnb_status try_step(sgnb_branch *b, ending *end, double step)
{
    bool solved = false, stable = false;
    SGNB_TRY(sgnb_branch_correct(b, step, &solved));
    step = b->trial.p == b->path->to ? fmin(step, b->path->to - b->here.p) : step;
    double bend = solved ? bend_of(b, step) : HUGE_VAL;
    /* In the neutral band the state may slide, while p stays. */
    if (b->here.lowest.value <= b->here.lowest.neutral && !end->crossing &&
        !(b->trial.p - b->here.p >= step / 8))
        bend = HUGE_VAL;
    if (!(bend <= 1) && sgnb_branch_is_soft(b) && !end->crossing)
        SGNB_TRY(sgnb_branch_descend(b, step, &bend));
    /* At the very end, rounding stops ω² from falling further. */
    const bool last = b->here.lowest.value <= b->here.lowest.neutral && is_closing(b, end);
    end->reached = last && !(bend <= 1);
    if (!(bend <= 1) || sgnb_statics_surprise(b->j->s, b->here.u, b->trial.u) > 1) {
        shorten(b, step);
        return SGNB_OK;
    }
    sgnb_vector_copy(b->space, b->trial.mode, b->here.mode);
    SGNB_TRY(sgnb_branch_judge(b, &b->trial, &stable));
    if (is_past_end(b, end, step, stable)) {
        sgnb_vector_copy(b->space, end->u, b->trial.u);
        end->p = b->trial.p;
        end->value = b->trial.lowest.value;
        end->bracketed = true;
        end->crossing |= end->clear;
        return SGNB_OK;
    }
    end->reached = last && b->trial.lowest.value > b->here.lowest.value / 1.5;
    if (end->reached)
        return SGNB_OK;
    const double fall = fall_of(b, step);
    if (fall <= 1 || end->bracketed)
        return advance(b, end, step, fmax(bend, fmin(fall, 1)));
    shorten(b, step);
    return SGNB_OK;
}

/* Where no step is short enough, the control or the potential has a jump or a corner. The state
 * survives that if there is a stable one nearby on the other side. */
static sgnb_status try_jump(sgnb_branch *b, ending *end, double step, bool *survived)
{
    sgnb_branch_point *const trial = &b->trial;
    trial->p = fmin(b->here.p + step, b->path->to);
    trial->rough = false;
    sgnb_vector_copy(b->space, trial->u, b->here.u);
    sgnb_vector_copy(b->space, trial->mode, b->here.mode);
    SGNB_TRY(sgnb_path_load(b->path, trial->p, trial->u));
    SGNB_TRY(sgnb_newton(b->j, &(sgnb_newton_plan){0}, trial->u, survived));
    *survived &= sgnb_statics_length(b->j->s, trial->u, b->here.u) <= b->j->s->gauge.reach / 2;
    if (*survived)
        SGNB_TRY(sgnb_branch_judge(b, trial, survived));
    if (!*survived)
        return SGNB_OK;
    end->bracketed = end->crossing = false;
    b->most_u = HUGE_VAL;
    b->most_p = 16 * step;
    return advance(b, end, 0, 0);
}

static sgnb_status begin(sgnb_branch *b, ending *end)
{
    sgnb_path *const path = b->path;
    bool stable = false;
    if (path->stride == 0 && b->here.p < path->to)
        SGNB_TRY(sgnb_path_measure(path, b->here.p, b->here.u));
    SGNB_TRY(sgnb_branch_judge(b, &b->here, &stable));
    if (!stable)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "u is not stable at the parameter %.15g; start from a state that "
                         "sgnb_equilibrium_relax gives",
                         path->sign * b->here.p + 0);
    b->most_u = b->j->s->gauge.reach / 2;
    b->most_p = fmin(path->stride, LONGEST_IN_P * (path->to - path->from));
    return look_ahead(b, end);
}

/* Whether the steps have not yet shrunk to nothing. Where ω² only touches zero, u moves on alone.
 */
static bool can_move(const sgnb_branch *b, const ending *end, double precision)
{
    const double step = sgnb_branch_longest(b), part = step * b->speed / b->j->s->gauge.reach;
    return step > fmax(precision / 16, b->idle) || part > (end->crossing ? 1e-9 : 1e-2);
}

/* Where V' levels off, u grows without bound while p tends to a limit. */
static bool has_levelled_off(const sgnb_branch *b, ending *end, double precision)
{
    const double size = sgnb_vector_largest(b->space, b->here.u);
    if (!(size > 16 * end->mark && size >= b->j->s->gauge.reach / 16))
        return false;
    const bool level = end->mark > 0 && b->here.p - end->mark_p <= 64 * precision;
    end->mark = size;
    end->mark_p = b->here.p;
    return level;
}

/* Beside a corner, a callback's V' may be so noisy that a firm state only creeps. The precision
 * then gives way, so that it can jump. */
static double precision_at(const sgnb_branch *b, ending *end, double start, int count)
{
    const double way = fmin(b->unit, fmax(b->here.p - start, b->path->visible));
    if (count % LAP == 0) {
        const bool creeps =
            count > 0 && is_firm(b->here.lowest) && b->here.p - end->lap_p < LAP * COARSEST * way;
        end->precision = creeps ? fmin(100 * end->precision, COARSEST) : PRECISION;
        end->lap_p = b->here.p;
    }
    return end->precision * way + 16 * DBL_EPSILON * fabs(b->here.p);
}

bool sgnb_is_at_largest_phase(const sgnb_space *space, const double *u)
{
    return sgnb_vector_largest(space, u) >= 0.875 * SGNB_MAX_PHASE;
}

static sgnb_status walk(sgnb_branch *b, ending *end)
{
    const double start = b->here.p;
    SGNB_TRY(begin(b, end));
    for (int count = 0; b->here.p < b->path->to; count++) {
        const double precision = precision_at(b, end, start, count);
        double left = HUGE_VAL;
        const double wanted = end->bracketed ? closing_step(b, end, &left) : open_step(b);
        bool going = !end->reached && !has_levelled_off(b, end, precision) &&
                     !sgnb_is_at_largest_phase(b->space, b->here.u);
        if (going && left > precision && can_move(b, end, precision))
            SGNB_TRY(try_step(b, end, fmin(wanted, sgnb_branch_longest(b))));
        else if (going && (!end->bracketed || (is_firm(b->here.lowest) && !is_closing(b, end))))
            SGNB_TRY(try_jump(b, end, 4 * fmax(precision, b->idle), &going));
        else
            going = false;
        if (!going)
            return b->here.rough ? sgnb_branch_polish(b) : SGNB_OK;
        if (count == MAX_STEPS)
            return SGNB_FAIL(SGNB_ERR_NO_CONVERGENCE,
                             "%d steps have led only to the parameter %.15g; choose a nearer end",
                             MAX_STEPS, b->path->sign * b->here.p);
    }
    return SGNB_OK;
}

sgnb_status sgnb_follow(sgnb_path *path, double *u, double *p)
{
    sgnb_branch b = {.path = path, .j = path->j, .space = &path->j->s->space, .here.p = *p};
    ending end = {0};
    sgnb_buffer room = {0};
    SGNB_TRY(sgnb_vectors_new(b.space, &room,
                              (double **[]){&b.here.u, &b.here.mode, &b.here.diagonal, &b.trial.u,
                                            &b.trial.mode, &b.trial.diagonal, &b.rate, &b.tangent,
                                            &end.u, &b.normal, &b.response, &b.other, NULL}));
    sgnb_vector_copy(b.space, b.here.u, u);
    sgnb_status status = walk(&b, &end);
    if (b.here.p < *p) { /* the state was at its end already, to within the tolerance */
        b.here.p = *p;
        sgnb_vector_copy(b.space, b.here.u, u);
    }
    if (status == SGNB_OK)
        status = sgnb_path_load(path, b.here.p, b.here.u);
    if (status == SGNB_OK) {
        sgnb_vector_copy(b.space, u, b.here.u);
        *p = b.here.p;
    }
    sgnb_buffer_free(&room);
    return status;
}
