"""Numbers that belong to a discrete scheme of order 2, and the limit of the ring's energy."""

from collections.abc import Callable, Iterator

import numpy as np
from common import Array, Result, kink, report
from scipy import sparse
from scipy.integrate import dblquad
from scipy.sparse.linalg import factorized

H, TAU = 0.5, 0.01


def moving(s: Array, rate: float, phi: Array | float = 1) -> tuple[Array, Array, Array | float]:
    return kink(s), rate / np.cosh(s), phi


def rings(x: Array, dy: Array) -> tuple[Array, Array, Array | float]:
    return moving((4 - np.hypot(abs(x + 10) - 7, dy)) / 0.436, 4.13)


# The ranges of x and y, the end, and (u, v, φ) at the start.
EXPERIMENTS = {
    "two_lines": ((-6, 6), (-6, 6), 7, lambda x, y: (kink(x) + kink(y), 0 * x, 1)),
    "perturbed_line": (
        (-7, 7),
        (-7, 7),
        11,
        lambda x, y: moving(x + 1 - 2 / np.cosh(y + 7) - 2 / np.cosh(y - 7), 0),
    ),
    "inhomogeneous": (
        (-7, 7),
        (-7, 7),
        18,
        lambda x, y: moving((x - 3.5) / 0.954, 0.629, 1 + np.cosh(np.hypot(x, y)) ** -2),
    ),
    "ring": ((-7, 7), (-7, 7), 12.6, lambda x, y: moving(3 - np.hypot(x, y), 0)),
    "two_rings": ((-30, 10), (-21, 7), 8, lambda x, y: rings(x, y + 7)),
    "four_rings": ((-30, 10), (-30, 10), 10, lambda x, y: rings(x, abs(y + 10) - 7)),
}
QUANTITIES = "first energy", "last energy", "mean of u", "maximum of u"
USED = {
    ("two_lines", "cc"): "175.338334396 175.333630625 6.283185307 12.229938503",
    ("two_lines", "sbp2"): "175.339004917 175.340276434 6.283185307 12.252915152",
    ("perturbed_line", "cc"): "121.929981838 121.929774676 3.384252845 6.601952392",
    ("perturbed_line", "sbp2"): "121.930374825 121.930416778 3.379255308 6.607208849",
    ("inhomogeneous", "cc"): "117.036276721 117.036366428 3.054533362 6.288028278",
    ("inhomogeneous", "sbp2"): "117.056887987 117.056886947 3.057428298 6.288779152",
    ("ring", "cc"): "150.249969575 150.244892219 0.583062270 3.855556518",
    ("ring", "sbp2"): "150.274728251 150.275838637 0.548550537 3.934324679",
    ("two_rings", "cc"): "909.798930294 909.815962456 2.642903563 7.425010465",
    ("two_rings", "sbp2"): "910.534605859 910.533110447 2.566445738 7.487527772",
    ("four_rings", "cc"): "1819.597422445 1819.605149035 3.504594852 14.743062690",
    ("four_rings", "sbp2"): "1821.068926735 1821.070183037 3.423498295 14.830719089",
}


def axis(lower: float, upper: float, scheme: str) -> tuple[Array, Array, sparse.spmatrix]:
    """The points, the weights and the stiffness, on cell centres or on vertices."""
    n = round((upper - lower) / H) + (scheme == "sbp2")
    weights = np.full(n, H)
    if scheme == "sbp2":
        weights[[0, -1]] /= 2
    difference = sparse.diags([-1.0, 1.0], [0, 1], (n - 1, n))
    return lower + H * (np.arange(n) + (scheme == "cc") / 2), weights, difference.T @ difference / H


def sav(
    laplacian: sparse.spmatrix, w: Array, phi: Array, u: Array, v: Array, steps: int
) -> tuple[Array, Array]:
    """The paper's SAV. With d = (u⁺ − u)/2 and b = φ sin z / √(φ, 1 − cos z), a step is

    d − τ²/4 Δd = τ/2 v + τ²/4 (Δu − b (R + (b, d)/2)),    R⁺ = R + (b, d).
    """
    solve = factorized((sparse.identity(len(u)) - TAU**2 / 4 * laplacian).tocsc())
    r, d = np.sqrt(w @ (phi * (1 - np.cos(u)))), TAU / 2 * v
    for _ in range(steps):
        z = u + d  # (3u − u⁻)/2, or u + τv/2 in the first step
        b = phi * np.sin(z) / np.sqrt(w @ (phi * (1 - np.cos(z))))
        p, q = solve(TAU / 2 * v + TAU**2 / 4 * (laplacian @ u - r * b)), solve(TAU**2 / 8 * b)
        gain = (w * b) @ p / (1 + (w * b) @ q)
        d = p - gain * q
        u, v, r = u + 2 * d, 4 / TAU * d - v, r + gain
    return u, v


def midpoint(
    laplacian: sparse.spmatrix,
    force: Callable[[Array], Array],
    u: Array,
    v: Array,
    steps: int,
    tau: float = TAU,
    alpha: float = 0,
) -> tuple[Array, Array]:
    """The implicit midpoint rule: (1 + ατ/2 − τ²/4 Δ) d = τ/2 v + τ²/4 (Δu + force(u + d))."""
    matrix = (1 + alpha * tau / 2) * sparse.identity(len(u)) - tau**2 / 4 * laplacian
    solve = factorized(matrix.tocsc())
    for _ in range(steps):
        d, known = tau / 2 * v, tau / 2 * v + tau**2 / 4 * (laplacian @ u)
        for _ in range(4):  # each round divides the error by about 4/τ²
            d = solve(known + tau**2 / 4 * force(u + d))
        u, v = u + 2 * d, 4 / tau * d - v
    return u, v


def experiment(name: str, scheme: str) -> tuple[float, ...]:
    """SAV on CC, or the midpoint rule on SBP2."""
    x_range, y_range, end, start = EXPERIMENTS[name]
    (x, wx, mx), (y, wy, my) = axis(*x_range, scheme), axis(*y_range, scheme)
    w = np.kron(wy, wx)
    stiffness = sparse.kron(sparse.diags(wy), mx) + sparse.kron(my, sparse.diags(wx))
    laplacian, steps = (sparse.diags(-1 / w) @ stiffness).tocsr(), round(end / TAU)
    u0, v0, phi = start(*(points.ravel() for points in np.meshgrid(x, y)))

    def energy(u: Array, v: Array) -> float:
        return w @ (v**2 / 2 + phi * (1 - np.cos(u))) + u @ (stiffness @ u) / 2

    if scheme == "cc":
        u, v = sav(laplacian, w, phi, u0, v0, steps)
    else:
        u, v = midpoint(laplacian, lambda u: -phi * np.sin(u), u0, v0, steps)
    return energy(u0, v0), energy(u, v), u.mean(), u.max()


def fast_fluxon() -> float:
    """The voltage of a ring with L = 40, α = 0.05 and γ = 0.5, on CC with h = τ = 0.1."""
    n, h, tau = 400, 0.1, 0.1
    laplacian = sparse.diags([1.0, 1, -2, 1, 1], [1 - n, -1, 0, 1, n - 1], (n, n), "csr") / h**2
    drive = np.full(n, 0.5)
    drive[[0, -1]] += np.array([-2, 2]) * np.pi / h**2  # u(x + L) = u(x) + 2π
    u, v, phases = kink(h * (np.arange(n) + 0.5) - 20), np.zeros(n), []
    for _ in range(2):
        u, v = midpoint(laplacian, lambda u: drive - np.sin(u), u, v, 5000, tau, 0.05)
        phases.append(u.mean())
    return (phases[1] - phases[0]) / (5000 * tau)


def ring_energy() -> float:
    """The density is 4 sech²(3 − r). This integrates it over an eighth of the square."""

    def density(r: float, angle: float) -> float:
        return 4 * r / np.cosh(3 - r) ** 2

    return 8 * dblquad(density, 0, np.pi / 4, 0, lambda angle: 7 / np.cos(angle))[0]


def results() -> Iterator[Result]:
    for (name, scheme), used in USED.items():
        for what, *values in zip(QUANTITIES, experiment(name, scheme), used.split(), strict=True):
            yield f"{name}, {scheme}: {what}", *values
    yield "ring: energy as h tends to 0", ring_energy(), "150.805353"
    yield "fast fluxon: voltage", fast_fluxon(), "0.1523"


if __name__ == "__main__":
    report(results())
