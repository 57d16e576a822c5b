"""Estimates an error from the changes between levels, once they shrink at a steady rate.

If each level divides the error by r, then the last level's error is its change from the one before,
over r - 1.
"""

import math

import numpy as np

from ._grid import Grid
from ._planning import Plan
from ._survey import Flaw
from ._values import Array

FACTOR = 1.5
SAFETY = 2
# The orders that a scheme keeps beside its walls.
WALL_ORDERS = {2: 2, 4: 4, 6: 5, 8: 6}
# The least ratio that counts as convergence. A corner that travels at order 2 has FACTOR^(2/3).
SLOWEST = 1.2


def space_order(grid: Grid) -> int:
    return 2 if grid.scheme == "cc" else int(grid.scheme[3])


def haste_of(plan: Plan, grid: Grid) -> int:
    """The step of a method of order 2 shrinks twice as fast as a finer scheme's grid."""
    return 2 if plan.order == 2 and space_order(grid) > 2 else 1


def design_ratio(plan: Plan, grid: Grid) -> float:
    """By which a level should divide the error."""
    if grid.lattice:
        return FACTOR**plan.order
    return float(FACTOR ** min(WALL_ORDERS[space_order(grid)], haste_of(plan, grid) * plan.order))


def flaw_ratio(flaw: Flaw, grid: Grid) -> float:
    """A scheme of order m spreads a front over the width h^(m/(m + 1)), and keeps no more than
    order 2 at one that is averaged."""
    m = space_order(grid)
    return float(FACTOR ** (min(flaw.order, 2) if grid.lattice else flaw.order * m / (m + 1)))


class Convergence:
    """`usual` is the ratio to expect, and `trusted` the most that is counted on from here."""

    def __init__(self, usual: float, trusted: float) -> None:
        self.usual, self._trusted = usual, min(usual, trusted)
        self._parts: list[Array] = []
        self.changes: list[float] = []

    def add(self, parts: Array) -> None:
        """The change in each part of the run."""
        self._parts.append(parts)
        self.changes.append(max(float(parts.max()), 1e-300))

    @property
    def change(self) -> float:
        """The latest, unless that is smaller than it should be, as it may be by luck."""
        ratios = np.divide(self.changes[:-1], self.changes[1:])[-2:]
        fastest = self.usual**1.5 if len(ratios) == 2 and ratios.min() > self.usual else self.usual
        return max(c / fastest**k for k, c in enumerate(self.changes[:-3:-1]))

    def _steady_ratio(self) -> float | None:
        """One ratio is believed if it is the expected one. Any other must be seen twice."""
        ratios = np.minimum(np.divide(self.changes[:-1], self.changes[1:])[-2:], self.usual)
        if len(ratios) and ratios[-1] > self.usual**0.85:
            return float(ratios[-1])
        if len(ratios) == 2 and ratios.min() > SLOWEST and ratios[1] > ratios[0] ** 0.7:
            return float(ratios.min())
        return None

    def error(self) -> float:
        """Infinite unless the rate is steady. A slow part may be hiding below a fast one."""
        if (ratio := self._steady_ratio()) is None:
            return math.inf
        ratio = min(ratio, self._trusted)
        before, last = self._parts[-2:]
        ratios = np.clip(before / np.maximum(last, 1e-300), min(FACTOR, ratio), ratio)
        return SAFETY * max(self.change / (ratio - 1), float((last / (ratios - 1)).max()))
