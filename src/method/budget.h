/* The work and dissipation of an implicit substep. With V½ = V + τ/2 a they are
 * τ (drive, V½) and τ (V½, (G - βΔ) V½). */
#ifndef SGNB_METHOD_BUDGET_H
#define SGNB_METHOD_BUDGET_H

#include "method/substep.h"

/* It also serves the iterated methods' sweep for the size of their rounding errors. */
#define SGNB_BUDGET_SHAPE ((sgnb_shape){.levels = 2, .rings = 1, .scratch = 4, .sums = 2})

/* Collective. Adds them to the ledger, once the method has found a. */
sgnb_status sgnb_budget_enter(const sgnb_substep *substep);

#endif
