"""A junction's current-voltage curve."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _jobs, _pictures
from ._errors import ArgumentError, Interrupted
from ._feeds import Circuit, Point, even_fluxons, feed_of
from ._fields import keep
from ._model import Model, as_model
from ._planning import make_plan
from ._steady import SteadySweep
from ._stepper import Stepper
from ._values import Array, Field, positive, real, sequence


@dataclass(eq=False)
class IVCurve:
    """The mean `voltage` at each `bias`, and the last state `u` and `v`.

    `error` is that of the averaging alone, unless a tolerance was given: then it covers the wait,
    the grid and the step too. It is large in chaos, and where the voltage was moving fast.
    """

    bias: Array
    voltage: Array
    error: Array
    u: Array
    v: Array

    def plot(self, axes: Any = None, **style: Any) -> tuple[Any, Any]:
        """Draws the bias against the voltage, and returns (figure, axes)."""
        return _pictures.curve(self.voltage, self.bias, ("mean voltage", "bias"), axes, style)

    def to_xarray(self) -> Any:
        """An `xarray.Dataset` of the voltage and its error along `bias`."""
        return _pictures.extra("xarray", "xarray").Dataset(
            {"voltage": ("bias", self.voltage), "error": ("bias", self.error)},
            coords={"bias": self.bias},
        )


def iv_curve(
    model: Model,
    biases: ArrayLike,
    u0: Field | None = None,
    v0: Field | None = None,
    *,
    settle: float | None = None,
    average: float = 300,
    method: str | None = None,
    tau: float | None = None,
    order: int | None = None,
    feed: str | Field = "overlap",
    background: Field = 0,
    tolerance: float | None = None,
    progress: bool | None = None,
) -> IVCurve:
    """Takes the biases in turn, and carries the state from each to the next, as an experiment does.

    The first starts from the fields `u0` and `v0` = u_t. By default it is at rest, and any fluxons
    that a ring holds are evenly spread. `method`, `tau` and `order` are those of a `Stepper`. Left
    out, they are chosen to suit all the biases. `progress` shows a bar always or never; by default
    long work does so on a terminal or in a notebook.

    At each, it waits for the time `settle` and then averages over the time `average`. By default it
    waits for 20/alpha, within 100 to 2000. Each bias takes the place of the model's own, and is
    added to the field `background`. With any `feed` but "overlap", as in `critical_current`, a bias
    is the total current. Your model stays as it is.

    With a `tolerance` for the voltage, it waits as long as each bias needs: for any `settle` that
    you give, and then up to 50 times those two. It also refines the grid and the step, and warns of
    the biases at which that was not enough.
    """
    values, model = sequence("biases", biases), as_model(model)
    grid = model.grid
    chosen = settle is not None
    if settle is None:
        damping = grid._mean(model._kept["alpha"])
        settle = max(100, 20 / max(damping, 0.01))
        if tolerance is None and 0 < damping * settle < 8:
            _jobs.warn_of_input(
                f"the wait of {settle:g} is only {damping * settle:.2g}/alpha, so the voltages may "
                "not have settled, whatever their errors; give settle= or tolerance="
            )
    wait, span = real("settle", settle), positive("average", average)
    if wait < 0:
        raise ArgumentError(f"settle is {wait:g}; it must be zero or positive")
    start = keep("u0", even_fluxons(model) if u0 is None else u0, grid)
    v0, feed = keep("v0", 0 if v0 is None else v0, grid), feed_of(feed, grid)
    state, background = model._state(start, v0), keep("background", background, grid)
    circuit, choices = Circuit(model, feed, background), (method, order, tau)
    if tolerance is None:
        points = _timed_sweep(circuit, values, state, choices, wait, span)
    else:
        tolerance = positive("tolerance", tolerance)
        sweep = SteadySweep(circuit, choices, tolerance, wait + span, chosen * wait)
        points = sweep.run(values, start, v0)
    found: list[tuple[float, float]] = []
    doubts: list[str] = []
    bar = _jobs.Progress("iv_curve", progress)

    def work() -> None:
        nonlocal state
        for bias, point in zip(values, points, strict=True):
            _jobs.stop_if_asked()
            state = point.state
            found.append((point.voltage, point.error))
            if point.doubt:
                doubts.append(f"with the bias {bias:g}, {point.doubt}")
            bar.done = len(found) / len(values)

    def so_far() -> IVCurve:
        voltage, error = np.array(found, dtype=float).reshape(-1, 2).T
        return IVCurve(values[: len(voltage)], voltage, error, *state)

    try:
        _jobs.run(work, bar)
    except KeyboardInterrupt:
        raise Interrupted(so_far()) from None
    curve = so_far()
    if tolerance is not None and len(missed := values[curve.error > tolerance]):
        listed = ", ".join(f"{bias:g}" for bias in missed[:8]) + ", ..." * (len(missed) > 8)
        _jobs.warn(f"the tolerance {tolerance:g} is not met at the biases {listed}; {doubts[0]}")
    elif doubts:
        _jobs.warn(doubts[0])
    return curve


def _timed_sweep(
    circuit: Circuit,
    biases: Array,
    state: tuple[Array, Array],
    choices: tuple[Any, Any, Any],
    wait: float,
    span: float,
) -> Iterator[Point]:
    """One stepper serves all the biases, so it has to suit the highest and the lowest."""
    plans = []
    for bias in (biases.min(initial=0), biases.max(initial=0)):
        circuit.set(bias)
        duration = max(len(biases), 1) * (wait + span)
        plans.append(make_plan(circuit.model, state, *choices, duration=duration))
    plan = min(plans, key=lambda plan: plan.tau)
    stepper = Stepper(
        circuit.model, *state, method=plan.method.name, tau=plan.tau, order=plan.order
    )._unwatched()
    for bias in biases:
        circuit.set(bias)
        stepper.step(round(wait / plan.tau))
        voltage, error = stepper.mean_voltage(max(span, plan.tau))
        yield Point(voltage, error, (stepper.u, stepper.v), stepper._doubt())
