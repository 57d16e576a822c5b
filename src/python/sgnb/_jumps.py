"""Finds jumps and corners in a function of the coordinates, and averages them over a grid's cells.

Samples put a jump anywhere within its cell, which is an error of order 1 that need not change from
one grid to the next. A corner does the same at order 2. The mean over each point's own cell has a
steady order 2.
"""

import math
from collections.abc import Callable
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from ._grid import Grid
from ._values import Array, Field, evaluated

# By dimension: the samples along an axis of a cell in the search, and in a whole cell for a mean.
FINENESS = {1: 64, 2: 4}
SAMPLES = {1: 4096, 2: 256}
GOLDEN = (math.sqrt(5) - 1) / 2


def _values(function: Callable[..., ArrayLike], axes: list[Array]) -> Array:
    points = np.meshgrid(*axes)
    return evaluated("a field", function(*points), points[0].shape, spreads=True)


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
        axes = [
            a + (b - a) * (np.arange(factor * cells) + 0.5) / (factor * cells)
            for (a, b), cells in zip(grid.bounds, grid.cells, strict=True)
        ]
        values = _values(field, axes)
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
