#include "problems.h"

SHARED_FUNCTION(uniform, *(const double *)user)
SHARED_FUNCTION(ring, kink(3 - hypot(x, y)))
SHARED_FUNCTION(breather, 4 * atan(0.8 * cos(0.6 * t) / (0.6 * cosh(0.8 * x))))
FUNCTION(line, kink(x + y - t))
FUNCTION(line_rising, 2 / cosh(x + y - t))
FUNCTION(line_falling, -2 / cosh(x + y - t))

setup on_square(setup s, int64_t cells)
{
    s.x = s.y = walls(-7, 7, cells);
    return s;
}

errors error_from(const fixture *f, sgnb_function exact, void *user)
{
    const double *u = fixture_sample(f, exact, sgnb_stepper_time(f->stepper), user);
    return (errors){max_difference(f->u, u, f->size), rms_difference(f->u, u, f->size)};
}

errors line_soliton_error(setup s, int64_t cells, int64_t steps)
{
    s.tau = 1 / (double)steps;
    fixture f = fixture_open(on_square(s, cells));
    for (int side = 0; side < 4; side++)
        CHECK_OK(sgnb_boundary_set_neumann(f.boundary, (sgnb_side)side,
                                           side % 2 ? line_rising : line_falling, NULL));
    if (s.method == SGNB_SAV)
        CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, 0));
    fixture_start(&f, 0, line, line_falling, NULL);
    fixture_step(&f, steps);
    const errors error = error_from(&f, line, NULL);
    fixture_close(&f);
    return error;
}

void cosine_potential(int64_t count, const double *u, double *value, double *slope, void *user)
{
    (void)user;
    for (int64_t i = 0; i < count; i++) {
        value[i] = 2 * sin(u[i] / 2) * sin(u[i] / 2);
        slope[i] = sin(u[i]);
    }
}

void quartic_potential(int64_t count, const double *u, double *value, double *slope, void *user)
{
    (void)user;
    for (int64_t i = 0; i < count; i++) {
        const double well = u[i] * u[i] - 1;
        value[i] = well * well / 4;
        slope[i] = well * u[i];
    }
}

SHARED_FUNCTION(fluxon_at_5, kink((x - 5) / 0.6))
SHARED_FUNCTION(fluxon_at_5_v, 2 * 0.8 / 0.6 / cosh((x - 5) / 0.6))
