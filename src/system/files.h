/* Files. A new one is written as a draft beside the old, flushed, and then renamed over it.
 *
 * A function gives NULL, or else the verb that failed, such as "replace". errno then has the cause,
 * which may be one of ours. */
#ifndef SGNB_SYSTEM_FILES_H
#define SGNB_SYSTEM_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SGNB_NOT_REGULAR = -1,
    SGNB_READ_ONLY = -2
};

enum {
    SGNB_PATH_SIZE = 4096
};

typedef struct {
    int file;                    /* open for writing, or -1 */
    char target[SGNB_PATH_SIZE]; /* with links followed, so that they stay links */
    char folder[SGNB_PATH_SIZE], name[SGNB_PATH_SIZE + 64];
} sgnb_draft;

/* Refuses a read-only file. Call sgnb_draft_finish even after a failure. */
const char *sgnb_draft_open(sgnb_draft *draft, const char *path);

/* Puts the draft in the old file's place if it is whole, and otherwise removes it. */
const char *sgnb_draft_finish(const sgnb_draft *draft, bool whole);

/* Opens a regular file for reading. Close it even after a failure, unless it is -1. */
const char *sgnb_file_open(const char *path, int *file, int64_t *size);
void sgnb_file_close(int file);

/* Reads or writes some of the bytes, and gives their number, or -1. */
int64_t sgnb_file_move(int file, int64_t offset, void *bytes, size_t count, bool writing);

#endif
