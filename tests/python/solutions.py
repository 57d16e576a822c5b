"""Exact solutions, as functions of the coordinates and the time."""

import sys

import numpy as np
import sgnb


def kink(x):
    return 4 * np.arctan(np.exp(x))


def breather(x, t):
    return 4 * np.arctan(0.8 * np.cos(0.6 * t) / (0.6 * np.cosh(0.8 * x)))


def reflection(x, t):
    """A kink meets its mirror image at the wall x = 0, when t = 6."""
    gamma = 1.25
    return 4 * np.arctan(np.sinh(0.6 * gamma * (t - 6)) / (0.6 * np.cosh(gamma * x)))


def line_soliton(x, y, t):
    return kink(x + y - t)


def start(exact):
    """u0 and v0. A complex step gives the derivative to round-off, but Wine has no cexp."""

    def by_differences(*x):
        weights = enumerate((45, -9, 1), 1)
        return sum(w * (exact(*x, k / 256) - exact(*x, -k / 256)) for k, w in weights) * 256 / 60

    def by_complex_step(*x):
        return exact(*x, 1e-30j).imag * 1e30

    return lambda *x: exact(*x, 0), by_differences if sys.platform == "win32" else by_complex_step


def line_soliton_model(**grid):
    def slope(x, y, t):
        return 2 / np.cosh(x + y - t)

    inward = sgnb.Free(lambda *point: -slope(*point))
    walls = {"left": inward, "bottom": inward, "right": slope, "top": slope}
    return sgnb.Model(sgnb.Grid(x=(-7, 7), y=(-7, 7), **grid), walls=walls)


def error_of(run, exact):
    axes = [run.grid.x] if run.grid.y is None else np.meshgrid(run.grid.x, run.grid.y)
    return max(np.abs(u - exact(*axes, t)).max() for u, t in zip(run.u, run.t, strict=True))
