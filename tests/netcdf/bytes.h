/* Whole files as bytes. */
#ifndef TESTS_NETCDF_BYTES_H
#define TESTS_NETCDF_BYTES_H

#include "support/check.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* -1 if there is no such file. */
static inline int64_t file_size(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 ? file.st_size : -1;
}

/* In scratch memory. */
static inline unsigned char *file_bytes(const char *path)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL);
    const size_t size = (size_t)file_size(path);
    unsigned char *bytes = scratch_bytes(size);
    CHECK(fread(bytes, 1, size, file) == size);
    CHECK(fclose(file) == 0);
    return bytes;
}

static inline void write_bytes(const char *path, const void *bytes, int64_t size)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(file != NULL);
    CHECK(fwrite(bytes, 1, (size_t)size, file) == (size_t)size);
    CHECK(fclose(file) == 0);
}

static inline bool same_files(const char *path, const char *other)
{
    return file_size(path) == file_size(other) &&
           memcmp(file_bytes(path), file_bytes(other), (size_t)file_size(path)) == 0;
}

#endif
