#include "core/memory.h"

#include "core/error.h"

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 2 << 20
};

static sgnb_status check_allocated(const void *block, const char *what, double bytes)
{
    return block ? SGNB_OK
                 : SGNB_FAIL(SGNB_ERR_MEMORY, "out of memory: %s needs %.0f bytes", what, bytes);
}

void *sgnb_allocate(sgnb_team *team, const char *what, int64_t count, size_t size)
{
    void *block = (uint64_t)count <= PTRDIFF_MAX / size ? calloc((size_t)count, size) : NULL;
    const sgnb_status status = check_allocated(block, what, (double)count * (double)size);
    if (sgnb_team_agree(team, status) == SGNB_OK)
        return block;
    free(block);
    return NULL;
}

static char *align_up(void *pointer, size_t alignment)
{
    return (char *)pointer + (-(uintptr_t)pointer & (alignment - 1));
}

/* A column tile meets a new small page on every row, so large fields ask for huge ones. */
static void advise_huge_pages(const sgnb_buffer *buffer)
{
    char *const first = align_up(buffer->data, HUGE_PAGE);
    const ptrdiff_t bytes = (char *)(buffer->data + buffer->count) - first;
    sgnb_system_advise_huge_pages(first, (size_t)(bytes - bytes % HUGE_PAGE));
}

sgnb_status sgnb_buffer_reserve(sgnb_team *team, const char *what, int64_t count,
                                sgnb_buffer *buffer)
{
    double grow = count > buffer->count;
    sgnb_team_maximum(team, &grow, 1);
    if (grow == 0)
        return SGNB_OK;
    if (count < buffer->count)
        count = buffer->count;
    void *block = sgnb_allocate(team, what, count + CACHE_LINE / 8, sizeof(double));
    if (!block)
        return sgnb_no_memory(team);
    free(buffer->block);
    *buffer = (sgnb_buffer){(void *)align_up(block, CACHE_LINE), count, block};
    if (count >= 2 * HUGE_PAGE / 8)
        advise_huge_pages(buffer);
    return SGNB_OK;
}

void sgnb_buffer_free(sgnb_buffer *buffer)
{
    free(buffer->block);
    *buffer = (sgnb_buffer){0};
}
