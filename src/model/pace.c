#include "model/pace.h"

#include "model/integrals.h"
#include "model/potential.h"
#include "model/roughness.h"
#include "model/signals.h"

#include <math.h>

/* A force below this part of the least critical current leaves most of a junction in its wells. */
#define WEAK 0.5

/* In plasma frequencies: the voltage that is allowed for, if nothing else limits it. */
#define HIGHEST_VOLTAGE 1000

/* The largest sizes in a state: of v, of the speed of light times u's slope, and of the second
 * derivatives in time that a free wave would give those. */
enum {
    SPEED,
    SLOPE,
    BEND,
    SIZES
};

/* Whether four points in a row from (x, y) on are all within the grid and the shape. */
static bool has_four(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    bool inside = (axis ? grid->first_row + y : x) + 3 < grid->line[axis].points;
    for (int k = 0; inside && k < 4; k++)
        inside = sgnb_medium_mass(grid, x + k * !axis, y + k * axis) > 0;
    return inside;
}

static void survey_point(const sgnb_grid *grid, sgnb_field *const *state, int64_t x, int64_t y,
                         double *sizes)
{
    sizes[SPEED] = fmax(sizes[SPEED], fabs(*sgnb_point(state[1], x, y)));
    for (int axis = 0; axis < grid->dim; axis++) {
        if (!has_four(grid, axis, x, y))
            continue;
        const int64_t next = axis ? grid->stride : 1;
        const double *const u = sgnb_point(state[0], x, y), *const v = sgnb_point(state[1], x, y);
        const double rate = 1 / (sgnb_slowness(grid, x, y) * grid->line[axis].h);
        const double slope = rate * (u[2 * next] - u[next]);
        const double third = rate * (u[3 * next] - u[0]) - 3 * slope,
                     second = v[2 * next] - 2 * v[next] + v[0];
        sizes[SLOPE] = fmax(sizes[SLOPE], fabs(slope));
        sizes[BEND] = fmax(sizes[BEND], rate * rate * fmax(fabs(third), fabs(second)));
    }
}

static sgnb_status survey_state(const sgnb_grid *grid, const double *u, const double *v,
                                sgnb_field **state, double *sizes)
{
    SGNB_TRY(sgnb_field_copy_of(grid, u, &state[0]));
    SGNB_TRY(sgnb_field_copy_of(grid, v, &state[1]));
    sgnb_field_fill_ghosts(grid, state, 2, 0, grid->team ? 3 : 0);
    SGNB_EACH_OWN_POINT (x, y, grid)
        if (sgnb_medium_mass(grid, x, y) > 0)
            survey_point(grid, state, x, y, sizes);
    sgnb_team_maximum(grid->team, sizes, SIZES);
    return SGNB_OK;
}

/* What drives a run, as means over the grid and as the largest at any point. */
typedef struct {
    double plasma, scale; /* the wells' frequency and width */
    double hold;          /* the least part of their strength that a factor leaves them */
    double cell;          /* the rate at which waves cross cells */
    double damping;       /* the mean of G */
    double intake;        /* the mean acceleration for a unit of flux through every wall */
    double push;          /* the largest steady acceleration */
    double swept;         /* the speed that the swinging forces can give a free mass from rest */
    double speed, rate;
} motion;

static sgnb_status mean_of(const sgnb_grid *grid, sgnb_field *field, double *mean)
{
    sgnb_workspace workspace = {0};
    const sgnb_terms bare = {.grid = grid};
    const sgnb_status status = sgnb_workspace_reserve(&workspace, grid, 1, SGNB_INTEGRAL_SHAPE);
    if (status == SGNB_OK)
        *mean = sgnb_integrate(&workspace, &bare, SGNB_ONLY(SGNB_PHASE), 0, 1, field, NULL, NULL) /
                sgnb_grid_area(grid);
    sgnb_workspace_free(&workspace);
    return status;
}

/* The mean acceleration that these fluxes through the walls give. */
static sgnb_status mean_flux(const sgnb_grid *grid, const double *fluxes, sgnb_field *scratch,
                             double *mean)
{
    const sgnb_patch whole = sgnb_patch_whole(grid);
    if (!sgnb_any_side(fluxes))
        return SGNB_OK;
    sgnb_field_clear(scratch);
    sgnb_walls_add(grid, &whole, &scratch->rows, 1, fluxes, NULL);
    return mean_of(grid, scratch, mean);
}

/* The steady G under which a steady force would give the highest speed that it does under
 * f(t) alpha + loads. A loss that vanishes only for moments still holds the speed down. */
static double effective_damping(const sgnb_terms *terms, double t, const sgnb_pace *pace,
                                double alpha, double loads)
{
    enum {
        BINS = 256
    };
    if (!sgnb_terms_modulate(terms, SGNB_TERM_ALPHA) || !isfinite(pace->duration))
        return pace->least.of[SGNB_TERM_ALPHA] * alpha + loads;
    const sgnb_course *const course = &terms->factors[SGNB_TERM_ALPHA];
    const double width = pace->duration / BINS;
    double speed = 0, highest = 0;
    for (int k = 0; k < BINS; k++) {
        const double factor =
            course->f(t + (k + fmod(0.5 + k * k * M_SQRT2, 1)) * width, course->user);
        speed = (speed + width) / (1 + width * (fmax(factor, 0) * alpha + loads));
        highest = fmax(highest, speed);
    }
    sgnb_team_maximum(terms->grid->team, &highest, 1);
    return 1 / highest;
}

static sgnb_status take_means(const sgnb_terms *terms, double t, const sgnb_pace *pace,
                              sgnb_field *scratch, motion *m)
{
    const sgnb_grid *const grid = terms->grid;
    const sgnb_conditions *const conditions = &terms->conditions;
    double open[SGNB_SIDES], feed = 0;
    for (int side = 0; side < SGNB_SIDES; side++)
        open[side] = sgnb_has_side(conditions->functions & ~conditions->fixed, side);
    const double most = pace->most.of[SGNB_TERM_ALPHA];
    double alpha = most > 0 ? terms->alpha.max / most : 0; /* without its factor */
    if (terms->alpha.field)
        SGNB_TRY(mean_of(grid, terms->alpha.field, &alpha));
    SGNB_TRY(mean_flux(grid, conditions->c, scratch, &m->damping));
    m->damping = effective_damping(terms, t, pace, alpha, m->damping);
    SGNB_TRY(mean_flux(grid, open, scratch, &m->intake));
    if (sgnb_walls_feed_size(conditions) > 0 && !conditions->fixed) {
        sgnb_field_clear(scratch);
        sgnb_walls_add_feed(grid, conditions, &scratch->rows);
        SGNB_TRY(mean_of(grid, scratch, &feed));
    }
    m->push = sgnb_coefficient_size(&terms->bias) + fabs(feed);
    return SGNB_OK;
}

static bool is_weak(const motion *m, double force)
{
    return force <= WEAK * m->hold * m->scale * m->plasma * m->plasma && m->plasma > 0;
}

/* A force that swings drives the phase as it would a free mass, unless the wells hold it. */
static void add_swing(motion *m, sgnb_signal_size force, double duration)
{
    m->push += force.centre;
    m->rate = fmax(m->rate, force.rate);
    if (force.swing > 0)
        m->swept += force.swing / fmax(fmax(force.rate / 2, m->damping), 1 / duration);
    const double held = is_weak(m, m->push + force.swing) ? m->plasma : 0;
    const double response = fmax(fmax(force.rate, m->damping), fmax(held, 1 / duration));
    if (response > 0)
        m->speed = fmax(m->speed, force.swing / response);
    else
        m->push += force.swing;
}

static sgnb_signal_size scaled(sgnb_signal_size size, double factor)
{
    return (sgnb_signal_size){size.centre * factor, size.swing * factor, size.rate};
}

static sgnb_status add_drives(const sgnb_terms *terms, double t, double duration, motion *m)
{
    const sgnb_drive *const drive = &terms->drive;
    const double profile = sgnb_coefficient_size(&drive->profile);
    if (!drive->course.f && profile > 0)
        add_swing(m, (sgnb_signal_size){0, profile * fabs(drive->amplitude), fabs(drive->omega)},
                  duration);
    /* A function may well be as fast as the wells, whatever its samples show. */
    if (drive->course.f || terms->source || terms->conditions.functions ||
        terms->well.kind == SGNB_CALLBACK)
        m->rate = fmax(m->rate, 2 * m->plasma);
    sgnb_signal_size sizes[SGNB_SIGNAL_WALL + 1] = {0};
    for (int kind = 0; isfinite(duration) && kind <= SGNB_SIGNAL_WALL; kind++)
        SGNB_TRY(
            sgnb_signal_survey(terms, kind, t, duration, 1 / fmax(m->cell, m->rate), &sizes[kind]));
    const sgnb_signal_size source = sizes[SGNB_SIGNAL_SOURCE], flux = sizes[SGNB_SIGNAL_FLUX],
                           wall = sizes[SGNB_SIGNAL_WALL];
    add_swing(m, scaled(sizes[SGNB_SIGNAL_DRIVE], profile), duration);
    add_swing(m, source, duration);
    add_swing(m, scaled(flux, m->intake), duration);
    m->speed = fmax(m->speed, fmax(flux.centre + flux.swing, wall.swing * wall.rate));
    m->rate = fmax(m->rate, wall.rate);
    return SGNB_OK;
}

/* The voltage of a junction that has left its wells. A weak bias moves only fluxons, which can be
 * no narrower than the grid: the check tells if they have become so. */
static double running_speed(const sgnb_terms *terms, const motion *m, double duration)
{
    const sgnb_grid *const grid = terms->grid;
    if (m->push == 0)
        return 0;
    const bool watched = !grid->lattice && sgnb_max(grid->line[0].axis.cells,
                                                    grid->line[1].axis.cells) >= SGNB_LONG_AXIS;
    const bool bound = is_weak(m, m->push) && (watched || !isfinite(duration));
    return fmin(m->push * fmin(duration, 1 / m->damping),
                m->scale * (bound ? m->cell : HIGHEST_VOLTAGE * m->plasma));
}

/* The rate at which waves cross cells. */
static double cell_rate(const sgnb_grid *grid)
{
    return sqrt(sgnb_operator_bound(grid) / sgnb_plain_bound(grid)) /
           fmin(grid->line[0].h, grid->line[grid->dim - 1].h);
}

static sgnb_status estimate(const sgnb_terms *terms, double t, const double *u, const double *v,
                            sgnb_field **state, sgnb_pace *pace)
{
    const sgnb_grid *const grid = terms->grid;
    const double *const slope = terms->conditions.slope;
    double sizes[SIZES] = {0};
    motion m = {.plasma = sqrt(sgnb_terms_stiffness(terms)),
                .scale = sgnb_well_scale(&terms->well),
                .hold = fmin(pace->least.of[SGNB_TERM_PHI] / pace->most.of[SGNB_TERM_PHI], 1),
                .cell = cell_rate(grid),
                .rate = pace->rate};
    SGNB_TRY(survey_state(grid, u, v, state, sizes));
    SGNB_TRY(take_means(terms, t, pace, state[0], &m));
    const double size = fmax(sizes[SPEED], sizes[SLOPE]);
    m.speed = fmax(fmax(sizes[SPEED], fmin(sizes[SLOPE], 2 * m.scale * m.cell)),
                   hypot(slope[0], slope[1]));
    SGNB_TRY(add_drives(terms, t, pace->duration, &m));
    /* A linear equation does not care how fast u changes. */
    const double running = m.plasma > 0 ? running_speed(terms, &m, pace->duration) : 0;
    const double speed = m.plasma > 0 ? fmax(m.speed, running) : 0;
    pace->rate = fmax(fmax(m.plasma, m.rate), speed / m.scale / 2);
    if (grid->lattice) /* whose shortest waves are as real as any */
        pace->rate = fmax(pace->rate, sqrt(sgnb_highest_frequency2(sgnb_terms_extremes(terms))));
    pace->frequency = size > 0 ? fmin(sqrt(sizes[BEND] / size), m.cell) : 0;
    /* A driven fluxon narrows to McLaughlin and Scott's Lorentz factor, and its waves are as fast.
     */
    if (is_weak(&m, m.push))
        pace->frequency =
            fmax(pace->frequency,
                 SGNB_PI / 4 * fmax(running, fmin(running + m.swept, m.scale * m.cell)) / m.scale);
    return SGNB_OK;
}

sgnb_status sgnb_pace_begin(const sgnb_terms *terms, double t, double duration, sgnb_pace *pace)
{
    const double tau = 1 / fmax(cell_rate(terms->grid), sqrt(sgnb_terms_stiffness(terms)));
    *pace = (sgnb_pace){duration, .least = SGNB_UNIT_FACTORS, .most = SGNB_UNIT_FACTORS};
    for (int term = 0; term < SGNB_TERM_TEMPERATURE; term++) {
        sgnb_signal_size size;
        if (!sgnb_terms_modulate(terms, term))
            continue;
        SGNB_TRY(sgnb_signal_survey(terms, SGNB_SIGNAL_FACTOR + term, t, duration, tau, &size));
        /* With no end in sight, a function may yet rise to the coefficient that was given. */
        const bool unknown = !isfinite(duration) && !sgnb_terms_table(terms, term);
        pace->least.of[term] = fmax(size.centre - size.swing, 0);
        pace->most.of[term] = fmax(size.centre + size.swing, unknown);
        pace->rate = fmax(pace->rate, size.rate);
    }
    return SGNB_OK;
}

sgnb_status sgnb_pace_complete(const sgnb_terms *terms, double t, const double *u, const double *v,
                               sgnb_pace *pace)
{
    sgnb_field *state[2] = {NULL, NULL};
    const sgnb_status status = estimate(terms, t, u, v, state, pace);
    sgnb_field_release(state[0]);
    sgnb_field_release(state[1]);
    return status;
}

double sgnb_pace_life(const sgnb_terms *terms, const sgnb_pace *pace)
{
    const double omega = sgnb_pace_omega(pace);
    return fmin(pace->duration, 1 / (terms->alpha.min + terms->beta * omega * omega));
}
