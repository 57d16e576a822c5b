/* Turns a model's terms into the fields of a force: the steady ones once, the others at each time.
 */
#include "grid/values.h"
#include "model/force.h"

#include <math.h>

/* Collective. A new field with a coefficient's values. */
static sgnb_status spread(const sgnb_grid *grid, const sgnb_coefficient *coefficient,
                          sgnb_field **field)
{
    SGNB_TRY(sgnb_field_ensure(grid, field));
    SGNB_EACH_OWN_POINT (x, y, grid)
        *sgnb_point(*field, x, y) = sgnb_coefficient_at(coefficient, x, y);
    return SGNB_OK;
}

/* The part of a coefficient that does not vary in time. */
static sgnb_coefficient steady_part(const sgnb_terms *terms, sgnb_term term,
                                    const sgnb_coefficient *coefficient)
{
    return sgnb_terms_modulate(terms, (int)term) ? sgnb_coefficient_uniform(0) : *coefficient;
}

static sgnb_status prepare_damping(sgnb_force *force)
{
    const sgnb_terms *const terms = &force->terms;
    const sgnb_coefficient alpha = steady_part(terms, SGNB_TERM_ALPHA, &terms->alpha);
    if (!sgnb_any_side(terms->conditions.c)) {
        force->damping = sgnb_coefficient_share(&alpha);
        return SGNB_OK;
    }
    const sgnb_patch whole = sgnb_patch_whole(terms->grid);
    sgnb_field *field = NULL;
    SGNB_TRY(spread(terms->grid, &alpha, &field));
    sgnb_walls_add(terms->grid, &whole, &field->rows, 1, terms->conditions.c, NULL);
    force->damping = sgnb_coefficient_adopt(terms->grid, field);
    return SGNB_OK;
}

/* Makes a field of the bias, if that is one, and of what these walls feed in. */
static sgnb_status prepare_feed(const sgnb_grid *grid, const sgnb_coefficient *bias,
                                const sgnb_conditions *walls, sgnb_field **field)
{
    if (sgnb_walls_feed_size(walls) == 0) {
        *field = sgnb_retain(bias->field);
        return SGNB_OK;
    }
    SGNB_TRY(bias->field ? spread(grid, bias, field) : sgnb_field_ensure(grid, field));
    sgnb_walls_add_feed(grid, walls, &(*field)->rows);
    sgnb_field_complete(grid, *field);
    return SGNB_OK;
}

static sgnb_status prepare_steady(sgnb_force *force)
{
    const sgnb_terms *const terms = &force->terms;
    const sgnb_coefficient bias = steady_part(terms, SGNB_TERM_BIAS, &terms->bias),
                           none = sgnb_coefficient_uniform(0);
    sgnb_conditions walls = terms->conditions;
    if (sgnb_terms_modulate(terms, SGNB_TERM_FIELD)) {
        const sgnb_conditions field = {.fixed = walls.fixed,
                                       .slope = {walls.slope[0], walls.slope[1]}};
        SGNB_TRY(prepare_feed(terms->grid, &none, &field, &force->applied));
        walls.slope[0] = walls.slope[1] = 0;
    }
    return prepare_feed(terms->grid, &bias, &walls, &force->steady);
}

static void clear_walls(const sgnb_grid *grid, unsigned sides, sgnb_field *field)
{
    const sgnb_patch whole = sgnb_patch_whole(grid);
    sgnb_operator_pin(grid, &whole, sides, &field->rows);
}

/* At each anchored point, adds scale times the mean of its walls' values, weighted by their
 * springs. */
static void add_anchored(const sgnb_force *force, double scale, double *perimeter, sgnb_field *out)
{
    const sgnb_grid *const grid = force->terms.grid;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    for (int side = 0; side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        const sgnb_rows g = sgnb_wall_rows(grid, perimeter, side);
        if (!sgnb_has_side(force->terms.conditions.fixed, side))
            continue;
        SGNB_EACH_POINT (i, j, wall) {
            const double spring = sgnb_wall_spring(grid, side, i, j);
            if (spring > 0)
                *sgnb_point(out, i, j) +=
                    spring / *sgnb_point(force->anchors, i, j) * scale * *sgnb_at(&g, i, j);
        }
    }
}

static sgnb_status sample_target(const sgnb_force *force, double t, double *perimeter)
{
    const sgnb_grid *const grid = force->terms.grid;
    const sgnb_conditions *const conditions = &force->terms.conditions;
    SGNB_TRY(sgnb_walls_sample(grid, conditions, conditions->fixed, t, 0, perimeter));
    clear_walls(grid, conditions->fixed, force->target);
    add_anchored(force, 1, perimeter, force->target);
    if (!force->pace)
        return SGNB_OK;
    SGNB_TRY(sgnb_walls_sample(grid, conditions, conditions->fixed, t, SGNB_RATE_SPAN * force->tau,
                               perimeter));
    clear_walls(grid, conditions->fixed, force->pace);
    add_anchored(force, 1, perimeter, force->pace);
    add_anchored(force, force->terms.beta, perimeter, force->target);
    return SGNB_OK;
}

static sgnb_status prepare_anchors(sgnb_force *force, double *perimeter)
{
    const sgnb_terms *const terms = &force->terms;
    const sgnb_grid *const grid = terms->grid;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    SGNB_TRY(sgnb_field_ensure(grid, &force->anchors));
    SGNB_TRY(sgnb_field_ensure(grid, &force->target));
    for (int side = 0; side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        if (sgnb_has_side(terms->conditions.fixed, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_point(force->anchors, i, j) += sgnb_wall_spring(grid, side, i, j);
    }
    sgnb_field_complete(grid, force->anchors);
    if (sgnb_terms_moving(terms))
        return terms->beta > 0 ? sgnb_field_ensure(grid, &force->pace) : SGNB_OK;
    SGNB_TRY(sample_target(force, 0, perimeter));
    sgnb_field_complete(grid, force->target);
    return SGNB_OK;
}

static sgnb_status prepare_walls(sgnb_force *force, double *perimeter)
{
    const sgnb_terms *const terms = &force->terms;
    const sgnb_grid *const grid = terms->grid;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    if (sgnb_any_side(terms->conditions.kappa)) {
        SGNB_TRY(sgnb_field_ensure(grid, &force->springs));
        sgnb_walls_add(grid, &whole, &force->springs->rows, 1, terms->conditions.kappa, NULL);
        sgnb_field_complete(grid, force->springs);
    }
    if (sgnb_terms_pinned(terms)) {
        const sgnb_coefficient one = sgnb_coefficient_uniform(1);
        SGNB_TRY(spread(grid, &one, &force->mobile));
        clear_walls(grid, sgnb_terms_pinned(terms), force->mobile);
        sgnb_field_complete(grid, force->mobile);
    }
    return sgnb_anchored_sides(grid, &terms->conditions) ? prepare_anchors(force, perimeter)
                                                         : SGNB_OK;
}

/* A force that is constant over a step has the variance 2 G T / (W τ). */
sgnb_status sgnb_force_prepare_noise(sgnb_force *force, double tau)
{
    const sgnb_terms *const terms = &force->terms;
    const sgnb_grid *const grid = terms->grid;
    SGNB_TRY(sgnb_field_ensure(grid, &force->amplitude));
    double largest = 0;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        if (sgnb_operator_is_fixed(grid, sgnb_terms_pinned(terms), x, y))
            continue;
        const double g = sgnb_force_damping_at(force, 1, x, y);
        *sgnb_point(force->amplitude, x, y) =
            sqrt(2 * g * terms->temperature / (sgnb_operator_weight(grid, x, y) * tau));
        largest = fmax(largest, g);
    }
    sgnb_team_maximum(grid->team, &largest, 1);
    sgnb_field_complete(grid, force->amplitude);
    if (largest == 0)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "the temperature is %g, but noise comes with a loss, and alpha and c are "
                         "zero; beta brings no noise",
                         terms->temperature);
    return SGNB_OK;
}

static double arc_function(const double *x, double t, void *arc)
{
    (void)x;
    return sgnb_arc_at(arc, t);
}

/* A fixed wall must be smooth from step to step, and so follows its table itself. */
static void prepare_tables(sgnb_force *force)
{
    force->fluxes = force->terms.conditions;
    force->tables = 0;
    for (int course = 0; course < SGNB_COURSES; course++) {
        const int side = course - SGNB_WALL_COURSES;
        force->arcs[course] = (sgnb_arc){0};
        if (!sgnb_terms_table(&force->terms, course) ||
            (side >= 0 && sgnb_has_side(force->fluxes.fixed, side)))
            continue;
        force->tables |= 1U << course;
        if (side >= 0) {
            force->fluxes.g[side] = arc_function;
            force->fluxes.user[side] = &force->arcs[course];
        }
    }
}

sgnb_status sgnb_force_prepare(sgnb_force *force, const sgnb_terms *terms, double tau,
                               const sgnb_workspace *workspace)
{
    const sgnb_conditions *const conditions = &terms->conditions;
    sgnb_force_free(force);
    sgnb_terms_hold(&force->terms, terms);
    force->tau = tau;
    force->varies =
        terms->source || conditions->functions || !sgnb_coefficient_is_zero(&terms->drive.profile);
    force->budgeted =
        sgnb_terms_drive_size(terms) > 0 || sgnb_terms_damped(terms) || terms->beta > 0;
    force->extremes = sgnb_terms_extremes(terms);
    prepare_tables(force);
    SGNB_TRY(prepare_damping(force));
    SGNB_TRY(prepare_steady(force));
    SGNB_TRY(prepare_walls(force, workspace->perimeter.data));
    if (terms->source || (terms->grid->dim == 2 && conditions->functions & ~conditions->fixed))
        SGNB_TRY(sgnb_field_ensure(terms->grid, &force->sampled));
    return terms->temperature > 0 ? sgnb_force_prepare_noise(force, tau) : SGNB_OK;
}

void sgnb_force_free(sgnb_force *force)
{
    sgnb_field **const fields[] = {&force->damping.field, &force->steady, &force->springs,
                                   &force->anchors,       &force->mobile, &force->amplitude,
                                   &force->sampled,       &force->target, &force->pace,
                                   &force->thermal,       &force->applied};
    for (size_t i = 0; i < sizeof fields / sizeof(sgnb_field **); i++)
        sgnb_field_drop(fields[i]);
    sgnb_terms_hold(&force->terms, NULL);
}

double sgnb_force_focus(sgnb_force *force, double t, double end, int order)
{
    double until = HUGE_VAL;
    for (int course = 0; force->tables >> course; course++) {
        if (!(force->tables >> course & 1))
            continue;
        const double own = sgnb_table_arc(sgnb_terms_table(&force->terms, course), t, end,
                                          force->tau, order, &force->arcs[course]);
        until = own < until ? own : until;
    }
    return until;
}

static inline double course_at(const sgnb_force *force, const sgnb_course *course, int number,
                               double t)
{
    return force->tables >> number & 1 ? sgnb_arc_at(&force->arcs[number], t)
                                       : course->f(t, course->user);
}

static inline sgnb_status sample_factors(const sgnb_force *force, unsigned wanted, double t,
                                         sgnb_factors *factors)
{
    for (; wanted; wanted &= wanted - 1) {
        const int term = __builtin_ctz(wanted);
        const sgnb_arc *const arc = &force->arcs[term];
        factors->of[term] = course_at(force, &force->terms.factors[term], term, t);
        const double least = arc->fitted ? arc->low : factors->of[term];
        if (!(least >= 0 && least < HUGE_VAL))
            SGNB_TRY(sgnb_factor_check(term, t, least));
    }
    return SGNB_OK;
}

sgnb_status sgnb_force_factors(const sgnb_force *force, unsigned wanted, double t,
                               sgnb_factors *factors)
{
    sgnb_team *const team = force->terms.grid->team;
    *factors = SGNB_UNIT_FACTORS;
    wanted &= force->terms.modulated;
    const sgnb_status status = sample_factors(force, wanted, t, factors);
    return team && wanted & ~force->tables
               ? sgnb_team_agree_on(team, status, "the factors of the time", factors->of,
                                    SGNB_TERMS)
               : status;
}

static sgnb_status sample_signal(const sgnb_force *force, double t, double *signal)
{
    const sgnb_drive *const drive = &force->terms.drive;
    *signal = drive->course.f ? course_at(force, &drive->course, SGNB_DRIVE_COURSE, t)
                              : drive->amplitude * sin(drive->omega * t + drive->phase);
    if (!isfinite(*signal))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the drive f is %g at t = %.15g; it must be finite",
                         *signal, t);
    return SGNB_OK;
}

static sgnb_status sample_fluxes(const sgnb_force *force, unsigned sides, double t,
                                 double *perimeter, sgnb_moment *moment)
{
    const sgnb_grid *const grid = force->terms.grid;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    SGNB_TRY(sgnb_walls_sample(grid, &force->fluxes, sides, t, 0, perimeter));
    if (grid->dim == 2 && !force->terms.source)
        clear_walls(grid, sides, force->sampled);
    for (int side = 0; sides >> side; side++) {
        const sgnb_rows g = sgnb_wall_rows(grid, perimeter, side);
        if (sgnb_has_side(sides, side) && grid->dim == 2)
            sgnb_wall_add(grid, &whole, side, &force->sampled->rows, 1, &g);
        else if (sgnb_has_side(sides, side))
            moment->walls[side] = *g.base * sgnb_wall_lift(grid, side, g.origin, 0);
    }
    return SGNB_OK;
}

static sgnb_status sample(const sgnb_force *force, double t, double *perimeter, sgnb_moment *moment)
{
    const sgnb_terms *const terms = &force->terms;
    const unsigned fluxes = terms->conditions.functions & ~terms->conditions.fixed;
    if (!sgnb_coefficient_is_zero(&terms->drive.profile))
        SGNB_TRY(sample_signal(force, t, &moment->signal));
    if (terms->source)
        SGNB_TRY(sgnb_sample(terms->grid, "the source s", terms->source, t, terms->source_user,
                             &force->sampled->rows));
    if (fluxes)
        SGNB_TRY(sample_fluxes(force, fluxes, t, perimeter, moment));
    return force->anchors && sgnb_terms_moving(terms) ? sample_target(force, t, perimeter)
                                                      : SGNB_OK;
}

sgnb_status sgnb_force_sample(const sgnb_force *force, const sgnb_workspace *workspace, double t,
                              sgnb_moment *moment)
{
    const sgnb_terms *const terms = &force->terms;
    moment->signal = moment->walls[0] = moment->walls[1] = 0;
    if (!force->varies)
        return SGNB_OK;
    return sgnb_team_agree(terms->grid->team, sample(force, t, workspace->perimeter.data, moment));
}
