#include "extras.h"

typedef enum {
    MASS,
    STIFFNESS,
    LEVEL
} kind;

/* Not scratch memory, whose allocation some tests make fail. */
static double fields[3 * 50000];

/* Each is periodic over the grid's box. */
static void fill(setup s, const sgnb_grid *grid, kind which, double *out)
{
    const int64_t nx = sgnb_grid_points(grid, 0);
    for (int64_t i = 0; i < sgnb_grid_size(grid); i++) {
        const double x =
            2 * PI * (sgnb_grid_coordinates(grid, 0)[i % nx] - s.x.lower) / (s.x.upper - s.x.lower);
        const double y = s.y.cells ? 2 * PI * (sgnb_grid_coordinates(grid, 1)[i / nx] - s.y.lower) /
                                         (s.y.upper - s.y.lower)
                                   : 0;
        const double values[] = {1.3 + 0.3 * sin(x + 2 * y), 0.9 + 0.1 * cos(x - y + 1),
                                 cos(x - 1) + cos(y - 2) - 1.2};
        out[i] = values[which];
    }
}

static bool has_shape(setup s)
{
    return s.extras & EXTRA_SHAPE && s.scheme == SGNB_CC && s.y.cells;
}

sgnb_status derive_grid(setup s, sgnb_grid **grid)
{
    if (!s.extras)
        return SGNB_OK;
    const int64_t size = sgnb_grid_size(*grid);
    REQUIRE(3 * size <= COUNT(fields));
    for (int which = MASS; which <= LEVEL; which++)
        fill(s, *grid, (kind)which, fields + which * size);
    const bool wanted[] = {s.extras & EXTRA_MEDIUM, has_shape(s),
                           s.extras & EXTRA_RADIAL && s.scheme == SGNB_CC && !s.x.periodic &&
                               s.x.lower >= 0};
    sgnb_grid *latest = NULL;
    sgnb_status status = SGNB_OK;
    for (int i = 0; status == SGNB_OK && i < COUNT(wanted); i++) {
        if (!wanted[i])
            continue;
        sgnb_grid *const previous = latest;
        const sgnb_grid *const base = latest ? latest : *grid;
        status = i == 0   ? sgnb_grid_create_medium(base, fields, fields + size, &latest)
                 : i == 1 ? sgnb_grid_create_shape(base, fields + LEVEL * size, &latest)
                          : sgnb_grid_create_radial(base, s.y.cells ? 2 : 3, &latest);
        sgnb_grid_destroy(previous);
    }
    if (latest) {
        sgnb_grid_destroy(*grid);
        *grid = latest;
    }
    return status;
}

static double profile(const double *x, double t, void *user)
{
    return 0.4 + 0.3 * sin(x[0] - x[1] + (user ? 1.3 * t : 0));
}

static double pulse(double t, void *user)
{
    (void)user;
    return 0.5 * cos(t * t / 8);
}

sgnb_status set_extra_wall(const fixture *f, setup s, int axis)
{
    static char moves;
    const sgnb_axis along = axis ? s.y : s.x;
    const sgnb_side side = axis ? SGNB_Y_UPPER : SGNB_X_LOWER;
    if (!along.cells || along.periodic || !(s.extras & (EXTRA_FIXED | EXTRA_MOVING)))
        return SGNB_OK;
    if (s.extras & EXTRA_MOVING || along.cells % 3 == 0)
        return sgnb_boundary_set_dirichlet(f->boundary, side, profile,
                                           s.extras & EXTRA_MOVING ? &moves : NULL);
    return sgnb_boundary_set_dirichlet_value(f->boundary, side, 0.3 + axis);
}

sgnb_status set_extra_potential(const fixture *f, setup s)
{
    if (!(s.extras & EXTRA_SERIES))
        return SGNB_OK;
    if (s.x.cells % 2)
        return sgnb_model_set_harmonics(f->model, 3, (const double[]){0.8, -0.2, 0.05},
                                        (const double[]){0.1, 0.1, 0});
    return sgnb_model_set_polynomial(f->model, 4, (const double[]){0.5, 0.1, -0.2, 0, 0.02}, 5);
}

static double wobble(double t, void *user)
{
    (void)user;
    return 0.7 + 0.3 * sin(2 * t);
}

/* The table has jumps and corners, on the ends of steps from t = 0.3 and within them. */
static sgnb_status set_factors(const fixture *f, setup s)
{
    static const double values[] = {0.2, 0.5, 0.9, 0.6, 0, 0.8, 0.3, 1};
    double times[] = {-200, 2, 2, 3.4, 3.4, 6.5, 9, 90};
    for (int i = 0; i < COUNT(times); i++)
        times[i] = 0.3 + times[i] * s.tau;
    sgnb_status status = SGNB_OK;
    for (int term = 0; status == SGNB_OK && term <= SGNB_TERM_TEMPERATURE; term++) {
        const int64_t choice = (s.x.cells + s.y.cells + (int)s.method + term * term) % 5;
        if (choice < 2)
            status = sgnb_model_modulate(f->model, (sgnb_term)term, wobble, NULL);
        else if (choice < 4)
            status = sgnb_model_modulate_by_table(f->model, (sgnb_term)term, COUNT(times), times,
                                                  values);
    }
    return status;
}

sgnb_status set_extra_drives(const fixture *f, setup s)
{
    sgnb_status status = s.extras & EXTRA_FACTORS ? set_factors(f, s) : SGNB_OK;
    if (status == SGNB_OK && s.extras & EXTRA_DRIVE) {
        double *const shape = s.x.cells % 3 ? fields : NULL;
        if (shape)
            fill(s, f->grid, MASS, shape);
        status = s.x.cells % 2 ? sgnb_model_set_drive(f->model, shape, pulse, NULL)
                               : sgnb_model_set_ac_drive(f->model, shape, 0.4, 1.1, 0.2);
    }
    if (status == SGNB_OK && s.extras & EXTRA_FIELD)
        status = sgnb_boundary_set_field(f->boundary, (const double[]){0.3, -0.2});
    if (status == SGNB_OK && s.extras & EXTRA_FIELD && has_shape(s))
        status = sgnb_boundary_set_flux(f->boundary, SGNB_RIM, 0.1);
    return status;
}

sgnb_status set_extra_noise(const fixture *f, setup s, double beta)
{
    if (!(s.extras & EXTRA_NOISE) || s.order > 2 || s.method == SGNB_RUNGE_KUTTA)
        return SGNB_OK;
    const sgnb_status status = sgnb_model_set_damping(f->model, 0.2, beta);
    return status ? status : sgnb_model_set_noise(f->model, 0.01, 0x123456789abcdef);
}

void set_extras(const fixture *f, setup s)
{
    REQUIRE_OK(set_extra_wall(f, s, 0));
    REQUIRE_OK(set_extra_wall(f, s, 1));
    REQUIRE_OK(set_extra_potential(f, s));
    REQUIRE_OK(set_extra_drives(f, s));
    REQUIRE_OK(set_extra_noise(f, s, s.method == SGNB_EXPLICIT ? 0 : 0.01));
}
