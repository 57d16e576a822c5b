/* What can be asked of a grid. */
#include "grid/grid.h"

#include <inttypes.h>

#define MAX_TURNS INT64_C(1000000000)

static bool has_axis(const sgnb_grid *grid, int axis)
{
    return grid && axis >= 0 && axis < grid->dim;
}

int sgnb_grid_dimension(const sgnb_grid *grid)
{
    return grid ? grid->dim : -1;
}

int64_t sgnb_grid_size(const sgnb_grid *grid)
{
    return grid ? grid->nx * grid->ny : -1;
}

int64_t sgnb_grid_points(const sgnb_grid *grid, int axis)
{
    if (!has_axis(grid, axis))
        return -1;
    return axis == 0 ? grid->nx : grid->ny;
}

int64_t sgnb_grid_global_points(const sgnb_grid *grid, int axis)
{
    return has_axis(grid, axis) ? grid->line[axis].points : -1;
}

int64_t sgnb_grid_offset(const sgnb_grid *grid, int axis)
{
    if (!has_axis(grid, axis))
        return -1;
    return axis == 0 ? 0 : grid->first_row;
}

const double *sgnb_grid_coordinates(const sgnb_grid *grid, int axis)
{
    return has_axis(grid, axis) ? grid->line[axis].coordinates + sgnb_grid_offset(grid, axis)
                                : NULL;
}

const double *sgnb_grid_weights(const sgnb_grid *grid, int axis)
{
    return has_axis(grid, axis) ? grid->line[axis].weights + sgnb_grid_offset(grid, axis) : NULL;
}

const char *sgnb_grid_instruction_set(const sgnb_grid *grid)
{
    return grid ? grid->kernels->name : NULL;
}

sgnb_status sgnb_grid_check_axis(const sgnb_grid *grid, int axis)
{
    if (!has_axis(grid, axis))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "axis is %d; on this grid it must be %s", axis,
                         grid->dim == 1 ? "0" : "0 or 1");
    return SGNB_OK;
}

sgnb_status sgnb_grid_check_turns(const sgnb_grid *grid, int axis, int64_t turns)
{
    if (turns != 0 && !grid->line[axis].axis.periodic)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT,
                         "turns is %" PRId64
                         ", but axis %d has walls; winding needs a periodic axis",
                         turns, axis);
    if (turns < -MAX_TURNS || turns > MAX_TURNS)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "turns is %" PRId64 "; the limit is 1e9 either way",
                         turns);
    return SGNB_OK;
}
