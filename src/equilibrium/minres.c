#include "equilibrium/minres.h"

#include <math.h>

enum {
    MAX_ITERATIONS = 500
};

static void swap(double **pair)
{
    double *const first = pair[0];
    pair[0] = pair[1];
    pair[1] = first;
}

bool sgnb_minres(const sgnb_space *space, const sgnb_system *system, const double *rhs,
                 double tolerance, double *x)
{
    /* Lanczos's vectors q, their preconditioned twins z, and the search directions d. Index 0 is
     * the latest. */
    double *const *const room = system->room, *const product = room[6];
    double *q[] = {room[0], room[1]}, *z[] = {room[2], room[3]}, *d[] = {room[4], room[5]};
    sgnb_vector_copy(space, q[0], rhs);
    double *const cleared[] = {x, q[1], z[0], z[1], d[0], d[1]};
    for (size_t k = 0; k < sizeof cleared / sizeof *cleared; k++)
        memset(cleared[k], 0, (size_t)space->size * sizeof *x);
    system->precondition(system->context, q[0], z[0]);
    double beta = sqrt(sgnb_vector_dot(space, q[0], z[0])), old_beta = 1, left = beta;
    double cosine[2] = {1, 1}, sine[2] = {0, 0}; /* the latest two of Givens's rotations */
    const double enough = tolerance * beta;
    bool definite = true;
    for (int count = 0; count < MAX_ITERATIONS && fabs(left) > enough; count++) {
        sgnb_vector_combine(space, z[0], 1 / beta, z[0], 0, NULL);
        system->apply(system->context, z[0], product);
        const double alpha = sgnb_vector_dot(space, product, z[0]);
        sgnb_vector_combine(space, q[1], -beta / old_beta, q[1], 1, product);
        sgnb_vector_combine(space, q[1], 1, q[1], -alpha / beta, q[0]);
        system->precondition(system->context, q[1], z[1]);
        const double next_beta = sqrt(fmax(0, sgnb_vector_dot(space, q[1], z[1])));

        /* While Lanczos's matrix is definite, every pivot of its rotations is positive. */
        const double back = count > 0 ? beta : 0;
        const double pivot = cosine[0] * alpha - cosine[1] * sine[0] * back,
                     length = hypot(pivot, next_beta);
        const double above = sine[0] * alpha + cosine[1] * cosine[0] * back, top = sine[1] * back;
        definite &= pivot > 0;
        if (!(length > 0))
            break;
        sgnb_vector_combine(space, d[1], -top / length, d[1], 1 / length, z[0]);
        sgnb_vector_combine(space, d[1], 1, d[1], -above / length, d[0]);
        cosine[1] = cosine[0];
        sine[1] = sine[0];
        cosine[0] = pivot / length;
        sine[0] = next_beta / length;
        sgnb_vector_combine(space, x, 1, x, cosine[0] * left, d[1]);
        left *= -sine[0];
        old_beta = beta;
        beta = next_beta;
        swap(q);
        swap(z);
        swap(d);
    }
    return definite;
}
