"""What this process may use of the machine: its memory, its cores and OpenMP's threads."""

import ctypes
import importlib
import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ._errors import OutOfMemoryError
from ._library import optional

ROOT = Path("/")
# In bytes: less is not worth reading the limits for.
SMALL = 1e7


def _group_limits(controller: str, *files: str) -> Iterator[list[float]]:
    """The numbers in these files, for this process's cgroup and each one above it that has them."""
    try:
        lines = (ROOT / "proc/self/cgroup").read_text("utf-8").splitlines()
    except OSError:
        return
    for _, controllers, path in (line.split(":", 2) for line in lines):
        if controllers and controller not in controllers.split(","):
            continue
        own = Path(path.lstrip("/"))
        for group in own, *own.parents:
            folder = ROOT / "sys/fs/cgroup" / (controller if controllers else "") / group
            with suppress(OSError, ValueError):  # "max" is no limit
                yield [float(word) for f in files for word in (folder / f).read_bytes().split()]


def _address_room() -> Iterator[float]:
    """What `ulimit -v` and `ulimit -d` have left."""
    with suppress(ImportError):
        resource = importlib.import_module("resource")
        pages = [0] * 6
        with suppress(OSError):
            pages = [int(word) for word in (ROOT / "proc/self/statm").read_bytes().split()]
        for kind, used in (resource.RLIMIT_AS, pages[0]), (resource.RLIMIT_DATA, pages[5]):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield max(limit - used * resource.getpagesize(), 0)


def memory() -> float:
    """In bytes."""
    limits = [math.inf, *_address_room()]
    with suppress(AttributeError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for file in "memory.max", "memory.limit_in_bytes":
        limits += [numbers[0] for numbers in _group_limits("memory", file)]
    return min(limits)


def require_memory(what: str, doubles: float, cure: str) -> None:
    """The system would rather grant the memory, and later kill the process."""
    if 8 * doubles > SMALL and 8 * doubles > 0.8 * (room := memory()):
        raise OutOfMemoryError(
            f"{what} would need {8e-9 * doubles:.3g} GB of memory, "
            f"and there are {1e-9 * room:.3g}; {cure}"
        )


def processors() -> set[int]:
    """Under OMP_PROC_BIND, OpenMP has tied this thread to one of them, and keeps the whole list."""
    if not hasattr(os, "sched_getaffinity"):
        return set(range(os.cpu_count() or 1))
    found = set(os.sched_getaffinity(0))
    for place in range(optional("omp_get_num_places")()):
        numbers = (ctypes.c_int * optional("omp_get_place_num_procs")(place))()
        optional("omp_get_place_proc_ids")(place, numbers)
        found.update(numbers)
    return found


def cores() -> int:
    """The processors, but no more than a quota of time keeps busy."""
    quotas = [
        math.ceil(quota / period)
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"])
        for quota, period in _group_limits("cpu", *files)
        if quota > 0
    ]
    return min([len(processors()), *quotas])


def thread_limit() -> int:
    """OpenMP keeps one for each thread. It is 0 without OpenMP."""
    return optional("omp_get_max_threads")()


def set_thread_limit(limit: int) -> None:
    optional("omp_set_num_threads")(limit)
