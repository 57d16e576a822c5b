#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for RTLD_DEFAULT */
#endif

#include "netcdf/library.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

void sgnb_nc_lock(void)
{
    pthread_mutex_lock(&mutex);
}

void sgnb_nc_unlock(void)
{
    pthread_mutex_unlock(&mutex);
}

sgnb_status sgnb_nc_status(int code, const char *action, const char *path)
{
    if (code == NC_NOERR)
        return SGNB_OK;
    sgnb_set_error("cannot %s %s: %s", action, path, nc_strerror(code));
    if (code == NC_ENOMEM || code == ENOMEM)
        return SGNB_ERR_MEMORY;
    return code > 0 ? SGNB_ERR_IO : SGNB_ERR_FORMAT;
}

sgnb_status sgnb_nc_open_file(const char *path, int flags, int *fd)
{
    *fd = -1;
    if (!*path)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "path must not be empty");
    /* Without O_NONBLOCK a named pipe would wait for its other end. */
    *fd = open(path, flags | O_CLOEXEC | O_NONBLOCK, 0666);
    if (*fd < 0 && errno == EEXIST)
        return SGNB_FAIL(SGNB_ERR_IO,
                         "%s already exists: remove it, or continue it with sgnb_netcdf_resume",
                         path);
    if (*fd < 0)
        return sgnb_nc_status(errno, flags & O_CREAT ? "create" : "open", path);
    struct stat file;
    const int error = fstat(*fd, &file) == 0 ? 0 : errno;
    if (!error && S_ISREG(file.st_mode))
        return SGNB_OK;
    if (flags & O_EXCL)
        (void)unlink(path);
    close(*fd);
    *fd = -1;
    SGNB_TRY(sgnb_nc_status(error, "open", path));
    return SGNB_FAIL(SGNB_ERR_IO, "cannot open %s: it is not a regular file", path);
}

/* HDF5 prints each failed look-up, even in a sound file. The switch for that belongs to the thread,
 * and libnetcdf turns it off only in the first thread to call. It may be built without HDF5. */
static void silence_hdf5(void)
{
    int (*set_printer)(int64_t stack, void *printer, void *data) = NULL;
    const void *symbol = dlsym(RTLD_DEFAULT, "H5Eset_auto2");
    memcpy(&set_printer, &symbol, sizeof set_printer);
    if (set_printer)
        set_printer(0, NULL, NULL);
}

int sgnb_nc_start(int (*start)(const char *, int, int *), const char *path, int fd, int mode,
                  int *ncid)
{
    /* libnetcdf would fetch "scheme://...", which no canonical path can be. It would also turn
     * backslashes into slashes, and so open another file. */
    char local[PATH_MAX];
    if (!realpath(path, local) || strchr(local, '\\'))
        (void)snprintf(local, sizeof local, "/dev/fd/%d", fd);
    silence_hdf5();
    return start(local, mode, ncid);
}

void sgnb_nc_text(int ncid, int variable, const char *name, sgnb_nc_name text)
{
    nc_type type = NC_NAT;
    size_t length = 0;
    char *string = NULL;
    memset(text, 0, sizeof(sgnb_nc_name));
    (void)nc_inq_att(ncid, variable, name, &type, &length);
    if (type == NC_CHAR && length <= NC_MAX_NAME)
        (void)nc_get_att_text(ncid, variable, name, text);
    if (type == NC_STRING && length == 1 && !nc_get_att_string(ncid, variable, name, &string)) {
        (void)snprintf(text, sizeof(sgnb_nc_name), "%s", string ? string : "");
        nc_free_string(1, &string);
    }
}

int sgnb_nc_numbers(int ncid, int variable, const char *name, int most, double *values)
{
    size_t length = 0;
    if (nc_inq_attlen(ncid, variable, name, &length) == NC_ENOTATT)
        return 0;
    if (length > (size_t)most || nc_get_att_double(ncid, variable, name, values))
        return -1;
    return (int)length;
}
