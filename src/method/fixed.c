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

/* The decay loses v²(1 - exp(-2Gτ))/2, and the wall G ∫g'², which Gauss's rule gives to order 6. */
sgnb_status sgnb_fixed_coast(sgnb_run *run)
{
    const sgnb_grid *const grid = run->grid;
    const sgnb_terms *const terms = &run->force.terms;
    const unsigned pinned = sgnb_terms_pinned(terms);
    if (!sgnb_terms_move_points(terms) || !sgnb_terms_damped(terms))
        return SGNB_OK;
    const int64_t size = sgnb_perimeter(grid);
    const double tau = run->settings.tau;
    double *const mean = run->workspace.perimeter.data, *const rates = mean + size;
    memset(mean, 0, 2 * (size_t)size * sizeof *mean);
    for (int k = -1; k <= 1; k++) {
        const double t = sgnb_run_time(run, 0.5 + k * sqrt(0.15));
        SGNB_AGREE(grid->team, sgnb_walls_sample(grid, &terms->conditions, pinned, t,
                                                 SGNB_RATE_SPAN * tau, rates));
        for (int64_t i = 0; i < size; i++)
            mean[i] += (k ? 5.0 : 8.0) / 18 * rates[i] * rates[i];
    }
    const sgnb_patch whole = sgnb_patch_whole(grid);
    for (int side = 0; pinned >> side; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        const sgnb_rows squares = sgnb_wall_rows(grid, mean, side);
        if (!sgnb_has_side(pinned, side))
            continue;
        SGNB_EACH_POINT (i, j, wall) {
            const double decay = 2 * tau * sgnb_coefficient_at(&run->force.damping, i, j);
            *sgnb_point(run->v, i, j) =
                decay > 0 ? sqrt(*sgnb_at(&squares, i, j) * (decay / -expm1(-decay))) : 0;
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

static sgnb_status advance_moving(sgnb_run *run)
{
    bool moves = false;
    SGNB_TRY(will_move(run, &moves));
    const sgnb_ledger before = run->ledger;
    const double energy = moves ? sgnb_run_invariant(run) : 0;
    const sgnb_status status = run->method->advance(run, 1);
    sgnb_run_settle(run);
    SGNB_TRY(sgnb_fixed_place(run, &run->force.terms, sgnb_run_time(run, 0), run->u, run->v));
    if (status != SGNB_OK || !moves)
        return status;
    const sgnb_sum *const lost = &run->ledger.dissipation;
    const double work =
        (sgnb_run_invariant(run) - energy) +
        ((lost->high - before.dissipation.high) + (lost->low - before.dissipation.low));
    if (!isfinite(work + before.work.high))
        return sgnb_run_fail_not_finite(run);
    run->ledger.work = before.work;
    sgnb_sum_add(&run->ledger.work, work);
    return SGNB_OK;
}

sgnb_status sgnb_run_advance(sgnb_run *run, int64_t steps)
{
    return sgnb_terms_moving(&run->force.terms) ? advance_moving(run)
                                                : run->method->advance(run, steps);
}
