/* NetCDF files written and read by libnetcdf alone, as another program would. */
#ifndef TESTS_NETCDF_FILES_H
#define TESTS_NETCDF_FILES_H

#include "support/fixture.h"

#include <netcdf.h>
#include <sgnb_netcdf.h>

#define NC(call) (CHECK_EQUAL(call, NC_NOERR) ? (void)0 : abandon_test())

/* One way to save a field. Zeros give doubles in the oldest format, with ascending coordinates. */
typedef struct {
    const char *roles;    /* of the dimensions: x, y, t for three records, or 1 for a single one */
    const char *names[4]; /* of the dimensions; the role by default */
    int format;           /* flags for nc_create */
    nc_type type, coordinate_type;
    double scale, offset; /* packed unless the scale is 0 */
    bool descending[2];
    bool bare;      /* without coordinates */
    bool unlimited; /* along the first dimension */
    bool deflated;
    const char *group;
} input;

/* Saves `field` as the variable "phi". Records before the last hold other values. */
void write_input(const char *path, const sgnb_grid *grid, const double *field, input how);

/* A NULL `variable` is the file itself. */
void set_numbers(const char *path, const char *variable, const char *name, nc_type type, int count,
                 const double *values);
void set_text(const char *path, const char *variable, const char *name, const char *text);
void set_value(const char *path, const char *variable, const size_t *index, double value);
void rename_variable(const char *path, const char *from, const char *to);

/* Results are in scratch memory. `count` may be NULL. */
double *stored_values(const char *path, const char *variable, int64_t *count);
double *stored_numbers(const char *path, const char *name, int count);
const char *stored_text(const char *path, const char *name);

#endif
