/* Looks for signs that a state is not resolved. docs/trust.md gives the reasons for the limits. */
#include "model/signals.h"
#include "model/waves.h"
#include "stepper/change.h"
#include "stepper/courses.h"

#include <math.h>

/* In one step, at orders 2, 4 and 6: the change of u, and the angle of an oscillation. */
static const double most_turn[] = {1, 2, 3}, most_angle[] = {0.75, 1.5, 2};

/* A junction that runs at the voltage V has waves of wavenumber V. This is the most for Vh, on a
 * long axis. */
#define MOST_WAVENUMBER 1.5

/* Of the energy, and of all that has flowed through the budget. */
#define MOST_ENERGY_ERROR 0.05
#define MOST_BUDGET_ERROR 0.01
#define MOST_DRIFT 0.1

/* Of the energy and all that has been lost: waves with less are only what errors have left behind.
 */
#define LEAST_WAVES 1e-4

typedef struct {
    const sgnb_run *run;
    const sgnb_terms *terms;
    sgnb_factors factors;
    sgnb_roughness roughness;
    sgnb_finding turn, well;
    double slowest; /* the least |v| h */
} survey;

static void survey_point(survey *s, double scale, int64_t x, int64_t y)
{
    const sgnb_grid *const grid = s->run->grid;
    const sgnb_terms *const terms = s->terms;
    const sgnb_well *const well = &terms->well;
    const int order = s->run->settings.order / 2 - 1;
    const double tau = s->run->settings.tau, u = *sgnb_point(s->run->u, x, y),
                 v = *sgnb_point(s->run->v, x, y);
    const double phi = fabs(s->factors.of[SGNB_TERM_PHI] * sgnb_coefficient_at(&terms->phi, x, y));
    const double curvature =
        isfinite(well->range) ? fabs(sgnb_well_curvature(well, u)) : well->curvature;
    sgnb_finding_note(grid, &s->well, tau * sqrt(phi * curvature), most_angle[order], x, y, 0);
    if (phi > 0)
        sgnb_finding_note(grid, &s->turn, tau * v,
                          scale * most_turn[order] + tau * sgnb_thermal_speed(terms, x, y), x, y,
                          0);
    double wavenumber = 0;
    for (int axis = 0; axis < grid->dim; axis++)
        if (grid->line[axis].axis.cells >= SGNB_LONG_AXIS)
            wavenumber =
                fmax(wavenumber, fabs(v) / scale * sgnb_slowness(grid, x, y) * grid->line[axis].h);
    s->slowest = fmin(s->slowest, wavenumber);
}

static void take_survey(survey *s, sgnb_run *run)
{
    const sgnb_grid *const grid = run->grid;
    sgnb_run_settle(run);
    /* A linear equation has no scale of its own. */
    const double scale =
        sgnb_terms_stiffness(s->terms) > 0 ? sgnb_well_scale(&s->terms->well) : HUGE_VAL;
    SGNB_EACH_OWN_POINT (x, y, grid)
        if (sgnb_medium_mass(grid, x, y) > 0)
            survey_point(s, scale, x, y);
    s->roughness = sgnb_roughness_of(s->terms, run->u, scale);
    sgnb_finding_share(grid, &s->turn);
    sgnb_finding_share(grid, &s->well);
    double least = -s->slowest;
    sgnb_team_maximum(grid->team, &least, 1);
    s->slowest = -least;
}

static sgnb_status check_potential(const survey *s)
{
    const sgnb_grid *const grid = s->run->grid;
    SGNB_TRY(sgnb_roughness_check_range(&s->roughness));
    if (s->well.excess > 0)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "tau sqrt(|phi V''|) is %.3g at %s: a step is too long for the oscillation "
            "in the well; use a tau of %.2g or less",
            s->well.value, sgnb_finding_place(grid, &s->well).text,
            s->run->settings.tau / s->well.excess / 2);
    return SGNB_OK;
}

static sgnb_status check_resolution(const survey *s)
{
    const sgnb_grid *const grid = s->run->grid;
    SGNB_TRY(sgnb_roughness_check_resolution(&s->roughness));
    if (s->turn.excess > 0)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "u changes by %.3g in one step at %s: the phase turns too fast for the "
                         "step; use a tau of %.2g or less",
                         fabs(s->turn.value), sgnb_finding_place(grid, &s->turn).text,
                         s->run->settings.tau / s->turn.excess / 2);
    if (!grid->lattice && s->slowest > MOST_WAVENUMBER && sgnb_terms_damped(s->terms) &&
        !sgnb_coefficient_is_zero(&s->terms->bias))
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "the phase runs so fast everywhere that its waves have %.2g cells to a "
                         "wavelength: a fluxon "
                         "or resonance would be too narrow for the grid, and the run may have "
                         "fallen off one; use more cells",
                         2 * SGNB_PI / s->slowest);
    return SGNB_OK;
}

static sgnb_status check_drive(const sgnb_run *run, const sgnb_drive *drive)
{
    const double omega = fabs(drive->omega), most = most_angle[run->settings.order / 2 - 1];
    if (drive->amplitude != 0 && omega * run->settings.tau > most)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "the ac drive turns by %.3g radians in one step; use a tau of %.2g or less",
            omega * run->settings.tau, most / omega / 2);
    return SGNB_OK;
}

static sgnb_status check_energy(const sgnb_stepper *stepper, const sgnb_terms *terms)
{
    sgnb_run *const run = stepper->run;
    const sgnb_auxiliary *const auxiliary = run->method->auxiliary;
    sgnb_ledger ledger;
    SGNB_TRY(sgnb_ledger_under(stepper, terms, &ledger));
    const double quadratic = sgnb_run_integrate(run, terms, SGNB_QUADRATIC);
    const double bare = sgnb_run_integrate(run, terms, SGNB_ONLY(SGNB_POTENTIAL)),
                 potential = ledger.factor * bare;
    if (!isfinite(quadratic + potential))
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "the energy is %g: the solution has blown up; check the potential, and "
                         "use a smaller tau",
                         quadratic + potential);
    const double work = sgnb_sum_value(ledger.work), lost = sgnb_sum_value(ledger.dissipation);
    const double expected = auxiliary
                                ? quadratic + ledger.factor * auxiliary->energy(&ledger.memory)
                                : stepper->baseline + work - lost;
    const double energy = quadratic + potential;
    const double allowed =
        MOST_ENERGY_ERROR * fmax(quadratic + fabs(potential), fabs(expected)) +
        MOST_BUDGET_ERROR * (fabs(work) + lost) +
        1e-12 * fabs(ledger.factor) * terms->natural_shift * terms->well.curvature;
    double drift = 0;
    if (auxiliary && auxiliary->drift(&ledger.memory, bare, &drift) != SGNB_OK)
        drift = HUGE_VAL;
    if (fabs(drift) > MOST_DRIFT || (auxiliary && isgreater(fabs(energy - expected), allowed)))
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "SAV's R has a drift of %.2g, and the true energy is %.6g where the "
                         "modified energy is %.6g; use a smaller tau, a larger shift, or %s",
                         drift, energy, expected, run->method->steadier);
    if (isgreater(fabs(energy - expected), allowed))
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "the energy is %.6g, but the budget of work and dissipation gives %.6g; use "
            "a smaller tau or a higher order",
            energy, expected);
    return SGNB_OK;
}

static sgnb_status check_waves(const survey *s, sgnb_run *run)
{
    const sgnb_waves waves = sgnb_waves_of(s->terms, run->u, run->v, run->ledger.steps == 0);
    const double tau = run->settings.tau, most = most_angle[run->settings.order / 2 - 1];
    if (!waves.has_own_scale)
        return SGNB_OK;
    const double elastic = sgnb_run_integrate(run, s->terms, SGNB_ONLY(SGNB_GRADIENT)),
                 kinetic = sgnb_run_integrate(run, s->terms, SGNB_ONLY(SGNB_KINETIC));
    const double lost =
        sgnb_sum_value(run->ledger.dissipation) + fmax(-sgnb_sum_value(run->ledger.work), 0);
    /* What a wall sends in has at first no width, however smooth it is. */
    const bool entering =
        s->terms->conditions.functions && (double)run->ledger.steps * tau < 4 * waves.crossing;
    if (!entering && (waves.spike.excess > 0 || elastic > LEAST_WAVES * (elastic + kinetic + lost)))
        SGNB_TRY(sgnb_waves_check_grid(&waves));
    /* An explicit step is within its limit, so it resolves whatever the grid does. */
    if (!run->method->limit && kinetic > sqrt(LEAST_WAVES) * (elastic + kinetic + lost))
        SGNB_TRY(sgnb_waves_check_step(&waves, tau, most));
    return SGNB_OK;
}

/* A field that was hot stays rough after it has been quenched. */
static sgnb_status allow_for_heat(const sgnb_run *run, double now, sgnb_terms *terms)
{
    if (terms->temperature == 0 || !sgnb_terms_modulate(terms, SGNB_TERM_TEMPERATURE))
        return SGNB_OK;
    const sgnb_ledger *const ledger = &run->ledger;
    const double tau = run->settings.tau;
    sgnb_signal_size size;
    SGNB_TRY(sgnb_signal_survey(terms, SGNB_SIGNAL_FACTOR + SGNB_TERM_TEMPERATURE, ledger->origin,
                                (double)ledger->taken * tau, tau, &size));
    /* What came before a change of tau is not known. */
    terms->temperature *= fmax(fmax(now, size.centre + size.swing), ledger->taken < ledger->steps);
    return SGNB_OK;
}

static sgnb_status check(const sgnb_stepper *stepper)
{
    SGNB_TRY(sgnb_shape_check(stepper->grid));
    sgnb_terms terms = sgnb_model_terms(stepper->model);
    survey s = {.run = stepper->run, .terms = &terms, .slowest = HUGE_VAL};
    SGNB_TRY(sgnb_run_factors(stepper->run, &terms, SGNB_EVERY_TERM, &s.factors));
    SGNB_TRY(allow_for_heat(stepper->run, s.factors.of[SGNB_TERM_TEMPERATURE], &terms));
    take_survey(&s, stepper->run);
    SGNB_TRY(check_potential(&s));
    SGNB_TRY(sgnb_roughness_check_continuity(&s.roughness));
    SGNB_TRY(check_drive(stepper->run, &terms.drive));
    const int order = stepper->run->settings.order / 2 - 1;
    SGNB_TRY(
        sgnb_check_courses(stepper->run, &terms, &s.factors, most_angle[order], most_turn[order]));
    if (stepper->run->ledger.steps > 0)
        SGNB_TRY(check_energy(stepper, &terms));
    SGNB_TRY(check_resolution(&s));
    return check_waves(&s, stepper->run);
}

sgnb_status sgnb_stepper_check(const sgnb_stepper *stepper)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_TRY(sgnb_check_has_state(stepper));
    const sgnb_status status = sgnb_team_status(stepper->grid->team, check(stepper));
    if (status == SGNB_ERR_UNRESOLVED)
        sgnb_set_error("at t = %.6g, %s", sgnb_run_time(stepper->run, 0), sgnb_last_error());
    return status;
}
