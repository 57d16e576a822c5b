"""Descriptions of walls, drives and potentials, to give to a `Model`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ._grid import Grid
from ._values import Array, Field

# A number, a Table, or a vectorised function of the coordinates and then the time.
WallValue = float | Callable[..., ArrayLike]


@dataclass(frozen=True)
class Free:
    """A wall with ∂u/∂n + kappa u + c u_t = flux. The flux is a current, and c a resistive load.

    The flux is a number, a `Table`, or a function of the wall's coordinates and then the time:
    f(x, t) on a line, and f(x, y, t) in a plane. One that names only t gets just that.
    """

    flux: WallValue = 0
    kappa: float = 0
    c: float = 0


@dataclass(frozen=True)
class Fixed:
    """A wall with u = value. That takes the same forms as the flux of a `Free` wall."""

    value: WallValue = 0


@dataclass(frozen=True)
class Drive:
    """Adds profile * signal(t) to the right-hand side. A `Table` is the fastest signal."""

    signal: Callable[[float], float]
    profile: Field = 1


@dataclass(frozen=True)
class AcDrive:
    """Adds profile * amplitude * sin(omega t + phase) to the right-hand side, at the speed of C."""

    amplitude: float
    omega: float
    phase: float = 0
    profile: Field = 1


@dataclass(frozen=True)
class Polynomial:
    """V = Σ coefficients[k] u^k, for a solution that keeps |u| within `range`."""

    coefficients: Sequence[float]
    range: float


@dataclass(frozen=True)
class Harmonics:
    """V' = Σ sines[k - 1] sin ku + cosines[k - 1] cos ku."""

    sines: Sequence[float] = ()
    cosines: Sequence[float] = ()


@dataclass(frozen=True)
class Potential:
    """Any V, from vectorised functions for V and V', and a bound on |V''|. The slowest kind."""

    value: Callable[[Array], ArrayLike]
    slope: Callable[[Array], ArrayLike]
    curvature: float


NAMED_POTENTIALS: dict[str, Polynomial | None] = {
    "sine-gordon": None,
    "klein-gordon": Polynomial((0, 0, 0.5), 1e15),  # u²/2
    "phi4": Polynomial((0.5, 0, -1, 0, 0.5), 2.5),  # (u² - 1)²/2
    "phi6": Polynomial((0, 0, 0.5, 0, -1, 0, 0.5), 1.8),  # u² (u² - 1)²/2
}

Wall = Free | Fixed | WallValue
SIDES = ("left", "right", "bottom", "top", "rim")  # by sgnb_side


def walls_of(walls: Mapping[str, Wall] | Wall | None, grid: Grid) -> dict[str, Free | Fixed]:
    """By side, for those that are given."""
    if walls is not None and not isinstance(walls, Mapping):
        sides = (side for side in range(2 * grid.ndim) if "xy"[side // 2] not in grid.periodic)
        walls = {SIDES[side]: walls for side in sides}
    return {k: w if isinstance(w, Free | Fixed) else Free(w) for k, w in (walls or {}).items()}
