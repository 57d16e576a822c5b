/* Creates derived grids. Each kind adds its part to the base's recipe. */
#include "grid/create.h"
#include "grid/geometry.h"
#include "grid/level.h"
#include "grid/patch.h"
#include "grid/values.h"

#include <inttypes.h>
#include <math.h>

/* As for a grid's spacing, these keep every entry of W and K far from overflow. */
#define SMALLEST 1e-60
#define LARGEST 1e60

typedef struct {
    const double *mass, *stiffness, *level;
    int dimension;
} addition;

static sgnb_status multiply(const sgnb_grid *grid, const char *name, const double *values,
                            sgnb_coefficient *product)
{
    if (!values)
        return SGNB_OK;
    SGNB_AGREE(grid->team, sgnb_check_array(grid, name, values));
    sgnb_field *field = NULL;
    SGNB_TRY(sgnb_field_copy_of(grid, values, &field));
    sgnb_status status = SGNB_OK;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const double value = *sgnb_point(field, x, y) *= sgnb_coefficient_at(product, x, y);
        if (status == SGNB_OK && (value < SMALLEST || value > LARGEST))
            status =
                SGNB_FAIL(SGNB_ERR_ARGUMENT,
                          "%s[%" PRId64
                          "] is %g; it must be positive, and with the base's from 1e-60 to 1e60",
                          name, y * grid->nx + x, values[y * grid->nx + x]);
    }
    sgnb_coefficient_replace(product, sgnb_coefficient_adopt(grid, field));
    return sgnb_team_agree(grid->team, status);
}

static sgnb_status fail_empty(void)
{
    return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                     "level leaves the shape empty; it must be negative inside, "
                     "over more than a cell's width. For a mask that is 1 or true "
                     "inside, give 0.5 - mask");
}

/* The part that two shapes share is where the larger level is negative. */
static sgnb_status intersect(sgnb_grid *grid, const double *values)
{
    sgnb_coefficient *const level = &grid->medium->level;
    if (!values)
        return SGNB_OK;
    sgnb_field *field = NULL;
    SGNB_TRY(sgnb_field_copy_of(grid, values, &field));
    if (sgnb_level_is_mask(grid, field))
        grid->medium->rule = SGNB_WHOLE_CELLS;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        double *const value = sgnb_point(field, x, y);
        *value = fmin(fmax(*value, sgnb_coefficient_at(level, x, y)), 1e300);
    }
    if (level->field) /* the new level holds all of the old one that is still there */
        grid->lost.kind = SGNB_NOTHING_LOST;
    sgnb_coefficient_replace(level, sgnb_coefficient_adopt(grid, field));
    if (level->field && grid->medium->rule == SGNB_TRUE_AREAS)
        sgnb_shape_find_lost(grid);
    if (level->max < 0)
        sgnb_coefficient_replace(level, sgnb_coefficient_uniform(-1e300));
    return level->min < 0 ? SGNB_OK : fail_empty();
}

static bool is_one(const sgnb_coefficient *coefficient)
{
    return coefficient->min == 1 && coefficient->max == 1;
}

/* Builds a shape as release 1.1 did, for what its files and its steps rest on. */
static sgnb_status recall_former(sgnb_grid *grid)
{
    sgnb_medium *const medium = grid->medium;
    const sgnb_cut_rule rule = medium->rule;
    medium->rule = SGNB_FACE_MEANS;
    SGNB_TRY(sgnb_medium_build(grid));
    if (medium->area > 0) {
        SGNB_TRY(sgnb_medium_find_bound(grid));
        medium->former_hash = grid->hash;
        medium->former_bound = medium->bound;
    }
    medium->rule = rule;
    return SGNB_OK;
}

static void take_given(sgnb_medium *medium)
{
    sgnb_coefficient_replace(&medium->density, sgnb_coefficient_share(&medium->given_density));
    sgnb_coefficient_replace(&medium->stiffness, sgnb_coefficient_share(&medium->given_stiffness));
}

static sgnb_status build(sgnb_grid *grid)
{
    SGNB_TRY(sgnb_medium_build(grid));
    return grid->medium->area == 0 ? fail_empty() : sgnb_medium_find_bound(grid);
}

/* A slow medium outside a shape under two cells thick gave release 1.1 steps that are too long even
 * as two halves. They must still run, so that medium stays, and the check tells of it. */
static sgnb_status build_shape(sgnb_grid *grid)
{
    sgnb_medium *const medium = grid->medium;
    SGNB_TRY(recall_former(grid));
    SGNB_TRY(sgnb_shape_extend(grid, &medium->density));
    SGNB_TRY(sgnb_shape_extend(grid, &medium->stiffness));
    SGNB_TRY(build(grid));
    const double bound = medium->bound;
    if (medium->former_bound == 0 || bound <= 4 * medium->former_bound)
        return SGNB_OK;
    take_given(medium);
    SGNB_TRY(build(grid));
    medium->leaks = medium->bound < bound;
    return SGNB_OK;
}

static sgnb_status add_medium(const sgnb_grid *base, const addition *more, sgnb_grid *grid)
{
    const sgnb_medium plain = {.given_density = sgnb_coefficient_uniform(1),
                               .given_stiffness = sgnb_coefficient_uniform(1),
                               .level = sgnb_coefficient_uniform(-1e300)};
    const sgnb_medium *const old = base->medium ? base->medium : &plain;
    sgnb_medium *const medium = grid->medium =
        sgnb_allocate(grid->team, "a grid", 1, sizeof *medium);
    if (!medium)
        return SGNB_ERR_MEMORY;
    *medium = (sgnb_medium){.given_density = sgnb_coefficient_share(&old->given_density),
                            .given_stiffness = sgnb_coefficient_share(&old->given_stiffness),
                            .level = sgnb_coefficient_share(&old->level),
                            .rule = old->rule,
                            .dimension = old->dimension + more->dimension};
    grid->has_rim |= more->level != NULL;
    SGNB_TRY(multiply(grid, "mass", more->mass, &medium->given_density));
    SGNB_TRY(multiply(grid, "stiffness", more->stiffness, &medium->given_stiffness));
    take_given(medium);
    SGNB_TRY(intersect(grid, more->level));
    if (is_one(&medium->density) && is_one(&medium->stiffness) && !medium->level.field &&
        !medium->dimension) {
        sgnb_medium_free(medium);
        grid->medium = NULL;
        return SGNB_OK;
    }
    SGNB_TRY(sgnb_medium_check_definite(grid));
    SGNB_TRY(medium->level.field ? build_shape(grid) : build(grid));
    if (!isnormal(medium->area) || !isfinite(medium->bound))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "the derived grid has a volume of %g and frequencies up to %g; choose "
                         "units in which they are nearer 1",
                         medium->area, sqrt(medium->bound));
    return SGNB_OK;
}

static sgnb_status derive(const sgnb_grid *base, addition more, sgnb_grid **grid)
{
    sgnb_grid *self = NULL;
    sgnb_status status = sgnb_grid_derive(base, &self);
    if (status == SGNB_OK)
        status = add_medium(base, &more, self);
    status = sgnb_team_status(base->team, status);
    if (status == SGNB_OK)
        *grid = self;
    else
        sgnb_grid_destroy(self);
    return status;
}

sgnb_status sgnb_grid_create_medium(const sgnb_grid *base, const double *mass,
                                    const double *stiffness, sgnb_grid **grid)
{
    const sgnb_status cleared = SGNB_CLEAR(grid);
    SGNB_TRY(SGNB_NOT_NULL(base));
    SGNB_AGREE_EQUAL(base->team, cleared, "whether mass and stiffness are given", mass != NULL,
                     stiffness != NULL);
    return derive(base, (addition){.mass = mass, .stiffness = stiffness}, grid);
}

static sgnb_status check_cells(const sgnb_grid *base, const char *kind)
{
    if (base->scheme != SGNB_CC)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED, "base has the scheme SGNB_%s, but %s needs SGNB_CC",
                         base->line[0].sbp->name, kind);
    return SGNB_OK;
}

static sgnb_status check_radial(const sgnb_grid *base, int dimension)
{
    const sgnb_axis *const radius = &base->line[0].axis;
    if (dimension != 2 && dimension != 3)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "dimension is %d; it must be 2 or 3", dimension);
    SGNB_TRY(check_cells(base, "a radial grid"));
    if (radius->lower < 0)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "base has x from lower = %g, but a radius cannot be negative",
                         radius->lower);
    if (radius->periodic)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED, "base is periodic in x, but a radius needs walls");
    if (base->dim == 2 && dimension == 3)
        return SGNB_FAIL(
            SGNB_ERR_UNSUPPORTED,
            "dimension is 3, but a base with two axes is (r, z), and needs dimension 2");
    if (base->medium && base->medium->dimension)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED, "base is radial already");
    return SGNB_OK;
}

sgnb_status sgnb_grid_create_radial(const sgnb_grid *base, int dimension, sgnb_grid **grid)
{
    const sgnb_status cleared = SGNB_CLEAR(grid);
    SGNB_TRY(SGNB_NOT_NULL(base));
    SGNB_AGREE(base->team, cleared);
    SGNB_AGREE_EQUAL(base->team, check_radial(base, dimension), "dimension", dimension);
    return derive(base, (addition){.dimension = dimension}, grid);
}

sgnb_status sgnb_grid_create_shape(const sgnb_grid *base, const double *level, sgnb_grid **grid)
{
    const sgnb_status cleared = SGNB_CLEAR(grid);
    SGNB_TRY(SGNB_NOT_NULL(base));
    SGNB_AGREE(base->team, cleared);
    SGNB_TRY(check_cells(base, "a shape"));
    if (base->dim != 2)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED, "base has one axis, but a shape needs dim = 2");
    SGNB_AGREE(base->team, sgnb_check_array(base, "level", level));
    return derive(base, (addition){.level = level}, grid);
}

sgnb_status sgnb_grid_create_lattice(const sgnb_grid *base, sgnb_grid **grid)
{
    const sgnb_status cleared = SGNB_CLEAR(grid);
    SGNB_TRY(SGNB_NOT_NULL(base));
    SGNB_AGREE(base->team, cleared);
    if (base->line[0].radius > 1)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "base has the scheme SGNB_%s, but a lattice joins only neighbours, and "
                         "needs SGNB_CC or SGNB_SBP2",
                         base->line[0].sbp->name);
    SGNB_TRY(derive(base, (addition){0}, grid));
    (*grid)->lattice = true;
    return SGNB_OK;
}
