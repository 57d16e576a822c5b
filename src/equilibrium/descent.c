/* Each step solves with J and enough slack to make it definite. So none goes further than Newton's,
 * which stops short of a stable state however shallow it is. */
#include "equilibrium/descent.h"

#include "equilibrium/newton.h"
#include "grid/values.h"

#include <math.h>

/* As parts of the reach: the longest step, and one that is always allowed to be tried. */
#define LONG_STEP 0.75
#define SHORT_STEP (1.0 / 32)

/* In first reaches: a field that has come so far and finds V' level has run away. */
#define PLAIN 1e6

/* Newton's method takes over when a step is this part of the unit. */
#define NEARLY_THERE 1e-6

typedef struct {
    sgnb_jacobian *j;
    sgnb_statics *s;
    const sgnb_space *space;
    double *u, *start, *r, *step, *soft, *trial, *trial_r;
    double radius;   /* the longest step allowed */
    double slack;    /* that the latest factor needed, beyond what was foreseen */
    double kick;     /* with which to leave a saddle, as a part of the reach */
    double searched; /* how far u had run when a period was last looked for */
    double period;
    double first_reach;
} descent;

/* The slack that makes J definite along x, with half as much to spare. */
static double slack_along(const descent *d, const double *x)
{
    const sgnb_eigenvalue along = sgnb_jacobian_quotient(d->j, x);
    return along.value < 0 ? -1.5 * along.value / along.neutral * SGNB_NEUTRAL : 0;
}

/* (x, Jx) */
static double curvature_along(const descent *d, const double *x)
{
    return sgnb_jacobian_quotient(d->j, x).value * sgnb_vector_dot(d->space, x, x);
}

/* x = M⁻¹ rhs, where the slack is raised until M is definite. */
static sgnb_status solve_definite(const descent *d, double *slack, double guess, const double *rhs,
                                  double *x)
{
    for (;;) {
        SGNB_TRY(sgnb_jacobian_factor(d->j, *slack));
        if (d->j->negative == 0)
            sgnb_jacobian_solve(d->j, rhs, 1e-2, x);
        if (d->j->negative == 0)
            return SGNB_OK;
        *slack = fmax(4 * fmax(*slack, SGNB_NO_FORCE), guess);
        if (!(*slack < 1e30))
            return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                             "the Jacobian overflows; u or the potential is too large");
    }
}

/* The slack holds back the softest motion. This gives it Newton's length, or where it curves down
 * eight times that, and keeps the step within the radius. */
static void stretch(const descent *d)
{
    sgnb_vector_combine(d->space, d->soft, 1 / sgnb_vector_largest(d->space, d->step), d->step, 0,
                        NULL);
    sgnb_jacobian_solve(d->j, d->soft, 1e-2, d->soft);
    sgnb_vector_combine(d->space, d->soft, 1 / sgnb_statics_length(d->s, d->soft, NULL), d->soft, 0,
                        NULL);
    const double square = sgnb_vector_dot(d->space, d->soft, d->soft);
    const double force = sgnb_vector_dot(d->space, d->r, d->soft) / square;
    const double taken = sgnb_vector_dot(d->space, d->step, d->soft) / square;
    const double curvature = sgnb_jacobian_quotient(d->j, d->soft).value;
    const double more =
        fmin(force / fmax(curvature, -curvature / 8) - taken,
             fmin(d->radius, SGNB_MAX_PHASE) - sgnb_statics_length(d->s, d->step, NULL));
    if (more > 0)
        sgnb_vector_combine(d->space, d->step, 1, d->step, more, d->soft);
}

static sgnb_status find_step(descent *d)
{
    SGNB_TRY(sgnb_jacobian_at(d->j, d->u));
    const double foreseen = slack_along(d, d->step);
    const double wanted = fmax(foreseen, d->slack > SGNB_NO_FORCE ? d->slack / 4 : 0);
    double slack = wanted;
    const double guess = fmin(1, sgnb_statics_largest_force(d->s, d->u, d->r)) / 4;
    SGNB_TRY(solve_definite(d, &slack, guess, d->r, d->step));
    d->slack = slack > wanted ? 2 * slack : d->slack / 8;
    const double length = sgnb_statics_length(d->s, d->step, NULL);
    if (length > 0 && length < d->radius / 1.5 &&
        1.5 * curvature_along(d, d->step) < sgnb_vector_dot(d->space, d->r, d->step))
        stretch(d);
    return SGNB_OK;
}

/* The force along the step, at its start and at its end. */
typedef struct {
    double start, end;
} pull;

static pull pull_along(const descent *d)
{
    sgnb_vector_combine(d->space, d->soft, 1, d->trial, -1, d->u);
    return (pull){sgnb_vector_dot(d->space, d->r, d->soft),
                  sgnb_vector_dot(d->space, d->trial_r, d->soft)};
}

static bool overshoots(pull p)
{
    return !(p.start > 0 && p.end >= -p.start / 4);
}

/* A straight step climbs the wall of a bent valley, as when a kink moves. Steps with a large slack
 * lead back to its floor, and hardly move along it. */
static sgnb_status return_to_valley(const descent *d, double length)
{
    double slack = length / d->s->gauge.reach / 8;
    SGNB_TRY(sgnb_jacobian_at(d->j, d->trial));
    for (int k = 0; k < 3 && (k == 0 || overshoots(pull_along(d))); k++) {
        if (k == 0)
            SGNB_TRY(solve_definite(d, &slack, 0, d->trial_r, d->soft));
        else
            sgnb_jacobian_solve(d->j, d->trial_r, 1e-2, d->soft);
        if (!(sgnb_statics_length(d->s, d->soft, NULL) <= length / 2))
            break;
        sgnb_vector_combine(d->space, d->trial, 1, d->trial, 1, d->soft);
        sgnb_statics_residual(d->s, d->trial, d->trial_r);
    }
    return SGNB_OK;
}

/* Whether the force may have come near zero within the step, by the parabola with this first slope.
 */
static bool dips(pull p, double slope)
{
    const double bend = p.end - p.start - slope;
    return slope < 0 && -slope < 2 * bend && p.start - slope * slope / (4 * bend) < p.start / 8;
}

/* Steps may grow past the reach while the force is more than the potential could stop. */
static bool is_driven(const descent *d, pull p)
{
    double hold = 0;
    for (int64_t i = 0; i < d->space->size; i++)
        hold += d->space->weights[i] * d->s->strength[i] * fabs(d->step[i]);
    const sgnb_gauge *const gauge = &d->s->gauge;
    return p.end > 4 * hold * gauge->curvature * gauge->reach;
}

static sgnb_status try_step(descent *d)
{
    const double full = sgnb_statics_length(d->s, d->step, NULL), length = fmin(full, d->radius);
    const double reach = d->s->gauge.reach;
    if (full > length)
        sgnb_vector_combine(d->space, d->step, length / full, d->step, 0, NULL);
    const double slope = -curvature_along(d, d->step);
    sgnb_vector_combine(d->space, d->trial, 1, d->u, 1, d->step);
    sgnb_statics_residual(d->s, d->trial, d->trial_r);
    pull p = pull_along(d);
    if (overshoots(p) && isfinite(p.end) && isfinite(reach)) {
        SGNB_TRY(return_to_valley(d, length));
        p = pull_along(d);
    }
    const bool driven = is_driven(d, p);
    if (overshoots(p) || dips(p, slope) ||
        (!driven && sgnb_statics_surprise(d->s, d->u, d->trial) > 1)) {
        d->radius = length / 3;
        sgnb_statics_residual(d->s, d->u, d->r);
        return SGNB_OK;
    }
    const double next = fmax(2 * length, fmin(2 * d->radius, SHORT_STEP * reach));
    d->radius = driven ? next : fmin(next, LONG_STEP * reach);
    sgnb_vector_copy(d->space, d->u, d->trial);
    sgnb_vector_copy(d->space, d->r, d->trial_r);
    return SGNB_OK;
}

/* The force along the mode, outward, at u + amount mode. */
static bool pushes_out(const descent *d, double amount)
{
    sgnb_vector_combine(d->space, d->trial, 1, d->u, amount, d->soft);
    sgnb_statics_residual(d->s, d->trial, d->trial_r);
    return amount * sgnb_vector_dot(d->space, d->trial_r, d->soft) > 0 &&
           !sgnb_push_is_within(sgnb_statics_push(d->s, d->trial, d->trial_r, d->soft), 16);
}

/* A static state is left if it is a saddle, or a summit that is flat to second order. */
static sgnb_status leave_unless_stable(descent *d, bool *stable)
{
    sgnb_eigenvalue softest;
    memset(d->soft, 0, (size_t)d->space->size * sizeof *d->soft);
    SGNB_TRY(sgnb_jacobian_judge(d->j, d->u, d->soft, &softest));
    const double unit = fmax(sgnb_newton_unit(d->s, d->u), 1e-30);
    const double kick = d->kick * (isfinite(d->s->gauge.reach) ? d->s->gauge.reach : unit);
    *stable = d->j->negative == 0;
    if (*stable) {
        *stable = softest.value > softest.neutral || !pushes_out(d, kick) || !pushes_out(d, -kick);
    } else {
        double slack = SGNB_NEUTRAL;
        sgnb_vector_scatter(d->space, 0, 1, d->trial);
        SGNB_TRY(solve_definite(d, &slack, slack_along(d, d->soft), d->trial, d->soft));
        for (int k = 0; k < 4; k++)
            (void)sgnb_jacobian_softest(d->j, d->soft);
        /* A start just beside the saddle has a side of its own. */
        sgnb_vector_combine(d->space, d->trial, 1, d->start, -1, d->u);
        if (sgnb_vector_largest(d->space, d->trial) < kick &&
            sgnb_vector_dot(d->space, d->trial, d->soft) < 0)
            sgnb_vector_combine(d->space, d->soft, -1, d->soft, 0, NULL);
    }
    if (*stable)
        return SGNB_OK;
    sgnb_vector_combine(d->space, d->step, kick, d->soft, 0, NULL);
    sgnb_vector_combine(d->space, d->u, 1, d->u, 1, d->step);
    d->kick = fmin(2 * d->kick, LONG_STEP);
    d->radius = 2 * kick;
    return SGNB_OK;
}

static bool is_nearly_there(const descent *d)
{
    return fmin(sgnb_vector_largest(d->space, d->step), 1e3 * d->radius) <=
               NEARLY_THERE * sgnb_newton_unit(d->s, d->u) ||
           sgnb_push_is_within(sgnb_statics_push(d->s, d->u, d->r, d->step), 1);
}

static sgnb_status finish(descent *d, bool *stable)
{
    const sgnb_newton_plan plan = {.corrector = true, .leash = LONG_STEP * d->s->gauge.reach};
    bool solved = false;
    sgnb_vector_copy(d->space, d->trial, d->u);
    SGNB_TRY(sgnb_newton(d->j, &plan, d->trial, &solved));
    if (solved) {
        sgnb_vector_copy(d->space, d->u, d->trial);
        SGNB_TRY(leave_unless_stable(d, stable));
    } else {
        SGNB_TRY(sgnb_jacobian_at(d->j, d->u));
    }
    sgnb_statics_residual(d->s, d->u, d->r);
    return solved ? SGNB_OK : try_step(d);
}

/* No motion downhill crosses a static state, and with V' periodic there would be one in each
 * period. So a piece that has gone a whole period further at every point has none to find. */
static bool has_run_away(descent *d)
{
    const double run = sgnb_pieces_run(&d->s->pieces, d->u, d->start);
    if (sgnb_vector_largest(d->space, d->u) > SGNB_MAX_PHASE ||
        (d->s->gauge.level && run > PLAIN * d->first_reach))
        return true;
    if (d->period == 0 && run > fmax(1.5 * d->searched, 4 * d->s->gauge.reach)) {
        int64_t runner = 0;
        for (int64_t i = 0; i < d->space->size; i++)
            if (d->s->strength[i] > 0 && fabs(d->u[i] - d->start[i]) >= run)
                runner = i;
        d->period = sgnb_well_period(&d->s->force.terms.well, d->start[runner], d->u[runner]);
        d->searched = run;
    }
    return d->period > 0 && run >= d->period;
}

static sgnb_status descend(descent *d, bool short_steps, double leash, sgnb_fate *fate)
{
    /* A kink may have to cross the grid, and many may have to enter it. */
    const int64_t most = 2000 + 100 * (d->space->grid->nx + d->space->grid->ny);
    sgnb_vector_copy(d->space, d->start, d->u);
    sgnb_statics_residual(d->s, d->u, d->r);
    sgnb_statics_gauge(d->s, d->u);
    d->first_reach = fmax(d->s->gauge.reach, sgnb_vector_largest(d->space, d->u));
    d->radius = (short_steps ? SHORT_STEP : 0.5) * d->s->gauge.reach;
    *fate = SGNB_UNDECIDED;
    for (int64_t count = 0; count < most && *fate == SGNB_UNDECIDED; count++) {
        bool stable = false;
        SGNB_TRY(find_step(d));
        SGNB_TRY(is_nearly_there(d) ? finish(d, &stable) : try_step(d));
        if (isfinite(leash) && sgnb_statics_length(d->s, d->u, d->start) > leash)
            break;
        if (stable || has_run_away(d))
            *fate = stable ? SGNB_AT_REST : SGNB_RAN_AWAY;
        if (d->radius < DBL_EPSILON / 1024 * sgnb_vector_largest(d->space, d->u))
            break; /* it is stuck, as on noise in V' */
    }
    return SGNB_OK;
}

sgnb_status sgnb_descend(sgnb_jacobian *j, bool short_steps, double leash, double *u,
                         sgnb_fate *fate)
{
    descent d = {.j = j, .s = j->s, .space = &j->s->space, .kick = SHORT_STEP};
    d.u = u;
    sgnb_buffer room = {0};
    SGNB_TRY(sgnb_vectors_new(
        d.space, &room,
        (double **[]){&d.start, &d.r, &d.step, &d.soft, &d.trial, &d.trial_r, NULL}));
    const sgnb_status status = descend(&d, short_steps, leash, fate);
    sgnb_buffer_free(&room);
    return status;
}
