"""Checks what a user passes, before any of it reaches C."""

import operator
import os
import pickle
from collections.abc import Callable
from enum import IntEnum
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError, NotFiniteError, OutOfMemoryError

Array: TypeAlias = NDArray[np.float64]
# A number, an array of the grid's shape, or a vectorised function of the coordinates.
Field: TypeAlias = ArrayLike | Callable[..., ArrayLike]
Choice = TypeVar("Choice", bound=IntEnum)


def reals(name: str, value: Any) -> Array:
    """A new contiguous array of finite doubles."""
    given = np.asarray(value)
    if given.dtype.kind not in "biufO" or value is None:
        raise TypeError(
            f"{name} must hold real numbers, not {given.dtype.name if value is not None else None}"
        )
    try:
        result = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise TypeError(f"{name} must hold real numbers, not {type(value).__name__}") from None
    masked = isinstance(value, np.ma.MaskedArray) and np.any(value.mask)
    if masked or not np.isfinite(result).all():
        raise NotFiniteError(
            f"{name} has NaN, infinite or masked values; every value must be finite"
        )
    return result


def real(name: str, value: Any) -> float:
    if type(value) in (int, float) and abs(value) < 1e308:
        return float(value)
    result = reals(name, value)
    if result.ndim:
        raise ArgumentError(f"{name} has the shape {result.shape}; it must be one number")
    return float(result)


def positive(name: str, value: Any) -> float:
    result = real(name, value)
    if result <= 0:
        raise ArgumentError(f"{name} is {result:g}; it must be positive")
    return result


def sequence(name: str, value: Any) -> Array:
    result = np.atleast_1d(reals(name, value))
    if result.ndim != 1:
        raise ArgumentError(f"{name} has the shape {result.shape}; it must be a list of numbers")
    return result


def integer(name: str, value: Any, lowest: int = -(2**31), highest: int = 2**31 - 1) -> int:
    """ctypes would silently wrap one that is too large."""
    try:
        result = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not lowest <= result <= highest:
        raise ArgumentError(f"{name} is {result}; it must be from {lowest} to {highest}")
    return result


def choice(name: str, value: Any, choices: type[Choice]) -> Choice:
    """Takes an enumerator's name in any case, with hyphens or underscores."""
    try:
        return choices[str(value).upper().replace("-", "_")]
    except KeyError:
        names = ", ".join(member.name.lower() for member in choices)
        raise ArgumentError(f"{name} is {value!r}; it must be one of {names}") from None


def evaluated(name: str, values: Any, shape: tuple[int, ...], *, spreads: bool) -> Array:
    """An array of this shape. One number always `spreads` over it."""
    if isinstance(values, int | float):
        return np.full(shape, real(name, values))
    result = reals(name, values)
    if result.shape == shape:
        return result
    if result.ndim == 0 or spreads:
        try:
            return np.array(np.broadcast_to(result, shape), order="C")
        except ValueError:
            pass
    raise ArgumentError(f"{name} has the shape {result.shape}, but the grid has {shape}")


def frozen(values: Array) -> Array:
    """A change in place would never reach the C library."""
    values.flags.writeable = False
    return values


def compact(values: Array) -> Array | float:
    """One number for a field that is uniform."""
    return float(values.flat[0]) if values.min() == values.max() else frozen(values)


def is_array(value: Any) -> bool:
    return not (callable(value) or isinstance(value, int | float)) and np.ndim(value) > 0


def can_pickle(value: Any) -> bool:
    try:
        pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True


def require_memory(what: str, doubles: float, cure: str) -> None:
    """The system would rather grant the memory, and later kill the process."""
    room = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if 8 * doubles > 1e8:
        for file in "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes":
            try:
                room = min(room, int(Path(file).read_text("ascii")))
            except (OSError, ValueError):
                continue
    if 8 * doubles > 0.8 * room:
        raise OutOfMemoryError(
            f"{what} would need {8e-9 * doubles:.3g} GB of memory, "
            f"and there are {1e-9 * room:.3g}; {cure}"
        )
