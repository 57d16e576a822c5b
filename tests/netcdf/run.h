/* A small driven run to take snapshots of. */
#ifndef TESTS_NETCDF_RUN_H
#define TESTS_NETCDF_RUN_H

#include "files.h"

/* SBP4 on 10 x 8 points, with SAV and τ = 0.1. */
setup run_setup(void);

/* The same setup always gives the same run, which starts at t = 1. */
fixture run_open(setup s);
const double *run_phi(const fixture *f);

/* Appends `count` snapshots, with a step after each. */
void record(fixture *f, sgnb_netcdf_writer *writer, int count);

/* Writes the first `count` snapshots of run_setup() to a new scratch file, and returns its path. */
const char *recorded(const char *name, int count);

#endif
