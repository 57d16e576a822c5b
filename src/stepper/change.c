#include "stepper/change.h"

#include "method/fixed.h"

#include <math.h>

/* The lowest bits of a key, the rest of which is a hash. */
enum {
    IS_KEY = 1,
    HAS_FUNCTION = 2
};

static uint64_t potential_key(const sgnb_run *run, const sgnb_terms *terms,
                              const sgnb_memory *memory)
{
    const double shift = run->method->auxiliary ? run->method->auxiliary->shift(memory) : 0;
    const uint64_t hash = sgnb_coefficient_key(&terms->phi) + sgnb_hash(sgnb_bits(shift), -2) +
                          (terms->well.kind == SGNB_SERIES ? terms->well.key : 0) +
                          (sgnb_terms_modulate(terms, SGNB_TERM_PHI) ? sgnb_hash(1, -3) : 0);
    return hash << 2 | (terms->well.kind == SGNB_CALLBACK ? HAS_FUNCTION : 0) | IS_KEY;
}

static uint64_t boundary_key(const sgnb_terms *terms)
{
    const sgnb_conditions *const conditions = &terms->conditions;
    uint64_t key = 0;
    for (int side = 0; side < SGNB_SIDES; side++)
        key += sgnb_hash(sgnb_bits(conditions->kappa[side] + 0), side);
    for (int axis = 0; axis < 2; axis++)
        key += sgnb_hash((uint64_t)conditions->turns[axis], SGNB_SIDES + axis);
    for (int side = 0; conditions->fixed >> side; side++)
        if (sgnb_has_side(sgnb_anchored_sides(terms->grid, conditions), side))
            key += sgnb_hash(sgnb_bits(conditions->value[side] + 0),
                             (conditions->g[side] ? -9 : -5) - side);
    return key << 2 | IS_KEY;
}

/* No key can tell one function of the user's from another. */
static bool has_new_function(const sgnb_stepper *stepper, const sgnb_terms *terms)
{
    const sgnb_well *const old = &stepper->keyed.well;
    return (stepper->run->ledger.potential_key & HAS_FUNCTION) && old->kind == SGNB_CALLBACK &&
           old->key != terms->well.key;
}

/* No checkpoint can tell which function a wall had. If it is the same one, the jump is zero. */
static bool has_new_anchor(const sgnb_stepper *stepper, const sgnb_terms *terms)
{
    const sgnb_conditions *const old = &stepper->keyed.conditions, *const now = &terms->conditions;
    const unsigned moving = sgnb_anchored_sides(terms->grid, now) & now->functions;
    if (stepper->loaded)
        return moving != 0;
    const unsigned sides = moving & old->functions;
    bool differs = false;
    for (int side = 0; sides >> side; side++)
        differs |= sgnb_has_side(sides, side) &&
                   (old->g[side] != now->g[side] || old->user[side] != now->user[side]);
    return differs;
}

/* The energy without its kinetic part, and without the stand-in that the method's memory holds. */
static double stored_under(sgnb_run *run, const sgnb_terms *terms, const sgnb_ledger *ledger)
{
    const sgnb_auxiliary *const auxiliary = run->method->auxiliary;
    if (!auxiliary)
        return sgnb_run_integrate_with(run, terms, ledger->factor,
                                       SGNB_ELASTIC | SGNB_ONLY(SGNB_POTENTIAL));
    return sgnb_run_integrate(run, terms, SGNB_ELASTIC) +
           (ledger->factor - 1) * auxiliary->energy(&ledger->memory);
}

double sgnb_stored_energy(const sgnb_stepper *stepper)
{
    if (stepper->run->ledger.steps == 0)
        return 0;
    return stepper->loaded ? stepper->loaded_energy
                           : stored_under(stepper->run, &stepper->keyed, &stepper->run->ledger);
}

sgnb_ledger sgnb_portable_ledger(const sgnb_stepper *stepper)
{
    sgnb_ledger ledger = stepper->run->ledger;
    if (has_new_function(stepper, &stepper->model->terms))
        ledger.potential_key = 0;
    return ledger;
}

/* Until the first step, a change is only part of setting the run up. */
static sgnb_status add_jump(const sgnb_stepper *stepper, const sgnb_terms *terms,
                            bool new_potential, sgnb_ledger *ledger)
{
    if (ledger->steps == 0)
        return SGNB_OK;
    sgnb_run *const run = stepper->run;
    const sgnb_auxiliary *const auxiliary = run->method->auxiliary;
    const double before = sgnb_stored_energy(stepper), after = stored_under(run, terms, ledger);
    if (!isfinite(after))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                         "the energy under the changed model is %g; the potential must be finite",
                         after);
    if (isfinite(before))
        sgnb_sum_add(&ledger->work, after - before);
    if (auxiliary && new_potential)
        sgnb_sum_add(&ledger->work,
                     auxiliary->energy(&ledger->memory) - auxiliary->energy(&run->ledger.memory));
    return SGNB_OK;
}

typedef struct {
    bool potential, boundary;
} changes;

static changes compare(const sgnb_stepper *stepper, const sgnb_terms *terms)
{
    const sgnb_run *const run = stepper->run;
    const sgnb_ledger *const ledger = &run->ledger;
    return (changes){
        .potential = potential_key(run, terms, &ledger->memory) != ledger->potential_key ||
                     has_new_function(stepper, terms),
        .boundary = boundary_key(terms) != ledger->boundary_key || has_new_anchor(stepper, terms)};
}

sgnb_status sgnb_ledger_under(const sgnb_stepper *stepper, const sgnb_terms *terms,
                              sgnb_ledger *ledger)
{
    sgnb_run *const run = stepper->run;
    const changes changed = compare(stepper, terms);
    sgnb_factors now;
    SGNB_TRY(sgnb_run_factors(run, terms, SGNB_TERM_BIT(SGNB_TERM_PHI), &now));
    *ledger = run->ledger;
    ledger->factor = now.of[SGNB_TERM_PHI];
    const bool new_factor = sgnb_terms_modulate(terms, SGNB_TERM_PHI) &&
                            (stepper->loaded || ledger->factor != run->ledger.factor);
    if (run->method->auxiliary)
        SGNB_TRY(run->method->auxiliary->carry(run, terms, changed.potential, &ledger->memory));
    ledger->potential_key = potential_key(run, terms, &ledger->memory);
    ledger->boundary_key = boundary_key(terms);
    if (changed.potential || changed.boundary || new_factor)
        SGNB_TRY(add_jump(stepper, terms, changed.potential, ledger));
    if (!sgnb_ledger_is_sound(ledger, run->method))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the work overflows under the changed model");
    return SGNB_OK;
}

static void remember(sgnb_stepper *stepper)
{
    sgnb_terms_hold(&stepper->keyed, &stepper->run->force.terms);
    stepper->loaded = false;
}

sgnb_status sgnb_advance_through_change(sgnb_stepper *stepper, int64_t steps)
{
    sgnb_run *const run = stepper->run;
    const sgnb_terms *const terms = &run->force.terms;
    const sgnb_auxiliary *const auxiliary = run->method->auxiliary;
    sgnb_factors now;
    SGNB_TRY(sgnb_run_factors(run, terms, SGNB_TERM_BIT(SGNB_TERM_PHI), &now));
    if (stepper->entered && now.of[SGNB_TERM_PHI] == run->ledger.factor &&
        (!auxiliary || auxiliary->next_shift(run, terms) == auxiliary->shift(&run->ledger.memory)))
        return sgnb_run_advance(run, steps);

    sgnb_ledger before = run->ledger, after;
    SGNB_TRY(sgnb_ledger_under(stepper, terms, &after));
    if (before.steps == 0 || isnan(stepper->baseline))
        stepper->baseline = sgnb_run_integrate_with(run, terms, after.factor, SGNB_ENERGY) -
                            sgnb_sum_value(after.work) + sgnb_sum_value(after.dissipation);
    run->ledger = after;
    sgnb_status status = SGNB_OK;
    if (sgnb_terms_pinned(terms)) { /* a wall that is put in place stays there */
        remember(stepper);
        status = sgnb_fixed_enter(run);
        before = run->ledger;
    }
    if (status == SGNB_OK)
        status = sgnb_run_advance(run, steps);
    if (status == SGNB_OK)
        remember(stepper);
    else
        run->ledger = before;
    stepper->entered = status == SGNB_OK;
    return status;
}
