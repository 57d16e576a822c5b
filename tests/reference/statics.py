"""Critical currents by shooting, and the Peierls–Nabarro barrier."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from common import Array, Result, edge, evolve, kink, report
from scipy.optimize import fsolve


def critical_current(
    edges: list[float],
    field: float,
    phi: Callable[[float], float] = lambda x: 1,
    second: float = 0,
    inline: bool = False,
) -> float:
    """The largest current with a solution of u″ = φ (sin u + second sin 2u) − γ.

    The current I is spread as γ = I/L, or half of it enters at each end. φ may jump at the edges.
    The currents that have a solution form an interval, by the maximum principle.
    """

    def has_state(current: float) -> bool:
        bias, flux = (0, current / 2) if inline else (current / (edges[-1] - edges[0]), 0)
        u, slope = np.linspace(0, 2 * np.pi, 8000), field + flux

        def curvature(x: float, u: Array, slope: Array) -> Array:
            return phi(x) * (np.sin(u) + second * np.sin(2 * u)) - bias

        for right, left in pairwise(reversed(edges)):
            u, slope, _ = evolve(curvature, (right - 1e-12, left + 1e-12), u, slope, 1e-10)
        return slope.min() <= field - flux <= slope.max()

    return edge(has_state, 0, 5, 2e-7 if inline else 2e-5)


def lattice_energy(centre: float) -> float:
    """Of a kink on the sites of a lattice with h = 1. The start's symmetry keeps it in place."""

    def force(u: Array) -> Array:
        return np.diff(np.r_[u[0], u, u[-1]], 2) - np.sin(u)

    u = fsolve(force, kink(np.arange(-30, 31) - centre), xtol=1e-10)
    return (np.diff(u) ** 2).sum() / 2 + (1 - np.cos(u)).sum()


def results() -> Iterator[Result]:
    for field, used in (0, "3.99855"), (0.5, "2.99961"), (1.5, "1.13255"), (2.5, "0.56277"):
        yield f"in-line junction, H = {field}", critical_current([0, 10], field, inline=True), used

    def contacts(x: float) -> float:
        return (x < 0.6) + 4 * (x > 5.4)

    yield "second harmonic", critical_current([0, 3], 1, second=-1), "3.414"
    yield "0-pi junction", critical_current([-2, 0, 2], 3.5, np.sign), "0.191"
    yield "two contacts", critical_current([0, 0.6, 5.4, 6], 0, contacts), "2.690"
    yield "ramp", critical_current([0, 4], 3.3, lambda x: 1 + 0.1 * (x - 2)), "0.218"
    yield "Peierls-Nabarro barrier", lattice_energy(0) - lattice_energy(0.5), "0.025364"


if __name__ == "__main__":
    report(results())
