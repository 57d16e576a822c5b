import os
import re

import numpy as np
import problems
import pytest
import sgnb
from solutions import breather, error_of, line_soliton, line_soliton_model, reflection, start

PROBLEMS = {
    "breather": (sgnb.Grid(x=(-40, 40), h=0.4), breather, 10),
    "reflection": (sgnb.Grid(x=(0, 30), h=0.3), reflection, 12),
    "line soliton": (line_soliton_model(h=0.5), line_soliton, 1),
}


@pytest.mark.parametrize("tolerance", [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8])
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_estimate_is_honest(name, tolerance):
    model, exact, t_end = PROBLEMS[name]
    run = sgnb.solve(model, *start(exact), t_end=t_end, frames=5, tolerance=tolerance)
    error = error_of(run, exact)
    assert run.grid is getattr(model, "grid", model)
    assert max(error, run.error) <= tolerance
    assert error / 10 < run.error < 10 * error


@pytest.mark.parametrize(
    ("grid", "options"),
    [
        ({"scheme": "cc"}, {}),
        ({"scheme": "sbp4"}, {"method": "avf"}),
        ({"periodic": "x"}, {"method": "sav"}),
        ({"h": 0.02}, {}),
    ],
)
def test_it_is_honest_with_other_settings(grid, options):
    grid = PROBLEMS["breather"][0].replace(**grid)
    run = sgnb.solve(grid, *start(breather), t_end=5, frames=3, tolerance=1e-3, **options)
    error = error_of(run, breather)
    assert error < 1e-3
    assert error / 10 < run.error < 10 * error


def test_it_stops_at_its_limit_of_work():
    grid = PROBLEMS["breather"][0]
    with pytest.raises(sgnb.ToleranceError, match="max_work = 2e.06; the error is about") as caught:
        sgnb.solve(grid, *start(breather), t_end=10, frames=2, tolerance=1e-10, max_work=2e6)
    assert 1e-10 < error_of(caught.value.result, breather) < 1e-3


def test_it_stops_at_round_off():
    grid = sgnb.Grid(x=(0, 1), cells=20)
    with pytest.raises(sgnb.ToleranceError, match="rounding"):
        sgnb.solve(grid, 1, t_end=1, tolerance=1e-18)


def test_arrays_and_noise_cannot_be_refined():
    grid = sgnb.Grid(x=(0, 10), h=0.1)
    with pytest.raises(ValueError, match="u0 cannot be refined"):
        sgnb.solve(grid, np.cos(grid.x), t_end=1, tolerance=1e-3)
    with pytest.raises(ValueError, match="phi cannot be refined"):
        sgnb.solve(sgnb.Model(grid, phi=grid.x), 1, t_end=1, tolerance=1e-3)
    with pytest.raises(ValueError, match="noise"):
        sgnb.solve(sgnb.Model(grid, alpha=1, temperature=1), 1, t_end=1, tolerance=1e-3)


@pytest.mark.filterwarnings("ignore::sgnb.ResolutionWarning")
@pytest.mark.parametrize("seed", range(int(os.environ.get("SGNB_PROBLEMS", 32))))
def test_what_it_accepts_is_within_it_and_the_smooth_is_accepted(seed):
    maker, tolerance, outcome = problems.trial(seed, max_work=1e8)
    if isinstance(outcome, sgnb.ToleranceError):
        assert maker in problems.ROUGH
        assert re.search("jump|corner|narrow|max_work", str(outcome))
    else:
        assert max(outcome) <= tolerance


@pytest.mark.parametrize("scheme", ["cc", "sbp6_opt"])
@pytest.mark.parametrize("unit", [1e-3, 1, 1e3])
def test_a_semifluxon_is_met_in_any_unit(scheme, unit):
    def exact(x):
        tail = 4 * np.arctan(np.tan(np.pi / 8) * np.exp(-abs(x / unit - 0.37)))
        return np.where(x < 0.37 * unit, tail, np.pi - tail)

    grid = sgnb.Grid(x=(-20 * unit, 20 * unit), cells=400, scheme=scheme)
    model = sgnb.Model(grid, phi=lambda x: np.sign(0.37 * unit - x) / unit**2)
    run = sgnb.solve(model, exact, t_end=10 * unit, frames=5, tolerance=1e-4)
    assert abs(run.u - exact(grid.x)).max() < run.error < 1e-4


def test_a_pulse_between_two_steps_is_felt_and_the_run_goes_on_with_the_users_signal():
    def signal(t):
        return 25 * (5.07 < t < 5.09) + (t > 12.5)

    ring = sgnb.Grid(x=(0, 10), h=0.2, periodic="x")
    model = sgnb.Model(ring, potential="klein-gordon", drive=sgnb.Drive(signal))
    run = sgnb.solve(model, 0, t_end=12, tolerance=1e-5)
    assert run.u[-1] == pytest.approx(25 * (np.cos(12 - 5.09) - np.cos(12 - 5.07)), abs=1e-5)
    later = 25 * (np.cos(14 - 5.09) - np.cos(14 - 5.07)) + 1 - np.cos(1.5)
    assert run.resume(14).u[-1] == pytest.approx(later, abs=0.05)


SHORT = sgnb.Grid(x=(0, 4), h=0.1)
SQUARE = sgnb.Grid(x=(0, 2), y=(0, 2), h=0.1)
DISC = SQUARE.replace(scheme="cc")


@pytest.mark.parametrize(
    ("model", "u0", "words"),
    [
        (SHORT, lambda x: 1.0 * (x > 1.234), "u0 has a jump at x = 1.234"),
        (
            SQUARE,
            lambda x, y: 0.01 * (y > 0.77) + np.cos(np.pi * x),
            "u0 has a jump at x.*y = 0.77",
        ),
        (SHORT.replace(periodic="x"), lambda x: x / 4, "u0 has a jump"),
        (sgnb.Model(SHORT.replace(periodic="x"), winding=1), 0, "wind"),
        (sgnb.Model(SHORT, walls=sgnb.Fixed(0.1)), 0, "u0 does not meet the left wall"),
        (sgnb.Model(SHORT, walls=sgnb.Fixed(lambda t: 0.1 * (t > 0.5))), 0, "jump at t = 0.5"),
        (sgnb.Model(SHORT, source=lambda x, t: x * (t > 0.3)), 0, "source has a jump at t = 0.3"),
        (sgnb.Model(SQUARE, walls={"left": lambda y, t: t * (y > 0.33)}), 0, "jump along it"),
        (sgnb.Model(SHORT, phi=lambda x: np.random.random(x.shape)), 1, "phi gives other values"),
        (sgnb.Model(SHORT, phi=lambda x: 1.0 * (x > x.mean())), 1, "depends on the other points"),
        (DISC.replace(level=lambda x, y: np.sign(np.hypot(x, y) - 1.3)), 1, "level is a mask"),
        (DISC.replace(level=lambda x, y: np.minimum(np.hypot(x, y) - 1.3, 0)), 1, "is a mask"),
        (DISC.replace(level=lambda x, y: np.where(x < 0.716, y - 1.23, 1)), 1, "is a mask"),
        (SHORT, lambda x: np.random.random(x.shape), "u0 gives other values"),
    ],
)
def test_what_it_cannot_treat_is_refused_by_name(model, u0, words):
    with pytest.raises(sgnb.ToleranceError, match=words):
        sgnb.solve(model, u0, t_end=1, tolerance=1e-3)


def test_a_short_smooth_pulse_in_a_source_gets_its_step():
    def source(x, t):
        return np.exp(-(((t - 1) / 0.01) ** 2)) / (0.01 * np.sqrt(np.pi))

    run = sgnb.solve(
        sgnb.Model(SHORT.replace(h=0.3), phi=0, source=source), 0, t_end=2, tolerance=1e-3
    )
    assert run.u[-1] == pytest.approx(1, abs=1e-3)


def test_a_jump_in_u_that_is_well_within_the_tolerance_is_let_be():
    run = sgnb.solve(sgnb.Model(SHORT, walls=sgnb.Fixed(0)), 1e-4, t_end=1, tolerance=2e-3)
    assert run.u[-1, 20] == pytest.approx(1e-4 * np.cos(1), abs=1e-5)


@pytest.mark.filterwarnings("ignore::sgnb.ResolutionWarning")
@pytest.mark.parametrize(
    "when", [{"t_end": 470, "frames": 2}, {"t_end": 470, "frames": 1}, {"times": [470]}]
)
def test_phases_that_agree_by_chance_at_the_end_do_not_fool_it(when):
    model = sgnb.Model(sgnb.Grid(x=(0, np.pi), cells=16), potential="klein-gordon")
    run = sgnb.solve(model, lambda x: 0.1 * np.cos(10 * x), tolerance=0.01, **when)
    assert run.t.tolist() == [0, 470][-when.get("frames", 1) :]
    assert run.u[:, 0] == pytest.approx(0.1 * np.cos(np.sqrt(101) * run.t), abs=0.01)


def test_a_cut_cell_deep_in_a_hole_is_within_it_or_refused():
    """r² + a⁴/r² times cos 2θ is harmonic, and has no flux through r = a. The walls hold it."""

    def exact(x, y):
        square = np.maximum(x * x + y * y, 0.01)
        return (x * x - y * y) * (1 + 0.3**4 / square**2)

    box = (-0.6, 0.6)
    grid = sgnb.Grid(x=box, y=box, cells=8, level=lambda x, y: 0.3 - np.hypot(x, y))
    model = sgnb.Model(grid, phi=0, walls=sgnb.Fixed(exact))
    run = sgnb.solve(model, exact, t_end=0.2, frames=2, tolerance=0.02)
    assert abs(run.u - grid.sample(exact))[:, grid.volumes > 0].max() < run.error < 0.02
    with pytest.raises(sgnb.ToleranceError):
        sgnb.solve(model, exact, t_end=0.2, frames=2, tolerance=1e-3, max_work=3e7)


def test_the_tail_of_a_walls_pulse_gets_no_warning():
    model = sgnb.Model(
        SHORT, phi=0, walls={"left": sgnb.Fixed(lambda t: np.exp(-(((t - 2) / 0.3) ** 2)))}
    )
    run = sgnb.solve(model, 0, t_end=3, tolerance=1e-3)
    assert run.u[-1] == pytest.approx(np.exp(-(((1 - SHORT.x) / 0.3) ** 2)), abs=1e-3)


def test_work_beyond_reach_is_named_before_any_is_done():
    for options, words in ({"t_end": 1e12}, "max_work"), ({"tolerance": 1e-30}, "rounding"):
        with pytest.raises(sgnb.ToleranceError, match=words) as caught:
            sgnb.solve(SHORT, 1, **{"t_end": 1, "tolerance": 1e-3, **options})
        assert caught.value.result is None


def test_a_fine_grid_is_compared_with_a_coarser_one_if_finer_ones_cost_too_much():
    grid = sgnb.Grid(x=(-40, 40), h=0.1)
    run = sgnb.solve(grid, *start(breather), t_end=10, frames=3, tolerance=1e-4, max_work=5e6)
    assert run.cells == (1200,) and error_of(run, breather) < run.error < 1e-4


def test_a_model_that_is_given_again_to_resume_has_its_jump_averaged_too():
    model = sgnb.Model(sgnb.Grid((-4, 4), h=0.25), phi=lambda x: 1 + 0.5 * (x > 0.02))
    run = sgnb.solve(model, 1, t_end=1, frames=2, tolerance=1e-3)
    assert np.array_equal(run.resume(3, model=model).u, run.resume(3).u)
