"""One run, recorded frame by frame."""

import bisect
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _c
from ._grid import Grid
from ._jobs import Progress
from ._model import Model
from ._planning import Plan
from ._result import Result
from ._stepper import Stepper
from ._values import Field, integer

# A check costs as much as ten steps or so.
STEPS_BETWEEN_CHECKS = 200
SERIES = ("t", "u", "v", "energy", "work", "dissipation")


@dataclass(frozen=True)
class Problem:
    model: Model
    u0: Field
    v0: Field | None
    t_end: float
    options: dict[str, Any]  # of the stepper


class Recording:
    """Runs a problem, with a frame on the grid `onto` after each of these numbers of steps."""

    def __init__(self, problem: Problem, plan: Plan, marks: NDArray[np.int64], onto: Grid) -> None:
        model, frames = problem.model, len(marks)
        self._problem, self._marks = problem, marks.tolist()
        self._gaps, self._budget = np.diff(marks, prepend=0), np.empty((frames, 3))
        self._recorded = 0
        self.doubt: str | None = None
        tau = problem.t_end / self._marks[-1]
        fields = np.empty((frames, *onto.shape)), np.empty((frames, *onto.shape))
        self._result = Result(
            onto,
            problem.t_end * (marks / marks[-1]),
            *fields,
            self._budget[:, 0],
            self._budget[:, 1],
            self._budget[:, 2],
            plan.method.name.lower(),
            plan.order,
            tau,
            model.grid.cells,
            model.seed if model.temperature else None,
        )

    @property
    def result(self) -> Result:
        """The frames so far."""
        cut: dict[str, Any] = {
            name: np.ascontiguousarray(getattr(self._result, name)[: self._recorded])
            for name in SERIES
        }
        return replace(self._result, **cut)

    def run(self, progress: Progress) -> Result:
        problem, result, total = self._problem, self._result, self._marks[-1]
        stepper = Stepper(
            problem.model,
            problem.u0,
            problem.v0,
            method=result.method,
            tau=result.tau,
            order=result.order,
            **problem.options,
        )
        taken, checked, interval = 0, 0, max(STEPS_BETWEEN_CHECKS, total // 20)

        def report(steps: int) -> None:
            nonlocal taken, checked
            taken += steps
            progress.done = taken / total
            if self.doubt is None and (taken in (0, total) or taken - checked >= interval):
                self.doubt, checked = stepper._doubt(), taken

        report(0)
        marks = self._marks
        while (first := self._recorded) < len(marks):
            if marks[first] - taken > min(stepper._slice, interval):
                stepper._step(marks[first] - taken, report)
            due = marks[-1] if self.doubt else checked + interval
            last = min(
                bisect.bisect(marks, taken + stepper._slice), bisect.bisect_left(marks, due) + 1
            )
            last = max(last, first + 1) if stepper.model.grid is result.grid else first + 1
            self._record(stepper, taken, first, last)
            if marks[last - 1] > taken:
                report(marks[last - 1] - taken)
        return self.result

    def _record(self, stepper: Stepper, taken: int, first: int, last: int) -> None:
        """Takes the frames from `first` up to `last`, or just one if it needs another grid."""
        result, model = self._result, stepper.model
        steps = self._gaps[first:last].copy()
        steps[0] = self._marks[first] - taken
        u, v = result.u[first:last], result.v[first:last]
        if model.grid is not result.grid:
            u, v = np.empty((2, *model.grid.shape))
        arguments = _c.stepper_take_frames, last - first, steps, u, v, self._budget[first:last]
        if (total := self._marks[last - 1] - taken) > 0:
            stepper._timed(total, *arguments)
        else:
            stepper._call(*arguments)
        if model.grid is not result.grid:
            result.u[first] = model.grid.transfer(u, result.grid, model.winding)
            result.v[first] = model.grid.transfer(v, result.grid)
        self._recorded = last


def steps_for(t_end: float, tau: float) -> int:
    """The fewest steps of at most tau that reach t_end."""
    return math.ceil(min(t_end / tau * (1 - 1e-12), 2.0**62))


def marks_for(t_end: float, tau: float, frames: int, *, even: bool) -> NDArray[np.int64]:
    """The steps taken at each frame. No step is longer than tau, and the last lands on t_end."""
    gaps = max(frames - 1, 1)
    steps = max(steps_for(t_end, tau), gaps)
    integer("the number of steps", steps, 1, 2**53)
    if even:
        steps += -steps % gaps
    return np.linspace(steps, 0, frames).round().astype(np.int64)[::-1]
