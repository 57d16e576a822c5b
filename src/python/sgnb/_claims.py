"""Who is using a model or a stepper, in a way that Ctrl-C cannot leave locked."""

import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

from . import _jobs
from ._errors import StateError

T = TypeVar("T")


def _is_running(frame: FrameType, thread: int) -> bool:
    caller = sys._current_frames().get(thread)
    while caller is not None and caller is not frame:
        caller = caller.f_back
    return caller is not None


class Claims:
    """A claim is the frame of a call. It counts only while that frame is on its thread's stack."""

    def __init__(self, what: str) -> None:
        self._what = what
        self._held: dict[FrameType, tuple[int, bool]] = {}

    def hold(self, function: Callable[..., T], *arguments: Any, alone: bool) -> T:
        """Calls the function, unless another call has it alone, or this one needs it so."""
        try:
            self._held[sys._getframe()] = threading.get_ident(), alone
            if len(self._held) > 1 and self._is_contested(sys._getframe(), alone=alone):
                _jobs.await_stopped()
                if self._is_contested(sys._getframe(), alone=alone):
                    raise StateError(
                        f"{self._what} is in use, by another thread or by the call that this is "
                        "inside"
                    )
            return function(*arguments)
        finally:
            self._held.pop(sys._getframe(), None)

    def _is_contested(self, own: FrameType, *, alone: bool) -> bool:
        for frame, (thread, exclusive) in self._held.copy().items():
            if frame is not own and (alone or exclusive):
                if _is_running(frame, thread):
                    return True
                self._held.pop(frame, None)
        return False

    def waive(self, function: Callable[..., T], *arguments: Any) -> T:
        """Calls the function as if this thread held nothing."""
        own = {f: c for f, c in self._held.copy().items() if c[0] == threading.get_ident()}
        try:
            for frame in own:
                del self._held[frame]
            return function(*arguments)
        finally:
            self._held.update(own)
