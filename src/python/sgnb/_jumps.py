"""Finds the jumps, corners and narrow features that points or steps would miss in a function.

At a jump in the p-th derivative, a sixth difference shrinks as the p-th power of its spacing.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ._grid import Grid
from ._values import Array

Line = Callable[[Array], Array]

# The samples along an axis of a cell: at most, by dimension, and at least. And the most in all.
FINEST, COARSEST, MOST_SAMPLES = {1: 192, 2: 12}, 3, 500_000
# Of a field's range.
MOST_HIDDEN = 0.1
SMOOTH = 5
# In cells or steps: a smooth edge that is narrower counts as a jump.
SHARPEST = 1 / 16


@dataclass(frozen=True)
class Feature:
    """The sharpest in a function, whose values span the `range`.

    The derivative of this `order` jumps, unless that is SMOOTH. Over one cell it makes a change of
    this `size`, and cells must be `finer` by that factor to show it. A steep but smooth edge counts
    as a jump, and `edge` is then that factor.
    """

    order: int = SMOOTH
    size: float = 0
    range: float = 0
    finer: float = 1
    place: str = ""
    edge: float = 0

    @property
    def kind(self) -> str:
        return ("jump", "corner")[self.order] if self.order < 2 else "jump in a higher derivative"


def _difference(
    line: Line, ends: tuple[float, float], at: float, gap: float, count: int
) -> tuple[float, float]:
    """The largest sixth difference among so many samples around a place, and where it is."""
    start = max(min(at - gap * (count / 2 - 0.618), ends[1] - gap * (count - 1)), ends[0])
    places: Any = start + gap * np.arange(count)
    differences = np.abs(np.diff(line(places), 6))
    return float(differences.max()), float(places[differences.argmax() + 3])


def feature_of(
    line: Line, places: Array, values: Array, cell: float, name: str, at: int | None = None
) -> Feature:
    """From values at even places. It looks closer at the one `at`, or else at the roughest."""
    gap, ends = places[1] - places[0], (places[0], places[-1])
    slope = np.abs(np.diff(values)).max() / gap
    rounding = (
        1e3
        * np.finfo(float).eps
        * (np.abs(values).max() + np.abs(places).max() * min(slope, np.ptp(values) / cell))
    )
    where = places[np.abs(np.diff(values, 6)).argmax() + 3 if at is None else at]
    sizes = []
    for zoom in 1, 4, 16:
        size, found = _difference(line, ends, where, gap / zoom, 25)
        sizes.append(size)
        where = found if size > rounding else where
    extent, place = (
        float(np.ptp(values)),
        f"{name} = {round(where, 2 - math.floor(math.log10(cell))) + 0:.6g}",
    )
    if min(sizes) > rounding:
        order = max(math.floor(math.log(sizes[0] / sizes[2], 16) + 0.3), 0)
        if order < SMOOTH:
            return Feature(
                order, min(sizes[0] / 10 * (cell / gap) ** order, extent), extent, 1, place
            )
    size = sizes[0]
    while gap < cell and 16 * gap < ends[1] - ends[0]:  # until they no longer grow as they should
        wider = _difference(line, ends, where, 2 * gap, 9)[0]
        if rounding < wider < 8 * size:
            if gap < SHARPEST * cell:
                return Feature(0, min(size, extent), extent, 1, place, cell / gap / 1.5)
            return Feature(SMOOTH, size / 10, extent, max(cell / gap / 1.5, 1), place)
        size, gap = wider, 2 * gap
    return Feature(range=extent)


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


def _continued(grid: Grid, function: Callable[..., Array], turns: Any) -> Callable[..., Array]:
    """Round each periodic axis, with the winding."""

    def continued(*points: Array) -> Array:
        inside, rise = list(points), 0.0
        for k, (a, b) in enumerate(grid.bounds):
            if "xy"[k] in grid.periodic:
                laps = np.floor((points[k] - a) / (b - a))
                inside[k], rise = points[k] - laps * (b - a), rise + 2 * np.pi * turns[k] * laps
        return function(*inside) + rise

    return continued


def samples_in_cell(grid: Grid) -> int:
    """Along each axis."""
    most = int((MOST_SAMPLES / math.prod(grid.cells)) ** (1 / grid.ndim))
    return max(min(most, FINEST[grid.ndim]), COARSEST, -(-32 // min(grid.cells)))


def sharpest(grid: Grid, function: Callable[..., Array], turns: Any = None) -> Feature:
    """Of a function of the coordinates, within any shape."""
    factor = samples_in_cell(grid)
    function = _continued(grid, function, np.zeros(2) if turns is None else turns)
    axes, cells = [], []
    for name, (a, b), count in zip("xy", grid.bounds, grid.cells, strict=False):
        beyond = 12 * (name in grid.periodic)
        index = np.arange(-beyond, factor * count + beyond)
        axes.append(a + (b - a) * (index + 0.5) / (factor * count))
        cells.append(index // factor % count)
    values = function(*np.meshgrid(*axes))
    if values.min() == values.max():
        return Feature()
    counts = np.ones_like(values, bool)
    if grid._recipe["level"] is not None:
        counts = grid.volumes[np.ix_(*cells[::-1])] > 0
    roughest = []
    for k in range(grid.ndim):
        within = np.moveaxis(counts, -1 - k, 0)[3:-3]
        differences = np.abs(np.diff(np.moveaxis(values, -1 - k, 0), 6, 0)) * within
        roughest.append(
            (differences.max(), k, np.unravel_index(differences.argmax(), within.shape))
        )
    _, k, (along, *across) = max(roughest)
    others = [axes[1 - k][j] for j in across]

    def line(places: Array) -> Array:
        return function(*[places, *(np.full_like(places, other) for other in others)][:: 1 - 2 * k])

    (a, b), cut = grid.bounds[k], np.moveaxis(values, -1 - k, 0)[(slice(None), *across)]
    found = feature_of(line, axes[k], cut, (b - a) / grid.cells[k], "xy"[k], int(along) + 3)
    shown = np.where(counts, values, np.clip(values, values[counts].min(), values[counts].max()))
    tried = np.geomspace(factor, 1, 2 * round(math.log2(factor)) + 1)
    hidden = (1.5 * factor / w for w in tried[::-1] if found.size and _is_hidden(shown, w))
    place = ", ".join(
        [found.place, *(f"{'xy'[1 - k]} = {other:.4g}" for other in others)][:: 1 - 2 * k]
    )
    finer = max(next(hidden, 1), found.finer)
    return replace(found, range=float(np.ptp(shown)), finer=finer, place=place)
