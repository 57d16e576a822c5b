/* The linear part of the force, on a patch. Every method takes it from here.
 *
 *     u_tt = elastic + drive - G u_t - φ V'(u)
 *
 * The elastic force is Δ(u + β u_t), with the walls' κ, their anchors and the winding. G is α with
 * the walls' c. The drive is all that does work, but for walls that move and a factor on φ. */
#ifndef SGNB_MODEL_FORCE_H
#define SGNB_MODEL_FORCE_H

#include "model/factors.h"
#include "sweep/sweep.h"

/* It starts as zeros. A field is NULL where the terms need none. */
typedef struct {
    sgnb_terms terms;
    double tau;
    bool budgeted; /* whether there is any work or dissipation */
    bool varies;   /* whether sgnb_force_sample has anything to do */

    sgnb_coefficient damping; /* G, without α if that has a factor */
    sgnb_field *applied;      /* the applied field's drive, if that has a factor */
    sgnb_field *steady;       /* the drive that is constant in time but not in space */
    sgnb_field *springs;      /* the walls' κ, lifted */
    sgnb_field *anchors;      /* the springs of CC's fixed walls */
    sgnb_field *mobile;       /* zero at the points that are no unknowns, if a wall is pinned */
    sgnb_field *amplitude;    /* the noise's standard deviation, before any factors */
    sgnb_extremes extremes;   /* likewise */

    /* The courses that are tables, as bits, and what the present steps see of them. The fluxes are
     * the conditions with those arcs in place of the tables. */
    unsigned tables;
    sgnb_arc arcs[SGNB_COURSES];
    sgnb_conditions fluxes;

    /* As the latest sample left them. */
    sgnb_field *sampled;       /* the source, and in two dimensions the walls' functions */
    sgnb_field *target, *pace; /* g + β ∂g/∂t, to which the anchors pull, and ∂g/∂t */
    sgnb_field *thermal;       /* the noise, if it is stored */
} sgnb_force;

/* The parts of the drive that are a few numbers at any one time. */
typedef struct {
    double signal, walls[2];
    sgnb_factors factors; /* only if there are any */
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

/* Makes the arcs those of the step from t to `end`, for a method of this order. Later steps may
 * keep them up to the time that it gives. */
double sgnb_force_focus(sgnb_force *force, double t, double end, int order);

/* Collective. The factors of a set of terms, at a time within those steps. */
sgnb_status sgnb_force_factors(const sgnb_force *force, unsigned wanted, double t,
                               sgnb_factors *factors);

/* The value nearest to a sampled factor that the factor really takes. */
static inline double sgnb_force_confine(const sgnb_force *force, int term, double factor)
{
    return force->tables >> term & 1 ? sgnb_arc_confine(&force->arcs[term], factor) : factor;
}

/* φ's factor as a step ends, given its sample there. */
static inline double sgnb_force_closing_factor(const sgnb_force *force, double sampled)
{
    const sgnb_arc *const arc = &force->arcs[SGNB_TERM_PHI];
    return arc->fitted ? arc->last : sampled;
}

static inline double sgnb_force_phi_factor(const sgnb_force *force, const sgnb_moment *moment)
{
    return force->terms.modulated ? moment->factors.of[SGNB_TERM_PHI] : 1;
}

/* Collective. Makes the force that of time t, but for the moment's factors. */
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

/* out = the power of the walls that move, in a stage of a step that began from `start`. A pinned
 * wall holds its points against the stage's force. An anchor needs a `pace`, and this leaves out
 * what it would do to a u that stayed at the start. */
void sgnb_force_wall_power(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                           const sgnb_stage *stage, const sgnb_rows *start);

/* The rows that are zero at the points that are no unknowns, or NULL if there are none. */
static inline const sgnb_rows *sgnb_force_mobile(const sgnb_force *force)
{
    return force->mobile ? &force->mobile->rows : sgnb_shape_mask(force->terms.grid);
}

/* Adds the parts of the drive that vary, in `scratch` if they make more than one field. */
void sgnb_force_add_drives(const sgnb_force *force, const sgnb_moment *moment,
                           const sgnb_patch *patch, const sgnb_rows *scratch, sgnb_addend *drive);

/* The drive, and the part of G that is steady. */
static inline sgnb_forcing sgnb_force_forcing(const sgnb_force *force, const sgnb_moment *moment,
                                              const sgnb_patch *patch, const sgnb_rows *scratch)
{
    const sgnb_coefficient *const bias = &force->terms.bias;
    const bool steady = !bias->field && !sgnb_terms_modulate(&force->terms, SGNB_TERM_BIAS);
    sgnb_addend drive = {steady ? bias->min : 0, sgnb_field_rows(force->steady)};
    if (force->varies || force->thermal || force->terms.modulated)
        sgnb_force_add_drives(force, moment, patch, scratch, &drive);
    return (sgnb_forcing){{drive.value, drive.rows}, sgnb_coefficient_factor(&force->damping)};
}

/* All of G, with this factor on α, in `scratch` if it is a field. */
sgnb_factor sgnb_force_varied_damping(const sgnb_force *force, double factor,
                                      const sgnb_patch *patch, const sgnb_rows *scratch);

/* The same at one point, where α may also have no factor. */
static inline double sgnb_force_damping_at(const sgnb_force *force, double factor, int64_t x,
                                           int64_t y)
{
    const double steady = sgnb_coefficient_at(&force->damping, x, y);
    return sgnb_terms_modulate(&force->terms, SGNB_TERM_ALPHA)
               ? steady + factor * sgnb_coefficient_at(&force->terms.alpha, x, y)
               : steady;
}

/* out = the rate at which β dissipates energy at each point. */
void sgnb_force_surface_loss(const sgnb_force *force, const sgnb_patch *patch, const sgnb_rows *out,
                             const sgnb_rows *v);

/* out = the random force of a step, with the factors of its middle if there are any. */
void sgnb_force_noise(const sgnb_force *force, const sgnb_factors *factors, const sgnb_patch *patch,
                      int64_t step, const sgnb_rows *out);

/* Collective. The diagonal 1 + a G + b κ + c anchors. */
sgnb_status sgnb_force_diagonal(const sgnb_force *force, double a, double b, double c,
                                sgnb_coefficient *diagonal);

#endif
