/* libnetcdf made fit for use inside a library: one thread at a time, silent, and on local files. */
#ifndef SGNB_NETCDF_LIBRARY_H
#define SGNB_NETCDF_LIBRARY_H

#include "core/error.h"

#include <netcdf.h>

typedef char sgnb_nc_name[NC_MAX_NAME + 1];

/* Every use of libnetcdf lies between these. Never wait for another rank there: it may in turn be
 * waiting for a thread that wants the lock. */
void sgnb_nc_lock(void);
void sgnb_nc_unlock(void);

/* Turns a code from libnetcdf, or an errno, into a status: "cannot <action> <path>: <cause>". */
sgnb_status sgnb_nc_status(int code, const char *action, const char *path);

/* Like open(2), but only for a regular file. `fd` is -1 on failure. */
sgnb_status sgnb_nc_open_file(const char *path, int flags, int *fd);

/* Calls `start`, which is nc_open or nc_create, on the file `path` that is open as `fd`. */
int sgnb_nc_start(int (*start)(const char *, int, int *), const char *path, int fd, int mode,
                  int *ncid);

/* A short text attribute, or "" if there is none. */
void sgnb_nc_text(int ncid, int variable, const char *name, sgnb_nc_name text);

/* Reads a numeric attribute. Returns its length, 0 if there is none, or -1 if it is text or has
 * more than `most` values. */
int sgnb_nc_numbers(int ncid, int variable, const char *name, int most, double *values);

#endif
