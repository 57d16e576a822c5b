/* Problems that more than one example solves. Each example states its own in full. */
#ifndef EXAMPLES_SOLITONS_H
#define EXAMPLES_SOLITONS_H

#include "simulation.h"

/* 4 atan exp s, which climbs from 0 to 2π with the slope 2 sech s. */
double kink(double s);
double sech(double s);

/* u = kink(x) + kink(y), at rest on [−6, 6]². */
extern const problem two_lines;

/* The breather of frequency 0.6 on [−30, 30]. Its u is exact at all times. */
extern const problem breather;

/* u = kink(x + y − t) on [−7, 7]², with its exact flux through the walls. */
simulation line_soliton_create(const options *o);

/* Expanding rings of radius 4, about x = −17 and −3 on the line y = −7, or on y = −17 and −3. */
extern const problem two_rings, four_rings;

#endif
