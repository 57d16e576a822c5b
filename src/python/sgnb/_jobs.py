"""Long work that shows its progress, and that Ctrl-C can stop.

Python takes a signal only in its main thread, and never during a call to C. So long work runs in a
thread of its own while the main thread waits. Ctrl-C asks the work to stop at its next chance.
"""

import contextvars
import importlib
import inspect
import sys
import threading
import time
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from ._errors import ResolutionWarning

T = TypeVar("T")

# In seconds: before a bar appears, and the most to wait for work to stop.
BAR_DELAY = 0.5
PATIENCE = 0.25

_local = threading.local()
in_worker = False  # of a sweep


class Progress:
    """The work sets `done`, from 0 to 1, and the waiting thread shows it."""

    def __init__(self, title: str, wanted: bool | None) -> None:
        self.title = title
        self.done = 0.0
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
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
            self._bar.close()
        elif self._shown:
            print("\r" + " " * (len(self.title) + 39), end="\r", file=sys.stderr, flush=True)


def _open_bar() -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about a notebook without widgets
            tqdm = importlib.import_module("tqdm.auto").tqdm
    except ImportError:
        return None
    return tqdm(total=1, leave=False, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")


def stop_if_asked() -> None:
    stop = getattr(_local, "stop", None)
    if stop is not None and stop.is_set():
        raise KeyboardInterrupt


def run(work: Callable[[], T], progress: Progress | None = None) -> T:
    """After Ctrl-C, a call to C that takes longer than PATIENCE is left to end by itself."""
    if hasattr(_local, "stop"):
        return work()
    stop, ended = threading.Event(), threading.Event()
    results: list[T] = []
    failures: list[BaseException] = []

    def attempt() -> None:
        _local.stop = stop
        try:
            results.append(work())
        except BaseException as failure:
            failures.append(failure)
        finally:
            ended.set()

    try:
        threading.Thread(
            target=contextvars.copy_context().run, args=(attempt,), daemon=True
        ).start()
        while True:
            if progress:
                progress.show()
            if ended.wait(0.1):
                break
    except BaseException:
        stop.set()
        ended.wait(PATIENCE)
        raise
    finally:
        if progress:
            progress.close()
    if failures:
        raise failures.pop()
    return results[0]


def warn(message: str | None) -> None:
    """Passes on what a check has found."""
    if message:
        warn_of_input(message, ResolutionWarning)


def warn_of_input(message: str, category: type[Warning] = UserWarning) -> None:
    """Warns of doubtful input, as from the nearest line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
