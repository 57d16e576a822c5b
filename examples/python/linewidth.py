"""A flux-flow oscillator radiates into its load at the voltage V, in a line that noise widens."""

import numpy as np
import sgnb

grid, load = sgnb.Grid(x=(0, 20), h=0.2), {"left": sgnb.Free(c=0.3)}  # where the fluxons go
junction = sgnb.Model(grid, alpha=0.15, bias=0.35, field=3, temperature=0.002, walls=load)
warm = sgnb.solve(junction, lambda x: 3 * x, 2, t_end=500, seed=1)
edge = warm.resume(t_end=1e5, frames=2, probes=[0], probe_every=20).probes
spectrum, phase = edge.spectrum(segments=4), edge.u[:, 0]
omega, power = spectrum.omega, spectrum.power[:, 0]

voltage = (phase[-1] - phase[0]) / (edge.t[-1] - edge.t[0])
width = np.var(phase[2000:] - phase[:-2000]) / (edge.t[2000] - edge.t[0])  # the phase diffuses
print(f"voltage {voltage:.4f}, line at {omega[power.argmax()]:.4f}, full width {width:.1e}")
near = abs(omega - voltage) < 20 * width
lorentz = 1 / ((omega[near] - voltage) ** 2 + width**2 / 4)
figure, axes = spectrum.plot(linewidth=0.5)
axes.set(xlim=(0, 5.5), ylim=(1e-4, 1e6), title="The voltage at the load")
inset = axes.inset_axes((0.5, 0.66, 0.47, 0.3), yscale="log", yticks=[])
inset.plot(omega[near], power[near], omega[near], lorentz * power[near].sum() / lorentz.sum())
figure.savefig("linewidth.png")
