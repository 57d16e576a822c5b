"""One function at many values, on all cores."""

from __future__ import annotations

import multiprocessing
import random
import warnings
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, wait
from typing import Any, TypeVar

import numpy as np

from . import _jobs, _system, _workers
from ._errors import Interrupted
from ._values import integer

Value = TypeVar("Value")
Answer = TypeVar("Answer")


def sweep(
    function: Callable[[Value], Answer],
    values: Iterable[Value],
    *,
    workers: int | None = None,
    progress: bool | None = None,
) -> list[Answer]:
    """Returns [function(value) for value in values], from a process on each core.

    The function may be a lambda, but its results must pickle, and what it changes stays in its own
    process. Its exceptions and warnings come out as themselves. Ctrl-C raises `Interrupted`, whose
    result has None for each value that was not done.

    Each value gets its own stream of `np.random` and of `random`, which follows from yours. A
    generator from outside the function would repeat itself in each process, and gets a warning.
    """
    items = list(values)
    count = min(_system.cores() if workers is None else integer("workers", workers, 1), len(items))
    alone = count <= 1 or _jobs.in_worker or multiprocessing.current_process().daemon
    answers: list[Any] = [None] * len(items)
    bar = _jobs.Progress("sweep", progress)
    try:
        if alone or not _share(lambda index: function(items[index]), answers, count, bar):
            for index, item in enumerate(items):
                answers[index] = function(item)
                bar.done = (index + 1) / len(items)
                bar.show()
    except KeyboardInterrupt:
        raise Interrupted(answers) from None
    finally:
        bar.close()
    return answers


def _entropy() -> list[int]:
    """What the global streams would give next. They stay as they are."""
    states = np.random.get_state(legacy=False), random.getstate()
    words = [*np.random.randint(2**31 - 1, size=4).tolist(), random.getrandbits(64)]
    np.random.set_state(states[0])
    random.setstate(states[1])
    return words


def _share(task: _workers.Task, answers: list[Any], workers: int, bar: _jobs.Progress) -> bool:
    """It tells whether it could."""
    reader, writer = multiprocessing.Pipe(duplex=False)
    with reader, writer:
        pool = _workers.open_pool(task, workers, _entropy(), [reader, writer])
        if isinstance(pool, str):
            _jobs.warn_of_input(f"the sweep runs on one core, as {pool}")
            return False
        try:
            _gather(pool, answers, workers, bar)
        except BaseException:
            writer.send_bytes(b"")
            raise
        finally:
            pool.shutdown()
    return True


def _gather(pool: Executor, answers: list[Any], workers: int, bar: _jobs.Progress) -> None:
    waiting: dict[Future[_workers.Report], int] = {}
    following, drew, uses = 0, False, Counter[bytes]()
    while following < len(answers) or waiting:
        while following < len(answers) and len(waiting) < 4 * workers:
            with warnings.catch_warnings():  # the library itself is safe to fork
                warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
                waiting[pool.submit(_workers.work, following)] = following
            following += 1
        for future in wait(waiting, 0.1, "FIRST_COMPLETED").done:
            report = future.result()
            for message, category in report.warnings:
                _jobs.warn_of_input(message, category)
            if report.failure:
                raise report.failure.exception()
            answers[waiting.pop(future)] = report.answer
            uses.update(report.generators)
            if report.drew and not drew:  # so that the next sweep draws other numbers
                drew = True
                np.random.random()
        bar.done = (following - len(waiting)) / len(answers)
        bar.show()
    if any(count > 1 for count in uses.values()):
        _jobs.warn_of_input(
            "the function draws from a random generator outside it, and each process has a copy, "
            "so draws repeat; make one inside it, as with np.random.default_rng(value)"
        )
