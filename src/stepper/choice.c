/* Chooses a method, an order and a step. docs/methods.md gives the rules in words. */
#include "grid/values.h"
#include "stepper/stepper.h"

#include <math.h>

/* At the orders 2, 4 and 6: the radians by which anything may turn in a step. */
static const double most_turn[] = {0.15, 0.6, 0.9};

/* The same where order 2 stands in for order 4, and must be as good: in a step, and
 * as the lag of a wave over its life, which is ω³τ²/12 in each unit of time. */
#define MOST_TURN_AS_STAND_IN 0.04
#define MOST_LAG 0.01

/* Parts of the explicit limit: for an explicit order that matches the grid's, and for any other. */
#define FULL_SHARE 0.9
#define LOW_SHARE 0.4

/* The most for α τ. */
#define MOST_DECAY 1.0

/* A load alone gets an implicit method, and loses order 4, only if that is so many times sooner. */
#define WORTH_OF_ORDER 100

/* Noise fills the shortest waves, whose statistics need a shorter step. */
#define NOISY_SHARE (1.0 / 3)

typedef struct {
    int method, order;
    double tau;
} plan;

typedef struct {
    sgnb_terms terms;
    sgnb_pace pace;
    plan given;
    bool precise;
} request;

/* A lattice has no error in space. */
static int space_order(const sgnb_grid *grid)
{
    return grid->lattice ? 6 : 2 * grid->line[0].radius;
}

/* The order in time follows that in space. */
static int order_for(const request *r, int method)
{
    const sgnb_method_table *const table = sgnb_method_of(method);
    int order = r->terms.temperature > 0
                    ? 2
                    : (int)sgnb_min(space_order(r->terms.grid), r->precise ? 6 : 4);
    if (!table->limit)
        order = r->precise ? (int)sgnb_min(order, 4) : 2;
    else if (r->given.method >= 0 && r->given.tau > 0 && !r->precise)
        order = 2;
    return r->given.order ? r->given.order
                          : (int)sgnb_clamp(order, table->lowest_order, table->highest_order);
}

/* Collective. The method with its order, and the given step or else its own. */
static plan plan_for(const request *r, int method)
{
    const sgnb_terms *const terms = &r->terms;
    const sgnb_method_table *const table = sgnb_method_of(method);
    const int order = order_for(r, method), matching = (int)sgnb_min(space_order(terms->grid), 4);
    if (r->given.tau > 0)
        return (plan){method, order, r->given.tau};
    const double limit =
        (table->limit ? table : sgnb_method_of(SGNB_EXPLICIT))->limit(terms, order);
    const bool stands_in = order < matching && r->given.method < 0 && !r->given.order &&
                           terms->temperature == 0 && isfinite(r->pace.duration);
    double tau =
        fmin((table->limit && order >= matching ? FULL_SHARE : LOW_SHARE) * limit,
             (stands_in ? MOST_TURN_AS_STAND_IN : most_turn[order / 2 - 1]) / r->pace.rate);
    if (stands_in) {
        const double omega = sgnb_pace_omega(&r->pace);
        tau = fmin(tau, sqrt(12 * MOST_LAG / (omega * sgnb_pace_life(terms, &r->pace))) / omega);
    }
    tau *= terms->temperature > 0 ? NOISY_SHARE : 1;
    /* v decays at the rate α everywhere, which no method can follow in longer steps. */
    tau = fmin(tau, fmin(MOST_DECAY / terms->alpha.max, table->longest(terms, order, &r->pace)));
    return (plan){method, order, fmin(tau, r->pace.duration)};
}

/* Collective. Whether the method takes these terms at the order and the step that it would get. */
static bool serves(const request *r, int method)
{
    const sgnb_terms *const terms = &r->terms;
    const sgnb_method_table *const table = sgnb_method_of(method);
    const int order = order_for(r, method);
    if (method == SGNB_EXPLICIT
            ? terms->beta > 0
            : order != table->lowest_order || terms->temperature > 0 || !isfinite(r->pace.duration))
        return false;
    return r->given.tau <= table->limit(terms, order);
}

static bool is_accurate(const request *r, plan p)
{
    return p.tau <= sgnb_method_of(p.method)->longest(&r->terms, p.order, &r->pace);
}

static double cost_of(const request *r, plan p)
{
    return sgnb_method_of(p.method)->cost(&r->terms, p.order, p.tau) / p.tau;
}

/* Collective. With α alone EXPLICIT is the more accurate. Otherwise RUNGE_KUTTA replaces the
 * structure-preserving choice where it is sooner, or where only it suits a given step. */
static plan best_plan(const request *r)
{
    if (r->given.method >= 0)
        return plan_for(r, r->given.method);
    const bool splits = serves(r, SGNB_EXPLICIT);
    const plan kept = plan_for(r, splits ? SGNB_EXPLICIT : SGNB_SAV_SYMMETRIC);
    const bool stiff = r->terms.beta > 0 || sgnb_any_side(r->terms.conditions.c);
    if (!stiff || !serves(r, SGNB_RUNGE_KUTTA))
        return kept;
    const plan lossy = plan_for(r, SGNB_RUNGE_KUTTA);
    if (r->given.tau > 0)
        return !splits || !is_accurate(r, kept) ? lossy : kept;
    const plan sooner = cost_of(r, lossy) < cost_of(r, kept) ? lossy : kept,
               implicit = plan_for(r, SGNB_SAV_SYMMETRIC);
    return WORTH_OF_ORDER * cost_of(r, implicit) < cost_of(r, sooner) ? implicit : sooner;
}

static sgnb_status check_plan(const int *method, const int *order, const double *tau)
{
    SGNB_TRY(SGNB_NOT_NULL(method));
    SGNB_TRY(SGNB_NOT_NULL(order));
    SGNB_TRY(SGNB_NOT_NULL(tau));
    if (*method != -1)
        SGNB_TRY(sgnb_check_method(*method));
    if (*order != 0)
        SGNB_TRY(sgnb_method_check_order(sgnb_method_of(*method >= 0 ? *method : SGNB_EXPLICIT),
                                         *order));
    return *tau == 0 ? SGNB_OK : sgnb_check_positive("tau", *tau);
}

static sgnb_status check_run(const sgnb_grid *grid, double t, const double *u, const double *v,
                             double duration)
{
    SGNB_TRY(sgnb_check_finite("t", t));
    if (duration != HUGE_VAL) {
        SGNB_TRY(sgnb_check_positive("duration", duration));
        SGNB_TRY(sgnb_check_finite("t + duration", t + duration));
    }
    return sgnb_check_state(grid, u, v);
}

sgnb_status sgnb_stepper_choose(const sgnb_model *model, double t, const double *u, const double *v,
                                double duration, bool precise, int *method, int *order, double *tau)
{
    SGNB_TRY(SGNB_NOT_NULL(model));
    const sgnb_grid *const grid = model->grid;
    SGNB_AGREE(grid->team, check_plan(method, order, tau));
    SGNB_AGREE_EQUAL(grid->team, check_run(grid, t, u, v, duration),
                     "t, duration and the given choices", t, duration, precise, *method, *order,
                     *tau);
    request r = {sgnb_model_terms(model), .given = {*method, *order, *tau}, .precise = precise};
    SGNB_TRY(sgnb_pace_begin(&r.terms, t, duration, &r.pace));
    r.terms = sgnb_terms_scaled(&r.terms, &r.pace.least, &r.pace.most);
    if (*tau == 0)
        SGNB_TRY(sgnb_pace_complete(&r.terms, t, u, v, &r.pace));
    const plan best = best_plan(&r);
    SGNB_TRY(sgnb_team_status(grid->team, SGNB_OK));
    if (!(best.tau > 0 && isfinite(best.tau)))
        return SGNB_FAIL(
            SGNB_ERR_NOT_FINITE,
            "the step would be %g; the model's coefficients are too large or too small", best.tau);
    *method = best.method;
    *order = best.order;
    *tau = best.tau;
    return SGNB_OK;
}

static sgnb_status check_auto(sgnb_status cleared, double duration)
{
    SGNB_TRY(cleared);
    return sgnb_check_positive("duration", duration);
}

sgnb_status sgnb_stepper_create_auto(const sgnb_model *model, double t, const double *u,
                                     const double *v, double duration, sgnb_stepper **stepper)
{
    const sgnb_status cleared = SGNB_CLEAR(stepper);
    SGNB_TRY(SGNB_NOT_NULL(model));
    SGNB_AGREE(model->grid->team, check_auto(cleared, duration));
    plan p = {-1, 0, 0};
    SGNB_TRY(sgnb_stepper_choose(model, t, u, v, duration, false, &p.method, &p.order, &p.tau));
    const double steps = ceil(duration / p.tau);
    if (steps > (double)SGNB_MAX_STEPS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "duration is %g, which takes %g steps; the limit is 2^53", duration,
                         steps);
    sgnb_stepper *self = NULL;
    SGNB_TRY(sgnb_stepper_create(model, (sgnb_method)p.method, duration / steps, &self));
    sgnb_status status = sgnb_stepper_set_order(self, p.order);
    if (status == SGNB_OK)
        status = sgnb_stepper_set_state(self, t, u, v);
    if (status == SGNB_OK)
        *stepper = self;
    else
        sgnb_stepper_destroy(self);
    return status;
}
