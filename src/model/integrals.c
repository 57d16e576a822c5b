#include "model/integrals.h"

#include <math.h>

typedef struct {
    const sgnb_terms *terms;
    unsigned wanted;
    double factor;
    const sgnb_rows *u, *v, *density;
    double *perimeter; /* the values of anchored walls */
} integration;

static bool wants(const integration *job, sgnb_integral integral)
{
    return (job->wanted & SGNB_ONLY(integral)) != 0;
}

/* The half cell between a point and a fixed wall of CC. */
static void add_anchors(const integration *job, const sgnb_patch *patch, const sgnb_rows *sum)
{
    const sgnb_grid *const grid = job->terms->grid;
    for (int side = 0; side < SGNB_SIDES; side++) {
        if (!sgnb_has_side(sgnb_anchored_sides(grid, &job->terms->conditions), side))
            continue;
        const sgnb_box wall = sgnb_patch_wall(grid, patch, side);
        const sgnb_rows g = sgnb_wall_rows(grid, job->perimeter, side);
        SGNB_EACH_POINT (i, j, wall) {
            const double stretch = *sgnb_at(job->u, i, j) - *sgnb_at(&g, i, j);
            *sgnb_at(sum, i, j) += sgnb_wall_spring(grid, side, i, j) * stretch * stretch / 2;
        }
    }
}

static void integrand(const integration *job, const sgnb_patch *patch, const sgnb_rows *sum,
                      const sgnb_rows *part)
{
    const sgnb_terms *const terms = job->terms;
    const sgnb_grid *const grid = terms->grid;
    const sgnb_kernels *const kernels = grid->kernels;
    const sgnb_stencil squares = {
        .form = SGNB_STENCIL_SQUARES, .out = sum, .in = job->u, .scale = 0.25};
    if (wants(job, SGNB_GRADIENT)) {
        sgnb_operator_apply(grid, patch, &squares);
        add_anchors(job, patch, sum);
    } else {
        sgnb_fill(grid, patch, sum, 0);
    }
    if (wants(job, SGNB_KINETIC))
        kernels->multiply_add(patch, sum, 0.5, job->v, job->v);
    if (wants(job, SGNB_PHASE))
        kernels->combine(patch, sum, 1, sum, 1, job->u);
    if (wants(job, SGNB_WALLS) && sgnb_any_side(terms->conditions.kappa)) {
        sgnb_fill(grid, patch, part, 0);
        sgnb_walls_add(grid, patch, part, 1, terms->conditions.kappa, job->u);
        kernels->multiply_add(patch, sum, 0.5, part, job->u);
    }
    if (wants(job, SGNB_POTENTIAL) || wants(job, SGNB_CURRENT)) {
        const sgnb_nonlinearity term = sgnb_nonlinearity_at(terms, job->factor, patch, job->u);
        const sgnb_rows *const slope = &patch->scratch[SGNB_SLOPE_SCRATCH];
        kernels->potential(patch, &term, job->u, part, slope);
        kernels->combine(patch, sum, 1, sum, 1, wants(job, SGNB_CURRENT) ? slope : part);
    }
}

static void integrate_level(const void *context, int level, const sgnb_patch *patch)
{
    if (level == 0)
        return;
    const integration *const job = context;
    const sgnb_kernels *const kernels = job->terms->grid->kernels;
    const sgnb_rows *const sum = &patch->scratch[SGNB_OWN_SCRATCH];
    integrand(job, patch, sum, sum + 1);
    kernels->dot(patch, 0, sum, NULL);
    if (job->density) {
        sgnb_operator_confine(job->terms->grid, patch, 0, sum);
        kernels->combine(patch, job->density, 1, job->density, 1, sum);
    }
}

double sgnb_integrate(const sgnb_workspace *workspace, const sgnb_terms *terms, unsigned wanted,
                      double t, double factor, sgnb_field *u, const sgnb_field *v,
                      sgnb_field *density)
{
    const sgnb_grid *const grid = terms->grid;
    const integration job = {terms,
                             wanted,
                             factor,
                             &u->rows,
                             sgnb_field_rows(v),
                             sgnb_field_rows(density),
                             workspace->perimeter.data};
    if (wants(&job, SGNB_GRADIENT)) {
        const unsigned anchored = sgnb_anchored_sides(grid, &terms->conditions);
        if (anchored &&
            sgnb_team_agree(grid->team, sgnb_walls_sample(grid, &terms->conditions, anchored, t, 0,
                                                          job.perimeter)) != SGNB_OK)
            return NAN;
        sgnb_field_fill_ghosts(grid, &u, 1, grid->line[0].radius,
                               sgnb_line_halo(&grid->line[1], 1));
        sgnb_field_wind_ghosts(grid, u, terms->conditions.turns);
    }
    const sgnb_sweep sweep = {
        .shape = SGNB_INTEGRAL_SHAPE, .run = integrate_level, .context = &job};
    double total = 0;
    sgnb_sweep_run(workspace, &sweep, &total);
    return total;
}
