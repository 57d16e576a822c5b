#include "method/fixed.h"

#include <math.h>

/* Samples g at time t into the workspace's first perimeter, and into its second either ∂g/∂t, or g
 * at time `other` if that differs. */
static sgnb_status sample(const sgnb_run *run, const sgnb_terms *terms, unsigned sides, double t,
                          double other)
{
    double *const first = run->workspace.perimeter.data;
    sgnb_status status = sgnb_walls_sample(run->grid, &terms->conditions, sides, t, 0, first);
    if (status == SGNB_OK)
        status = sgnb_walls_sample(run->grid, &terms->conditions, sides, other,
                                   other == t ? SGNB_RATE_SPAN * run->settings.tau : 0,
                                   first + sgnb_perimeter(run->grid));
    return sgnb_team_agree(run->grid->team, status);
}

sgnb_status sgnb_fixed_place(const sgnb_run *run, const sgnb_terms *terms, double t, sgnb_field *u,
                             sgnb_field *v)
{
    const sgnb_grid *const grid = run->grid;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    const unsigned pinned = sgnb_terms_pinned(terms);
    double *const values = run->workspace.perimeter.data;
    if (pinned)
        SGNB_TRY(v ? sample(run, terms, pinned, t, t)
                   : sgnb_team_agree(grid->team, sgnb_walls_sample(grid, &terms->conditions, pinned,
                                                                   t, 0, values)));
    if (u)
        sgnb_walls_copy(grid, pinned, values, &u->rows);
    if (v) {
        sgnb_walls_copy(grid, pinned, values + sgnb_perimeter(grid), &v->rows);
        sgnb_operator_confine(grid, &whole, 0, &v->rows);
    }
    return SGNB_OK;
}

sgnb_status sgnb_fixed_enter(sgnb_run *run)
{
    const sgnb_terms *const terms = &run->force.terms;
    const sgnb_auxiliary *const auxiliary = run->method->auxiliary;
    const double before = sgnb_run_invariant(run);
    const double potential = sgnb_run_integrate(run, terms, SGNB_ONLY(SGNB_POTENTIAL));
    SGNB_TRY(sgnb_fixed_place(run, terms, sgnb_run_time(run, 0), run->u, run->v));
    if (auxiliary && sgnb_run_integrate(run, terms, SGNB_ONLY(SGNB_POTENTIAL)) != potential)
        SGNB_TRY(auxiliary->carry(run, terms, true, &run->ledger.memory));
    const double jump = sgnb_run_invariant(run) - before;
    if (isfinite(jump) && jump != 0)
        sgnb_sum_add(&run->ledger.work, jump);
    return SGNB_OK;
}

sgnb_status sgnb_fixed_aim(sgnb_run *run, double t, double tau)
{
    const sgnb_grid *const grid = run->grid;
    const unsigned pinned = sgnb_terms_pinned(&run->force.terms);
    const sgnb_patch whole = sgnb_patch_whole(grid);
    sgnb_field *const aim = sgnb_run_borrow(run)[0];
    SGNB_TRY(sgnb_fixed_place(run, &run->force.terms, t, aim, NULL));
    for (int side = 0; side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        if (sgnb_has_side(pinned, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_point(run->v, i, j) =
                    (*sgnb_point(aim, i, j) - *sgnb_point(run->u, i, j)) / tau;
    }
    return SGNB_OK;
}

/* Adds a part of G g'² at time t to the workspace's first perimeter. */
static sgnb_status add_wall_loss(const sgnb_run *run, double t, double part, double factor)
{
    const sgnb_grid *const grid = run->grid;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    const unsigned pinned = sgnb_terms_pinned(&run->force.terms);
    double *const losses = run->workspace.perimeter.data, *const rates =
                                                              losses + sgnb_perimeter(grid);
    SGNB_AGREE(grid->team, sgnb_walls_sample(grid, &run->force.terms.conditions, pinned, t,
                                             SGNB_RATE_SPAN * run->settings.tau, rates));
    for (int side = 0; pinned >> side; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        const sgnb_rows loss = sgnb_wall_rows(grid, losses, side),
                        rate = sgnb_wall_rows(grid, rates, side);
        if (sgnb_has_side(pinned, side))
            SGNB_EACH_POINT (i, j, wall)
                *sgnb_at(&loss, i, j) += part * sgnb_force_damping_at(&run->force, factor, i, j) *
                                         *sgnb_at(&rate, i, j) * *sgnb_at(&rate, i, j);
    }
    return SGNB_OK;
}

/* The decay loses v²(1 - exp(-2∫G))/2, and the wall ∫G g'², which Gauss's rule gives to order 6. */
sgnb_status sgnb_fixed_coast(sgnb_run *run)
{
    const sgnb_grid *const grid = run->grid;
    const sgnb_terms *const terms = &run->force.terms;
    const unsigned pinned = sgnb_terms_pinned(terms);
    if (!sgnb_terms_move_points(terms) || !sgnb_terms_damped(terms))
        return SGNB_OK;
    const double tau = run->settings.tau;
    double *const losses = run->workspace.perimeter.data, mean_factor = 0;
    memset(losses, 0, (size_t)sgnb_perimeter(grid) * sizeof *losses);
    for (int k = -1; k <= 1; k++) {
        const double t = sgnb_run_time(run, 0.5 + k * sqrt(0.15)), part = (k ? 5.0 : 8.0) / 18;
        sgnb_factors factors;
        SGNB_TRY(sgnb_force_factors(&run->force, SGNB_TERM_BIT(SGNB_TERM_ALPHA), t, &factors));
        SGNB_TRY(add_wall_loss(run, t, part * tau, factors.of[SGNB_TERM_ALPHA]));
        mean_factor += part * factors.of[SGNB_TERM_ALPHA];
    }
    const sgnb_patch whole = sgnb_patch_whole(grid);
    for (int side = 0; pinned >> side; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        const sgnb_rows loss = sgnb_wall_rows(grid, losses, side);
        if (!sgnb_has_side(pinned, side))
            continue;
        SGNB_EACH_POINT (i, j, wall) {
            const double lost =
                -expm1(-2 * tau * sgnb_force_damping_at(&run->force, mean_factor, i, j));
            *sgnb_point(run->v, i, j) =
                lost > 0 ? sqrt(2 * fmax(*sgnb_at(&loss, i, j), 0) / lost) : 0;
        }
    }
    return SGNB_OK;
}

sgnb_status sgnb_fixed_trace(const sgnb_run *run, int count, double *perimeters)
{
    const sgnb_grid *const grid = run->grid;
    const sgnb_terms *const terms = &run->force.terms;
    sgnb_status status = SGNB_OK;
    for (int m = 0; status == SGNB_OK && m < count; m++)
        status = sgnb_walls_sample(grid, &terms->conditions, sgnb_terms_pinned(terms),
                                   sgnb_run_time(run, m / (count - 1.0)), 0,
                                   perimeters + m * sgnb_perimeter(grid));
    return sgnb_team_agree(grid->team, status);
}

void sgnb_fixed_blend(const sgnb_run *run, int count, const double *perimeters,
                      const double *weights, sgnb_field *field)
{
    const int64_t size = sgnb_perimeter(run->grid);
    double *const values = run->workspace.perimeter.data;
    for (int64_t i = 0; i < size; i++) {
        double change = 0;
        for (int m = 1; m < count; m++)
            change += weights[m] * (perimeters[m * size + i] - perimeters[i]);
        values[i] = weights[0] * perimeters[i] + change;
    }
    sgnb_walls_copy(run->grid, sgnb_terms_pinned(&run->force.terms), values, &field->rows);
}

/* A function that does not change with time is a wall at rest, and does no work. This also tries
 * the samples that end the step, so that a failure comes before it. */
static sgnb_status will_move(const sgnb_run *run, bool *moves)
{
    const sgnb_grid *const grid = run->grid;
    const sgnb_terms *const terms = &run->force.terms;
    const int64_t size = sgnb_perimeter(grid);
    double *const first = run->workspace.perimeter.data, differs = 0;
    const double end = sgnb_run_time(run, 1);
    memset(first, 0, 2 * (size_t)size * sizeof *first);
    for (int k = 0; k < 2; k++) {
        SGNB_TRY(
            sample(run, terms, sgnb_terms_moving(terms), end, k ? end : sgnb_run_time(run, 0)));
        for (int64_t i = 0; i < size; i++)
            differs += first[size + i] != (k ? 0 : first[i]);
    }
    sgnb_team_maximum(grid->team, &differs, 1);
    *moves = differs > 0;
    return SGNB_OK;
}

/* The energy that depends on the walls alone at time t, and a part that does not change with t. */
static sgnb_status wall_energy(sgnb_run *run, double t, double *energy)
{
    const sgnb_terms *const terms = &run->force.terms;
    SGNB_TRY(sgnb_fixed_place(run, terms, t, NULL, run->v));
    *energy = sgnb_integrate(&run->workspace, terms,
                             SGNB_ONLY(sgnb_terms_pinned(terms) ? SGNB_KINETIC : SGNB_GRADIENT), t,
                             1, run->u, run->v, NULL);
    return SGNB_OK;
}

/* What the next step's walls would do to the energy if all else stood still. */
static sgnb_status own_work(sgnb_run *run, double *work)
{
    double before = 0, after = 0;
    SGNB_TRY(wall_energy(run, sgnb_run_time(run, 1), &after));
    SGNB_TRY(wall_energy(run, sgnb_run_time(run, 0), &before));
    *work = after - before;
    return SGNB_OK;
}

static double gain(sgnb_sum after, sgnb_sum before)
{
    return (after.high - before.high) + (after.low - before.low);
}

static sgnb_status advance_moving(sgnb_run *run)
{
    const bool integrates = run->method->integrates_walls;
    bool moves = false;
    double work = 0;
    SGNB_TRY(will_move(run, &moves));
    if (moves && integrates)
        SGNB_TRY(own_work(run, &work));
    const sgnb_ledger before = run->ledger;
    const double energy = moves && !integrates ? sgnb_run_invariant(run) : 0;
    const sgnb_status status = run->method->advance(run, 1);
    sgnb_run_settle(run);
    SGNB_TRY(sgnb_fixed_place(run, &run->force.terms, sgnb_run_time(run, 0), run->u, run->v));
    if (status != SGNB_OK || !moves)
        return status;
    work += integrates ? gain(run->ledger.work, before.work)
                       : (sgnb_run_invariant(run) - energy) +
                             gain(run->ledger.dissipation, before.dissipation);
    if (!isfinite(work + before.work.high))
        return sgnb_run_fail_not_finite(run);
    run->ledger.work = before.work;
    sgnb_sum_add(&run->ledger.work, work);
    return SGNB_OK;
}

sgnb_status sgnb_run_advance(sgnb_run *run, int64_t steps)
{
    if (run->force.tables) {
        const double t = sgnb_run_time(run, 0);
        const double until =
            sgnb_force_focus(&run->force, t, sgnb_run_time_at(run, 1, 0), run->settings.order);
        const double alike = (until - t) / run->settings.tau;
        steps = alike < 1 ? 1 : alike < (double)steps ? (int64_t)alike : steps;
    }
    return sgnb_terms_moving(&run->force.terms) ? advance_moving(run)
                                                : run->method->advance(run, steps);
}
