#include "stepper/change.h"

/* In a driven run R drifts from its definition by about 1/C. */
#define DRIVEN_SHIFT_FACTOR 1e6

double sgnb_shift_under(const sgnb_stepper *stepper, const sgnb_terms *terms)
{
    if (!stepper->method->auxiliary)
        return 0;
    if (stepper->settings.shift >= 0)
        return stepper->settings.shift;
    const bool driven = sgnb_terms_damped(terms) || terms->beta > 0 || terms->source ||
                        !sgnb_coefficient_is_zero(&terms->bias);
    return terms->natural_shift * (driven ? DRIVEN_SHIFT_FACTOR : 1);
}

sgnb_status sgnb_auxiliary_root(double potential, double shift, double *root, double *r)
{
    if (!isfinite(potential + shift))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                         "the potential energy is %g and the shift is %g; their sum must be finite",
                         potential, shift);
    if (potential + shift <= 0)
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                         "SAV divides by the square root of the potential energy, %g, plus the "
                         "shift, %g; raise the shift with sgnb_stepper_set_sav_shift",
                         potential, shift);
    *root = sqrt(potential + shift);
    *r = potential / (*root + sqrt(shift));
    return SGNB_OK;
}

/* The lowest bits of a key, the rest of which is a hash. */
enum {
    IS_KEY = 1,
    HAS_FUNCTION = 2
};

static uint64_t potential_key(const sgnb_terms *terms, double shift)
{
    const uint64_t hash = sgnb_coefficient_key(&terms->phi) + sgnb_hash(sgnb_bits(shift), -2);
    return hash << 2 | (terms->potential ? HAS_FUNCTION : 0) | IS_KEY;
}

static uint64_t boundary_key(const sgnb_conditions *conditions)
{
    uint64_t key = 0;
    for (int side = 0; side < SGNB_SIDES; side++)
        key += sgnb_hash(sgnb_bits(conditions->kappa[side] + 0), side);
    for (int axis = 0; axis < 2; axis++)
        key += sgnb_hash((uint64_t)conditions->turns[axis], SGNB_SIDES + axis);
    return key << 2 | IS_KEY;
}

/* No key can tell one function of the user's from another. */
static bool has_new_function(const sgnb_state *state, const sgnb_terms *terms)
{
    const uint64_t revision = state->keyed.potential_revision;
    return (state->ledger.potential_key & HAS_FUNCTION) && revision != 0 &&
           revision != terms->potential_revision;
}

/* The energy without its kinetic part, and without SAV's share of it. */
static double stored_under(const sgnb_stepper *stepper, const sgnb_terms *terms)
{
    const unsigned potential = stepper->method->auxiliary ? 0 : SGNB_ONLY(SGNB_POTENTIAL);
    return sgnb_state_integrate(stepper->state, terms, SGNB_ELASTIC | potential);
}

double sgnb_stored_energy(const sgnb_stepper *stepper)
{
    const sgnb_state *const state = stepper->state;
    if (state->ledger.steps == 0)
        return 0;
    return state->keyed.grid ? stored_under(stepper, &state->keyed) : state->loaded_energy;
}

sgnb_ledger sgnb_portable_ledger(const sgnb_stepper *stepper)
{
    sgnb_ledger ledger = stepper->state->ledger;
    if (has_new_function(stepper->state, &stepper->model->terms))
        ledger.potential_key = 0;
    return ledger;
}

/* Until the first step, a change is only part of setting the run up. */
static sgnb_status add_jump(const sgnb_stepper *stepper, const sgnb_terms *terms,
                            sgnb_ledger *ledger)
{
    if (ledger->steps == 0)
        return SGNB_OK;
    const double before = sgnb_stored_energy(stepper), after = stored_under(stepper, terms);
    if (!isfinite(after))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                         "the energy under the changed model is %g; the potential must be finite",
                         after);
    if (isfinite(before))
        sgnb_sum_add(&ledger->work, after - before);
    sgnb_sum_add(&ledger->work,
                 sgnb_auxiliary_energy(ledger) - sgnb_auxiliary_energy(&stepper->state->ledger));
    return SGNB_OK;
}

typedef struct {
    bool potential, boundary;
} changes;

static changes compare(const sgnb_stepper *stepper, const sgnb_terms *terms)
{
    const sgnb_state *const state = stepper->state;
    const uint64_t key = potential_key(terms, sgnb_shift_under(stepper, terms));
    return (changes){key != state->ledger.potential_key || has_new_function(state, terms),
                     boundary_key(&terms->conditions) != state->ledger.boundary_key};
}

sgnb_status sgnb_ledger_under(const sgnb_stepper *stepper, const sgnb_terms *terms,
                              sgnb_ledger *ledger)
{
    const changes changed = compare(stepper, terms);
    *ledger = stepper->state->ledger;
    ledger->shift = sgnb_shift_under(stepper, terms);
    ledger->potential_key = potential_key(terms, ledger->shift);
    ledger->boundary_key = boundary_key(&terms->conditions);
    if (changed.potential && stepper->method->auxiliary) {
        const double potential =
            sgnb_state_integrate(stepper->state, terms, SGNB_ONLY(SGNB_POTENTIAL));
        double root = 0;
        SGNB_TRY(sgnb_auxiliary_root(potential, ledger->shift, &root, &ledger->r));
    }
    if (changed.potential || changed.boundary)
        SGNB_TRY(add_jump(stepper, terms, ledger));
    if (!sgnb_ledger_is_sound(ledger))
        return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "the work overflows under the changed model");
    return SGNB_OK;
}

sgnb_status sgnb_advance_through_change(sgnb_stepper *stepper, int64_t steps)
{
    sgnb_state *const state = stepper->state;
    const sgnb_terms *const terms = &stepper->plan.terms;
    const changes changed = compare(stepper, terms);
    if (!changed.potential && !changed.boundary && state->keyed.grid)
        return stepper->method->advance(stepper, steps);

    const sgnb_ledger before = state->ledger;
    sgnb_ledger ledger = before;
    if (changed.potential || changed.boundary)
        SGNB_TRY(sgnb_ledger_under(stepper, terms, &ledger));
    if (changed.potential)
        sgnb_ledger_forget(&ledger);
    state->ledger = ledger;
    state->ignores_history = changed.potential;
    const sgnb_status status = stepper->method->advance(stepper, steps);
    state->ignores_history = false;
    if (status == SGNB_OK)
        sgnb_terms_hold(&state->keyed, terms);
    else
        state->ledger = before;
    return status;
}
