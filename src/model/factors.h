/* The factors of the time by which sgnb_model_modulate multiplies coefficients. */
#ifndef SGNB_MODEL_FACTORS_H
#define SGNB_MODEL_FACTORS_H

#include "model/terms.h"

/* By sgnb_term. A term that is not modulated has 1. */
typedef struct {
    double of[SGNB_TERMS];
} sgnb_factors;

#define SGNB_UNIT_FACTORS ((sgnb_factors){{1, 1, 1, 1, 1}})

const char *sgnb_term_name(int term);

/* That a factor is finite, and makes no loss or temperature negative. */
sgnb_status sgnb_factor_check(int term, double t, double factor);

/* Collective. The factors of a set of terms for a state that steps of tau have brought to time t.
 * At a table's jump they have their later values. */
sgnb_status sgnb_factors_at(const sgnb_terms *terms, unsigned wanted, double t, double tau,
                            sgnb_factors *factors);

/* Terms whose bounds hold while each factor's size is from `least` to `most`. Their fields are not
 * scaled, so they serve only for estimates and limits. */
sgnb_terms sgnb_terms_scaled(const sgnb_terms *terms, const sgnb_factors *least,
                             const sgnb_factors *most);

#endif
