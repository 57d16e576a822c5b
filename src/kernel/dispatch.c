/* Chooses among the builds of the kernels at run time. This file is compiled only once. */
#include "core/error.h"
#include "kernel/kernel.h"

#include <stdlib.h>
#include <string.h>

enum {
    AVX512,
    AVX2,
    PORTABLE
};

extern const sgnb_kernels sgnb_kernels_avx512, sgnb_kernels_avx2, sgnb_kernels_portable;

static int fastest_supported(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? AVX512
                                                                                       : AVX2;
#endif
    return PORTABLE;
}

sgnb_status sgnb_kernels_choose(int *index)
{
    static const char *const names[] = {"avx512", "avx2", "portable"};
    const char *const cap = getenv("SGNB_ISA");
    const int fastest = fastest_supported();
    for (int i = AVX512; i <= PORTABLE; i++) {
        if (!cap || !*cap || strcmp(cap, names[i]) == 0) {
            *index = i > fastest ? i : fastest;
            return SGNB_OK;
        }
    }
    return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                     "SGNB_ISA is \"%.40s\"; it must be avx512, avx2, portable or unset", cap);
}

const sgnb_kernels *sgnb_kernels_at(int index)
{
#ifdef __x86_64__
    if (index != PORTABLE)
        return index == AVX512 ? &sgnb_kernels_avx512 : &sgnb_kernels_avx2;
#endif
    (void)index;
    return &sgnb_kernels_portable;
}
