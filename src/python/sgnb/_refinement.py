"""Meets a tolerance, by refining the grid and the step together."""

import itertools
import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from . import _files, _jobs
from ._convergence import (
    FACTOR,
    SAFETY,
    Convergence,
    design_ratio,
    flaw_ratio,
    haste_of,
    space_order,
)
from ._errors import ArgumentError, ToleranceError, UnsupportedError
from ._grid import Grid
from ._jobs import Progress
from ._planning import Plan, make_plan
from ._recording import Problem, Recording, Wishes
from ._result import Result
from ._schedule import Span, fresh_schedule, steps_for
from ._survey import Flaw, Survey
from ._system import require_memory
from ._views import View

EPSILON = float(np.finfo(float).eps)
# Of the tolerance: two changes in a row that are smaller need show no rate. Nor need those
# that a small jump in u explains.
QUIET = 0.01
# Between the frames that are compared.
FEWEST_GAPS = 7


def refined(grid: Grid, level: int) -> Grid:
    """A lattice stays as it is, so that only its step is refined."""
    if grid.lattice:
        return grid
    cells = tuple(round(count * FACTOR**level) for count in grid.cells)
    require_memory("the next grid", 20 * math.prod(cells), "raise the tolerance")
    return grid.replace(cells=cells) if level else grid


def _with_more_frames(span: Span, count: int) -> tuple[Span, NDArray[np.intp] | None]:
    """At one time, waves whose phases are far apart may agree by chance. If it adds frames, it
    also gives the places of the user's own among them."""
    if span.times is not None:
        extra = span.start + span.duration * np.arange(1, FEWEST_GAPS) / FEWEST_GAPS
        apart = np.abs(extra[:, None] - span.times).min(axis=1) > span.duration / (2 * FEWEST_GAPS)
        times = np.sort(np.append(span.times, extra[apart]))
        return replace(span, times=times), times.searchsorted(span.times) if apart.any() else None
    each = -(-FEWEST_GAPS // max(count - 1, 1))
    frames = each * max(count - 1, 1) + 1
    return replace(span, frames=frames), np.arange(0, frames, each)[-count:] if each > 1 else None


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
        self._grid = problem.model.grid
        self._survey = Survey(problem.model, {"u0": problem.u0, "v0": problem.v0}, tolerance)
        if wishes.stop:
            raise UnsupportedError(
                "a tolerance cannot be met with until, as each level would stop at another time; "
                "find that time without a tolerance, and then give it as t_end"
            )
        self._problem, self._plan, self._wishes = problem, plan, wishes
        self._span, self._shown = _with_more_frames(span, span.count(self._grid, plan.tau))
        self._tolerance, self._max_work, self._work = tolerance, max_work, 0.0
        self._tau = fresh_schedule(self._span, self._grid, plan.tau, free=True).tau
        self._haste = haste_of(plan, self._grid)
        self._growth = FACTOR ** (self._haste + self._grid.ndim * (not self._grid.lattice))
        self._recording: Recording | None = None
        self._best: Result | None = None
        self.doubt: str | None = None

    @property
    def result(self) -> Result | None:
        """The finest whole run so far, or else the frames of the first."""
        whole = self._best or (self._recording.result if self._recording else None)
        if whole is None or self._shown is None:
            return whole
        shown = self._shown[self._shown < len(whole.t)]
        series = "t", "u", "v", "energy", "work", "dissipation"
        return replace(whole, **{name: getattr(whole, name)[shown] for name in series})

    def _fail(self, reason: str) -> ToleranceError:
        best, flaws = self._best, self._survey.flaws
        if best and best.error is not None and best.error < math.inf:
            reason += f"; the error is about {best.error:.1e} on {best.cells} cells"
        elif best and best.error is not None:
            reason += f"; up to {best.cells} cells, the levels show no steady rate of convergence"
        if best and flaws:
            reason += f". It converges slowly, as {min(flaws, key=lambda f: f.order).words}"
        failure = ToleranceError(f"cannot meet the tolerance {self._tolerance:g}: {reason}")
        failure.result = best and self.result
        return failure

    def run(self, progress: Progress) -> Result:
        """The levels are compared in memory, and only the last goes to the output."""
        with _jobs.quiet():  # the user's own model has given its warnings
            self._refine(self._first_level(), progress)
        result = self.result
        assert result
        if output := self._wishes.output:
            _files.refuse_existing(output)
            result.save(output)
        return result

    def _work_of(self, level: int, count: int) -> float:
        """Of so many levels from this one."""
        steps = steps_for(self._span.duration, self._tau)
        first = self._grid.size * float(steps) * self._plan.step_cost
        return sum(first * self._growth**k for k in range(level, level + count))

    def _first_level(self) -> int:
        """It refuses at once what it can."""
        survey, span, grid = self._survey, self._span, self._grid
        if (work := self._work_of(0, 1)) > self._max_work:
            raise self._fail(
                f"the first grid's work of {work:.2g} is above max_work = {self._max_work:g}"
            )
        if self._tolerance < EPSILON * np.abs(grid.sample(self._problem.u0)).max() / 4:
            raise self._fail("rounding errors are larger")
        survey.search_space()
        survey.search_time(span.start, span.end, self._tau)
        survey.search_walls(span.start, self._tau)
        for flaw in survey.flaws:
            if flaw.order == 0 and SAFETY * flaw.size > self._tolerance:
                raise self._fail(f"{flaw.words}, and no grid follows a jump in u; smooth it")
        if survey.obstacles:
            raise self._fail(survey.obstacles[0])
        level = math.ceil(math.log(survey.finer, FACTOR))
        self._tau /= max(survey.shorter / FACTOR ** (self._haste * level), 1)
        if self._work_of(level, 3) <= self._max_work:
            return level
        if level:
            raise self._fail(
                f"{survey.narrowest}, and showing it would pass max_work = {self._max_work:g}"
            )
        try:  # a grid that is fine already may be compared with a coarser one
            coarser = refined(grid, -1)
        except ArgumentError:
            return 0
        stable = self._stable_step(replace(self._problem, model=survey.on(coarser)[0]))
        return -1 if stable > self._tau * FACTOR ** (self._haste - 0.5) else 0

    def _stable_step(self, problem: Problem) -> float:
        state, span = problem.model._state(problem.u0, problem.v0), self._span
        choices = self._plan.method.name, self._plan.order, None
        return make_plan(problem.model, state, *choices, t=span.start, duration=span.duration).tau

    def _solve(self, level: int, progress: Progress) -> tuple[Result, View, int]:
        """The result, its view and its steps."""
        model, fields = self._survey.on(refined(self._grid, level), FACTOR ** (level + 1))
        problem = replace(self._problem, model=model, u0=fields["u0"], v0=fields["v0"])
        tau = min(self._tau / FACTOR ** (self._haste * level), self._stable_step(problem))
        if self._best:  # the step must shrink too, however the frames round it
            tau = min(tau, self._best.tau / FACTOR**self._haste * 1.001)
        schedule = fresh_schedule(self._span, self._grid, tau, free=True)
        self._work += model.grid.size * float(schedule.steps) * self._plan.step_cost
        if self._work > self._max_work:
            raise self._fail(f"the next grid would pass max_work = {self._max_work:g}")
        progress.title = f"solve on {' x '.join(map(str, model.grid.cells))} cells"
        view, wishes = (
            View(model, self._grid, len(schedule.times)),
            replace(self._wishes, output=None),
        )
        stepper = problem.start(self._plan, schedule.tau)
        # A table ends with the run, so a result goes on with the user's own signals.
        lasting = self._survey.on(model.grid)[0] if self._survey.tabulated else model
        self._recording = Recording(stepper, schedule, wishes, view, lasting)
        result = self._recording.run(progress)
        if result.t[0] == self._span.start and self._survey.flaws:  # which interpolation would blur
            result.u[0], result.v[0] = self._problem.model._state(
                self._problem.u0, self._problem.v0
            )
        return result, view, schedule.steps

    def _refine(self, first: int, progress: Progress) -> None:
        grid, flaws, inside = self._grid, self._survey.flaws, self._grid.volumes > 0
        usual = design_ratio(self._plan, grid)
        if self._survey.averages or any(f.size == math.inf and f.order <= 3 for f in flaws):
            usual = min(usual, FACTOR**2)
        # A rim has only order 4/3 at an inner corner.
        levels = Convergence(usual, math.inf if grid._recipe["level"] is None else FACTOR**1.3)
        coarser: View | None = None
        for level in itertools.count(first):
            result, view, steps = self._solve(level, progress)
            rounding = EPSILON * float(np.abs(result.u).max()) * math.sqrt(steps)
            if self._best and coarser:
                frames = zip(result.u, self._best.u, strict=True)
                seen = max(np.abs(a - b)[inside].max() for a, b in frames)
                levels.add(np.append(view.changes_from(coarser), seen))
                result.error = max(self._error(levels, level, rounding), rounding)
                result.error += SAFETY * view.rim_error
                if SAFETY * view.rim_error > self._tolerance > 10 * levels.changes[-1]:
                    self._best = result
                    raise self._fail(
                        "u cannot be carried so well to your cut cells' centres; use more cells"
                    )
            assert self._recording
            self._best, self.doubt, coarser = result, self._recording.doubt, view
            if result.error is not None and result.error <= self._tolerance:
                return
            if rounding > self._tolerance or (
                len(levels.changes) > 1 and levels.change <= 10 * rounding
            ):
                break
            if len(levels.changes) > 2 and self._is_hopeless(levels, level):
                raise self._fail(
                    f"the grids that it needs would pass max_work = {self._max_work:g}"
                )
        raise self._fail("rounding errors are larger")

    def _error(self, levels: Convergence, level: int, rounding: float) -> float:
        if len(levels.changes) < 2:
            return math.inf
        error, recent = levels.error(), max(levels.changes[-2:])
        if levels.changes[-1] <= 10 * rounding:
            error = levels.change
        elif recent < QUIET * self._tolerance + sum(
            f.size for f in self._survey.flaws if not f.order
        ):
            error = min(error, 10 * recent)
        return max(
            [error, *(self._error_from(f, levels.change, level) for f in self._survey.flaws)]
        )

    def _error_from(self, flaw: Flaw, change: float, level: int) -> float:
        """The change bounds it, at its own slow rate. So does its size, as its front spreads."""
        ratio, grid = flaw_ratio(flaw, self._grid), self._grid
        spread = (1 + self._span.duration / grid.h) ** (flaw.order / (space_order(grid) + 1))
        bound = SAFETY * flaw.size * spread / ratio**level
        return float(min(bound, SAFETY * change / (ratio - 1)) if ratio > 1 else bound)

    def _is_hopeless(self, levels: Convergence, level: int) -> bool:
        """Even at the best rate that is likely."""
        seen = (levels.changes[-3] / levels.changes[-1]) ** 0.5
        slow = [flaw_ratio(f, self._grid) for f in self._survey.flaws if f.order]
        best = max(seen, min([levels.usual, *slow])) ** 1.25
        needed = math.log(levels.changes[-1] / (best - 1) / self._tolerance, best)
        return bool(self._work * self._growth ** min(needed, 100) > 10 * self._max_work)
