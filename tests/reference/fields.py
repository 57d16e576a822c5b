"""Field theory: an expanding background, collisions of φ⁴ kinks, and an oscillon."""

from collections.abc import Iterator

import numpy as np
from common import Array, Result, edge, elements, evolve, report
from scipy import sparse


def line(length: float, count: int, degree: int) -> tuple[Array, sparse.spmatrix]:
    """The points, and the Laplacian."""
    x, weights, stiffness = elements(np.linspace(0, length, count + 1), degree)
    return x, sparse.csr_matrix(-stiffness / weights.sum(axis=0)[:, None])


def expanding_background() -> float:
    """u(0) at t = 6, for u_tt + 4 u_t/t = u_xx − (t/3)⁴ sin u from rest at t = 3."""
    x, laplacian = line(20, 20, 12)

    def acceleration(t: float, u: Array, v: Array) -> Array:
        return laplacian @ u - 4 / t * v - (t / 3) ** 4 * np.sin(u)

    return evolve(acceleration, (3, 6), 2 * np.exp(-(x**2) / 4), 0)[0][0]


def bounces_twice(speed: float) -> bool:
    """For V = (1 − u²)²/2, from x = ±7 up to t = 300. The wall at x = 0 is a mirror."""
    x, laplacian = line(150, 75, 10)
    gamma = 1 / np.sqrt(1 - speed**2)
    u = -np.tanh(gamma * (x - 7))
    *_, crossings = evolve(
        lambda t, u, v: laplacian @ u + 2 * u * (1 - u * u),
        (0, 300),
        u,
        -speed * gamma * (1 - u**2),
        1e-7,
        lambda u: u[0],
    )
    return len(crossings) == 4


def oscillon_lifetime(h: float = 0.05, tau: float = 0.025) -> float:
    """When the energy inside r = 10 falls below 20, for u_tt + α u_t = Δu + u − u³ in a ball.

    It takes finite volumes, and the leapfrog rule with v at half steps.
    """
    faces = h * np.arange(round(90 / h) + 1)
    r, areas = faces[1:] - h / 2, 4 * np.pi * faces[1:-1] ** 2
    volumes, inside = 4 * np.pi / 3 * np.diff(faces**3), round(10 / h)
    difference = sparse.diags([-1.0, 1.0], [0, 1], (len(r) - 1, len(r)))
    laplacian = (sparse.diags(-1 / volumes) @ difference.T @ sparse.diags(areas / h)) @ difference
    loss = tau / 2 * 3e-4 * np.maximum(r - 30, 0) ** 2
    keep, kick = (1 - loss) / (1 + loss), tau / (1 + loss)

    def force(u: Array) -> Array:
        return laplacian @ u + u * (1 - u * u)

    u = -1 + 2 * np.exp(-((r / 2.7) ** 2))
    v = -tau / 2 * force(u)
    for t in range(1, 10000):
        for _ in range(round(1 / tau)):
            v = keep * v + kick * force(u)
            u = u + tau * v
        density = (v + tau / 2 * force(u)) ** 2 / 2 + (1 - u * u) ** 2 / 4
        bending = areas * np.diff(u) ** 2 / (2 * h)
        if (volumes * density)[:inside].sum() + bending[:inside].sum() < 20:
            return t
    return np.inf


def results() -> Iterator[Result]:
    yield "expanding background: u(0)", expanding_background(), "0.347947"
    yield "two-bounce window: least speed", edge(bounces_twice, 0.194, 0.191, 1e-5), "0.1926"
    yield "two-bounce window: greatest speed", edge(bounces_twice, 0.202, 0.205, 1e-5), "0.2034"
    yield "oscillon: lifetime", oscillon_lifetime(), "5849"


if __name__ == "__main__":
    report(results())
