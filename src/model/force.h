/* The linear part of the force, on a patch. Every method takes it from here.
 *
 *     u_tt = elastic + drive - G u_t - φ V'(u)
 *
 * The elastic force is Δ(u + β u_t), with the walls' κ, their anchors and the winding. G is α with
 * the walls' c. The drive is all that does work, but for walls that move. */
#ifndef SGNB_MODEL_FORCE_H
#define SGNB_MODEL_FORCE_H

#include "model/terms.h"
#include "sweep/sweep.h"

/* It starts as zeros. A field is NULL where the terms need none. */
typedef struct {
    sgnb_terms terms;
    double tau;
    bool budgeted; /* whether there is any work or dissipation */
    bool varies;   /* whether it has to be sampled */

    sgnb_coefficient damping; /* G */
    sgnb_field *steady;       /* the drive that is constant in time but not in space */
    sgnb_field *springs;      /* the walls' κ, lifted */
    sgnb_field *anchors;      /* the springs of CC's fixed walls */
    sgnb_field *mobile;       /* zero at the points that are no unknowns, if a wall is pinned */
    sgnb_field *amplitude;    /* the noise's standard deviation */

    /* As the latest sample left them. */
    sgnb_field *sampled;       /* the source, and in two dimensions the walls' functions */
    sgnb_field *target, *pace; /* g + β ∂g/∂t, to which the anchors pull, and ∂g/∂t */
    sgnb_field *thermal;       /* the noise, if it is stored */
} sgnb_force;

/* The parts of the drive that are a few numbers at any one time. */
typedef struct {
    double signal, walls[2];
} sgnb_moment;

/* Collective. Makes the force that of `terms`, for steps of length tau. After a failure it must be
 * prepared again. */
sgnb_status sgnb_force_prepare(sgnb_force *force, const sgnb_terms *terms, double tau,
                               const sgnb_workspace *workspace);
void sgnb_force_free(sgnb_force *force);

/* Collective. The part of that which makes the noise suit a draw every tau. */
sgnb_status sgnb_force_prepare_noise(sgnb_force *force, double tau);

/* Roughly, in steps of a plain leapfrog: the cost of a stencil, and of all of a force without β. */
static inline double sgnb_stencil_cost(const sgnb_grid *grid)
{
    return 0.12 * grid->dim * grid->line[0].radius * (grid->medium ? 3 : 1);
}

static inline double sgnb_force_cost(const sgnb_grid *grid)
{
    return 0.7 + sgnb_stencil_cost(grid);
}

/* Whether a sample changes fields, so that a sweep can have only one time. */
static inline bool sgnb_force_is_timed(const sgnb_force *force)
{
    return force->sampled || sgnb_terms_moving(&force->terms);
}

/* Collective. Makes the force that of time t. */
sgnb_status sgnb_force_sample(const sgnb_force *force, const sgnb_workspace *workspace, double t,
                              sgnb_moment *moment);

/* The three fields that a sweep must list among its inputs. */
static inline void sgnb_force_inputs(const sgnb_force *force, sgnb_field **inputs)
{
    inputs[0] = force->sampled;
    inputs[1] = sgnb_terms_moving(&force->terms) ? force->target : NULL;
    inputs[2] = force->thermal;
}

/* out = elastic, where `strained` is u + β u_t. */
void sgnb_force_elastic(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                        const sgnb_rows *u, const sgnb_rows *strained);

/* out = the part of the elastic force that is β u_t's own, for a method that takes `strained` as u.
 * Its power is minus β's dissipation, but for sgnb_force_drag_loss. */
void sgnb_force_viscous(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                        const sgnb_rows *v);

/* out = the rest of that dissipation, which is zero unless there is a `pace`. */
void sgnb_force_drag_loss(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                          const sgnb_rows *v);

/* The rows that are zero at the points that are no unknowns, or NULL if there are none. */
static inline const sgnb_rows *sgnb_force_mobile(const sgnb_force *force)
{
    return force->mobile ? &force->mobile->rows : sgnb_shape_mask(force->terms.grid);
}

/* Adds the parts of the drive that vary, in `scratch` if they make more than one field. */
void sgnb_force_add_drives(const sgnb_force *force, const sgnb_moment *moment,
                           const sgnb_patch *patch, const sgnb_rows *scratch, sgnb_addend *drive);

/* The drive and G. */
static inline sgnb_forcing sgnb_force_forcing(const sgnb_force *force, const sgnb_moment *moment,
                                              const sgnb_patch *patch, const sgnb_rows *scratch)
{
    const sgnb_coefficient *const bias = &force->terms.bias;
    sgnb_addend drive = {bias->field ? 0 : bias->min, sgnb_field_rows(force->steady)};
    if (force->varies || force->thermal)
        sgnb_force_add_drives(force, moment, patch, scratch, &drive);
    return (sgnb_forcing){{drive.value, drive.rows}, sgnb_coefficient_factor(&force->damping)};
}

/* out = the rate at which β dissipates energy at each point. */
void sgnb_force_surface_loss(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                             const sgnb_rows *v);

/* out = the random force of a step. */
void sgnb_force_noise(const sgnb_force *force, const sgnb_patch *patch, int64_t step,
                      const sgnb_rows *out);

/* Collective. The diagonal 1 + a G + b κ + c anchors. */
sgnb_status sgnb_force_diagonal(const sgnb_force *force, double a, double b, double c,
                                sgnb_coefficient *diagonal);

#endif
