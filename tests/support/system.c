#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include "system.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <io.h>

bool make_temporary_folder(char *path, size_t size)
{
    (void)snprintf(path, size, "%s/sgnb-test-XXXXXX", getenv("TEMP"));
    return _mktemp(path) && mkdir(path) == 0;
}

bool set_variable(const char *name, const char *value)
{
    return _putenv_s(name, value) == 0;
}
#else
#include <unistd.h>

bool make_temporary_folder(char *path, size_t size)
{
    const char *const parent = getenv("TMPDIR");
    (void)snprintf(path, size, "%s/sgnb-test-XXXXXX", parent ? parent : "/tmp");
    return mkdtemp(path) != NULL;
}

bool set_variable(const char *name, const char *value)
{
    return (*value ? setenv(name, value, 1) : unsetenv(name)) == 0;
}
#endif
