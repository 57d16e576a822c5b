/* Runs a simulation to its end, and keeps its energy table, pictures, snapshots and checkpoint:
 *
 *     recording r = recording_start(&s, &o);
 *     while (recording_next(&r))
 *         look at s, which is at an output time;
 *     recording_finish(&r);
 */
#ifndef EXAMPLES_RECORDING_H
#define EXAMPLES_RECORDING_H

#include "files.h"
#include "picture.h"
#include "simulation.h"
#include "snapshots.h"

typedef struct {
    /* These two may be set before the first recording_next(). */
    shading shade;                      /* sin(u/2) at first. */
    void (*sum_ranks)(const picture *); /* Under MPI, sums the pictures of all ranks. */

    const simulation *s;
    const options *o;
    bool writer;                 /* Whether this rank writes the table and the pictures. */
    bool fresh;                  /* Whether t = 0 is still to be recorded. */
    int64_t first, last, stride; /* In steps since t = 0. */
    double initial[2];           /* The true and the modified energy at t = 0. */
    double worst_deviation;      /* Of the modified energy, relative. */
    table energy;
    picture canvas;
    sgnb_netcdf_writer *netcdf;
} recording;

/* Replaces an earlier run in the output folder, or with --resume goes on from its checkpoint. */
recording recording_start(const simulation *s, const options *o);

/* Steps to the next output time and records it. Returns false once the end is recorded. */
bool recording_next(recording *r);

/* Says where the files are, and checks that an energy-conserving method was one. */
void recording_finish(const recording *r);

#endif
