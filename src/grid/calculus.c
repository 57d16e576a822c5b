/* Gradients and values between points, from the polynomial through the nearest points. */
#include "core/numbers.h"
#include "grid/values.h"

#include <inttypes.h>
#include <math.h>

enum {
    MAX_NODES = 2 * SGNB_MAX_RADIUS + 1
};

/* The nodes first, first + 1, ... of a line, and what each contributes. */
typedef struct {
    int64_t first;
    int count;
    double weights[MAX_NODES];
} window;

/* order + 1 nodes around `centre`, shifted to stay between the walls. */
static window window_around(const sgnb_line *line, int64_t centre)
{
    window w = {.first = centre - line->radius, .count = 2 * line->radius + 1};
    if (!line->axis.periodic) {
        w.count = (int)sgnb_min(w.count, line->points);
        w.first = sgnb_clamp(w.first, 0, line->points - w.count);
    }
    return w;
}

/* Lagrange's basis polynomial of node j at s, without the factor of node `skip`. */
static double basis(int count, int j, int skip, double s)
{
    double product = 1;
    for (int m = 0; m < count; m++)
        if (m != j && m != skip)
            product *= (s - m) / (j - m);
    return product;
}

/* The derivative at node `at`, as weights of the other nodes' differences from it. */
static window derivative_at(const sgnb_line *line, int64_t at)
{
    window w = window_around(line, at);
    const int own = (int)(at - w.first);
    for (int j = 0; j < w.count; j++)
        w.weights[j] = j == own ? 0 : basis(w.count, j, own, own) / (j - own) / line->h;
    return w;
}

static sgnb_status read_turns(const sgnb_grid *grid, const int64_t *given, int64_t *turns)
{
    for (int i = 0; given && i < grid->dim; i++) {
        SGNB_TRY(sgnb_grid_check_turns(grid, i, given[i]));
        turns[i] = given[i];
    }
    return SGNB_OK;
}

static void differentiate(const sgnb_grid *grid, const sgnb_rows *u, int axis, const sgnb_rows *out)
{
    const sgnb_line *const line = &grid->line[axis];
    const int64_t step = axis == 0 ? 1 : u->stride, middle = line->points / 2;
    const window inner = derivative_at(line, middle);
    for (int64_t y = 0; y < grid->ny; y++) {
        for (int64_t x = 0; x < grid->nx; x++) {
            const int64_t at = axis == 0 ? x : grid->first_row + y;
            const bool near_wall =
                line->closure && (at < line->radius || at >= line->points - line->radius);
            const window w = near_wall ? derivative_at(line, at) : inner;
            const int64_t first = w.first - (near_wall ? at : middle);
            const double *const here = sgnb_at(u, x, y);
            double sum = 0;
            for (int j = 0; j < w.count; j++)
                sum += w.weights[j] * (here[(first + j) * step] - *here);
            *sgnb_at(out, x, y) = sum;
        }
    }
}

static sgnb_status check_gradient(const sgnb_grid *grid, const double *u, int axis,
                                  const double *out)
{
    SGNB_TRY(sgnb_check_array(grid, "u", u));
    SGNB_TRY(sgnb_grid_check_axis(grid, axis));
    return sgnb_check_output(grid, "out", out, "u", u);
}

sgnb_status sgnb_grid_gradient(const sgnb_grid *grid, const int64_t *turns, const double *u,
                               int axis, double *out)
{
    SGNB_TRY(SGNB_NOT_NULL(grid));
    int64_t winding[2] = {0, 0};
    SGNB_AGREE(grid->team, read_turns(grid, turns, winding));
    SGNB_AGREE_EQUAL(grid->team, check_gradient(grid, u, axis, out), "axis and turns", axis,
                     (double)winding[0], (double)winding[1]);
    sgnb_field *field = NULL, *gradient = NULL;
    sgnb_status status = sgnb_field_copy_of(grid, u, &field);
    if (status == SGNB_OK)
        status = sgnb_field_ensure(grid, &gradient);
    if (status == SGNB_OK) {
        sgnb_field_fill_ghosts(grid, &field, 1, MAX_NODES, MAX_NODES);
        sgnb_field_wind_ghosts(grid, field, winding);
        differentiate(grid, &field->rows, axis, &gradient->rows);
        status = sgnb_export_result(grid, "the gradient", gradient, out);
    }
    sgnb_field_release(field);
    sgnb_field_release(gradient);
    return status;
}

static window value_at(const sgnb_line *line, double x)
{
    const double s = (x - line->coordinates[0]) / line->h;
    window w = window_around(line, (int64_t)floor(s + 0.5));
    for (int j = 0; j < w.count; j++)
        w.weights[j] = basis(w.count, j, j, s - (double)w.first);
    return w;
}

static sgnb_status read_point(const sgnb_grid *grid, const double *x, double *point)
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

/* Interpolates along row y of the window, or leaves *value alone if another rank has that row. */
static sgnb_status along_row(const sgnb_grid *grid, const int64_t *turns, const double *u,
                             const window *w, int64_t y, double *value)
{
    const int64_t y_laps = sgnb_floor_div(y, grid->line[1].points);
    const int64_t row = y - y_laps * grid->line[1].points - grid->first_row;
    if (row < 0 || row >= grid->ny)
        return SGNB_OK;
    double sum = 0;
    for (int j = 0; j < w->count; j++) {
        const int64_t x = w->first + j, x_laps = sgnb_floor_div(x, grid->nx);
        const int64_t i = row * grid->nx + x - x_laps * grid->nx;
        if (!isfinite(u[i]))
            return SGNB_FAIL(SGNB_ERR_NOT_FINITE, "u[%" PRId64 "] is %g; it must be finite", i,
                             u[i]);
        const double wound = (double)x_laps * (double)turns[0] + (double)y_laps * (double)turns[1];
        sum += w->weights[j] * (u[i] + 2 * SGNB_PI * wound);
    }
    return sgnb_return_result("the value", sum, value);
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
    double point[2] = {0, 0};
    SGNB_AGREE(grid->team, read_turns(grid, turns, winding));
    SGNB_AGREE(grid->team, read_point(grid, x, point));
    SGNB_AGREE_EQUAL(grid->team, check_interpolate(u, value), "x and turns", point[0], point[1],
                     (double)winding[0], (double)winding[1]);

    const window across = value_at(&grid->line[0], point[0]);
    const window up = value_at(&grid->line[1], point[1]);
    double rows[MAX_NODES] = {0};
    sgnb_status status = SGNB_OK;
    for (int j = 0; status == SGNB_OK && j < up.count; j++) {
        rows[j] = -HUGE_VAL;
        status = along_row(grid, winding, u, &across, up.first + j, &rows[j]);
    }
    SGNB_AGREE(grid->team, status);
    sgnb_team_maximum(grid->team, rows, up.count);
    double sum = 0;
    for (int j = 0; j < up.count; j++)
        sum += up.weights[j] * rows[j];
    return sgnb_return_result("the value", sum, value);
}
