/* Normal deviates, by Box and Muller's transform of Philox4x32-10 (J. K. Salmon, M. A. Moraes, R.
 * O. Dror and D. E. Shaw, Proceedings of SC11, 2011).
 *
 * A row is cut into runs of 32 columns. Counter c of a run gives its columns c, c + 8, c + 16 and
 * c + 24, whatever the instruction set. The counter's words are its place in the row, the row, and
 * the two halves of the step. */
#include "core/numbers.h"
#include "kernel/loops.h"
#include "kernel/sine.h"

enum {
    COUNTERS = SGNB_BLOCK,
    RUN = 4 * COUNTERS,
    VECTORS = COUNTERS / LANES,
    ROUNDS = 10
};

/* A word is in the lower half of its lane, and the upper half may hold anything. */
INLINE void philox(uint64_t key, bits words[][4])
{
    uint32_t keys[] = {(uint32_t)key, (uint32_t)(key >> 32)};
    EACH (round, ROUNDS) {
        EACH (j, VECTORS) {
            const bits first = multiply_halves(words[j][0], 0xD2511F53);
            const bits second = multiply_halves(words[j][2], 0xCD9E8D57);
            words[j][0] = (second >> 32) ^ (words[j][1] ^ keys[0]);
            words[j][1] = second;
            words[j][2] = (first >> 32) ^ (words[j][3] ^ keys[1]);
            words[j][3] = first;
        }
        keys[0] += 0x9E3779B9;
        keys[1] += 0xBB67AE85;
    }
}

/* (word + 1/2) / 2³² */
INLINE vec uniform(bits word)
{
    return (vec)((word & UINT32_MAX) | sgnb_bits(0x1p20)) - (0x1p20 - 0x1p-33);
}

/* -2 log x, from x = 2ᵏ m with m near 1, and log m = 2 artanh((m - 1) / (m + 1)). */
INLINE vec twice_minus_log(vec x)
{
    static const double artanh[] = {1,        1.0 / 3,  1.0 / 5,  1.0 / 7, 1.0 / 9,
                                    1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17};
    const bits exponent = ((bits)x + (sgnb_bits(1) - sgnb_bits(M_SQRT1_2))) >> 52;
    const vec m = (vec)((bits)x - (exponent << 52) + sgnb_bits(1));
    const vec k = (vec)(exponent | sgnb_bits(0x1p52)) - (0x1p52 + 1023);
    const vec s = (m - 1) / (m + 1), s2 = s * s;
    vec series;
    POLYNOMIAL(1, artanh, &s2, &series);
    return fused(k, splat(-2 * M_LN2), -4 * s * series);
}

INLINE void draw(const sgnb_noise *noise, uint64_t run, uint64_t y, double *out)
{
    bits words[VECTORS][4];
    EACH (j, VECTORS) {
        bits lanes = {0};
        EACH (lane, LANES)
            lanes[lane] = (uint64_t)j * LANES + (uint64_t)lane;
        words[j][0] = lanes + run * COUNTERS;
        words[j][1] = (bits){0} + y;
        words[j][2] = (bits){0} + noise->step;
        words[j][3] = (bits){0} + (noise->step >> 32);
    }
    philox(noise->key, words);
    EACH (j, VECTORS) {
        const vec angles[] = {2 * SGNB_PI * uniform(words[j][1]),
                              2 * SGNB_PI * uniform(words[j][3])};
        trig turned[2];
        trig_of(2, angles, NULL, turned);
        EACH (k, 2) {
            const vec radius = square_root(twice_minus_log(uniform(words[j][2 * k])));
            store(out + 2 * k * COUNTERS + j * LANES, radius * turned[k].sine);
            store(out + (2 * k + 1) * COUNTERS + j * LANES,
                  fused(-radius, turned[k].versine, radius));
        }
    }
}

static int64_t wrapped(int64_t index, int64_t period)
{
    return index >= 0 && index < period ? index : index - sgnb_floor_div(index, period) * period;
}

void KERNEL(noise)(const sgnb_patch *patch, const sgnb_noise *noise)
{
    for (int64_t y = patch->y0; y < patch->y1; y++) {
        const uint64_t global_y = (uint64_t)wrapped(noise->first_row + y, noise->rows);
        for (int64_t x = patch->first, count = 0; x < patch->last; x += count) {
            const int64_t column = wrapped(x, noise->columns), skipped = column % RUN;
            double deviates[RUN], *const out = sgnb_at(noise->out, x, y);
            const double *const amplitude = sgnb_at(noise->amplitude, x, y);
            draw(noise, (uint64_t)column / RUN, global_y, deviates);
            count = sgnb_min(sgnb_min(RUN - skipped, noise->columns - column), patch->last - x);
            int64_t i = 0;
            for (; i + LANES <= count; i += LANES)
                store(out + i, noise->scale * load(amplitude + i) * load(deviates + skipped + i));
            for (; i < count; i++)
                out[i] = noise->scale * amplitude[i] * deviates[skipped + i];
        }
    }
}
