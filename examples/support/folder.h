/* The output folder of a recorded run. It never holds files of two different runs. */
#ifndef EXAMPLES_FOLDER_H
#define EXAMPLES_FOLDER_H

#include "files.h"
#include "options.h"

#define ENERGY_FILE "energy.csv"
#define SNAPSHOT_FILE "snapshots.nc"
#define CHECKPOINT_FILE "checkpoint.sgnb"

/* Removes what an earlier run wrote, and nothing else. Notes the flags of this one. */
void folder_start_run(const options *o);

/* Exits if a new run would replace one that can be resumed. */
void folder_require_no_checkpoint(const options *o);

/* Exits unless the folder holds a checkpoint of a run with these flags. */
void folder_require_same_run(const options *o);

/* The path of a numbered picture, whose `kind` is "frame" or "spacetime". */
path folder_picture(const options *o, const char *kind, int64_t number);

#endif
