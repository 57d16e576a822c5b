"""Noise switches a small junction out of its well before a ramp reaches the critical current."""

import matplotlib.pyplot as plt
import numpy as np
import sgnb

grid, alpha, temperature, duration = sgnb.Grid(x=(0, 1), cells=2), 0.5, 0.02, 2000
ramp = sgnb.Table([0, duration], [0.6, 1.1])
model = sgnb.Model(grid, alpha=alpha, bias=1, temperature=temperature, modulate={"bias": ramp})
options = {"t_end": duration, "frames": 2, "until": ("mean_phase", 2 * np.pi), "tau": 0.2}
stops = [sgnb.solve(model, np.arcsin(0.6), seed=seed, **options).t[-1] for seed in range(400)]
currents = ramp(stops)

bias = np.linspace(0.6, 0.99, 400)  # Kramers's rate of escape, and what it leaves in the well
barrier = 2 * (np.sqrt(1 - bias**2) - bias * np.arccos(bias))
attempts = (np.sqrt(alpha**2 / 4 + np.sqrt(1 - bias**2)) - alpha / 2) / (2 * np.pi)
rate = attempts * np.exp(-barrier / temperature) * duration / 0.5
density = rate * np.exp(-np.cumsum(rate) * (bias[1] - bias[0]))
print(f"the switching current is {currents.mean():.3f} ± {currents.std():.3f}")
figure, axes = plt.subplots(layout="constrained")
axes.hist(currents, 25, density=True, label="400 ramps")
axes.plot(bias, density, label="Kramers")
axes.set(xlabel="switching current", ylabel="probability density", xlim=(0.75, 0.97))
axes.legend()
figure.savefig("switching.png")
