"""Brings a fine run's frames to the user's grid, and compares two runs."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ._grid import Grid, Winding
from ._model import Model
from ._values import Array

Mask = NDArray[np.bool_]

# By dimension: the frames that are kept whole, and the parts of an axis for comparing them.
WITNESSES, PARTS = {1: 6, 2: 3}, {1: 16, 2: 4}
# Of the polynomial that carries u past a rim.
DEGREE = 4


def _inside(grid: Grid) -> Mask:
    """The points that count, and whose centres are within any shape."""
    level = grid._recipe["level"]
    return (grid.volumes > 0) & (True if level is None else grid.sample(level) < 0)


def _far_from_rim(grid: Grid, inside: Mask, cells: int) -> Mask:
    if grid._recipe["level"] is None:
        return inside
    around = sliding_window_view(np.pad(inside, cells, "edge"), (2 * cells + 1,) * 2)
    return np.asarray(around.all(axis=(2, 3)))


def _continuation(fine: Grid, inside: Mask, point: Array, cell: float) -> tuple[Array, Array]:
    """The fine points around one at the rim, and weights that give u there, and the change that
    a higher degree would make. They lie in a strip along the normal, and span at least a part of
    the coarse `cell`, since each cut cell has an error of its own."""
    spacing = np.array([(b - a) / n for (a, b), n in zip(fine.bounds, fine.cells, strict=True)])
    reach = 8 * spacing.max()
    while True:
        near = [
            np.flatnonzero(np.abs(a - at) <= reach) for a, at in zip(fine._axes, point, strict=True)
        ]
        rows, columns = np.nonzero(inside[np.ix_(*near[::-1])])
        rows, columns = near[1][rows], near[0][columns]
        x, y = fine._axes[0][columns] - point[0], fine._axes[1][rows] - point[1]
        gap = np.hypot(x, y).min(initial=np.inf)
        radius = gap + max(1.5 * gap, 7 * spacing.max(), cell / 2)
        if radius <= reach or len(x) == inside.sum():
            break
        reach *= 2
    x, y, used = x / radius, y / radius, np.hypot(x, y) <= radius
    normal = np.angle(np.mean((x + 1j * y)[used]))
    along, across = np.real(turned := (x + 1j * y) * np.exp(-1j * normal)), np.imag(turned)
    width = max(gap / 2, 4 * spacing.max(), cell / 5) / radius
    strip = used & (np.abs(across) <= width)
    used = strip if strip.any() else used
    fits = []
    for degree in range(DEGREE + 2):
        powers = [(i, j) for i in range(degree + 1) for j in range(min(degree - i, DEGREE) + 1)]
        basis = np.transpose([along[used] ** i * (across[used] / width) ** j for i, j in powers])
        if np.linalg.matrix_rank(basis, 1e-9) == len(powers):
            fits.append(np.linalg.pinv(basis)[0])
    value = fits[max(len(fits) - 2, 0)]
    return rows[used] * fine.shape[1] + columns[used], np.array([value, fits[-1] - value])


class View:
    """It keeps a few of so many frames whole, since the user's points may all miss a front."""

    def __init__(self, model: Model, onto: Grid, frames: int) -> None:
        self.onto, self._grid, self._winding = onto, model.grid, model.winding
        marks = np.linspace(frames - 1, 0, WITNESSES[onto.ndim], endpoint=False)
        self._wanted, self._count = set(np.ceil(marks).tolist()), 0
        self._witnesses: list[Array] = []
        self.rim_error = 0.0
        self._inside, self._rim = _inside(model.grid), {}
        # A cut cell's centre may lie outside the shape, where a finer grid has no value.
        if (
            onto._recipe["level"] is not None
            and self._grid.cells != onto.cells
            and self._inside.any()
        ):
            for j, i in np.argwhere((onto.volumes > 0) & ~_far_from_rim(onto, _inside(onto), 1)):
                point = np.array([onto._axes[0][i], onto._axes[1][j]])
                self._rim[j, i] = _continuation(self._grid, self._inside, point, onto.h)

    def __call__(self, u: Array, v: Array) -> tuple[Array, Array]:
        if self._count in self._wanted:
            self._witnesses.append(u.copy())
        self._count += 1
        doubts = (abs(u.ravel()[points] @ weights[1]) for points, weights in self._rim.values())
        self.rim_error = max([self.rim_error, *doubts])
        return self._moved(u, self._winding), self._moved(v, 0)

    def _moved(self, field: Array, winding: Winding) -> Array:
        if self._grid.cells == self.onto.cells:
            return field
        moved = self._grid.transfer(field, self.onto, winding)
        for place, (points, weights) in self._rim.items():
            moved[place] = field.ravel()[points] @ weights[0]
        return moved

    def changes_from(self, coarser: "View") -> Array:
        """The largest in each part of each frame that was kept, at the coarser run's points."""
        grid, found = coarser._grid, []
        for own, other in zip(self._witnesses, coarser._witnesses, strict=True):
            moved = (
                own
                if grid.cells == self._grid.cells
                else self._grid.transfer(own, grid, self._winding)
            )
            change = np.abs(moved - other) * _far_from_rim(grid, coarser._inside, 2)
            for axis, count in enumerate(grid.shape):
                starts = np.linspace(0, count, PARTS[grid.ndim], endpoint=False).astype(int)
                change = np.maximum.reduceat(change, starts, axis)
            found.append(change)
        return np.ravel(found)
