"""Factors of the time, tables, probes, stops, lists of frames, going on, and lattices."""

import math
import pickle

import numpy as np
import pytest
import sgnb

LINE = sgnb.Grid(x=(-8, 8), h=0.2)
METHODS = ["explicit", "runge_kutta", "sav", "sav_symmetric", "midpoint", "avf"]


def lump(x, y=0):
    return 2 * np.exp(-(x**2 + y**2) / 4)


def busy_model(method, grid=LINE):
    """Its phase, noise and budget would all show a restart."""
    return sgnb.Model(
        grid,
        alpha=0.1,
        bias=0.2,
        temperature=0 if method == "runge_kutta" else 1e-3,
        drive=sgnb.AcDrive(0.2, 0.9),
        modulate={
            "phi": sgnb.Table([1, 2, 2, 5.03], [1, 1.2, 0.7, 1]),
            "alpha": sgnb.Table([0, 9], [2, 0]),
        },
    )


def assert_same_end(a, b):
    for name in "u", "v", "energy", "work", "dissipation":
        assert np.array_equal(getattr(a, name)[-1], getattr(b, name)[-1]), name


def oscillator(**settings):
    return sgnb.Model(sgnb.Grid(x=(0, 1), cells=2), potential="klein-gordon", **settings)


def test_an_expanding_background_from_a_later_start():
    factors = {"alpha": lambda t: 1 / t, "phi": lambda t: (t / 3) ** 4}
    model = sgnb.Model(sgnb.Grid(x=(0, 20), h=0.1), alpha=4, modulate=factors)
    run = sgnb.solve(model, lump, t_start=3, t_end=6, tolerance=1e-7, frames=4, probes=[0])
    assert list(run.t) == [3, 4, 5, 6]
    assert run.u[-1, 0] == pytest.approx(0.347947, abs=6e-7)
    assert (run.probes.t[-1], run.probes.u[-1, 0]) == pytest.approx((6, run.u[-1, 0]), rel=1e-12)


def test_the_mean_phase_of_a_running_junction_diffuses():
    """Its variance grows as 2 T t / (alpha L), here with T and alpha from factors."""
    factors = {"temperature": sgnb.Table([0], [3]), "alpha": sgnb.Table([0], [0.5])}
    grid = sgnb.Grid(x=(0, 2), cells=4, scheme="cc")
    for method in "explicit", "sav_symmetric":
        model = sgnb.Model(grid, phi=0, alpha=2, bias=1, temperature=0.01, modulate=factors)
        run = sgnb.solve(model, 0, t_end=1e5, frames=2001, seed=1, method=method, tau=0.2)
        assert np.var(np.diff(run.u.mean(axis=1))) == pytest.approx(0.03 * 49, rel=0.1)


def test_a_table_is_a_function():
    table = sgnb.Table([1, 2, 2, 4], [0, 1, 3, 5])
    assert list(table([0, 1.5, 2, 3, 9])) == [0, 0.5, 3, 4, 5]
    assert sgnb.Table([5, 5], [0, 1])(5) == 1
    assert pickle.loads(pickle.dumps(table)) == table != sgnb.Table([1], [0])


@pytest.mark.parametrize("use", ["drive", "bias", "wall"])
def test_no_step_misses_a_tables_pulse(use):
    pulse = sgnb.Table([5.07, 5.07, 5.09, 5.09], [0, 25, 25, 0])
    settings = {
        "drive": {"drive": sgnb.Drive(pulse)},
        "bias": {"bias": 1, "modulate": {"bias": pulse}},
        "wall": {"walls": {"left": pulse}},
    }[use]
    model = oscillator(**settings)
    assert not model._live_callbacks()
    for tau, error in (None, 1e-4), (0.3, 5e-3):
        run = sgnb.solve(model, 0, t_end=12, frames=2, tau=tau, order=4)
        exact = 25 * (math.cos(12 - 5.09) - math.cos(12 - 5.07))
        assert model.grid.integrate(run.u[-1]) == pytest.approx(exact, abs=error)


@pytest.mark.parametrize("method", METHODS)
def test_frames_at_any_times_are_right_and_leave_the_run_alone(method):
    times = np.geomspace(0.011, 7, 23)
    run = sgnb.solve(oscillator(), 1, times=times, method=method, tau=0.01)
    assert np.array_equal(run.t, times)
    assert run.u[:, 0] == pytest.approx(np.cos(times), abs=3e-4)
    assert run.energy == pytest.approx(0.5, abs=1e-4)
    options = {"method": method, "tau": 0.05, "seed": 3}
    assert_same_end(
        sgnb.solve(busy_model(method), lump, times=times, **options),
        sgnb.solve(busy_model(method), lump, t_end=7, frames=2, **options),
    )


def test_a_chosen_step_lands_on_times_that_allow_it():
    run = sgnb.solve(LINE, lump, t_start=-1, times=[0, 0.75, 10], t_end=12, probes=[1])
    assert (run.t + 1) / run.tau == pytest.approx(np.round((run.t + 1) / run.tau), abs=1e-9)
    assert run.probes.t[[0, -1]] == pytest.approx([-1, 12])
    assert run.resume(13).t[0] == pytest.approx(12)


@pytest.mark.parametrize("every", [1, 7])
def test_probes_have_the_bits_of_a_stepper(every):
    grid = sgnb.Grid(x=(-6, 6), y=(-5, 5), h=0.4, periodic="y")
    points, model = [(0.3, 0.1), (6, 17)], sgnb.Model(grid, alpha=0.1)
    run = sgnb.solve(model, lump, t_end=30, tau=0.05, frames=14, probes=points, probe_every=every)
    by_hand, recorded = (sgnb.Stepper(model, lump, tau=run.tau) for _ in range(2))
    assert run.probes.u.shape == (600 // every + 1, 2)
    for t, u, v in zip(run.probes.t, run.probes.u, run.probes.v, strict=True):
        assert t == pytest.approx(by_hand.t)
        assert np.array_equal(np.transpose([by_hand.probe(p) for p in points]), [u, v])
        by_hand.step(every)
    again = recorded.record(600 // every, points, every)
    assert np.array_equal(again.v, run.probes.v[1:])
    assert again.t == pytest.approx(run.probes.t[1:])


def test_a_spectrum_has_its_line_and_its_variance():
    run = sgnb.solve(oscillator(phi=2.25, bias=1), 4 / 9 + 0.2, t_end=400, probes=0.5, order=4)
    for of, variance, segments in ("u", 0.02, 1), ("v", 0.045, 5):
        omega, power = run.probes.spectrum(of, segments=segments, start=10)
        assert (omega * power[:, 0]).sum() / power.sum() == pytest.approx(1.5, abs=1e-4)
        assert power.sum() * omega[1] == pytest.approx(variance, rel=1e-3)
    pytest.importorskip("matplotlib")
    assert run.probes.spectrum().plot()[1].get_yscale() == "log"
    assert run.probes.plot("u")[1].lines[0].get_label() == "x = 0.5"


@pytest.mark.parametrize("sign", [1, -1])
def test_a_stop_ends_the_frames_and_the_probes(sign):
    model = sgnb.Model(LINE, phi=0, bias=2 * sign)  # u = ±t²
    options = {"t_end": 100, "tau": 0.01, "frames": 101, "probes": [0]}
    run = sgnb.solve(model, 0, until=("mean_phase", 30 * sign), **options)
    assert run.stopped and list(run.t) == pytest.approx([0, 1, 2, 3, 4, 5, 5.48])
    assert run.probes.t[-1] == pytest.approx(5.48)
    assert run.u[-1] == pytest.approx(sign * 5.48**2)
    assert run.resume(6).u[-1] == pytest.approx(36 * sign)
    assert not sgnb.solve(model, 0, until=("mean_phase", -sign), **options).stopped
    assert list(sgnb.solve(model, 0, until=("energy", 0), **options).t) == [0]
    stepper = sgnb.Stepper(model, tau=0.01)
    assert not stepper.step_until("mean_phase", 30 * sign, 5)
    assert stepper.step_until("mean_phase", 30 * sign, 5) and stepper.t == pytest.approx(5.48)


@pytest.mark.parametrize("method", METHODS)
def test_going_on_has_the_bits_of_an_unbroken_run(method):
    model, options = busy_model(method), {"method": method, "tau": 0.0625, "seed": 7, "frames": 3}
    whole = sgnb.solve(model, lump, t_end=8, probes=[1], **options)
    first = sgnb.solve(model, lump, t_end=2, probes=[1], **options)
    second = first.resume(t_end=math.pi)  # between two steps
    third = pickle.loads(pickle.dumps(second)).resume(8)
    assert (second.t[0], second.t[-1], third.t[0], third.t[-1]) == (2, math.pi, math.pi, 8)
    assert np.array_equal(second.u[0], first.u[-1]) and np.array_equal(third.u[0], second.u[-1])
    assert_same_end(third, whole)
    assert_same_end(first.resume(8, model=model), whole)
    joined = np.concatenate([first.probes.v, second.probes.v[1:], third.probes.v[1:]])
    assert np.array_equal(joined, whole.probes.v)


def test_a_result_keeps_the_fields_that_were_run_and_asks_for_lost_functions():
    strength = [1]
    model = sgnb.Model(LINE, phi=lambda x: strength[0] + 0 * x, drive=sgnb.Drive(lambda t: 0.1 * t))
    whole, run = (sgnb.solve(model, lump, t_end=t, tau=0.125, frames=2) for t in (2, 1))
    strength[0] = 9
    assert_same_end(run.resume(2), whole)
    stored = pickle.loads(pickle.dumps(run))
    assert stored.model is None
    with pytest.raises(sgnb.StateError, match=r"drive\.signal.*model="):
        stored.resume(2)
    with pytest.raises(sgnb.StateError, match="run was on"):
        stored.resume(2, model=model.replace(grid=LINE.replace(x=(-9, 7)), phi=1))
    assert_same_end(stored.resume(2, model=model.replace(phi=1)), whole)


def test_a_new_model_acts_only_from_an_end_that_lies_between_steps():
    kick = sgnb.Drive(sgnb.Table([1.05, 1.05, 1.15, 1.15], [0, 5, 5, 0]))
    for before, after in (None, kick), (kick, None):
        run = sgnb.solve(oscillator(drive=before), 0, t_end=1, tau=0.25, order=4).resume(1.2)
        later = run.resume(5, model=oscillator(bias=0.7, drive=after))
        assert np.array_equal(later.v[0], run.v[-1]) and later.work[0] == run.work[-1]
        rung = 5 * (math.cos(5 - 1.15) - math.cos(5 - 1.05)) * bool(before)
        assert later.u[-1] == pytest.approx(0.7 * (1 - math.cos(3.8)) + rung, abs=1e-3)


def test_a_stop_and_thinned_probes_go_on_across_an_end():
    model, options = sgnb.Model(LINE, phi=0, bias=2), {"probes": [0], "probe_every": 7, "tau": 0.1}
    first = sgnb.solve(model, 0, t_end=5, frames=2, **options)  # u = t²
    second = first.resume(8.05, until=("mean_phase", 8.03**2))
    assert second.stopped and second.t[-1] == 8.05
    assert [*first.probes.t, *second.probes.t] == pytest.approx(0.7 * np.arange(12))
    assert second.probes.u[:, 0] == pytest.approx(second.probes.t**2)


def test_an_end_between_steps_counts_though_it_is_no_frame():
    free, pushed = (sgnb.Model(sgnb.Grid(x=(0, 2), h=0.2), phi=0, bias=b) for b in (0, 1))
    run = sgnb.solve(free, 0, t_end=5, tau=0.125).resume(5.1)
    run = run.resume(5.2, times=[5.15], model=pushed).resume(10, model=free)
    assert run.t[0] == pytest.approx(5.2) and run.v[-1] == pytest.approx(0.1)


def test_a_stop_takes_its_side_from_a_start_between_steps():
    """u = t²/2 is 0.5 at the last whole step, and 0.57 at the start."""
    model = sgnb.Model(sgnb.Grid(x=(0, 2), h=0.2), phi=0, bias=1)
    first = sgnb.solve(model, 0, t_end=1, tau=0.1).resume(1.07)
    assert not first.resume(2, until=("mean_phase", 0.55)).stopped
    stopped = first.resume(1.19, times=[1.08], until=("mean_phase", 0.65))
    assert stopped.stopped and stopped.t == pytest.approx([1.08, 1.19])


def test_a_stop_sees_the_work_that_a_new_model_does():
    grid = sgnb.Grid(x=(0, 4), h=0.25)
    first = sgnb.solve(grid, 1, t_end=1, tau=0.1)
    run = first.resume(3, model=sgnb.Model(grid, phi=4), until=("work", 0.5))
    assert run.stopped and run.t == pytest.approx([1])


def test_a_wall_has_its_tables_speed_beside_a_corner():
    walls = {"left": sgnb.Fixed(sgnb.Table([0, 1, 2], [0, 0.2, 0]))}
    model = sgnb.Model(sgnb.Grid(x=(0, 4), h=0.1), walls=walls)
    run = sgnb.solve(model, 0, times=[0.995, 1.005, 1.5], tau=0.05)
    assert run.v[:, 0] == pytest.approx([0.2, -0.2, -0.2])


def test_a_kick_gets_the_step_of_its_impulse_and_not_of_its_height():
    kick = sgnb.Table([5, 5, 5 + 1e-9, 5 + 1e-9], [0, 1e8, 1e8, 0])
    run = sgnb.solve(sgnb.Model(LINE, drive=sgnb.Drive(kick)), 0, t_end=20, frames=2)
    assert run.tau > 0.01 and run.energy[-1] == pytest.approx(16 * 0.1**2 / 2, rel=1e-4)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"bias": 1, "modulate": {"bias": lambda t: 0.5 * math.sin(32.4 * t)}}, "bias turns"),
        ({"drive": sgnb.Drive(lambda t: 0.3 * math.sin(27 * t))}, "drive turns"),
        (
            {"alpha": 1, "modulate": {"alpha": sgnb.Table([1, 1, 1.001, 1.001], [0, 5e3, 5e3, 0])}},
            "alpha tau",
        ),
        ({"beta": 0.05, "walls": {"left": sgnb.Fixed(sgnb.Table([3, 7], [0, 0.1]))}}, "corner"),
    ],
)
def test_the_check_tells_of_a_function_that_the_step_does_not_suit(settings, words):
    with pytest.warns(sgnb.ResolutionWarning, match=words):
        sgnb.solve(sgnb.Model(LINE, **settings), 0, t_end=20, tau=0.1, order=2, frames=2)


def test_it_lets_slow_functions_corners_and_tails_pass():
    factors = {
        "bias": lambda t: min(t / 7.01, 1) * math.tanh(t),
        "phi": lambda t: 1 + abs(t - 9) / 50,
    }
    drive = sgnb.Drive(lambda t: 0.1 * math.exp(-((t - 5) ** 2)))
    stepper = sgnb.Stepper(sgnb.Model(LINE, bias=0.1, modulate=factors, drive=drive), tau=0.05)
    for _ in range(600):
        stepper.step()
        assert stepper.check()


def test_a_refined_run_goes_on_on_its_fine_grid():
    def breather(x, t):
        return 4 * np.arctan(4 / 3 * np.cos(0.6 * t) / np.cosh(0.8 * x))

    grid = sgnb.Grid(x=(-25, 25), h=0.5)
    run = sgnb.solve(grid, lambda x: breather(x, 0), times=[0.123, 2], tolerance=1e-6)
    later = run.resume(4.321, frames=2)
    assert later.cells == run.cells != grid.cells and later.error is None
    assert run.u[0] == pytest.approx(breather(grid.x, 0.123), abs=1e-6)
    assert later.u[-1] == pytest.approx(breather(grid.x, 4.321), abs=1e-5)


def test_a_lattice_is_never_refined():
    chain = sgnb.Grid(x=(-0.5, 19.5), h=1, periodic="x", lattice=True)
    assert list(chain.x) == list(range(20)) and pickle.loads(pickle.dumps(chain)).lattice
    wave, omega = np.cos(0.7 * np.pi * chain.x), math.sqrt(1 + 4 * math.sin(0.35 * np.pi) ** 2)
    run = sgnb.solve(sgnb.Model(chain, potential="klein-gordon"), wave, t_end=50, tolerance=1e-9)
    assert run.cells == (20,)
    assert run.u == pytest.approx(np.outer(np.cos(omega * run.t), wave), abs=1e-9)
    array = sgnb.Model(chain, phi=np.zeros(20), alpha=0.5)
    assert sgnb.iv_curve(array, [3], tolerance=1e-6).voltage == pytest.approx([6], abs=1e-6)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: sgnb.Table([0, 1], [1]), ValueError, "2 times and 1 values"),
        (lambda: sgnb.Table([1, 0], [1, 2]), ValueError, "ascend"),
        (lambda: sgnb.Table([0, math.nan], [1, 2]), ValueError, "NaN"),
        (lambda: sgnb.Model(LINE, modulate={"beta": abs}), ValueError, "one of phi, alpha"),
        (lambda: sgnb.Model(LINE, modulate={"phi": 2}), TypeError, "function of the time"),
        (lambda: sgnb.Model(LINE, modulate=abs), TypeError, "map names"),
        (lambda: sgnb.Model(LINE, bias=sgnb.Table([0], [1])), TypeError, "modulate"),
        (lambda: sgnb.Model(LINE, source=sgnb.Table([0], [1])), TypeError, "Drive"),
        (
            lambda: sgnb.Model(LINE, walls=sgnb.Fixed(sgnb.Table([1, 1], [0, 1]))),
            ValueError,
            "jump",
        ),
        (lambda: sgnb.equilibrium(sgnb.Model(LINE, modulate={"phi": abs})), ValueError, "factor"),
        (lambda: sgnb.Grid(x=(0, 10), h=0.3, lattice=True), ValueError, "does not divide"),
        (lambda: sgnb.Grid(x=(0, 10), h=1, lattice=True, scheme="sbp4"), ValueError, "lattice"),
        (lambda: sgnb.solve(LINE, 0), TypeError, "t_end"),
        (lambda: sgnb.solve(LINE, 0, t_start=2, t_end=1), ValueError, "after its start"),
        (lambda: sgnb.solve(LINE, 0, times=[1, 1]), ValueError, "ascending"),
        (lambda: sgnb.solve(LINE, 0, times=[1, 3], t_end=2), ValueError, "run goes from"),
        (lambda: sgnb.solve(LINE, 0, times=[1], frames=2), ValueError, "not both"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, probes=[9]), ValueError, "x = 9, outside"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, probes=[(1, 2)]), ValueError, "numbers x"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, probe_every=2), ValueError, "no probes"),
        (lambda: sgnb.solve(LINE, 0, t_end=1e13, probes=[0]), MemoryError, "probe_every"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, until="work"), ValueError, "and a level"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, until=("u", 1)), ValueError, "mean_phase"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, until=("work", 1), tolerance=1), ValueError, "until"),
        (lambda: sgnb.solve(LINE, 0, t_end=1).resume(1), ValueError, "after its start"),
        (
            lambda: sgnb.solve(oscillator(alpha=1, modulate={"alpha": math.cos}), 0, t_end=3),
            ValueError,
            r"alpha is -0\.\d+ at t = 1\.[56]",
        ),
        (
            lambda: sgnb.solve(oscillator(modulate={"phi": lambda t: 1 / t}), 0, t_end=3),
            ZeroDivisionError,
            "zero",
        ),
    ],
)
def test_bad_input_names_its_cause(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_input_that_has_no_effect_is_warned_of():
    with pytest.warns(UserWarning, match="bias is 0"):
        sgnb.solve(sgnb.Model(LINE, modulate={"bias": abs}), 0, t_end=1)
    disc = sgnb.Grid(x=(-1, 1), y=(-1, 1), cells=20, level=lambda x, y: np.hypot(x, y) - 0.9)
    sgnb.solve(disc, 0, t_end=0.1, probes=(0.9, 0))
    with pytest.warns(UserWarning, match="outside the shape"):
        sgnb.solve(disc, 0, t_end=0.1, probes=(0.9, 0.9))
