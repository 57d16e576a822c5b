#include "netcdf/schema.h"

#include "netcdf/library.h"
#include "stepper/companion.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    FORMAT_VERSION = 1,
    RECORD_VARIABLES = SGNB_NC_SCALARS + 2,
    GRID_ATTRIBUTES = 4
};

/* Returns from the caller if libnetcdf's `call` fails. */
#define NC_TRY(call)                                                                               \
    do {                                                                                           \
        const int failure = (call);                                                                \
        if (failure)                                                                               \
            return failure;                                                                        \
    } while (0)

static const struct {
    const char *name, *long_name;
} record[RECORD_VARIABLES] = {
    {"time", "time"},
    {"true_energy", "true energy"},
    {"modified_energy", "modified energy"},
    {"mean_phase", "mean phase"},
    {"supercurrent", "total supercurrent"},
    {"work", "work since the state was set"},
    {"dissipation", "dissipation since the state was set"},
    {"sav_drift", "relative drift of SAV's scalar"},
    {"tau", "time step"},
    {"order", "order in time"},
    {"sav_shift", "SAV's shift"},
    {"alpha", "damping (NaN if it is a field)"},
    {"beta", "surface loss"},
    {"bias", "bias (NaN if it is a field)"},
    {"u", "phase"},
    {"u_t", "time derivative of the phase"},
};

sgnb_status sgnb_nc_scalars(const sgnb_stepper *stepper, double values[SGNB_NC_SCALARS])
{
    *values++ = sgnb_stepper_time(stepper);
    for (int quantity = SGNB_TRUE_ENERGY; quantity <= SGNB_SAV_DRIFT; quantity++)
        SGNB_TRY(sgnb_stepper_measure(stepper, (sgnb_quantity)quantity, values++));
    sgnb_stepper_facts run;
    sgnb_stepper_describe(stepper, &run);
    const double settings[] = {run.tau, run.order, run.shift, run.alpha, run.beta, run.bias};
    memcpy(values, settings, sizeof settings);
    return SGNB_OK;
}

/* The attributes that identify a grid, with the scheme. Each has a value for each axis. */
static const char *const grid_attributes[GRID_ATTRIBUTES] = {"cells", "lower", "upper", "periodic"};

static int grid_attribute(const sgnb_grid *grid, int attribute, double values[2])
{
    sgnb_grid_facts facts;
    sgnb_grid_describe(grid, &facts);
    for (int d = 0; d < facts.dim; d++) {
        const sgnb_axis *axis = &facts.axes[d];
        const double all[] = {(double)axis->cells, axis->lower, axis->upper, axis->periodic};
        values[d] = all[attribute];
    }
    return facts.dim;
}

static void name_medium(const sgnb_grid *grid, bool former, sgnb_nc_name name)
{
    sgnb_grid_facts facts;
    sgnb_grid_describe(grid, &facts);
    (void)snprintf(name, sizeof(sgnb_nc_name), "%" PRIx64,
                   former ? facts.former_medium : facts.medium);
}

static int put_text(int ncid, int variable, const char *name, const char *text)
{
    return nc_put_att_text(ncid, variable, name, strlen(text), text);
}

static int put_numbers(int ncid, const char *name, nc_type type, int count, const double *values)
{
    return nc_put_att_double(ncid, NC_GLOBAL, name, type, (size_t)count, values);
}

static int define_attributes(int ncid, const sgnb_stepper_facts *run)
{
    const int dim = sgnb_grid_dimension(run->grid);
    const double turns[] = {(double)run->turns[0], (double)run->turns[1]};
    char source[64];
    (void)snprintf(source, sizeof source, "libsgnb %s", sgnb_version());
    NC_TRY(put_text(ncid, NC_GLOBAL, "source", source));
    NC_TRY(put_numbers(ncid, "sgnb_format", NC_INT, 1, &(double){FORMAT_VERSION}));
    NC_TRY(put_text(ncid, NC_GLOBAL, "method", run->method_name));
    NC_TRY(put_text(ncid, NC_GLOBAL, "scheme", run->scheme_name));
    for (int i = 0; i < GRID_ATTRIBUTES; i++) {
        double values[2];
        grid_attribute(run->grid, i, values);
        NC_TRY(put_numbers(ncid, grid_attributes[i], NC_DOUBLE, dim, values));
    }
    sgnb_nc_name medium;
    name_medium(run->grid, false, medium);
    NC_TRY(put_text(ncid, NC_GLOBAL, "medium", medium));
    NC_TRY(put_numbers(ncid, "winding", NC_INT, dim, turns));
    NC_TRY(put_numbers(ncid, "boundary_kappa", NC_DOUBLE, 2 * dim, run->kappa));
    NC_TRY(put_numbers(ncid, "boundary_c", NC_DOUBLE, 2 * dim, run->c));
    NC_TRY(put_numbers(ncid, "boundary_g", NC_DOUBLE, 2 * dim, run->flux));
    NC_TRY(put_numbers(ncid, "boundary_fixed", NC_INT, 2 * dim, run->fixed));
    NC_TRY(put_numbers(ncid, "applied_field", NC_DOUBLE, dim, run->slope));
    NC_TRY(put_numbers(ncid, "temperature", NC_DOUBLE, 1, &run->temperature));
    NC_TRY(put_text(ncid, NC_GLOBAL, "drive", run->drive ? "custom" : "none"));
    NC_TRY(put_text(ncid, NC_GLOBAL, "potential", run->custom_potential ? "custom" : "1 - cos u"));
    return put_text(ncid, NC_GLOBAL, "source_term", run->source ? "custom" : "none");
}

static int define_variable(int ncid, const char *name, const char *long_name, int rank,
                           const int *dimensions)
{
    int variable = 0;
    NC_TRY(nc_def_var(ncid, name, NC_DOUBLE, rank, dimensions, &variable));
    NC_TRY(put_text(ncid, variable, "long_name", long_name));
    /* VTK needs this to find the time. It would take the axes "X" and "Y" for a globe's. */
    return strcmp(name, "time") == 0 ? put_text(ncid, variable, "axis", "T") : NC_NOERR;
}

static int define(int ncid, const sgnb_stepper_facts *run)
{
    const int dim = sgnb_grid_dimension(run->grid);
    int dimensions[3]; /* time, y, x */
    NC_TRY(nc_set_fill(ncid, NC_NOFILL, &(int){0}));
    NC_TRY(define_attributes(ncid, run));
    NC_TRY(nc_def_dim(ncid, "time", NC_UNLIMITED, &dimensions[0]));
    for (int d = 0; d < dim; d++) {
        const char *name = d ? "y" : "x";
        const size_t points = (size_t)sgnb_grid_global_points(run->grid, d);
        NC_TRY(nc_def_dim(ncid, name, points, &dimensions[dim - d]));
        NC_TRY(define_variable(ncid, name, name, 1, &dimensions[dim - d]));
    }
    NC_TRY(define_variable(ncid, "phi", "coefficient of the potential", dim, &dimensions[1]));
    NC_TRY(define_variable(ncid, "volume", "quadrature weight (0 outside a shape)", dim,
                           &dimensions[1]));
    for (int i = 0; i < RECORD_VARIABLES; i++)
        NC_TRY(define_variable(ncid, record[i].name, record[i].long_name,
                               i < SGNB_NC_SCALARS ? 1 : 1 + dim, dimensions));
    return nc_enddef(ncid);
}

sgnb_status sgnb_nc_write_header(const sgnb_stepper *stepper, const char *path, int fd)
{
    sgnb_stepper_facts run;
    sgnb_stepper_describe(stepper, &run);
    int64_t bytes = sizeof(double);
    for (int d = 0; d < sgnb_grid_dimension(run.grid); d++)
        bytes *= sgnb_grid_global_points(run.grid, d);
    /* Every reader knows CDF-2, but a field in it must be smaller than 4 GiB. */
    const int format = bytes < UINT32_MAX ? NC_64BIT_OFFSET : NC_64BIT_DATA;

    int ncid = 0;
    sgnb_nc_lock();
    int code = sgnb_nc_start(nc_create, path, fd, format, &ncid);
    if (!code) {
        code = define(ncid, &run);
        /* nc_enddef has written the header. nc_close would also pad the file, and so make it look
         * whole before it is. */
        (void)nc_abort(ncid);
    }
    sgnb_nc_unlock();
    return sgnb_nc_status(code, "write", path);
}

static sgnb_status check_version(int ncid, const char *path)
{
    double version = 0;
    if (sgnb_nc_numbers(ncid, NC_GLOBAL, "sgnb_format", 1, &version) != 1)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "%s is not a snapshot file: it has no sgnb_format", path);
    if (version != FORMAT_VERSION)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "%s has format version %g, and this library knows %d",
                         path, version, FORMAT_VERSION);
    return SGNB_OK;
}

static sgnb_status check_name(int ncid, const char *path, const char *name, const char *wanted)
{
    sgnb_nc_name found;
    sgnb_nc_text(ncid, NC_GLOBAL, name, found);
    if (strcmp(found, wanted) != 0)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "%s is for another %s: %s, not %s", path, name, found,
                         wanted);
    return SGNB_OK;
}

static sgnb_status check_grid(int ncid, const char *path, const sgnb_grid *grid)
{
    for (int i = 0; i < GRID_ATTRIBUTES; i++) {
        double found[2], wanted[2];
        const int dim = grid_attribute(grid, i, wanted);
        if (sgnb_nc_numbers(ncid, NC_GLOBAL, grid_attributes[i], 2, found) != dim)
            return SGNB_FAIL(SGNB_ERR_FORMAT, "%s is for another grid: it is not %d-dimensional",
                             path, dim);
        for (int d = 0; d < dim; d++)
            if (found[d] != wanted[d])
                return SGNB_FAIL(SGNB_ERR_FORMAT,
                                 "%s is for another grid: along %s it has %s = %.17g, not %.17g",
                                 path, d ? "y" : "x", grid_attributes[i], found[d], wanted[d]);
    }
    return SGNB_OK;
}

/* A file from 1.0 names no medium, and has none. One from 1.1 has another name for a shape. */
static sgnb_status check_medium(int ncid, const char *path, const sgnb_grid *grid)
{
    sgnb_nc_name found, wanted;
    sgnb_nc_text(ncid, NC_GLOBAL, "medium", found);
    for (int former = 0; former < 2; former++) {
        name_medium(grid, former, wanted);
        if (strcmp(*found ? found : "0", wanted) == 0)
            return SGNB_OK;
    }
    return SGNB_FAIL(SGNB_ERR_FORMAT,
                     "%s is for another grid: its medium, radial space or shape differs", path);
}

/* A reader needs the winding to continue u across a seam. */
static sgnb_status check_winding(int ncid, const char *path, const sgnb_stepper_facts *run)
{
    double found[2] = {0, 0};
    (void)sgnb_nc_numbers(ncid, NC_GLOBAL, "winding", 2, found);
    for (int d = 0; d < 2; d++)
        if (found[d] != (double)run->turns[d])
            return SGNB_FAIL(SGNB_ERR_FORMAT,
                             "%s is for another winding: along %s it has %.0f, not %" PRId64, path,
                             d ? "y" : "x", found[d], run->turns[d]);
    return SGNB_OK;
}

/* Another tool may have added attributes or fixed variables, but the records must be ours. */
static sgnb_status check_records(int ncid, const char *path, double *latest)
{
    int variables = 0, time = -1, found = 0;
    bool ours = !nc_inq(ncid, NULL, &variables, NULL, &time);
    for (int variable = 0; ours && variable < variables; variable++) {
        sgnb_nc_name name;
        nc_type type = NC_NAT;
        int rank = 0, dimensions[NC_MAX_VAR_DIMS];
        ours = !nc_inq_var(ncid, variable, name, &type, &rank, dimensions, NULL);
        if (rank > 0 && dimensions[0] == time)
            ours = found < RECORD_VARIABLES && type == NC_DOUBLE &&
                   strcmp(name, record[found++].name) == 0;
    }
    size_t records = 0;
    int variable = 0;
    if (!ours || found != RECORD_VARIABLES || nc_inq_dimlen(ncid, time, &records) ||
        nc_inq_varid(ncid, "time", &variable))
        return SGNB_FAIL(SGNB_ERR_FORMAT, "the variables along time in %s have been changed", path);
    if (records == 0)
        return SGNB_OK;
    const size_t last[NC_MAX_VAR_DIMS] = {records - 1};
    return sgnb_nc_status(nc_get_var1_double(ncid, variable, last, latest), "read", path);
}

static sgnb_status check(int ncid, const char *path, const sgnb_stepper *stepper, double *latest)
{
    sgnb_stepper_facts run;
    sgnb_stepper_describe(stepper, &run);
    SGNB_TRY(check_version(ncid, path));
    SGNB_TRY(check_name(ncid, path, "scheme", run.scheme_name));
    SGNB_TRY(check_grid(ncid, path, run.grid));
    SGNB_TRY(check_medium(ncid, path, run.grid));
    SGNB_TRY(check_winding(ncid, path, &run));
    SGNB_TRY(check_name(ncid, path, "method", run.method_name));
    return check_records(ncid, path, latest);
}

sgnb_status sgnb_nc_check_header(const sgnb_stepper *stepper, const char *path, int fd,
                                 double *latest)
{
    int ncid = 0;
    sgnb_nc_lock();
    sgnb_status status =
        sgnb_nc_status(sgnb_nc_start(nc_open, path, fd, NC_NOWRITE, &ncid), "read", path);
    if (status == SGNB_OK) {
        status = check(ncid, path, stepper, latest);
        (void)nc_close(ncid);
    }
    sgnb_nc_unlock();
    return status;
}
