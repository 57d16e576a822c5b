"""One run, recorded frame by frame."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import Error
from ._fields import Kept
from ._jobs import Progress
from ._model import Model
from ._origin import Origin
from ._planning import Plan
from ._result import Result
from ._schedule import Schedule
from ._script import Script, Stop, conduct
from ._stepper import Stepper
from ._stores import FileStore, MemoryStore
from ._values import Array
from ._views import View

# A check costs as much as ten steps or so.
STEPS_BETWEEN_CHECKS = 200
# The most numbers that probes gather in one call.
MOST_SAMPLED = 2**20


@dataclass(frozen=True)
class Wishes:
    """What is wanted of a run beside its frames."""

    points: Array | None = None
    every: int = 1
    stop: Stop | None = None
    output: Path | None = None
    wait: int = 0  # the steps before the first sample
    side: int = 0  # of the stop's level, where the run was before its model changed


@dataclass(frozen=True)
class Problem:
    model: Model
    u0: Kept
    v0: Kept
    t: float
    options: dict[str, Any]  # of the stepper

    def start(self, plan: Plan, tau: float) -> Stepper:
        chosen: dict[str, Any] = {"method": plan.method.name, "order": plan.order, "tau": tau}
        return Stepper(self.model, self.u0, self.v0, t=self.t, **chosen, **self.options)


def side_of(stepper: Stepper, stop: Stop) -> int:
    return int(np.sign(stepper.measure(stop[0].name) - stop[1]))


class Recording:
    """Takes a stepper through a schedule, and keeps its frames, or a view of them.

    The result names the stepper's model, unless it is to go on with another.
    """

    def __init__(
        self,
        stepper: Stepper,
        schedule: Schedule,
        wishes: Wishes,
        view: View | None = None,
        model: Model | None = None,
    ) -> None:
        model, self._view = model or stepper.model, view
        onto = view.onto if view else model.grid
        self._stepper, self._schedule, self._wishes = stepper._unwatched(), schedule, wishes
        self._script = Script(wishes.points, wishes.every, wishes.stop)
        self._script.wait = wishes.wait or wishes.every
        self._gaps = np.diff(schedule.marks, prepend=0)
        self._between = np.append(np.flatnonzero(schedule.rests), len(schedule.times))
        self._start, self._taken, self._checked = stepper.t, 0, 0
        self._aside: Stepper | None = None
        self._aside_at: tuple[int, float] | None = None  # the steps, and the time past them
        self._saves = 2 if schedule.rests.any() or schedule.lead or schedule.tail else 1
        self.doubt: str | None = None
        empty, series = np.empty((0, *onto.shape)), np.empty(0)
        self._blank = Result(
            onto,
            *(series, empty, empty, series, series, series),
            stepper.method,
            stepper.order,
            schedule.tau,
            model.grid.cells,
            stepper.seed,
            _origin=Origin(
                model, dict(stepper._options), wishes.every, stepper.t + wishes.wait * schedule.tau
            ),
        )
        frames = len(schedule.times) + (wishes.stop is not None)
        samples = schedule.steps // wishes.every + 1
        size = stepper._checkpoint_size() * self._saves
        self._store = (
            MemoryStore(self._blank, frames, wishes.points, samples)
            if wishes.output is None
            else FileStore(self._blank, frames, wishes.points, samples, wishes.output, size)
        )

    @property
    def result(self) -> Result:
        """The frames so far."""
        return replace(self._store.result(), stopped=bool(self._script.crossed))

    def run(self, progress: Progress) -> Result:
        with self._store:
            try:
                self._run(progress)
            except KeyboardInterrupt:
                with suppress(Error, KeyboardInterrupt):
                    self._store.finish(self._checkpoints(), stopped=False)
                raise
            self._store.finish(self._checkpoints(), stopped=bool(self._script.crossed))
        return self.result

    def _run(self, progress: Progress) -> None:
        stepper, store, schedule = self._stepper, self._store, self._schedule
        interval = max(STEPS_BETWEEN_CHECKS, schedule.steps // 20)
        self.doubt = stepper._doubt()
        if self._wishes.points is not None and not self._wishes.wait:
            store.probe_room(1)[:, 0] = np.transpose(
                [stepper.probe(p) for p in self._wishes.points]
            )
            store.keep_samples(np.array([self._start]))
        if self._wishes.stop:
            self._script.side = self._side(schedule.lead)
            if self._script.side in (0, -self._wishes.side):
                self._stop(schedule.lead)
                return
        while store.frames < len(schedule.times) or self._taken < schedule.steps:
            self._advance(schedule.steps if self.doubt else self._checked + interval)
            progress.done = self._taken / max(schedule.steps, 1)
            ended = self._script.crossed or self._taken == schedule.steps
            if self.doubt is None and self._taken - self._checked >= (1 if ended else interval):
                self.doubt, self._checked = stepper._doubt(), self._taken
            if self._script.crossed:
                self._stop(0)
                return
        self._state_at(schedule.tail)
        if self._wishes.stop and self._side(schedule.tail) != self._script.side:
            self._stop(schedule.tail)

    def _side(self, rest: float) -> int:
        """Of the level, for the stop's quantity at this time past the latest step."""
        assert self._wishes.stop
        return side_of(self._state_at(rest), self._wishes.stop)

    def _stop(self, rest: float) -> None:
        state, store = self._state_at(rest), self._store
        self._script.crossed = True
        if not store.frames or store.latest < state.t - self._schedule.tau * 1e-7:
            self._keep_state(state, state.t)

    def _advance(self, due: int) -> None:
        """Goes on for one call to C, which ends soon after the step at which a check is due."""
        stepper, store, schedule, taken = self._stepper, self._store, self._schedule, self._taken
        first, marks = store.frames, schedule.marks
        following = int(marks[first]) if first < len(marks) else schedule.steps
        between = int(self._between[self._between.searchsorted(first)])
        most = min(
            stepper._slice, max(MOST_SAMPLED // max(self._script.count, 1), 1) * self._wishes.every
        )
        if following == taken and first == between:
            self._keep_state(self._state_at(schedule.rests[first]), schedule.times[first])
        elif first == between or following - taken > min(most, due - self._checked):
            self._conduct(np.array([min(following - taken, most, due - taken)], np.int64), None)
        else:
            last = min(
                int(marks.searchsorted(taken + most, "right")), int(marks.searchsorted(due)) + 1
            )
            last = min(last, between, first + (1 if self._view else store.batch))
            steps = self._gaps[first:last].copy()
            steps[0] = following - taken
            self._conduct(steps, schedule.times[first:last])

    def _checkpoints(self) -> bytes:
        """Of the latest step. If states fall between steps, that of the latest state follows."""
        whole = self._stepper._checkpoint()
        if self._aside and self._aside_at and self._aside_at[0] == self._taken:
            return whole + self._aside._checkpoint()
        return whole * self._saves

    def _room(self, frames: int) -> tuple[Array, Array, Array]:
        u, v, budget = self._store.room(frames)
        if self._view:
            u, v = np.empty((2, 1, *self._stepper.model.grid.shape))
        return u, v, budget

    def _keep(self, times: Array, u: Array, v: Array) -> None:
        if self._view:
            room = self._store.room(1)
            room[0][0], room[1][0] = self._view(u[0], v[0])
        self._store.keep_frames(times, self._checkpoints)

    def _conduct(self, steps: Any, times: Array | None) -> None:
        """Takes each of these numbers of steps, and a frame after each if there are times."""
        script, store, total = self._script, self._store, int(steps.sum())
        room = () if times is None else self._room(len(times))
        script.frames, script.steps = len(steps), steps.ctypes.data
        script.u, script.v, script.budget = [array.ctypes.data for array in room] or [0] * 3
        if script.count:
            probed = store.probe_room(script.samples_in(total))
            script.probed_u, script.probed_v = probed[0].ctypes.data, probed[1].ctypes.data
        script.kept = script.sampled = 0
        before = self._stepper._steps()
        try:
            self._stepper._timed(total, conduct, script)
        finally:
            if script.sampled:
                marks = (
                    self._taken
                    + script.wait
                    + script.every * np.arange(script.sampled, dtype=np.int64)
                )
                store.keep_samples(self._start + self._schedule.tau * marks)
            taken = self._stepper._steps() - before
            script.pass_steps(taken)
            self._taken += taken
            if times is not None and script.kept:
                self._keep(times[: script.kept], *room[:2])

    def _state_at(self, rest: float) -> Stepper:
        """A state between two steps takes a short step of its own, and leaves the run as it is."""
        stepper = self._stepper
        if not rest:
            return stepper
        if self._aside is None:
            options: dict[str, Any] = {**stepper._options, "solver": "auto", "seed": stepper.seed}
            self._aside = Stepper(
                stepper.model, method=stepper.method, tau=rest, **options
            )._unwatched()
        if self._aside_at != (self._taken, rest):
            self._aside_at = None
            self._aside._restore(stepper._checkpoint())
            self._aside.tau = rest
            self._aside.step()
            self._aside_at = self._taken, rest
        return self._aside

    def _keep_state(self, stepper: Stepper, t: float) -> None:
        u, v, budget = self._room(1)
        u[0], v[0] = stepper.u, stepper.v
        budget[0] = [stepper.measure(name) for name in ("true_energy", "work", "dissipation")]
        self._keep(np.array([t]), u, v)
