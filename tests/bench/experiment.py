"""What probes and tables add to `solve` on 400 cells, and the memory of a run that is streamed."""

import multiprocessing
import resource
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import sgnb
from timing import Timed, race, timed


def run(scheme: str, t_end: float, *, modulate: Any = None, **options: Any) -> Timed:
    grid = sgnb.Grid(x=(0, 20), cells=400, scheme=scheme)
    model = sgnb.Model(grid, alpha=0.1, bias=0.1, modulate=modulate)
    fluxon = 4 * np.arctan(np.exp(grid.x - 10))
    return timed(lambda: sgnb.solve(model, fluxon, t_end=t_end, progress=False, **options))


def peak_after(frames: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        run("sbp6_opt", 2000, frames=frames, probes=[20], output=Path(folder) / "run.nc")()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    for scheme in "sbp6_opt", "cc":
        for t_end in 100, 5000:
            ramp = sgnb.Table([0, t_end], [1, 0.5])
            contenders = {
                "plain": run(scheme, t_end),
                "with a probe on every step": run(scheme, t_end, probes=[20]),
                **{
                    f"with a Table on {name}": run(scheme, t_end, modulate={name: ramp})
                    for name in ("bias", "phi", "alpha")
                },
            }
            race(f"solve on {scheme} to t = {t_end}", contenders, turns=15)
    print("The peak memory of a process that streams")
    for frames in 200, 2000, 20000:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            peak = pool.apply(peak_after, (frames,))
        print(f"  {f'{frames} frames, or {frames * 401 * 16 / 2**20:.0f} MiB':62} {peak:12.1f} MiB")
