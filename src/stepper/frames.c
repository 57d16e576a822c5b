/* Runs, and on the way keeps frames, samples probes and looks out for a level. */
#include "grid/values.h"
#include "stepper/companion.h"
#include "stepper/probes.h"

#include <inttypes.h>

/* The side of its level on which the script's quantity lies: -1, 0 or 1. */
static sgnb_status find_side(const sgnb_stepper *stepper, const sgnb_script *script, int *side)
{
    double value = 0;
    SGNB_TRY(sgnb_measure(stepper, (sgnb_quantity)script->quantity, &value));
    *side = (value > script->level) - (value < script->level);
    return SGNB_OK;
}

static sgnb_status travel(sgnb_stepper *stepper, sgnb_script *script, sgnb_probes *probes,
                          int64_t steps, int start)
{
    const sgnb_ledger *const ledger = &stepper->run->ledger;
    const int64_t end = ledger->steps + steps;
    while (ledger->steps < end && !script->crossed) {
        int side = start;
        SGNB_TRY(sgnb_probes_advance(probes, stepper, start ? 1 : end - ledger->steps));
        if (start)
            SGNB_TRY(find_side(stepper, script, &side));
        script->crossed = side != start;
    }
    return SGNB_OK;
}

static sgnb_status keep_frame(const sgnb_stepper *stepper, sgnb_script *script)
{
    static const sgnb_quantity budget[] = {SGNB_TRUE_ENERGY, SGNB_WORK, SGNB_DISSIPATION};
    const int64_t k = script->kept, offset = k * sgnb_grid_size(stepper->grid);
    SGNB_TRY(sgnb_stepper_get_state(stepper, script->u ? script->u + offset : NULL,
                                    script->v ? script->v + offset : NULL));
    for (int i = 0; script->budget && i < 3; i++)
        SGNB_TRY(sgnb_measure(stepper, budget[i], &script->budget[3 * k + i]));
    script->kept++;
    return SGNB_OK;
}

static sgnb_status conduct(sgnb_stepper *stepper, sgnb_script *script, sgnb_probes *probes)
{
    int start = (int)script->side;
    SGNB_TRY(sgnb_probes_open(probes, stepper, script->points));
    SGNB_TRY(sgnb_prepare(stepper));
    if (script->quantity >= 0 && start == 0)
        SGNB_TRY(find_side(stepper, script, &start));
    script->crossed = script->quantity >= 0 && start == 0;
    while (script->kept < script->frames && !script->crossed) {
        SGNB_TRY(travel(stepper, script, probes, script->steps[script->kept], start));
        if (!script->crossed)
            SGNB_TRY(keep_frame(stepper, script));
    }
    return SGNB_OK;
}

sgnb_status sgnb_stepper_conduct(sgnb_stepper *stepper, sgnb_script *script)
{
    sgnb_probes probes = {script->count, script->wait, script->every, script->probed_u,
                          .v = script->probed_v};
    script->kept = script->crossed = 0;
    const sgnb_status status = conduct(stepper, script, &probes);
    script->sampled = probes.sampled;
    sgnb_probes_free(&probes);
    return sgnb_team_status(stepper->grid->team, status);
}

/* That two outputs of so many numbers, either of which may be NULL, are clear of each other. */
static sgnb_status check_apart(const double *u, const double *v, int64_t count, const char *what)
{
    const uintptr_t a = (uintptr_t)u, b = (uintptr_t)v;
    if (u && v && (a < b ? b - a : a - b) < sizeof *u * (size_t)count)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "v overlaps u; each needs room for all the %s", what);
    return SGNB_OK;
}

static sgnb_status check_frames(const sgnb_stepper *stepper, int64_t frames, const int64_t *steps,
                                const double *u, const double *v, int64_t *total)
{
    if (frames < 0 || frames > SGNB_MAX_STEPS / stepper->grid->nx / stepper->grid->line[1].points)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "frames is %" PRId64 "; it must be zero or positive, and fit in memory",
                         frames);
    SGNB_TRY(SGNB_NOT_NULL(steps));
    for (int64_t k = 0; k < frames; k++) {
        SGNB_TRY(sgnb_check_steps(stepper, steps[k]));
        SGNB_TRY(sgnb_check_steps(stepper, *total += steps[k]));
    }
    SGNB_TRY(check_apart(u, v, frames * sgnb_grid_size(stepper->grid), "frames"));
    return sgnb_check_has_state(stepper);
}

/* NOLINTBEGIN(readability-non-const-parameter): the script writes to them. */
sgnb_status sgnb_stepper_take_frames(sgnb_stepper *stepper, int64_t frames, const int64_t *steps,
                                     double *u, double *v, double *budget)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    sgnb_team *const team = stepper->grid->team;
    int64_t total = 0;
    SGNB_AGREE(team, check_frames(stepper, frames, steps, u, v, &total));
    SGNB_AGREE_EQUAL(team, SGNB_OK, "frames, steps and whether there is a budget", (double)frames,
                     (double)total, budget != NULL);
    for (int64_t k = 0; team && k < frames; k++)
        SGNB_AGREE_EQUAL(team, SGNB_OK, "steps", (double)steps[k]);
    return sgnb_stepper_conduct(stepper,
                                &(sgnb_script){frames, steps, u, v, budget, .quantity = -1});
}

static sgnb_status check_record(const sgnb_stepper *stepper, int64_t samples, int64_t every,
                                int count, const double *u, const double *v)
{
    if (count < 0)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "count is %d; it must be zero or positive", count);
    if (every < 1 || every > SGNB_MAX_STEPS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "every is %" PRId64 "; it must be from 1 to 2^53",
                         every);
    if (samples < 0 || samples > SGNB_MAX_STEPS / sgnb_max(every, count))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "samples is %" PRId64 "; it must be zero or positive, fit in memory, and "
                         "keep a run within 2^53 steps",
                         samples);
    SGNB_TRY(check_apart(u, v, samples * count, "samples"));
    return sgnb_check_steps(stepper, samples * every);
}

sgnb_status sgnb_stepper_record(sgnb_stepper *stepper, int64_t samples, int64_t every, int count,
                                const double *points, double *u, double *v)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE_EQUAL(stepper->grid->team, check_record(stepper, samples, every, count, u, v),
                     "samples, every and count", (double)samples, (double)every, count);
    const int64_t steps = samples * every;
    return sgnb_stepper_conduct(
        stepper, &(sgnb_script){1, &steps, .count = count, .wait = every, .every = every,
                                .points = points, .probed_u = u, .probed_v = v, .quantity = -1});
}
/* NOLINTEND(readability-non-const-parameter) */

static sgnb_status check_until(const sgnb_stepper *stepper, sgnb_quantity quantity, double level,
                               int64_t steps)
{
    SGNB_TRY(sgnb_check_quantity(quantity));
    SGNB_TRY(sgnb_check_finite("level", level));
    if (steps < 0)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "most_steps is %" PRId64 "; it must be zero or positive", steps);
    return sgnb_check_steps(stepper, steps);
}

sgnb_status sgnb_stepper_step_until(sgnb_stepper *stepper, sgnb_quantity quantity, double level,
                                    int64_t most_steps, bool *crossed)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    const int64_t steps = sgnb_min(most_steps, SGNB_MAX_STEPS - stepper->run->ledger.steps);
    SGNB_AGREE_EQUAL(stepper->grid->team, check_until(stepper, quantity, level, steps),
                     "quantity, level and most_steps", quantity, level, (double)steps);
    sgnb_script script = {1, &steps, .quantity = quantity, .level = level};
    SGNB_TRY(sgnb_stepper_conduct(stepper, &script));
    if (crossed)
        *crossed = script.crossed;
    return SGNB_OK;
}
