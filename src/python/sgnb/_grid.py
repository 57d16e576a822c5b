"""Grids and their operators."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from ._errors import ArgumentError, UnsupportedError
from ._fields import keep, sample, values_of, warn_of_moved
from ._library import Handle, output
from ._system import require_memory
from ._values import Array, Field, choice, frozen, integer, one_of, positive, real, sequence

MEDIA = "mass", "stiffness", "level"
Winding = int | Sequence[int]


class Grid:
    """Evenly spaced points on the interval `x`, or on the rectangle `x` by `y`.

    Give the largest spacing `h`, or the number of `cells`: one for all axes, or one for each.
    `periodic` is "", "x", "y" or "xy". The `scheme` is "cc", "sbp2", "sbp4", "sbp6", "sbp8",
    "sbp6_opt" or "sbp8_opt"; by default it is "sbp6_opt" where that can serve.

    The fields `mass` and `stiffness` make a medium. With `radial` = 2 or 3, x is the radius in a
    space of that dimension. The field `level` cuts out the shape where it is negative.

    On a `lattice` the points are the physics, as in an array of junctions or a Frenkel-Kontorova
    chain. Neighbours are joined by springs of 1/h², and nothing asks for a finer grid. The sites
    are the cells' centres, so x=(-0.5, 99.5) with h=1 has them at 0, 1, ..., 99.

    A field on the grid is an array of the `shape` (len(y), len(x)), or (len(x),).
    """

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        h: ArrayLike | None = None,
        periodic: str = "",
        *,
        cells: int | Sequence[int] | None = None,
        scheme: str | None = None,
        mass: Field | None = None,
        stiffness: Field | None = None,
        radial: int | None = None,
        level: Field | None = None,
        lattice: bool = False,
    ) -> None:
        spans = [_span("x", x)] if y is None else [_span("x", x), _span("y", y)]
        periodic = _periodic_axes(periodic, len(spans))
        counts = _count_cells(spans, h, cells)
        if lattice and h is not None:
            _check_sites(spans, h, counts)
        require_memory("a run on this grid", 8 * math.prod(counts), "use a larger h")
        fields = {"mass": mass, "stiffness": stiffness, "level": level}
        self._recipe: dict[str, Any] = {
            "x": spans[0],
            "y": None if y is None else spans[1],
            "periodic": periodic,
            "cells": counts,
            "radial": radial,
            "lattice": bool(lattice),
            **fields,
        }
        if scheme is not None:
            schemes = [choice("scheme", scheme, _c.Scheme)]
        elif radial is not None or level is not None or lattice:
            schemes = [_c.Scheme.CC]
        else:
            schemes = [_c.Scheme.SBP6_OPT, _c.Scheme.SBP4, _c.Scheme.SBP2, _c.Scheme.CC]
        for candidate in schemes[:-1]:
            with suppress(ArgumentError, UnsupportedError):
                self._build(candidate, spans, fields)
                return
        self._build(schemes[-1], spans, fields)

    def _build(
        self, scheme: _c.Scheme, spans: list[tuple[float, float]], fields: dict[str, Any]
    ) -> None:
        recipe = self._recipe
        recipe["scheme"] = scheme.name.lower()
        axes = (_c.Axis * 2)(
            *(
                _c.Axis(*span, count, name in recipe["periodic"])
                for name, span, count in zip("xy", spans, recipe["cells"], strict=False)
            )
        )
        self._handle = handle = Handle(_c.grid_create, _c.grid_destroy, scheme, len(spans), axes)
        self._axes = [
            frozen(np.array(_c.grid_coordinates(handle, k)[: _c.grid_points(handle, k)]))
            for k in range(len(spans))
        ]
        recipe.update({k: keep(k, field, self) for k, field in fields.items() if field is not None})
        mass, stiffness, level = (
            None if recipe[name] is None else self.sample(recipe[name]) for name in MEDIA
        )
        if recipe["lattice"]:
            handle = Handle(_c.grid_create_lattice, _c.grid_destroy, handle)
        if mass is not None or stiffness is not None:
            handle = Handle(_c.grid_create_medium, _c.grid_destroy, handle, mass, stiffness)
        if recipe["radial"] is not None:
            handle = Handle(
                _c.grid_create_radial, _c.grid_destroy, handle, integer("radial", recipe["radial"])
            )
        if level is not None:
            handle = Handle(_c.grid_create_shape, _c.grid_destroy, handle, level)
        self._handle = handle

    @property
    def x(self) -> Array:
        """The points along x."""
        return self._axes[0]

    @property
    def y(self) -> Array | None:
        """The points along y, or None on a line."""
        return self._axes[1] if self.ndim == 2 else None

    @property
    def ndim(self) -> int:
        """The number of axes, 1 or 2."""
        return len(self._axes)

    @property
    def shape(self) -> tuple[int, ...]:
        """That of a field: (len(y), len(x)), or (len(x),)."""
        return tuple(len(axis) for axis in reversed(self._axes))

    @property
    def size(self) -> int:
        """The number of points."""
        return math.prod(self.shape)

    @property
    def cells(self) -> tuple[int, ...]:
        """The number of cells along each axis, x first."""
        return tuple(self._recipe["cells"])

    @property
    def bounds(self) -> tuple[tuple[float, float], ...]:
        """The ends of each axis, x first."""
        return tuple(self._recipe[name] for name in "xy"[: self.ndim])

    @property
    def h(self) -> float:
        """The smallest spacing."""
        return min((b - a) / n for (a, b), n in zip(self.bounds, self.cells, strict=True))

    @property
    def periodic(self) -> str:
        """The axes that have no walls, such as "x"."""
        return str(self._recipe["periodic"])

    @property
    def scheme(self) -> str:
        """The scheme in space, such as "sbp6_opt"."""
        return str(self._recipe["scheme"])

    @property
    def lattice(self) -> bool:
        """Whether the points are the physics."""
        return bool(self._recipe["lattice"])

    @cached_property
    def volumes(self) -> Array:
        """Each point's quadrature weight, which is 0 outside a shape."""
        return frozen(self._field(_c.grid_volumes, self._handle))

    def replace(self, **changes: Any) -> Grid:
        """A grid like this one, with other arguments."""
        grid = Grid(**{**self._recipe, **({"cells": None} if "h" in changes else {}), **changes})
        if grid.bounds != self.bounds:
            warn_of_moved(self._fields(), changes)
        return grid

    def sample(self, field: Field, name: str = "the field") -> Array:
        """A new array from a number, an array or labelled array, or a function of the place."""
        return sample(name, field, self)

    def integrate(self, field: Field) -> float:
        """The sum of a field over the points, weighted by `volumes`."""
        return output(_c.grid_inner, self._handle, self.sample(field), self.sample(1))

    def laplacian(self, u: Field) -> Array:
        """Δu with zero flux. `Model.laplacian` has the walls' conditions too."""
        return self._field(_c.grid_laplacian, self._handle, self.sample(u, "u"))

    def gradient(self, u: Field, axis: str = "x", winding: Winding = 0) -> Array:
        """The slope of u along "x" or "y". Give the `winding` if u gains turns of 2π."""
        return self._field(
            _c.grid_gradient,
            self._handle,
            self._turns(winding),
            self.sample(u, "u"),
            "xy".index(one_of("axis", axis, "xy")),
        )

    def interpolate(self, u: Field, point: ArrayLike, winding: Winding = 0) -> float:
        """u at a number x or a pair (x, y). Give the `winding` if u gains turns of 2π."""
        return output(
            _c.grid_interpolate,
            self._handle,
            self._turns(winding),
            self.sample(u, "u"),
            self._point(point),
        )

    def transfer(self, u: Field, to: Grid, winding: Winding = 0) -> Array:
        """Interpolates a field to the points of another grid."""
        return as_grid(to)._field(
            _c.grid_transfer, self._handle, self._turns(winding), self.sample(u, "u"), to._handle
        )

    def smooth(self, rhs: Field, sigma: float, solver: str = "auto") -> Array:
        """Solves (I - sigma Δ) u = rhs."""
        kind = choice("solver", solver, _c.SolverKind)
        handle = Handle(
            _c.solver_create, _c.solver_destroy, self._handle, kind, real("sigma", sigma)
        )
        return self._field(_c.solver_solve, handle, self.sample(rhs, "rhs"))

    def _mean(self, field: Field) -> float:
        return self.integrate(field) / self.integrate(1)

    def _field(self, function: Callable[..., None], *arguments: Any) -> Array:
        out = np.empty(self.shape)
        function(*arguments, out)
        return out

    def _point(self, point: ArrayLike) -> Array:
        coordinates = sequence("the point", point)
        if len(coordinates) != self.ndim:
            raise ArgumentError(
                f"the point has {len(coordinates)} coordinates, but the grid has {self.ndim}"
            )
        return coordinates

    def _turns(self, winding: Winding) -> NDArray[np.int64]:
        """One number is for x, unless only y is periodic."""
        given: list[Any] = (
            list(np.ravel(winding))
            if np.ndim(winding) and (np.size(winding) > 1 or isinstance(winding, Sequence))
            else ([0, winding] if self.periodic == "y" else [winding, 0][: self.ndim])
        )
        if len(given) != self.ndim:
            raise ArgumentError(
                f"winding has {len(given)} numbers, but the grid has {self.ndim} axes"
            )
        return np.array([integer("winding", turns) for turns in given], dtype=np.int64)

    def _description(self) -> dict[str, Any]:
        """The arguments, with each field as its values."""
        return {k: values_of(v) if k in MEDIA else v for k, v in self._recipe.items()}

    def _is_like(self, other: Grid) -> bool:
        mine, theirs = self._description(), other._description()
        return all(np.array_equal(mine[name], theirs[name]) for name in mine)

    def _fields(self) -> dict[str, Any]:
        return {name: self._recipe[name] for name in MEDIA if self._recipe[name] is not None}

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Grid, **self._recipe), ()

    def __repr__(self) -> str:
        shown = (
            f"{name}={'...' if callable(value) or isinstance(value, np.ndarray) else repr(value)}"
            for name, value in self._recipe.items()
            if value is not None and not (name in ("periodic", "lattice") and not value)
        )
        return f"Grid({', '.join(shown)})"


def as_grid(grid: Any) -> Grid:
    if not isinstance(grid, Grid):
        raise TypeError(f"expected a Grid, not {type(grid).__name__}")
    return grid


def _span(name: str, ends: ArrayLike) -> tuple[float, float]:
    values = sequence(name, ends)
    if len(values) != 2 or values[0] >= values[1]:
        raise ArgumentError(
            f"{name} must be a pair (lower, upper) in ascending order, not {ends!r:.60}"
        )
    return float(values[0]), float(values[1])


def _periodic_axes(given: Any, ndim: int) -> str:
    if isinstance(given, bool | np.bool_):
        return "xy"[:ndim] * bool(given)
    names = sorted("".join(map(str, given)).lower()) if isinstance(given, str | Sequence) else "?"
    allowed = ("", "x", "y", "xy")[: 2 * ndim]
    if "".join(names) not in allowed:
        raise ArgumentError(f"periodic is {given!r}; it must be one of {allowed}")
    return "".join(names)


def _check_sites(spans: list[tuple[float, float]], h: Any, counts: tuple[int, ...]) -> None:
    """On any other grid, h is only the largest spacing."""
    for (a, b), step, count in zip(
        spans, np.broadcast_to(sequence("h", h), len(spans)), counts, strict=True
    ):
        if not math.isclose(count * step, b - a, rel_tol=1e-8):
            raise ArgumentError(
                f"h is {step:g}, which does not divide the length {b - a:g}; a lattice's spacing "
                "is part of its physics, so give a whole number of cells"
            )


def _count_cells(spans: list[tuple[float, float]], h: Any, cells: Any) -> tuple[int, ...]:
    if (h is None) == (cells is None):
        raise ArgumentError("give either the spacing h or the number of cells")
    name, given = ("cells", cells) if h is None else ("h", h)
    if not isinstance(given, list | tuple) and np.size(given) == 1:
        given = [given] * len(spans)
    each = list(given if isinstance(given, list | tuple) or np.ndim(given) < 2 else np.ravel(given))
    if len(each) != len(spans):
        raise ArgumentError(f"{name} has {len(each)} numbers, but the grid has {len(spans)} axes")
    if h is not None:
        each = [
            math.ceil(min((b - a) / positive("h", step) * (1 - 1e-9), 2.0**62))
            for (a, b), step in zip(spans, each, strict=True)
        ]
    return tuple(integer("cells", count, 1, 2**62) for count in each)
