import numpy as np
import pytest
import sgnb
from solutions import breather, error_of, kink, line_soliton, line_soliton_model, start

LINE = sgnb.Grid(x=(-25, 25), h=0.1)


@pytest.mark.parametrize("t_end", [1e-4, 0.3, np.pi, 20])
@pytest.mark.parametrize("frames", [None, 1, 2, 7])
def test_it_lands_on_any_time_with_the_right_answer(t_end, frames):
    run = sgnb.solve(LINE, *start(breather), t_end=t_end, frames=frames)
    assert run.t[-1] == t_end
    assert run.u.shape == run.v.shape == (frames or len(run.t), len(LINE.x))
    assert error_of(run, breather) < 2e-5
    assert run.energy == pytest.approx(12.8, abs=1e-4)
    assert (run.method, run.error, run.grid.scheme) == ("explicit", None, "sbp6_opt")


@pytest.mark.parametrize("method", ["explicit", "sav", "sav_symmetric", "midpoint", "avf"])
@pytest.mark.parametrize("solver", ["cholmod", "chebyshev"])
def test_every_method_and_solver(method, solver):
    run = sgnb.solve(LINE, *start(breather), t_end=2, method=method, solver=solver, tau=0.01)
    assert (run.method, run.order, run.tau) == (method, 2, pytest.approx(0.01))
    assert error_of(run, breather) < 3e-4


@pytest.mark.parametrize("scheme", ["cc", "sbp2", "sbp4", "sbp6", "sbp8", "sbp6_opt", "sbp8_opt"])
def test_every_scheme(scheme):
    run = sgnb.solve(LINE.replace(scheme=scheme), *start(breather), t_end=3)
    assert error_of(run, breather) < (1e-2 if scheme in ("cc", "sbp2") else 1e-4)


@pytest.mark.parametrize(
    ("method", "published"),
    [
        ("cc-sav", 1.0728e-02),
        ("cc-sim", 1.0720e-02),
        ("sbp2-sav", 1.6972e-02),
        ("sbp2-sim", 1.6967e-02),
        ("sbp4-sav", 7.5504e-04),
        ("sbp4-sim", 7.4948e-04),
    ],
)
def test_the_papers_schemes(method, published):
    model = line_soliton_model(h=0.25)
    run = sgnb.solve(model, *start(line_soliton), t_end=1, frames=1, method=method, tau=0.01)
    assert error_of(run, line_soliton) == pytest.approx(published, rel=2e-4)


@pytest.mark.parametrize(
    ("settings", "options", "method"),
    [
        ({"alpha": 0.1, "bias": 0.05}, {}, "explicit"),
        ({"alpha": 40}, {}, "explicit"),
        ({"walls": sgnb.Free(c=1)}, {}, "runge_kutta"),
        ({"beta": 0.02}, {}, "runge_kutta"),
        ({"beta": 0.02}, {"order": 2}, "sav_symmetric"),
        ({"beta": 0.5}, {"order": 4}, "runge_kutta"),
        ({}, {"tau": 0.2}, "sav_symmetric"),
        ({"alpha": 0.1, "temperature": 1e-3}, {"seed": 1}, "explicit"),
    ],
)
def test_it_chooses_a_method_that_suits(settings, options, method):
    run = sgnb.solve(sgnb.Model(LINE, **settings), kink, t_end=4, frames=5, **options)
    assert run.method == method
    assert run.energy - run.work + run.dissipation == pytest.approx(8, abs=0.01)


def test_the_step_follows_a_running_phase():
    """Far above the critical current, the junction is a resistor."""
    model = sgnb.Model(sgnb.Grid(x=(0, 20), h=1), alpha=0.1, bias=3)
    assert sgnb.solve(model, 0, t_end=200).v[-1] == pytest.approx(30, abs=0.05)


def test_a_seed_repeats_a_noisy_run():
    model = sgnb.Model(sgnb.Grid(x=(0, 200), h=0.5, periodic="x"), alpha=0.5, temperature=0.01)
    first, other = sgnb.solve(model, 0, t_end=10), sgnb.solve(model, 0, t_end=10)
    assert not np.array_equal(first.u, other.u)
    assert np.array_equal(first.u, sgnb.solve(model, 0, t_end=10, seed=first.seed).u)
    run = sgnb.solve(model, 0, t_end=420, frames=106, seed=7)
    assert np.mean(run.v[6:] ** 2) == pytest.approx(0.01 / 0.5, rel=5 * np.sqrt(2 / 40000))


def test_any_real_array_is_a_field():
    grid = sgnb.Grid(x=(0, 3), y=(0, 2), cells=(6, 4), scheme="cc")
    values = np.arange(24).reshape(4, 6)
    wanted = grid.laplacian(values.astype(float))
    for same in (
        values.tolist(),
        values.astype(">f4"),
        values.astype(np.uint8),
        np.asfortranarray(values),
        np.repeat(values, 2, axis=1)[:, ::2],
        lambda x, y: (x - 0.25) * 2 + (y - 0.25) * 12,
    ):
        assert np.array_equal(grid.laplacian(same), wanted)
