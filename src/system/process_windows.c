#include "system/system.h"

#ifdef _WIN32

#include <errno.h>
#include <string.h>
#include <windows.h>

void sgnb_system_describe_error(char *text, size_t size)
{
    (void)strerror_s(text, size, errno);
}

void sgnb_system_advise_huge_pages(void *first, size_t bytes)
{
    (void)first, (void)bytes;
}

bool sgnb_system_has_forked(void)
{
    return false;
}

void sgnb_system_mark_cores(int *allowed)
{
    DWORD_PTR own = 0, all = 0;
    if (!GetProcessAffinityMask(GetCurrentProcess(), &own, &all) || own == 0)
        own = 1;
    for (; own; own >>= 1)
        *allowed++ = (int)(own & 1);
}

sgnb_allowance sgnb_system_allowance(const char *root)
{
    (void)root;
    SYSTEM_INFO facts;
    GetSystemInfo(&facts);
    return (sgnb_allowance){(int)facts.dwNumberOfProcessors, SGNB_MAX_CORES};
}

#endif
