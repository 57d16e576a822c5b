"""Static states, their modes, and their limits."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from . import _c, _jobs
from ._errors import ArgumentError, ResolutionWarning
from ._grid import Grid
from ._library import Handle, output
from ._model import Model, as_model
from ._system import require_memory
from ._values import Array, Field, integer, real


class Modes(NamedTuple):
    """Squared frequencies in ascending order, and their orthonormal shapes."""

    omega2: Array
    shapes: Array


class Branch(NamedTuple):
    """The last stable state on a path, and the parameter that it has."""

    u: Array
    reached: float


def _call(model: Model, function: Callable[..., Any], *arguments: Any) -> Any:
    handle = Handle(_c.equilibrium_create, _c.equilibrium_destroy, model._handle)
    call = model._call if any(model._callbacks.values()) else model._guard.call
    return _jobs.run(lambda: call(function, handle, *arguments))


def doubt_of(model: Model, u: Array) -> str | None:
    """What the check finds wrong with a static state."""
    try:
        _call(model, _c.equilibrium_check, u)
    except ResolutionWarning as doubt:
        return str(doubt)
    return None


def equilibrium(model: Model | Grid, u0: Field = 0, *, stable: bool = True) -> Array:
    """The stable static state downhill from u0, or else the one nearest to it, stable or not."""
    model = as_model(model).replace()  # which stays in use if Ctrl-C leaves the work to itself
    u = model.grid.sample(u0, "u0")
    _call(model, _c.equilibrium_relax if stable else _c.equilibrium_solve, u)
    _jobs.warn(doubt_of(model, u))
    return u


def modes(model: Model | Grid, u: Field, count: int = 1) -> Modes:
    """The lowest modes of small oscillations about u. A negative omega2 is an instability."""
    model = as_model(model).replace()
    count = integer("count", count, 1, model.grid.size)
    require_memory(f"{count} modes", (7 * count + 36) * model.grid.size, "ask for fewer")
    found = Modes(np.empty(count), np.empty((count, *model.grid.shape)))
    _call(model, _c.equilibrium_modes, model.grid.sample(u, "u"), count, *found)
    if model.grid._recipe["level"] is not None:  # u is the caller's, but a lost neck is not
        _jobs.warn(doubt_of(Model(model.grid), model.grid.sample(0)))
    return found


def _travel(
    function: Callable[..., Any],
    model: Model,
    u: Field,
    put: Callable[[float], object],
    start: float,
    stop: float,
) -> Branch:
    def control(value: float, _: Any) -> int:
        made = model._guard.claims.waive(put, value)
        model._forget()
        if isinstance(made, Model) and made is not model:
            raise ArgumentError(
                "the parameter's function made a new model; it must change this one"
            )
        return 0

    callback = _c.Control(model._guard.catch(control, _c.Status.ERR_ARGUMENT))
    state, ends = model.grid.sample(u, "u"), (real("start", start), real("stop", stop))
    reached = _call(model, lambda handle: output(function, handle, callback, None, *ends, state))
    return Branch(state, reached)


search = partial(_travel, _c.equilibrium_search)
carry = partial(_travel, _c.equilibrium_follow)


def follow(
    model: Model, u: Field, parameter: str | Callable[[float], object], start: float, stop: float
) -> Branch:
    """Carries a stable state from `start` toward `stop`, and ends there or where the state is lost.

    `parameter` names an attribute of the model, such as "bias", or is a function that puts its
    argument into the model. The model is left at the parameter that was reached.
    """
    model = as_model(model)
    put = parameter if callable(parameter) else partial(setattr, model, parameter)
    revision, branch = model._revision, carry(model, u, put, start, stop)
    if model._revision == revision and not model._live_callbacks():
        _jobs.warn_of_input(
            "the parameter's function did not change this model; it must set an attribute"
        )
    _jobs.warn(doubt_of(model, branch.u))
    return branch
