"""A breather from Python, through ctypes and NumPy:

    u = 4 atan(m cos ωt / (ω cosh mx)),    ω = 0.6,    m = √(1 − ω²).

At t = 10 the error should be below 1e-5, and the energy 16m = 12.8. The loader must be able to find
libsgnb.so.1: set LD_LIBRARY_PATH if it is installed in an unusual place.
"""

import ctypes
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_int, c_int64, c_void_p
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

# These numbers never change.
SBP6, SAV_SYMMETRIC, TRUE_ENERGY = 3, 1, 0


class Axis(ctypes.Structure):
    _fields_ = [("lower", c_double), ("upper", c_double), ("cells", c_int64), ("periodic", c_bool)]


library = ctypes.CDLL("libsgnb.so.1")
library.sgnb_last_error.restype = c_char_p


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(library.sgnb_last_error().decode(errors="replace"))


def bind(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    """The C function sgnb_<name>. With `check` as its result, a failure raises."""
    function = library["sgnb_" + name]
    function.restype, function.argtypes = result, arguments
    return function


Handle = c_void_p
Field = np.ctypeslib.ndpointer(np.float64, flags="C_CONTIGUOUS")
grid_create = bind("grid_create", check, c_int, c_int, POINTER(Axis), POINTER(Handle))
grid_points = bind("grid_points", c_int64, Handle, c_int)
grid_coordinates = bind("grid_coordinates", POINTER(c_double), Handle, c_int)
model_create = bind("model_create", check, Handle, POINTER(Handle))
stepper_create = bind("stepper_create", check, Handle, c_int, c_double, POINTER(Handle))
set_order = bind("stepper_set_order", check, Handle, c_int)
set_state = bind("stepper_set_state", check, Handle, c_double, Field, Field)
advance_to = bind("stepper_advance_to", check, Handle, c_double)
get_state = bind("stepper_get_state", check, Handle, Field, Field)
measure = bind("stepper_measure", check, Handle, c_int, POINTER(c_double))


def breather(x: NDArray[np.float64], t: float, omega: float = 0.6) -> NDArray[np.float64]:
    m = np.sqrt(1 - omega**2)
    return 4 * np.arctan(m * np.cos(omega * t) / (omega * np.cosh(m * x)))


def main() -> None:
    grid, model, stepper, energy = Handle(), Handle(), Handle(), c_double()
    try:
        grid_create(SBP6, 1, Axis(-30, 30, 1200, False), byref(grid))
        model_create(grid, byref(model))
        stepper_create(model, SAV_SYMMETRIC, 0.02, byref(stepper))
        set_order(stepper, 4)

        x = np.ctypeslib.as_array(grid_coordinates(grid, 0), (grid_points(grid, 0),)).copy()
        u, v = breather(x, 0), np.zeros_like(x)
        set_state(stepper, 0, u, v)
        advance_to(stepper, 10)
        get_state(stepper, u, v)
        measure(stepper, TRUE_ENERGY, byref(energy))
        print(f"error = {np.abs(u - breather(x, 10)).max():.1e}\nenergy = {energy.value:.6f}")
    finally:
        for kind, handle in ("stepper", stepper), ("model", model), ("grid", grid):
            bind(kind + "_destroy", None, Handle)(handle)


if __name__ == "__main__":
    main()
