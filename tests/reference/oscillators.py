"""Problems with one degree of freedom: a pendulum, a point junction or a single mode."""

from collections.abc import Callable, Iterator

import numpy as np
from common import Array, Result, edge, evolve, report
from scipy.integrate import cumulative_trapezoid, trapezoid
from scipy.optimize import brentq, fsolve, minimize_scalar


def floquet_trace(stiffness: Callable[[float], float], period: float) -> float:
    """Of the map over one period of u″ = −stiffness(t) u. It is stable while |trace| < 2."""
    u, v, _ = evolve(lambda t, u, v: -stiffness(t) * u, (0, period), [1, 0], [0, 1])
    return u[0] + v[1]


def mathieu_growth() -> float:
    """Of the mode cos x, while φ = 1 + 0.2 cos 2√2 t."""
    period = np.pi / np.sqrt(2)
    trace = floquet_trace(lambda t: 2 + 0.2 * np.cos(2 * np.pi * t / period), period)
    return np.arccosh(-trace / 2) / period


def stands_upright(depth: float) -> bool:
    return abs(floquet_trace(lambda t: -1 - depth * np.cos(10 * t), np.pi / 5)) < 2


def deepened_pendulum() -> float:
    """From rest at u = 2, with φ = 1 up to t = 5 and then 4 up to t = 10."""
    u, v, _ = evolve(lambda t, u, v: -np.sin(u), (0, 5), 2, 0)
    return evolve(lambda t, u, v: -4 * np.sin(u), (5, 10), u, v)[0][0]


def shapiro_width(n: int) -> float:
    """The range of γ in which u″ + u′/2 + sin u = γ + 4 sin 2t can make n turns in a period."""

    def bias(phase: float) -> float:
        def gap(unknowns: Array) -> Array:
            speed, gamma = unknowns
            u, v, _ = evolve(
                lambda t, u, v: gamma + 4 * np.sin(2 * t) - v / 2 - np.sin(u),
                (0, np.pi),
                phase,
                speed,
            )
            return np.r_[u - phase - 2 * np.pi * n, v - speed]

        return fsolve(gap, [2 * n - 2, n])[1]

    def least(f: Callable[[float], float]) -> float:
        near = min(np.arange(0, 6.5, 0.5), key=f)
        return minimize_scalar(f, bounds=(near - 0.5, near + 0.5), method="bounded").fun

    return -least(lambda phase: -bias(phase)) - least(bias)


def kramers_mean(alpha: float, temperature: float, first: float, ramp: float) -> float:
    """The mean bias of escape, at Kramers' rate for moderate damping, with dγ/dt = ramp."""
    bias = np.linspace(first, 1, 30001)
    curvature = np.sqrt(1 - bias**2)
    barrier = 2 * (curvature - bias * np.arccos(bias))
    attempts = (np.sqrt(alpha**2 / 4 + curvature) - alpha / 2) / (2 * np.pi)
    escapes = cumulative_trapezoid(attempts * np.exp(-barrier / temperature), bias, initial=0)
    return first + trapezoid(np.exp(-escapes / ramp), bias)


def stability_limit(kicks: list[float], drifts: list[float]) -> float:
    """The first ωτ at which a symmetric splitting is unstable on u″ = −ω²u.

    The lists are the outer coefficients. Those in the middle make each kind sum to 1.
    """

    def whole(outer: list[float], count: int) -> list[float]:
        middle = count - 2 * len(outer)
        return outer + [(1 - 2 * sum(outer)) / middle] * middle + outer[::-1]

    count = len(kicks) + len(drifts) + 2

    def excess(step: Array) -> Array:
        u, v = np.multiply.outer(np.eye(2), np.ones_like(step))
        for kick, drift in zip(whole(kicks, count), [*whole(drifts, count - 1), 0], strict=True):
            v = v - kick * step * u
            u = u + drift * step * v
        return abs(u[0] + v[1]) - 2

    steps = np.arange(0.1, 4, 1e-5)
    first = np.argmax(excess(steps) > 0)
    return brentq(excess, steps[first - 1], steps[first], xtol=1e-14)


# S. Blanes and P. C. Moan, J. Comput. Appl. Math. 142 (2002) 313: SRKN6b and SRKN11b.
KICKS_4 = [0.0829844064174052, 0.396309801498368, -0.0390563049223486]
DRIFTS_4 = [0.245298957184271, 0.604872665711080]
KICKS_6 = [0.0414649985182624, 0.198128671918067, -0.0400061921041533, 0.0752539843015807]
KICKS_6 += [-0.0115113874206879]
DRIFTS_6 = [0.123229775946271, 0.290553797799558, -0.127049212625417, -0.246331761062075]
DRIFTS_6 += [0.357208872795928]


def results() -> Iterator[Result]:
    yield "Mathieu: rate of growth", mathieu_growth(), "0.035344988"
    yield "Kapitza: least depth", edge(stands_upright, 30, 10, 1e-7), "14.2038"
    yield "Kapitza: greatest depth", edge(stands_upright, 30, 50, 1e-7), "47.0774"
    yield "pendulum in a well that deepens", deepened_pendulum(), "0.96945"
    yield "width of the first Shapiro step", shapiro_width(1), "0.852"
    yield "width of the second Shapiro step", shapiro_width(2), "0.2173"
    yield "Kramers: mean switching current", kramers_mean(0.5, 0.02, 0.7, 5e-5), "0.8803"
    yield "limit on omega tau at order 4", stability_limit(KICKS_4, DRIFTS_4), "3.16346506656"
    yield "limit on omega tau at order 6", stability_limit(KICKS_6, DRIFTS_6), "3.14143108775"


if __name__ == "__main__":
    report(results())
