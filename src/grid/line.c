#include "grid/line.h"

#include "core/error.h"
#include "core/memory.h"
#include "core/numbers.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#define MAX_CELLS (INT64_C(1) << 28)

sgnb_status sgnb_line_check(sgnb_scheme scheme, int index, const sgnb_axis *axis)
{
    const sgnb_sbp *const sbp = sgnb_sbp_of(scheme);
    const int fewest = axis->periodic ? 2 * sbp->radius + 1 : sbp->min_cells;
    if (!isfinite(axis->lower) || !isfinite(axis->upper) || axis->lower >= axis->upper)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "axes[%d] has lower = %g and upper = %g; they must be finite, with lower "
                         "below upper",
                         index, axis->lower, axis->upper);
    if (axis->cells < fewest || axis->cells > MAX_CELLS)
        return SGNB_FAIL(
            SGNB_ERR_ARGUMENT, "axes[%d].cells is %" PRId64 "; %s%s needs from %d to %" PRId64,
            index, axis->cells, axis->periodic ? "periodic " : "", sbp->name, fewest, MAX_CELLS);
    const double h = (axis->upper - axis->lower) / (double)axis->cells;
    const double finest = fmax(1e-60, 4 * DBL_EPSILON * fmax(-axis->lower, axis->upper));
    if (h < finest || h > 1e60)
        return SGNB_FAIL(
            SGNB_ERR_ARGUMENT,
            "axes[%d] has the spacing %g; between lower = %g and upper = %g it must be "
            "from %g to 1e60",
            index, h, axis->lower, axis->upper, finest);
    return SGNB_OK;
}

int64_t sgnb_line_points(sgnb_scheme scheme, const sgnb_axis *axis)
{
    return axis->cells + (scheme != SGNB_CC && !axis->periodic);
}

sgnb_status sgnb_line_init(sgnb_team *team, sgnb_scheme scheme, const sgnb_axis *axis,
                           sgnb_line *line)
{
    const sgnb_sbp *const sbp = sgnb_sbp_of(scheme);
    *line = (sgnb_line){.sbp = sbp, .points = 1, .h = 1};
    if (axis) {
        line->axis = *axis;
        line->points = sgnb_line_points(scheme, axis);
        line->h = (axis->upper - axis->lower) / (double)axis->cells;
        line->radius = sbp->radius;
        line->closure = axis->periodic ? 0 : sbp->closure;
        line->reach = axis->periodic ? sbp->radius : sbp->reach;
    }
    const int64_t n = line->points;
    line->coordinates = sgnb_allocate(team, "an axis", 2 * n, sizeof(double));
    if (!line->coordinates)
        return SGNB_ERR_MEMORY;
    line->weights = line->coordinates + n;

    const double centre = axis && scheme == SGNB_CC ? 0.5 : 0;
    for (int64_t i = 0; i < n; i++) {
        const int64_t from_wall = sgnb_min(i, n - 1 - i);
        line->coordinates[i] = line->axis.lower + ((double)i + centre) * line->h;
        line->weights[i] = line->h * (from_wall < line->closure ? sbp->weights[from_wall] : 1);
    }
    if (axis && n > axis->cells)
        line->coordinates[n - 1] = axis->upper;
    return SGNB_OK;
}

void sgnb_line_free(sgnb_line *line)
{
    free(line->coordinates);
}

double sgnb_line_stiffness(const sgnb_line *line, int64_t i, int k)
{
    const int64_t last = line->points - 1;
    int64_t j = i + k;
    if (!line->axis.periodic && (j < 0 || j > last))
        return 0;
    if (2 * i > last) {
        i = last - i;
        j = last - j;
    }
    if (i < line->closure)
        return j < line->closure + line->radius ? line->sbp->boundary[i][j] / line->h : 0;
    return abs(k) <= line->radius ? line->sbp->interior[abs(k)] / line->h : 0;
}

double sgnb_line_spectral_radius(const sgnb_line *line)
{
    double sawtooth = 0; /* the interior stencil's largest eigenvalue, that of (-1)^i */
    for (int k = 1; k <= line->radius; k += 2)
        sawtooth -= 4 * line->sbp->interior[k];
    return (line->closure ? line->sbp->spectral_radius : sawtooth) / (line->h * line->h);
}
