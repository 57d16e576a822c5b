"""From a model and a first state to a result, in one call."""

import re

from . import _jobs
from ._errors import Interrupted
from ._grid import Grid
from ._model import Model, as_model, fresh_seed
from ._planning import make_plan
from ._recording import Problem, Recording, marks_for, steps_for
from ._refinement import Refinement
from ._result import Result
from ._values import Field, integer, positive, require_memory

# By dimension. Fewer are taken if they would hold more than so many numbers.
USUAL_FRAMES = {1: 201, 2: 31}
USUAL_NUMBERS = 2e7


def solve(
    model: Model | Grid,
    u0: Field,
    v0: Field | None = None,
    *,
    t_end: float,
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
) -> Result:
    """Runs a model, or the plain equation on a grid, from u0 and v0 = u_t at t = 0 up to `t_end`.

    The result has so many `frames`, from the first state to the last. With no `method` or `tau`, it
    takes the fastest that suit the model, and the result says which. A `tau` is shortened if need
    be, to land on `t_end` and to give each frame a step; frames then fall on the nearest steps.
    `Stepper` describes them, with `order`, `solver`, `shift` and `threads`.

    A method such as "sbp4-sav" or "cc-sim" is one of the paper's six schemes, on that scheme's
    grid.

    With a `tolerance`, it refines the grid and the step until its estimate of the largest error of
    u is below that, and returns the result on your grid. It raises `ToleranceError` rather than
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
    if seed is None:
        seed = fresh_seed() if isinstance(model, Grid) or model.seed is None else model.seed
    model = (
        Model(grid, seed=seed) if isinstance(model, Grid) else model.replace(grid=grid, seed=seed)
    )
    t_end = positive("t_end", t_end)
    if frames is not None:
        frames = integer("frames", frames, 1, 2**62)
        require_memory(
            f"{frames} frames",
            frames * (2 * grid.size + 8) * (1 if tolerance is None else 2),
            "ask for fewer frames",
        )

    state = grid.sample(u0, "u0"), grid.sample(0 if v0 is None else v0, "v0")
    plan = make_plan(
        model, state, method, order, tau, duration=t_end, precise=tolerance is not None
    )
    if frames is None:
        steps = steps_for(t_end, plan.tau)
        frames = max(2, min(USUAL_FRAMES[grid.ndim], int(USUAL_NUMBERS / grid.size), steps + 1))
    options = {"solver": solver or "auto", "shift": shift, "threads": threads}
    job: Recording | Refinement
    if tolerance is None:
        job = Recording(
            Problem(model, *state, t_end, options),
            plan,
            marks_for(t_end, plan.tau, frames, even=tau is None),
            grid,
        )
    else:
        job = Refinement(
            Problem(model, u0, v0, t_end, options),
            plan,
            frames,
            positive("tolerance", tolerance),
            positive("max_work", max_work),
        )
    bar = _jobs.Progress("solve", progress)
    try:
        result = _jobs.run(lambda: job.run(bar), bar)
    except KeyboardInterrupt:
        raise Interrupted(job.result) from None
    _jobs.warn(job.doubt)
    return result
