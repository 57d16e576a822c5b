"""How a current enters a junction, and the state in which it finds it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from . import _c
from ._errors import ArgumentError, UnsupportedError
from ._fields import Kept, keep
from ._grid import Grid
from ._jobs import warn_of_input
from ._model import Model, wall_width
from ._terms import SIDES, Fixed, Free
from ._values import Array, Field, one_of

FED_WALLS = {"inline": ("left", "right"), "left": ("left",), "right": ("right",)}


def feed_of(feed: str | Field, grid: Grid) -> str | Kept:
    if isinstance(feed, str):
        return one_of("feed, unless it is a field,", feed, ("overlap", *FED_WALLS))
    return keep("feed", feed, grid)


def _through_walls(model: Model, feed: str) -> Callable[[float], None]:
    widths = {SIDES.index(name): wall_width(model.grid, name) for name in FED_WALLS[feed]}
    for name in FED_WALLS[feed]:
        if not widths[SIDES.index(name)]:
            raise UnsupportedError(
                f"the feed {feed!r} needs a wall at the {name}, which the junction does not reach; "
                "give the current's profile as a field"
            )
        wall = model.walls.get(name) if isinstance(model.walls, Mapping) else model.walls
        if isinstance(wall, Fixed) or (wall.flux if isinstance(wall, Free) else wall):
            warn_of_input(f"the feed takes the place of the {name} wall's own flux or value")

    def inject(current: float) -> None:
        for side, width in widths.items():
            _c.boundary_set_flux(model._boundary, side, current / len(widths) / width)

    return inject


def feeder(model: Model, feed: str | Field, steady: Array) -> Callable[[float], None]:
    """A function that puts a total current into the model."""
    if isinstance(feed, str) and feed in FED_WALLS:
        return _through_walls(model, feed)
    grid = model.grid
    profile = grid.sample(1 if isinstance(feed, str) else feed, "feed")
    total = grid.integrate(profile)
    if not abs(total) > 1e-9 * grid.integrate(np.abs(profile)):
        raise ArgumentError(
            "feed adds up to no current; give such a field as background, or use more cells if it "
            "falls between the points"
        )
    if np.ptp(profile) == 0 and steady.ndim == 0:
        share = profile.flat[0] / total
        return lambda current: _c.model_set_bias(model._handle, float(steady) + current * share)
    return lambda current: _c.model_set_bias_field(
        model._handle, steady + current / total * profile
    )


def even_fluxons(model: Model) -> Array:
    """A state that has the model's winding."""
    grid = model.grid
    slopes = [
        2 * math.pi * turns / (b - a)
        for turns, (a, b) in zip(grid._turns(model.winding), grid.bounds, strict=True)
    ]
    return np.tensordot(slopes, np.meshgrid(*grid._axes), 1)


def background_of(model: Model, background: Field) -> Array:
    """One number if it is uniform."""
    steady, own = (
        model.grid.sample(background, "background"),
        model.grid.sample(model._kept["bias"]),
    )
    if np.ptp(own) > 0 and not np.array_equal(own, steady):
        warn_of_input("the model's bias is a field, and is replaced; to keep it, give background=")
    return steady if np.ptp(steady) > 0 else np.array(steady.flat[0])


class Circuit:
    """A copy of a model, with a current that can be set: a bias if the feed is "overlap"."""

    def __init__(self, model: Model, feed: str | Field, background: Field) -> None:
        self.feed, self.background = feed, background
        steady = background_of(model, background)
        self.model = model.replace(bias=steady)
        self.set: Callable[[float], None] = (
            (lambda bias: setattr(self.model, "bias", steady + bias))
            if isinstance(feed, str) and feed == "overlap"
            else feeder(self.model, feed, steady)
        )


@dataclass
class Point:
    """Of a current-voltage curve."""

    voltage: float
    error: float
    state: tuple[Array, Array]
    doubt: str | None
