"""The one door by which a number, an array, a labelled array or a function becomes a field."""

import pickle
from collections.abc import Callable, Container, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ._closures import Numbers, detached, numbers_of
from ._functions import Function
from ._jobs import warn_of_input
from ._labels import is_labelled, placed
from ._values import Array, Field, compact, frozen, real, reals

if TYPE_CHECKING:
    from ._grid import Grid


class Sampled:
    """A function of the coordinates, with the values that it had on a grid when it was set."""

    def __init__(
        self,
        given: Any,
        function: Function,
        axes: list[Array],
        values: Array,
        numbers: Numbers | None = None,
    ) -> None:
        self.given, self.function, self.axes, self.values = given, function, axes, frozen(values)
        self.numbers = numbers_of(function.function) if numbers is None else numbers

    def __call__(self, *points: Array) -> Array:
        return self.function(*points)

    def repeats(self) -> bool:
        """Whether the function still gives those values, and so speaks for other points too.

        A number that it reads may show only between the points. One that it changes is its own.
        """
        before = numbers_of(self.function.function)
        same = self._is_near(self(*np.meshgrid(*self.axes)), ...)
        after = numbers_of(self.function.function)
        return same and all(
            self.numbers.get(path, number) == number or after.get(path) != number
            for path, number in before.items()
        )

    def is_local(self) -> bool:
        """Whether it gives them for a part of the grid too, as x - x.mean() would not."""
        corner = tuple(slice(len(axis) // 3 + 1) for axis in self.axes[::-1])
        return self._is_near(self(*(m[corner] for m in np.meshgrid(*self.axes))), corner)

    def _is_near(self, values: Array, part: Any) -> bool:
        return bool(np.abs(values - self.values[part]).max() <= 1e-13 * np.abs(self.values).max())

    def on(self, grid: "Grid") -> "Sampled":
        if len(self.axes) != grid.ndim:
            return _sampled(self.function.name, self.given, grid)
        if all(a is b or np.array_equal(a, b) for a, b in zip(self.axes, grid._axes, strict=True)):
            return self
        if not self.repeats():
            warn_of_input(
                f"{self.function.name} no longer gives the values that it gave when it was set, or "
                "reads a number that has changed, so it is another field on the new grid"
            )
        return Sampled(self.given, self.function, grid._axes, _evaluate(self.function, grid))

    def __reduce__(self) -> tuple[Any, ...]:
        """A function that cannot be stored, or later found, leaves its values."""
        try:
            stored = pickle.dumps(self.given)
        except (pickle.PicklingError, AttributeError, TypeError):
            stored = b""
        return _revive, (self.function.name, stored, self.axes, self.values, self.numbers)


def _revive(
    name: str, stored: bytes, axes: list[Array], values: Array, numbers: Numbers
) -> Sampled | Array:
    try:
        given = pickle.loads(stored)
    except (EOFError, AttributeError, ImportError):
        return values
    return Sampled(given, Function(name, detached(given), "xy"[: len(axes)]), axes, values, numbers)


# A field that nothing outside can change.
Kept: TypeAlias = float | Array | Sampled


def reader(name: str, grid: Callable[[], "Grid"]) -> Callable[[Any], Array]:
    """For what a function returns at all the points of a grid, which is seldom needed."""
    return lambda answer: (
        placed(name, answer, grid()) if is_labelled(answer) else reals(name, answer)
    )


def _evaluate(function: Function, grid: "Grid") -> Array:
    return function(*np.meshgrid(*grid._axes), read=reader(function.name, lambda: grid))


def _sampled(name: str, given: Callable[..., Any], grid: "Grid") -> Sampled:
    """The function itself is called now, and a copy of it on any later grid."""
    function = Function(name, given, "xy"[: grid.ndim])
    values = _evaluate(function, grid)
    function.function = detached(function.function)
    return Sampled(given, function, grid._axes, values)


def keep(name: str, field: Field, grid: "Grid") -> Kept:
    if type(field) in (int, float):
        return real(name, field)
    if isinstance(field, Sampled):
        return field.on(grid)
    if callable(field):
        return _sampled(name, field, grid)
    values = placed(name, field, grid)
    return frozen(values) if values.ndim else float(values)


def values_of(field: Kept) -> Array | float:
    """One number if it is uniform."""
    values = field.values if isinstance(field, Sampled) else field
    return compact(values) if isinstance(values, np.ndarray) else values


def sample(name: str, field: Field, grid: "Grid") -> Array:
    """A new array."""
    kept = keep(name, field, grid)
    return np.full(grid.shape, kept.values if isinstance(kept, Sampled) else kept, dtype=float)


def warn_of_moved(fields: Mapping[str, Kept], replaced: Container[str]) -> None:
    """For fields that go to a grid with other ends."""
    for name, field in fields.items():
        if name not in replaced and isinstance(field, np.ndarray) and np.ptp(field):
            warn_of_input(f"{name} is only an array, so it moves with the points to the new grid")
