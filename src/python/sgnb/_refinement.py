"""Meets a tolerance, by refining the grid and the step together.

If each level divides the error by r, then the last level's error is its difference from the one
before, over r - 1. The differences themselves show r, which is trusted only up to the design order.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from . import _c, _files
from ._errors import ArgumentError, ToleranceError, UnsupportedError
from ._grid import Grid
from ._jobs import Progress
from ._model import Model
from ._planning import Plan, make_plan
from ._recording import Problem, Recording, Wishes
from ._result import Result
from ._schedule import Span, fresh_schedule
from ._values import is_array, require_memory

FACTOR = 1.5
SAFETY = 2
# The orders that a scheme keeps beside its walls.
WALL_ORDERS = {2: 2, 4: 4, 6: 5, 8: 6}
# By order: the cost of a step, in steps of EXPLICIT at order 2.
EXPLICIT_COSTS = {2: 1, 4: 6, 6: 11}
IMPLICIT_COSTS = {2: 10, 4: 50, 6: 90}


def space_order(grid: Grid) -> int:
    return 2 if grid.scheme == "cc" else int(grid.scheme[3])


def haste_of(plan: Plan, grid: Grid) -> int:
    """The step of a method of order 2 shrinks twice as fast as a finer scheme's grid."""
    return 2 if plan.order == 2 and space_order(grid) > 2 else 1


def design_ratio(plan: Plan, grid: Grid) -> float:
    """By which a level should divide the error."""
    if grid.lattice:
        return FACTOR**plan.order
    return float(FACTOR ** min(WALL_ORDERS[space_order(grid)], haste_of(plan, grid) * plan.order))


def step_cost(plan: Plan) -> int:
    explicit = plan.method in (_c.Method.EXPLICIT, _c.Method.RUNGE_KUTTA)
    return (EXPLICIT_COSTS if explicit else IMPLICIT_COSTS)[plan.order]


def refined(grid: Grid, level: int) -> Grid:
    """A lattice stays as it is, so that only its step is refined."""
    if grid.lattice:
        return grid
    cells = tuple(round(count * FACTOR**level) for count in grid.cells)
    require_memory("the next grid", 12 * math.prod(cells), "raise the tolerance")
    return grid.replace(cells=cells) if level else grid


def require_refinable(model: Model, **fields: Any) -> None:
    arrays = model._arrays() + [name for name, field in fields.items() if is_array(field)]
    if arrays and not model.grid.lattice:
        raise ArgumentError(
            f"a tolerance needs finer grids, but {' and '.join(arrays)} cannot be refined, "
            "being only an array; give a function of the coordinates"
        )
    if model.temperature:
        raise UnsupportedError("a tolerance cannot be met with noise, which differs on every grid")


class Refinement:
    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        span: Span,
        wishes: Wishes,
        tolerance: float,
        max_work: float,
    ) -> None:
        require_refinable(problem.model, u0=problem.u0, v0=problem.v0)
        if wishes.stop:
            raise UnsupportedError(
                "a tolerance cannot be met with until, as each level would stop at another time; "
                "find that time without a tolerance, and then give it as t_end"
            )
        self._problem, self._plan, self._wishes = problem, plan, wishes
        self._span = replace(span, frames=span.count(problem.model.grid, plan.tau))
        self._tolerance, self._max_work = tolerance, max_work
        self._recording: Recording | None = None
        self._best: Result | None = None
        self.doubt: str | None = None

    @property
    def result(self) -> Result | None:
        """The finest whole run so far, or else the frames of the first."""
        return self._best or (self._recording.result if self._recording else None)

    def _fail(self, reason: str) -> ToleranceError:
        best = self._best
        found = (
            f"; the error is about {best.error:.1e} on {best.cells} cells"
            if best and best.error is not None and best.error < math.inf
            else ""
        )
        failure = ToleranceError(f"cannot meet the tolerance {self._tolerance:g}: {reason}{found}")
        failure.result = best
        return failure

    def run(self, progress: Progress) -> Result:
        """The levels are compared in memory, and only the last goes to the output."""
        result = self._refine(progress)
        if output := self._wishes.output:
            _files.refuse_existing(output)
            result.save(output)
        return result

    def _refine(self, progress: Progress) -> Result:
        problem, first, grid = self._problem, self._plan, self._problem.model.grid
        span, wishes = self._span, replace(self._wishes, output=None)
        haste, design = haste_of(first, grid), design_ratio(first, grid)
        tau = fresh_schedule(span, grid, first.tau, free=True).tau
        inside = grid.volumes > 0
        changes: list[float] = []
        work = 0.0
        for level in range(100):
            model = problem.model.replace(grid=refined(grid, level)) if level else problem.model
            cells, state = model.grid.cells, model._state(problem.u0, problem.v0)
            longest = make_plan(
                model,
                state,
                first.method.name,
                first.order,
                None,
                t=span.start,
                duration=span.duration,
            ).tau
            plan = replace(first, tau=min(tau / FACTOR ** (haste * level), longest))
            if grid.lattice and self._best:  # where the step alone must divide the error
                plan = replace(plan, tau=min(plan.tau, self._best.tau / FACTOR))
            schedule = fresh_schedule(span, grid, plan.tau, free=True)
            work += model.grid.size * float(schedule.steps) * step_cost(plan)
            if work > self._max_work:
                raise self._fail(f"the next grid would pass max_work = {self._max_work:g}")
            progress.title = f"solve on {' x '.join(map(str, cells))} cells"
            stepper = replace(problem, model=model).start(plan, schedule.tau)
            self._recording = Recording(stepper, schedule, wishes, grid)
            result = self._recording.run(progress)
            if self._best:
                changes.append(
                    max(
                        float(np.abs(a - b)[inside].max())
                        for a, b in zip(result.u, self._best.u, strict=True)
                    )
                )
                rounding = (
                    np.finfo(float).eps * float(np.abs(result.u).max()) * math.sqrt(schedule.steps)
                )
                result.error = max(_estimate(changes, design, rounding), rounding)
            self._best, self.doubt = result, self._recording.doubt
            if (
                result.error is not None
                and result.error <= self._tolerance
                and (level > 1 or changes[0] <= self._tolerance)
            ):
                return result
            if changes and changes[-1] <= 10 * rounding:
                break
        raise self._fail("rounding errors are larger")


def _estimate(changes: list[float], design: float, rounding: float) -> float:
    if changes[-1] <= 10 * rounding:
        return changes[-1]
    ratio = min(design, changes[-2] / changes[-1]) if len(changes) > 1 else design
    return SAFETY * changes[-1] / (ratio - 1) if ratio > 1.2 else math.inf
