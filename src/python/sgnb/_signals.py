"""Samples a model's functions of the time far more finely than a run does."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from . import _jobs
from ._callbacks import timed, wall_mesh
from ._jumps import Feature, feature_of
from ._model import Model
from ._table import Table
from ._terms import SIDES, Drive, Fixed, Free, walls_of
from ._values import Array, real

# Samples: in a step, and at least in a run, of a function of the time alone and of any other.
IN_A_STEP, FEWEST, FEWEST_OF_FIELD = 32, 20_000, 2_000
MOST_POINTS = 4_000_000


@dataclass
class Signal:
    """u is smoother than it by so many derivatives as its `lift`.

    `put` gives the settings in which a table takes its place, which it must be `uniform` for.
    """

    name: str
    lift: int
    given: Any
    value: Callable[[float], Any]
    put: Callable[[dict[str, Any], Table], dict[str, Any]] | None
    uniform: bool = True

    def __post_init__(self) -> None:
        self._samples: tuple[Array, Array] = np.empty(0), np.empty(0)

    def _at(self, t: float) -> float:
        value = self.value(t)
        if not isinstance(value, np.ndarray) or value.size == 1:
            return real(self.name, value)
        flat = value.ravel()
        self.uniform = self.uniform and bool(flat.min() == flat.max())
        # Uneven weights, so that no change in it cancels.
        return float(flat[0] if self.uniform and self.put else flat @ _weights(flat.size))

    def _line(self, times: Array) -> Array:
        values = np.empty(len(times))
        for first in range(0, len(times), 256):
            _jobs.stop_if_asked()
            values[first : first + 256] = [*map(self._at, times[first : first + 256].tolist())]
        return values

    def survey(self, start: float, end: float, tau: float) -> Feature:
        if isinstance(self.given, Table):
            moves = np.r_[False, np.diff(self.given.values) != 0, False]
            knots = self.given.times[moves[:-1] | moves[1:]]
            knots = knots[(start <= knots) & (knots < end)]
            jumps = knots[1:][(np.diff(knots) == 0) & (knots[1:] > start)]
            if not len(knots):
                return Feature()
            return Feature(int(not len(jumps)), math.inf, 1, 1, f"t = {[*jumps, *knots][0]:.4g}")
        fewest = FEWEST if np.size(self.value(start)) == 1 else FEWEST_OF_FIELD
        times: Any = np.linspace(start, end, max(int(IN_A_STEP * (end - start) / tau), fewest))
        if self.put is None:  # whose value at the very start and end matters little
            times = times[:-1] + (times[1] - times[0]) / 2
        self._samples, self._spacings = (times, self._line(times)), 256 + 8 * (end - start) / tau
        return feature_of(self._line, *self._samples, tau, "t")

    def repeats(self) -> bool:
        times, values = (a[:: len(a) // 64 + 1] for a in self._samples)
        return bool(
            np.allclose(self._line(times), values, 1e-12, 1e-12 * np.abs(values).max(initial=0))
        )

    def loudest(self) -> float:
        times, values = self._samples
        return float(times[np.abs(values).argmax()])

    def table(self, fineness: float) -> Table:
        """Its gaps shrink with the fineness, so that the levels show its error too. At a
        jump or a corner they are halved until that is in place."""
        times, values = self._samples
        allowed, finest = 1e-5 * np.ptp(values) / fineness**2, 1e-13 * np.abs(times).max()
        bent = np.pad(np.abs(np.diff(values, 2)) > allowed, 1, "edge")
        gaps = np.flatnonzero(bent[:-1] | bent[1:])
        low, high = (np.array([times[k], values[k]]) for k in (gaps, gaps + 1))
        even = np.linspace(times[0], times[-1], int(self._spacings * fineness))
        still = np.append(np.diff(values) == 0, False)
        even = even[~still[times.searchsorted(even, "right") - 1]]
        rest = still | np.roll(still, 1)
        found = [
            np.array([even, self._line(even)]),
            np.array([times[rest], values[rest]]),
            low,
            high,
        ]
        while low.size and low.shape[1] < MOST_POINTS:
            half = (low + high) / 2
            found.append(middle := np.array([half[0], self._line(half[0])]))
            split = (np.abs(middle[1] - half[1]) > allowed) & (high[0] - low[0] > finest)
            low = np.hstack([low[:, split], middle[:, split]])
            high = np.hstack([middle[:, split], high[:, split]])
        points = np.hstack(found)
        times, values = points[:, np.unique(points[0], return_index=True)[1]]
        moves = np.r_[True, np.diff(values) != 0, True]
        needed = moves[:-1] | moves[1:]
        return Table(times[needed], values[needed])


def _weights(count: int) -> Array:
    return (0.5 + np.arange(count) * math.sqrt(2) % 1) / count


def _put_drive(settings: dict[str, Any], table: Table) -> dict[str, Any]:
    return {"drive": replace(settings["drive"], signal=table)}


def _put_factor(term: str, settings: dict[str, Any], table: Table) -> dict[str, Any]:
    return {"modulate": {**settings["modulate"], term: table}}


def _put_wall(name: str, settings: dict[str, Any], table: Table) -> dict[str, Any]:
    walls = walls_of(settings["walls"], settings["grid"])
    wall = walls[name]
    return {
        "walls": {
            **walls,
            name: replace(wall, flux=table) if isinstance(wall, Free) else Fixed(table),
        }
    }


def _on_mesh(model: Model, name: str, given: Any, side: int | None) -> Callable[[float], Any]:
    if isinstance(given, Table):
        return given
    return partial(timed(name, given, model.grid, side), *wall_mesh(model.grid, side)[1])


def signals_of(model: Model) -> Iterator[Signal]:
    if isinstance(model.drive, Drive):
        yield Signal("the drive's signal", 2, model.drive.signal, model.drive.signal, _put_drive)
    for term, factor in (model.modulate or {}).items():
        if factor is not None and term != "temperature":
            lift = 1 if term == "field" else 2
            yield Signal(f"the factor on {term}", lift, factor, factor, partial(_put_factor, term))
    for side, wall in walls_of(model.walls, model.grid).items():
        if callable(given := wall.flux if isinstance(wall, Free) else wall.value):
            name, put = f"the {side} wall", partial(_put_wall, side)
            value = _on_mesh(model, name, given, SIDES.index(side))
            yield Signal(name, isinstance(wall, Free), given, value, put)
    if model.source is not None:
        value = _on_mesh(model, "the source", model.source, None)
        yield Signal("the source", 2, model.source, value, None)
