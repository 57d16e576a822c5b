"""Usage: travel.py write|go-on|compare FOLDER. The second runs on another system."""

import sys
from pathlib import Path

import numpy as np
import sgnb

stage, folder = sys.argv[1], Path(sys.argv[2])
grid = sgnb.Grid(x=(0, 4), y=(0, 3), cells=24, level=lambda x, y: (x - 2) ** 2 + y * y - 3)
model = sgnb.Model(grid, alpha=0.5, temperature=1e-3, seed=7)

for method in "explicit", "sav_symmetric":
    stepper = sgnb.Stepper(model, 1, method=method, tau=0.02, solver="cholmod")
    first, second = (folder / f"{method}-{name}.ckpt" for name in ("first", "φ"))
    if stage == "go-on":
        stepper.load(first)
        stepper.step(20)
        stepper.save(second)
        stepper.save(second)
        continue
    stepper.step(20)
    if stage == "write":
        stepper.save(first)
        second.unlink(missing_ok=True)
    else:
        stepper.step(20)
        other = sgnb.Stepper(model, method=method)
        other.load(second)
        assert other.t == stepper.t and np.abs(other.u - stepper.u).max() < 1e-12

if stage == "go-on":
    assert sgnb.sweep(lambda k: k * round(grid.integrate(1)), [1, 2], workers=2) == [5, 10]
    print("windows: a sweep runs without fork")
if stage == "compare":
    print("windows: checkpoints go both ways")
