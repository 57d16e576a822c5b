"""Averages a function around a grid's points.

Samples put a jump anywhere within its cell, which is an error of order 1 that need not change from
one grid to the next. A mean whose weight falls linearly to the neighbours keeps the jump's place,
and has a steady error of order 2.
"""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ._grid import Grid
from ._values import Array

# By dimension: the parts of a gap between points, along an axis, for Simpson's rule.
PARTS = {1: 32, 2: 4}
# The most samples in a gap that is rough, and the most in one call.
MOST_EACH, MOST_AT_ONCE = 2**16, 2**20
GOLDEN = (math.sqrt(5) - 1) / 2


class _Gaps:
    """Along one axis. Each lies between two points, or between a point and a wall."""

    def __init__(self, grid: Grid, k: int) -> None:
        points, (self._lower, self._upper) = grid._axes[k], grid.bounds[k]
        index: Any = np.arange(len(points))
        length = self._upper - self._lower
        self._wraps = "xy"[k] in grid.periodic
        if self._wraps:
            points, index = np.append(points, points[0] + length), np.append(index, 0)
        elif grid.scheme == "cc":
            points, index = np.r_[self._lower, points, self._upper], np.r_[0, index, index[-1]]
        self.starts, self.widths, self.ends = points[:-1], np.diff(points), (index[:-1], index[1:])

    def at(self, gaps: Any, parts: Array) -> Any:
        """A row for each gap. It keeps off the points, where a step may have a third value."""
        places = self.starts[gaps, None] + self.widths[gaps, None] * parts.clip(1e-9, 1 - 1e-9)
        return (
            self._lower + (places - self._lower) % (self._upper - self._lower)
            if self._wraps
            else places
        )


def _shares(parts: list[Any]) -> Array:
    """A column for each corner of a gap: the part that it takes of a sample at these places."""
    corners = itertools.product(*((1 - part, part) for part in parts))
    return np.transpose([math.prod(corner) for corner in corners])


def cell_means(grid: Grid, function: Callable[..., Array], samples: float = 2e7) -> Array:
    """It spends up to so many `samples` on the gaps in which the function is rough."""
    axes, count = [_Gaps(grid, k) for k in range(grid.ndim)], PARTS[grid.ndim]
    gaps = [index.ravel() for index in np.indices([len(axis.starts) for axis in axes])]
    moments, roughness = np.empty((len(gaps[0]), 2**grid.ndim)), np.zeros(len(gaps[0]))

    def integrate(chosen: Any, parts: list[Any], weights: Array, *, judge: bool) -> None:
        shares = _shares(parts) * weights[:, None]
        for some in np.array_split(chosen, len(chosen) * len(weights) // MOST_AT_ONCE + 1):
            points = [a.at(g[some], p) for a, g, p in zip(axes, gaps, parts, strict=True)]
            values = function(*(points if grid.ndim == 2 else [points[0].ravel()]))
            values = values.reshape(len(some), -1)
            moments[some] = values @ shares
            for k in range(grid.ndim) if judge else ():
                block = values.reshape(len(some), *[count + 1] * grid.ndim)
                bends = np.abs(np.diff(block, 4, k + 1)).reshape(len(some), -1).max(axis=1)
                roughness[some] = np.maximum(roughness[some], bends)

    simpson = np.r_[1, np.resize([4, 2], count - 1), 1] / (3 * count)
    nodes = [index.ravel() for index in np.indices([count + 1] * grid.ndim)]
    weights = math.prod(simpson[index] for index in nodes)
    integrate(np.arange(len(moments)), [index / count for index in nodes], weights, judge=True)
    rough = np.flatnonzero(roughness > max(1e-5 * roughness.max(), 1e-12 * np.abs(moments).max()))
    if len(rough):
        middles = np.arange(int(np.clip(samples / len(rough), 256, MOST_EACH))) + 0.5
        lattice = [middles / len(middles), middles * GOLDEN % 1][: grid.ndim]
        integrate(rough, lattice, np.full(len(middles), 1 / len(middles)), judge=False)
        moments[rough] /= _shares(lattice).mean(axis=0) * 2**grid.ndim

    total, weight = np.zeros((2, *grid.shape))
    volumes = math.prod(axis.widths[index] for axis, index in zip(axes, gaps, strict=True))
    for corner, points in enumerate(itertools.product(*(axis.ends for axis in axes))):
        target = tuple(ends[index] for ends, index in zip(points, gaps, strict=True))[::-1]
        np.add.at(total, target, volumes * moments[:, corner])
        np.add.at(weight, target, volumes / 2**grid.ndim)
    return np.asarray(total / weight)
