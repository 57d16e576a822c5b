#include "solver/lifetime.h"

#include <math.h>

/* Where each part starts in the word. */
enum {
    MARK = 2,
    HURRIED = 2,
    AGE = 4,
    LIFE = 12,
    KEY = 20
};

double sgnb_lifetime_enter(sgnb_lifetime *lifetime, const sgnb_matrix *matrix)
{
    const uint64_t key = (sgnb_coefficient_key(&matrix->diagonal) +
                          sgnb_hash(sgnb_bits(matrix->sigma), -2 - (int64_t)matrix->pinned)) >>
                         KEY;
    if (key != lifetime->key && lifetime->age > 0) {
        lifetime->life = lifetime->age;
        lifetime->hurried =
            lifetime->age < SGNB_SHORT_LIFE ? (int)sgnb_min(lifetime->hurried + 1, 2) : 0;
        lifetime->age = 0;
    }
    lifetime->key = key;
    return lifetime->hurried == 2 && lifetime->life > 0 ? lifetime->life : HUGE_VAL;
}

uint64_t sgnb_lifetime_pack(sgnb_lifetime lifetime)
{
    return lifetime.key << KEY | (uint64_t)lifetime.life << LIFE | (uint64_t)lifetime.age << AGE |
           (uint64_t)lifetime.hurried << HURRIED | MARK;
}

sgnb_lifetime sgnb_lifetime_unpack(uint64_t word)
{
    if (word % 4 != MARK)
        return (sgnb_lifetime){0};
    return (sgnb_lifetime){.key = word >> KEY,
                           .age = (uint8_t)(word >> AGE),
                           .hurried = (int)(word >> HURRIED & 3),
                           .life = (uint8_t)(word >> LIFE)};
}
