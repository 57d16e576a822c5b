#include "method/budget.h"

#include <math.h>

enum {
    WORK,
    DISSIPATION
};

/* Only β needs a stencil, and so a second level. */
static void budget_level(const void *context, int level, const sgnb_patch *patch)
{
    const sgnb_substep *const s = context;
    const sgnb_force *const force = &s->run->force;
    const sgnb_kernels *const kernels = s->terms->grid->kernels;
    if (level == 0) {
        const sgnb_forcing forcing = sgnb_force_forcing(force, &s->moment, patch, patch->scratch);
        const sgnb_update update = sgnb_substep_update(s);
        kernels->powers(patch, &forcing, patch->ring, &update);
    } else {
        sgnb_force_surface_loss(force, patch, patch->scratch, patch->ring);
        kernels->dot(patch, DISSIPATION, patch->scratch, NULL);
    }
}

sgnb_status sgnb_budget_enter(const sgnb_substep *substep)
{
    sgnb_run *const run = substep->run;
    sgnb_sweep sweep = {.shape = SGNB_BUDGET_SHAPE,
                        .run = budget_level,
                        .context = substep,
                        .inputs = {substep->p, substep->excess != 0 ? substep->q : NULL}};
    sweep.shape.levels = substep->terms->beta > 0 ? 2 : 1;
    double powers[2] = {0};
    sgnb_sweep_run(&run->workspace, &sweep, powers);
    if (!isfinite(powers[WORK] + powers[DISSIPATION]))
        return sgnb_run_fail_not_finite(substep->run);
    sgnb_sum_add(&run->ledger.work, substep->tau * powers[WORK]);
    sgnb_sum_add(&run->ledger.dissipation, substep->tau * powers[DISSIPATION]);
    return SGNB_OK;
}
