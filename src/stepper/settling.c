/* A smooth window slides over the last two thirds of the run, and gives a voltage at each place.
 * The last is the estimate. The others show how far it has moved, and whether it is slowing. */
#include "stepper/settling.h"

#include "model/potential.h"
#include "model/roughness.h"

#include <float.h>
#include <math.h>

enum {
    SLIDES = 8, /* in the length of a window */
    STRETCHES = SLIDES / 2,
    WINDOWS = SLIDES + 4,
    FINEST_LOCK = 8, /* the largest denominator of a Shapiro step that is watched */
    LEAST_SLIDE = 4, /* in bins */
    BATCHES = 24     /* of a noisy run */
};

/* A drift that is not slowing is taken to last so many more stretches. */
#define LONGEST_TAIL 100.0

#define SAFETY 2.0
#define STANDARD_ERRORS 4.0

/* The most by which a settled state's gradient energy may vary, and the relative roughness of u
 * that is only rounding. */
#define STRAIN_FACTOR 1.25
#define GRAIN (8 * DBL_EPSILON)

/* The least by which a voltage that tends to rest falls in a stretch, and the most by which that of
 * a steady drift varies. */
#define RESTING_FALL 2.0
#define STEADY_DRIFT 1.01

/* A locked phase gathers the rounding of many steps, and of the drive's time. */
#define LOCK_JITTER 1000.0

/* In units of 1/α. */
#define LEAST_RUN 4.0

double sgnb_birkhoff_weight(double s)
{
    return s > 0 && s < 1 ? exp(-1 / (s * (1 - s))) : 0;
}

void sgnb_history_add(sgnb_history *history, const double *readings)
{
    double(*const bins)[SGNB_READINGS] = history->bins;
    for (int k = 0; k < SGNB_READINGS; k++) {
        history->sums[k] = (history->pending ? history->sums[k] : 0) + readings[k];
        bins[history->count][k] = history->sums[k] / (double)history->width;
    }
    history->pending = (history->pending + 1) % history->width;
    history->count += history->pending == 0;
    if (history->count < SGNB_HISTORY_BINS)
        return;
    history->count /= 2;
    history->width *= 2;
    for (int64_t i = 0; i < history->count; i++)
        for (int k = 0; k < SGNB_READINGS; k++)
            bins[i][k] = (bins[2 * i][k] + bins[2 * i + 1][k]) / 2;
}

/* The bin so many before the last. */
static const double *back(const sgnb_history *history, int64_t bins)
{
    return history->bins[history->count - 1 - bins];
}

/* Over the `span` bins that end so many before the last. */
static double gain(const sgnb_history *history, int64_t bins, int64_t span)
{
    return back(history, bins)[SGNB_GAIN] - back(history, bins + span)[SGNB_GAIN];
}

/* A fluxon gives a steady voltage until it meets something, so it must have gone all the way. */
sgnb_evidence sgnb_evidence_for(const sgnb_terms *terms, double phase)
{
    const sgnb_grid *const grid = terms->grid;
    double slowness = 0, length = 0, fluxons = 1;
    SGNB_EACH_OWN_POINT (x, y, grid)
        if (sgnb_medium_mass(grid, x, y) > 0)
            slowness = fmax(slowness, sgnb_slowness(grid, x, y));
    sgnb_team_maximum(grid->team, &slowness, 1);
    for (int axis = 0; axis < grid->dim; axis++) {
        length = fmax(length, (double)grid->line[axis].axis.cells * grid->line[axis].h);
        fluxons = fmax(fluxons, fabs((double)terms->conditions.turns[axis]));
    }
    double window = length * slowness;
    if (terms->alpha.max > 0)
        window = fmax(window, LEAST_RUN / 3 / terms->alpha.max);
    const double omega = terms->drive.amplitude != 0 ? fabs(terms->drive.omega) : 0;
    if (omega > 0)
        window = fmax(window, 4 * SGNB_PI / omega);
    const double period =
        sgnb_terms_stiffness(terms) > 0 ? 2 * SGNB_PI * sgnb_well_scale(&terms->well) : 0;
    const double grain = GRAIN * GRAIN * sgnb_operator_bound(grid) * sgnb_grid_area(grid);
    return (sgnb_evidence){window,
                           isfinite(period) ? fluxons * period : 0,
                           isfinite(period) ? omega * period / (2 * SGNB_PI) : 0,
                           sqrt(sgnb_terms_stiffness(terms)),
                           grain,
                           fabs(phase),
                           terms->temperature > 0};
}

/* Each third must have had the future's range, to a tenth of its own. So a table is steady if it
 * has ended before them, or repeats within each. */
bool sgnb_tables_are_steady(const sgnb_terms *terms, double start, double now)
{
    const double third = (now - start) / 3;
    for (int course = 0; course < SGNB_COURSES; course++) {
        const sgnb_table *const table = sgnb_terms_table(terms, course);
        if (!table)
            continue;
        const sgnb_table_span future = sgnb_table_survey(table, now, HUGE_VAL, 0);
        for (int k = 0; k < 2; k++) {
            const double end = now - k * third;
            const sgnb_table_span seen = sgnb_table_survey(table, end - third, end, 0);
            if (fmax(fabs(future.low - seen.low), fabs(future.high - seen.high)) >
                (seen.high - seen.low) / 10)
                return false;
        }
    }
    return true;
}

/* The means of the voltage, in phase per bin, and of the strain, over windows of SLIDES slides that
 * end these many bins before the last. */
static void take_means(const sgnb_history *history, int64_t slide, const int64_t *ends,
                       double *voltages, double *strains)
{
    const int64_t length = SLIDES * slide;
    double total = 0;
    for (int64_t i = 0; i < length; i++) {
        const double weight = sgnb_birkhoff_weight(((double)i + 0.5) / (double)length);
        total += weight;
        for (int k = 0; k < WINDOWS; k++) {
            voltages[k] += weight * gain(history, i + ends[k], 1);
            strains[k] += weight * back(history, i + ends[k])[SGNB_STRAIN];
        }
    }
    for (int k = 0; k < WINDOWS; k++) {
        voltages[k] /= total;
        strains[k] /= total;
    }
}

/* The latest come first. If a slide is a whole number of periods, all those windows have the same
 * error. So a few more follow, within the first slide, at powers of the golden section. */
static void slide_window(const sgnb_history *history, int64_t slide, double *voltages,
                         double *strains)
{
    int64_t ends[WINDOWS];
    for (int k = 0; k < WINDOWS; k++)
        ends[k] = k <= SLIDES ? k * slide : (int64_t)ceil((double)slide * pow(0.382, k - SLIDES));
    take_means(history, slide, ends, voltages, strains);
}

/* A ripple on a uniform running state may grow for long before the voltage shows it. So may one
 * that is still hidden under another, which is dying. */
static bool is_rippling(const double *strains, double rounding)
{
    double low = HUGE_VAL, high = 0;
    for (int k = 0; k <= SLIDES; k++) {
        low = fmin(low, strains[k]);
        high = fmax(high, strains[k]);
    }
    return high > rounding && high > STRAIN_FACTOR * low;
}

/* If each stretch moves the voltage r times as far as the one before, r/(1 - r) times the last move
 * is yet to come. Ripples from the window, or from chaos, turn back and add up to nothing. */
static sgnb_estimate smooth_estimate(const double *v)
{
    double moves[STRETCHES] = {0}, path = 0, ratio = 0;
    int turns = 0;
    for (int k = 0; k < SLIDES; k++) {
        moves[k / 2] += fabs(v[k] - v[k + 1]);
        path += fabs(v[k] - v[k + 1]);
        turns += k > 0 && (v[k] > v[k + 1]) != (v[k - 1] > v[k]);
    }
    for (int k = SLIDES + 1; k < WINDOWS; k++)
        path = fmax(path, 2 * fabs(v[k] - v[0]));
    for (int k = 1; k < STRETCHES; k++)
        ratio = fmax(ratio, moves[k - 1] / moves[k]);
    const double tail = turns > 1   ? 0
                        : ratio < 1 ? fmin(ratio / (1 - ratio), LONGEST_TAIL)
                                    : LONGEST_TAIL;
    return (sgnb_estimate){v[0], SAFETY * fmax(path, tail * moves[0])};
}

/* Just past a critical current the phase creeps through a bottleneck, at a voltage that falls only
 * as 1/t², and then runs. On its way to rest it would fall faster. A fluxon may drift steadily. */
static bool is_creeping(const double *v, double negligible)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int k = 0; k <= SLIDES; k++) {
        low = fmin(low, v[k] / v[0]);
        high = fmax(high, v[k] / v[0]);
    }
    return fabs(v[0]) > negligible && low > 0 && v[2] / v[0] < RESTING_FALL &&
           high > STEADY_DRIFT * low;
}

/* Just outside a Shapiro step the phase creeps in the same way, beside the drive's. So near a step
 * it must be seen to slip or to be locked, unless slips would be too rare to
 * count. `slip` is the voltage that gains a turn in a window. All are in phase per bin. */
static bool may_slip(const double *v, double first_step, double slip, double tolerance,
                     double negligible)
{
    for (int parts = 1; first_step > 0 && parts <= FINEST_LOCK; parts++) {
        const double gap = first_step / parts, step = gap * round(v[0] / gap);
        const double offset = fabs(v[0] - step);
        double latest = offset;
        for (int k = SLIDES + 1; k < WINDOWS; k++)
            latest = fmax(latest, fabs(v[k] - step));
        if (parts * fmax(offset, tolerance) < slip && latest > negligible)
            return true;
    }
    return false;
}

/* The plain mean, and its standard error from batches. Neighbours that agree are not independent.
 */
static sgnb_estimate noisy_estimate(const sgnb_history *history, int64_t batch)
{
    const double mean = gain(history, 0, BATCHES * batch) / (double)(BATCHES * batch);
    double squares = 0, products = 0, before = 0;
    for (int k = 0; k < BATCHES; k++) {
        const double deviation = gain(history, k * batch, batch) / (double)batch - mean;
        squares += deviation * deviation;
        products += deviation * before;
        before = deviation;
    }
    const double r = products > 0 ? products / squares : 0;
    return (sgnb_estimate){mean, STANDARD_ERRORS *
                                     sqrt(squares / (BATCHES * (BATCHES - 1)) * (1 + r) / (1 - r))};
}

sgnb_estimate sgnb_history_estimate(const sgnb_history *history, sgnb_evidence needed,
                                    double tolerance)
{
    const int64_t slide = history->count / (INT64_C(3) * SLIDES);
    if (slide < LEAST_SLIDE)
        return (sgnb_estimate){NAN, HUGE_VAL};
    const double bin = history->interval * (double)history->width,
                 length = (double)(SLIDES * slide);
    const double phase = needed.start + fabs(back(history, 0)[SGNB_GAIN]);
    double voltages[WINDOWS] = {0}, strains[WINDOWS] = {0};
    slide_window(history, slide, voltages, strains);
    sgnb_estimate found = needed.noisy ? noisy_estimate(history, 2 * slide * SLIDES / BATCHES)
                                       : smooth_estimate(voltages);
    const bool runs = fabs(found.voltage) * length >= needed.turn &&
                      (needed.noisy || !is_rippling(strains, needed.grain * phase * phase));
    /* A bottleneck's least voltage is about the square of the mean one, in plasma frequencies. */
    const double rounding = DBL_EPSILON * phase / length;
    const double negligible = fmax(8 * rounding, bin * tolerance * tolerance / needed.plasma / 100);
    const bool rests = !needed.noisy && fabs(found.voltage) + found.error <= tolerance * bin &&
                       !is_creeping(voltages, negligible);
    const bool slips =
        !needed.noisy && may_slip(voltages, needed.lock * bin, needed.turn / length,
                                  tolerance * bin, fmax(LOCK_JITTER * rounding, negligible));
    found.voltage /= bin;
    found.error = fmax(found.error, rounding) / bin;
    if (length * bin < needed.window || !(runs || rests) || slips)
        found.error = HUGE_VAL;
    return found;
}
