/* Finite volumes. A face's area and a cell's volume are those of a plain grid, times a factor for a
 * radial space and the fraction that lies inside a shape. */
#include "grid/geometry.h"

#include "grid/cut.h"

#include <math.h>

/* The sphere's area at so many cells from the axis's lower end. */
static double sphere(const sgnb_grid *grid, double cells)
{
    const double r = grid->line[0].axis.lower + cells * grid->line[0].h;
    const int dimension = grid->medium->dimension;
    if (dimension == 0)
        return 1;
    return dimension == 2 ? 2 * SGNB_PI * r : 4 * SGNB_PI * r * r;
}

/* Its mean over a cell. */
static double shell(const sgnb_grid *grid, int64_t x)
{
    const double h = grid->line[0].h;
    return sphere(grid, (double)x + 0.5) + (grid->medium->dimension == 3 ? SGNB_PI * h * h / 3 : 0);
}

static double face_area(const sgnb_grid *grid, int side, int64_t x, int64_t y)
{
    return sgnb_cut_face(grid, side, x, y) *
           (side < 2 ? sphere(grid, (double)(x + side)) : shell(grid, x));
}

/* Collective. */
static void find_masses(const sgnb_grid *grid)
{
    const sgnb_medium *const self = grid->medium;
    if (self->level.field)
        sgnb_cut_cells(grid, self->mass, self->inverse_mass);
    SGNB_EACH_OWN_POINT (x, y, grid) {
        double *const mass = sgnb_point(self->mass, x, y);
        *mass = sgnb_coefficient_at(&self->density, x, y) * shell(grid, x) *
                (self->level.field ? *mass : 1);
        *sgnb_point(self->inverse_mass, x, y) = *mass > 0 ? 1 / *mass : 0;
    }
}

/* The harmonic mean is exact for a jump between two cells. */
static double upper_face(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    const sgnb_coefficient *const stiffness = &grid->medium->stiffness;
    const double a = sgnb_coefficient_at(stiffness, x, y);
    const int64_t index = axis ? grid->first_row + y : x;
    if (grid->line[0].radius > 1)
        return a;
    if (sgnb_has_wall(grid, 2 * axis) && index == grid->line[axis].points - 1)
        return 0;
    const double b = sgnb_coefficient_at(stiffness, x + !axis, y + axis);
    return 2 * a * b / (a + b) * face_area(grid, 2 * axis + 1, x, y);
}

static sgnb_status add_up_area(const sgnb_grid *grid)
{
    double *const rows = sgnb_allocate(grid->team, "the sums", grid->line[1].points, sizeof *rows);
    if (!rows)
        return SGNB_ERR_MEMORY;
    for (int64_t y = 0; y < grid->ny; y++) {
        sgnb_sum sum = {0, 0};
        for (int64_t x = 0; x < grid->nx; x++)
            sgnb_sum_add(&sum, sgnb_operator_weight(grid, x, y));
        rows[grid->first_row + y] = sgnb_sum_value(sum);
    }
    if (grid->team)
        grid->team->gather(grid->team, rows, 1);
    sgnb_sum area = {0, 0};
    for (int64_t y = 0; y < grid->line[1].points; y++)
        sgnb_sum_add(&area, rows[y]);
    grid->medium->area = sgnb_sum_value(area);
    free(rows);
    return SGNB_OK;
}

sgnb_status sgnb_medium_build(sgnb_grid *grid)
{
    sgnb_medium *const self = grid->medium;
    sgnb_field **const fields[] = {&self->inverse_mass, &self->mass, &self->faces[0],
                                   &self->faces[1]};
    const int axes = grid->line[0].radius > 1 ? 1 : grid->dim;
    for (int i = 0; i < 2 + axes; i++)
        SGNB_TRY(sgnb_field_ensure(grid, fields[i]));
    find_masses(grid);
    SGNB_EACH_OWN_POINT (x, y, grid)
        for (int axis = 0; axis < axes; axis++)
            *sgnb_point(self->faces[axis], x, y) = upper_face(grid, axis, x, y);
    grid->hash = 0;
    for (int i = 0; i < 2 + axes; i++) {
        sgnb_field_complete(grid, *fields[i]);
        grid->hash += i > 0 ? sgnb_hash(sgnb_field_hash(grid, *fields[i]), i) : 0;
    }
    grid->hash |= 1;
    grid->laplacian.inverse_mass = &self->inverse_mass->rows;
    grid->laplacian.stiffness = grid->laplacian.faces[0] = &self->faces[0]->rows;
    grid->laplacian.faces[1] = sgnb_field_rows(self->faces[1]);
    return add_up_area(grid);
}

void sgnb_medium_free(sgnb_medium *medium)
{
    if (!medium)
        return;
    sgnb_field *const fields[] = {medium->given_density.field,
                                  medium->given_stiffness.field,
                                  medium->density.field,
                                  medium->stiffness.field,
                                  medium->level.field,
                                  medium->mass,
                                  medium->inverse_mass,
                                  medium->faces[0],
                                  medium->faces[1]};
    for (size_t i = 0; i < sizeof fields / sizeof(sgnb_field *); i++)
        sgnb_field_release(fields[i]);
    free(medium);
}

double sgnb_wall_lift(const sgnb_grid *grid, int side, int64_t x, int64_t y)
{
    const double plain = 1 / grid->line[side / 2].weights[0];
    return grid->medium
               ? plain * face_area(grid, side, x, y) * *sgnb_point(grid->medium->inverse_mass, x, y)
               : plain;
}

/* CC has no value on the wall. It continues a stiffness that is smooth there, but not a jump. */
double sgnb_wall_stiffness(const sgnb_grid *grid, int side, int64_t x, int64_t y)
{
    if (!grid->medium)
        return 1;
    const int inward = side % 2 ? -1 : 1;
    const double a = sgnb_coefficient_at(&grid->medium->stiffness, x, y);
    const double inner = sgnb_coefficient_at(&grid->medium->stiffness, x + (side < 2 ? inward : 0),
                                             y + (side < 2 ? 0 : inward));
    return grid->scheme == SGNB_CC ? a * sqrt(sgnb_smooth_ratio(a, inner)) : a;
}

double sgnb_wall_spring(const sgnb_grid *grid, int side, int64_t x, int64_t y)
{
    return 2 / grid->line[side / 2].h * sgnb_wall_stiffness(grid, side, x, y) *
           sgnb_wall_lift(grid, side, x, y);
}

/* The rim closes the cell, so its normal is minus the sum of the open faces' normals. */
static double rim_normal(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    return sgnb_cut_face(grid, 2 * axis, x, y) - sgnb_cut_face(grid, 2 * axis + 1, x, y);
}

/* The integral of ξ n over the rim, with ξ in cells from the centre along `axis`, by Gauss's
 * theorem. It moves a weight from the centre to the rim. The offset across the axis needs no such
 * term: it sums to zero over a row of cells. */
static double rim_moment(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    return sgnb_cut_area(grid, x, y) -
           (sgnb_cut_face(grid, 2 * axis, x, y) + sgnb_cut_face(grid, 2 * axis + 1, x, y)) / 2;
}

static double lift_of(const sgnb_grid *grid, int axis, int64_t x, int64_t y, double area)
{
    return area / grid->line[axis].h * *sgnb_point(grid->medium->inverse_mass, x, y);
}

double sgnb_rim_lift(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    const double growth = axis == 0 ? sphere(grid, (double)x + 1) - sphere(grid, (double)x) : 0;
    return lift_of(grid, axis, x, y,
                   rim_normal(grid, axis, x, y) * shell(grid, x) +
                       (growth > 0 ? growth * rim_moment(grid, axis, x, y) : 0));
}

/* The change of ln a over a cell along `axis`, from across the more open face. */
static double stiffness_growth(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    const sgnb_coefficient *const a = &grid->medium->stiffness;
    double open[2];
    for (int k = 0; k < 2; k++)
        open[k] =
            sgnb_is_on_wall(grid, 2 * axis + k, x, y) ? 0 : sgnb_cut_face(grid, 2 * axis + k, x, y);
    if (open[0] + open[1] == 0)
        return 0;
    const int step = open[1] > open[0] ? 1 : -1;
    const double next = sgnb_coefficient_at(a, axis ? x : x + step, axis ? y + step : y);
    const double ratio = sgnb_smooth_ratio(next, sgnb_coefficient_at(a, x, y));
    return 2 * step * (ratio - 1) / (ratio + 1);
}

double sgnb_rim_field_lift(const sgnb_grid *grid, int axis, int64_t x, int64_t y)
{
    const double shift = stiffness_growth(grid, axis, x, y) * rim_moment(grid, axis, x, y);
    return sgnb_coefficient_at(&grid->medium->stiffness, x, y) *
           (sgnb_rim_lift(grid, axis, x, y) + lift_of(grid, axis, x, y, shift * shell(grid, x)));
}

sgnb_status sgnb_grid_volumes(const sgnb_grid *grid, double *out)
{
    SGNB_TRY(SGNB_NOT_NULL(grid));
    SGNB_AGREE(grid->team, SGNB_NOT_NULL(out));
    SGNB_EACH_OWN_POINT (x, y, grid)
        *out++ = sgnb_operator_weight(grid, x, y);
    return SGNB_OK;
}

bool sgnb_grid_equal(const sgnb_grid *a, const sgnb_grid *b)
{
    bool equal = a->scheme == b->scheme && a->dim == b->dim && a->first_row == b->first_row &&
                 a->ny == b->ny && a->hash == b->hash;
    for (int i = 0; equal && i < a->dim; i++) {
        const sgnb_axis *const p = &a->line[i].axis, *const q = &b->line[i].axis;
        equal = p->lower == q->lower && p->upper == q->upper && p->cells == q->cells &&
                p->periodic == q->periodic;
    }
    return equal;
}

double sgnb_grid_area(const sgnb_grid *grid)
{
    if (grid->medium)
        return grid->medium->area;
    double area = 1;
    for (int i = 0; i < grid->dim; i++)
        area *= grid->line[i].axis.upper - grid->line[i].axis.lower;
    return area;
}
