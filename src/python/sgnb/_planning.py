"""Asks the C library for a method, an order and a step."""

import ctypes
import math
from dataclasses import dataclass
from typing import Any

from . import _c
from ._errors import ArgumentError
from ._model import Model
from ._values import Array, choice, integer, positive

# By order: the cost of a step, in steps of EXPLICIT at order 2.
EXPLICIT_COSTS = {2: 1, 4: 6, 6: 11}
IMPLICIT_COSTS = {2: 10, 4: 50, 6: 90}


@dataclass(frozen=True)
class Plan:
    method: _c.Method
    order: int
    tau: float

    @property
    def step_cost(self) -> int:
        explicit = self.method in (_c.Method.EXPLICIT, _c.Method.RUNGE_KUTTA)
        return (EXPLICIT_COSTS if explicit else IMPLICIT_COSTS)[self.order]


def make_plan(
    model: Model,
    state: tuple[Array, Array],
    method: Any,
    order: Any,
    tau: Any,
    *,
    t: float = 0,
    duration: float = math.inf,
    precise: bool = False,
) -> Plan:
    """Fills in whatever is None."""
    if isinstance(method, str) and method.lower() == "sim":
        method = "midpoint"
    step = ctypes.c_double(0 if tau is None else positive("tau", tau))
    kind = ctypes.c_int(-1 if method is None else choice("method", method, _c.Method))
    degree = ctypes.c_int(0 if order is None else integer("order", order))
    if order is not None and degree.value == 0:
        raise ArgumentError("order is 0; it must be 2, 4 or 6")
    model._call(_c.stepper_choose, model._handle, t, *state, duration, precise, kind, degree, step)
    return Plan(_c.Method(kind.value), degree.value, step.value)
