/* A function of the time that is linear between its points, and constant outside them. A repeated
 * time is a jump. Unlike a caller's function, it tells where it is not smooth. */
#ifndef SGNB_MODEL_TABLE_H
#define SGNB_MODEL_TABLE_H

#include "core/memory.h"

typedef struct sgnb_table sgnb_table;

/* Collective. Checks a caller's points, and copies them. */
sgnb_status sgnb_table_create(sgnb_team *team, int64_t count, const double *times,
                              const double *values, sgnb_table **table);
void sgnb_table_release(sgnb_table *table);

bool sgnb_table_jumps(const sgnb_table *table);

/* The table at `user` as an sgnb_signal and as an sgnb_function. A jump has its later value. */
double sgnb_table_signal(double t, void *user);
double sgnb_table_function(const double *x, double t, void *user);

/* The value just after t, where a point within rounding of a time that steps of tau have reached
 * counts as lying on it. */
double sgnb_table_after(const sgnb_table *table, double t, double tau);

typedef struct {
    double low, high;
    double rate; /* ω, if the points lie on A sin ωt */
} sgnb_table_span;

/* Over the times from `from` to `to`. It ignores a bend that is faster than `fastest`. */
sgnb_table_span sgnb_table_survey(const sgnb_table *table, double from, double to, double fastest);

/* Its range as steps of tau feel it: points that are closer than that count only by their mean. */
sgnb_table_span sgnb_table_felt(const sgnb_table *table, double from, double to, double tau);

/* The first time in that interval at which the slope changes by a good part of its largest size, or
 * NaN. */
double sgnb_table_corner(const sgnb_table *table, double from, double to);

enum {
    SGNB_ARC_TERMS = 4
};

/* What a method sees of a table: one polynomial. Steps that have no point inside them see the
 * table's own line. Any other step sees the polynomial that has the table's first moments over it,
 * so no pulse is missed, and a jump or a corner costs little accuracy. */
typedef struct {
    bool fitted;
    double origin, scale;
    double c[SGNB_ARC_TERMS]; /* of the powers of (t - origin) scale */
    double low, high;         /* the table's range on the line, or in the step */
    double last;              /* if it is fitted, the table's value as the step ends */
    int64_t next;             /* the first point after the step's start */
} sgnb_arc;

/* Makes the arc, which may be an earlier one or zeros, that of the step from t to `end`, for a
 * method of this order. It gives the time up to which later steps see the same arc. */
double sgnb_table_arc(const sgnb_table *table, double t, double end, double tau, int order,
                      sgnb_arc *arc);

/* The nearest value that the table takes. */
static inline double sgnb_arc_confine(const sgnb_arc *arc, double value)
{
    return value < arc->low ? arc->low : value > arc->high ? arc->high : value;
}

static inline double sgnb_arc_at(const sgnb_arc *arc, double t)
{
    const double s = (t - arc->origin) * arc->scale, *const c = arc->c;
    return arc->fitted ? c[0] + s * (c[1] + s * (c[2] + s * c[3]))
                       : sgnb_arc_confine(arc, c[0] + s * c[1]);
}

#endif
