"""Loads the package's own libsgnb, and gives its functions Python's manners."""

import ctypes
import sys
import weakref
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import BY_STATUS

FILE = Path(__file__).with_name(
    "libsgnb" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
)


def _load() -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(FILE))
    except OSError as error:
        cure = (
            "It needs the CHOLMOD that it was built with: install that SuiteSparse, or build sgnb "
            "again for the one that you have."
            if FILE.exists()
            else "Install the package with pip, which builds it."
        )
        raise ImportError(f"sgnb cannot load its C library: {error}. {cure}") from None


_library = _load()
_last_error = ctypes.CFUNCTYPE(ctypes.c_char_p)(("sgnb_last_error", _library))


def status(code: int) -> None:
    """The result type of a function that returns sgnb_status."""
    if code:
        raise BY_STATUS[code - 1](_last_error().decode(errors="replace"))


@cache
def array(kind: Any) -> Any:
    """The argument type for a pointer to numbers: a contiguous array of just that type, or None."""

    class Pointer:
        element = kind

        @staticmethod
        def from_param(value: Any) -> Any:
            if value is None:
                return None
            if isinstance(value, kind):
                return ctypes.byref(value)
            if value.dtype != dtype or not (value.flags.c_contiguous and value.flags.aligned):
                raise TypeError(f"expected a contiguous array of {dtype}")
            return ctypes.c_void_p(value.ctypes.data)

    dtype = np.dtype(kind)
    return Pointer


def declare(name: str, result: Any, *arguments: Any) -> Any:
    function = _library[name]
    function.restype = result
    function.argtypes = arguments
    return function


class Handle:
    """A C handle that lives as long as this object."""

    def __init__(
        self, create: Callable[..., None], destroy: Callable[..., None], *arguments: Any
    ) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        create(*arguments, ctypes.byref(self._as_parameter_))
        # At exit an interrupted call may still be using it.
        weakref.finalize(self, destroy, self._as_parameter_).atexit = False


def output(function: Callable[..., None], *arguments: Any) -> float:
    """Calls a function whose last argument receives a number."""
    value = ctypes.c_double()
    function(*arguments, value)
    return value.value
