"""What the reference programs share. None of them uses the library."""

import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.polynomial import Legendre
from scipy.integrate import solve_ivp

Array = np.ndarray
# A name, the number found, and the number as the tests write it.
Result = tuple[str, float, str]


def report(results: Iterable[Result]) -> None:
    """Prints the results, and fails unless each rounds to the digits that the tests give."""
    failed = False
    for name, found, used in results:
        digits = -Decimal(used).as_tuple().exponent
        agrees = abs(found - float(used)) <= 0.51 * 10.0**-digits
        failed |= not agrees
        verdict = "ok  " if agrees else "MISS"
        print(f"{verdict} {name:48} {found:17.{digits + 2}f}   tests: {used}", flush=True)
    sys.exit(int(failed))


def kink(s: Array) -> Array:
    return 4 * np.arctan(np.exp(s))


def edge(holds: Callable[[float], bool], inside: float, outside: float, within: float) -> float:
    """Where a property stops holding, by bisection."""
    assert holds(inside) and not holds(outside)
    while abs(outside - inside) > within:
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return (inside + outside) / 2


def evolve(
    acceleration: Callable[[float, Array, Array], Array],
    span: tuple[float, float],
    u: Any,
    v: Any,
    tolerance: float = 1e-12,
    event: Callable[[Array], float] | None = None,
) -> tuple[Array, Array, Array]:
    """Solves u″ = acceleration(t, u, u′). Gives the last u and u′, and when event(u) = 0."""
    start = np.concatenate(np.broadcast_arrays(np.atleast_1d(u), v))
    n = len(start) // 2
    run = solve_ivp(
        lambda t, y: np.concatenate([y[n:], acceleration(t, y[:n], y[n:])]),
        span,
        start,
        "DOP853",
        t_eval=span[1:],
        events=[lambda t, y: event(y[:n])] if event else None,
        rtol=tolerance,
        atol=tolerance,
    )
    assert run.success, run.message
    return run.y[:n, 0], run.y[n:, 0], run.t_events[0] if event else np.empty(0)


def elements(edges: Any, degrees: Any) -> tuple[Array, Array, Array]:
    """Gauss–Lobatto spectral elements on a line with free ends.

    Gives the points, each element's weights as a row, and the stiffness K. With w the sum of the
    rows, u_xx = (flux − Ku)/w.
    """
    degrees = np.broadcast_to(degrees, len(edges) - 1)
    size = degrees.sum() + 1
    x, weights, stiffness = np.zeros(size), np.zeros((len(degrees), size)), np.zeros((size, size))
    for i, p in enumerate(degrees):
        legendre, half = Legendre.basis(p), (edges[i + 1] - edges[i]) / 2
        nodes = np.r_[-1, legendre.deriv().roots(), 1]
        values, own = legendre(nodes), slice(degrees[:i].sum(), degrees[: i + 1].sum() + 1)
        slope = np.outer(values, 1 / values) / (nodes[:, None] - nodes + np.eye(p + 1)) / half
        slope -= np.diag(slope.sum(axis=1))
        x[own] = edges[i] + half * (1 + nodes)
        weights[i, own] = 2 * half / (p * (p + 1) * values**2)
        stiffness[own, own] += slope.T @ (weights[i, own, None] * slope)
    return x, weights, stiffness
