/* What differs between operating systems, apart from files. No other folder asks which it is on. */
#ifndef SGNB_SYSTEM_SYSTEM_H
#define SGNB_SYSTEM_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* MinGW's own printf would be checked as Microsoft's. */
#if defined __MINGW32__ && !defined __clang__
#define SGNB_PRINTF gnu_printf
#else
#define SGNB_PRINTF printf
#endif

enum {
    SGNB_MAX_CORES = 1024
};

/* What errno says. */
void sgnb_system_describe_error(char *text, size_t size);

/* Asks for huge pages, where there are any. */
void sgnb_system_advise_huge_pages(void *first, size_t bytes);

/* Whether this process is a fork of one that had loaded the library. */
bool sgnb_system_has_forked(void);

/* Sets to 1 the elements, of SGNB_MAX_CORES, for the cores that this process may run on. */
void sgnb_system_mark_cores(int *allowed);

/* What this process shares with those started beside it: the cores of its cpuset or its machine,
 * and the cores that a quota of time keeps busy, which are SGNB_MAX_CORES without one. */
typedef struct {
    int cores, quota;
} sgnb_allowance;

/* `root` goes in front of the system's own paths, and is "" outside a test. */
sgnb_allowance sgnb_system_allowance(const char *root);

/* OpenMP's limits for the calling thread: on the threads of a region, and on nested regions. They
 * also reach a runtime that only CHOLMOD brought. Without one they are 0, and cannot be set. */
int sgnb_system_thread_limit(void);
void sgnb_system_set_thread_limit(int threads);
int sgnb_system_level_limit(void);
void sgnb_system_set_level_limit(int levels);

#endif
