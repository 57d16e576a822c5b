#include "disk.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <sys/stat.h>
#include <sys/types.h>

#define WRAPPED(type, name, parameters) type __real_##name parameters, __wrap_##name parameters
WRAPPED(int, open, (const char *path, int flags, ...));
WRAPPED(int, fstat, (int file, struct stat *facts));
WRAPPED(ssize_t, pread, (int file, void *bytes, size_t size, off_t offset));
WRAPPED(ssize_t, pwrite, (int file, const void *bytes, size_t size, off_t offset));
WRAPPED(int, fsync, (int file));
WRAPPED(int, close, (int file));
WRAPPED(int, rename, (const char *from, const char *to));

/* For each thread, so that concurrent saves do not race here. */
static _Thread_local disk_fault armed;
static _Thread_local int chosen;
static _Thread_local bool dirty;
static _Thread_local disk_log seen;

void disk_begin(disk_fault fault, int call)
{
    armed = fault;
    chosen = call;
    dirty = false;
    seen = (disk_log){0};
}

disk_log disk_end(void)
{
    armed = DISK_SOUND;
    return seen;
}

static bool fails(const char *function)
{
    if (seen.calls++ != chosen)
        return false;
    if (armed == DISK_KILLS)
        (void)raise(SIGKILL);
    if (armed != DISK_FAILS)
        return false;
    seen.struck = function;
    errno = ENOSPC;
    return true;
}

static bool interrupted(size_t *size)
{
    if (armed != DISK_STUTTERS)
        return false;
    *size = *size < 13 ? *size : 13;
    errno = EINTR;
    return seen.calls % 2;
}

int __wrap_open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    const int mode = flags & O_CREAT ? va_arg(arguments, int) : 0;
    va_end(arguments);
    const int file = fails("open") ? -1 : __real_open(path, flags, mode);
    seen.open_files += file >= 0;
    return file;
}

int __wrap_fstat(int file, struct stat *facts)
{
    return fails("fstat") ? -1 : __real_fstat(file, facts);
}

ssize_t __wrap_pread(int file, void *bytes, size_t size, off_t offset)
{
    if (fails("pread") || interrupted(&size))
        return -1;
    if (armed == DISK_SHRINKS && seen.calls > chosen) {
        seen.struck = "pread";
        return 0;
    }
    return __real_pread(file, bytes, size, offset);
}

ssize_t __wrap_pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    dirty = true;
    if (armed == DISK_KILLS && seen.calls == chosen)
        __real_pwrite(file, bytes, size / 2, offset);
    return fails("pwrite") || interrupted(&size) ? -1 : __real_pwrite(file, bytes, size, offset);
}

/* No test cuts the power, so the order of the calls is checked and the slow flush is left out. */
int __wrap_fsync(int file)
{
    (void)file;
    if (fails("fsync"))
        return -1;
    dirty = false;
    return 0;
}

/* As on Linux, the descriptor is gone even when close fails. */
int __wrap_close(int file)
{
    const int result = __real_close(file);
    seen.open_files -= result == 0;
    return fails("close") ? -1 : result;
}

int __wrap_rename(const char *from, const char *to)
{
    if (fails("rename"))
        return -1;
    seen.renamed = true;
    seen.unsynced |= dirty;
    return __real_rename(from, to);
}
