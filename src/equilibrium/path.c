#include "equilibrium/path.h"

#include "model/model.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

static sgnb_status control(const sgnb_path *path, double parameter)
{
    char earlier[SGNB_MESSAGE_SIZE];
    (void)snprintf(earlier, sizeof earlier, "%s", sgnb_last_error());
    const sgnb_status status = path->set(parameter, path->user);
    if (status == SGNB_OK)
        return SGNB_OK;
    const bool explained = strcmp(earlier, sgnb_last_error()) != 0;
    return SGNB_FAIL(status, "set failed at the parameter %.15g%s%s", parameter,
                     explained ? ": " : "", explained ? sgnb_last_error() : "");
}

sgnb_status sgnb_path_load(const sgnb_path *path, double p, double *u)
{
    SGNB_TRY(control(path, path->sign * p + 0));
    const sgnb_terms terms = sgnb_model_terms(path->model);
    return sgnb_statics_load(path->j->s, &terms, u);
}

sgnb_status sgnb_path_rate(const sgnb_path *path, double p, double spacing, double *u, double *r,
                           double *rate)
{
    const sgnb_statics *const s = path->j->s;
    const double step = fmax(spacing, 1024 * DBL_EPSILON * fabs(p));
    const double other = path->to - p >= fmin(step, p - path->from) && p < path->to
                             ? fmin(p + step, path->to)
                             : fmax(p - step, path->from);
    SGNB_TRY(sgnb_path_load(path, other, u));
    sgnb_statics_residual(s, u, rate);
    SGNB_TRY(sgnb_path_load(path, p, u));
    sgnb_statics_residual(s, u, r);
    sgnb_vector_combine(&s->space, rate, 1, rate, -1, r);
    sgnb_vector_combine(&s->space, rate, other != p ? 1 / (other - p) : 0, rate, 0, NULL);
    return SGNB_OK;
}

/* A control may repeat itself any number of times within the interval, so its scales are found from
 * below, on a ladder of changes that grow by RUNG. */
#define RUNG 16
#define VISIBLE (1.0 / 64)

typedef struct {
    double *r, *diagonal, *other;
    double force, curvature; /* the potential's; with none, about Δ's first eigenvalue */
} reference;

/* What the problem of p changes, in the force and the curvature, as parts of the potential's. */
typedef struct {
    double force, curvature;
} change;

static double part_of(const sgnb_space *space, const double *x, const double *y, double whole)
{
    const double size = sgnb_extent_size(sgnb_vector_extent(space, x, y, space->weights));
    return size > 0 ? size / whole : 0;
}

static sgnb_status compare(const sgnb_path *path, const reference *base, double p, double *u,
                           change *found)
{
    sgnb_statics *const s = path->j->s;
    SGNB_TRY(sgnb_path_load(path, fmin(p, path->to), u));
    sgnb_statics_residual(s, u, base->other);
    found->force = part_of(&s->space, base->other, base->r, base->force);
    SGNB_TRY(sgnb_statics_diagonal(s, u, base->other));
    found->curvature = part_of(&s->space, base->other, base->diagonal, base->curvature);
    return SGNB_OK;
}

static sgnb_status climb(sgnb_path *path, reference *base, double p, double *u)
{
    sgnb_statics *const s = path->j->s;
    SGNB_TRY(sgnb_path_load(path, p, u));
    sgnb_statics_residual(s, u, base->r);
    SGNB_TRY(sgnb_statics_diagonal(s, u, base->diagonal));
    const double potential = sgnb_vector_largest(&s->space, s->strength) * s->gauge.curvature;
    base->force = isfinite(s->gauge.reach) ? potential * s->gauge.reach : HUGE_VAL;
    base->curvature =
        potential > 0 ? potential
                      : s->mean_stiffness / pow((double)(s->space.grid->nx + s->space.grid->ny), 2);

    const double span = path->to - p, least = fmax(1024 * DBL_EPSILON * fabs(p), 1e-100);
    double step = fmax(least, 0x1p-40 * fmin(span, 1));
    change now, before = {0, 0};
    for (;;) {
        SGNB_TRY(compare(path, base, p + step, u, &now));
        if (step == least || fmax(now.force, now.curvature) < VISIBLE / RUNG)
            break;
        step = fmax(least, 0x1p-40 * step);
    }
    path->visible = 0;
    while (step < span && now.curvature < VISIBLE) {
        const bool linear = fabs(now.force - RUNG * before.force) < VISIBLE * now.force;
        path->visible = path->visible == 0 && now.force >= VISIBLE ? step : path->visible;
        if (now.force >= (linear ? RUNG * RUNG : VISIBLE))
            break;
        before = now;
        step *= RUNG;
        SGNB_TRY(compare(path, base, p + step, u, &now));
    }
    path->stride = fmin(step, span) / 4;
    path->visible = path->visible > 0 ? path->visible : path->stride;
    return sgnb_path_load(path, p, u);
}

sgnb_status sgnb_path_measure(sgnb_path *path, double p, double *u)
{
    reference base;
    sgnb_buffer room = {0};
    SGNB_TRY(sgnb_vectors_new(&path->j->s->space, &room,
                              (double **[]){&base.r, &base.diagonal, &base.other, NULL}));
    const sgnb_status status = climb(path, &base, p, u);
    sgnb_buffer_free(&room);
    return status;
}
