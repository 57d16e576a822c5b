"""A junction's critical current against the applied field."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _c, _jobs, _pictures
from ._errors import ArgumentError, ConvergenceError, Interrupted
from ._feeds import FED_WALLS, background_of, even_fluxons, feed_of, feeder
from ._grid import Grid
from ._jobs import warn_of_input
from ._model import Model, as_model, wall_width, warn_of_lost_field
from ._statics import doubt_of, search
from ._terms import SIDES, Fixed, Free
from ._values import Array, Field, real, reals, sequence
from ._voltages import IVCurve

# Pickles of 1.1 look for IVCurve here.
__all__ = ["CriticalCurrents", "IVCurve", "critical_current"]


@dataclass(eq=False)
class CriticalCurrents:
    """The largest total `current` that a static state carries at each applied `field`.

    If any field was given as a pair, `field` has the shape (count, 2).
    """

    field: Array
    current: Array

    def plot(self, axes: Any = None, **style: Any) -> tuple[Any, Any]:
        """Draws the current against the field, and returns (figure, axes).

        Of pairs, it takes the component that varies more.
        """
        field, name = self.field, "applied field"
        if field.ndim == 2:
            axis = int(np.ptp(field, axis=0).argmax()) if len(field) else 0
            field, name = field[:, axis], f"{name} along {'xy'[axis]}"
        return _pictures.curve(field, self.current, (name, "critical current"), axes, style)

    def to_xarray(self) -> Any:
        """An `xarray.Dataset` along `field`, or for pairs with `field_x` and `field_y`."""
        xarray = _pictures.extra("xarray", "xarray")
        coords = (
            {"field": ("field", self.field)}
            if self.field.ndim == 1
            else {f"field_{name}": ("field", self.field[:, k]) for k, name in enumerate("xy")}
        )
        return xarray.Dataset({"current": ("field", self.current)}, coords=coords)


def _applied_fields(model: Model, fields: ArrayLike) -> Array:
    """Numbers, or else pairs."""
    given: Any = fields
    if isinstance(given, Sequence) and any(np.ndim(entry) for entry in given):
        given = [entry if np.ndim(entry) else (entry, 0) for entry in given]
    values = np.atleast_1d(reals("fields", given))
    if (
        isinstance(given, np.ndarray) and 1 in values.shape and values.shape[-1] != 2
    ):  # a row or a column
        values = values.ravel()
    if values.shape[1:] not in ((), (2,)):
        raise ArgumentError(
            f"fields has the shape {values.shape}; it must be a list of numbers or of pairs"
        )
    if values.ndim == 2 and model.grid.ndim == 1:
        raise ArgumentError("fields has pairs, but a line takes a field only along x")
    if values.ndim == 1 and sequence("field", model.field)[1:].any():
        warn_of_input(
            "the model's field along y is replaced by 0; to keep it, give each of the fields as a "
            "pair (along x, along y)"
        )
    return values


def _warn_of_net_current(grid: Grid, fields: Array) -> None:
    """A field is a slope at the edges, which balance only if they are alike."""
    for field in np.eye(grid.ndim)[: 1 if fields.ndim == 1 else 2]:
        axis = int(field.argmax())
        if (
            "xy"[axis] in grid.periodic
            or not (fields if fields.ndim == 1 else fields[:, axis]).any()
        ):
            continue
        push = Model(grid, field=field).laplacian(0)
        if abs(grid.integrate(push)) > 0.01 * grid.integrate(np.abs(push)):
            warn_of_input(
                "the field brings in a net current, which is not counted, because the stiffness or "
                "the radius differs between the edges; for a line of width w, give "
                "background=-H w'/w"
            )


# More current than any junction carries, in any units. The search's cost does not depend on it.
ANY_CURRENT = 1e100


def _is_held(model: Model, fed: Sequence[str]) -> bool:
    """Whether a wall is fixed or has a kappa, and so takes any current. A feed frees its walls."""
    walls = (
        model.walls if isinstance(model.walls, Mapping) else dict.fromkeys(SIDES[:4], model.walls)
    )
    grid = model.grid
    for name, wall in walls.items():
        holds = (
            wall.kappa if isinstance(wall, Free) else isinstance(wall, Fixed) and name not in fed
        )
        if holds and wall_width(grid, name):
            return True
    return False


def _largest_current(
    model: Model, inject: Callable[[float], None], sign: int, *, held: bool
) -> tuple[float, str | None]:
    """The current, and any reason to doubt it."""
    grid, guess, stop = model.grid, even_fluxons(model), sign * ANY_CURRENT
    if held:
        if grid._recipe["level"] is None:
            return sign * math.inf, None
        # Some piece of a shape may still be free.
        stop = sign * 4 * grid.integrate(np.abs(grid.sample(model._kept["phi"])).max())
    try:
        u, current = search(model, guess, inject, 0, stop)
    except ConvergenceError as failure:
        try:  # a background may be too much for the junction, unless the current opposes it
            u, current = search(model, guess, inject, 0, -stop)
            u, current = search(model, u, inject, current, stop)
        except ConvergenceError:
            return math.nan, str(failure)
    if current == stop or np.abs(u).max() > 1e14:
        return sign * math.inf, None
    return current, doubt_of(model, u)


def critical_current(
    model: Model | Grid,
    fields: ArrayLike,
    feed: str | Field = "overlap",
    *,
    sign: int = 1,
    background: Field = 0,
    progress: bool | None = None,
) -> CriticalCurrents:
    """The largest total current at which any stable state exists, at each applied field.

    Each of the `fields` is a number, along x, or a pair for x and y. An "overlap" `feed` is a
    uniform bias. An "inline" one enters by halves through the left and right walls, and a "left" or
    "right" one through that wall alone. A field gives the current's profile, at any scale.

    With `sign=-1` the current is driven the other way, and is reported negative. `background` is a
    bias field that stays, and is not counted. The fields and the feed take the place of the model's
    own field and bias, and your model stays as it is.

    The current is NaN where the search fails, and infinite where a state exists at any current.
    Both come with a warning.
    """
    model = as_model(model)
    feed = feed_of(feed, model.grid)
    if real("sign", sign) not in (1, -1):
        raise ArgumentError(f"sign is {sign!r}; it must be 1 or -1")
    values, steady = _applied_fields(model, fields), background_of(model, background)
    model = model.replace(bias=steady, field=0)
    warn_of_lost_field(model.grid, np.abs(values).max(axis=0, initial=0))
    if not steady.any():
        _warn_of_net_current(model.grid, values)
    inject = feeder(model, feed, steady)
    held = _is_held(model, FED_WALLS.get(feed, ()) if isinstance(feed, str) else ())
    currents: list[float] = []
    doubts: list[str] = []
    failures: list[str] = []
    bar = _jobs.Progress("critical_current", progress)

    def work() -> None:
        for field in values:
            _jobs.stop_if_asked()
            _c.boundary_set_field(model._boundary, np.append(field, 0))
            current, doubt = _largest_current(model, inject, int(sign), held=held)
            currents.append(current)
            if doubt:
                found = failures if math.isnan(current) else doubts
                found.append(f"at the field {field.round(12).tolist()}, {doubt}")
            bar.done = len(currents) / len(values)

    try:
        _jobs.run(work, bar)
    except KeyboardInterrupt:
        done = np.array(currents)
        raise Interrupted(CriticalCurrents(values[: len(done)], done)) from None
    _jobs.warn(doubts[0] if doubts else None)
    if failures:
        warn_of_input(failures[0])
    if np.isinf(currents).any():
        warn_of_input(
            "a fixed wall, a kappa or the potential holds u at any current; follow() finds where "
            "one state is lost"
        )
    return CriticalCurrents(values, np.array(currents))
