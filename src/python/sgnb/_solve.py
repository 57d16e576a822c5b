"""From a model and a first state to a result, in one call."""

from __future__ import annotations

import math
import os
import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _files, _jobs
from ._errors import ArgumentError, Interrupted, StateError
from ._fields import keep
from ._grid import Grid
from ._lookout import warn_of_long_work
from ._model import Model, as_model, warn_of_lost_factors
from ._planning import make_plan
from ._probes import doubt_about, points_on
from ._recording import Problem, Recording, Wishes, side_of
from ._refinement import Refinement
from ._result import Result
from ._schedule import SLACK, Span, fresh_schedule, later_schedule, span_of
from ._script import stop_of
from ._stepper import Stepper, _revive
from ._system import require_memory
from ._values import Field, integer, positive, real
from ._views import View


def solve(
    model: Model | Grid,
    u0: Field,
    v0: Field | None = None,
    *,
    t_end: float | None = None,
    frames: int | None = None,
    tolerance: float | None = None,
    method: str | None = None,
    tau: float | None = None,
    seed: int | None = None,
    order: int | None = None,
    solver: str | None = None,
    shift: float | None = None,
    threads: int = 0,
    max_work: float = 2e10,
    progress: bool | None = None,
    t_start: float = 0,
    times: ArrayLike | None = None,
    probes: ArrayLike | None = None,
    probe_every: int | None = None,
    until: tuple[str, float] | None = None,
    output: str | os.PathLike[str] | None = None,
) -> Result:
    """Runs a model, or the plain equation on a grid, from u0 and v0 = u_t at `t_start` to `t_end`.

    The result has so many `frames`, from the first state to the last. With no `method` or `tau`, it
    takes the fastest that suit the model, and the result says which. A `tau` is shortened if need
    be, to land on `t_end` and to give each frame a step; frames then fall on the nearest steps.
    `Stepper` describes them, with `order`, `solver`, `shift`, `seed` and `threads`. `progress`
    shows a bar always or never; by default long work does so on a terminal or in a notebook.

    - `times` lists the frames instead, at any times. `t_end` is then the last, unless it is given.
    - `probes` lists points, as numbers x or pairs (x, y). The result's `probes` has u and v there
      in the first state and after every step, or after every `probe_every` steps.
    - `until` = (quantity, level) ends the run, with a frame, at the first step at which that
      `Stepper.measure` has reached or passed the level, from either side.
    - `output` is a new NetCDF file that takes each frame as it comes, so that the run may be larger
      than memory. `sgnb.load` reads it, also after a kill.

    A method such as "sbp4-sav" or "cc-sim" is one of the paper's six schemes, on that scheme's
    grid.

    With a `tolerance`, it refines the grid and the step until its estimate of the largest error of
    u is below that, and returns the result on your grid. It averages jumps in the coefficients, and
    lands on those in time. It raises `ToleranceError` at one that it cannot treat, or rather than
    pass `max_work`, in points times leapfrog steps; the default takes about a minute.

    A `ResolutionWarning` tells if the run should not be trusted. Ctrl-C raises `Interrupted`, which
    keeps the frames so far.
    """
    grid = model if isinstance(model, Grid) else as_model(model).grid
    if paper := re.fullmatch(
        r"(cc|sbp2|sbp4)[-_](sav|sim)|(sav|sim)[-_](cc|sbp2|sbp4)", str(method).lower()
    ):
        scheme, method = paper[1] or paper[4], paper[2] or paper[3]
        grid = grid if scheme == grid.scheme else grid.replace(scheme=scheme)
        solver, shift = solver or "cholmod", 0 if shift is None else shift
    seeded = {} if seed is None else {"seed": seed}
    model = (
        Model(grid, seed=seed) if isinstance(model, Grid) else model.replace(grid=grid, **seeded)
    )
    span = span_of(real("t_start", t_start), t_end, frames, times)
    wishes = _wishes(grid, probes, probe_every, until, output)
    _require_room(grid, span, wishes, 1 if tolerance is None else 2)
    warn_of_lost_factors(model)

    u0, v0 = keep("u0", u0, grid), keep("v0", 0 if v0 is None else v0, grid)
    state = model._state(u0, v0)
    choices, precise = (method, order, tau), tolerance is not None
    plan = make_plan(model, state, *choices, t=span.start, duration=span.duration, precise=precise)
    options = {"solver": solver or "auto", "shift": shift, "threads": threads}
    if tolerance is None:
        schedule = fresh_schedule(span, grid, plan.tau, free=tau is None)
        if not wishes.stop:
            allowed = max_work if isinstance(max_work, int | float) else 0
            warn_of_long_work(grid.size, schedule.steps, plan.step_cost, allowed)
        stepper = Problem(model, *state, span.start, options).start(plan, schedule.tau)
        return _run(Recording(stepper, schedule, wishes), progress)
    bounds = positive("tolerance", tolerance), positive("max_work", max_work)
    problem = Problem(model, u0, v0, span.start, options)
    return _run(Refinement(problem, plan, span, wishes, *bounds), progress)


def resume(
    result: Result,
    when: tuple[Any, ...],
    wanted: tuple[Any, ...],
    model: Model | Grid | None,
    seed: int | None,
    progress: bool | None,
) -> Result:
    origin, grid = result._origin, result.grid
    if origin is None or origin.checkpoint is None:
        raise StateError(
            "this result does not hold the state of its run, as one from release 1.1 does not; "
            "start from its last frame with solve(model, u[-1], v[-1], t_start=t[-1], ...)"
        )
    probes, every, *others = wanted
    earlier = result.probes if probes is None else None
    if earlier:
        probes, every = earlier.points, origin.probe_every if every is None else every
    wishes = _wishes(grid, probes, every, *others)
    own = origin.model_to_resume(
        grid, None if model is None else as_model(model), seed, result.seed
    )
    stepper, start = _take_up(own, result.method, origin.options, origin.checkpoint, result.seed)
    if wishes.stop and model is not None and (former := origin.model(grid)) is not None:
        last = origin.checkpoint[-stepper._checkpoint_size() :]
        ended = _revive(former, result.method, origin.options, last)
        wishes = replace(wishes, side=side_of(ended, wishes.stop))
    if earlier and wishes.every == origin.probe_every:  # they keep their rhythm
        ahead = round((origin.probe_start - stepper.t) / stepper.tau)
        wishes = replace(wishes, wait=ahead % wishes.every)
    if len(result.t) and math.isclose(
        result.t[-1], start, rel_tol=1e-14, abs_tol=SLACK * stepper.tau
    ):
        start = float(result.t[-1])
    span = span_of(start, *when)
    _require_room(grid, span, wishes, 1)
    schedule = later_schedule(span, grid, stepper.t, stepper.tau)
    view = None if own.grid is grid else View(own, grid, 0)
    return _run(Recording(stepper, schedule, wishes, view), progress)


def _take_up(
    model: Model, method: str, options: dict[str, Any], checkpoints: bytes, drawn: int | None
) -> tuple[Stepper, float]:
    """The stepper, and the time at which the run ended.

    A run that ended between two steps goes on from the step before, so that its bits are those
    of an unbroken one. If this model would not lead to that end, it goes on from the end itself.
    """
    stepper = _revive(model, method, options, checkpoints, drawn=drawn)
    last = checkpoints[stepper._checkpoint_size() :]
    if not last or checkpoints.startswith(last):
        return stepper, stepper.t
    end, trial = (
        _revive(model, method, {**options, "solver": "auto"}, c, drawn=stepper._drawn)
        for c in (last, checkpoints)
    )
    trial.tau = end.tau
    trial._unwatched().step()
    if not (np.array_equal(trial.u, end.u) and np.array_equal(trial.v, end.v)):
        tau = stepper.tau
        stepper._restore(last)
        stepper.tau = tau
    return stepper, end.t


def _wishes(grid: Grid, probes: Any, every: Any, until: Any, output: Any) -> Wishes:
    points = None if probes is None else points_on(grid, probes)
    if points is None and every is not None:
        raise ArgumentError("probe_every is given, but there are no probes")
    if points is not None and (doubt := doubt_about(grid, points)):
        _jobs.warn_of_input(doubt)
    if output is not None:
        _files.netcdf()
        _files.refuse_existing(output := _files.path_of(output))
    return Wishes(
        points if points is not None and len(points) else None,
        1 if every is None else integer("probe_every", every, 1, 2**53),
        stop_of(until),
        output,
    )


def _require_room(grid: Grid, span: Span, wishes: Wishes, copies: int) -> None:
    frames = span.frames or (0 if span.times is None else len(span.times))
    each = 0 if wishes.output and copies == 1 else 2 * grid.size
    cure = "ask for fewer frames" + ", or stream them with output=" * (each > 0 and copies == 1)
    require_memory(f"{frames} frames", frames * (each + 10) * copies, cure)


def _run(job: Recording | Refinement, progress: bool | None) -> Result:
    bar = _jobs.Progress("solve", progress)
    try:
        result = _jobs.run(lambda: job.run(bar), bar)
    except KeyboardInterrupt:
        raise Interrupted(job.result) from None
    _jobs.warn(job.doubt)
    return result
