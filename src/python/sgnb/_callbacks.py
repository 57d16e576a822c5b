"""Python functions as callbacks of the C library."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np

from . import _c, _jobs
from ._errors import Error, StateError
from ._grid import Grid
from ._terms import Potential
from ._values import evaluated, real


class Guard:
    """Stands between a model and C.

    An exception cannot pass through C. A callback keeps it here and returns NaN, which makes the C
    call fail cleanly, and then it is raised again. C also forbids changing a model that is in use.
    """

    def __init__(self) -> None:
        self._failure: BaseException | None = None
        self._lock = threading.Lock()
        self._readers = 0  # -1 during a change

    def catch(self, function: Callable[..., Any], on_failure: Any) -> Callable[..., Any]:
        def callback(*arguments: Any) -> Any:
            try:
                if self._failure is None:
                    _jobs.stop_if_asked()
                    return function(*arguments)
            except BaseException as failure:
                self._failure = failure
            return on_failure

        return callback

    def _count(self, change: int, *, allowed: Callable[[int], bool] = lambda _: True) -> None:
        with self._lock:
            if not allowed(self._readers):
                raise StateError(
                    "the model is in use, by another thread or by the call that this is inside"
                )
            self._readers += change

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        self._count(1, allowed=lambda readers: readers >= 0)
        try:
            result = function(*arguments)
        except (Error, Warning):
            if self._failure is None:
                raise
            result = None
        finally:
            self._count(-1)
        failure, self._failure = self._failure, None
        if failure is not None:
            raise failure
        return result

    @contextmanager
    def changing(self) -> Iterator[None]:
        self._count(-1, allowed=lambda readers: readers == 0)
        try:
            yield
        finally:
            self._count(1)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Inside the one callback that may change the model."""
        self._count(-1)
        try:
            yield
        finally:
            self._count(1)


def function_of(
    guard: Guard, grid: Grid, name: str, function: Callable[..., Any], side: int | None = None
) -> Any:
    """C asks for one point at a time, but a vectorised function is called once for each time."""
    axes = list(grid._axes)
    if side is not None:
        axes[side // 2] = np.array([grid.bounds[side // 2][side % 2]])
    mesh = [
        np.squeeze(m, tuple(k for k in range(m.ndim) if m.ndim > 1 and m.shape[k] == 1))
        for m in np.meshgrid(*axes)
    ]
    columns = {x: i for i, x in enumerate(axes[0].tolist())}
    rows = (
        {y: j * len(columns) for j, y in enumerate(axes[1].tolist())}
        if grid.ndim == 2
        else {0.0: 0}
    )

    @lru_cache(maxsize=8 if side is not None else 1)
    def sample(t: float) -> list[float]:
        values: list[float] = (
            evaluated(name, function(*(m.copy() for m in mesh), t), mesh[0].shape, spreads=True)
            .ravel()
            .tolist()
        )
        return values

    callback: Any = _c.Function(
        guard.catch(lambda x, t, _: sample(t)[rows[x[1]] + columns[x[0]]], np.nan)
    )
    callback.forget = sample.cache_clear
    return callback


def signal_of(guard: Guard, name: str, signal: Callable[[float], float]) -> Any:
    return _c.Signal(guard.catch(lambda t, _: real(name, signal(t)), np.nan))


def potential_of(guard: Guard, potential: Potential) -> Any:
    def evaluate(count: int, u: Any, value: Any, slope: Any) -> bool:
        for out, function in (value, potential.value), (slope, potential.slope):
            with np.errstate(all="ignore"):
                result = np.asanyarray(function(np.ctypeslib.as_array(u, (count,)).copy()))
            # C tries values of u that the potential may not have, and knows what to do with NaN.
            bad = getattr(result, "mask", False)
            if result.dtype.kind == "f":
                bad = bad | ~np.isfinite(np.asarray(result))
            given = evaluated("the potential", np.where(bad, 0, result), (count,), spreads=False)
            np.ctypeslib.as_array(out, (count,))[:] = np.where(bad, np.nan, given)
        return True

    attempt = guard.catch(evaluate, False)

    def callback(count: int, u: Any, value: Any, slope: Any, _: Any) -> None:
        if not attempt(count, u, value, slope):
            for out in value, slope:
                np.ctypeslib.as_array(out, (count,))[:] = np.nan

    return _c.Potential(callback)
