/* How long a run's matrices last. A factor does not pay if its matrix keeps changing, and two short
 * lives in a row predict a third. All of this fits one word of a checkpoint, so that AUTO chooses
 * after a restart as it would have without. */
#ifndef SGNB_SOLVER_LIFETIME_H
#define SGNB_SOLVER_LIFETIME_H

#include "solver/problem.h"

/* In solves. Past it, a factorization is a small part of the whole. */
enum {
    SGNB_SHORT_LIFE = 200
};

/* It starts as zeros. */
typedef struct {
    uint64_t key; /* of the present matrix */
    int age;      /* its solves, up to SGNB_SHORT_LIFE */
    int hurried;  /* how many in a row before it had a short life, up to 2, */
    int life;     /* and the solves of the latest */
} sgnb_lifetime;

/* Makes this the present matrix, and gives the solves that it is expected to serve. */
double sgnb_lifetime_enter(sgnb_lifetime *lifetime, const sgnb_matrix *matrix);

static inline void sgnb_lifetime_count_solve(sgnb_lifetime *lifetime)
{
    lifetime->age += lifetime->age < SGNB_SHORT_LIFE;
}

/* Such a word ends in the bits 10, and any other unpacks to zeros. */
uint64_t sgnb_lifetime_pack(sgnb_lifetime lifetime);
sgnb_lifetime sgnb_lifetime_unpack(uint64_t word);

#endif
