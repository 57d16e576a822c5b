/* sin u and 1 - cos u from one reduction. The sine is within 2 ulp for |u| up to 1e9; beyond that
 * its error is at most what rounding u itself causes. It is inline because a call to a vector
 * library spills every register of the loop around it: see docs/performance.md. */
#ifndef SGNB_KERNEL_SINE_H
#define SGNB_KERNEL_SINE_H

#include "kernel/simd.h"

typedef struct {
    vec sine, versine; /* sin u and 1 - cos u */
} trig;

/* c[0] + c[1] x + ... + c[5] x^5 */
INLINE vec quintic(const double *c, vec x)
{
    vec sum = splat(c[5]);
    UNROLL
    for (int i = 4; i >= 0; i--)
        sum = fused(sum, x, splat(c[i]));
    return sum;
}

/* (sin z - z) / z³ and (1 - cos z - z²/2) / z⁴ as functions of z², for |z| <= π/4.
 * Both interpolate at the Chebyshev points of that interval. */
INLINE vec sine_tail(vec z2)
{
    static const double c[] = {-0x1.5555555555555p-3,  0x1.1111111110ba5p-7,
                               -0x1.a01a019e80693p-13, 0x1.71de379252004p-19,
                               -0x1.ae60069e53ef1p-26, 0x1.5e098556d302ep-33};
    return quintic(c, z2);
}

INLINE vec versine_tail(vec z2)
{
    static const double c[] = {-0x1.5555555555555p-5,  0x1.6c16c16c16960p-10,
                               -0x1.a01a019f4d0edp-16, 0x1.27e4fa15bd814p-22,
                               -0x1.1eeb66b683028p-29, 0x1.907c0e63adbb6p-37};
    return quintic(c, z2);
}

/* u - k π/2, with π/2 in pieces whose products with k lose nothing. */
INLINE vec reduce(vec u, vec k)
{
#if HAVE_FMA
    const vec z =
        fused(k, splat(-0x1.1a62633145c07p-54), fused(k, splat(-0x1.921fb54442d18p+0), u));
    return fused(k, splat(0x1.f1976b7ed8fbcp-110), z);
#else
    const vec exact = (u - k * 0x1.921fbp+0) - k * 0x1.5110bp-22;
    const vec third = k * 0x1.184698p-44;
    const vec z = exact - third;
    return z + (((exact - z) - third) - k * 0x1.3198a2e037073p-69);
#endif
}

/* Adding this rounds to a whole number, and leaves that number in the lowest bits. */
#define ROUNDER 0x1.8p52

INLINE vec nearest_quadrant(vec u)
{
    return fused(u, splat(0x1.45f306dc9c883p-1), splat(ROUNDER));
}

/* The functions of z + k π/2, where `quadrant` is k + ROUNDER. */
INLINE trig trig_in_quadrant(vec z, vec quadrant)
{
    const bits k = (bits)quadrant;
    const vec z2 = z * z;
    const vec sine = fused(z * z2, sine_tail(z2), z);
    const vec versine = z2 * fused(z2, versine_tail(z2), splat(0.5));
    const bits sign = (k << 62) & (UINT64_C(1) << 63);
    return (trig){
        .sine = (vec)((bits)select_by_bit(k, 0, 1 - versine, sine) ^ sign),
        .versine = select_by_bit(k, 0, 1 + (vec)((bits)sine ^ sign),
                                 select_by_bit(k, 1, 2 - versine, versine)),
    };
}

INLINE trig trig_of(vec u)
{
    const vec quadrant = nearest_quadrant(u);
    return trig_in_quadrant(reduce(u, quadrant - ROUNDER), quadrant);
}

/* sin(u + e). The sum is never rounded, so a small e keeps its digits beside a large phase. */
INLINE vec sine_of_sum(vec u, vec e)
{
    const vec quadrant = nearest_quadrant(u + e);
    return trig_in_quadrant(reduce(u, quadrant - ROUNDER) + e, quadrant).sine;
}

/* sin(d) / d */
INLINE vec sinc(vec d)
{
    const double limit = 0.6; /* just under (π/4)² */
    const vec d2 = d * d;
    const vec near_zero = fused(d2, sine_tail(d2), splat(1));
    if (__builtin_expect(!any_above(d2, limit), 1))
        return near_zero;
    const bits far = (bits)(d2 > splat(limit));
    return blend(far, trig_of(d).sine / blend(far, d, splat(1)), near_zero);
}

#endif
