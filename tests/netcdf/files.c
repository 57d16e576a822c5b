#include "files.h"

#include <string.h>

static void put_coordinates(int ncid, int dimension, const char *name, const sgnb_grid *grid,
                            int axis, const input *how)
{
    const int64_t points = sgnb_grid_points(grid, axis);
    double *values = scratch(points);
    for (int64_t i = 0; i < points; i++)
        values[i] = sgnb_grid_coordinates(grid, axis)[how->descending[axis] ? points - 1 - i : i];
    int id = 0;
    NC(nc_def_var(ncid, name, how->coordinate_type ? how->coordinate_type : NC_DOUBLE, 1,
                  &dimension, &id));
    NC(nc_enddef(ncid));
    NC(nc_put_vara_double(ncid, id, &(size_t){0}, &(size_t){(size_t)points}, values));
    NC(nc_redef(ncid));
}

/* The number at place `n` of the variable. */
static double stored_at(size_t n, const size_t *lengths, const sgnb_grid *grid, const double *field,
                        const input *how)
{
    size_t point = 0;
    bool last = true;
    for (size_t d = strlen(how->roles); d-- > 0; n /= lengths[d]) {
        const size_t i = n % lengths[d], mirrored = lengths[d] - 1 - i;
        if (how->roles[d] == 'x')
            point += how->descending[0] ? mirrored : i;
        else if (how->roles[d] == 'y')
            point += (how->descending[1] ? mirrored : i) * (size_t)sgnb_grid_points(grid, 0);
        else
            last &= mirrored == 0;
    }
    if (!last)
        return 0;
    return how->scale != 0 ? round((field[point] - how->offset) / how->scale) : field[point];
}

void write_input(const char *path, const sgnb_grid *grid, const double *field, input how)
{
    const int rank = (int)strlen(how.roles);
    int ncid = 0, dimensions[4], id = 0;
    size_t start[4] = {0}, lengths[4] = {0}, size = 1;
    NC(nc_create(path, how.format, &ncid));
    for (int d = 0; d < rank; d++) {
        const char role[2] = {how.roles[d]}, *name = how.names[d] ? how.names[d] : role;
        const bool spatial = *role == 'x' || *role == 'y';
        lengths[d] = *role == 't' ? 3 : 1;
        if (spatial)
            lengths[d] = (size_t)sgnb_grid_points(grid, *role - 'x');
        size *= lengths[d];
        NC(nc_def_dim(ncid, name, d == 0 && how.unlimited ? NC_UNLIMITED : lengths[d],
                      &dimensions[d]));
        if (spatial && !how.bare)
            put_coordinates(ncid, dimensions[d], name, grid, *role - 'x', &how);
    }
    int group = ncid;
    if (how.group)
        NC(nc_def_grp(ncid, how.group, &group));
    NC(nc_def_var(group, "phi", how.type ? how.type : NC_DOUBLE, rank, dimensions, &id));
    if (how.deflated)
        NC(nc_def_var_deflate(group, id, 1, 1, 1));
    if (how.scale != 0) {
        NC(nc_put_att_double(group, id, "scale_factor", NC_DOUBLE, 1, &how.scale));
        NC(nc_put_att_double(group, id, "add_offset", NC_DOUBLE, 1, &how.offset));
    }
    NC(nc_enddef(ncid));
    double *values = scratch((int64_t)size);
    for (size_t n = 0; n < size; n++)
        values[n] = stored_at(n, lengths, grid, field, &how);
    NC(nc_put_vara_double(group, id, start, lengths, values));
    NC(nc_close(ncid));
}

typedef struct {
    int ncid, id;
} place;

static place open_at(const char *path, int mode, const char *variable)
{
    place at = {.id = NC_GLOBAL};
    NC(nc_open(path, mode, &at.ncid));
    if (variable)
        NC(nc_inq_varid(at.ncid, variable, &at.id));
    return at;
}

static place redefine_at(const char *path, const char *variable)
{
    const place at = open_at(path, NC_WRITE, variable);
    NC(nc_redef(at.ncid));
    return at;
}

void set_numbers(const char *path, const char *variable, const char *name, nc_type type, int count,
                 const double *values)
{
    const place at = redefine_at(path, variable);
    NC(nc_put_att_double(at.ncid, at.id, name, type, (size_t)count, values));
    NC(nc_close(at.ncid));
}

/* In NetCDF-4 it is a string, as h5netcdf writes it. */
void set_text(const char *path, const char *variable, const char *name, const char *text)
{
    const place at = redefine_at(path, variable);
    if (nc_put_att_string(at.ncid, at.id, name, 1, &text) != NC_NOERR)
        NC(nc_put_att_text(at.ncid, at.id, name, strlen(text), text));
    NC(nc_close(at.ncid));
}

void set_value(const char *path, const char *variable, const size_t *index, double value)
{
    const place at = open_at(path, NC_WRITE, variable);
    const int code = nc_put_var1_double(at.ncid, at.id, index, &value);
    NC(nc_close(at.ncid));
    NC(code);
}

void rename_variable(const char *path, const char *from, const char *to)
{
    const place at = redefine_at(path, from);
    NC(nc_rename_var(at.ncid, at.id, to));
    NC(nc_close(at.ncid));
}

double *stored_values(const char *path, const char *variable, int64_t *count)
{
    const place at = open_at(path, NC_NOWRITE, variable);
    int rank = 0, dimensions[NC_MAX_VAR_DIMS];
    NC(nc_inq_var(at.ncid, at.id, NULL, NULL, &rank, dimensions, NULL));
    int64_t size = 1;
    for (int d = 0; d < rank; d++) {
        size_t length = 0;
        NC(nc_inq_dimlen(at.ncid, dimensions[d], &length));
        size *= (int64_t)length;
    }
    double *values = scratch(size);
    NC(nc_get_var_double(at.ncid, at.id, values));
    NC(nc_close(at.ncid));
    if (count)
        *count = size;
    return values;
}

double *stored_numbers(const char *path, const char *name, int count)
{
    const place at = open_at(path, NC_NOWRITE, NULL);
    size_t length = 0;
    double *values = scratch(count);
    NC(nc_inq_attlen(at.ncid, at.id, name, &length));
    REQUIRE(length == (size_t)count);
    NC(nc_get_att_double(at.ncid, at.id, name, values));
    NC(nc_close(at.ncid));
    return values;
}

const char *stored_text(const char *path, const char *name)
{
    const place at = open_at(path, NC_NOWRITE, NULL);
    size_t length = 0;
    NC(nc_inq_attlen(at.ncid, at.id, name, &length));
    char *text = scratch_bytes(length + 1);
    NC(nc_get_att_text(at.ncid, at.id, name, text));
    NC(nc_close(at.ncid));
    return text;
}
