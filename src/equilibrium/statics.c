#include "equilibrium/statics.h"

#include "grid/values.h"

#include <math.h>

static void weigh(sgnb_statics *s)
{
    const sgnb_grid *const grid = s->space.grid;
    s->space.unknowns = 0;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const int64_t i = y * grid->nx + x;
        const bool fixed = sgnb_operator_is_fixed(grid, s->pinned, x, y);
        sgnb_neighbour neighbours[SGNB_MAX_NEIGHBOURS];
        s->space.weights[i] = fixed ? 0 : sgnb_operator_weight(grid, x, y);
        s->space.unknowns += !fixed;
        s->stiffness[i] = 0;
        for (int k = fixed ? 0 : sgnb_operator_row(grid, x, y, neighbours); k > 0; k--)
            s->stiffness[i] -= neighbours[k - 1].stiffness / s->space.weights[i];
    }
    s->mean_stiffness = sgnb_vector_dot(&s->space, s->stiffness, NULL) / sgnb_grid_area(grid);
}

sgnb_status sgnb_statics_init(sgnb_statics *s, const sgnb_grid *grid)
{
    s->space = (sgnb_space){.grid = grid, .size = sgnb_grid_size(grid)};
    SGNB_TRY(sgnb_workspace_reserve(&s->workspace, grid, 1, (sgnb_shape){.levels = 1}));
    SGNB_TRY(sgnb_field_ensure(grid, &s->in));
    SGNB_TRY(sgnb_field_ensure(grid, &s->out));
    SGNB_TRY(sgnb_vectors_new(&s->space, &s->room,
                              (double **[]){&s->space.weights, &s->stiffness, &s->springs, &s->phi,
                                            &s->drive, &s->strength, &s->slope, &s->scratch[0],
                                            &s->scratch[1], &s->scratch[2], &s->scratch[3], NULL}));
    weigh(s);
    return sgnb_pieces_find(&s->pieces, &s->space);
}

void sgnb_statics_free(sgnb_statics *s)
{
    sgnb_field_release(s->in);
    sgnb_field_release(s->out);
    sgnb_buffer_free(&s->room);
    sgnb_pieces_free(&s->pieces);
    sgnb_force_free(&s->force);
    sgnb_workspace_free(&s->workspace);
}

static sgnb_status check_static(const sgnb_terms *terms)
{
    if (terms->temperature > 0)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "the model has noise, and so no static state; set its temperature to 0");
    if (!sgnb_coefficient_is_zero(&terms->drive.profile))
        return SGNB_FAIL(
            SGNB_ERR_UNSUPPORTED,
            "the model has a drive, and so no static state; remove it, or make it a bias");
    for (int term = 0; term < SGNB_TERMS; term++)
        if (sgnb_terms_modulate(terms, term) && term != SGNB_TERM_ALPHA &&
            term != SGNB_TERM_TEMPERATURE)
            return SGNB_FAIL(
                SGNB_ERR_UNSUPPORTED,
                "%s has a factor of the time, so the model has no static state; remove "
                "that factor, and set the value that you want",
                sgnb_term_name(term));
    return SGNB_OK;
}

/* out = the field `out` at the unknowns. */
static void export_confined(const sgnb_statics *s, double *out)
{
    const sgnb_patch whole = sgnb_patch_whole(s->space.grid);
    sgnb_operator_confine(s->space.grid, &whole, s->pinned, &s->out->rows);
    sgnb_field_export(s->space.grid, s->out, out);
}

static void take_coefficients(sgnb_statics *s, const sgnb_moment *moment)
{
    const sgnb_grid *const grid = s->space.grid;
    const sgnb_force *const force = &s->force;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    const sgnb_rows *const out = &s->out->rows;
    const sgnb_addend drive = sgnb_force_forcing(force, moment, &whole, out).drive;
    grid->kernels->combine(&whole, out, drive.rows != NULL, drive.rows, drive.value, NULL);
    export_confined(s, s->drive);

    grid->kernels->combine(&whole, out, force->springs != NULL, sgnb_field_rows(force->springs),
                           force->anchors != NULL, sgnb_field_rows(force->anchors));
    export_confined(s, s->springs);
    s->held = sgnb_pieces_hold(&s->pieces, s->pinned,
                               s->force.springs || s->force.anchors ? s->springs : NULL);

    const sgnb_factor phi = sgnb_coefficient_factor(&force->terms.phi);
    grid->kernels->combine(&whole, out, phi.rows ? 1 : phi.value, phi.rows, 0, NULL);
    export_confined(s, s->phi);
    for (int64_t i = 0; i < s->space.size; i++)
        s->strength[i] = fabs(s->phi[i]);
    s->mean_strength = sgnb_vector_dot(&s->space, s->strength, NULL) / sgnb_grid_area(grid);
}

sgnb_status sgnb_statics_load(sgnb_statics *s, const sgnb_terms *terms, double *u)
{
    const sgnb_grid *const grid = s->space.grid;
    SGNB_TRY(check_static(terms));
    if (s->pinned != sgnb_terms_pinned(terms)) {
        s->pinned = sgnb_terms_pinned(terms);
        weigh(s);
    }
    const bool acted = s->mean_strength > 0;
    s->stale |= !s->force.terms.grid || terms->well.kind == SGNB_CALLBACK ||
                terms->well.kind != s->force.terms.well.kind ||
                terms->well.key != s->force.terms.well.key;
    sgnb_terms lossless = *terms;
    lossless.alpha = sgnb_coefficient_uniform(0);
    lossless.beta = 0;
    lossless.modulated = 0;
    sgnb_moment moment;
    SGNB_TRY(sgnb_force_prepare(&s->force, &lossless, 1, &s->workspace));
    (void)sgnb_force_focus(&s->force, 0, 0, 2);
    SGNB_TRY(sgnb_force_sample(&s->force, &s->workspace, 0, &moment));
    const sgnb_rows rows = sgnb_array_rows(grid, u);
    SGNB_TRY(
        sgnb_walls_sample(grid, &terms->conditions, s->pinned, 0, 0, s->workspace.perimeter.data));
    sgnb_walls_copy(grid, s->pinned, s->workspace.perimeter.data, &rows);
    take_coefficients(s, &moment);
    s->greatest_strength = fmax(s->greatest_strength, s->mean_strength);
    s->stale |= acted != (s->mean_strength > 0);
    return SGNB_OK;
}

static void import_whole(const sgnb_statics *s, const double *x)
{
    sgnb_field_import(s->space.grid, s->in, x);
    sgnb_field_fill_ghosts(s->space.grid, &s->in, 1, SGNB_MAX_RADIUS, SGNB_MAX_REACH);
}

void sgnb_statics_laplacian(const sgnb_statics *s, const double *x, double *out)
{
    const sgnb_patch whole = sgnb_patch_whole(s->space.grid);
    const sgnb_stencil stencil = {
        .form = SGNB_STENCIL_LAPLACIAN, .out = &s->out->rows, .in = &s->in->rows, .scale = 1};
    import_whole(s, x);
    sgnb_operator_apply(s->space.grid, &whole, &stencil);
    export_confined(s, out);
}

void sgnb_statics_linear(const sgnb_statics *s, const double *u, double *out)
{
    const sgnb_patch whole = sgnb_patch_whole(s->space.grid);
    import_whole(s, u);
    sgnb_force_elastic(&s->force, &whole, &s->out->rows, &s->in->rows, &s->in->rows);
    export_confined(s, out);
    sgnb_vector_combine(&s->space, out, 1, out, 1, s->drive);
}

/* The potential may be anything where it does not act. */
static void mask(const sgnb_statics *s, double *x)
{
    const sgnb_patch patch = sgnb_flat_patch(s->space.size);
    const sgnb_rows rows[] = {sgnb_flat_rows(x), sgnb_flat_rows(s->space.weights)};
    s->space.grid->kernels->mask(&patch, &rows[0], &rows[1]);
}

void sgnb_statics_residual(const sgnb_statics *s, const double *u, double *out)
{
    sgnb_statics_linear(s, u, out);
    sgnb_well_evaluate(s->space.grid, &s->force.terms.well, s->space.size, u, s->scratch[0],
                       s->slope);
    mask(s, s->slope);
    sgnb_vector_multiply_add(&s->space, out, -1, s->phi, s->slope);
}

void sgnb_statics_gauge(sgnb_statics *s, const double *u)
{
    const sgnb_well *const well = &s->force.terms.well;
    if (s->mean_strength == 0) {
        s->gauge = (sgnb_gauge){.reach = HUGE_VAL};
        return;
    }
    if (!s->stale && (well->kind == SGNB_SINE || well->series.harmonic))
        return;
    const sgnb_extent now = sgnb_vector_extent(&s->space, u, NULL, s->strength);
    const double moved = fmax(fabs(now.low - s->gauged.low), fabs(now.high - s->gauged.high));
    if (s->stale || moved > fmin(s->gauge.reach, sgnb_extent_size(now)) / 4) {
        /* Near the zero of a pure power, V' has ever finer scales. They are followed only for as
         * long as rounding lets them show. */
        const double faintest = 1e4 * sgnb_statics_rounding(s) / s->mean_strength;
        sgnb_gauge gauge = s->gauge;
        sgnb_well_gauge(s->space.grid, well, now, faintest, &gauge);
        if (!(gauge.curvature < faintest && s->gauge.curvature >= faintest &&
              gauge.reach < s->gauge.reach && isfinite(s->gauge.reach)))
            s->gauge = gauge;
        s->gauged = now;
        s->stale = false;
    }
}

sgnb_status sgnb_statics_diagonal(sgnb_statics *s, const double *u, double *out)
{
    sgnb_statics_gauge(s, u);
    sgnb_well_curvatures(&s->space, &s->force.terms.well, &s->gauge, u, s->scratch, out);
    mask(s, out);
    sgnb_vector_copy(&s->space, s->scratch[0], out);
    sgnb_vector_copy(&s->space, out, s->springs);
    sgnb_vector_multiply_add(&s->space, out, 1, s->phi, s->scratch[0]);
    if (isfinite(sgnb_vector_dot(&s->space, out, NULL)))
        return SGNB_OK;
    int64_t i = 0;
    while (i < s->space.size - 1 && isfinite(out[i]))
        i++;
    return SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                     "the potential is not finite near u = %g, or a coefficient is too large",
                     u[i]);
}

double sgnb_statics_length(const sgnb_statics *s, const double *x, const double *y)
{
    return sgnb_extent_size(
        sgnb_vector_extent(&s->space, x, y, s->mean_strength > 0 ? s->strength : s->space.weights));
}

double sgnb_statics_surprise(const sgnb_statics *s, const double *u, const double *v)
{
    if (s->force.terms.well.kind != SGNB_CALLBACK)
        return 0;
    const sgnb_extent a = sgnb_vector_extent(&s->space, u, NULL, s->strength),
                      b = sgnb_vector_extent(&s->space, v, NULL, s->strength);
    return sgnb_well_surprise(&s->force.terms.well, &s->gauge,
                              (sgnb_extent){fmin(a.low, b.low), fmax(a.high, b.high)},
                              sgnb_statics_length(s, u, v));
}
