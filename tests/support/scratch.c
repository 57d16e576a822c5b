/* Memory and files that last for one test. */
#include "check.h"
#include "system.h"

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
    if (!*folder)
        REQUIRE(make_temporary_folder(folder, sizeof folder));
    char *path = scratch_bytes(PATH_SIZE);
    (void)snprintf(path, PATH_SIZE, "%s/%s", folder, name);
    return path;
}

/* NOLINTNEXTLINE(misc-no-recursion): folders lie in folders. */
static void remove_folder(const char *path)
{
    DIR *const listing = opendir(path);
    for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));) {
        char *const inner = scratch_bytes(PATH_SIZE);
        (void)snprintf(inner, PATH_SIZE, "%s/%s", path, entry->d_name);
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0 &&
            remove(inner) != 0)
            remove_folder(inner);
    }
    if (listing)
        closedir(listing);
    rmdir(path);
}

int64_t files_in_scratch(void)
{
    DIR *const listing = opendir(scratch_path(""));
    REQUIRE(listing != NULL);
    int64_t count = -2; /* for . and .. */
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}

void release_scratch(void)
{
    if (*folder)
        remove_folder(folder);
    *folder = '\0';
    while (blocks) {
        block *next = blocks->next;
        free(blocks);
        blocks = next;
    }
}
