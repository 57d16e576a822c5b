/* sin u and 1 - cos u. The sine is within 2 ulp for |u| up to 1e9; beyond that its error is at most
 * what rounding u itself causes. It is inline because a call to a vector library spills every
 * register of the loop around it: see docs/performance.md.
 *
 * Each function takes n <= GROUP vectors through its long chain of operations side by side. */
#ifndef SGNB_KERNEL_SINE_H
#define SGNB_KERNEL_SINE_H

#include "kernel/simd.h"

typedef struct {
    vec sine, versine; /* sin u and 1 - cos u */
} trig;

/* Polynomials in z², fitted at Chebyshev points. The last was refitted after rounding each
 * coefficient, because its interval is wide enough for that rounding to show. */

/* (sin z - z) / z³ for |z| <= π/4 */
static const double sine_tail[] = {-0x1.5555555555555p-3,  0x1.1111111110ba5p-7,
                                   -0x1.a01a019e80693p-13, 0x1.71de379252004p-19,
                                   -0x1.ae60069e53ef1p-26, 0x1.5e098556d302ep-33};

/* (1 - cos z) / z² for |z| <= π/4 */
static const double versine_over_square[] = {0.5,
                                             -0x1.5555555555555p-5,
                                             0x1.6c16c16c16960p-10,
                                             -0x1.a01a019f4d0edp-16,
                                             0x1.27e4fa15bd814p-22,
                                             -0x1.1eeb66b683028p-29,
                                             0x1.907c0e63adbb6p-37};

/* (sin z - z) / z³ for |z| <= π/2 */
static const double wide_sine_tail[] = {
    -0x1.5555555555555p-3,  0x1.11111111110c9p-7,  -0x1.a01a01a014eb5p-13, 0x1.71de3a52aaa8dp-19,
    -0x1.ae6454d954317p-26, 0x1.6123ce4cd8a06p-33, -0x1.ae43db2686768p-41, 0x1.883beccccdca2p-49};

/* Taylor's series of (1 - cos z) / z², which is right to 1e-12 for |z| <= π/2. */
static const double wide_versine_over_square[] = {
    1.0 / 2,       -1.0 / 24,        1.0 / 720,         -1.0 / 40320,
    1.0 / 3628800, -1.0 / 479001600, 1.0 / 87178291200, -1.0 / 20922789888000};

/* sum = c[0] + c[1] x + ... */
#define POLYNOMIAL(n, c, x, sum) horner(n, c, sizeof(c) / sizeof *(c), x, sum)
INLINE void horner(int n, const double *c, int terms, const vec *x, vec *sum)
{
    EACH (j, n)
        sum[j] = splat(c[terms - 1]);
    UNROLL
    for (int i = terms - 2; i >= 0; i--)
        EACH (j, n)
            sum[j] = fused(sum[j], x[j], splat(c[i]));
}

/* u - k unit π/2, with π/2 in pieces whose products with k lose nothing. The last piece
 * matters only to the relative error beside a zero of the sine. */
INLINE vec less_multiple(vec u, vec k, double unit, bool rough)
{
#if HAVE_FMA
    const vec exact = fused(k, splat(unit * -0x1.921fb54442d18p+0), u);
    const vec z = fused(k, splat(unit * -0x1.1a62633145c07p-54), exact);
    return rough ? z : fused(k, splat(unit * 0x1.f1976b7ed8fbcp-110), z);
#else
    (void)rough;
    const vec exact = (u - k * (unit * 0x1.921fbp+0)) - k * (unit * 0x1.5110bp-22);
    const vec third = k * (unit * 0x1.184698p-44);
    const vec z = exact - third;
    return z + (((exact - z) - third) - k * (unit * 0x1.3198a2e037073p-69));
#endif
}

typedef struct {
    vec z[GROUP], z2[GROUP];
    bits k[GROUP]; /* in its lowest bits */
} reduced;

/* Writes u + e as z + k unit π/2, with z as small as can be. A NULL e is zero. The sum is never
 * rounded, so a small e keeps its digits beside a large phase. */
INLINE void reduce(int n, const vec *u, const vec *e, double unit, bool rough, reduced *r)
{
    const vec rounder = splat(0x1.8p52); /* adding it leaves a whole number in the lowest bits */
    EACH (j, n) /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): u is an array. */
        r->k[j] = (bits)fused(e ? u[j] + e[j] : u[j], splat(0x1.45f306dc9c883p-1 / unit), rounder);
    EACH (j, n) {
        const vec z = less_multiple(u[j], (vec)r->k[j] - rounder, unit, rough);
        r->z[j] = e ? z + e[j] : z;
    }
    EACH (j, n)
        r->z2[j] = r->z[j] * r->z[j];
}

/* Both functions of u + e, from one reduction. */
INLINE void trig_of(int n, const vec *u, const vec *e, trig *out)
{
    reduced r;
    vec tail[GROUP], ratio[GROUP];
    reduce(n, u, e, 1, false, &r);
    POLYNOMIAL(n, sine_tail, r.z2, tail);
    POLYNOMIAL(n, versine_over_square, r.z2, ratio);
    EACH (j, n) {
        const vec sine = fused(r.z[j] * r.z2[j], tail[j], r.z[j]), versine = r.z2[j] * ratio[j];
        const bits k = r.k[j];
        out[j].sine = negate_by_bit(k, 1, select_by_bit(k, 0, 1 - versine, sine));
        out[j].versine = select_by_bit(k, 0, 1 + negate_by_bit(k, 1, sine),
                                       select_by_bit(k, 1, 2 - versine, versine));
    }
}

/* sin(u + e) alone takes one polynomial over half a turn, which is within 2 ulp only if fused,
 * and if kept from rounding past 1. A `rough` one skips what only the relative error needs.
 * `versine`, unless NULL, gets 1 - cos(u + e) to 1e-12. */
INLINE void sine_of(int n, const vec *u, const vec *e, bool rough, vec *sine, vec *versine)
{
#if HAVE_FMA
    reduced r;
    vec tail[GROUP];
    reduce(n, u, e, 2, rough, &r);
    EACH (j, n)
        r.z[j] = (vec)((bits)r.z[j] ^ r.k[j] << 63);
    POLYNOMIAL(n, wide_sine_tail, r.z2, tail);
    EACH (j, n) {
        sine[j] = fused(r.z[j] * r.z2[j], tail[j], r.z[j]);
        sine[j] = rough ? sine[j] : within_one(sine[j]);
    }
    if (!versine)
        return;
    POLYNOMIAL(n, wide_versine_over_square, r.z2, tail);
    EACH (j, n)
        versine[j] = select_by_bit(r.k[j], 0, 2 - r.z2[j] * tail[j], r.z2[j] * tail[j]);
#else
    (void)rough;
    trig both[GROUP];
    trig_of(n, u, e, both);
    EACH (j, n) {
        sine[j] = both[j].sine;
        if (versine)
            versine[j] = both[j].versine;
    }
#endif
}

/* sin(d) / d */
INLINE void sinc_of(int n, const vec *d, vec *sinc)
{
    const double limit = 0.6; /* just under (π/4)² */
    vec d2[GROUP], tail[GROUP], all = splat(0);
    EACH (j, n) {
        d2[j] = d[j] * d[j];
        all = (vec)((bits)all | (bits)(d2[j] > splat(limit)));
    }
    POLYNOMIAL(n, sine_tail, d2, tail);
    EACH (j, n)
        sinc[j] = fused(d2[j], tail[j], splat(1));
    if (__builtin_expect(!any_set((bits)all), 1))
        return;
    EACH (j, n) {
        const bits far = (bits)(d2[j] > splat(limit));
        vec sine;
        sine_of(1, &d[j], NULL, false, &sine, NULL);
        sinc[j] = blend(far, sine / blend(far, d[j], splat(1)), sinc[j]);
    }
}

#endif
