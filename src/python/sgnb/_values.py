"""Checks the numbers and names that a user passes, before any of them reaches C."""

import itertools
import operator
import os
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError, NotFiniteError
from ._jobs import warn_of_input

Array: TypeAlias = NDArray[np.float64]
# A number, an array of the grid's shape, or a function of the coordinates.
Field: TypeAlias = ArrayLike | Callable[..., ArrayLike]
Choice = TypeVar("Choice", bound=IntEnum)

masked: Any = np.ma  # which has no types
SCALED_UNITS = "%", "percent", "deg", "degree", "degrees"


def attributes_of(value: Any) -> Mapping[str, Any]:
    """Of a variable of netCDF4, SciPy, h5py or xarray, less those that it has applied itself."""
    if hasattr(value, "ncattrs") and hasattr(value, "scale"):
        applied = ("scale_factor", "add_offset") * value.scale
        applied += ("_FillValue", "missing_value") * value.mask
        return {key: value.getncattr(key) for key in value.ncattrs() if key not in applied}
    if getattr(value, "maskandscale", False):
        return {}
    found = getattr(value, "attrs", None) or getattr(value, "_attributes", None)
    return found if isinstance(found, Mapping) else {}


def text_of(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def order_of(first: Any, second: Any) -> str:
    """Gives "xy" or "yx" for r and z, and for names that differ only by those letters, as
    pos_x and pos_y do."""
    names = str(first).lower(), str(second).lower()
    if sorted(names) == ["r", "z"]:
        return "xy" if names[0] == "r" else "yx"
    pairs = {a + b for a, b in itertools.zip_longest(*names, fillvalue="?") if a != b}
    return pairs.pop() if pairs in ({"xy"}, {"yx"}) else ""


def without_units(name: str, value: Any) -> Any:
    """A quantity of pint, astropy or unyt, which may be inside a DataArray, as a pure number."""
    inner = value.data if hasattr(value, "coords") else value
    convert = getattr(type(inner), "m_as", None) or getattr(type(inner), "to_value", None)
    if convert is None:
        return value
    try:
        return convert(inner, "")
    except Exception:  # each library has its own
        unit = getattr(inner, "units", None) or getattr(inner, "unit", None)
        raise ArgumentError(
            f"{name} has the unit {unit}; divide it by your unit of that kind, to a pure number"
        ) from None


def _decoded(name: str, value: Any) -> Any:
    """An array that is masked where the object says that it has no value."""
    if isinstance(value, str | bytes | os.PathLike):
        raise TypeError(
            f"{name} is the text {os.fsdecode(value)!r:.60}, but must hold real numbers; give a "
            "number, an array, or for a field a function. Read a file first, as with np.load"
        )
    if isinstance(value, Mapping):
        raise TypeError(
            f"{name} must hold real numbers, but is a {type(value).__name__}; pick one of its "
            f"entries, {list(value)!r:.80}"
        )
    if isinstance(value, list | tuple):
        if set(map(type, value)) <= {int, float, np.float64}:
            return np.asarray(value)
        parts = [_decoded(name, part) for part in value]
        if len({part.shape for part in parts}) > 1:
            raise ArgumentError(f"{name} has rows of different lengths")
        return masked.array(parts) if any(map(np.ma.isMA, parts)) else np.array(parts)
    if hasattr(value, "iloc") and value.shape[-1] == 2 and order_of(*value.axes[-1]) == "yx":
        value = value.iloc[:, ::-1] if value.ndim == 2 else value.iloc[::-1]  # points, or a pair
    for dimension in value.dims if hasattr(value, "coords") and hasattr(value, "isel") else ():
        labels = value[dimension].values
        if len(labels) == 2 and (order := order_of(*labels)):  # the same, from xarray
            value = value.transpose(..., dimension)[..., :: 1 if order == "xy" else -1]
    attributes, value = attributes_of(value), without_units(name, value)
    if hasattr(value, "dimensions"):  # a file's variable, which loses its mask in np.asarray
        value = value[...] if value.dimensions else value.getValue()
    array = value.toarray() if hasattr(value, "toarray") else np.asanyarray(value)
    if array.dtype.kind not in "iuf" or not attributes:
        return array
    for key in {"_FillValue", "missing_value"} & set(attributes):
        array = masked.masked_where(np.isin(array, np.array(attributes[key], array.dtype)), array)
    if (unit := text_of(attributes.get("units", "")).lower()) in SCALED_UNITS:
        warn_of_input(f"{name} has the unit {unit!r}, but is read as a pure number; convert it")
    scale, offset = attributes.get("scale_factor"), attributes.get("add_offset")
    array = array if scale is None else array * np.float64(np.squeeze(scale))
    return array if offset is None else array + np.float64(np.squeeze(offset))


def reals(name: str, value: Any) -> Array:
    """A new contiguous array of finite doubles."""
    given = value if type(value) is np.ndarray else _decoded(name, value)
    if given.dtype.kind not in "biufO" or value is None:
        raise TypeError(
            f"{name} must hold real numbers, not {given.dtype.name if value is not None else None}"
        )
    try:
        result = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise TypeError(f"{name} must hold real numbers, not {type(value).__name__}") from None
    if masked.is_masked(given) or not np.isfinite(result).all():
        raise NotFiniteError(
            f"{name} has NaN, infinite or masked values; every value must be finite, so fill them"
        )
    return result


def real(name: str, value: Any) -> float:
    if type(value) in (int, float, np.float64) and abs(value) < 1e308:
        return float(value)
    if callable(value):
        raise TypeError(f"{name} must hold real numbers, and cannot be a function")
    result = reals(name, value)
    if result.size != 1:
        raise ArgumentError(f"{name} has the shape {result.shape}; it must be one number")
    return float(result.item())


def positive(name: str, value: Any) -> float:
    result = real(name, value)
    if result <= 0:
        raise ArgumentError(f"{name} is {result:g}; it must be positive")
    return result


def sequence(name: str, value: Any) -> Array:
    """It may be a row or a column."""
    result = reals(name, value)
    if result.squeeze().ndim > 1:
        raise ArgumentError(f"{name} has the shape {result.shape}; it must be a list of numbers")
    return result.ravel()


def integer(name: str, value: Any, lowest: int = -(2**31), highest: int = 2**31 - 1) -> int:
    """ctypes would silently wrap one that is too large."""
    number = value.item() if isinstance(value, np.ndarray) and value.size == 1 else value
    if isinstance(number, float | np.floating) and float(number).is_integer():
        number = int(number)
    try:
        result = operator.index(number)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not lowest <= result <= highest:
        raise ArgumentError(f"{name} is {result}; it must be from {lowest} to {highest}")
    return result


def spelling(word: Any) -> str:
    """Neither case nor separators count in a name."""
    return str(word).lower().replace("-", "").replace("_", "").replace(" ", "")


def one_of(name: str, value: Any, words: Iterable[str]) -> str:
    known = {spelling(word): word for word in words}
    if spelling(value) not in known:
        raise ArgumentError(f"{name} is {value!r}; it must be one of {', '.join(known.values())}")
    return known[spelling(value)]


def choice(name: str, value: Any, choices: type[Choice]) -> Choice:
    """Takes an enumerator's name."""
    if (word := str(value).upper()) not in choices.__members__:
        word = one_of(name, value, (member.name.lower() for member in choices)).upper()
    return choices[word]


def frozen(values: Array) -> Array:
    """A change in place would never reach the C library."""
    values.flags.writeable = False
    return values


def compact(values: Array) -> Array | float:
    """One number for a field that is uniform."""
    return float(values.flat[0]) if values.min() == values.max() else values
