#include "stepper/courses.h"

#include "model/signals.h"
#include "model/waves.h"

/* The latest steps, over which a function is sampled. In half as many, a slow one's turning point
 * would still seem to take only a third of a radian in each. */
#define WINDOW 32

/* A swing below this part of the coefficient, or of the wells' force or width, is let be. */
#define LEAST_SWING 1e-3

/* The most for τ times the rate at which β smooths a wall's corner. */
#define MOST_SMOOTHING 0.3

/* Over the latest steps, but for so many at their start and so many at their end. A source has a
 * value at every point, so it is sampled less often. */
static sgnb_status survey_window(const sgnb_run *run, const sgnb_terms *terms, int kind,
                                 double early, double late, sgnb_signal_size *size)
{
    const double tau = run->settings.tau, steps = fmin((double)run->ledger.taken, WINDOW);
    *size = (sgnb_signal_size){0};
    if (steps < WINDOW / 2.0)
        return SGNB_OK;
    return sgnb_signal_survey(terms, kind, sgnb_run_time(run, early - steps),
                              (steps - early - late) * tau,
                              kind == SGNB_SIGNAL_SOURCE ? 4 * tau : tau, size);
}

/* Where there is no unit, a swing counts if it has kept its size, as the tail of a pulse does not.
 */
static sgnb_status is_felt(const sgnb_run *run, const sgnb_terms *terms, int kind, double unit,
                           const sgnb_signal_size *size, bool *felt)
{
    *felt = size->swing > LEAST_SWING * fmax(unit, size->centre);
    const double half = fmin((double)run->ledger.taken, WINDOW) / 2;
    for (int k = 0; unit == 0 && *felt && k < 2; k++) {
        sgnb_signal_size part;
        SGNB_TRY(survey_window(run, terms, kind, k * half, (1 - k) * half, &part));
        *felt = part.swing > size->swing / 4;
    }
    return SGNB_OK;
}

/* One sample may fall on a corner, so a second set must agree. */
static sgnb_status check_speed(const sgnb_run *run, const sgnb_terms *terms, int kind,
                               const char *name, double unit, double most)
{
    const double tau = run->settings.tau;
    double rate = HUGE_VAL;
    for (int set = 0; set < 2 && rate * tau > most; set++) {
        sgnb_signal_size size;
        bool felt = false;
        SGNB_TRY(survey_window(run, terms, kind, set * 0.618, 0, &size));
        if (size.rate * tau > most)
            SGNB_TRY(is_felt(run, terms, kind, unit, &size, &felt));
        rate = felt ? fmin(rate, size.rate) : 0;
    }
    if (rate * tau > most)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "%s%s turns by about %.2g radians in one step; use a tau of %.2g or less",
                         kind < SGNB_SIGNAL_FACTOR ? "" : "the factor on ", name, rate * tau,
                         most / rate / 2);
    return SGNB_OK;
}

/* Whether a wall that is fixed, or one that is free, has a caller's function. */
static bool has_function(const sgnb_conditions *conditions, bool fixed)
{
    bool found = false;
    for (int side = 0; side < SGNB_SIDES; side++)
        found |= conditions->g[side] && !sgnb_side_table(conditions, side) &&
                 sgnb_has_side(conditions->fixed, side) == fixed;
    return found;
}

static sgnb_status check_speeds(const sgnb_run *run, const sgnb_terms *terms, double most)
{
    const sgnb_coefficient *const profile = &terms->drive.profile;
    const double scale = sgnb_terms_are_linear(terms) ? 0 : sgnb_well_scale(&terms->well);
    const double stiffness = sgnb_terms_stiffness(terms), force = stiffness * scale;
    for (int term = 0; term < SGNB_TERM_TEMPERATURE; term++)
        if (sgnb_terms_modulate(terms, term) && !sgnb_terms_table(terms, term))
            SGNB_TRY(
                check_speed(run, terms, SGNB_SIGNAL_FACTOR + term, sgnb_term_name(term), 1, most));
    if (terms->drive.course.f && !sgnb_terms_table(terms, SGNB_DRIVE_COURSE))
        SGNB_TRY(check_speed(run, terms, SGNB_SIGNAL_DRIVE, "the drive",
                             force > 0 ? force / sgnb_coefficient_size(profile) : 0, most));
    if (has_function(&terms->conditions, true))
        SGNB_TRY(check_speed(run, terms, SGNB_SIGNAL_WALL, "a wall's value", scale, most));
    if (has_function(&terms->conditions, false))
        SGNB_TRY(check_speed(run, terms, SGNB_SIGNAL_FLUX, "a wall's flux", sqrt(stiffness) * scale,
                             most));
    return terms->source ? check_speed(run, terms, SGNB_SIGNAL_SOURCE, "the source", force, most)
                         : SGNB_OK;
}

/* A fixed wall may be no point of the grid, and may be still just as the step ends. */
static sgnb_status check_wall_turn(const sgnb_run *run, const sgnb_terms *terms, double most)
{
    const double tau = run->settings.tau;
    sgnb_signal_size size = {0};
    if (run->ledger.taken > 0 && !sgnb_terms_are_linear(terms))
        SGNB_TRY(
            sgnb_signal_survey(terms, SGNB_SIGNAL_WALL, sgnb_run_time(run, -1), tau, tau, &size));
    const double excess = 2 * size.swing / (most * sgnb_well_scale(&terms->well));
    if (excess > 1)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "a fixed wall moves by about %.2g in one step: its phase turns too fast "
                         "for the step; use a tau of %.2g or less",
                         2 * size.swing, tau / excess / 2);
    return SGNB_OK;
}

/* Only an explicit method above order 2 solves a varying α exactly, or refuses it. */
static sgnb_status check_decay(const sgnb_run *run, const sgnb_terms *terms, double factor,
                               double most)
{
    const sgnb_table *const table = sgnb_terms_table(terms, SGNB_TERM_ALPHA);
    const double tau = run->settings.tau;
    if (!sgnb_terms_modulate(terms, SGNB_TERM_ALPHA) ||
        (run->method->limit && run->settings.order > 2))
        return SGNB_OK;
    if (table)
        factor = fmax(factor,
                      sgnb_table_felt(table, run->ledger.origin, sgnb_run_time(run, 0), tau).high);
    const double alpha = factor * terms->alpha.max;
    if (alpha * tau > most)
        return SGNB_FAIL(
            SGNB_ERR_UNRESOLVED,
            "alpha tau has reached %.3g, which is too much for this method where alpha "
            "has a factor of the time; use a tau of %.2g or less",
            alpha * tau, most / alpha / 4);
    return SGNB_OK;
}

/* Where a fixed wall's speed jumps, β dissipates much within the first cell, and at once. */
static sgnb_status check_corners(const sgnb_run *run, const sgnb_terms *terms)
{
    const double smoothing = terms->beta * sgnb_operator_bound(terms->grid);
    for (int side = 0; smoothing * run->settings.tau > MOST_SMOOTHING && side < SGNB_SIDES;
         side++) {
        const sgnb_table *const table = sgnb_side_table(&terms->conditions, side);
        if (!table || !sgnb_has_side(terms->conditions.fixed, side))
            continue;
        const double t = sgnb_table_corner(
            table, sgnb_run_time(run, -(double)run->ledger.taken - 0.5), sgnb_run_time(run, -0.5));
        if (!isnan(t) && run->ledger.taken > 0)
            return SGNB_FAIL(
                SGNB_ERR_UNRESOLVED,
                "a fixed wall's table had a corner at t = %.6g, which with beta spoils "
                "the work and the dissipation; round it off, or use a tau of %.2g or less",
                t, 0.9 * MOST_SMOOTHING / smoothing);
    }
    return SGNB_OK;
}

sgnb_status sgnb_check_courses(const sgnb_run *run, const sgnb_terms *terms,
                               const sgnb_factors *now, double most, double most_turn)
{
    SGNB_TRY(check_speeds(run, terms, most));
    SGNB_TRY(check_wall_turn(run, terms, most_turn));
    SGNB_TRY(check_decay(run, terms, now->of[SGNB_TERM_ALPHA], most));
    return check_corners(run, terms);
}
