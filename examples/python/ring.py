"""A ring soliton shrinks, passes through itself and rebounds. It is the run of minimal.c."""

import numpy as np
import sgnb

grid = sgnb.Grid(x=(-7, 7), y=(-7, 7), h=0.1)
run = sgnb.solve(grid, lambda x, y: 4 * np.arctan(np.exp(3 - np.hypot(x, y))), t_end=11, frames=6)
print(run)
print(f"the energy goes from {run.energy[0]:.4f} to {run.energy[-1]:.4f}")
figure, _ = run.plot()
figure.savefig("ring.png")
