/* How much memory a rank uses, by Linux's count of its resident pages. */
#ifndef TESTS_MPI_FOOTPRINT_H
#define TESTS_MPI_FOOTPRINT_H

#include "pair.h"

/* Collective. A problem with a state, whose whole field is large beside any fixed buffer. */
fixture large_open(void);

/* Starts a measurement. */
void footprint_start(void);

/* The most that the process has grown since the start, in whole fields of `f`. */
double footprint(const fixture *f);

#endif
