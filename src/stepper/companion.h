/* What the companion libraries and Python may ask of the core beyond its public API.
 *
 * With a few more that lib/sgnb.map lists, these make the symbol version SGNB_PRIVATE. It is no
 * part of the stable ABI: a companion runs only with the core that it was built with. */
#ifndef SGNB_STEPPER_COMPANION_H
#define SGNB_STEPPER_COMPANION_H

#include "core/team.h"

#include <sgnb.h>

typedef struct {
    sgnb_scheme scheme;
    int dim;
    sgnb_axis axes[2];
    sgnb_team *team;        /* NULL on a serial grid */
    uint64_t medium;        /* the hash of a derived grid, or 0 */
    uint64_t former_medium; /* the same in release 1.1 */
} sgnb_grid_facts;

typedef struct {
    const sgnb_grid *grid;
    const char *scheme_name, *method_name; /* such as "SBP4" and "SAV_SYMMETRIC" */
    int order;
    double tau;
    double shift;             /* the C in use; 0 outside SAV */
    double alpha, beta, bias; /* alpha and bias are NaN where they are fields */
    bool custom_potential, source, drive;
    double temperature, slope[2];
    double fixed[4];                /* 1 where flux is the value of u */
    double kappa[4], c[4], flux[4]; /* by sgnb_side; flux is NaN where it is a function */
    int64_t turns[2];
} sgnb_stepper_facts;

/* None of these is collective, and none can fail. */
void sgnb_grid_describe(const sgnb_grid *grid, sgnb_grid_facts *facts);
void sgnb_stepper_describe(const sgnb_stepper *stepper, sgnb_stepper_facts *facts);
void sgnb_stepper_get_phi(const sgnb_stepper *stepper, double *phi);

/* All that sgnb_stepper_take_frames, sgnb_stepper_record and sgnb_stepper_step_until do, at once.
 * The Python package has a copy of this layout. */
typedef struct {
    /* It takes steps[k] steps and keeps a frame, for each k. */
    int64_t frames;
    const int64_t *steps;
    double *u, *v, *budget;
    /* It samples `count` points after `wait` steps, and then after each `every` more. */
    int64_t count, wait, every;
    const double *points;
    double *probed_u, *probed_v;
    /* It ends at once where this quantity reaches the level, unless it is negative. It comes from
     * the side -1 or 1, or if that is 0 from where it now is. */
    int64_t quantity, side;
    double level;
    /* What it has done, also after a failure. */
    int64_t kept, sampled, crossed;
} sgnb_script;

/* Collective. It checks only the points. */
sgnb_status sgnb_stepper_conduct(sgnb_stepper *stepper, sgnb_script *script);

/* Gives the stepper noise of its own, whatever the model's seed. */
void sgnb_stepper_set_seed(sgnb_stepper *stepper, uint64_t seed);

/* Takes a reference, which sgnb_stepper_destroy gives up. */
sgnb_stepper *sgnb_stepper_retain(const sgnb_stepper *stepper);

#endif
