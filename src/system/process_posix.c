/* The GNU strerror_r returns its text instead of filling the buffer. */
#undef _GNU_SOURCE

#include "system/system.h"

#ifndef _WIN32

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

void sgnb_system_describe_error(char *text, size_t size)
{
    const int code = errno;
    if (strerror_r(code, text, size) != 0)
        (void)snprintf(text, size, "error %d", code);
}

void sgnb_system_advise_huge_pages(void *first, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    (void)madvise(first, bytes, MADV_HUGEPAGE);
#else
    (void)first, (void)bytes;
#endif
}

static atomic_bool forked;

static void note_fork(void)
{
    forked = true;
}

/* The host may have started threads and forked before its first call. */
__attribute__((constructor)) static void watch_for_forks(void)
{
    (void)pthread_atfork(NULL, NULL, note_fork);
}

bool sgnb_system_has_forked(void)
{
    return forked;
}

#endif
