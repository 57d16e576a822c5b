"""Looks over a problem for what would fool a comparison of finer grids, and mends what it can."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ._callbacks import timed, wall_line, wall_mesh
from ._errors import ArgumentError, UnsupportedError
from ._fields import Kept, Sampled
from ._grid import MEDIA, Grid
from ._jumps import SMOOTH, Feature, sharpest
from ._means import cell_means
from ._model import Model
from ._outlines import is_mask, smallest_part
from ._signals import Signal, signals_of
from ._table import Table
from ._terms import SIDES, Fixed, Free, walls_of
from ._values import Array, real, sequence

# u is smoother than each by so many derivatives, and than any other field by 2.
LIFTS = {"u0": 0, "v0": 1, "mass": 1, "stiffness": 1}
# The parts of a run at which a function of the coordinates and the time is searched in space.
MOMENTS = 0, 0.0731, 0.293, 0.577, 0.811, 1
# A first derivative from five points on one side.
ONE_SIDED = np.array([25, -48, 36, -16, 3]) / 12


@dataclass(frozen=True)
class Flaw:
    """It makes u's derivative of this `order` jump, and changes u by this `size` over a cell."""

    words: str
    order: int
    size: float = math.inf


def _at_time(function: Callable[..., Array], t: float, *points: Array) -> Array:
    return function(*points, t)


def _value(field: Kept | None, points: list[Array], otherwise: float = 0) -> Any:
    return field(*points) if callable(field) else otherwise if field is None else field


class Survey:
    """Of a model and some more fields, such as u0, from one time to another in steps of tau.

    It finds `flaws`, which slow the convergence; `obstacles`, which leave none to trust; and by how
    much the cells must be `finer` and the step `shorter` to show every feature.
    """

    def __init__(self, model: Model, fields: dict[str, Kept], tolerance: float) -> None:
        self._model, self._fields = model, {**model._fields(), **fields}
        self._tolerance, self._least = tolerance, min(1e-6, tolerance / 100)
        self.flaws: list[Flaw] = []
        self.obstacles: list[str] = []
        self.finer, self.shorter, self.narrowest = 1.0, 1.0, ""
        self._averaged: set[str] = set()
        self.tabulated: list[Signal] = []
        if model.temperature:
            raise UnsupportedError(
                "a tolerance cannot be met with noise, which differs on every grid"
            )
        arrays = [name for name, field in self._fields.items() if isinstance(field, np.ndarray)]
        if arrays and not model.grid.lattice:
            raise ArgumentError(
                f"a tolerance needs finer grids, but {' and '.join(arrays)} cannot be refined, "
                "being only an array; give a function of the coordinates"
            )

    def _counts(self, feature: Feature, name: str) -> bool:
        if name == "u0":
            return feature.size > self._tolerance / 1000
        return feature.size > self._least * feature.range

    def _note(self, name: str, feature: Feature, lift: int, *, size: float = math.inf) -> bool:
        """It tells whether the feature is a jump or a corner."""
        if not self._counts(feature, name):
            return False
        if feature.order < SMOOTH:
            words = f"{name} has a {feature.kind} at {feature.place}"
            self.flaws.append(Flaw(words, feature.order + lift, size))
        return feature.order < 2

    def _note_in_space(
        self, name: str, feature: Feature, lift: int, size: float = math.inf
    ) -> bool:
        if self._counts(feature, name) and feature.finer > self.finer:
            self.finer, self.narrowest = (
                feature.finer,
                f"{name} has a narrow feature near {feature.place}",
            )
        return self._note(name, feature, lift, size=size)

    def search_space(self) -> None:
        grid = self._model.grid
        for name, field in self._fields.items():
            if not isinstance(field, Sampled) or grid.lattice:
                continue
            if not field.repeats():
                self.obstacles.append(
                    f"{name} gives other values at each call, as a random function does, or one "
                    "whose variables have changed, so it cannot be taken to a finer grid"
                )
            elif name == "level" and is_mask(grid, field):
                self.obstacles.append(
                    "level is a mask, whose jump no grid fixes; give one that passes through zero "
                    "at the edge, as a distance does"
                )
            elif name == "level":
                finer, place = smallest_part(grid, field)
                if finer > self.finer:
                    self.finer = finer
                    self.narrowest = f"the shape has a small hole or island near {place}"
            else:
                turns = grid._turns(self._model.winding) * (name == "u0")
                feature = sharpest(grid, field, turns)
                if name == "u0" and feature.edge:  # which no mean would help
                    feature = replace(feature, order=SMOOTH, finer=feature.edge)
                size = feature.size if name == "u0" else math.inf
                if self._note_in_space(name, feature, LIFTS.get(name, 2), size) and name != "u0":
                    self._averaged.add(name)
        if "mass" in self._averaged:  # which multiplies them
            self._averaged |= {
                k for k, f in self._fields.items() if callable(f) and k not in ("u0", *MEDIA)
            }
        self.obstacles += [
            f"{name} must be averaged, but its value at a point depends on the other points"
            for name, field in self._fields.items()
            if name in self._averaged and isinstance(field, Sampled) and not field.is_local()
        ]
        if np.any(self._model.winding) and isinstance(self._fields.get("u0"), float):
            self.flaws.append(Flaw("u0 is constant, and so has a jump where it should wind", 0))

    def search_time(self, start: float, end: float, tau: float) -> None:
        for signal in signals_of(self._model):
            feature = signal.survey(start, end, tau)
            if feature.edge and not (signal.put and signal.lift == 2):  # no table would help
                feature = replace(feature, order=SMOOTH, finer=feature.edge)
            if self._counts(feature, signal.name):
                self.shorter = max(self.shorter, feature.finer)
                if signal.lift < 2 and feature.finer > self.finer:  # its waves are as short
                    self.finer = feature.finer
                    self.narrowest = f"{signal.name} has a narrow pulse near {feature.place}"
            is_table = isinstance(signal.given, Table)
            size = feature.size if signal.lift == 0 else math.inf
            if not is_table and not signal.repeats():
                self.obstacles.append(f"{signal.name} gives other values at each call")
            elif self._note(signal.name, feature, signal.lift, size=size) and not is_table:
                if signal.put and signal.uniform and feature.order + signal.lift > 0:
                    self.tabulated.append(signal)
                elif feature.order == 0 and signal.lift:
                    self.obstacles.append(
                        f"{self.flaws[-1].words}, which no step would land on; end the run there, "
                        "or give a source as drive=Drive(signal, profile)"
                    )
            if not is_table and not self._model.grid.lattice:
                moments = [start + part * (end - start) for part in MOMENTS]
                self._search_along(signal, [*moments, signal.loudest()])

    def _search_along(self, signal: Signal, moments: list[float]) -> None:
        """A source, or the wall of a plane, is a function of the place too."""
        grid, name = self._model.grid, signal.name
        if signal.put is None:
            function: Callable[..., Array] = timed(name, signal.given, grid, None)
        elif signal.uniform:
            return
        else:
            side = SIDES.index(name.split()[1])
            k, whole = 1 - side // 2, timed(name, signal.given, grid, side)
            wall = grid.bounds[1 - k][side % 2]
            grid = wall_line(grid, side).replace(scheme="cc")

            def function(along: Array, t: float) -> Array:
                return whole(*[along, np.full_like(along, wall)][:: 1 - 2 * k], t)

        features = [sharpest(grid, partial(_at_time, function, t)) for t in moments]
        extent = max(feature.range for feature in features)
        felt = [f for f in features if f.size > self._least * extent]
        if felt:
            worst = min(felt, key=lambda feature: (feature.order, -feature.size))
            worst = replace(worst, finer=max(feature.finer for feature in felt))
            if self._note_in_space(name, worst, signal.lift) and signal.put is None:
                self._averaged.add("source")
            elif worst.order == 0:
                self.obstacles.append(
                    f"{name} has a jump along it, whose place no grid fixes; smooth it"
                )

    def search_walls(self, t: float, tau: float) -> None:
        """Where the first state does not meet a wall's condition, a front sets out."""
        model, grid = self._model, self._model.grid
        walls, level = walls_of(model.walls, grid), self._fields.get("level")
        factor = (model.modulate or {}).get("field") or (lambda _: 1)
        slopes = np.append(sequence("field", model.field), 0) * real(
            "the factor on field", factor(t)
        )
        for side, name in enumerate(SIDES[: 2 * grid.ndim]):
            k, outward, wall = side // 2, 2 * (side % 2) - 1, walls.get(name, Free())
            if "xy"[k] in grid.periodic or grid.lattice:
                continue
            points = wall_mesh(grid, side)[1]
            touches = np.ravel(grid.volumes.take(-(side % 2), -1 - k) > 0)
            if isinstance(level, Sampled):  # a cut cell need not reach the wall
                touches &= level(*points).ravel() <= 1e-9 * np.ptp(level.values)
            if not touches.any():
                continue
            h = (grid.bounds[k][1] - grid.bounds[k][0]) / grid.cells[k]
            mesh = [m.ravel()[touches] for m in points]
            rows = [
                [m - outward * (j + 1e-9) * h / 64 * (i == k) for i, m in enumerate(mesh)]
                for j in range(5)
            ]
            u = [_value(self._fields["u0"], row) for row in rows]
            v, a = (
                _value(self._fields["v0"], rows[0]),
                _value(self._fields.get("stiffness"), rows[0], 1),
            )
            given = wall.value if isinstance(wall, Fixed) else wall.flux
            g: list[Any] = [
                given(s)
                if isinstance(given, Table)
                else timed(f"the {name} wall", given, grid, side)(*mesh, s)
                if callable(given)
                else real(name, given)
                for s in t + tau / 64 * np.arange(5)
            ]
            if isinstance(wall, Fixed):
                speed = -np.dot(ONE_SIDED, g) * 64 / tau
                gaps = {0: ("u0", u[0] - g[0]), 1: ("v0", (v - speed) * h)}
            else:
                slope = np.dot(ONE_SIDED, u) * 64 / h - outward * slopes[k]
                load = real("kappa", wall.kappa) * u[0] + real("c", wall.c) * v
                gaps = {1: ("the slope of u0", (slope + (load - g[0]) / a) * h)}
            for order, (what, gap) in gaps.items():
                if (size := float(np.abs(gap).max())) > self._tolerance / 1000:
                    words = f"{what} does not meet the {name} wall's condition, so there is a jump"
                    self.flaws.append(Flaw(words, order, size))

    @property
    def averages(self) -> bool:
        return bool(self._averaged)

    def on(self, grid: Grid, fineness: float = 0) -> tuple[Model, dict[str, Any]]:
        """The model and the other fields for a finer grid, with means in the place of jumps. With
        a `fineness`, tables take the place of rough signals too."""
        mass = self._fields["mass"] if "mass" in self._averaged else None

        def mean(function: Callable[..., Array], **options: Any) -> Any:
            if mass is None:
                return cell_means(grid, function, **options)
            return (
                cell_means(grid, lambda *p: _value(mass, [*p]) * function(*p), **options)
                / means["mass"]
            )

        means: dict[str, Any] = {"mass": cell_means(grid, mass)} if callable(mass) else {}
        for name, field in self._fields.items():
            if name == "stiffness" and name in self._averaged:  # springs in a row
                means[name] = 1 / cell_means(grid, lambda *p, a=field: 1 / _value(a, [*p]))
            elif name in self._averaged and name != "mass" and callable(field):
                means[name] = mean(field)
        media = {name: means[name] for name in MEDIA if name in means}
        settings = {**self._model._settings(), "grid": grid.replace(**media) if media else grid}
        settings.update({name: means[name] for name in ("phi", "alpha", "bias") if name in means})
        if "profile" in means:
            settings["drive"] = replace(settings["drive"], profile=means["profile"])
        if "source" in self._averaged:
            source = timed("the source", settings["source"], grid, None)
            settings["source"] = lambda *p: mean(
                partial(_at_time, source, p[-1]), samples=grid.size * 16
            )
        for signal in self.tabulated if fineness else ():
            assert signal.put
            settings.update(signal.put(settings, signal.table(fineness)))
        return Model(**settings), {**self._fields, **means}


def on_finer_grid(model: Model, grid: Grid) -> Model:
    """As a tolerance would have moved it there, as far as it allows that."""
    with suppress(ArgumentError):  # an array
        survey = Survey(model.replace(temperature=0), {}, 1)
        survey.search_space()
        if survey.averages and not survey.obstacles:
            return survey.on(grid)[0].replace(grid=grid, temperature=model.temperature)
    return model.replace(grid=grid)
