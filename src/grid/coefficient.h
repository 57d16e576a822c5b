/* A coefficient of the equation or of a matrix: a number, or a shared field that never changes. */
#ifndef SGNB_GRID_COEFFICIENT_H
#define SGNB_GRID_COEFFICIENT_H

#include "grid/field.h"

#include <math.h>

typedef struct {
    sgnb_field *field; /* with all its ghosts; NULL if every value is min = max */
    double min, max;   /* over all ranks */
    uint64_t hash;     /* of the field's values; 0 without one */
} sgnb_coefficient;

static inline sgnb_coefficient sgnb_coefficient_uniform(double value)
{
    return (sgnb_coefficient){NULL, value, value, 0};
}

/* Its largest size. That may be a divisor, so it is never −0, which some systems' fmax prefers. */
static inline double sgnb_coefficient_size(const sgnb_coefficient *coefficient)
{
    return fmax(fabs(coefficient->max), fabs(coefficient->min));
}

/* Collective. Takes over a field. One that is uniform is released, and costs nothing later. */
sgnb_coefficient sgnb_coefficient_adopt(const sgnb_grid *grid, sgnb_field *field);

/* Collective. The same from a caller's array, which it checks. */
sgnb_status sgnb_coefficient_copy_of(const sgnb_grid *grid, const char *name, const double *values,
                                     sgnb_coefficient *coefficient);

/* Releases what `coefficient` held, and has it take over `value`. */
void sgnb_coefficient_replace(sgnb_coefficient *coefficient, sgnb_coefficient value);

/* Tells coefficients apart by their values, also from one run to another. */
uint64_t sgnb_coefficient_key(const sgnb_coefficient *coefficient);

static inline double sgnb_coefficient_at(const sgnb_coefficient *coefficient, int64_t x, int64_t y)
{
    return coefficient->field ? *sgnb_point(coefficient->field, x, y) : coefficient->min;
}

static inline sgnb_factor sgnb_coefficient_factor(const sgnb_coefficient *coefficient)
{
    return (sgnb_factor){coefficient->min, sgnb_field_rows(coefficient->field)};
}

/* A copy that holds a reference of its own. */
static inline sgnb_coefficient sgnb_coefficient_share(const sgnb_coefficient *coefficient)
{
    sgnb_retain(coefficient->field);
    return *coefficient;
}

static inline bool sgnb_coefficient_is_zero(const sgnb_coefficient *coefficient)
{
    return coefficient->min == 0 && coefficient->max == 0;
}

#endif
