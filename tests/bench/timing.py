"""Times contenders in turns, and keeps the best turn of each."""

import os
import time
from collections.abc import Callable

import numpy as np

THREADS = int(os.environ["OMP_NUM_THREADS"])

Timed = Callable[[], float]  # runs, and gives its seconds


def timed(work: Callable[[], object]) -> Timed:
    def run() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return run


def race(title: str, contenders: dict[str, Timed], turns: int = 7) -> None:
    best = np.min([[run() for run in contenders.values()] for _ in range(turns)], axis=0)
    print(f"{title}, on {THREADS} thread{'s' * (THREADS > 1)}")
    for name, seconds in zip(contenders, best, strict=True):
        print(f"  {name:62} {1e3 * seconds:12.2f} ms {seconds / best[0]:10.2f}", flush=True)
