#include "method/batch.h"

/* The time after so many of a batch's steps, and a fraction of the next. */
static double time_at(const sgnb_run *run, int step, double done)
{
    return sgnb_explicit_parts(run) == 1 ? sgnb_run_time_at(run, step, done)
                                         : sgnb_run_time_at(run, step / 2, (step % 2 + done) / 2);
}

void sgnb_batch_place(const sgnb_run *run, const sgnb_splitting *splitting, int steps,
                      sgnb_batch *batch)
{
    batch->steps = steps * sgnb_explicit_parts(run);
    batch->count = batch->steps * splitting->drifts + 1;
    batch->factor = 1;
    double done = 0;
    for (int stage = 0, step = 0, k = 0; stage < batch->count; stage++) {
        sgnb_kick_place *const place = &batch->places[stage];
        place->step = step;
        place->kick = k;
        place->done = done;
        place->t = time_at(run, step, done);
        place->shares[0] = place->shares[1] = 0;
        done += splitting->drift[k++];
        if (k == splitting->drifts) {
            step++;
            done = k = 0;
        }
    }
}

static void share_work(const sgnb_run *run, const sgnb_splitting *splitting, sgnb_batch *batch)
{
    const int last = splitting->drifts;
    double times[SGNB_MAX_DRIFTS + 1], factors[SGNB_MAX_DRIFTS + 1], shares[SGNB_MAX_DRIFTS + 1];
    const sgnb_nodes nodes = {last + 1, times, splitting->kick};
    batch->factor = run->ledger.factor;
    for (int step = 0; step < batch->steps; step++) {
        sgnb_kick_place *const places = &batch->places[step * last];
        const double first = batch->factor;
        for (int k = 0; k <= last; k++) {
            times[k] = k < last ? places[k].done : 1;
            factors[k] = places[k].moment.factors.of[SGNB_TERM_PHI];
        }
        batch->factor = sgnb_force_closing_factor(&run->force, factors[last]);
        sgnb_varying_shares(nodes, run->settings.order, factors, first, batch->factor, shares);
        for (int k = 0; k <= last; k++)
            places[k].shares[k < last] = shares[k];
    }
}

sgnb_status sgnb_batch_modulate(const sgnb_run *run, const sgnb_splitting *splitting,
                                sgnb_batch *batch)
{
    const sgnb_force *const force = &run->force;
    const unsigned alpha = SGNB_TERM_BIT(SGNB_TERM_ALPHA),
                   heat = SGNB_TERM_BIT(SGNB_TERM_TEMPERATURE);
    const bool glides = run->settings.order > 2 && force->terms.modulated & alpha;
    batch->peaks = (sgnb_peaks){0, 0};
    for (int stage = 0; stage < batch->count; stage++) {
        sgnb_kick_place *const place = &batch->places[stage];
        const bool opens = stage + 1 < batch->count;
        SGNB_TRY(sgnb_force_factors(force, ~(heat | (glides ? alpha : 0)), place->t,
                                    &place->moment.factors));
        if (glides)
            place->moment.factors.of[SGNB_TERM_ALPHA] = 0;
        sgnb_peaks_raise(&batch->peaks, force, &place->moment.factors);
        if (opens && glides)
            SGNB_TRY(sgnb_varying_glide(force, place->t,
                                        run->settings.tau * splitting->drift[place->kick],
                                        &place->glide, &batch->peaks));
        if (opens && force->amplitude)
            SGNB_TRY(sgnb_force_factors(force, alpha | heat, time_at(run, place->step, 0.5),
                                        &place->heat));
    }
    if (sgnb_terms_modulate(&force->terms, SGNB_TERM_PHI))
        share_work(run, splitting, batch);
    return SGNB_OK;
}
