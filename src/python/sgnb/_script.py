"""The call to C that takes steps, keeps frames, samples probes and looks out for a level."""

import ctypes
from ctypes import c_double, c_int64, c_void_p
from typing import Any

from . import _c
from ._errors import ArgumentError
from ._library import declare, status
from ._values import Array, choice, real

Stop = tuple[_c.Quantity, float]


class Script(ctypes.Structure):
    """sgnb_script, of src/stepper/companion.h."""

    wait: int
    quantity: int
    level: float
    _fields_ = (
        ("frames", c_int64),
        *((name, c_void_p) for name in ("steps", "u", "v", "budget")),
        *((name, c_int64) for name in ("count", "wait", "every")),
        *((name, c_void_p) for name in ("points", "probed_u", "probed_v")),
        ("quantity", c_int64),
        ("side", c_int64),
        ("level", c_double),
        *((name, c_int64) for name in ("kept", "sampled", "crossed")),
    )

    def __init__(self, points: Array | None, every: int, stop: Stop | None) -> None:
        """The arrays that it points to must outlive the call."""
        super().__init__(wait=every, every=every)
        self.quantity, self.level = stop or (-1, 0)
        if points is not None:
            self.count, self.points = len(points), points.ctypes.data

    def samples_in(self, steps: int) -> int:
        return int((steps - self.wait) // self.every + 1) if self.count else 0

    def pass_steps(self, steps: int) -> None:
        self.wait = (self.wait - steps - 1) % self.every + 1


conduct = declare("sgnb_stepper_conduct", status, c_void_p, ctypes.POINTER(Script))


def quantity_of(name: str, quantity: Any) -> _c.Quantity:
    return choice(name, "true_energy" if str(quantity) == "energy" else quantity, _c.Quantity)


def stop_of(until: Any) -> Stop | None:
    if until is None:
        return None
    if not isinstance(until, tuple | list) or len(until) != 2:
        raise ArgumentError(
            f'until is {until!r:.60}; it must be a quantity and a level, as in ("mean_phase", 6.28)'
        )
    return quantity_of("until's quantity", until[0]), real("until's level", until[1])
