"""The exceptions. Each is also the built-in one that fits it best."""

from typing import Any


class Error(Exception):
    """The base of this package's errors."""


class ArgumentError(Error, ValueError):
    """An argument is out of range, or has the wrong shape."""


class StateError(Error, RuntimeError):
    """The call came at the wrong time."""


class UnsupportedError(Error, ValueError):
    """The settings are valid, but not together."""


class OutOfMemoryError(Error, MemoryError):
    """The work does not fit in memory."""


class ConvergenceError(Error, RuntimeError):
    """An iteration did not converge."""


class NotFiniteError(Error, FloatingPointError, ValueError):
    """A field, a function or a step has NaN or infinity."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class FormatError(Error, ValueError):
    """A checkpoint or a saved result is damaged, or is for another problem."""


class ToleranceError(ConvergenceError):
    """`solve` could not meet its tolerance. `result` is the best that it found, or None."""

    result: Any = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped the work. `result` holds what was done, and so does `Interrupted.latest`."""

    latest: Any = None

    def __init__(self, result: Any) -> None:
        super().__init__("what was done so far is in sgnb.Interrupted.latest")
        self.result = Interrupted.latest = result


class ResolutionWarning(UserWarning):
    """The state should not be trusted. The message gives the cause, the place and the cure."""


# By sgnb_status, from 1.
BY_STATUS: tuple[type[Exception], ...] = (
    ArgumentError,
    StateError,
    UnsupportedError,
    OutOfMemoryError,
    ConvergenceError,
    NotFiniteError,
    FileError,
    FormatError,
    ResolutionWarning,
)
