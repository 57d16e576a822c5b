/* Memory and files that last for one test. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include "check.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PATH_SIZE = 1024
};

typedef struct block {
    struct block *next;
    double data[];
} block;

static block *blocks;
static char folder[PATH_SIZE / 2];

void *scratch_bytes(size_t size)
{
    block *fresh = calloc(1, sizeof(block) + size);
    REQUIRE(fresh != NULL);
    fresh->next = blocks;
    blocks = fresh;
    return fresh->data;
}

double *scratch(int64_t count)
{
    return scratch_bytes((size_t)count * sizeof(double));
}

double *scratch_copy(const double *values, int64_t count)
{
    return memcpy(scratch(count), values, (size_t)count * sizeof(double));
}

const char *scratch_path(const char *name)
{
    if (!*folder) {
        const char *parent = getenv("TMPDIR");
        (void)snprintf(folder, sizeof folder, "%s/sgnb-test-XXXXXX", parent ? parent : "/tmp");
        REQUIRE(mkdtemp(folder) != NULL);
    }
    char *path = scratch_bytes(PATH_SIZE);
    (void)snprintf(path, PATH_SIZE, "%s/%s", folder, name);
    return path;
}

void release_scratch(void)
{
    DIR *listing = *folder ? opendir(folder) : NULL;
    if (listing) {
        for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
            if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
                (void)remove(scratch_path(entry->d_name));
        closedir(listing);
        rmdir(folder);
    }
    *folder = '\0';
    while (blocks) {
        block *next = blocks->next;
        free(blocks);
        blocks = next;
    }
}
