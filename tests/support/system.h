/* What the tests need of a system, where Windows has another way. */
#ifndef TESTS_SUPPORT_SYSTEM_H
#define TESTS_SUPPORT_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Makes a new folder for temporary files, and writes its path. */
bool make_temporary_folder(char *path, size_t size);

/* An empty value removes the variable. */
bool set_variable(const char *name, const char *value);

#endif
