/* Runs, and keeps the state and the budget on the way. */
#include "grid/values.h"
#include "stepper/stepper.h"

#include <inttypes.h>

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
    const uintptr_t a = (uintptr_t)u, b = (uintptr_t)v;
    if (u && v &&
        (a < b ? b - a : a - b) < sizeof *u * (size_t)(frames * sgnb_grid_size(stepper->grid)))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "v overlaps u; each needs room for all the frames");
    return sgnb_check_has_state(stepper);
}

sgnb_status sgnb_stepper_take_frames(sgnb_stepper *stepper, int64_t frames, const int64_t *steps,
                                     double *u, double *v, double *budget)
{
    static const sgnb_quantity kept[] = {SGNB_TRUE_ENERGY, SGNB_WORK, SGNB_DISSIPATION};
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    sgnb_team *const team = stepper->grid->team;
    const int64_t size = sgnb_grid_size(stepper->grid);
    int64_t total = 0;
    SGNB_AGREE(team, check_frames(stepper, frames, steps, u, v, &total));
    SGNB_AGREE_EQUAL(team, SGNB_OK, "frames, steps and whether there is a budget", (double)frames,
                     (double)total, budget != NULL);
    for (int64_t k = 0; k < frames; k++) {
        SGNB_TRY(sgnb_stepper_step(stepper, steps[k]));
        SGNB_TRY(sgnb_stepper_get_state(stepper, u ? u + k * size : NULL, v ? v + k * size : NULL));
        for (int i = 0; budget && i < 3; i++)
            SGNB_TRY(sgnb_stepper_measure(stepper, kept[i], budget++));
    }
    return SGNB_OK;
}
