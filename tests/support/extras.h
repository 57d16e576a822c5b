/* Derived grids, and the terms that the reference implementation lacks. A setup names them in its
 * `extras`, and gets those that its scheme, axes and order admit. They depend only on the
 * coordinates, so they are the same on any number of ranks. */
#ifndef TESTS_EXTRAS_H
#define TESTS_EXTRAS_H

#include "fixture.h"

enum {
    EXTRA_MEDIUM = 1 << 0,
    EXTRA_RADIAL = 1 << 1,
    EXTRA_SHAPE = 1 << 2, /* with a hole, and partly cut off by the walls */
    EXTRA_FIXED = 1 << 3, /* one wall of each axis */
    EXTRA_SERIES = 1 << 4,
    EXTRA_MOVING = 1 << 5, /* the same walls */
    EXTRA_DRIVE = 1 << 6,
    EXTRA_FIELD = 1 << 7,   /* and a current through a rim */
    EXTRA_NOISE = 1 << 8,   /* and a uniform alpha */
    EXTRA_FACTORS = 1 << 9, /* on every term, as functions and as tables */
    CONSERVATIVE_EXTRAS = (1 << 5) - 1,
    ALL_EXTRAS = (1 << 10) - 1
};

/* Replaces *grid by the one derived from it. A failure leaves it as it was. */
sgnb_status derive_grid(setup s, sgnb_grid **grid);

/* Each of these replaces what other setters have done to its part. */
sgnb_status set_extra_wall(const fixture *f, setup s, int axis);
sgnb_status set_extra_potential(const fixture *f, setup s);
sgnb_status set_extra_drives(const fixture *f, setup s);
sgnb_status set_extra_noise(const fixture *f, setup s, double beta);
void set_extras(const fixture *f, setup s);

#endif
