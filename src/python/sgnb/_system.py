"""What this process may use of the machine: its memory, its cores and OpenMP's threads."""

import ctypes
import importlib
import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ._errors import OutOfMemoryError
from ._library import declare

ROOT = Path("/")
# In bytes: less is not worth reading the limits for.
SMALL = 1e7
MAX_CORES = 1024


class _Allowance(ctypes.Structure):
    _fields_ = (("cores", ctypes.c_int), ("quota", ctypes.c_int))


# Of src/system/system.h.
_allowance = declare("sgnb_system_allowance", _Allowance, ctypes.c_char_p)
_mark_cores = declare("sgnb_system_mark_cores", None, ctypes.c_void_p)
thread_limit = declare("sgnb_system_thread_limit", ctypes.c_int)
set_thread_limit = declare("sgnb_system_set_thread_limit", None, ctypes.c_int)


def _group_limits() -> Iterator[float]:
    """On the memory of this process's cgroup, and of each one above it."""
    try:
        lines = (ROOT / "proc/self/cgroup").read_text("utf-8").splitlines()
    except OSError:
        return
    for _, controllers, path in (line.split(":", 2) for line in lines):
        tree, file = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
        own = Path(path.lstrip("/"))
        for group in (own, *own.parents) if tree in controllers else ():
            with suppress(OSError, ValueError):  # "max" is no limit
                yield float((ROOT / "sys/fs/cgroup" / tree / group / file).read_bytes())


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


def _installed() -> float:
    if sys.platform == "win32":
        facts = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX, which starts with its own size
        return facts[1] if ctypes.windll.kernel32.GlobalMemoryStatusEx(facts) else math.inf
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, OSError, ValueError):
        return math.inf


def memory() -> float:
    """In bytes."""
    return min(_installed(), *_address_room(), *_group_limits(), math.inf)


def require_memory(what: str, doubles: float, cure: str) -> None:
    """The system would rather grant the memory, and later kill the process."""
    if 8 * doubles > SMALL and 8 * doubles > 0.8 * (room := memory()):
        raise OutOfMemoryError(
            f"{what} would need {8e-9 * doubles:.3g} GB of memory, "
            f"and there are {1e-9 * room:.3g}; {cure}"
        )


def processors() -> set[int]:
    """Those that this process may run on, though OMP_PROC_BIND has tied this thread to one."""
    allowed = (ctypes.c_int * MAX_CORES)()
    _mark_cores(allowed)
    return {core for core, marked in enumerate(allowed) if marked}


def cores() -> int:
    """The processors, but no more than a quota of time keeps busy."""
    return min(len(processors()), int(_allowance(os.fsencode(ROOT)).quota))
