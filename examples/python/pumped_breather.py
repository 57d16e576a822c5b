"""A breather dies of damping, unless φ is pumped at twice its frequency."""

import matplotlib.pyplot as plt
import numpy as np
import sgnb

grid, alpha, depth, omega = sgnb.Grid(x=(-40, 40), h=0.2), 0.02, 0.05, 0.98
pump = {"phi": lambda t: 1 + depth * np.sin(2 * omega * t)}
figure, axes = plt.subplots(layout="constrained")
heights = []
for name, modulate in ("left alone", None), ("pumped", pump):
    model = sgnb.Model(grid, alpha=alpha, modulate=modulate)
    run = sgnb.solve(model, lambda x: 0.9 / np.cosh(0.22 * x), t_end=800, probes=[0])
    run.probes.plot("u", axes, label=name, linewidth=0.6, zorder=-len(heights))
    heights.append(np.abs(run.probes.u[run.probes.t > 780]).max())

# From the damped and driven nonlinear Schrödinger equation, which holds for a small breather.
theory = 4 * np.sqrt(1 - omega**2 + np.sqrt(depth**2 / 4 - (alpha * omega) ** 2))
print(f"amplitudes {heights[0]:.4f} and {heights[1]:.4f}; theory gives 0 and {theory:.4f}")
axes.legend()
figure.savefig("pumped_breather.png")
