"""Where a run's frames and samples go: to memory, or to a file as they come."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import numpy as np

from ._files import Writer, creating
from ._probes import Probes
from ._result import Result
from ._system import require_memory
from ._values import Array


class MemoryStore:
    """Lends room for the next frames or samples, and is then told at what times they were taken."""

    def __init__(self, blank: Result, frames: int, points: Array | None, samples: int) -> None:
        self._blank, self._points = blank, points
        self.frames = self._samples = 0
        self.batch = frames  # the most frames that it takes at once
        self._times, self._budget = np.empty(frames), np.empty((frames, 3))
        self._checkpoint: bytes | None = None
        self._reserve(frames, 0 if points is None else samples)

    def _reserve(self, frames: int, samples: int) -> None:
        grid, count = self._blank.grid, 0 if self._points is None else len(self._points)
        require_memory(
            f"{samples} samples of the probes",
            samples * (2 * count + 1),
            "thin them with probe_every=, or stream them with output=",
        )
        self._u, self._v = np.empty((frames, *grid.shape)), np.empty((frames, *grid.shape))
        self._probe_times, self._probed = np.empty(samples), np.empty((2, samples, count))

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        pass

    @property
    def latest(self) -> float:
        return float(self._times[self.frames - 1])

    def room(self, frames: int) -> tuple[Array, Array, Array]:
        """For u, v, and the energy, work and dissipation."""
        part = slice(self.frames, self.frames + frames)
        return self._u[part], self._v[part], self._budget[part]

    def keep_frames(self, times: Array, save: Callable[[], bytes]) -> None:
        self._times[self.frames : self.frames + len(times)] = times
        self.frames += len(times)

    def probe_room(self, samples: int) -> Array:
        """For u and v, each with the shape (sample, point)."""
        return self._probed[:, self._samples : self._samples + samples]

    def keep_samples(self, times: Array) -> None:
        self._probe_times[self._samples : self._samples + len(times)] = times
        self._samples += len(times)

    def finish(self, checkpoint: bytes, *, stopped: bool) -> None:
        self._checkpoint = checkpoint

    def _arrays(self, frames: int, samples: int) -> tuple[Array, ...]:
        """u and v, and the probes' t, u and v."""
        return (
            self._u[:frames],
            self._v[:frames],
            self._probe_times[:samples],
            *self._probed[:, :samples],
        )

    def result(self) -> Result:
        frames, origin = self.frames, self._blank._origin
        u, v, *probed = self._arrays(frames, self._samples)
        energy, work, dissipation = self._budget[:frames].T.copy()
        return replace(
            self._blank,
            t=self._times[:frames],
            u=u,
            v=v,
            energy=energy,
            work=work,
            dissipation=dissipation,
            probes=None if self._points is None else Probes(self._points, *probed),
            _origin=origin and origin.ending_at(self._checkpoint),
        )


class FileStore(MemoryStore):
    """Holds one frame at a time. Its result maps the file."""

    def __init__(
        self,
        blank: Result,
        frames: int,
        points: Array | None,
        samples: int,
        path: Path,
        checkpoint_size: int,
    ) -> None:
        super().__init__(blank, frames, points, samples)
        self.batch = 1
        self._path, self._sizes = path, (samples, checkpoint_size)
        self._writer: Writer | None = None
        self._exits = ExitStack()

    def _reserve(self, frames: int, samples: int) -> None:
        super()._reserve(1, 0)

    def __enter__(self) -> None:
        opened = creating(self._path, self._blank, self._points, *self._sizes)
        self._writer = self._exits.enter_context(opened)

    def __exit__(self, *_: object) -> None:
        self._exits.close()
        if not self.frames:
            self._path.unlink(missing_ok=True)

    def room(self, frames: int) -> tuple[Array, Array, Array]:
        return self._u, self._v, self._budget[self.frames : self.frames + 1]

    def keep_frames(self, times: Array, save: Callable[[], bytes]) -> None:
        assert self._writer
        checkpoint = save()
        self._writer.put_frame(self.frames, times[0], self._u, self._v, self._budget[self.frames])
        self._writer.commit(self.frames + 1, self._samples, checkpoint, stopped=False)
        self._checkpoint = checkpoint
        super().keep_frames(times, save)

    def probe_room(self, samples: int) -> Array:
        self._probed = np.empty((2, samples, self._probed.shape[2]))
        return self._probed

    def keep_samples(self, times: Array) -> None:
        assert self._writer
        self._writer.put_samples(self._samples, times, *self._probed[:, : len(times)])
        self._samples += len(times)

    def finish(self, checkpoint: bytes, *, stopped: bool) -> None:
        assert self._writer
        super().finish(checkpoint, stopped=stopped)
        self._writer.commit(self.frames, self._samples, self._checkpoint, stopped=stopped)

    def _arrays(self, frames: int, samples: int) -> tuple[Array, ...]:
        if not self._writer or not frames:
            return super()._arrays(0, 0)
        return self._writer.mapped(frames, samples)
