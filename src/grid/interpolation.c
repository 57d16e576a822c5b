#include "grid/interpolation.h"

#include "grid/medium.h"
#include "grid/patch.h"
#include "grid/values.h"

#include <inttypes.h>
#include <math.h>

static void place(const sgnb_line *line, double x, sgnb_window *w, double *offset)
{
    const double s = (x - line->coordinates[0]) / line->h;
    *w = sgnb_window_around(line, (int64_t)floor(s + 0.5));
    *offset = s - (double)w->first;
    for (int j = 0; j < w->count; j++)
        w->weights[j] = sgnb_basis(w->count, j, j, *offset);
}

void sgnb_neighbours_find(const sgnb_grid *grid, const int64_t *turns, const double *point,
                          sgnb_neighbours *n)
{
    for (int axis = 0; axis < 2; axis++)
        place(&grid->line[axis], point[axis], &n->along[axis], &n->offset[axis]);
    n->count = n->inside = 0;
    for (int j = 0; j < n->along[1].count; j++) {
        const int64_t y_laps = sgnb_floor_div(n->along[1].first + j, grid->line[1].points);
        const int64_t y = n->along[1].first + j - y_laps * grid->line[1].points - grid->first_row;
        const bool own = y >= 0 && y < grid->ny;
        for (int i = 0; i < n->along[0].count; i++, n->count++) {
            const int64_t x_laps = sgnb_floor_div(n->along[0].first + i, grid->nx);
            const int64_t x = n->along[0].first + i - x_laps * grid->nx;
            const double wound =
                (double)x_laps * (double)turns[0] + (double)y_laps * (double)turns[1];
            n->points[n->count].x = x;
            n->points[n->count].y = own ? y : -1;
            n->points[n->count].rise = 2 * SGNB_PI * wound;
            n->masses[n->count] = own ? sgnb_medium_mass(grid, x, y) : -HUGE_VAL;
        }
    }
    if (!sgnb_shape_mask(grid))
        return;
    sgnb_team_maximum(grid->team, n->masses, n->count);
    for (int k = 0; k < n->count; k++)
        n->inside += n->masses[k] > 0;
    if (n->inside == n->count)
        n->inside = 0;
}

void sgnb_neighbours_read(const sgnb_neighbours *n, const sgnb_rows *rows, double *values)
{
    for (int k = 0; k < n->count; k++)
        values[k] = n->points[k].y < 0 ? -HUGE_VAL : *sgnb_at(rows, n->points[k].x, n->points[k].y);
}

static double polynomial(const sgnb_neighbours *n, const double *values, double winding)
{
    double sum = 0;
    for (int j = 0, k = 0; j < n->along[1].count; j++) {
        double row = 0;
        for (int i = 0; i < n->along[0].count; i++, k++)
            row += n->along[0].weights[i] * (values[k] + winding * n->points[k].rise);
        sum += n->along[1].weights[j] * row;
    }
    return sum;
}

/* The plane of least squares through the points inside a shape. Across a line of them it is level.
 */
static double plane(const sgnb_neighbours *n, const double *values, double winding)
{
    const int width = n->along[0].count, count = n->count, inside = n->inside;
    double mean[3] = {0}, xx = 1e-9, xy = 0, yy = 1e-9, xu = 0, yu = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < count; k++) {
            const int column = k % width, row = k / width;
            const double point[] = {column, row, values[k] + winding * n->points[k].rise};
            for (int i = 0; pass == 0 && n->masses[k] > 0 && i < 3; i++)
                mean[i] += point[i] / inside;
            if (pass == 1 && n->masses[k] > 0) {
                const double x = point[0] - mean[0], y = point[1] - mean[1], u = point[2] - mean[2];
                xx += x * x;
                xy += x * y;
                yy += y * y;
                xu += x * u;
                yu += y * u;
            }
        }
    }
    return mean[2] + ((yy * xu - xy * yu) * (n->offset[0] - mean[0]) +
                      (xx * yu - xy * xu) * (n->offset[1] - mean[1])) /
                         (xx * yy - xy * xy);
}

double sgnb_neighbours_blend(const sgnb_neighbours *n, const double *values, bool wound)
{
    return n->inside ? plane(n, values, wound) : polynomial(n, values, wound);
}

static sgnb_status check_values(const sgnb_grid *grid, const sgnb_neighbours *n,
                                const double *values)
{
    for (int k = 0; k < n->count; k++)
        if (n->points[k].y >= 0 && !isfinite(values[k]))
            return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "u[%" PRId64 "] is %g; it must be finite",
                             n->points[k].y * grid->nx + n->points[k].x, values[k]);
    return SGNB_OK;
}

sgnb_status sgnb_interpolate(const sgnb_grid *grid, const int64_t *turns, const sgnb_rows *u,
                             const double *point, double *value)
{
    sgnb_neighbours n;
    double values[SGNB_MAX_AROUND] = {0};
    sgnb_neighbours_find(grid, turns, point, &n);
    sgnb_neighbours_read(&n, u, values);
    SGNB_AGREE(grid->team, check_values(grid, &n, values));
    sgnb_team_maximum(grid->team, values, n.count);
    return sgnb_return_result(grid, "the value", sgnb_neighbours_blend(&n, values, true), value);
}

sgnb_status sgnb_check_point(const sgnb_grid *grid, const double *x, double *point)
{
    SGNB_TRY(SGNB_NOT_NULL(x));
    for (int i = 0; i < grid->dim; i++) {
        const sgnb_axis *const axis = &grid->line[i].axis;
        const double laps = axis->periodic ? 1e15 * grid->line[i].h : 0;
        if (!isfinite(x[i]) || x[i] < axis->lower - laps || x[i] > axis->upper + laps)
            return SGNB_FAIL(SGNB_ERR_ARGUMENT, "x[%d] is %.15g; it must be from %.15g to %.15g", i,
                             x[i], axis->lower - laps, axis->upper + laps);
        point[i] = x[i];
    }
    return SGNB_OK;
}

sgnb_status sgnb_read_point(const sgnb_grid *grid, const double *x, double *point)
{
    point[0] = point[1] = 0;
    SGNB_AGREE_EQUAL(grid->team, sgnb_check_point(grid, x, point), "x", point[0], point[1]);
    return SGNB_OK;
}

static sgnb_status check_interpolate(const double *u, const double *value)
{
    SGNB_TRY(SGNB_NOT_NULL(u));
    return SGNB_NOT_NULL(value);
}

sgnb_status sgnb_grid_interpolate(const sgnb_grid *grid, const int64_t *turns, const double *u,
                                  const double *x, double *value)
{
    SGNB_TRY(SGNB_NOT_NULL(grid));
    int64_t winding[2] = {0, 0};
    double point[2];
    SGNB_AGREE(grid->team, sgnb_read_turns(grid, turns, winding));
    SGNB_TRY(sgnb_read_point(grid, x, point));
    SGNB_AGREE_EQUAL(grid->team, check_interpolate(u, value), "turns", (double)winding[0],
                     (double)winding[1]);
    const sgnb_rows rows = sgnb_array_rows(grid, u);
    return sgnb_interpolate(grid, winding, &rows, point, value);
}

static sgnb_status check_transfer(const sgnb_grid *from, const double *u, const sgnb_grid *to,
                                  const double *out)
{
    SGNB_TRY(SGNB_NOT_NULL(to));
    if (sgnb_grid_is_shared(from) || sgnb_grid_is_shared(to))
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED, "a transfer is serial, but a grid is on several "
                                               "ranks; gather the field on one");
    if (from->dim != to->dim)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "from has dim = %d and to has %d; they must be equal",
                         from->dim, to->dim);
    for (int i = 0; i < to->dim; i++) {
        const sgnb_axis *const axis = &from->line[i].axis;
        const double first = to->line[i].coordinates[0],
                     last = to->line[i].coordinates[to->line[i].points - 1];
        const double slack = (axis->periodic ? 1e15 : 1e-9) * from->line[i].h;
        if (first < axis->lower - slack || last > axis->upper + slack)
            return SGNB_FAIL(
                SGNB_ERR_ARGUMENT,
                "to has points from %.15g to %.15g along axis %d, outside the walls of "
                "from, which are at %.15g and %.15g",
                first, last, i, axis->lower, axis->upper);
    }
    SGNB_TRY(sgnb_check_array(from, "u", u));
    SGNB_TRY(SGNB_NOT_NULL(out));
    return sgnb_check_output((uintptr_t)out < (uintptr_t)u ? to : from, "out", out, "u", u);
}

sgnb_status sgnb_grid_transfer(const sgnb_grid *from, const int64_t *turns, const double *u,
                               const sgnb_grid *to, double *out)
{
    SGNB_TRY(SGNB_NOT_NULL(from));
    SGNB_TRY(check_transfer(from, u, to, out));
    int64_t winding[2] = {0, 0};
    SGNB_TRY(sgnb_read_turns(from, turns, winding));
    sgnb_field *result = NULL;
    SGNB_TRY(sgnb_field_ensure(to, &result));
    const sgnb_rows rows = sgnb_array_rows(from, u);
    sgnb_status status = SGNB_OK;
    SGNB_EACH_OWN_POINT (x, y, to) {
        const double point[] = {to->line[0].coordinates[x], to->line[1].coordinates[y]};
        if (status == SGNB_OK)
            status = sgnb_interpolate(from, winding, &rows, point, sgnb_point(result, x, y));
    }
    if (status == SGNB_OK)
        sgnb_field_export(to, result, out);
    sgnb_field_release(result);
    return status;
}
