/* The --netcdf flag. Without it these do nothing. A build without NetCDF links no_snapshots.c in
 * place of snapshots.c, and refuses the flag. */
#ifndef EXAMPLES_SNAPSHOTS_H
#define EXAMPLES_SNAPSHOTS_H

#include "options.h"

#include <sgnb_netcdf.h>

void snapshots_require(const options *o);

/* A new file, or with --resume the old one. */
sgnb_netcdf_writer *snapshots_open(const sgnb_stepper *stepper, const options *o);

void snapshots_append(sgnb_netcdf_writer *writer);
void snapshots_close(sgnb_netcdf_writer *writer);

#endif
