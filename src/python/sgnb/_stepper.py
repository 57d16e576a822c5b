"""A run that the caller drives."""

from __future__ import annotations

import ctypes
import math
import os
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _c, _jobs
from ._claims import Claims
from ._errors import ArgumentError, ResolutionWarning
from ._grid import Grid
from ._library import Handle, declare, output
from ._lookout import Lookout, warn_of_long_work, warn_of_lost_edit, warn_of_lost_setting
from ._model import Model, as_model
from ._planning import make_plan
from ._probes import Probes, doubt_about, points_on
from ._script import Script, conduct, quantity_of
from ._setters import fresh_seed
from ._system import require_memory
from ._terms import Potential
from ._values import Array, Field, choice, integer, positive, real

# The seconds that one call to C should take, so that Ctrl-C is soon seen.
SLICE = 0.04
# In points times steps: a call that is shorter than that by any method.
FIRST_SLICE = 50_000

_set_seed = declare("sgnb_stepper_set_seed", None, ctypes.c_void_p, ctypes.c_uint64)


class Stepper:
    """Advances u and v = u_t from time `t` under a model, and follows changes to that model.

    `method` is "explicit", "runge_kutta", "sav", "sav_symmetric", "midpoint" or "avf", `order` is
    2, 4 or 6, and `tau` is the step. Whatever is left out is chosen for a run with no end in sight,
    so "runge_kutta", which drains a little energy, must be asked for. `solver` is "auto", "cholmod"
    or "chebyshev", `shift` is SAV's constant, and `threads` = 0 leaves their number to OpenMP.

    Its noise comes from `seed`, or else from the model's, or else from one that it draws. It runs
    `check` now and then by itself, and warns once.
    """

    def __init__(
        self,
        model: Model | Grid,
        u0: Field = 0,
        v0: Field | None = None,
        *,
        t: float = 0,
        method: str | None = None,
        tau: float | None = None,
        order: int | None = None,
        solver: str = "auto",
        shift: float | None = None,
        threads: int = 0,
        seed: int | None = None,
    ) -> None:
        self._model = model = as_model(model)
        model._warn_of_changed_functions()
        state = model._state(u0, v0)
        t = real("t", t)
        plan = make_plan(model, state, method, order, tau, t=t)
        self._handle = Handle(
            _c.stepper_create, _c.stepper_destroy, model._handle, plan.method, plan.tau
        )
        self._chosen_tau = plan.tau if tau is None else None
        self._options = {"solver": solver, "threads": threads}
        self._claims, self._lookout, self._cost = Claims("the stepper"), Lookout(), plan.step_cost
        self.seed = seed
        self._draw(fresh_seed())
        self._held: list[Any] = []  # C calls a function that was replaced until the next step
        self._slice = 1 if model._live_callbacks() else max(1, FIRST_SLICE // model.grid.size)
        if threads == 0 and isinstance(model.potential, Potential):
            threads = 1  # more would only wait for Python
        self._call(_c.stepper_set_order, plan.order)
        self._call(_c.stepper_set_solver, choice("solver", solver, _c.SolverKind))
        self._call(_c.stepper_set_threads, integer("threads", threads))
        if shift is not None:
            self._call(_c.stepper_set_sav_shift, real("shift", shift))
        self._call(_c.stepper_set_state, t, *state)

    def __setattr__(self, name: str, value: Any) -> None:
        if name[0] != "_" and name not in vars(self) and not hasattr(type(self), name):
            warn_of_lost_setting(name)
        super().__setattr__(name, value)

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._model._call(self._enter, function, arguments)

    def _enter(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        if self._revision != self._model._revision:
            self._claims.hold(self._follow_model, alone=True)
        return self._claims.hold(function, self._handle, *arguments, alone=True)

    def _follow_model(self) -> None:
        self._held += [c for c in self._model._live_callbacks() if c not in self._held]
        self._lookout.note_change()
        _set_seed(self._handle, self._seed_in_use())
        self._revision = self._model._revision

    def _seed_in_use(self) -> int:
        seeds = self._seed, self._model._kept["seed"], self._drawn
        return integer("seed", next(seed for seed in seeds if seed is not None), 0, 2**64 - 1)

    def _draw(self, seed: int) -> None:
        self._drawn, self._revision = seed, -1

    def _unwatched(self) -> Stepper:
        """For the package's own steppers, whose owners check them."""
        self._lookout.due = math.inf
        return self

    def _output(self, function: Callable[..., None], *arguments: Any) -> float:
        return float(self._call(lambda handle: output(function, handle, *arguments)))

    @property
    def model(self) -> Model:
        """The model that it follows. A change to it counts from the next step."""
        return self._model

    @property
    def method(self) -> str:
        """The method in time, such as "explicit"."""
        return _c.Method(_c.stepper_method(self._handle)).name.lower()

    @property
    def order(self) -> int:
        """The order in time."""
        return int(_c.stepper_order(self._handle))

    @property
    def seed(self) -> int | None:
        """What gives this run's noise again, or None if it has none."""
        return self._seed_in_use() if self._model.temperature else None

    @seed.setter
    def seed(self, seed: int | None) -> None:
        self._seed = None if seed is None else integer("seed", seed, 0, 2**64 - 1)
        self._revision = -1

    @property
    def t(self) -> float:
        """The time of the present state."""
        return float(_c.stepper_time(self._handle))

    @property
    def tau(self) -> float:
        """The step, which may be changed."""
        return float(_c.stepper_tau(self._handle))

    @tau.setter
    def tau(self, tau: float) -> None:
        self._call(_c.stepper_set_tau, real("tau", tau))
        self._chosen_tau = None
        self._lookout.note_change()

    @property
    def u(self) -> Array:
        """A copy of u."""
        warn_of_lost_edit("u", "use stepper.restart(u, stepper.v, stepper.t)")
        return self._copy(0)

    @property
    def v(self) -> Array:
        """A copy of v. Setting it keeps u, and the jump in energy counts as work."""
        warn_of_lost_edit("v", "use stepper.v = v")
        return self._copy(1)

    @v.setter
    def v(self, v: Field) -> None:
        self._call(_c.stepper_set_velocity, self._model.grid.sample(v, "v"))
        self._lookout.note_change()

    def _copy(self, which: int) -> Array:
        out = np.empty(self._model.grid.shape)
        self._call(_c.stepper_get_state, *((None, out) if which else (out, None)))
        return out

    @property
    def energy(self) -> float:
        """The true energy of the present state."""
        return self.measure("true_energy")

    @property
    def solver(self) -> str:
        """The solver that the latest step used, or "auto" if there was none."""
        return _c.SolverKind(self._call(_c.stepper_solver)).name.lower()

    @property
    def stability_limit(self) -> float:
        """The largest step of an explicit method, or infinity."""
        return self._output(_c.stepper_stability_limit)

    def restart(self, u: Field, v: Field | None = None, t: float = 0) -> None:
        """Starts a new run, which with no seed is a new trial."""
        self._call(_c.stepper_set_state, real("t", t), *self._model._state(u, v))
        self._lookout = Lookout()
        self._draw(fresh_seed())

    def step(self, steps: int = 1) -> None:
        """Takes so many steps. After an error or Ctrl-C, the stepper is at its last good step."""
        steps = integer("steps", steps, 0, 2**53)
        if steps > self._slice:
            warn_of_long_work(self._model.grid.size, steps, self._cost)
        while steps > 0:
            count = min(steps, self._slice)
            self._timed(count, _c.stepper_step, count)
            steps -= count

    def step_until(self, quantity: str, level: float, longest: float) -> bool:
        """Steps until a `measure` has reached or passed the level, from either side, or for the
        time `longest`. It tells whether it has."""
        stop, crossed = (quantity_of("quantity", quantity), real("level", level)), ctypes.c_bool()
        steps = math.ceil(min(positive("longest", longest) / self.tau * (1 - 1e-12), 2.0**53))
        while steps > 0 and not crossed:
            count = min(steps, self._slice)
            self._timed(count, _c.stepper_step_until, *stop, count, crossed)
            steps -= count
        return crossed.value

    def record(self, samples: int, points: ArrayLike, every: int = 1) -> Probes:
        """Takes `every` steps, so many times, and after each reads the state at these points."""
        grid, every = self._model.grid, integer("every", every, 1, 2**53)
        samples, places = integer("samples", samples, 0, 2**53 // every), points_on(grid, points)
        require_memory(f"{samples} samples", samples * (2 * len(places) + 1), "ask for fewer")
        if doubt := doubt_about(grid, places):
            _jobs.warn_of_input(doubt)
        times = self.t + self.tau * every * np.arange(1, samples + 1, dtype=float)
        probes = Probes(places, times, *np.empty((2, samples, len(places))))
        script, left, done = Script(places, every, None), samples * every, 0
        while left > 0:
            steps = ctypes.c_int64(min(left, self._slice))
            script.frames, script.steps = 1, ctypes.addressof(steps)
            script.probed_u, script.probed_v = (a[done:].ctypes.data for a in (probes.u, probes.v))
            self._timed(steps.value, conduct, script)
            script.pass_steps(steps.value)
            left, done = left - steps.value, done + script.sampled
        return probes

    def _steps(self) -> int:
        return int(_c.stepper_count(self._handle, _c.Counter.STEPS))

    def _timed(self, steps: int, function: Callable[..., None], *arguments: Any) -> None:
        """Makes a call that takes so many steps, and learns how many fit a slice."""
        _jobs.stop_if_asked()
        seconds = self._watched(self._call, function, *arguments)
        if seconds is not None:
            own = vars(self)  # which is sooner than __setattr__
            own["_slice"] = max(1, min(int(SLICE * steps / max(seconds, 1e-7)), 8 * self._slice))
            own["_held"] = self._model._live_callbacks()

    def _watched(self, work: Callable[..., None], *arguments: Any) -> float | None:
        """Does work between any checks that are due, and gives its seconds if it took a step."""
        lookout = self._lookout
        if lookout.due <= 0:
            self.check()
        start, before = time.perf_counter(), self._steps()
        work(*arguments)
        seconds, taken = time.perf_counter() - start, self._steps() - before
        lookout.due -= taken
        if lookout.due <= 0:
            self.check()
        return seconds if taken else None

    def advance_to(self, t: float) -> None:
        """Steps to time t. A `tau` that you gave must divide the way; any other is shortened."""
        t = real("t", t)
        span, chosen = t - self.t, self._chosen_tau
        if chosen and 1e-7 < span / chosen < 2**53 and not self._lands(t):
            self._call(_c.stepper_set_tau, span / math.ceil(span / chosen))
        try:
            ahead = span / self.tau
            if 1 < ahead < 2**53 and abs(ahead - round(ahead)) < 1e-3:
                self.step(round(ahead) - 1)
            self._watched(self._call, _c.stepper_advance_to, t)
        finally:
            if chosen and self.tau < chosen / 2:
                self._call(_c.stepper_set_tau, chosen)

    def _lands(self, t: float) -> bool:
        ahead = (t - self.t) / self.tau
        return abs(ahead - round(ahead)) <= 1e-7 + 4 * math.ulp(t) / self.tau

    def measure(self, quantity: str) -> float:
        """One of "true_energy", "modified_energy", "mean_phase", "supercurrent", "work",
        "dissipation" and "sav_drift"."""
        return self._output(_c.stepper_measure, quantity_of("quantity", quantity))

    def count(self, counter: str = "steps") -> int:
        """One of "steps", "factorizations", "solves" and "iterations"."""
        return int(self._call(_c.stepper_count, choice("counter", counter, _c.Counter)))

    def probe(self, point: ArrayLike) -> tuple[float, float]:
        """u and v at a point."""
        u, v = ctypes.c_double(), ctypes.c_double()
        self._call(_c.stepper_probe, self._model.grid._point(point), u, v)
        return u.value, v.value

    def mean_voltage(self, duration: float) -> tuple[float, float]:
        """Runs for about this long, and gives the mean voltage and an estimate of its error."""
        steps = integer(
            "the number of steps", round(real("duration", duration) / self.tau), 0, 2**53
        )
        voltage, error = ctypes.c_double(), ctypes.c_double()
        warn_of_long_work(self._model.grid.size, steps, self._cost)
        self._watched(_jobs.run, lambda: self._call(_c.stepper_mean_voltage, steps, voltage, error))
        return voltage.value, error.value

    def steady_voltage(self, tolerance: float, longest: float = 1e5) -> tuple[float, float]:
        """Runs until the mean voltage has settled, or for the time `longest`.

        It gives the voltage and its error, which is within `tolerance` only in the first case. That
        covers the wait and the averaging, but not the grid and the step.
        """
        steps = math.ceil(min(positive("longest", longest) / self.tau, 2.0**53))
        voltage, error = ctypes.c_double(), ctypes.c_double()
        arguments = real("tolerance", tolerance), steps, voltage, error
        self._watched(_jobs.run, lambda: self._call(_c.stepper_steady_voltage, *arguments))
        return voltage.value, error.value

    def check(self) -> bool:
        """Whether the state may be trusted. If not, a `ResolutionWarning` tells why."""
        doubt = self._doubt()
        self._lookout.note_check(passed=doubt is None)
        _jobs.warn(doubt)
        return doubt is None

    def _doubt(self) -> str | None:
        try:
            self._call(_c.stepper_check)
        except ResolutionWarning as doubt:
            return str(doubt)
        return None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a checkpoint, which C can load too."""
        self._call(_c.stepper_save, _encode(path))
        if self._model.temperature:
            self._model._trials[self._mark()] = self._drawn

    def _mark(self) -> tuple[float, int, float]:
        """A checkpoint has no seed. By this, the model knows those that its steppers drew."""
        return self.t, self._steps(), self.measure("mean_phase")

    def load(self, path: str | os.PathLike[str]) -> None:
        """Resumes from a checkpoint of this method on an equal grid, with its step and order."""
        self._call(_c.stepper_load, _encode(path))
        self._chosen_tau, self._lookout = None, Lookout()
        self._draw(self._model._trials.get(self._mark(), self._drawn))

    def _checkpoint_size(self) -> int:
        return int(_c.stepper_checkpoint_size(self._handle))

    def _restore(self, checkpoint: bytes) -> None:
        self._call(_c.stepper_load_buffer, checkpoint, len(checkpoint))

    def _checkpoint(self) -> bytes:
        buffer = ctypes.create_string_buffer(self._checkpoint_size())
        self._call(_c.stepper_save_buffer, buffer, len(buffer))
        return buffer.raw

    def __reduce__(self) -> tuple[Any, ...]:
        parts = self._model, self.method, self._options, self._checkpoint(), self._chosen_tau
        return _revive, (*parts, self._seed, self._drawn)


def _revive(
    model: Model,
    method: str,
    options: dict[str, Any],
    checkpoint: bytes,
    chosen_tau: float | None = None,
    seed: int | None = None,
    drawn: int | None = None,
) -> Stepper:
    stepper = Stepper(model, method=method, tau=1, seed=seed, **options)
    stepper._draw(stepper._drawn if drawn is None else drawn)
    stepper._restore(checkpoint)
    stepper._chosen_tau = chosen_tau
    return stepper


def _encode(path: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ArgumentError("the path holds a null character")
    return encoded
