"""Python functions as callbacks of the C library."""

import inspect
import math
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from . import _c, _jobs
from ._claims import Claims
from ._errors import ArgumentError, Error
from ._fields import reader
from ._functions import Function, pointwise
from ._grid import Grid
from ._terms import Potential
from ._values import Array, real, reals, without_units


class Guard:
    """Stands between a model and C.

    An exception cannot pass through C. A callback keeps it here and returns NaN, which makes the C
    call fail cleanly, and then it is raised again. C also forbids changing a model that is in use.
    """

    def __init__(self) -> None:
        self.claims = Claims("the model")
        self._failures: dict[int, list[BaseException]] = {}  # by the thread of each call
        self._stray: list[BaseException] = []  # from OpenMP's threads, for the call that fails

    def catch(self, function: Callable[..., Any], on_failure: Any) -> Callable[..., Any]:
        def callback(*arguments: Any) -> Any:
            own = self._failures.get(threading.get_ident())
            try:
                if not own:
                    _jobs.stop_if_asked()
                    return function(*arguments)
            except BaseException as failure:
                (self._stray if own is None else own)[:] = [failure]
            return on_failure

        return callback

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """For a call that may reach a callback."""
        thread, own = threading.get_ident(), list[BaseException]()
        outer, self._failures[thread] = self._failures.get(thread), own
        try:
            result = self.claims.hold(function, *arguments, alone=False)
        except (Error, Warning):
            if not own and not self._stray:
                raise
            own += [] if own else [self._stray.pop()]
        finally:
            if outer is None:
                del self._failures[thread]
            else:
                self._failures[thread] = outer
        if own:
            raise own.pop()
        return result


def wall_mesh(grid: Grid, side: int | None) -> tuple[list[Array], list[Array]]:
    """The axes of a wall's points, or of the whole grid's, and their coordinates as arrays."""
    axes = list(grid._axes)
    if side is not None:
        axes[side // 2] = np.array([grid.bounds[side // 2][side % 2]])
    return axes, [
        np.squeeze(m, tuple(k for k in range(m.ndim) if m.ndim > 1 and m.shape[k] == 1))
        for m in np.meshgrid(*axes)
    ]


def wall_line(grid: Grid, side: int) -> Grid:
    """The points of a plane's wall, as a grid."""
    k = 1 - side // 2
    periodic = "x" * ("xy"[k] in grid.periodic)
    return Grid(grid.bounds[k], cells=grid.cells[k], periodic=periodic, scheme=grid.scheme)


def timed(name: str, function: Callable[..., Any], grid: Grid, side: int | None) -> Function:
    point = side is not None and grid.ndim == 1
    return Function(name, function, "xy"[: grid.ndim] + "t", point=point)


def function_of(
    guard: Guard, grid: Grid, name: str, function: Callable[..., Any], side: int | None = None
) -> Any:
    """C asks for one point at a time, but a vectorised function is called once for each time."""
    (axes, mesh), call = wall_mesh(grid, side), timed(name, function, grid, side)
    columns = {x: i for i, x in enumerate(axes[0].tolist())}
    rows = (
        {y: j * len(columns) for j, y in enumerate(axes[1].tolist())}
        if grid.ndim == 2
        else {0.0: 0}
    )

    recent: dict[float, list[float]] = {}
    points = cache(lambda: grid if side is None else wall_line(grid, side))
    read = reader(name, points) if side is None or grid.ndim == 2 else None

    def sample(t: float) -> list[float]:
        values: list[float] = call(*mesh, t, read=read).ravel().tolist()
        if len(recent) >= (1 if side is None else 16):
            recent.clear()
        recent[t] = values
        return values

    attempt = guard.catch(sample, None)

    def value_at(x: Any, t: float, _: Any) -> float:
        values = recent.get(t) or attempt(t)
        return values[rows[x[1]] + columns[x[0]]] if values else math.nan

    callback: Any = _c.Function(value_at)
    callback.forget = recent.clear
    return callback


def signal_of(guard: Guard, name: str, signal: Callable[[float], float]) -> Any:
    try:
        inspect.signature(signal).bind(0)
    except TypeError:
        raise TypeError(f"{name} must be a function of the time alone, f(t), or a Table") from None
    except ValueError:  # it does not say
        pass
    return _c.Signal(guard.catch(lambda t, _: real(name, signal(t)), np.nan))


def _apply(function: Callable[[Any], Any], u: Array) -> Any:
    """One number for all may come from np.sum, and integers from np.vectorize."""
    with suppress(TypeError, ValueError):  # as from math.sin or `if`
        result = without_units("the potential", function(u.copy()))
        if np.ndim(result) and np.asarray(result).dtype.kind not in "iu":
            return result
        with suppress(Exception):
            return pointwise(function, [u])
        return result
    return pointwise(function, [u])


def potential_of(guard: Guard, potential: Potential) -> Any:
    def evaluate(count: int, u: Any, value: Any, slope: Any) -> bool:
        for out, function in (value, potential.value), (slope, potential.slope):
            with np.errstate(all="ignore"):
                result = np.asanyarray(_apply(function, np.ctypeslib.as_array(u, (count,))))
            # C tries values of u that the potential may not have, and knows what to do with NaN.
            bad = getattr(result, "mask", False)
            if result.dtype.kind == "f":
                bad = bad | ~np.isfinite(np.asarray(result))
            given = reals("the potential", np.where(bad, 0, result))
            if given.shape not in ((), (count,)):
                raise ArgumentError(
                    f"the potential has the shape {given.shape}, but u has {(count,)}"
                )
            np.ctypeslib.as_array(out, (count,))[:] = np.where(bad, np.nan, given)
        return True

    attempt = guard.catch(evaluate, False)

    def callback(count: int, u: Any, value: Any, slope: Any, _: Any) -> None:
        if not attempt(count, u, value, slope):
            for out in value, slope:
                np.ctypeslib.as_array(out, (count,))[:] = np.nan

    return _c.Potential(callback)
