"""Structure-preserving solvers for the sine-Gordon equation

    u_tt + alpha u_t - beta Δu_t = Δu - phi V'(u) + bias + source.

Start with `Grid` and `solve`. The numerics are those of the C library libsgnb.
"""

from . import _c
from ._errors import (
    ArgumentError,
    ConvergenceError,
    Error,
    FileError,
    FormatError,
    Interrupted,
    NotFiniteError,
    OutOfMemoryError,
    ResolutionWarning,
    StateError,
    ToleranceError,
    UnsupportedError,
)
from ._grid import Grid
from ._junctions import CriticalCurrents, critical_current
from ._loading import load
from ._model import Model
from ._probes import Probes, Spectrum
from ._result import Result
from ._solve import solve
from ._statics import Branch, Modes, equilibrium, follow, modes
from ._stepper import Stepper
from ._sweep import sweep
from ._table import Table
from ._terms import AcDrive, Drive, Fixed, Free, Harmonics, Polynomial, Potential
from ._voltages import IVCurve, iv_curve

__version__: str = _c.version().decode()

__all__ = [
    "AcDrive",
    "ArgumentError",
    "Branch",
    "ConvergenceError",
    "CriticalCurrents",
    "Drive",
    "Error",
    "FileError",
    "Fixed",
    "FormatError",
    "Free",
    "Grid",
    "Harmonics",
    "IVCurve",
    "Interrupted",
    "Model",
    "Modes",
    "NotFiniteError",
    "OutOfMemoryError",
    "Polynomial",
    "Potential",
    "Probes",
    "ResolutionWarning",
    "Result",
    "Spectrum",
    "StateError",
    "Stepper",
    "Table",
    "ToleranceError",
    "UnsupportedError",
    "critical_current",
    "equilibrium",
    "follow",
    "iv_curve",
    "load",
    "modes",
    "solve",
    "sweep",
]
