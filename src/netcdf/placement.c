#include "netcdf/placement.h"

#include "stepper/companion.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    BLOCK = 1024 /* coordinates in one read */
};

typedef enum {
    ALONG_X = 0,
    ALONG_Y = 1,
    ALONG_TIME,
    UNKNOWN
} direction;

typedef struct {
    sgnb_nc_name name;
    size_t length;
    direction along;
    bool unlimited;
    int group, coordinates; /* the variable that holds them, or -1 */
} dimension;

/* "x", "X", "nx" and "x_cell" all say x. "x1" does not, as its partner may be "x2". */
static direction direction_of(const char *name)
{
    static const struct {
        const char *word;
        direction along;
    } words[] = {{"x", ALONG_X},         {"nx", ALONG_X},      {"y", ALONG_Y},
                 {"ny", ALONG_Y},        {"t", ALONG_TIME},    {"nt", ALONG_TIME},
                 {"time", ALONG_TIME},   {"step", ALONG_TIME}, {"frame", ALONG_TIME},
                 {"record", ALONG_TIME}, {"times", ALONG_TIME}};
    const size_t length = strcspn(name, "_");
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        if (strlen(words[i].word) == length && strncasecmp(name, words[i].word, length) == 0)
            return words[i].along;
    return UNKNOWN;
}

static bool is_unlimited(int group, int id)
{
    int count = 0, ids[NC_MAX_DIMS];
    if (nc_inq_unlimdims(group, &count, NULL) || count > NC_MAX_DIMS ||
        nc_inq_unlimdims(group, &count, ids))
        return false;
    for (int i = 0; i < count; i++)
        if (ids[i] == id)
            return true;
    return false;
}

/* The coordinates are the variable along the dimension alone that has its name, or else is called
 * x or y. */
static void find_coordinates(const sgnb_nc_variable *field, int group, int id, dimension *found)
{
    int variables = 0;
    (void)nc_inq_nvars(group, &variables);
    for (int variable = 0; variable < variables; variable++) {
        sgnb_nc_name name;
        int rank = 0, only = -1;
        if ((group == field->ncid && variable == field->id) ||
            nc_inq_varndims(group, variable, &rank) || rank != 1 ||
            nc_inq_var(group, variable, name, NULL, NULL, &only, NULL) || only != id)
            continue;
        const bool is_axis = strcasecmp(name, "x") == 0 || strcasecmp(name, "y") == 0;
        if (strcasecmp(name, found->name) != 0 && !(is_axis && found->coordinates < 0))
            continue;
        found->group = group;
        found->coordinates = variable;
        if (found->along == UNKNOWN)
            found->along = direction_of(name);
        sgnb_nc_text(group, variable, "axis", name);
        if (found->along == UNKNOWN)
            found->along = direction_of(name);
    }
}

static sgnb_status describe(const sgnb_nc_variable *field, int id, dimension *found)
{
    *found = (dimension){.coordinates = -1};
    SGNB_TRY(sgnb_nc_status(nc_inq_dim(field->ncid, id, found->name, &found->length), "read",
                            field->path));
    if (found->length == 0)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "%s in %s has no records along %s", field->name,
                         field->path, found->name);
    found->along = direction_of(found->name);
    int group = field->ncid;
    do {
        found->unlimited |= is_unlimited(group, id);
        if (found->coordinates < 0)
            find_coordinates(field, group, id, found);
    } while (nc_inq_grp_parent(group, &group) == NC_NOERR);
    return SGNB_OK;
}

/* Lists the dimensions that remain without time and those of length 1, and returns their number. */
static int spatial_dimensions(const dimension *all, int rank, int dim, int *spatial)
{
    int count = 0, series = -1;
    for (int d = rank - 1; d >= 0; d--)
        if (all[d].along == ALONG_TIME && all[d].length > 1)
            series = d;
    for (int d = 0; d < rank; d++)
        if (all[d].length > 1 && d != series)
            spatial[count++] = d;
    if (series < 0 && count == dim + 1 && all[spatial[0]].unlimited &&
        all[spatial[0]].along == UNKNOWN)
        memmove(spatial, spatial + 1, (size_t)--count * sizeof *spatial);
    return count;
}

static sgnb_status fail_shape(const sgnb_nc_variable *field, const dimension *all,
                              const sgnb_grid *grid)
{
    char found[SGNB_MESSAGE_SIZE] = "", rows[32] = "";
    for (int d = 0; d < field->rank; d++) {
        const size_t used = strlen(found);
        (void)snprintf(found + used, sizeof found - used, "%s%.40s = %zu", d ? ", " : "",
                       all[d].name, all[d].length);
    }
    if (sgnb_grid_dimension(grid) == 2)
        (void)snprintf(rows, sizeof rows, "y = %" PRId64 ", ", sgnb_grid_global_points(grid, 1));
    return SGNB_FAIL(SGNB_ERR_FORMAT,
                     "%s in %s has the shape (%s), but the grid has (%sx = %" PRId64 ")",
                     field->name, field->path, found, rows, sgnb_grid_global_points(grid, 0));
}

static sgnb_status check_coordinates(const char *path, const dimension *along,
                                     const sgnb_grid *grid, int axis, bool *descending)
{
    *descending = false;
    if (along->coordinates < 0)
        return SGNB_OK;
    sgnb_nc_variable stored;
    SGNB_TRY(sgnb_nc_describe(along->group, along->coordinates, path, &stored));
    const size_t points = along->length, one = 1;
    double block[BLOCK];
    SGNB_TRY(sgnb_nc_read(&stored, &(size_t){0}, &one, &block[0]));
    SGNB_TRY(sgnb_nc_read(&stored, &(size_t){points - 1}, &one, &block[1]));
    *descending = block[0] > block[1];

    /* A rank has only its own y, so the points come from the axis. They may have been printed with
     * few digits or held as floats, but must not pass for points half a cell away. */
    sgnb_grid_facts facts;
    sgnb_grid_describe(grid, &facts);
    const sgnb_axis *span = &facts.axes[axis];
    const double h = (span->upper - span->lower) / (double)span->cells;
    const double first = span->lower + (facts.scheme == SGNB_CC ? h / 2 : 0);
    const double reach = fmax(fabs(span->lower), fabs(span->upper));
    const double rounding =
        2 * (stored.type == NC_FLOAT ? (double)FLT_EPSILON : DBL_EPSILON) * reach;
    const double tolerance = 1e-3 * h + rounding;

    for (size_t start = 0; start < points; start += BLOCK) {
        const size_t count = points - start < BLOCK ? points - start : BLOCK;
        SGNB_TRY(sgnb_nc_read(&stored, &start, &count, block));
        for (size_t i = start; i < start + count; i++) {
            const double wanted = first + h * (double)(*descending ? points - 1 - i : i);
            if (fabs(block[i - start] - wanted) > tolerance)
                return SGNB_FAIL(SGNB_ERR_FORMAT,
                                 "the coordinates in %s differ from the grid's: %s[%zu] is %.10g, "
                                 "where the grid has %s = %.10g",
                                 path, stored.name, i, block[i - start], axis ? "y" : "x", wanted);
        }
    }
    return SGNB_OK;
}

/* Whether the names and lengths allow these dimensions to be the grid's axes. */
static bool fits(const dimension *all, const int *chosen, const sgnb_grid *grid)
{
    const int dim = sgnb_grid_dimension(grid);
    for (int axis = 0; axis < dim; axis++) {
        const dimension *along = &all[chosen[axis]];
        if (along->length != (size_t)sgnb_grid_global_points(grid, axis) ||
            (dim == 2 && along->along != UNKNOWN && along->along != (direction)axis))
            return false;
    }
    return true;
}

sgnb_status sgnb_nc_place(const sgnb_nc_variable *variable, const sgnb_grid *grid,
                          sgnb_nc_placement *placement)
{
    dimension all[SGNB_NC_MAX_RANK] = {0};
    for (int d = 0; d < variable->rank; d++) {
        SGNB_TRY(describe(variable, variable->dimensions[d], &all[d]));
        placement->last[d] = all[d].length - 1;
    }
    const int dim = sgnb_grid_dimension(grid) == 2 ? 2 : 1;
    int spatial[SGNB_NC_MAX_RANK] = {0};
    if (spatial_dimensions(all, variable->rank, dim, spatial) != dim)
        return fail_shape(variable, all, grid);

    /* (y, x) comes first, so it is the reading of a square that nothing else decides. */
    sgnb_status status = SGNB_OK;
    bool fitted = false;
    for (int swapped = 0; swapped < dim; swapped++) {
        placement->dimension[0] = spatial[swapped ? 0 : dim - 1];
        placement->dimension[1] = spatial[swapped];
        if (!fits(all, placement->dimension, grid))
            continue;
        fitted = true;
        status = SGNB_OK;
        for (int axis = 0; axis < dim && status == SGNB_OK; axis++)
            status = check_coordinates(variable->path, &all[placement->dimension[axis]], grid, axis,
                                       &placement->descending[axis]);
        if (status != SGNB_ERR_FORMAT)
            return status;
    }
    return fitted ? status : fail_shape(variable, all, grid);
}
