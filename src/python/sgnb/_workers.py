"""The processes of a sweep: how they start, what they do for each value, and how they end."""

import gc
import importlib
import io
import multiprocessing
import os
import pickle
import random
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from . import _jobs, _system
from ._fields import Sampled

Task = Callable[[int], Any]


@dataclass
class Report:
    """What a worker sends back for one value."""

    answer: Any = None
    failure: "Failure | None" = None
    warnings: list[tuple[str, type[Warning]]] = field(default_factory=list)
    drew: bool = False  # from the global streams
    generators: list[bytes] = field(default_factory=list)  # the others that have moved


class Failure:
    """An exception, which need not know how to pickle itself."""

    def __init__(self, error: BaseException) -> None:
        self._trace = "".join(traceback.format_exception(error))
        self._forms = []
        kinds = [kind for kind in type(error).__mro__ if issubclass(kind, BaseException)]
        with suppress(Exception):
            if str(pickle.loads(whole := pickle.dumps(error))) == str(error):
                self._forms.append(whole)
        parts = [(kinds[0], error.args, vars(error)), *((k, (str(error),), {}) for k in kinds)]
        for part in parts:
            with suppress(Exception):
                self._forms.append(_dumps(part))

    def exception(self) -> BaseException:
        for form in self._forms:
            with suppress(Exception):
                error = pickle.loads(form)
                if isinstance(error, tuple):
                    kind, arguments, attributes = error
                    error = kind.__new__(kind)
                    error.args = arguments
                    vars(error).update(attributes)
                break
        assert isinstance(error, BaseException)
        error.__cause__ = RuntimeError(f"in a worker of the sweep:\n{self._trace}")
        return error


def _dumps(value: Any) -> bytes:
    """With cloudpickle if there is one, which carries lambdas too."""
    for name in "cloudpickle", "joblib.externals.cloudpickle":
        with suppress(ImportError):
            base: Any = importlib.import_module(name).CloudPickler
            break
    else:
        return pickle.dumps(value)

    class Pickler(base):  # type: ignore[misc]
        def reducer_override(self, thing: Any) -> Any:
            if isinstance(thing, Sampled):
                return Sampled, (
                    thing.given,
                    thing.function,
                    thing.axes,
                    thing.values,
                    thing.numbers,
                )
            return super().reducer_override(thing)

    buffer = io.BytesIO()
    Pickler(buffer).dump(value)
    return buffer.getvalue()


def _state_of(generator: Any) -> bytes:
    if isinstance(generator, np.random.SeedSequence):
        return repr(generator).encode()
    return pickle.dumps(getattr(generator, "state", None) or generator.getstate())


def _global_states() -> bytes:
    return pickle.dumps((np.random.get_state(legacy=False), random.getstate()))


class Worker:
    """Each value gets global random streams of its own. Any other generator is only watched, since
    it may be meant for one value."""

    def __init__(self, task: Task, entropy: list[int]) -> None:
        self._task, self._entropy, self._done = task, entropy, 0
        shared = np.random.get_bit_generator(), random.random.__self__  # type: ignore[attr-defined]
        self._generators = [
            [thing, _state_of(thing), _state_of(thing)]
            for thing in gc.get_objects()
            if (
                issubclass(type(thing), np.random.BitGenerator | np.random.SeedSequence)
                or type(thing) is random.Random
            )
            and thing not in shared
        ]

    def work(self, index: int) -> Report:
        words = np.random.SeedSequence(self._entropy, spawn_key=(index,)).generate_state(8)
        np.random.seed(words[:4])
        random.seed(words[4:].tobytes())
        report, before = Report(), _global_states()
        with warnings.catch_warnings(record=True) as caught:
            try:
                report.answer = self._task(index)
            except BaseException as error:
                report.failure = Failure(error)
        report.warnings = [(str(warning.message), warning.category) for warning in caught]
        report.drew = _global_states() != before
        self._done += 1
        for entry in self._generators if self._done.bit_count() == 1 else ():
            if (state := _state_of(entry[0])) != entry[2]:
                report.generators.append(entry[1])
                entry[2] = state
        return report


_worker: Worker


def _wait_to_end(lifeline: Connection) -> None:
    with suppress(OSError):
        lifeline.poll(None)
    os._exit(1)


def _begin(task: Task | bytes, entropy: list[int], ends: list[Any], processors: set[int]) -> None:
    """A worker ends as soon as its parent writes to the lifeline, or dies."""
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for inherited in ends[1:]:
        inherited.close()
    if hasattr(os, "sched_setaffinity"):
        with suppress(OSError):
            os.sched_setaffinity(0, processors)
    threading.Thread(target=_wait_to_end, args=ends[:1], daemon=True).start()
    _jobs.in_worker = True
    _system.set_thread_limit(1)
    _worker = Worker(pickle.loads(task) if isinstance(task, bytes) else task, entropy)


def work(index: int) -> Report:
    return _worker.work(index)


def can_fork() -> bool:
    """macOS offers it, but its own libraries do not survive it."""
    offered = hasattr(os, "fork") and "fork" in multiprocessing.get_all_start_methods()
    return offered and sys.platform != "darwin"


def open_pool(task: Task, workers: int, entropy: list[int], ends: list[Any]) -> Executor | str:
    """Or else why there can be none. `ends` are the lifeline's, for reading and for writing.

    A forked worker starts at once, and inherits all that the function needs. Elsewhere loky starts
    it, which takes lambdas, and does not run the user's script again.
    """
    processors = _system.processors()
    if can_fork():
        context = multiprocessing.get_context("fork")
        return ProcessPoolExecutor(workers, context, _begin, (task, entropy, ends, processors))
    for name in "loky", "joblib.externals.loky":
        with suppress(ImportError):
            loky = importlib.import_module(name)
            break
    else:
        return "this system cannot fork, and the package loky is not installed"
    try:
        arguments = _dumps(task), entropy, ends[:1], processors
    except Exception as error:
        return f"the function cannot be sent to another process: {error}"
    pool: Executor = loky.ProcessPoolExecutor(workers, initializer=_begin, initargs=arguments)
    return pool
