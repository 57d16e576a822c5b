#include "allocator.h"

#include <SuiteSparse_config.h>

#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void __real_free(void *block), __wrap_free(void *block);

static _Atomic int64_t tried, failed, live;
static int64_t first_failure, failure_count;

void fail_allocations(int64_t successes, int64_t failures)
{
    first_failure = tried + successes;
    failure_count = failures;
}

int64_t allocations_tried(void)
{
    return tried;
}

int64_t allocations_failed(void)
{
    return failed;
}

int64_t live_blocks(void)
{
    return live;
}

static bool granted(void)
{
    const int64_t place = tried++ - first_failure;
    if (place < 0 || place >= failure_count)
        return true;
    failed++;
    errno = ENOMEM;
    return false;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size)
{
    return granted() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return granted() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size)
{
    if (!block)
        return __wrap_malloc(size);
    return granted() ? __real_realloc(block, size) : NULL;
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}

/* The linker cannot wrap the calls of a shared library, so CHOLMOD is told where to allocate. */
__attribute__((constructor)) static void route_cholmod(void)
{
#if SUITESPARSE_MAIN_VERSION >= 7
    SuiteSparse_config_malloc_func_set(__wrap_malloc);
    SuiteSparse_config_calloc_func_set(__wrap_calloc);
    SuiteSparse_config_realloc_func_set(__wrap_realloc);
    SuiteSparse_config_free_func_set(__wrap_free);
#else
    SuiteSparse_config.malloc_func = __wrap_malloc;
    SuiteSparse_config.calloc_func = __wrap_calloc;
    SuiteSparse_config.realloc_func = __wrap_realloc;
    SuiteSparse_config.free_func = __wrap_free;
#endif
}
