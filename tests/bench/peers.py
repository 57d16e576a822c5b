"""Usage: peers.py TWIN_PROGRAM

Races the package against Devito, py-pde, a NumPy leapfrog and the same run from C, in double
precision on OMP_NUM_THREADS threads. Compile times are left out. Each has its best turn.
"""

import itertools
import math
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import devito
import numpy as np
import pde
import sgnb
import sympy
from timing import THREADS, Timed, race, timed

devito.configuration["language"] = "openmp" if THREADS > 1 else "C"
devito.configuration["log-level"] = "ERROR"
pde.config["backend.numba.multithreading"] = "always" if THREADS > 1 else "never"


def ring(x: Any, y: Any = 0) -> Any:
    return 4 * np.arctan(np.exp(3 - np.hypot(x, y)))


def soliton(x: Any, y: Any, t: float) -> Any:
    return 4 * np.arctan(np.exp(x + y - t))


def devito_seconds(operator: Any, **arguments: Any) -> float:
    """Devito's own timers leave out the Python around its kernel."""
    return sum(section.time for section in operator.apply(**arguments).values())


def devito_steps(order: int, first: Any, tau: float, steps: int) -> Timed:
    grid = devito.Grid(first.shape, extent=(14, 14), dtype=np.float64)
    u = devito.TimeFunction(name="u", grid=grid, time_order=2, space_order=order)
    u.data[:] = first
    update = devito.Eq(u.forward, 2 * u - u.backward + tau**2 * (u.laplace - devito.sin(u)))
    options = "advanced", ("advanced", {"blockinner": True})
    operators = [devito.Operator(update, opt=option) for option in options]
    return lambda: min(devito_seconds(each, time_m=1, time_M=steps) for each in operators)


def pde_run(cells: int, u: Any, v: Any, solver: str, tau: float, bc: Any) -> tuple[Any, Any]:
    """A function that gives u at a time, and the points."""
    grid = pde.CartesianGrid([(-7, 7)] * 2, cells)
    points = grid.cell_coords[..., 0], grid.cell_coords[..., 1]
    first = pde.FieldCollection([pde.ScalarField(grid, f(*points)) for f in (u, v)])
    equation = pde.PDE({"u": "v", "v": "laplace(u) - sin(u)"}, bc=bc)
    method = pde.solvers.registered_solvers()[solver](equation, backend="numba")
    stepper = method.make_stepper(first, tau)

    def run(t_end: float) -> Any:
        state = first.copy()
        stepper(state, 0.0, t_end)
        return state[0].data

    run(tau)
    return run, points


def race_steps() -> None:
    cells, tau, steps = 1024, 0.002, 100
    for order, scheme in (2, "cc"), (8, "sbp8_opt"):
        grid = sgnb.Grid(x=(-7, 7), y=(-7, 7), cells=cells - (order > 2), scheme=scheme)
        stepper = sgnb.Stepper(grid, ring, method="explicit", tau=tau, order=2)
        contenders = {
            "libsgnb": timed(lambda stepper=stepper: stepper.step(steps)),
            "Devito, with no walls": devito_steps(order, grid.sample(ring), tau, steps),
        }
        if order == 2:
            run, _ = pde_run(cells, ring, lambda x, y: 0 * x, "euler", tau, {"derivative": 0})
            contenders["py-pde, by Euler's method"] = timed(lambda run=run: run(steps * tau))
        race(f"{steps} steps on {cells}^2 points at space order {order}", contenders)


def devito_soliton(cells: int, steps: int) -> tuple[Timed, float]:
    """Space order 8, and Numerov's method of order 4.

    It has no walls: four points past each are handed the exact u, which makes the job easier.
    """
    h, tau, size = 14 / cells, 1 / steps, cells + 8
    reach = 7 + 3.5 * h
    grid = devito.Grid((size, size), extent=(2 * reach,) * 2, dtype=np.float64)
    x, y = np.meshgrid(*[np.linspace(-reach, reach, size)] * 2)
    u, a = (devito.TimeFunction(name=n, grid=grid, time_order=2, space_order=8) for n in "ua")
    guess = devito.Function(name="guess", grid=grid, space_order=8)
    inside = {d: devito.SubDimension.middle(f"{d}m", d, 4, 4) for d in grid.dimensions}

    def ghosts(f: Any) -> Iterator[Any]:
        for across, along in itertools.permutations(grid.dimensions):
            for ghost in (*range(4), *range(size - 4, size)):
                s = (along + ghost) * h - 2 * reach - grid.time_dim * tau
                yield devito.Eq(f.indexify().subs(across, ghost), 4 * sympy.atan(sympy.exp(s)))

    coast = 2 * u - u.backward
    forces = guess.laplace - devito.sin(guess) + 10 * a + a.backward
    operator = devito.Operator(
        [
            devito.Eq(a, u.laplace - devito.sin(u)).evaluate.subs(inside),
            devito.Eq(guess, coast + tau**2 * a).subs(inside),
            *ghosts(guess),
            devito.Eq(u.forward, coast + tau**2 / 12 * forces).evaluate.subs(inside),
            *ghosts(u.forward),
        ]
    )

    def run() -> float:
        u.data[0], u.data[1] = soliton(x, y, -tau), soliton(x, y, 0)
        a.data[0] = np.sin(u.data[0])  # which is u_tt
        return devito_seconds(operator, time_m=1, time_M=steps)

    run()
    return run, np.abs(u.data[(steps + 1) % 3] - soliton(x, y, 1))[4:-4, 4:-4].max()


def race_soliton(twin: str) -> None:
    handed, error = devito_soliton(80, 24)
    assert error <= 1e-6
    contenders = {
        "libsgnb, with its set-up": lambda: float(subprocess.check_output([twin])),
        "Devito, with no walls but the exact u around the box": handed,
    }
    race("The line soliton to 1e-6", contenders)


def numpy_leapfrog(u: Any, h: float, t_end: float) -> None:
    steps = math.ceil(t_end / h * math.sqrt(u.ndim) * 1.01)
    tau, old = t_end / steps, u
    for _ in range(steps):
        p = np.pad(u, 1, mode="edge")
        around = (
            p[2:] + p[:-2]
            if u.ndim == 1
            else p[2:, 1:-1] + p[:-2, 1:-1] + p[1:-1, 2:] + p[1:-1, :-2]
        )
        u, old = 2 * u - old + tau**2 * ((around - 2 * u.ndim * u) / h**2 - np.sin(u)), u


def race_solve(twin: str, grid: sgnb.Grid, t_end: float) -> None:
    run = sgnb.solve(grid, ring, t_end=t_end)
    settings = grid.ndim, grid.cells[0], run.order, round(t_end / run.tau), len(run.t), t_end

    def from_c() -> float:
        seconds, energy = map(float, subprocess.check_output([twin, *map(str, settings)]).split())
        assert math.isclose(energy, run.energy[-1], rel_tol=1e-5), "it is not the same run"
        return seconds

    contenders = {
        "from C": from_c,
        "solve": timed(lambda: sgnb.solve(grid, ring, t_end=t_end)),
        "NumPy leapfrog, at order 2": timed(lambda: numpy_leapfrog(run.u[0], grid.h, t_end)),
    }
    if grid.ndim == 2:
        at_rest = ring, lambda x, y: 0 * x
        peer, _ = pde_run(grid.cells[0], *at_rest, "runge-kutta", grid.h * 0.8, {"derivative": 0})
        contenders["py-pde, at order 2 in space"] = timed(lambda: peer(t_end))
    race(f"The ring on {grid.cells} cells to t = {t_end:g}", contenders)


race_steps()
race_soliton(sys.argv[1])
race_solve(sys.argv[1], sgnb.Grid(x=(-7, 7), y=(-7, 7), h=0.1), 11)
race_solve(sys.argv[1], sgnb.Grid(x=(-7, 7), cells=400), 1000)
race_solve(sys.argv[1], sgnb.Grid(x=(-7, 7), cells=200), 100)
