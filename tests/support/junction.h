/* Random junctions on a line of CC, in any units, and their static states by brute force. */
#ifndef TESTS_JUNCTION_H
#define TESTS_JUNCTION_H

#include "random.h"
#include "statics.h"

enum {
    HARMONICS = 3,
    MOST_CELLS = 80
};

/* The current I is a bias I feed, and the fluxes I left and I right. */
typedef struct {
    int cells;
    double length, field, left, right;
    double phi[MOST_CELLS], feed[MOST_CELLS];
    double sines[HARMONICS], cosines[HARMONICS];
} junction;

/* With steps and ramps in phi, harmonics, a field and any feed. */
junction random_junction(rng *r);
junction mirrored_junction(junction j);

/* Whether there is any static state, stable or not, by shooting from every phase at the left. */
bool has_static_state(const junction *j, double current);

/* One of each in the junction's own units. A unit of u other than 1 makes V a callback. */
typedef struct {
    double length, u, energy, curvature; /* the last is the callback's bound, as a factor */
} units;

typedef struct {
    fixture f;
    junction j;
    units unit;
} device;

/* The device is the `user` of feed_device, whose parameter is the current times its unit. */
void open_device(device *d, const junction *j, units unit);
sgnb_status feed_device(double current, void *user);

/* The furthest current in the direction of `end`, in the junction's own units. */
double critical_current(device *d, double end);

#endif
