"""When a run takes its frames."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError
from ._grid import Grid
from ._values import Array, integer, positive, real, sequence

# By dimension. Fewer are taken if they would hold more than so many numbers.
USUAL_FRAMES = {1: 201, 2: 31}
USUAL_NUMBERS = 2e7
# In steps: a time that is this near to the end of one lies on it.
SLACK = 1e-7


@dataclass(frozen=True)
class Span:
    """The times that a user has asked for: so many `frames`, those at `times`, or the usual."""

    start: float
    end: float
    frames: int | None
    times: Array | None

    @property
    def duration(self) -> float:
        return self.end - self.start

    def count(self, grid: Grid, tau: float) -> int:
        if self.times is not None:
            return len(self.times)
        usual = min(USUAL_FRAMES[grid.ndim], int(USUAL_NUMBERS / grid.size))
        return self.frames or max(2, min(usual, steps_for(self.duration, tau) + 1))


def span_of(start: float, t_end: Any, frames: Any, times: Any) -> Span:
    if times is not None:
        times = sequence("times", times)
        if frames is not None:
            raise ArgumentError("give either the number of frames or their times, not both")
        if not len(times) or (np.diff(times) <= 0).any():
            raise ArgumentError(
                "times must list at least one time, in ascending order and each once"
            )
    elif t_end is None:
        raise TypeError("give the time t_end at which the run ends, or the times of its frames")
    end = float(times[-1]) if t_end is None else real("t_end", t_end)
    if start == 0 and t_end is not None:
        positive("t_end", end)
    if not 0 < end - start < math.inf:
        raise ArgumentError(
            f"the run would end at t = {end:.15g}; that must be after its start, at {start:.15g}"
        )
    rounding = 8 * math.ulp(max(abs(start), abs(end)))
    if times is not None and (times[0] < start - rounding or times[-1] > end + rounding):
        raise ArgumentError(
            f"times goes from {times[0]:.15g} to {times[-1]:.15g}, but the run goes from "
            f"{start:.15g} to {end:.15g}"
        )
    return Span(start, end, None if frames is None else integer("frames", frames, 1, 2**62), times)


@dataclass(frozen=True)
class Schedule:
    """A run of so many `steps`. Each frame lies a time in `rests` past its step in `marks`.

    Likewise the run starts the time `lead` past step 0, and ends the time `tail` past the last.
    """

    tau: float
    steps: int
    times: Array
    marks: NDArray[np.int64]
    rests: Array
    lead: float = 0
    tail: float = 0


def steps_for(duration: float, tau: float) -> int:
    """The fewest steps of at most tau that last so long."""
    return math.ceil(min(duration / tau * (1 - 1e-12), 2.0**62))


def _placed(now: float, tau: float, span: Span, times: Array) -> Schedule:
    """Steps of tau from `now`, as far as the end."""
    ahead = np.maximum((np.hstack([span.start, times, span.end]) - now) / tau, 0)
    integer("the number of steps", int(min(ahead[-1], 2.0**62)), 0, 2**53)
    slack = SLACK + 4 * math.ulp(max(abs(now), abs(span.end))) / tau
    marks = np.floor(ahead + min(slack, 0.5))
    rests = np.where(ahead - marks > slack, (ahead - marks) * tau, 0)
    frames = times, marks[1:-1].astype(np.int64), rests[1:-1]
    return Schedule(tau, int(marks.max()), *frames, rests[0], rests[-1])


def _landing(parts: Array, steps: int) -> int:
    """Up to twice so many steps, if those put the end of one at each of these parts of a run."""
    unit = 1
    while len(missed := parts[np.abs(parts * unit - np.round(parts * unit)) > 1e-13 * unit]):
        finer = math.lcm(unit, Fraction(missed[0]).limit_denominator(2 * steps).denominator)
        if finer == unit or finer > 2 * steps:
            return steps
        unit = finer
    return steps + -steps % unit


def fresh_schedule(span: Span, grid: Grid, tau: float, *, free: bool) -> Schedule:
    """No step is longer than tau, and the last lands on the end. A `free` one suits the frames."""
    steps = integer("the number of steps", max(steps_for(span.duration, tau), 1), 1, 2**53)
    if span.times is not None:
        steps = _landing((span.times - span.start) / span.duration, steps) if free else steps
        return _placed(span.start, span.duration / steps, span, span.times)
    frames = span.count(grid, tau)
    steps = max(steps, gaps := max(frames - 1, 1))
    steps = integer("the number of steps", steps + (-steps % gaps if free else 0), 1, 2**53)
    marks = np.linspace(steps, 0, frames).round().astype(np.int64)[::-1]
    times = span.start + span.duration * (marks / steps)
    times[-1] = span.end
    return Schedule(span.duration / steps, steps, times, marks, np.zeros(frames))


def later_schedule(span: Span, grid: Grid, now: float, tau: float) -> Schedule:
    """For a stepper that is at `now`, and keeps its step. Frames fall on steps where they can."""
    if span.times is not None:
        return _placed(now, tau, span, span.times)
    even = np.linspace(span.end, span.start, span.count(grid, tau))[::-1].astype(float)
    nearest = even.copy()
    nearest[1:-1] = now + tau * np.round((even[1:-1] - now) / tau)
    return _placed(now, tau, span, nearest if (np.diff(nearest) > tau / 2).all() else even)
