#include "stepper/probes.h"

#include "stepper/change.h"

#include <inttypes.h>
#include <math.h>

enum {
    LONGEST_BATCH = 62, /* a watch has a bit for each step */
    MOST_VALUES = 1 << 20,
    MOST_PLACES = 1 << 22
};

static sgnb_status check_points(const sgnb_grid *grid, int64_t count, const double *points,
                                uint64_t *hash)
{
    if (count > MOST_PLACES)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "count is %" PRId64 "; the limit is %d", count,
                         MOST_PLACES);
    SGNB_TRY(SGNB_NOT_NULL(points));
    for (int64_t i = 0; i < count; i++) {
        double point[2] = {0, 0};
        if (sgnb_check_point(grid, points + i * grid->dim, point) != SGNB_OK)
            return SGNB_FAIL(SGNB_ERR_ARGUMENT, "in point %" PRId64 " of the points, %s", i,
                             sgnb_last_error());
        for (int axis = 0; axis < 2; axis++)
            *hash += sgnb_hash(sgnb_bits(point[axis] + 0), 2 * i + axis);
    }
    return SGNB_OK;
}

static int by_row(const void *a, const void *b)
{
    const int64_t first = ((const sgnb_watched *)a)->y, second = ((const sgnb_watched *)b)->y;
    return (first > second) - (first < second);
}

static sgnb_status list_points(sgnb_probes *probes, const sgnb_grid *grid)
{
    sgnb_watch *const watch = &probes->watch;
    const int each = probes->places[0].count;
    watch->slots = probes->count * each;
    watch->points = probes->points =
        sgnb_allocate(grid->team, "the probes", watch->slots, sizeof *probes->points);
    if (!probes->points)
        return sgnb_no_memory(grid->team);
    for (int64_t slot = 0; slot < watch->slots; slot++) {
        const sgnb_neighbours *const place = &probes->places[slot / each];
        const sgnb_watched point = {place->points[slot % each].x, place->points[slot % each].y,
                                    slot};
        if (point.y >= 0)
            probes->points[watch->count++] = point;
    }
    qsort(probes->points, (size_t)watch->count, sizeof *probes->points, by_row);
    probes->most_steps = (int)sgnb_clamp(MOST_VALUES / (2 * watch->slots), 1, LONGEST_BATCH);
    SGNB_TRY(sgnb_buffer_reserve(grid->team, "the probes",
                                 2 * watch->slots * (probes->most_steps + 1), &probes->values));
    watch->values = probes->values.data;
    for (int64_t i = 0; grid->team && i < probes->values.count; i++)
        watch->values[i] = -HUGE_VAL;
    return SGNB_OK;
}

sgnb_status sgnb_probes_open(sgnb_probes *probes, const sgnb_stepper *stepper, const double *points)
{
    const sgnb_grid *const grid = stepper->grid;
    uint64_t hash = 0;
    if (probes->count == 0)
        return SGNB_OK;
    SGNB_AGREE(grid->team, check_points(grid, probes->count, points, &hash));
    SGNB_AGREE_EQUAL(grid->team, SGNB_OK, "points", (double)(hash >> 11));
    probes->places = sgnb_allocate(grid->team, "the probes", probes->count, sizeof *probes->places);
    if (!probes->places)
        return sgnb_no_memory(grid->team);
    const sgnb_terms terms = sgnb_model_terms(stepper->model);
    for (int64_t i = 0; i < probes->count; i++) {
        const double point[] = {points[i * grid->dim], grid->dim == 2 ? points[2 * i + 1] : 0};
        sgnb_neighbours_find(grid, terms.conditions.turns, point, &probes->places[i]);
    }
    return list_points(probes, grid);
}

void sgnb_probes_free(sgnb_probes *probes)
{
    free(probes->places);
    free(probes->points);
    sgnb_buffer_free(&probes->values);
}

static void read_state(const sgnb_probes *probes, sgnb_run *run, double *values)
{
    sgnb_run_settle(run);
    for (int64_t i = 0; i < probes->count; i++, values += probes->places->count) {
        sgnb_neighbours_read(&probes->places[i], &run->u->rows, values);
        sgnb_neighbours_read(&probes->places[i], &run->v->rows, values + probes->watch.slots);
    }
}

/* Each rank has its own points, and the others stay below every number for the next batch. */
static void write_sample(sgnb_probes *probes, sgnb_team *team, double *values)
{
    const int64_t slots = probes->watch.slots, first = probes->sampled++ * probes->count;
    if (team)
        sgnb_team_maximum(team, values, (int)(2 * slots));
    for (int64_t i = 0; i < probes->count; i++) {
        const sgnb_neighbours *const place = &probes->places[i];
        if (probes->u)
            probes->u[first + i] = sgnb_neighbours_blend(place, values + i * place->count, true);
        if (probes->v)
            probes->v[first + i] =
                sgnb_neighbours_blend(place, values + slots + i * place->count, false);
    }
    for (int64_t i = 0; team && i < 2 * slots; i++)
        values[i] = -HUGE_VAL;
}

sgnb_status sgnb_probes_advance(sgnb_probes *probes, sgnb_stepper *stepper, int64_t steps)
{
    if (probes->count == 0)
        return sgnb_advance_through_change(stepper, steps);
    sgnb_run *const run = stepper->run;
    sgnb_watch *const watch = &probes->watch;
    const int64_t before = run->ledger.steps;
    steps = sgnb_min(steps, sgnb_max(probes->most_steps, probes->wait));
    watch->wanted = 0;
    for (int64_t k = probes->wait; k < steps; k += probes->every)
        watch->wanted |= UINT64_C(1) << k;
    run->watch = watch->wanted ? watch : NULL;
    const sgnb_status status = sgnb_advance_through_change(stepper, steps);
    run->watch = NULL;

    const int64_t taken = run->ledger.steps - before;
    for (; probes->wait <= taken; probes->wait += probes->every) {
        double *const values =
            sgnb_watch_values(watch, probes->wait < taken ? (int)probes->wait : 0);
        if (probes->wait == taken)
            read_state(probes, run, values);
        write_sample(probes, run->grid->team, values);
    }
    probes->wait -= taken;
    return status;
}
