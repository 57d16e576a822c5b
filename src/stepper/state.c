#include "stepper/state.h"

const sgnb_update *sgnb_state_take_update(sgnb_state *state)
{
    const bool behind = state->behind;
    state->behind = false;
    return behind ? &state->update : NULL;
}

static void idle(const void *context, int level, const sgnb_patch *patch)
{
    (void)context, (void)level, (void)patch;
}

void sgnb_state_settle(sgnb_state *state)
{
    const sgnb_sweep sweep = {
        .shape = {.levels = 1}, .run = idle, .update = sgnb_state_take_update(state)};
    if (sweep.update)
        sgnb_sweep_run(&state->workspace, &sweep, NULL);
}

void sgnb_state_forget(sgnb_state *state)
{
    sgnb_state_settle(state);
    if (state->history)
        sgnb_field_clear(state->history);
    for (int i = 0; i < SGNB_MAX_SUBSTEPS; i++)
        state->ledger.forecasts[i] = (sgnb_forecast){.misses = {1, 1}};
}

double sgnb_state_integrate(sgnb_state *state, const sgnb_terms *terms, unsigned wanted)
{
    sgnb_state_settle(state);
    return sgnb_integrate(&state->workspace, terms, wanted, state->u, state->v, NULL);
}

void sgnb_state_free(sgnb_state *state)
{
    sgnb_field *const fields[] = {state->u, state->v, state->history, state->p, state->q};
    for (size_t i = 0; i < sizeof fields / sizeof(sgnb_field *); i++)
        sgnb_field_release(fields[i]);
    sgnb_terms_hold(&state->keyed, NULL);
    sgnb_workspace_free(&state->workspace);
    free(state);
}
