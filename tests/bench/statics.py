"""Races static states and modes against SciPy, whose matrices are assembled beforehand."""

import numpy as np
import sgnb
from scipy import sparse
from scipy.sparse.linalg import eigsh, splu
from timing import race, timed


def jacobian(grid: sgnb.Grid, u: np.ndarray) -> sparse.csc_matrix:
    """Made symmetric by the roots of the weights."""
    roots, columns = np.sqrt(grid.volumes.ravel()), []
    for i in range(grid.size):
        unit = np.zeros(grid.size)
        unit[i] = 1 / roots[i]
        columns.append(sparse.csr_matrix(-roots * grid.laplacian(unit.reshape(grid.shape)).ravel()))
    return sparse.csc_matrix(sparse.vstack(columns) + sparse.diags(np.cos(u.ravel())))


def race_fold(scheme: str) -> None:
    grid = sgnb.Grid(x=(0, 8), y=(0, 4), cells=(44, 22), scheme=scheme)
    model = sgnb.Model(grid, field=1)
    u = sgnb.equilibrium(model)
    matrix = jacobian(grid, u)
    contenders = {
        "one factorization by splu": timed(lambda: splu(matrix)),
        "the same in its symmetric mode": timed(
            lambda: splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        ),
        "follow, to the fold": timed(lambda: sgnb.follow(model, u, "bias", 0, 1)),
    }
    race(f"A fold on {grid.size} points of {scheme}", contenders)


def race_modes(name: str, model: sgnb.Model, u: np.ndarray) -> None:
    matrix, ours = jacobian(model.grid, u), sgnb.modes(model, u, 3).omega2
    shift = ours[0] - (ours[2] - ours[0]) / 10
    assert np.allclose(np.sort(eigsh(matrix, 3, sigma=shift)[0]), ours, rtol=0, atol=1e-10)
    contenders = {
        "eigsh, with a shift from the answer": timed(lambda: eigsh(matrix, 3, sigma=shift)),
        "modes": timed(lambda: sgnb.modes(model, u, 3)),
    }
    race(f"Three modes of {name}, on {model.grid.size} points of {model.grid.scheme}", contenders)


for scheme, h in ("cc", 2), ("sbp6_opt", 0.25):
    race_fold(scheme)
    line = sgnb.Model(sgnb.Grid(x=(0, 2000), h=h, scheme=scheme))
    race_modes("an empty line of length 2000", line, line.grid.sample(0))
chain = sgnb.Model(sgnb.Grid(x=(0, 600), h=0.2), field=3)
race_modes("a chain of fluxons", chain, sgnb.equilibrium(chain, lambda x: 3 * x))
