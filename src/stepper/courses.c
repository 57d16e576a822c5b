#include "stepper/courses.h"

#include "model/signals.h"

/* The latest steps, over which a function is sampled. In half as many, a slow one's turning point
 * would still seem to take only a third of a radian in each. */
#define WINDOW 32

/* A swing below this part of the coefficient, or for a drive of the wells' force, is let be. */
#define LEAST_SWING 1e-3

/* The most for τ times the rate at which β smooths a wall's corner. */
#define MOST_SMOOTHING 0.3

/* One sample may fall on a corner, so a second set must agree. */
static sgnb_status check_speed(const sgnb_run *run, const sgnb_terms *terms, int kind,
                               const char *name, double unit, double most)
{
    const double tau = run->settings.tau, steps = fmin((double)run->ledger.taken, WINDOW);
    double rate = HUGE_VAL;
    for (int set = 0; set < 2 && rate * tau > most; set++) {
        const double past = (steps - set * 0.618) * tau;
        sgnb_signal_size size = {0};
        if (steps >= WINDOW / 2.0)
            SGNB_TRY(
                sgnb_signal_survey(terms, kind, sgnb_run_time(run, 0) - past, past, tau, &size));
        rate = size.swing > LEAST_SWING * fmax(unit, size.centre) ? fmin(rate, size.rate) : 0;
    }
    if (rate * tau > most)
        return SGNB_FAIL(SGNB_ERR_UNRESOLVED,
                         "%s%s turns by about %.2g radians in one step; use a tau of %.2g or less",
                         kind == SGNB_SIGNAL_DRIVE ? "" : "the factor on ", name, rate * tau,
                         most / rate / 2);
    return SGNB_OK;
}

static sgnb_status check_speeds(const sgnb_run *run, const sgnb_terms *terms, double most)
{
    const sgnb_coefficient *const profile = &terms->drive.profile;
    for (int term = 0; term < SGNB_TERM_TEMPERATURE; term++)
        if (sgnb_terms_modulate(terms, term) && !sgnb_terms_table(terms, term))
            SGNB_TRY(
                check_speed(run, terms, SGNB_SIGNAL_FACTOR + term, sgnb_term_name(term), 1, most));
    if (!terms->drive.course.f || sgnb_terms_table(terms, SGNB_DRIVE_COURSE))
        return SGNB_OK;
    const double force = sgnb_terms_stiffness(terms) > 0
                             ? sgnb_terms_stiffness(terms) * sgnb_well_scale(&terms->well)
                             : 0;
    return check_speed(run, terms, SGNB_SIGNAL_DRIVE, "the drive",
                       force > 0 ? force / fmax(profile->max, -profile->min) : 1, most);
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
                               const sgnb_factors *now, double most)
{
    SGNB_TRY(check_speeds(run, terms, most));
    SGNB_TRY(check_decay(run, terms, now->of[SGNB_TERM_ALPHA], most));
    return check_corners(run, terms);
}
