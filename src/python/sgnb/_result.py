"""What `solve` returns."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _files, _jobs, _pictures
from ._grid import Grid
from ._model import Model
from ._origin import Origin
from ._probes import Probes
from ._values import Array


@dataclass(repr=False, eq=False)
class Result:
    """The frames of a run. `u` and `v` = u_t have the shape (frame, y, x), or (frame, x).

    `t`, `energy`, `work` and `dissipation` have a value for each frame. `error` estimates the
    largest error of u if a tolerance was given, and is None otherwise. The rest says how the run
    was made: `cells` are those of the grid that it was computed on, which a tolerance may have
    refined. `probes` is None unless there were any, and `stopped` tells whether `until` ended the
    run.
    """

    grid: Grid
    t: Array
    u: Array
    v: Array
    energy: Array
    work: Array
    dissipation: Array
    method: str
    order: int
    tau: float
    cells: tuple[int, ...]
    seed: int | None = None
    error: float | None = None
    probes: Probes | None = None
    stopped: bool = False
    _origin: Origin | None = None

    @property
    def model(self) -> Model | None:
        """A copy of what was run. It is None if that held a function of the time or of u, and the
        result has since been saved or pickled."""
        model = self._origin.model(self.grid) if self._origin else None
        with _jobs.quiet():
            return model and model.replace()

    def resume(
        self,
        t_end: float | None = None,
        *,
        frames: int | None = None,
        times: ArrayLike | None = None,
        probes: ArrayLike | None = None,
        probe_every: int | None = None,
        until: tuple[str, float] | None = None,
        output: str | os.PathLike[str] | None = None,
        model: Model | None = None,
        seed: int | None = None,
        progress: bool | None = None,
    ) -> Result:
        """Goes on to the time `t_end`, with the same clock, step, noise and budget.

        The new result starts where this one ends, and has the bits of an unbroken run. It keeps the
        probes unless you give others. The arguments are as in `solve`. A `model` takes the place of
        the run's own: give it if that held a function and has been stored, or to change the run.
        A `seed` gives it other noise from here on.
        """
        from ._solve import resume  # which makes results

        wishes = probes, probe_every, until, output
        return resume(self, (t_end, frames, times), wishes, model, seed, progress)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes all of it, with the grid and the model, to a NetCDF file for `sgnb.load`.

        It replaces `path` only once the new file is whole.
        """
        _files.save(self, _files.path_of(path))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_origin": self._origin and self._origin.portable(self.grid)}

    def plot(
        self, show: _pictures.Shown | None = None, *, frames: int = 6, **style: Any
    ) -> tuple[Any, Any]:
        """Draws a line in space and time, or so many frames of a plane, and returns (figure, axes).

        `show` is "u", "v", "sin(u/2)", the magnetic field "u_x" or "u_y", or a function of u and v.
        By default it is u, or the field if the phase runs. The `style` goes to `imshow`.
        """
        return _pictures.plot(self, show, frames, style)

    def animate(
        self,
        path: str | os.PathLike[str] = "run.gif",
        show: _pictures.Shown | None = None,
        *,
        fps: float = 15,
        **style: Any,
    ) -> Any:
        """Saves a film, and returns Matplotlib's animation. Any format but GIF needs ffmpeg."""
        return _pictures.animate(self, os.fspath(path), show, fps, style)

    def to_xarray(self) -> Any:
        """An `xarray.Dataset`, with the names that the C library's snapshots have."""
        xarray = _pictures.extra("xarray", "xarray")
        space = ("y", "x")[-self.grid.ndim :]
        settings = {
            "scheme": self.grid.scheme,
            "method": self.method,
            "order": self.order,
            "tau": self.tau,
            # Classic NetCDF has no long integers.
            "seed": float(self.seed) if self.seed and 2**31 <= self.seed < 2**53 else self.seed,
            "error": self.error,
        }
        probes, probed = self.probes, {}
        if probes:
            probed = {
                "probe_points": (("point", "axis"), probes.points),
                "probe_time": (("sample",), probes.t),
                "probe_u": (("sample", "point"), probes.u),
                "probe_u_t": (("sample", "point"), probes.v),
            }
        return xarray.Dataset(
            {
                **probed,
                "u": (("time", *space), self.u),
                "u_t": (("time", *space), self.v),
                "volume": (space, self.grid.volumes),
                **{
                    name: ("time", getattr(self, name))
                    for name in ("energy", "work", "dissipation")
                },
            },
            coords={"time": self.t, **{name: getattr(self.grid, name) for name in space}},
            attrs={name: value for name, value in settings.items() if value is not None},
        )

    def __repr__(self) -> str:
        error = "" if self.error is None else f", error about {self.error:.1e}"
        cells = " x ".join(map(str, self.cells))
        return (
            f"<Result: {len(self.t)} frames, {self.method} of order {self.order} "
            f"with tau = {self.tau:.4g}, {self.grid.scheme} on {cells} cells{error}>"
        )
