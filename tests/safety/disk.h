/* Makes the library's calls on files go wrong. */
#ifndef TESTS_SAFETY_DISK_H
#define TESTS_SAFETY_DISK_H

#include <stdbool.h>

typedef enum {
    DISK_SOUND,
    DISK_FAILS,    /* the chosen call fails with ENOSPC */
    DISK_KILLS,    /* the process dies at the chosen call, or halfway through it if it writes */
    DISK_STUTTERS, /* reads and writes are interrupted, or move a few bytes, by turns */
    DISK_SHRINKS   /* reads from the chosen call on meet the end of the file */
} disk_fault;

typedef struct {
    int calls;
    int open_files;
    const char *struck;     /* the function that met the fault, or NULL */
    bool renamed, unsynced; /* whether a rename took place, and did so before an fsync */
} disk_log;

/* Starts a new log. Calls count from 0. */
void disk_begin(disk_fault fault, int call);
disk_log disk_end(void);

#endif
