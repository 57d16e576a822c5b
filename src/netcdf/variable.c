#include "netcdf/variable.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* By type. Bytes have no default fill, since any of their values may be data. */
static const struct {
    int signed_bits;
    double fill;
} types[NC_UINT64 + 1] = {
    [NC_BYTE] = {8, NAN},
    [NC_SHORT] = {16, NC_FILL_SHORT},
    [NC_INT] = {32, NC_FILL_INT},
    [NC_INT64] = {64, (double)NC_FILL_INT64},
    [NC_UBYTE] = {0, NAN},
    [NC_USHORT] = {0, NC_FILL_USHORT},
    [NC_UINT] = {0, NC_FILL_UINT},
    [NC_UINT64] = {0, (double)NC_FILL_UINT64},
    [NC_FLOAT] = {0, NC_FILL_FLOAT},
    [NC_DOUBLE] = {0, NC_FILL_DOUBLE},
};

/* A number as the variable would hold it. A float's marks are often given as doubles. */
static double as_stored(const sgnb_nc_variable *variable, double number)
{
    if (variable->type == NC_FLOAT)
        return (float)number;
    return number < 0 ? number + variable->modulus : number;
}

/* Leaves `values` alone if the attribute is absent. Adds its length to `count`. */
static sgnb_status attribute(const sgnb_nc_variable *variable, const char *name, int most,
                             double *values, int *count)
{
    const int length = sgnb_nc_numbers(variable->ncid, variable->id, name, most, values);
    if (length < 0)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "the %s of %s in %s is text, or has too many values",
                         name, variable->name, variable->path);
    *count += length;
    return SGNB_OK;
}

static sgnb_status describe_missing(sgnb_nc_variable *variable)
{
    double *marks = variable->marks, *valid = variable->valid;
    int fills = 0, limits = 0;
    SGNB_TRY(attribute(variable, "_FillValue", 1, marks, &fills));
    variable->mark_count = fills;
    SGNB_TRY(attribute(variable, "missing_value", SGNB_NC_MAX_MARKS - 1, marks + fills,
                       &variable->mark_count));
    valid[0] = valid[1] = NAN;
    SGNB_TRY(attribute(variable, "valid_min", 1, &valid[0], &limits));
    SGNB_TRY(attribute(variable, "valid_max", 1, &valid[1], &limits));
    SGNB_TRY(attribute(variable, "valid_range", 2, valid, &limits));

    for (int i = 0; i < variable->mark_count; i++)
        marks[i] = as_stored(variable, marks[i]);
    for (int i = 0; i < 2; i++)
        valid[i] = as_stored(variable, valid[i]);
    variable->default_fill =
        fills || limits >= 2 ? (double)NAN : as_stored(variable, types[variable->type].fill);
    return SGNB_OK;
}

sgnb_status sgnb_nc_describe(int ncid, int id, const char *path, sgnb_nc_variable *variable)
{
    *variable = (sgnb_nc_variable){.path = path, .ncid = ncid, .id = id, .scale = 1};
    SGNB_TRY(sgnb_nc_status(
        nc_inq_var(ncid, id, variable->name, &variable->type, &variable->rank, NULL, NULL), "read",
        path));
    if (variable->type == NC_CHAR || variable->type > NC_UINT64)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "%s in %s is not numeric", variable->name, path);
    if (variable->rank > SGNB_NC_MAX_RANK)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "%s in %s has %d dimensions, and at most %d are read",
                         variable->name, path, variable->rank, SGNB_NC_MAX_RANK);
    SGNB_TRY(sgnb_nc_status(nc_inq_vardimid(ncid, id, variable->dimensions), "read", path));

    sgnb_nc_name flag;
    sgnb_nc_text(ncid, id, "_Unsigned", flag);
    if (strcasecmp(flag, "true") == 0 && types[variable->type].signed_bits)
        variable->modulus = ldexp(1, types[variable->type].signed_bits);
    variable->offset = -0.0; /* which, unlike +0, keeps the sign of a zero */
    SGNB_TRY(attribute(variable, "scale_factor", 1, &variable->scale, &(int){0}));
    SGNB_TRY(attribute(variable, "add_offset", 1, &variable->offset, &(int){0}));
    return describe_missing(variable);
}

/* Why a number is missing, or NULL if it is not. */
static const char *flaw(const sgnb_nc_variable *variable, double stored, double value)
{
    if (!isfinite(value))
        return "is not finite";
    for (int i = 0; i < variable->mark_count; i++)
        if (stored == variable->marks[i])
            return "is its _FillValue or missing_value";
    if (stored == variable->default_fill)
        return "marks unwritten data, unless the variable has a _FillValue of its own";
    if (stored < variable->valid[0] || stored > variable->valid[1])
        return "is outside its valid range";
    return NULL;
}

static sgnb_status fail_missing(const sgnb_nc_variable *variable, const size_t *start,
                                const size_t *count, size_t index, double stored, const char *why)
{
    char place[SGNB_NC_MAX_RANK * 24] = "";
    for (int d = 0; d < variable->rank; d++) {
        size_t along = index;
        for (int inner = d + 1; inner < variable->rank; inner++)
            along /= count[inner];
        const size_t used = strlen(place);
        (void)snprintf(place + used, sizeof place - used, "[%zu]", start[d] + along % count[d]);
    }
    return SGNB_FAIL(SGNB_ERR_FORMAT, "%s has a missing value at %s%s: %g %s", variable->path,
                     variable->name, place, stored, why);
}

sgnb_status sgnb_nc_read(const sgnb_nc_variable *variable, const size_t *start, const size_t *count,
                         double *values)
{
    SGNB_TRY(sgnb_nc_status(nc_get_vara_double(variable->ncid, variable->id, start, count, values),
                            "read", variable->path));
    size_t size = 1;
    for (int d = 0; d < variable->rank; d++)
        size *= count[d];
    for (size_t i = 0; i < size; i++) {
        const double stored = as_stored(variable, values[i]);
        values[i] = variable->scale * stored + variable->offset;
        const char *why = flaw(variable, stored, values[i]);
        if (why)
            return fail_missing(variable, start, count, i, stored, why);
    }
    return SGNB_OK;
}
