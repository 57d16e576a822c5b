"""What release 1.1 stored, by tests/fixtures/write_v1.1.py."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import sgnb

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def old():
    return pickle.loads((FIXTURES / "v1.1-objects.pickle").read_bytes())


@pytest.mark.parametrize("name", ["medium", "noisy"])
def test_a_checkpoint_and_a_pickled_stepper_go_on_as_they_would_have(old, name):
    loaded = sgnb.Stepper(old[name].model, method=old[name].method)
    loaded.load(FIXTURES / f"v1.1-{name}.ckpt")
    for stepper in loaded, old[name]:
        stepper.step(10)
        assert stepper.t == 1
        assert stepper.u == pytest.approx(old[f"{name}, ten steps later"], abs=1e-13)


def test_a_grid_and_a_model_are_whole(old):
    grid, model = old["grid"], old["model"]
    assert grid.integrate(1) == pytest.approx(6)
    assert np.array_equal(grid.sample(model.phi), 1 + grid.x / 8)
    assert model.walls == {"left": sgnb.Fixed(0), "right": sgnb.Free(0.1, c=0.2)}
    assert (model.alpha, model.potential, model.drive.omega) == (0.1, "klein-gordon", 0.7)


def test_results_are_whole(old):
    result = old["result"]
    assert result.t == pytest.approx([0, 0.5, 1])
    assert result.energy == pytest.approx(4 * (1 - np.cos(1)))
    assert result.u.shape == result.v.shape == (3, *result.grid.shape)
    assert result.probes is None and not result.stopped and "3 frames" in repr(result)
    assert old["modes"].omega2 == pytest.approx([1, 1 + (np.pi / 4) ** 2], rel=1e-4)
    assert old["curve"].bias == pytest.approx([0.5, 2])
    assert abs(old["curve"].voltage[0]) < 1e-9 < 1 < old["curve"].voltage[1] < 2
    assert old["currents"].current == pytest.approx([4])
