"""Mean voltages of junctions in the continuum, where

u_tt + α u_t − β u_xxt = u_xx − φ sin u + γ,    ∂(u + β u_t)/∂n + c u_t = g + H·n.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from common import Array, Result, elements, evolve, kink, report
from scipy.integrate import solve_bvp


def voltage(
    line: tuple[Array, Array, Array],
    start: Callable[[Array], tuple[Any, Any]],
    end: float,
    alpha: float,
    bias: Array | float = 0,
    beta: float = 0,
    field: float = 0,
    load: float = 0,
    feed: float = 0,
    phi: Array | None = None,
) -> float:
    """From the time that the last two turns of the mean phase take.

    The load is on the right, half the feed enters at each end, and φ has a value for each element.
    """
    x, weights, stiffness = line
    w = weights.sum(axis=0)
    critical = 1 if phi is None else phi @ weights / w
    laplacian, damping, drive = -stiffness / w[:, None], np.full_like(x, alpha), bias + 0 * x
    damping[-1] += load / w[-1]
    drive[[0, -1]] += (feed / 2 + np.array([-field, field])) / w[[0, -1]]

    def acceleration(t: float, u: Array, v: Array) -> Array:
        return laplacian @ (u + beta * v) - damping * v - critical * np.sin(u) + drive

    def turn(u: Array) -> float:
        return np.sin((w @ u / w.sum() - 1) / 2)

    *_, times = evolve(acceleration, (0, end), *start(x), 1e-9, turn)
    return 4 * np.pi / (times[-1] - times[-3])


def fluxon_speed(length: float, alpha: float, bias: float) -> float:
    """A wave u(x + ct) on a ring has (1 − c²) u″ = αc u′ + sin u − γ."""
    x = np.linspace(-length / 2, length / 2, 801)

    def slopes(x: Array, y: Array, c: Array) -> Array:
        return np.array([y[1], (alpha * c * y[1] + np.sin(y[0]) - bias) / (1 - c**2)])

    def seam(left: Array, right: Array, c: Array) -> Array:
        """The last condition fixes the wave's place: it is at the seam, where u = π."""
        return np.r_[right - left - [2 * np.pi, 0], left[0] - np.pi]

    halves = (x - x[0]) / 0.5, (x - x[-1]) / 0.5
    guess = np.array([sum(map(kink, halves)), sum(4 / np.cosh(s) for s in halves)])
    wave = solve_bvp(slopes, seam, x, guess, [0.85], tol=1e-8, max_nodes=10**5)
    assert wave.success, wave.message
    return wave.p[0]


def results() -> Iterator[Result]:
    def fluxon(x: Array) -> tuple[Array, Array]:
        return kink((x - 5) / 0.6), 1.6 / 0.6 / np.cosh((x - 5) / 0.6)

    def chain(field: float) -> Callable[[Array], tuple[Array, float]]:
        return lambda x: (field * x, 2)

    line = elements(np.linspace(0, 10, 21), 8)
    for beta, used in (0, "0.597423"), (0.02, "0.578798"):
        yield f"zero-field step, beta = {beta}", voltage(line, fluxon, 400, 0.1, 0.4, beta), used

    line = elements(np.linspace(0, 20, 21), 10)
    for load, used in (0, "2.168008"), (0.3, "1.749123"):
        found = voltage(line, chain(3), 500, 0.1, 0.25, 0.02, field=3, load=load)
        yield f"flux flow, load = {load}", found, used
    found = voltage(line, chain(-3), 500, 0.1, 0.25, 0.02, field=-3, load=0.3)
    yield "flux flow toward the load", found, "2.02"

    line = elements(np.linspace(0, 10, 6), 12)
    found = voltage(line, lambda x: (0 * x, 0), 2000, 1, feed=3.999)
    yield "in-line feed just past critical", found, "0.01454"

    line = elements([0, 1, 2.03, 2.11, 2.19, 3, 4, 5], 8)
    spike = 20 * np.exp(-(((line[0] - 2.11) / 0.02) ** 2))
    yield "a spike in the bias", voltage(line, chain(1), 90, 0.4, 0.6 + spike, field=1), "1.6368"

    line = elements([0, 0.02, 1, 2, 3, 4, 5], [2, 10, 10, 10, 10, 10])
    found = voltage(line, chain(2), 520, 0.3, 0.5, field=2, phi=np.r_[11, np.ones(5)])
    yield "a narrow contact", found, "1.1387878"

    yield "speed of a fluxon on a ring", fluxon_speed(40, 0.05, 0.1), "0.843936"


if __name__ == "__main__":
    report(results())
