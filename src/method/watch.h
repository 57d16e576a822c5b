/* Reads a few points at the ends of the steps inside a batch, which no field ever holds. */
#ifndef SGNB_METHOD_WATCH_H
#define SGNB_METHOD_WATCH_H

#include "kernel/kernel.h"

typedef struct {
    int64_t x, y, slot;
} sgnb_watched;

typedef struct {
    const sgnb_watched *points; /* this rank's, by ascending y */
    int64_t count, slots;
    uint64_t wanted; /* has the bit k for the state after k of the batch's steps */
    double *values;  /* [k][u or v][slot] */
} sgnb_watch;

static inline bool sgnb_watch_wants(const sgnb_watch *watch, int steps)
{
    return watch && watch->wanted >> steps & 1;
}

static inline double *sgnb_watch_values(const sgnb_watch *watch, int steps)
{
    return watch->values + 2 * steps * watch->slots;
}

/* Copies the points that the patch owns, which are those that have a weight in it. */
static inline void sgnb_watch_read(const sgnb_watch *watch, int steps, const sgnb_patch *patch,
                                   const sgnb_rows *u, const sgnb_rows *v)
{
    const int64_t first = patch->y0 > patch->own_y0 ? patch->y0 : patch->own_y0,
                  end = patch->y1 < patch->own_y1 ? patch->y1 : patch->own_y1;
    double *const values = sgnb_watch_values(watch, steps);
    int64_t i = 0;
    for (int64_t high = first > 0 ? watch->count : 0; i < high;) {
        const int64_t middle = i + (high - i) / 2;
        if (watch->points[middle].y < first)
            i = middle + 1;
        else
            high = middle;
    }
    for (; i < watch->count && watch->points[i].y < end; i++) {
        const sgnb_watched p = watch->points[i];
        if (p.x >= patch->first && p.x < patch->last && patch->weights[p.x - patch->x0] != 0) {
            values[p.slot] = *sgnb_at(u, p.x, p.y);
            values[watch->slots + p.slot] = *sgnb_at(v, p.x, p.y);
        }
    }
}

#endif
