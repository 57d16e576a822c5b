#include "system/files.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

enum {
    MAX_ATTEMPTS = 1000
};

_Static_assert(SGNB_PATH_SIZE >= PATH_MAX, "realpath needs room for any path");

static const char *check_regular(const struct stat *facts)
{
    errno = SGNB_NOT_REGULAR;
    return S_ISREG(facts->st_mode) ? NULL : "use";
}

/* The length of a path up to and with its last slash. */
static int folder_length(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* realpath refuses a link to a file that is not there yet. Returns false if the path grows too
 * long. */
static bool follow_dangling_links(char *path)
{
    char link[PATH_MAX];
    for (int i = 0; i < MAX_ATTEMPTS; i++) {
        const ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0)
            return true;
        const ssize_t kept = link[0] == '/' ? 0 : folder_length(path);
        if (kept + length >= PATH_MAX)
            break;
        memcpy(path + kept, link, (size_t)length);
        path[kept + length] = '\0';
    }
    errno = ENAMETOOLONG;
    return false;
}

static bool find_target(sgnb_draft *d, const char *path)
{
    if (!realpath(path, d->target)) {
        const bool is_new = errno == ENOENT;
        if (is_new)
            (void)snprintf(d->target, sizeof d->target, "%s", path);
        if (!is_new || !follow_dangling_links(d->target))
            return false;
    }
    (void)snprintf(d->folder, sizeof d->folder, "%.*s.", folder_length(d->target), d->target);
    return true;
}

/* A rename would not ask. Root may write anywhere, but is held to the mode too. */
static const char *check_writable(const sgnb_draft *d, const struct stat *old)
{
    if ((old->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) &&
        (faccessat(AT_FDCWD, d->target, W_OK, AT_EACCESS) == 0 || errno != EACCES))
        return NULL;
    errno = SGNB_READ_ONLY;
    return "replace";
}

static const char *create(sgnb_draft *d, mode_t mode)
{
    errno = EEXIST;
    for (int i = 0; d->file < 0 && errno == EEXIST && i < MAX_ATTEMPTS; i++) {
        (void)snprintf(d->name, sizeof d->name, "%s/.sgnb-%ld-%d.tmp", d->folder, (long)getpid(),
                       i);
        d->file = open(d->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    }
    return d->file < 0 ? "write" : NULL;
}

/* Where a file has such a list, the mode's bits for the group mean something else. */
static void copy_access_list(const sgnb_draft *d)
{
#ifdef __linux__
    static const char key[] = "system.posix_acl_access";
    char list[8192];
    const ssize_t size = getxattr(d->target, key, list, sizeof list);
    if (size > 0)
        (void)fsetxattr(d->file, key, list, (size_t)size, 0);
    else if (errno == ENODATA)
        (void)fremovexattr(d->file, key);
#else
    (void)d;
#endif
}

/* Only root can keep another's ownership. A group that cannot be kept matters only if it has
 * rights of its own. Some file systems have no modes, and refuse to change one. */
static const char *inherit_permissions(const sgnb_draft *d, const struct stat *old)
{
    const bool group_matters = (old->st_mode >> 3 & S_IRWXO) != (old->st_mode & S_IRWXO);
    struct stat fresh;
    if (fstat(d->file, &fresh) != 0)
        return "write";
    if (fchown(d->file, old->st_uid, old->st_gid) != 0 && fresh.st_gid != old->st_gid &&
        fchown(d->file, (uid_t)-1, old->st_gid) != 0 && group_matters)
        return "keep the group of";
    copy_access_list(d);
    (void)fchmod(d->file, old->st_mode & 0777);
    return NULL;
}

const char *sgnb_draft_open(sgnb_draft *draft, const char *path)
{
    *draft = (sgnb_draft){.file = -1};
    struct stat old;
    if (!find_target(draft, path))
        return "write";
    if (stat(draft->target, &old) != 0)
        return create(draft, 0666);
    const char *failed = check_regular(&old);
    failed = failed ? failed : check_writable(draft, &old);
    failed = failed ? failed : create(draft, 0600);
    return failed ? failed : inherit_permissions(draft, &old);
}

/* Flushing the folder makes the new name last. Either file is whole, so that may fail. */
static const char *publish(const sgnb_draft *d)
{
    if (rename(d->name, d->target) != 0)
        return "replace";
    const int folder = open(d->folder, O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        (void)close(folder);
    }
    return NULL;
}

const char *sgnb_draft_finish(const sgnb_draft *draft, bool whole)
{
    if (draft->file < 0)
        return NULL;
    const char *failed = whole && fsync(draft->file) != 0 ? "flush" : NULL;
    int cause = errno;
    if (close(draft->file) != 0 && !failed) {
        failed = "close";
        cause = errno;
    }
    if (whole && !failed) {
        failed = publish(draft);
        cause = errno;
    }
    if (failed || !whole)
        (void)unlink(draft->name);
    errno = cause;
    return failed;
}

/* Without O_NONBLOCK, opening a pipe would wait for a writer. */
const char *sgnb_file_open(const char *path, int *file, int64_t *size)
{
    struct stat facts;
    *file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (*file < 0 || fstat(*file, &facts) != 0)
        return "open";
    *size = facts.st_size;
    return check_regular(&facts);
}

void sgnb_file_close(int file)
{
    (void)close(file);
}

int64_t sgnb_file_move(int file, int64_t offset, void *bytes, size_t count, bool writing)
{
    const size_t part = count < 1U << 30 ? count : 1U << 30; /* macOS refuses 2 GiB at once */
    return writing ? pwrite(file, bytes, part, offset) : pread(file, bytes, part, offset);
}

#endif
