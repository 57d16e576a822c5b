/* The equation's coefficients at one moment, and its linear terms on a patch:
 *
 *     u_tt + G u_t - β Δu_t = Δu + restoring(u) + drive - φ V'(u)
 *
 * G is α with the walls' c. The restoring force, from κ and the winding, is part of the energy's
 * gradient. The drive is all that does work: the bias, the source and the flux. */
#ifndef SGNB_MODEL_TERMS_H
#define SGNB_MODEL_TERMS_H

#include "grid/coefficient.h"
#include "model/walls.h"

#include <sgnb/model.h>

typedef struct {
    const sgnb_grid *grid;
    sgnb_coefficient phi, alpha, bias;
    double beta;
    double natural_shift; /* (|φ| + 2 max(-φ, 0), 1), or the area if φ is zero */

    sgnb_potential potential; /* NULL for 1 - cos u */
    void *potential_user;
    double curvature;
    uint64_t potential_revision;

    sgnb_function source;
    void *source_user;
    sgnb_conditions conditions;
} sgnb_terms;

/* Makes *held a copy that keeps its fields alive. NULL `terms` only releases the old copy. */
void sgnb_terms_hold(sgnb_terms *held, const sgnb_terms *terms);

bool sgnb_terms_damped(const sgnb_terms *terms); /* whether G is not zero */
bool sgnb_terms_driven(const sgnb_terms *terms);
bool sgnb_terms_timed(const sgnb_terms *terms); /* whether part of the drive is a function */

/* A bound on |φ V''|. */
double sgnb_terms_stiffness(const sgnb_terms *terms);

/* Collective. Puts the functions' part of the drive at time t in `sampled`. That must start as
 * zeros, and be NULL just if there is no such part. */
sgnb_status sgnb_terms_sample(const sgnb_terms *terms, double t, sgnb_field *sampled);

/* out += drive */
void sgnb_add_drive(const sgnb_terms *terms, const sgnb_patch *patch, const sgnb_rows *out,
                    const sgnb_field *sampled);

/* out += restoring(u) */
void sgnb_add_restoring(const sgnb_terms *terms, const sgnb_patch *patch, const sgnb_rows *out,
                        const sgnb_rows *u);

/* out += scale G v, where a NULL v stands for ones. */
void sgnb_add_damping(const sgnb_terms *terms, const sgnb_patch *patch, const sgnb_rows *out,
                      double scale, const sgnb_rows *v);

#endif
