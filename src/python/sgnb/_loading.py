"""Reads a result from its file."""

import json
import os
from typing import Any

import numpy as np

from ._classic import Layout, layout_of
from ._errors import Error, FormatError, OutOfMemoryError
from ._files import FORMAT, PROBED, SERIES, failing_to, lock, map_values, netcdf, path_of
from ._origin import Origin, rebuild
from ._probes import Probes
from ._result import Result
from ._values import Array

# In bytes: the frames and the samples of a larger file stay on the disk until they are used.
LARGEST_COPY = 2**28


def load(path: str | os.PathLike[str]) -> Result:
    """The result that `Result.save` or `solve(output=)` wrote, also of a run that was killed.

    It can be resumed to the bit. A large file is mapped, and its arrays are read as they are used.
    """
    name, library = path_of(path), netcdf()
    with failing_to("read", name), name.open("rb") as file:
        try:
            layout, size = layout_of(file), os.fstat(file.fileno()).st_size
            if layout and size < layout.end:
                raise FormatError(f"it is cut short at {size} of its {layout.end} bytes")
            with lock, library.Dataset(name) as data:
                data.set_auto_maskandscale(False)
                return _read(data, file, layout if size > LARGEST_COPY else None)
        except OutOfMemoryError:
            raise
        except Error as error:
            reason = str(error)
        except EOFError:
            reason = "it is cut short, within its header"
        except (OSError, RuntimeError) as error:
            reason = f"it is damaged, or is no NetCDF file: {getattr(error, 'strerror', error)}"
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            reason = f"it is damaged, or has been edited: {error!r:.200}"
    raise FormatError(f"cannot load {name}: {reason}")


def _check_format(data: Any) -> None:
    if "sgnb_result_format" not in data.ncattrs():
        raise FormatError(
            "it holds the C library's snapshots, which have no model; open it with xarray"
            if "sgnb_format" in data.ncattrs()
            else "it is no result of Result.save or of output="
        )
    if data.sgnb_result_format != FORMAT:
        raise FormatError(
            f"it has format version {data.sgnb_result_format}, and this package knows {FORMAT}"
        )


def _read(data: Any, file: Any, layout: Layout | None) -> Result:
    def values(name: str, rows: int | None = None) -> Array:
        if layout and rows is not None and name in layout.doubles:
            return map_values(file, layout, name, (rows, *data[name].shape[1:]))
        return np.asarray(data[name][:rows], dtype=float)

    _check_format(data)
    run, slot, t = json.loads(data.run), int(data["latest"][...]), values("time")
    arrays = {name: values(name) for name in data.variables if name.startswith(("grid_", "model_"))}
    grid, origin, probes = rebuild(run["grid"], arrays), None, None
    if "model" in run:
        own = {name: array for name, array in arrays.items() if name.startswith("model_")}
        probing = run["probe_every"], run.get("probe_start", 0)
        origin = Origin.stored(run["model"], own, run["options"], *probing)
        if "checkpoint" in data.variables and len(t):
            origin = origin.ending_at(data["checkpoint"][slot].tobytes())
    if "probe_points" in data.variables:
        samples = min(int(data["samples"][slot]), len(data[PROBED[0]]))
        probes = Probes(values("probe_points"), *(values(name, samples) for name in PROBED))
    u, v = values("u", len(t)), values("u_t", len(t))
    if not u.shape == v.shape == (len(t), *grid.shape):
        raise FormatError(f"its frames have the shape {u.shape[1:]}, but its grid has {grid.shape}")
    energy, work, dissipation = (values(name) for name in SERIES.values())
    return Result(
        *(grid, t, u, v, energy, work, dissipation),
        data.method.lower(),
        int(data.order),
        float(data.tau),
        tuple(run["cells"]),
        run["seed"],
        run["error"],
        probes,
        bool(data["stopped"][slot]),
        origin,
    )
