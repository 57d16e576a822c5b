"""Finds what finer grids would all get wrong in a shape: a mask, or a small hole or island."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ._grid import Grid
from ._jumps import samples_in_cell
from ._values import Array

Region = NDArray[np.bool_]


def is_mask(grid: Grid, level: Callable[..., Array]) -> bool:
    """Whether the level fails to pass through zero on some part of its edge, by a jump or by lying
    flat. It halves the gaps between points that lie on either side."""
    points = np.array(np.meshgrid(*grid._axes))
    inside, pairs = level(*points) < 0, []
    for first, second in (np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:]):
        for a, b in (first, second), (second, first):
            cut = inside[a] & ~inside[b]
            pairs.append([[axis[end][cut] for axis in points] for end in (a, b)])
    low, high = np.concatenate(pairs, axis=-1)[:, :, None]
    if not low.size:
        return False
    rise, flat = level(*high) - level(*low), level(*high) == 0
    flat &= level(*(0.618 * high + 0.382 * low)) == 0
    for _ in range(8):
        middle = (low + high) / 2
        within = level(*middle) < 0
        low, high = np.where(within, middle, low), np.where(within, high, middle)
    return bool(np.mean(flat | (level(*high) - level(*low) > rise / 4)) > 0.02)


def _grown(region: Region, samples: int) -> Region:
    """In every direction, and along the diagonals."""
    region = region.copy()
    for axis in range(region.ndim):
        view = np.moveaxis(region, axis, 0)
        for _ in range(samples):
            view[1:] |= view[:-1].copy()
            view[:-1] |= view[1:].copy()
    return region


def _specks(region: Region, radius: int) -> Region:
    """Its parts that have no room for a square of that radius, nor lead to a part that has. The
    tip of a sharp corner breaks up into stray samples, which do not count: they lie near the rest,
    and are never two samples thick."""
    reached = ~_grown(~region, radius)
    while ((more := _grown(reached, 1) & region) != reached).any():
        reached = more
    thick = region.copy()
    for axis in range(region.ndim):
        thick &= np.roll(thick, 1, axis)
    return region & ~reached & (thick | ~_grown(reached, 2 * radius))


def smallest_part(grid: Grid, level: Callable[..., Array]) -> tuple[float, str]:
    """By how much the cells must be finer for each hole and island to hold one, and the place of
    the part that needs it."""
    factor = samples_in_cell(grid)
    axes = [
        a + (b - a) * (np.arange(factor * count) + 0.5) / (factor * count)
        for (a, b), count in zip(grid.bounds, grid.cells, strict=True)
    ]
    points = np.meshgrid(*axes)
    inside, finer, place = level(*points) < 0, 1.0, ""
    for radius in range(factor // 2, 0, -1):
        specks = _specks(inside, radius) | _specks(~inside, radius)
        if not specks.any():
            break
        finer = factor / (2 * radius - 1)
        place = ", ".join(f"{n} = {p[specks][0]:.4g}" for n, p in zip("xy", points, strict=False))
    return finer, place
