"""Lays an array on a grid, by all that it says of its axes: their names, and their coordinates."""

import itertools
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import ArgumentError
from ._jobs import warn_of_input
from ._values import Array, attributes_of, order_of, reals, sequence, text_of

if TYPE_CHECKING:
    from ._grid import Grid

DIRECTIONS = {
    "x": r"(n|dim_?|grid_?|projection_)?x(c|s|i|_.*)?|lon(gitude)?|degrees?_east|col(umn)?s?",
    "y": r"(n|dim_?|grid_?|projection_)?y(c|s|i|_.*)?|lat(itude)?|degrees?_north|rows?",
    "t": r"t|times?|steps?|frames?|records?",
}
# In cells: a coordinate that is further off gets a warning, and then a refusal.
CLOSE, FAR = 1e-3, 0.25


@dataclass
class Axis:
    """One of an array's own. It runs `along` "x", "y", "t" or who knows what."""

    name: str = ""
    along: str = ""
    coordinates: Any = None


def _direction(name: Any, variable: Any = None) -> str:
    attributes = attributes_of(variable)
    words = (*(attributes.get(key, "") for key in ("axis", "standard_name", "units")), name)
    for word, (along, pattern) in itertools.product(words, DIRECTIONS.items()):
        if re.fullmatch(pattern, re.sub(r"\s*[\[(/].*", "", text_of(word).strip().lower())):
            return along
    return ""


def _axes_among(dimensions: Any, variables: dict[str, tuple[Any, Any]]) -> list[Axis]:
    """`variables` maps a name to its dimensions and itself. Some of them are coordinates."""
    axes = []
    for dimension in dimensions:
        own = variables.get(dimension, ((), None))[1]
        axis = Axis(str(dimension), _direction(dimension, own), own)
        for name, (spanned, variable) in variables.items():
            along = _direction(name, variable)
            if along not in ("x", "y") or dimension not in spanned or name == dimension:
                continue
            if len(spanned) == 1 and (not axis.along or (axis.along == along and own is None)):
                axis = Axis(axis.name, along, variable)
            elif len(spanned) == 2 and (own is None or not axis.along):
                mesh = np.moveaxis(reals(name, variable), list(spanned).index(dimension), 0)
                if np.ptp(mesh, axis=1).max() < CLOSE * np.ptp(mesh) / len(mesh):
                    axis = Axis(axis.name, along, mesh[:, 0])
        axes.append(axis)
    return axes


def _pandas_axis(index: Any) -> Axis:
    """Whole numbers with no name only count the rows. A CSV file's header is text."""
    axis = Axis(str(index.name or ""), _direction(index.name or ""))
    index = getattr(index, "mid", index)  # of intervals
    with suppress(TypeError, ValueError):
        numbers = np.asarray(index, None if index.dtype.kind == "f" else float)
        if axis.along or index.dtype.kind == "f" or (numbers % 1).any():
            axis.coordinates = numbers
    return axis


def _axes_of(value: Any) -> list[Axis] | None:
    """Of xarray, pandas, netCDF4, h5netcdf, SciPy's netcdf_file or h5py, or a list of such."""
    if isinstance(value, list | tuple):
        inner = _axes_of(value[0]) if value else None
        return [Axis(), *inner] if inner else None
    if hasattr(value, "iloc"):
        return [_pandas_axis(index) for index in value.axes]
    if hasattr(value, "dimensions"):
        group: Any = value.group() if hasattr(value, "group") else getattr(value, "_parent", None)
        variables: dict[str, Any] = {}
        while hasattr(group, "variables"):
            variables = {**{k: (v.dimensions, v) for k, v in group.variables.items()}, **variables}
            group = None if group.parent is group else group.parent
        variables.pop(getattr(value, "name", ""), None)
        return _axes_among(value.dimensions, variables)
    if isinstance(getattr(value, "dims", None), tuple):
        coordinates = getattr(value, "coords", {})
        return _axes_among(value.dims, {k: (v.dims, v) for k, v in coordinates.items()})
    if hasattr(value, "make_scale"):
        axes = []
        for dimension in value.dims:
            scale = dimension[0] if len(dimension) else None
            name = dimension.label or ("" if scale is None else scale.name.rsplit("/", 1)[-1])
            bare = "not a netCDF variable" in text_of(attributes_of(scale).get("NAME", ""))
            axes.append(Axis(name, _direction(name, scale), None if bare else scale))
        return axes
    return None


def _in_order(
    name: str, values: Array, place: int, axis: Axis, grid: "Grid", k: int, doubts: list[str]
) -> Array:
    """Sorts the array along its dimension `place`, which must match the grid's axis k."""
    points, (lower, upper) = grid._axes[k], grid.bounds[k]
    wanted = f"the grid's {'xy'[k]} has {len(points)} points from {points[0]:g} to {points[-1]:g}"
    spare = values.shape[place] - len(points)
    if spare not in (0, "xy"[k] in grid.periodic):
        raise _Misfit
    if axis.coordinates is None:
        if spare:  # the first point again, where a phase may have wound
            turns = (values.take(-1, place) - values.take(0, place)) / (2 * np.pi)
            if np.abs(turns - np.round(turns)).max() > 1e-9 * np.abs(values).max():
                raise _Misfit
        return values.take(np.arange(len(points)), place)
    given = reals(f"{name}'s coordinate {axis.name}", axis.coordinates)
    order = np.argsort(given, kind="stable")[: len(points)]
    kind = np.dtype(axis.coordinates.dtype)
    rounding = np.finfo(kind).eps * np.abs(given).max() if kind.kind == "f" else 0
    off = (np.abs(given[order] - points).max() - rounding) * grid.cells[k] / (upper - lower)
    found = f"{name} has {axis.name or 'coordinates'} from {given.min():g} to {given.max():g}"
    counted = np.array_equal(given, np.arange(len(given)))
    if off > FAR and not counted:
        raise ArgumentError(
            f"{found}, but {wanted}; interpolate it to grid.{'xy'[k]}, or make the grid fit it"
        )
    if off > CLOSE:
        doubts.append(f"{found}, but {wanted}; it is read as if it were on those")
    return values.take(order, place)


class _Misfit(Exception):
    """The lengths do not allow this reading."""


def _lay(name: str, values: Array, axes: list[Axis], grid: "Grid", ks: tuple[int, ...]) -> Array:
    """Takes the array's dimensions for the grid's axes ks. It is uniform along any other."""
    doubts: list[str] = []
    for place, (axis, k) in enumerate(zip(axes, ks, strict=True)):
        values = _in_order(name, values, place, axis, grid, k, doubts)
    for doubt in doubts[:1]:
        warn_of_input(doubt)
    values = values.T if ks == (0, 1) else values[:, None] if ks == (1,) else values
    return np.array(np.broadcast_to(values, grid.shape), order="C")


def _readings(axes: list[Axis], grid: "Grid") -> list[tuple[int, ...]]:
    """(y, x) comes first, and so is the reading of a square that nothing else decides."""
    if grid.ndim == 1:
        return [(0,)] * (len(axes) == 1 and axes[0].along != "t")
    told = any(axis.along or axis.coordinates is not None for axis in axes)
    if len(axes) == 2:
        orders: Sequence[tuple[int, ...]] = [(1, 0), (0, 1)][: 1 + told]
    else:
        orders = [(0,), (1,)] * (len(axes) == 1 and axes[0].along != "")
    return [
        ks for ks in orders if all(a.along in ("", "xy"[k]) for a, k in zip(axes, ks, strict=True))
    ]


def placed(name: str, value: Any, grid: "Grid") -> Array:
    """A new array of the grid's shape, or else one number."""
    if getattr(getattr(value, "index", None), "nlevels", 1) == 2:
        value = value.squeeze().unstack()
    values = reals(name, value)
    own = None if type(value) is np.ndarray else _axes_of(value)
    if own is None and values.shape == grid.shape:
        return values
    if values.size == 1:
        return values.reshape(())
    axes = [Axis() for _ in values.shape] if own is None else own
    if grid._recipe["radial"] is not None:
        for axis in axes:
            axis.along = {"r": "x", "z": "y"}.get(axis.name.lower(), axis.along)
    extra = tuple(k for k, n in enumerate(values.shape) if n == 1)
    if values.ndim == grid.ndim and 1 in grid.shape:
        extra = ()
    kept = [axis for k, axis in enumerate(axes) if k not in extra]
    if len(kept) == 2 and (twins := order_of(*(axis.name for axis in kept))):
        for axis, along in zip(kept, twins, strict=True):
            axis.along = axis.along or along
    failures = []
    for ks in _readings(kept, grid):
        try:
            return _lay(name, values.squeeze(extra), kept, grid, ks)
        except _Misfit:
            continue
        except ArgumentError as failure:
            failures.append(failure)
    raise failures[0] if failures else _misfit(name, values, axes, grid)


def in_order_of(times: Array, name: str, value: Any) -> Array:
    """A list of values, which may be labelled with those times in another order."""
    values, axes = sequence(name, value), _axes_of(value) or []
    labels = np.asarray(axes[0].coordinates if len(axes) == 1 else None)
    if labels.dtype.kind in "iuf" and np.array_equal(np.sort(labels), times):
        return values[np.argsort(labels, kind="stable")]
    return values


def is_labelled(answer: Any) -> bool:
    """Whether what a function has returned says where its values lie."""
    axes = None if type(answer) is np.ndarray else _axes_of(answer)
    if not axes:
        return False
    twins = len(axes) == 2 and order_of(axes[0].name, axes[1].name)
    return bool(twins) or any(axis.along or axis.coordinates is not None for axis in axes)


def _misfit(name: str, values: Array, axes: list[Axis], grid: "Grid") -> ArgumentError:
    named = f" along ({', '.join(axis.name for axis in axes)})" * any(a.name for a in axes)
    if any(axis.along == "t" for axis in axes):
        cure = "pick one time"
    elif values.shape == grid.shape and named:
        cure = "name its axes y and x"
    elif values.shape == grid.shape[::-1] and not named:
        cure = "if its axes are (x, y), give its transpose, .T"
    else:
        cure = (
            f"give its values at {' and '.join(f'grid.{a}' for a in 'yx'[-grid.ndim :])}. Between "
            "walls, N cells have N points on cc and N + 1 on an sbp scheme"
        )
    return ArgumentError(
        f"{name} has the shape {values.shape}{named}, but the grid has {grid.shape}; {cure}"
    )
