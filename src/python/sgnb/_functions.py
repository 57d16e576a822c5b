"""Calls a user's function of the coordinates and the time, in the way that it was written for."""

import inspect
import math
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import numpy as np

from ._errors import ArgumentError, Error
from ._jobs import warn_of_input
from ._table import Table
from ._values import Array, order_of, reals

# Their functions call any argument x, and their options are never coordinates.
LIBRARIES = "builtins", "math", "numpy", "scipy"
MEANINGS = {"x": "x", "y": "y", "t": "t", "time": "t"}
# The points at which a function is tried alone: usually, and if its values look flattened.
FEW, MANY = 8, 2048
GOLDEN = (math.sqrt(5) - 1) / 2


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter] | None:
    """Those that take a value by position. None if it takes any number, or does not say."""
    if isinstance(function, np.ufunc):
        kind = inspect.Parameter.POSITIONAL_ONLY
        return [inspect.Parameter(f"_{k}", kind) for k in range(function.nin)]
    try:
        every = inspect.signature(getattr(function, "pyfunc", function)).parameters.values()
    except (TypeError, ValueError):
        return None
    if any(p.kind == p.VAR_POSITIONAL for p in every):
        return None
    if unnamed := [p.name for p in every if p.kind == p.KEYWORD_ONLY and p.default is p.empty]:
        raise TypeError(
            f"a function gets its arguments by position, so {', '.join(unnamed)} needs a default, "
            "or a place before the *"
        )
    own = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    inner = function.func if isinstance(function, partial) else function
    if str(getattr(inner, "__module__", "")).split(".")[0] in LIBRARIES:
        return [p.replace(name=f"_{p.name}") for p in own if p.default is p.empty]
    return own


def _doubt_about(parameter: inspect.Parameter, given: str, names: str) -> str | None:
    meant = MEANINGS.get(parameter.name.lower())
    if meant and meant != given and (meant == "t" or len(names) > 1):
        timed = meant == "t" and "t" not in names
        return f"its {parameter.name} gets {given}" + "; for the time use modulate=" * timed
    if not meant and parameter.default is not parameter.empty and parameter.name[0] not in "_z":
        return f"its {parameter.name} gets {given} in place of its default; name {given} before it"
    return None


def _arguments(name: str, function: Callable[..., Any], names: str, *, point: bool) -> list[int]:
    """Which of the names it takes: all if it can, and else those that it names itself."""
    parameters, order = _parameters(function), ", ".join(names)
    if parameters is None:
        return list(range(len(names)))
    needed = [p for p in parameters if p.default is p.empty]
    if len(needed) <= len(names) <= len(parameters):
        doubts = (_doubt_about(p, n, names) for p, n in zip(parameters, names, strict=False))
        pair = [p.name for p in parameters[:2]] if "y" in names else ["", ""]
        swapped = order_of(*pair) == "yx" or pair[1] == "theta"
        if doubt := next(filter(None, doubts), f"its {pair[1]} gets y" if swapped else None):
            warn_of_input(f"{name} is called as f({order}), so {doubt}")
        return list(range(len(names)))
    meant = [MEANINGS.get(p.name.lower(), "?") for p in needed or parameters[:1]]
    if meant == ["?"] and (point or (isinstance(function, np.ufunc) and "t" not in names)):
        meant = ["t" if point else "x"]
    if all(word in names for word in meant):
        return [names.index(word) for word in meant]
    cure = (
        'for a function of the time, use modulate={"...": f} or a Drive'
        if "t" in meant and "t" not in names
        else f"wrap it, as in lambda {order}: f(...). SciPy's grid interpolators take f((y, x)) "
        "or f((x, y)), in the order of their axes"
    )
    raise TypeError(f"{name} must be a function of ({order}); {cure}")


class _Point(np.float64):
    """Fails a function that is meant for whole arrays, before it draws any random number."""

    def _refuse(self) -> NoReturn:
        raise TypeError

    shape = size = max = min = mean = sum = std = property(_refuse)


def pointwise(function: Callable[..., Any], arguments: list[Any]) -> Any:
    arrays = np.broadcast_arrays(*arguments)
    values = [function(*point) for point in zip(*(array.flat for array in arrays), strict=True)]
    return np.reshape([np.nan if v is np.ma.masked else v for v in values], arrays[0].shape)


class Function:
    """A function of the `names`, such as "xyt". At one `point` it may take just the time."""

    def __init__(
        self, name: str, function: Callable[..., Any], names: str, *, point: bool = False
    ) -> None:
        if isinstance(function, Table):
            raise TypeError(f"{name} is a Table, which is a function of time; use it in modulate=")
        if type(function).__module__.startswith("scipy."):
            function = getattr(function, "ev", function)  # a spline's values at points
        self.name, self.function = name, function
        self._taken = _arguments(name, function, names, point=point)
        self._timed = "t" in names
        self._alone, self._trusted, self._awake, self._calls = False, False, False, 0

    def __call__(self, *arguments: Any, read: Callable[[Any], Array] | None = None) -> Array:
        """At arrays of one shape, and then any time. `read` may lay out what it returns."""
        shape, taken = arguments[0].shape, [arguments[k] for k in self._taken]
        if not self._alone:
            try:
                answer = self.function(*(a.copy() if np.ndim(a) else a for a in taken))
            except Error:
                raise
            except (TypeError, ValueError, IndexError):  # as from math.exp, `if` or max
                if not any(map(np.ndim, taken)):
                    raise
                self._alone = True
        if self._alone:
            return self._spread(reals(self.name, pointwise(self.function, taken)), shape)
        values = self._spread(read(answer) if read else reals(self.name, answer), shape)
        self._calls += 1
        wakes = not self._awake and bool(values.any())  # as a source does when it is switched on
        self._awake |= wakes
        if not self._trusted and (wakes or self._calls.bit_count() == 1) and values.size > 1:
            self._try_points(taken, values)
        return self(*arguments) if self._alone else values

    def _spread(self, values: Array, shape: tuple[int, ...]) -> Array:
        if values.shape == shape:
            return values
        if values.squeeze().shape == shape:
            return values.reshape(shape)
        try:
            return np.array(np.broadcast_to(values, shape), order="C")
        except ValueError:
            raise ArgumentError(
                f"{self.name} has the shape {values.shape}, but the grid has {shape}"
            ) from None

    def _try_points(self, taken: list[Any], values: Array) -> None:
        """np.max([x, y]) is one number for all points, and np.vectorize may cut to integers."""
        flat = values.ravel()
        low, high = flat.min(), flat.max()
        whole = high % 1 == 0 and not (flat % 1).any()
        count = MANY if low == high or whole else FEW
        if count >= flat.size or (whole and isinstance(self.function, np.vectorize)):
            places: Any = np.arange(flat.size)
        else:
            places = (np.arange(1, count + 1) * GOLDEN % 1 * flat.size).astype(int)
            places[:2] = flat.argmin(), flat.argmax()
        columns = [
            [*map(_Point, a.flat[places])] if np.ndim(a) else [a] * len(places) for a in taken
        ]
        points = list(zip(*columns, strict=True))
        try:
            with np.errstate(all="ignore"):
                alone = np.array([float(self.function(*point)) for point in points])
                gaps = np.abs(alone - flat[places])
                # Single precision rounds differently on arrays.
                agrees = not gaps.max() > 1e-5 * max(high, -low, np.abs(alone).max())
                worst = int(gaps.argmax())
                random = not agrees and self.function(*points[worst]) != alone[worst]
        except Exception:  # it takes only arrays
            self._trusted = True
            return
        self._trusted = random or not agrees or (low != high and not self._timed)
        if agrees or random:
            return
        self._alone = bool(low == high or (whole and (alone % 1).any()))
        warn_of_input(
            f"{self.name} gives {alone[worst]:g} at one point alone, but {flat[places[worst]]:g} "
            f"there among others, so {'it is called point by point' if self._alone else 'beware'}. "
            "np.max, np.sum and np.linalg.norm take in all points, unless you give axis=0, and "
            "np.vectorize needs otypes=[float]"
        )
