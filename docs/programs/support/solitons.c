#include "support.h"

#include <math.h>
#include <stddef.h>

double kink(double s)
{
    return 4 * atan(exp(s));
}

double sech(double s)
{
    return 1 / cosh(s);
}

static double two_lines_u(const double *x, double t, void *user)
{
    (void)t, (void)user;
    return kink(x[0]) + kink(x[1]);
}

const problem two_lines = {.dim = 2, .x = {-6, 6}, .y = {-6, 6}, .u = two_lines_u};

static double breather_u(const double *x, double t, void *user)
{
    (void)user;
    const double omega = 0.6;
    const double m = sqrt(1 - omega * omega);
    return 4 * atan(m / omega * cos(omega * t) * sech(m * x[0]));
}

const problem breather = {.dim = 1, .x = {-30, 30}, .u = breather_u};

static double line_u(const double *x, double t, void *user)
{
    (void)user;
    return kink(x[0] + x[1] - t);
}

/* u_x and u_y, which are the outward derivatives on the upper walls. */
static double line_slope(const double *x, double t, void *user)
{
    (void)user;
    return 2 * sech(x[0] + x[1] - t);
}

/* u_t, and the outward derivative on the lower walls. */
static double line_minus_slope(const double *x, double t, void *user)
{
    return -line_slope(x, t, user);
}

simulation line_soliton_create(const options *o)
{
    static const problem line = {
        .dim = 2, .x = {-7, 7}, .y = {-7, 7}, .u = line_u, .v = line_minus_slope};
    const simulation s = simulation_create(&line, o);
    check(sgnb_boundary_set_neumann(s.boundary, SGNB_X_LOWER, line_minus_slope, NULL));
    check(sgnb_boundary_set_neumann(s.boundary, SGNB_X_UPPER, line_slope, NULL));
    check(sgnb_boundary_set_neumann(s.boundary, SGNB_Y_LOWER, line_minus_slope, NULL));
    check(sgnb_boundary_set_neumann(s.boundary, SGNB_Y_UPPER, line_slope, NULL));
    return s;
}

/* The distance inside the nearest ring, in widths of its wall. */
static double inside_ring(const double *x, const bool *mirrored_in_y)
{
    const double dy = *mirrored_in_y ? fabs(x[1] + 10) - 7 : x[1] + 7;
    return (4 - hypot(fabs(x[0] + 10) - 7, dy)) / 0.436;
}

static double rings_u(const double *x, double t, void *user)
{
    (void)t;
    return kink(inside_ring(x, user));
}

static double rings_v(const double *x, double t, void *user)
{
    (void)t;
    return 4.13 * sech(inside_ring(x, user));
}

const problem two_rings = {
    .dim = 2, .x = {-30, 10}, .y = {-21, 7}, .u = rings_u, .v = rings_v, .user = &(bool){false}};

const problem four_rings = {
    .dim = 2, .x = {-30, 10}, .y = {-30, 10}, .u = rings_u, .v = rings_v, .user = &(bool){true}};
