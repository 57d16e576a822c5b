/* A seeded generator (SplitMix64), the same on every platform. Seed it as `rng r = {42}`. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include "check.h"

typedef struct {
    uint64_t state;
} rng;

static inline uint64_t random_bits(rng *r)
{
    uint64_t z = r->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* From `lower` to `upper`, both included. */
static inline int random_int(rng *r, int lower, int upper)
{
    return lower + (int)(random_bits(r) % (uint64_t)(upper - lower + 1));
}

static inline double random_real(rng *r, double lower, double upper)
{
    return lower + (upper - lower) * 0x1p-53 * (double)(random_bits(r) >> 11);
}

/* Uniform in the logarithm. */
static inline double random_size(rng *r, double lower, double upper)
{
    return exp(random_real(r, log(lower), log(upper)));
}

/* In scratch memory. */
static inline double *random_field(rng *r, int64_t count, double lower, double upper)
{
    double *field = scratch(count);
    for (int64_t i = 0; i < count; i++)
        field[i] = random_real(r, lower, upper);
    return field;
}

#endif
