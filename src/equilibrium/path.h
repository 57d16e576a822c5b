/* The static problems that a caller's control makes from a parameter.
 *
 * Here the parameter p always rises from `from` to `to`. The caller's is `sign` times p, and its
 * control is never called outside that interval. */
#ifndef SGNB_EQUILIBRIUM_PATH_H
#define SGNB_EQUILIBRIUM_PATH_H

#include "equilibrium/jacobian.h"

#include <sgnb/equilibrium.h>

typedef struct {
    sgnb_jacobian *j;
    const sgnb_model *model;
    sgnb_control set;
    void *user;
    double sign, from, to;

    /* The control's own scales: the change of p that first shows in the problem, and one that is
     * safe to try. They are zero until they are measured. */
    double visible, stride;

    /* The latest p whose state was held in place by more than what counts as no force. */
    double firm;
} sgnb_path;

/* Loads the problem of p, and puts the pinned points of u in their places. */
sgnb_status sgnb_path_load(const sgnb_path *path, double p, double *u);

/* Sets r to the residual at (u, p), and `rate` to its difference quotient in p over about
 * `spacing`. It leaves the problem of p loaded. */
sgnb_status sgnb_path_rate(const sgnb_path *path, double p, double spacing, double *u, double *r,
                           double *rate);

/* Measures the control's scales at (u, p). */
sgnb_status sgnb_path_measure(sgnb_path *path, double p, double *u);

#endif
