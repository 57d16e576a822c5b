/* The open snapshot file, on the one rank that has it.
 *
 * libnetcdf writes the header, but not the values. It counts a record as soon as one of its values
 * is put, cannot take that back after a failed write, and does not order the count after the data
 * on disk. Here the values go in sequence, and a commit then raises the count with a single write.
 */
#ifndef SGNB_NETCDF_ARCHIVE_H
#define SGNB_NETCDF_ARCHIVE_H

#include "netcdf/classic.h"

#include <sgnb.h>

typedef struct {
    char *path;
    int fd;
    sgnb_nc_layout layout;
    int64_t position; /* of the next value */
    int error;        /* the errno of the first failed put since the last commit */
    bool unfinished;  /* created here, and still without its fixed variables */
} sgnb_nc_archive;

/* Each starts from a zeroed archive, which must be closed even after a failure. */
sgnb_status sgnb_nc_archive_create(sgnb_nc_archive *archive, const sgnb_stepper *stepper,
                                   const char *path);
sgnb_status sgnb_nc_archive_resume(sgnb_nc_archive *archive, const sgnb_stepper *stepper,
                                   const char *path, double *latest);

/* Writes the next values. The commit reports a failure. */
void sgnb_nc_archive_put(sgnb_nc_archive *archive, const double *values, int64_t count);

/* Keeps what was put, if `status` and every put are good, and else drops it. The first commit
 * after a create is of the fixed variables, and each later one is of a record. */
sgnb_status sgnb_nc_archive_commit(sgnb_nc_archive *archive, sgnb_status status);

/* Removes an unfinished file. */
sgnb_status sgnb_nc_archive_close(sgnb_nc_archive *archive);

#endif
