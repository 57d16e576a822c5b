"""A function of the time that the C library evaluates."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from ._errors import ArgumentError
from ._labels import in_order_of
from ._library import Handle
from ._values import Array, frozen, sequence


@cache
def _any_grid() -> Handle:
    return Handle(_c.grid_create, _c.grid_destroy, _c.Scheme.CC, 1, (_c.Axis * 2)(_c.Axis(0, 1, 2)))


class Table:
    """A function of the time that is linear between its points, and constant outside them.

    A repeated time is a jump: `Table([5, 5], [0, 1])` switches on at t = 5. A table serves as a
    factor in `modulate`, as a `Drive`'s signal, and as a wall's flux or value. It runs at the speed
    of C, and no step misses a jump or a pulse in it, however short.
    """

    def __init__(self, times: ArrayLike, values: ArrayLike) -> None:
        self._times = frozen(sequence("times", times))
        self._values = frozen(in_order_of(self._times, "values", values))
        if len(self._times) != len(self._values) or not len(self._times):
            raise ArgumentError(
                f"the table has {len(self._times)} times and {len(self._values)} values; "
                "it needs at least one time, and a value for each"
            )
        trial = Handle(_c.model_create, _c.model_destroy, _any_grid())
        _c.model_set_drive_table(trial, None, *self._points())

    @property
    def times(self) -> Array:
        """The times of its points."""
        return self._times

    @property
    def values(self) -> Array:
        """Its values at those times."""
        return self._values

    def __call__(self, t: ArrayLike) -> Any:
        """The value at a time, or at each of an array. A jump has its later value."""
        return np.interp(t, self._times, self._values)  # type: ignore[arg-type]

    def _points(self) -> tuple[int, Array, Array]:
        return len(self._times), self._times, self._values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and np.array_equal(self._points()[1:], other._points()[1:])

    def __hash__(self) -> int:
        return hash((len(self._times), self._times[-1], self._values[-1]))

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self._times, self._values)

    def __repr__(self) -> str:
        times, values = (
            np.array2string(a, threshold=8, separator=", ") for a in self._points()[1:]
        )
        return f"Table({times}, {values})"
