"""Seeded problems whose answers are known, for the promise that a tolerance makes.

Each maker gives a model, u0, v0, the end time and the exact u(*point, t).
"""

import numpy as np
import sgnb
from numpy.polynomial.legendre import leggauss

NODES, WEIGHTS = leggauss(200)


def line(rng, lower, upper, **more):
    scheme = rng.choice(["cc", "sbp2", "sbp4", "sbp6_opt", "sbp6_opt", "sbp6_opt"])
    return sgnb.Grid(x=(lower, upper), h=rng.uniform(0.08, 0.25), **{"scheme": scheme, **more})


def root(f, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if f(middle) * f(low) > 0 else (low, middle)
    return low


def images(f, length, x):
    """The even and periodic continuation of f from (0, length)."""
    return f(np.abs((x + length) % (2 * length) - length))


def duhamel(signal, breaks, omega, t):
    """u'' + omega² u = signal from rest, where the signal is smooth between the breaks."""
    ends, total = np.clip([0, *breaks, t], 0, t), 0
    for a, b in zip(ends, ends[1:], strict=False):
        s = a + (b - a) * (NODES + 1) / 2
        total += (
            (b - a) / 2 * WEIGHTS @ (np.vectorize(signal, [float])(s) * np.sin(omega * (t - s)))
        )
    return total / omega


def breather(rng):
    w, place = rng.uniform(0.4, 0.8), rng.uniform(-2, 2)
    k = np.sqrt(1 - w * w)

    def exact(x, t):
        return 4 * np.arctan(k * np.cos(w * t) / (w * np.cosh(k * (x - place))))

    return line(rng, -35, 35), lambda x: exact(x, 0), 0, rng.uniform(2, 8), exact


def kink_on_a_ring(rng):
    speed = rng.uniform(-0.8, 0.8)
    gamma = 1 / np.sqrt(1 - speed**2)

    def exact(x, t):
        return 4 * np.arctan(np.exp(gamma * (x - speed * t)))

    model = sgnb.Model(line(rng, -25, 25, periodic="x"), winding=1)
    return model, lambda x: exact(x, 0), lambda x: -2 * speed * gamma / np.cosh(gamma * x), 5, exact


def travelling(rng, u0):
    def exact(x, t):
        return (images(u0, 10, x - t) + images(u0, 10, x + t)) / 2

    return sgnb.Model(line(rng, 0, 10), phi=0), u0, 0, rng.uniform(1, 8), exact


def pulse(rng):
    place, width = rng.uniform(4, 6), rng.uniform(0.5, 0.9)
    return travelling(rng, lambda x: np.exp(-(((x - place) / width) ** 2)))


def needle(rng):
    """Small and narrow, on a smooth wave."""
    place, width = rng.uniform(2, 8), 10 ** rng.uniform(-2.5, -1)
    return travelling(
        rng, lambda x: np.cos(np.pi * x / 5) + 0.05 * np.exp(-(((x - place) / width) ** 2))
    )


def plucked(rng):
    """A corner, which may be too slight to show on the first grids."""
    place, height = rng.uniform(3, 7), 10 ** rng.uniform(-3, 0)
    return travelling(rng, lambda x: np.cos(np.pi * x) + height * np.maximum(1 - abs(x - place), 0))


def struck(rng):
    a, width = rng.uniform(8, 10), 10 ** rng.uniform(-1.5, 0.5)

    def exact(x, t):
        return (np.clip(x + t, a, a + width) - np.clip(x - t, a, a + width)) / 2

    model = sgnb.Model(line(rng, 0, 20), phi=0)
    return model, 0, lambda x: 1.0 * ((a < x) & (x < a + width)), rng.uniform(1, 6), exact


def wall_flux(rng):
    """Sudden, at the start or later, or else rising from zero; beside a smooth wave."""
    on, g, w = rng.choice([0, rng.uniform(0, 2)]), 10 ** rng.uniform(-2.5, 0), rng.uniform(1, 3)
    flux, gathered = [
        (g if on == 0 else lambda t: g * (t > on), lambda s: g * s),
        (sgnb.Table([on, on], [0, g]), lambda s: g * s),
        (lambda x, t: g * np.sin(w * max(t - on, 0)), lambda s: g * (1 - np.cos(w * s)) / w),
    ][rng.integers(3)]

    def exact(x, t):
        return np.cos(np.pi * x) * np.cos(np.pi * t) + gathered(np.maximum(t - on - x, 0))

    model = sgnb.Model(line(rng, 0, 10), phi=0, walls={"left": flux})
    return model, lambda x: exact(x, 0), 0, rng.uniform(3, 8), exact


def driven(rng, signal, breaks):
    k = np.pi * rng.integers(3) / 4
    drive = sgnb.Drive(signal, lambda x: np.cos(k * x))
    model = sgnb.Model(line(rng, 0, 8), potential="klein-gordon", drive=drive)
    return model, 0, 0, 8, lambda x, t: np.cos(k * x) * duhamel(signal, breaks, np.hypot(1, k), t)


def smooth_drive(rng):
    w, when, width = rng.uniform(0, 8), rng.uniform(2, 6), 10 ** rng.uniform(-1.7, 0)
    breaks = [when - 6 * width, when + 6 * width]
    return driven(
        rng, lambda t: np.cos(w * t) * np.exp(-(((t - when) / width) ** 2)) / width, breaks
    )


def switched_drive(rng):
    on, length, w = rng.uniform(0, 6), 10 ** rng.uniform(-2.5, 1), rng.choice([0, 2.5])
    height = 1 / min(length, 1)
    return driven(rng, lambda t: height * np.cos(w * t) * (on < t < on + length), [on, on + length])


def quench(rng):
    when, omega = rng.uniform(0.5, 4), rng.uniform(0.5, 3)
    factor = {"phi": lambda t: 1 if t < when else omega**2}

    def exact(x, t):
        s = omega * (t - when)
        late = np.cos(when) * np.cos(s) - np.sin(when) * np.sin(s) / omega
        return 0 * x + (np.cos(t) if t < when else late)

    return sgnb.Model(line(rng, 0, 3), potential="klein-gordon", modulate=factor), 1, 0, 6, exact


def semifluxon(rng):
    place, offset = rng.uniform(-1, 1), np.log(np.tan(np.pi / 8))

    def exact(x, t):
        tail = 4 * np.arctan(np.exp(offset - abs(x - place)))
        return np.where(x < place, tail, np.pi - tail)

    model = sgnb.Model(line(rng, -20, 20), phi=lambda x: np.sign(place - x))
    return model, lambda x: exact(x, 0), 0, rng.uniform(2, 10), exact


def two_media(rng):
    """The lowest mode that is not uniform, where the mass and the stiffness jump."""
    place, m, a = rng.uniform(1, 4), rng.uniform(0.5, 4), rng.choice([1, rng.uniform(0.5, 3)])
    n = np.sqrt(m / a)

    def mismatch(k):
        left, right = k * place, n * k * (5 - place)
        return np.sin(left) * np.cos(right) + a * n * np.cos(left) * np.sin(right)

    ks = np.linspace(0.01, 3, 300)
    k = root(mismatch, 0.01, ks[np.argmax(mismatch(ks) < 0)])

    def exact(x, t):
        s = n * k * (x - place)
        beyond = np.cos(k * place) * np.cos(s) - np.sin(k * place) * np.sin(s) / (a * n)
        omega = np.hypot(k, 1)
        return np.where(x < place, np.cos(k * x), beyond) * np.cos(omega * t)

    mass, stiffness = (lambda x, c=c: np.where(x < place, 1, c) for c in (m, a))
    grid = line(rng, 0, 5, scheme=rng.choice(["cc", "sbp2"]), mass=mass, stiffness=stiffness)
    return sgnb.Model(grid, potential="klein-gordon"), lambda x: exact(x, 0), 0, 6, exact


def patch_of_force(rng):
    a, width = rng.uniform(0.1, 4), 10 ** rng.uniform(-1.5, 0.3)
    k = np.pi * np.arange(1, 20000) / 6
    terms = (np.sin(k * (a + width)) - np.sin(k * a)) / (3 * k) / (1 + k * k)

    def force(x, t=0):
        return 1.0 * ((a < x) & (x < a + width))

    def exact(x, t):
        waves = np.cos(np.outer(x, k)) @ (terms * (1 - np.cos(np.hypot(1, k) * t)))
        return width / 6 * (1 - np.cos(t)) + waves

    way = "source" if rng.random() < 0.2 else "bias"
    return sgnb.Model(line(rng, 0, 6), potential="klein-gordon", **{way: force}), 0, 0, 3, exact


def plane_wave(rng):
    kx, ky = np.pi * rng.integers(1, 4, 2) / [4, 3]
    grid = sgnb.Grid(x=(0, 4), y=(0, 3), h=0.2, scheme=rng.choice(["sbp4", "sbp6_opt"]))

    def exact(x, y, t):
        return np.cos(kx * x) * np.cos(ky * y) * np.cos(np.sqrt(1 + kx**2 + ky**2) * t)

    return sgnb.Model(grid, potential="klein-gordon"), lambda x, y: exact(x, y, 0), 0, 2, exact


def semifluxon_in_a_plane(rng):
    model, _, _, _, along = semifluxon(rng)
    grid = sgnb.Grid(x=(0, 1), y=(-12, 12), h=0.3, scheme=rng.choice(["cc", "sbp2"]))
    model = sgnb.Model(grid, phi=lambda x, y: model.phi(y))
    return model, lambda x, y: along(y, 0), 0, 3, lambda x, y, t: along(y, t)


def disc(rng):
    order, k = [(0, 3.8317059702075), (1, 1.8411837813407), (2, 3.0542369282271)][rng.integers(3)]
    x0, y0 = rng.uniform(-0.05, 0.05, 2)
    angles = np.pi * (np.arange(16) + 0.5) / 16

    def exact(x, y, t):
        r = np.hypot(x - x0, y - y0)
        bessel = sum(np.cos(order * s - k * r * np.sin(s)) for s in angles) / len(angles)
        return bessel * np.cos(order * np.arctan2(y - y0, x - x0)) * np.cos(k * t)

    box, cells = (-1.1, 1.1), rng.integers(24, 36)
    grid = sgnb.Grid(x=box, y=box, cells=cells, level=lambda x, y: np.hypot(x - x0, y - y0) - 1)
    return sgnb.Model(grid, phi=0), lambda x, y: exact(x, y, 0), 0, rng.uniform(0.5, 2), exact


# With the powers of ten between which its tolerance is drawn.
SMOOTH = {
    breather: (-5, -2),
    kink_on_a_ring: (-5, -2),
    pulse: (-5, -2),
    smooth_drive: (-5, -2),
    plane_wave: (-6, -2),
    disc: (-3, -2),
}
ROUGH = {
    **dict.fromkeys((switched_drive, quench, semifluxon, patch_of_force), (-5, -2)),
    **dict.fromkeys((needle, plucked, struck, wall_flux, two_media), (-4, -1.5)),
    semifluxon_in_a_plane: (-3.3, -2),
}
MAKERS = [*SMOOTH, *ROUGH]


def trial(seed, max_work=2e9):
    """The maker, the tolerance, and the estimate and the true error, or else the refusal."""
    rng, maker = np.random.default_rng(seed), MAKERS[seed % len(MAKERS)]
    model, u0, v0, t_end, exact = maker(rng)
    tolerance = 10 ** rng.uniform(*{**SMOOTH, **ROUGH}[maker])
    frames, max_work = rng.choice([2, 5, 21]), 2e10 if maker in SMOOTH else max_work
    try:
        run = sgnb.solve(
            model, u0, v0, t_end=t_end, frames=frames, tolerance=tolerance, max_work=max_work
        )
    except sgnb.ToleranceError as refusal:
        return maker, tolerance, refusal
    points, inside = np.meshgrid(*[run.grid.x, run.grid.y][: run.grid.ndim]), run.grid.volumes > 0
    error = max(abs(u - exact(*points, t))[inside].max() for t, u in zip(run.t, run.u, strict=True))
    return maker, tolerance, (run.error, error)
