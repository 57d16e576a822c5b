/* What a callback's V' shows when it is sampled densely over a range of u. A series hides nothing.
 */
#ifndef SGNB_EQUILIBRIUM_SCAN_H
#define SGNB_EQUILIBRIUM_SCAN_H

#include "equilibrium/well.h"

/* Above 1 if V'' has a peak or a dip within `swept` that a point could pass in one `step`. */
double sgnb_well_surprise(const sgnb_well *well, const sgnb_gauge *gauge, sgnb_extent swept,
                          double step);

/* The reach over an extent, without the small corners that a table of V' has. */
double sgnb_well_coarse_reach(const sgnb_well *well, const sgnb_gauge *gauge, sgnb_extent extent);

/* The period of V', or 0 if it shows none between `from` and `to`. */
double sgnb_well_period(const sgnb_well *well, double from, double to);

#endif
