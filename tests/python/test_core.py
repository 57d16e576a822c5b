"""Each part of the C library is in reach, and gives a known answer."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import sgnb
from solutions import breather, error_of, kink, line_soliton, start

LINE = sgnb.Grid(x=(-20, 20), h=0.1)


def frequencies(grid, count, **settings):
    return np.sqrt(np.abs(sgnb.modes(sgnb.Model(grid, **settings), 0, count).omega2))


def test_fixed_walls():
    found = frequencies(sgnb.Grid(x=(0, 3), cells=60), 2, walls=sgnb.Fixed())
    assert found**2 == pytest.approx(1 + (np.array([1, 2]) * np.pi / 3) ** 2, rel=1e-6)
    model = sgnb.Model(sgnb.Grid(x=(-3, 3), y=(-2, 2), h=0.1), walls=sgnb.Fixed(line_soliton))
    assert error_of(sgnb.solve(model, *start(line_soliton), t_end=1), line_soliton) < 1e-4


def test_media_balls_and_shapes():
    def taper(x):
        return np.exp(-0.8 * x)

    medium = sgnb.Grid(x=(0, 3), cells=48, mass=taper, stiffness=taper)
    assert frequencies(medium, 3, phi=0)[2] ** 2 == pytest.approx(4 * np.pi**2 / 9 + 0.16, 1e-6)
    ball = sgnb.Grid(x=(0, 1), cells=80, radial=3)
    assert frequencies(ball, 2, phi=0)[1] == pytest.approx(4.49341, rel=2e-4)
    disc = sgnb.Grid(x=(-1.1, 1.1), y=(-1.1, 1.1), h=0.04, level=lambda x, y: np.hypot(x, y) - 1)
    assert frequencies(disc, 2, phi=0)[1] == pytest.approx(1.84118, rel=2e-3)
    assert disc.integrate(1) == pytest.approx(np.pi, rel=2e-3)


@pytest.mark.parametrize(
    "potential",
    [
        "phi4",
        sgnb.Polynomial([0.5, 0, -1, 0, 0.5], 2),
        sgnb.Potential(lambda u: (u * u - 1) ** 2 / 2, lambda u: 2 * u * (u * u - 1), 22),
    ],
)
def test_the_phi4_kink(potential):
    model = sgnb.Model(LINE, potential=potential)
    u = sgnb.equilibrium(model, lambda x: np.tanh(x / 2))
    assert model.energy(u) == pytest.approx(4 / 3, rel=1e-5)
    assert sgnb.modes(model, np.tanh, 2).omega2 == pytest.approx([0, 3], abs=1e-4)
    assert sgnb.solve(model, np.tanh, t_end=2).u[-1] == pytest.approx(np.tanh(LINE.x), abs=1e-5)


@pytest.mark.parametrize(
    ("potential", "curvature"),
    [("sine-gordon", 1), ("klein-gordon", 1), ("phi6", 1), (sgnb.Harmonics([1, 1.5]), 4)],
)
def test_other_potentials(potential, curvature):
    model = sgnb.Model(LINE, potential=potential)
    period = 2 * np.pi / np.sqrt(curvature)
    assert sgnb.solve(model, 1e-4, t_end=period / 2).u[-1] == pytest.approx(-1e-4, rel=1e-4)


@pytest.mark.parametrize(
    "force",
    [
        {"drive": sgnb.AcDrive(1, 2, profile=3)},
        {"drive": sgnb.Drive(lambda t: np.sin(2 * t), lambda x, y: 3)},
        {"source": lambda x, y, t: 3 * np.sin(2 * t) + 0 * x},
    ],
)
def test_drives(force):
    model = sgnb.Model(sgnb.Grid(x=(0, 2), y=(0, 1), h=0.05), phi=0, **force)
    run = sgnb.solve(model, 0, -1.5, t_end=1)
    assert error_of(run, lambda x, y, t: -0.75 * np.sin(2 * t)) < 1e-6


def test_a_source_is_laid_out_like_a_field():
    grid = sgnb.Grid(x=(0, 2), y=(0, 1), h=0.1, scheme="cc")
    steady = sgnb.Model(grid, bias=lambda x, y: x * y * y)
    moving = sgnb.Model(grid, source=lambda x, y, t: x * y * y)
    runs = [sgnb.solve(model, 0, t_end=1, tau=0.01) for model in (steady, moving)]
    assert runs[0].u == pytest.approx(runs[1].u, abs=1e-12)


def test_operators():
    grid = sgnb.Grid(x=(0, np.pi), y=(0, 2 * np.pi), h=0.05, periodic="y")
    x, y = np.meshgrid(grid.x, grid.y)
    u = np.cos(x) * np.sin(y)
    assert grid.laplacian(u) == pytest.approx(-2 * u, abs=2e-3)
    assert grid.gradient(u + y, "y", winding=1) == pytest.approx(
        np.cos(x) * np.cos(y) + 1, abs=1e-6
    )
    assert grid.interpolate(u, (1, 2)) == pytest.approx(np.cos(1) * np.sin(2))
    assert grid.smooth(u, 0.5) == pytest.approx(u / 2, abs=1e-6)
    model = sgnb.Model(grid, phi=0, field=2)
    assert model.laplacian(2 * x) == pytest.approx(0, abs=1e-9)
    assert grid.integrate(model.energy_density(0, 2)) == pytest.approx(4 * np.pi**2)
    assert model.energy(0, 2, "kinetic") == pytest.approx(4 * np.pi**2)


def test_the_semifluxon_is_lost():
    model = sgnb.Model(sgnb.Grid(x=(-20, 20), h=0.05, scheme="cc"), phi=lambda x: -np.sign(x))
    u = sgnb.equilibrium(model, lambda x: kink(x) / 2)
    assert sgnb.follow(model, u, "bias", 0, 1).reached == pytest.approx(2 / np.pi, abs=1e-3)
    assert model.bias == pytest.approx(2 / np.pi, abs=1e-3)
    assert sgnb.equilibrium(LINE, 3, stable=False) == pytest.approx(np.pi)


def test_a_stepper_follows_its_model():
    model = sgnb.Model(sgnb.Grid(x=(0, 1), cells=4), phi=0, alpha=1)
    stepper = sgnb.Stepper(model, tau=0.05, order=4)
    model.bias = 2
    stepper.advance_to(1)
    assert stepper.probe(0.3) == pytest.approx((2 / np.e, 2 - 2 / np.e), rel=1e-6)
    assert stepper.count() == 20
    stepper.step(800)
    assert stepper.mean_voltage(10)[0] == pytest.approx(2)
    assert stepper.check()


def test_a_mask_has_its_area_and_a_boolean_one_is_explained():
    box = sgnb.Grid(x=(-1, 1), y=(-1, 1), cells=20, scheme="cc")
    mask = box.sample(np.hypot) < 0.7
    for level in -1 * mask, 0.5 - mask, np.where(mask, -1, 1):
        assert box.replace(level=level).integrate(1) == pytest.approx(mask.sum() / 100, rel=1e-14)
    with pytest.raises(sgnb.ArgumentError, match=r"0\.5 - mask"):
        box.replace(level=mask)


def test_a_stepper_that_1_1_pickled_on_a_shape_goes_on():
    path = Path(__file__).parents[1] / "fixtures" / "v1.1-shape-stepper.pickle"
    old = pickle.loads(path.read_bytes())
    assert old.measure("modified_energy") == pytest.approx(old.energy, rel=1e-14)
    fresh = sgnb.Stepper(old.model, lambda x, y: 1 + x / 8, method=old.method, tau=old.tau)
    old.step(4)
    fresh.step(8)
    assert old.t == 1
    assert old.u == pytest.approx(fresh.u, abs=0.02)
    assert old.check()


def test_a_checkpoint_and_a_pickle_resume_with_the_same_bits(tmp_path):
    model = sgnb.Model(LINE, phi=lambda x: 1 + 0.1 * np.cos(x), alpha=0.01)
    stepper = sgnb.Stepper(model, *start(breather), method="avf", tau=0.05, order=4)
    stepper.step(10)
    stepper.save(tmp_path / "run")
    loaded, revived = sgnb.Stepper(model, method="avf"), pickle.loads(pickle.dumps(stepper))
    loaded.load(tmp_path / "run")
    for each in stepper, loaded, revived:
        each.step(10)
        assert (each.t, each.order) == (pytest.approx(1), 4)
        assert np.array_equal(each.u, stepper.u)
    with pytest.raises(OSError, match="absent"):
        loaded.load(tmp_path / "absent")
