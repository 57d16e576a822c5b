"""Finds jumps, corners and narrow features in a function, and averages it over a grid's cells.

Samples put a jump anywhere within its cell, which is an error of order 1 that need not change from
one grid to the next. A corner does the same at order 2. The mean over each point's own cell has a
steady order 2.
"""

import math
from collections.abc import Callable
from enum import IntEnum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from ._grid import Grid
from ._values import Array, Field, evaluated

# By dimension: the samples along an axis of a cell in the search, and in a whole cell for a mean.
FINENESS = {1: 64, 2: 4}
SAMPLES = {1: 4096, 2: 256}
GOLDEN = (math.sqrt(5) - 1) / 2
# Of a field's range.
MOST_HIDDEN = 0.1


def _values(function: Callable[..., ArrayLike], axes: list[Array]) -> Array:
    points = np.meshgrid(*axes)
    return evaluated("a field", function(*points), points[0].shape, spreads=True)


def _fine_values(grid: Grid, function: Callable[..., ArrayLike], factor: int) -> Array:
    axes = [
        a + (b - a) * (np.arange(factor * cells) + 0.5) / (factor * cells)
        for (a, b), cells in zip(grid.bounds, grid.cells, strict=True)
    ]
    return _values(function, axes)


def _is_hidden(values: Array, width: float) -> bool:
    """Whether a cell of so many samples holds a value far from all the means around it."""
    means = low = high = values
    for axis, count in enumerate(values.shape):
        starts = np.linspace(0, count, round(count / width), endpoint=False).astype(int)
        sizes = np.diff(starts, append=count).reshape(-1, *[1] * (values.ndim - 1 - axis))
        means = np.add.reduceat(means, starts, axis) / sizes
        low, high = np.minimum.reduceat(low, starts, axis), np.maximum.reduceat(high, starts, axis)
    around = sliding_window_view(np.pad(means, 1, "edge"), (3,) * values.ndim)
    within = tuple(range(values.ndim, 2 * values.ndim))
    beyond = np.maximum(high - around.max(within), around.min(within) - low).max()
    return bool(beyond > max(MOST_HIDDEN * np.ptp(values), 1e-12 * np.abs(values).max()))


def refinement_for(grid: Grid, field: Field | None) -> float:
    """By how much the cells must shrink before they show every narrow feature."""
    if not callable(field):
        return 1
    factor = 3 * FINENESS[grid.ndim]
    values = _fine_values(grid, field, factor)
    tried = np.geomspace(factor, 1, 2 * round(math.log2(factor)) + 1)
    return max((1.5 * factor / width for width in tried if _is_hidden(values, width)), default=1)


class Flaw(IntEnum):
    NONE = 0
    CORNER = 1
    JUMP = 2


def flaw_of(grid: Grid, field: Field | None) -> Flaw:
    """As samples get three times closer, differences should shrink by 3, and second ones by 9."""
    if not callable(field):
        return Flaw.NONE
    largest = []
    for factor in FINENESS[grid.ndim], 3 * FINENESS[grid.ndim]:
        values = _fine_values(grid, field, factor)
        seams = [-1 - k for k, name in enumerate("xy") if name in grid.periodic]
        for axis in seams:
            values = np.concatenate([values, values.take([0, 1], axis)], axis)
        largest.append(
            [max(np.abs(np.diff(values, n, k)).max() for k in range(grid.ndim)) for n in (1, 2)]
        )
    rounding = 1e-12 * np.abs(values).max()
    jump, corner = largest[1] > np.maximum(np.multiply([0.6, 0.14], largest[0]), rounding)
    return Flaw.JUMP if jump else Flaw.CORNER if corner else Flaw.NONE


def cell_means(grid: Grid, field: Field) -> Field:
    """A point's cell is as wide as its weight in an integral."""
    if not callable(field):
        return field
    edges = []
    for name, (a, b), cells in zip("xy", grid.bounds, grid.cells, strict=False):
        wraps = name in grid.periodic
        line = Grid((a, b), cells=cells, scheme=grid.scheme, periodic="x" * wraps)
        first = line.x[0] - line.h / 2 if wraps else a
        edges.append((first + np.cumsum(line.volumes) - line.volumes, line.volumes, a, b - a))
    total, count = np.zeros(grid.shape), SAMPLES[grid.ndim]
    for k in range(count):
        parts = (k + 0.5) / count, (k + 0.5) * GOLDEN % 1
        axes = [
            a + (start + part * width - a) % length
            for part, (start, width, a, length) in zip(parts, edges, strict=False)
        ]
        total += _values(field, axes)
    return total / count
