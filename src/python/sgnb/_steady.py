"""Meets a tolerance for each voltage of a sweep, by refining the grid and the step together.

Every level starts from the finest state at the bias before, and settles in C. The estimate needs
three levels in a row, and is as large as the error of the middle one.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import _jobs
from ._convergence import FACTOR, SAFETY, design_ratio, haste_of
from ._errors import Error
from ._feeds import Circuit, Point
from ._grid import Grid
from ._planning import Plan, make_plan
from ._refinement import refined
from ._statics import carry
from ._stepper import Stepper
from ._survey import Survey
from ._values import Array, Field, positive

# Of the tolerance, for each level's wait and window.
SETTLING_SHARE = 0.2
# In units of the plain wait and window.
LONGEST_RUN = 50
# For one bias, in points times leapfrog steps.
MOST_WORK = 1e10
# Of the bias: how far a static state is followed, in search of the current at which it is lost.
REACH = 0.05


def _limits(circuit: Circuit, bias: float, u: Array) -> Array:
    stops = bias - REACH * abs(bias), bias + REACH * abs(bias)
    try:
        ends = [carry(circuit.model, u, circuit.set, bias, stop).reached for stop in stops]
    except Error:  # a drive, or a fluxon that drifts
        return np.full(2, np.nan)
    return np.array([abs(end - bias) for end in ends])


@dataclass
class Start:
    """A state, and the grid that it is on unless it is made of functions."""

    u: Field
    v: Field | None
    grid: Grid
    t: float = 0


@dataclass
class Level:
    point: Point
    end: Start
    ratio: float  # by which it should have divided the error
    work: float
    limits: Array  # how far the bias may fall and rise before a static state is lost, or else NaN


class SteadySweep:
    def __init__(
        self,
        circuit: Circuit,
        choices: tuple[Any, Any, Any],
        tolerance: float,
        duration: float,
        least_wait: float,
    ) -> None:
        model = self._model = circuit.model.replace(bias=0)
        self._feed: Any = circuit.feed
        fields: dict[str, Any] = {"background": circuit.background}
        fields.update({} if isinstance(self._feed, str) else {"feed": self._feed})
        self._survey = Survey(model, fields, tolerance)
        self._choices, self._tolerance, self._duration = choices, tolerance, duration
        self._least_wait = least_wait
        self._circuits: dict[int, Circuit] = {}
        self._obstacles: list[str] = []
        self._most_ratio, self._lowest = math.inf, 0

    def _look_over(self) -> None:
        """For what the grid's points and the steps would miss."""
        survey, grid, duration = self._survey, self._model.grid, self._duration
        survey.search_space()
        survey.search_time(
            0, duration, self._plan(self._circuit(0), self._model._state(0, 0), 0, 0, math.inf).tau
        )
        self._circuits.clear()
        self._obstacles = survey.obstacles + [
            f"{flaw.words}, which no step would land on; give a Table"
            for flaw in survey.flaws
            if any(flaw.words.startswith(f"{s.name} has a jump") for s in survey.tabulated)
        ]
        # A rim has only order 1 at a corner.
        if grid._recipe["level"] is not None or any(flaw.order < 2 for flaw in survey.flaws):
            self._most_ratio = FACTOR
        elif survey.flaws:
            self._most_ratio = FACTOR**2
        self._lowest = math.ceil(math.log(max(survey.finer, survey.shorter), FACTOR))
        work = grid.size * duration / grid.h * FACTOR ** ((self._lowest + 2) * (grid.ndim + 1))
        if self._lowest and work > MOST_WORK / 10:
            self._lowest = 0
            self._obstacles.append(
                f"{survey.narrowest or 'a pulse is short'}, too narrow for the grid"
            )

    def _circuit(self, level: int) -> Circuit:
        if level not in self._circuits:
            with _jobs.quiet():  # the user's own grid has given its warnings
                model, fields = self._survey.on(refined(self._model.grid, level))
                feed = fields.get("feed", self._feed)
                self._circuits[level] = Circuit(model, feed, fields["background"])
        return self._circuits[level]

    def run(self, biases: Array, u0: Field, v0: Field | None) -> Iterator[Point]:
        self._look_over()
        start, lowest, grid = Start(u0, v0, self._model.grid), self._lowest, self._model.grid
        for bias in biases:
            levels = self._climb(bias, start, lowest)
            start, lowest = levels[-1].end, max(self._lowest, lowest + len(levels) - 4)
            yield replace(self._judge(levels), state=self._state(start, grid))

    def _state(self, start: Start, onto: Grid) -> tuple[Array, Array]:
        def moved(field: Field, winding: Any) -> Array:
            if callable(field) or start.grid is onto:
                return onto.sample(field)
            values = start.grid.sample(field)
            if values.min() == values.max() and not np.any(winding):
                return onto.sample(values.flat[0])  # rounding could seed an instability
            return start.grid.transfer(values, onto, winding)

        return moved(start.u, self._model.winding), moved(0 if start.v is None else start.v, 0)

    def _climb(self, bias: float, start: Start, lowest: int) -> list[Level]:
        levels: list[Level] = []
        tau = math.inf
        for level in itertools.count(lowest):
            _jobs.stop_if_asked()
            circuit = self._circuit(level)
            circuit.set(bias)
            state = self._state(start, circuit.model.grid)
            plan = self._plan(circuit, state, start.t, level, tau)
            tau = plan.tau
            levels.append(self._settle(circuit, bias, state, start.t, plan))
            growth = FACTOR ** (2 + circuit.model.grid.ndim)
            if (
                self._judge(levels).doubt is None
                or self._is_restless(levels)
                or (len(levels) > 2 and (self._obstacles or growth * levels[-1].work > MOST_WORK))
            ):
                break
        return levels

    def _plan(
        self, circuit: Circuit, state: tuple[Array, Array], t: float, level: int, before: float
    ) -> Plan:
        """The step shrinks at every level, and from the user's own if there is one."""
        model, (method, order, given) = circuit.model, self._choices
        plan = make_plan(
            model, state, method, order, None, t=t, duration=self._duration, precise=True
        )
        shrink = FACTOR ** haste_of(plan, model.grid)
        if given is not None:
            given = positive("tau", given) / shrink**level
        return replace(plan, tau=min(plan.tau, before / shrink, given or math.inf))

    def _settle(
        self, circuit: Circuit, bias: float, state: tuple[Array, Array], t: float, plan: Plan
    ) -> Level:
        grid = circuit.model.grid
        stepper = Stepper(
            circuit.model, *state, t=t, method=plan.method.name, tau=plan.tau, order=plan.order
        )._unwatched()
        rate = grid.size * plan.step_cost / plan.tau
        longest = min(LONGEST_RUN * self._duration, max(self._duration, MOST_WORK / rate))
        stepper.step(math.ceil(self._least_wait / plan.tau))
        voltage, error = stepper.steady_voltage(SETTLING_SHARE * self._tolerance, longest)
        state = stepper.u, stepper.v
        ratio = min(design_ratio(plan, grid), self._most_ratio)
        return Level(
            Point(voltage, error, state, stepper._doubt()),
            Start(*state, grid, stepper.t),
            ratio,
            rate * (stepper.t - t),
            _limits(circuit, bias, state[0])
            if abs(voltage) <= self._tolerance
            else np.full(2, np.nan),
        )

    def _is_restless(self, levels: list[Level]) -> bool:
        """Whether two resolved levels have failed to settle, so that a third would not help."""
        points = [level.point for level in levels[-2:]]
        return len(points) == 2 and all(
            point.error > self._tolerance / 2 and point.doubt is None for point in points
        )

    def _judge(self, levels: list[Level]) -> Point:
        """The last level's point, with its whole error, and a doubt unless that is small enough."""
        points = [level.point for level in levels[-3:]]
        last, ratio = points[-1], levels[-1].ratio
        changes = [abs(a.voltage - b.voltage) for a, b in itertools.pairwise(points)]
        doubt: str | None
        if self._obstacles:
            return replace(last, error=math.inf, doubt=self._obstacles[0])
        if self._is_restless(levels):
            doubt = "the voltage does not settle, from chaos, a changing drive or a short settle="
            return replace(last, error=SAFETY * last.error + changes[-1], doubt=doubt)
        if len(points) < 3:
            return replace(last, error=math.inf, doubt="there are too few levels")
        # Levels at rest agree on the voltage, even if the true critical current is below the bias.
        margins = np.array([level.limits for level in levels[-3:]])
        moves = np.abs(np.diff(margins, axis=0)) / [[ratio], [1]]
        if (SAFETY * moves.max(axis=0) / min(ratio - 1, 1) > margins[-1]).any():
            return replace(last, error=math.inf, doubt="the bias is too near a critical current")
        # Changes that shrink slowly, or not at all, leave more to come.
        noise = sum(point.error for point in points[-2:])
        seen = min(ratio, changes[0] / changes[1]) if changes[1] > noise else ratio
        change = max(changes[1], changes[0] / ratio)
        error = noise + change * max(1, SAFETY / max(seen - 1, 0.25))
        doubt = last.doubt
        if error > self._tolerance and doubt is None:
            cells = levels[-1].end.grid.cells
            doubt = f"the voltage still moves by {max(changes):.1e} on {cells} cells"
        return replace(last, error=error, doubt=doubt)
