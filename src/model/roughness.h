/* Signs that u is not resolved in space. docs/trust.md gives the reasons for the limits. */
#ifndef SGNB_MODEL_ROUGHNESS_H
#define SGNB_MODEL_ROUGHNESS_H

#include "model/terms.h"

/* An axis with so many cells cannot be meant for a point. */
enum {
    SGNB_LONG_AXIS = 32
};

/* The point where a value most exceeds its limit, if that happens anywhere. */
typedef struct {
    double excess; /* the value's size over its limit */
    double value, limit, x, y, axis;
} sgnb_finding;

/* Notes a value at one of this rank's points. */
void sgnb_finding_note(const sgnb_grid *grid, sgnb_finding *worst, double value, double limit,
                       int64_t x, int64_t y, int axis);

/* Collective. Every rank gets the worst finding, from the first rank that has it. */
void sgnb_finding_share(const sgnb_grid *grid, sgnb_finding *worst);

typedef struct {
    char text[64];
} sgnb_place;

sgnb_place sgnb_finding_place(const sgnb_grid *grid, const sgnb_finding *finding);

/* The speed that noise may give a point, and the inverse of the waves' speed there. */
double sgnb_thermal_speed(const sgnb_terms *terms, int64_t x, int64_t y);
double sgnb_slowness(const sgnb_grid *grid, int64_t x, int64_t y);

/* Whether a point has a neighbour further along an axis; and how far u rises to it, or else 0. */
bool sgnb_joins_next(const sgnb_grid *grid, int axis, int64_t x, int64_t y);
double sgnb_jump_after(const sgnb_grid *grid, const sgnb_field *u, int axis, int64_t x, int64_t y);

typedef struct {
    const sgnb_terms *terms;
    double scale, most_jump; /* the second in units of the first */
    sgnb_finding range, jump, wall, ripple;
    double steepest; /* the largest jump */
    bool torn;       /* whether a winding is no period of V' */
} sgnb_roughness;

/* Collective. `scale` is the change of u that takes V' out of its linear range. It fills u's
 * ghosts.
 */
sgnb_roughness sgnb_roughness_of(const sgnb_terms *terms, sgnb_field *u, double scale);

/* Each gives SGNB_ERR_UNRESOLVED: for a u outside a polynomial's range, a phase that is wrapped,
 * and a front or ripples that are as narrow as the grid. */
sgnb_status sgnb_roughness_check_range(const sgnb_roughness *roughness);
sgnb_status sgnb_roughness_check_continuity(const sgnb_roughness *roughness);
sgnb_status sgnb_roughness_check_resolution(const sgnb_roughness *roughness);

#endif
