/* A vector of doubles, and the few operations on it that C's operators do not give.
 * The library is built with -ffp-contract=off, so only `fused` ever fuses. */
#ifndef SGNB_KERNEL_SIMD_H
#define SGNB_KERNEL_SIMD_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__) && defined(__AVX512DQ__)
#include <immintrin.h>
#define LANES 8
#define STENCIL_COST 1.0
#elif defined(__AVX2__) && defined(__FMA__)
#include <immintrin.h>
#define LANES 4
#define STENCIL_COST 1.15
#else
#define LANES 2
#define STENCIL_COST 2.7
#endif

#if LANES > 2 || defined(__FP_FAST_FMA) || defined(__ARM_FEATURE_FMA)
#define HAVE_FMA 1
#else
#define HAVE_FMA 0
#endif

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")
/* NOLINTNEXTLINE(bugprone-macro-parentheses): j is a name, which this declares. */
#define EACH(j, count) UNROLL for (int j = 0; (j) < (count); (j)++)

/* Vectors to work on side by side, so that one's latency hides behind the others. */
#define GROUP 4

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t bits __attribute__((vector_size(8 * LANES)));
typedef double unaligned_vec __attribute__((vector_size(8 * LANES), aligned(8)));

INLINE vec load(const double *from)
{
    return *(const unaligned_vec *)from;
}

INLINE void store(double *to, vec value)
{
    *(unaligned_vec *)to = value;
}

INLINE vec splat(double value)
{
#if LANES == 8
    return _mm512_set1_pd(value);
#elif LANES == 4
    return _mm256_set1_pd(value);
#else
    return (vec){value, value};
#endif
}

/* a b + c, with one rounding if HAVE_FMA. */
INLINE vec fused(vec a, vec b, vec c)
{
#if LANES == 8
    return _mm512_fmadd_pd(a, b, c);
#elif LANES == 4
    return _mm256_fmadd_pd(a, b, c);
#elif HAVE_FMA
    return (vec){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
#else
    return a * b + c;
#endif
}

INLINE vec blend(bits mask, vec set, vec clear)
{
    return (vec)((mask & (bits)set) | (~mask & (bits)clear));
}

/* `value` where `weight` is not zero, and zero elsewhere, whatever the value. */
INLINE vec where(vec weight, vec value)
{
    return (vec)((bits)(weight != splat(0)) & (bits)value);
}

/* sum + weight term, where a lane of no weight may hold anything. */
INLINE vec add_weighted(vec sum, vec weight, vec term)
{
#if LANES == 8
    return _mm512_mask3_fmadd_pd(weight, term, sum,
                                 _mm512_cmp_pd_mask(weight, splat(0), _CMP_NEQ_UQ));
#else
    return fused(weight, where(weight, term), sum);
#endif
}

/* `set` where a bit of `word` is set, and `clear` elsewhere. */
INLINE vec select_by_bit(bits word, int bit, vec set, vec clear)
{
#if LANES == 8
    const __mmask8 mask = _mm512_test_epi64_mask((__m512i)word, _mm512_set1_epi64(1LL << bit));
    return _mm512_mask_blend_pd(mask, clear, set);
#elif LANES == 4
    return _mm256_blendv_pd(clear, set, (vec)(word << (63 - bit)));
#else
    return blend(-((word >> bit) & 1), set, clear);
#endif
}

/* -value where a bit of `word` is set. */
INLINE vec negate_by_bit(bits word, int bit, vec value)
{
    return (vec)((bits)value ^ ((word << (63 - bit)) & (UINT64_C(1) << 63)));
}

/* The nearest value from -1 to 1. A NaN stays. */
INLINE vec within_one(vec value)
{
#if LANES == 8
    return _mm512_max_pd(splat(-1), _mm512_min_pd(splat(1), value));
#elif LANES == 4
    return _mm256_max_pd(splat(-1), _mm256_min_pd(splat(1), value));
#else
    return blend((bits)(value > 1), splat(1), blend((bits)(value < -1), splat(-1), value));
#endif
}

/* Of the results of comparisons. */
INLINE bool any_set(bits mask)
{
#if LANES == 8
    return _mm512_movepi64_mask((__m512i)mask) != 0;
#elif LANES == 4
    return _mm256_movemask_pd((vec)mask) != 0;
#else
    return (mask[0] | mask[1]) != 0;
#endif
}

INLINE vec square_root(vec value)
{
#if LANES == 8
    return _mm512_sqrt_pd(value);
#elif LANES == 4
    return _mm256_sqrt_pd(value);
#else
    return (vec){sqrt(value[0]), sqrt(value[1])};
#endif
}

/* The whole product of the lower halves of two words. */
INLINE bits multiply_halves(bits a, uint32_t b)
{
#if LANES == 8
    return (bits)_mm512_mul_epu32((__m512i)a, _mm512_set1_epi64(b));
#elif LANES == 4
    return (bits)_mm256_mul_epu32((__m256i)a, _mm256_set1_epi64x(b));
#else
    return (a & UINT32_MAX) * b;
#endif
}

INLINE double lane_sum(vec value)
{
#if LANES == 8
    return _mm512_reduce_add_pd(value);
#elif LANES == 4
    return (value[0] + value[2]) + (value[1] + value[3]);
#else
    return value[0] + value[1];
#endif
}

/* load(at + k) for a constant 0 < |k| <= 4, given the aligned vectors before, at and after `at`.
 * Such a load may straddle two cache lines or two recent stores, so wide vectors shift lanes. */
INLINE vec load_shifted(const double *at, int k, vec before, vec here, vec after)
{
#if LANES == 8
#define SHIFT(high, low, lanes) (vec) _mm512_alignr_epi64((__m512i)(high), (__m512i)(low), lanes)
    (void)at;
    const vec shifted[] = {SHIFT(here, before, 4),
                           SHIFT(here, before, 5),
                           SHIFT(here, before, 6),
                           SHIFT(here, before, 7),
                           here,
                           SHIFT(after, here, 1),
                           SHIFT(after, here, 2),
                           SHIFT(after, here, 3),
                           SHIFT(after, here, 4)};
    return shifted[4 + k];
#elif LANES == 4
    const vec low = k < 0 ? before : here, high = k < 0 ? here : after;
    const vec middle = _mm256_permute2f128_pd(low, high, 0x21);
    (void)at;
    switch (k & 3) {
    case 1:
        return _mm256_shuffle_pd(low, middle, 5);
    case 2:
        return middle;
    case 3:
        return _mm256_shuffle_pd(middle, high, 5);
    default:
        return k < 0 ? before : after;
    }
#else
    (void)before, (void)here, (void)after;
    return load(at + k);
#endif
}

#endif
