"""Writes results as NetCDF files. docs/results.md describes the format.

netCDF4 writes the header, and the values go in by their offsets: see _classic.py.
"""

import json
import math
import mmap
import os
import secrets
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _c
from ._classic import COUNT_OFFSET, Layout, layout_of
from ._errors import ArgumentError, FileError
from ._origin import Arrays, describe
from ._pictures import extra
from ._values import Array

if TYPE_CHECKING:
    from ._result import Result

FORMAT = 1
SERIES = {"energy": "true_energy", "work": "work", "dissipation": "dissipation"}
PROBED = "probe_time", "probe_u", "probe_u_t"
CHUNK = 2**16  # values in one write

lock = threading.Lock()  # libnetcdf is not thread-safe

# By name: the dimensions with their lengths, and the values unless they come later.
Variables = dict[str, tuple[dict[str, int | None], Any]]


def netcdf() -> Any:
    return extra("netCDF4", "netcdf")


def path_of(path: str | os.PathLike[str]) -> Path:
    """An absolute path, which libnetcdf cannot take for a URL."""
    if "\0" in (text := os.fsdecode(path)):
        raise ArgumentError("the path holds a null character")
    return Path(text).absolute()


@contextmanager
def failing_to(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except OSError as error:
        failure = FileError(f"cannot {action} {path}: {error.strerror or error}")
        failure.errno = error.errno
        raise failure from None


def _attributes(result: "Result", arrays: Arrays) -> dict[str, Any]:
    """It adds the arrays that they speak of."""
    origin, grid = result._origin, result.grid
    run = {
        "grid": describe(grid, arrays, "grid"),
        **{name: getattr(result, name) for name in ("cells", "seed", "error")},
    }
    if origin:
        run["model"], own = origin.description(grid)
        run.update(
            {name: getattr(origin, name) for name in ("options", "probe_every", "probe_start")}
        )
        arrays.update(own)
    return {
        "source": f"libsgnb {_c.version().decode()}",
        "sgnb_result_format": np.int32(FORMAT),
        "scheme": grid.scheme.upper(),
        "method": result.method.upper(),
        "order": np.int32(result.order),
        "tau": result.tau,
        "run": json.dumps(run, default=lambda number: number.item()),
    }


def _variables(
    result: "Result",
    arrays: Arrays,
    points: Array | None,
    samples: int,
    checkpoint: tuple[int, int],
) -> Variables:
    """The largest come last, as libnetcdf moves all that it has whenever the header grows."""
    grid = result.grid
    time: dict[str, int | None] = {"time": None}
    space: dict[str, int | None] = dict(zip("yx"[-grid.ndim :], grid.shape, strict=True))
    slots: dict[str, int | None] = {"slot": checkpoint[0]}
    variables: Variables = {
        **dict.fromkeys(("time", *SERIES.values()), (time, None)),
        **dict.fromkeys(("u", "u_t"), ({**time, **space}, None)),
        "latest": ({}, 0),
        **dict.fromkeys(("samples", "stopped"), (slots, np.zeros(checkpoint[0]))),
        **{name: ({name: length}, getattr(grid, name)) for name, length in space.items()},
    }
    if points is not None:
        variables["probe_points"] = {"point": len(points), "axis": grid.ndim}, points
    for name, values in sorted(arrays.items(), key=lambda item: item[1].size):
        if name.endswith(("_times", "_values")):
            axes = [f"{name.rsplit('_', 1)[0]}_point"]
        else:
            axes = [f"{'' if values.shape == grid.shape else 'model_'}{axis}" for axis in space]
        variables[name] = dict(zip(axes, values.shape, strict=True)), values
    variables["volume"] = space, grid.volumes
    if checkpoint[1]:
        variables["checkpoint"] = {**slots, "byte": checkpoint[1]}, None
    if points is not None:
        samples = max(samples, 1)  # a length of 0 would mean an unlimited one
        variables[PROBED[0]] = {"sample": samples}, np.nan
        for name in PROBED[1:]:
            variables[name] = {"sample": samples, "point": len(points)}, np.nan
    return variables


def _size(axes: dict[str, int | None]) -> int:
    return math.prod(length or 1 for length in axes.values())


def _write_header(path: Path, attributes: dict[str, Any], variables: Variables) -> None:
    # Every reader knows CDF-2, but a variable in it must be smaller than 4 GiB.
    huge = any(8 * _size(axes) >= 2**32 - 4 for axes, _ in variables.values())
    form = "NETCDF3_64BIT_DATA" if huge else "NETCDF3_64BIT_OFFSET"
    try:
        with lock, netcdf().Dataset(path, "w", format=form) as file:
            file.set_fill_off()
            file.setncatts(attributes)
            for name, length in {
                k: n for axes, _ in variables.values() for k, n in axes.items()
            }.items():
                file.createDimension(name, length)
            for name, (axes, _) in variables.items():
                variable = file.createVariable(
                    name, "i1" if name == "checkpoint" else "f8", tuple(axes)
                )
                if name == "time":
                    variable.axis = "T"  # which VTK needs
    except RuntimeError as error:
        raise OSError(str(error)) from None


def map_values(file: Any, layout: Layout, name: str, shape: tuple[int, ...]) -> Array:
    """The first rows of a variable of doubles, which are read from the file as they are used."""
    strides = [8 * math.prod(shape[k + 1 :]) for k in range(len(shape))]
    if name not in PROBED:
        strides[0] = layout.record_size
    whole = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return np.ndarray(shape, ">f8", whole, layout.offsets[name] if shape[0] else 0, strides)


class Writer:
    """Nothing that it puts counts until the next commit."""

    def __init__(self, file: FileIO, name: Path, variables: Variables) -> None:
        layout = layout_of(file)
        assert layout
        self._file, self._name, self._layout, self._variables = file, name, layout, variables
        self._slots, self._commits = _size(variables["samples"][0]), 0
        for variable, (axes, values) in variables.items():
            if values is not None:
                self._put(variable, 0, np.broadcast_to(np.ravel(values), _size(axes)))

    def _write(self, offset: int, data: Any) -> None:
        with failing_to("write", self._name):
            self._file.seek(offset)
            left = memoryview(data).cast("B")
            while left:
                left = left[self._file.write(left) :]

    def _put(self, name: str, skipped: int, values: Any) -> None:
        """Writes doubles, from so many bytes past the variable's start."""
        flat = np.reshape(values, -1)
        for first in range(0, len(flat), CHUNK):
            data = flat[first : first + CHUNK].astype(">f8").tobytes()
            self._write(self._layout.offsets[name] + skipped + 8 * first, data)

    def put_frame(self, index: int, t: float, u: Array, v: Array, budget: Any) -> None:
        for name, values in zip(
            ("time", *SERIES.values(), "u", "u_t"), (t, *budget, u, v), strict=True
        ):
            self._put(name, index * self._layout.record_size, values)

    def put_samples(self, first: int, *probed: Array) -> None:
        for name, values in zip(PROBED, probed, strict=True):
            self._put(name, 8 * first * math.prod(values.shape[1:]), values)

    def commit(self, frames: int, samples: int, checkpoint: bytes | None, *, stopped: bool) -> None:
        """Fills the slot that is not in use. Then two small writes make all of it count."""
        slot = self._commits % self._slots
        if checkpoint:
            self._write(self._layout.offsets["checkpoint"] + slot * len(checkpoint), checkpoint)
        self._put("samples", 8 * slot, samples)
        self._put("stopped", 8 * slot, stopped)
        self.sync()
        self._put("latest", 0, slot)
        self._write(COUNT_OFFSET, frames.to_bytes(self._layout.count_size, "big"))
        self._commits += 1

    def sync(self) -> None:
        with failing_to("write", self._name):
            os.fsync(self._file.fileno())

    def mapped(self, frames: int, samples: int) -> tuple[Array, ...]:
        """u and v, and the probes' t, u and v if there are any."""
        arrays = []
        with failing_to("read", self._name), self._name.open("rb") as file:
            for name in "u", "u_t", *(name for name in PROBED if name in self._variables):
                rest = [length or 1 for length in self._variables[name][0].values()][1:]
                rows = samples if name in PROBED else frames
                arrays.append(map_values(file, self._layout, name, (rows, *rest)))
        return tuple(arrays)


def refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise FileError(
            f"{path} exists, and output= never replaces a file; remove it, or name another"
        )


@contextmanager
def creating(
    path: Path,
    result: "Result",
    points: Array | None,
    samples: int,
    checkpoint_size: int,
    *,
    draft_of: Path | None = None,
) -> Iterator[Writer]:
    """A new file with no frames. Unless it is a draft, it has two slots, to be filled by turns."""
    arrays: Arrays = {}
    attributes, name = _attributes(result, arrays), draft_of or path
    variables = _variables(result, arrays, points, samples, (1 if draft_of else 2, checkpoint_size))
    with failing_to("create", name):
        file = FileIO(path, "x+")
    with file:
        try:
            with failing_to("write", name):
                _write_header(path, attributes, variables)
            writer = Writer(file, name, variables)
        except BaseException:
            file.close()
            path.unlink(missing_ok=True)
            raise
        yield writer
        writer.sync()


def save(result: "Result", path: Path) -> None:
    """Writes a draft beside the file, and renames it once it is whole."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".sgnb-{secrets.token_hex(6)}.tmp"
    old = target.stat() if target.exists() else None
    if old and not (stat.S_ISREG(old.st_mode) and os.access(target, os.W_OK)):
        raise FileError(f"cannot replace {path}: it is read-only, or is no plain file")
    probes = result.probes
    samples = len(probes.t) if probes else 0
    checkpoint = result._origin.checkpoint if result._origin else None
    series = [getattr(result, name) for name in SERIES]
    shape = (len(result.t), *result.grid.shape)
    if not result.u.shape == result.v.shape == shape or any(len(s) != shape[0] for s in series):
        raise ArgumentError(f"the result has been edited, and its arrays do not all fit {shape}")
    try:
        with creating(
            draft,
            result,
            probes.points if probes else None,
            samples,
            len(checkpoint or b""),
            draft_of=path,
        ) as writer:
            for k, (t, *budget) in enumerate(zip(result.t, *series, strict=True)):
                writer.put_frame(k, t, result.u[k], result.v[k], budget)
            if probes:
                writer.put_samples(0, probes.t, probes.u, probes.v)
            writer.commit(len(result.t), samples, checkpoint, stopped=result.stopped)
        with failing_to("replace", path):
            if old:
                draft.chmod(stat.S_IMODE(old.st_mode))
            draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
