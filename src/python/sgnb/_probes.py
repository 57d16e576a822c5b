"""The state at a few points, at every step or every few."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _pictures
from ._errors import ArgumentError
from ._grid import Grid
from ._values import Array, integer, real, reals


class Spectrum(NamedTuple):
    """The `power` at each angular frequency `omega`, with the shape (frequency, point).

    Its integral over omega is the signal's variance. A junction at the voltage V has its line at
    omega = V.
    """

    omega: Array
    power: Array

    def plot(self, axes: Any = None, **style: Any) -> tuple[Any, Any]:
        """Draws the power on a logarithmic scale, and returns (figure, axes)."""
        figure, axes = _pictures.lines(self.omega, self.power, ("ω", "power"), axes, style)
        axes.set_yscale("log")
        return figure, axes


@dataclass(repr=False, eq=False)
class Probes:
    """`u` and `v` = u_t at the times `t`, with the shape (sample, point).

    `points` has a row of coordinates for each point. In a junction v is the local voltage.
    """

    points: Array
    t: Array
    u: Array
    v: Array

    def _signal(self, name: str, given: str) -> Array:
        if given not in ("u", "v"):
            raise ArgumentError(f'{name} is {given!r}; it must be "u" or "v"')
        return self.u if given == "u" else self.v

    def spectrum(self, of: str = "v", *, start: float | None = None, segments: int = 1) -> Spectrum:
        """The power spectrum of "u" or "v" about its mean, from the time `start` on.

        This is Welch's mean over so many `segments`, which overlap by half and have Hann's window.
        More of them make a noisy spectrum smoother, and its frequencies further apart.
        """
        first = 0 if start is None else int(np.searchsorted(self.t, real("start", start)))
        signal, segments = self._signal("of", of)[first:], integer("segments", segments, 1)
        half = len(signal) // (segments + 1)
        if half < 2:
            raise ArgumentError(
                f"there are {len(signal)} samples{'' if start is None else ' from start on'}, "
                f"and {segments} segments need at least {2 * segments + 2}"
            )
        interval = (self.t[-1] - self.t[0]) / (len(self.t) - 1)
        window = np.sin(np.pi * np.arange(2 * half) / (2 * half)) ** 2
        mean = np.average(signal, axis=0, weights=np.hanning(len(signal)))
        power = np.zeros((half + 1, signal.shape[1]))
        for k in range(segments):
            part = window[:, None] * (signal[k * half : (k + 2) * half] - mean)
            power += np.abs(np.fft.rfft(part, axis=0)) ** 2
        power *= interval / (np.pi * segments * np.sum(window**2))
        power[[0, -1]] /= 2  # which have no twin at a negative frequency
        return Spectrum(np.pi / (half * interval) * np.arange(half + 1, dtype=float), power)

    def plot(self, show: str = "v", axes: Any = None, **style: Any) -> tuple[Any, Any]:
        """Draws "u" or "v" against the time, and returns (figure, axes)."""
        names = [
            ", ".join(f"{axis} = {value:g}" for axis, value in zip("xy", point, strict=False))
            for point in self.points
        ]
        return _pictures.lines(self.t, self._signal("show", show), ("t", show), axes, style, names)

    def __repr__(self) -> str:
        return f"<Probes: {len(self.t)} samples at {len(self.points)} points>"


def points_on(grid: Grid, points: ArrayLike) -> Array:
    """A row for each point. A line takes a list of numbers, and a plane a list of pairs."""
    try:
        given = reals("probes", points)
    except ArgumentError as error:
        if "lengths" not in str(error):
            raise
        raise ArgumentError("probes must give every point the same number of coordinates") from None
    if given.size == 0 or (given.ndim < 2 and grid.ndim in (1, given.size)):
        given = given.reshape(-1, grid.ndim)
    if given.ndim != 2 or given.shape[1] != grid.ndim:
        form = "numbers x" if grid.ndim == 1 else "pairs (x, y)"
        raise ArgumentError(f"probes has the shape {given.shape}; it must be a list of {form}")
    for name, (lower, upper), values in zip("xy", grid.bounds, given.T, strict=False):
        if name not in grid.periodic and len(bad := values[(values < lower) | (values > upper)]):
            raise ArgumentError(
                f"a probe is at {name} = {bad[0]:.15g}, outside the walls at {lower:.15g} and "
                f"{upper:.15g}"
            )
    return given


def doubt_about(grid: Grid, points: Array) -> str | None:
    """A probe that is well outside a shape reads a state that never moves."""
    if grid._recipe["level"] is None:
        return None
    for point in points:
        near = []
        for axis, at, (lower, upper), cells, name in zip(
            grid._axes, point, grid.bounds, grid.cells, "xy", strict=True
        ):
            gap, length = np.abs(axis - at), upper - lower
            if name in grid.periodic:
                gap = np.abs((gap + length / 2) % length - length / 2)
            near.append(gap <= 1.5 * length / cells)
        if not grid.volumes[np.ix_(*near[::-1])].any():
            return f"the probe at ({point[0]:g}, {point[1]:g}) is outside the shape"
    return None
