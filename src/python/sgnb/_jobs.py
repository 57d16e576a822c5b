"""Long work that shows its progress, and that Ctrl-C can stop.

Python takes a signal only in its main thread, and never during a call to C. So long work runs in a
thread of its own while the main thread waits. Ctrl-C asks the work to stop at its next chance.
"""

import atexit
import contextvars
import ctypes
import importlib
import inspect
import math
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from . import _system
from ._errors import ResolutionWarning
from ._library import declare

T = TypeVar("T")

# In seconds: before a bar appears, and the most to wait for work to stop.
BAR_DELAY = 0.5
PATIENCE = 0.25

_interrupt_by = declare("sgnb_interrupt_by", None, ctypes.c_void_p)
_local = threading.local()
_quiet = contextvars.ContextVar("quiet", default=False)
in_worker = False  # of a sweep


class Progress:
    """The work sets `done`, from 0 to 1, and the waiting thread shows it."""

    def __init__(self, title: str, wanted: bool | None) -> None:
        self.title = title
        self.done = 0.0
        shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
        watched = hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())
        self._wanted = watched and not in_worker if wanted is None else wanted
        self._due = time.monotonic() + (0 if wanted else BAR_DELAY)
        self._bar: Any = None
        self._shown = False

    def show(self) -> None:
        if not self._wanted or time.monotonic() < self._due:
            return
        if not self._shown:
            self._shown = True
            self._bar = _open_bar()
        if self._bar is None:
            print(
                f"\r{self.title}: {self.done:4.0%} [{'#' * int(30 * self.done):30}]",
                end="",
                file=sys.stderr,
                flush=True,
            )
        else:
            self._bar.n = self.done
            self._bar.set_description(self.title)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.n = self.done  # a notebook paints a bar red unless it is full
            self._bar.close()
        elif self._shown:
            print("\r" + " " * (len(self.title) + 39), end="\r", file=sys.stderr, flush=True)


def _open_bar() -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about a notebook without widgets
            tqdm = importlib.import_module("tqdm.auto").tqdm
        return tqdm(total=1, leave=False, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")
    except Exception:  # it is missing, or does not fit the notebook's widgets
        return None


def stop_if_asked() -> None:
    stop = getattr(_local, "stop", None)
    if stop is not None and stop.value:
        raise KeyboardInterrupt


class _Job:
    """It uses only a plain lock, as Ctrl-C can break an Event."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self._work, self._threads = work, _system.thread_limit()
        self.stop = ctypes.c_int()
        self.results: list[Any] = []
        self.failures: list[BaseException] = []
        self.ended = threading.Lock()
        self.ended.acquire()

    def attempt(self) -> None:
        _local.stop = self.stop
        _active.add(self)
        try:
            _interrupt_by(ctypes.addressof(self.stop))
            _system.set_thread_limit(self._threads)
            stop_if_asked()
            self.results.append(self._work())
        except BaseException as failure:
            self.failures.append(failure)
        finally:
            _interrupt_by(None)
            _active.discard(self)
            self.ended.release()


_active: set[_Job] = set()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_active.clear)


@atexit.register
def await_stopped(patience: float = math.inf) -> None:
    """Waits for work that has been asked to stop, which one factorization may delay."""
    due, own = time.monotonic() + patience, getattr(_local, "stop", None)
    while time.monotonic() < due and any(
        job.stop.value and job.stop is not own for job in _active.copy()
    ):
        time.sleep(0.001)


def run(work: Callable[[], T], progress: Progress | None = None) -> T:
    """After Ctrl-C, a call to C that takes longer than PATIENCE is left to end by itself."""
    if hasattr(_local, "stop"):
        return work()
    job = _Job(work)
    try:
        threading.Thread(
            target=contextvars.copy_context().run, args=(job.attempt,), daemon=True
        ).start()
        while True:
            if progress:
                progress.show()
            if job.ended.acquire(timeout=0.1):
                break
    except BaseException:
        job.stop.value = 1
        await_stopped(PATIENCE)
        raise
    finally:
        if progress:
            progress.done = 1 if job.results else progress.done
            progress.close()
    if job.failures:
        raise job.failures.pop()
    result: T = job.results[0]
    return result


@contextmanager
def quiet() -> Iterator[None]:
    """Without warnings of input, in this thread alone."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


def warn(message: str | None) -> None:
    """Passes on what a check has found."""
    if message:
        warn_of_input(message, ResolutionWarning)


def warn_of_input(message: str, category: type[Warning] = UserWarning) -> None:
    """Warns of doubtful input, as from the nearest line outside this package."""
    if _quiet.get() and category is UserWarning:
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
