import contextlib
import itertools
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import unittest.mock
import warnings

import numpy as np
import pytest
import sgnb
from solutions import kink

LINE = sgnb.Grid(x=(-20, 20), h=0.1)
PLANE = sgnb.Grid(x=(0, 3), y=(0, 2), h=0.1)


class OwnError(Exception):
    pass


def fail(*_):
    raise OwnError


def fail_later(*arguments):
    return fail() if arguments[-1] > 0.5 else 0


@pytest.mark.parametrize(
    "settings",
    [
        {"phi": fail},
        {"source": fail_later},
        {"walls": fail_later},
        {"walls": sgnb.Fixed(fail_later)},
        {"drive": sgnb.Drive(fail_later)},
        {"potential": sgnb.Potential(np.cos, fail, 1)},
    ],
)
@pytest.mark.parametrize("method", ["explicit", "avf"])
def test_a_users_exception_comes_out_as_itself(settings, method):
    with pytest.raises(OwnError):
        sgnb.solve(sgnb.Model(PLANE, **settings), 0, t_end=1, method=method)


def test_a_failed_call_loses_nothing():
    model = sgnb.Model(LINE, source=fail_later, alpha=0.1)
    stepper = sgnb.Stepper(model, kink, tau=0.05, order=2)
    with pytest.raises(OwnError):
        stepper.step(100)
    with pytest.raises(ValueError, match="alpha"):
        model.alpha = -1
    assert (stepper.t, model.alpha) == (pytest.approx(0.5), 0.1)
    model.source = None
    stepper.step(10)
    assert stepper.u == pytest.approx(kink(LINE.x), abs=1e-5)
    with pytest.raises(OwnError):
        sgnb.follow(model, 0, fail, 0, 1)


def test_a_callback_cannot_pull_the_model_from_under_a_step():
    model = sgnb.Model(LINE)
    stepper = sgnb.Stepper(model)
    for meddle in lambda t: setattr(model, "drive", None), lambda t: stepper.step():
        model.drive = sgnb.Drive(meddle)
        with pytest.raises(sgnb.StateError, match="in use"):
            stepper.step()


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: sgnb.solve(PLANE, np.zeros((31, 21)), t_end=1), ValueError, "31, 21.*21, 31"),
        (lambda: sgnb.solve(PLANE, lambda x, y: x.T, t_end=1), ValueError, "31, 21.*21, 31"),
        (lambda: sgnb.solve(LINE, 1j, t_end=1), TypeError, "u0 must hold real"),
        (lambda: sgnb.solve(LINE, np.nan, t_end=1), FloatingPointError, "u0 has NaN"),
        (lambda: sgnb.solve(LINE, 0, t_end=-1), ValueError, "t_end is -1"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, frames=10**10), MemoryError, "fewer frames"),
        (lambda: sgnb.solve(LINE, 0, t_end=1, method="rk4"), ValueError, "explicit"),
        (lambda: sgnb.solve(LINE, 0, t_end=1e300), ValueError, "steps"),
        (lambda: sgnb.solve(LINE, 0, t_end=9, method="explicit", tau=1), ValueError, "tau"),
        (lambda: sgnb.Grid(x=(0, 1), y=(0, 1), h=1e-7), MemoryError, "larger h"),
        (lambda: sgnb.Grid(x=(0, 1), h=0.1, periodic="y"), ValueError, "periodic"),
        (lambda: sgnb.Grid(x=(0, 1), h=0.1, mass=-1), ValueError, "mass"),
        (lambda: sgnb.Model(LINE, winding=1), ValueError, "periodic"),
        (lambda: sgnb.Model(LINE, walls={"top": 1}), ValueError, "side"),
        (lambda: sgnb.Model(LINE, potential="phi5"), ValueError, "phi4"),
        (lambda: setattr(sgnb.Model(LINE), "gamma", 1), AttributeError, "bias"),
        (lambda: sgnb.equilibrium(sgnb.Model(LINE, bias=2)), RuntimeError, "static"),
    ],
)
def test_bad_input_names_its_cause(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


JUNK = [None, "a", b"a", -1, 0, 1e308, np.nan, 2**70, [], [[1], [2, 3]], {}, object(), fail, 1j]


@pytest.mark.filterwarnings("ignore")
def test_junk_raises_but_never_crashes():
    small = sgnb.Grid(x=(0, 1), cells=4)
    calls = {
        lambda **k: sgnb.Grid(**{"x": (0, 1), "h": 0.25, **k}): "x y h periodic scheme mass "
        "stiffness radial level",
        lambda **k: sgnb.Stepper(sgnb.Model(**{"grid": small, **k}), tau=0.01).step(): "grid phi "
        "alpha beta bias field temperature potential walls winding drive source seed",
        lambda **k: sgnb.solve(small, **{"u0": 0, "t_end": 0.1, **k}): "u0 v0 t_end frames "
        "tolerance method tau seed order solver shift threads max_work",
    }
    for call, names in calls.items():
        for name in names.split():
            refused = 0
            for junk in JUNK:
                try:
                    call(**{name: junk})
                except (sgnb.Error, TypeError, ValueError, OwnError):
                    refused += 1
            assert refused > 5 or name == "max_work", name


def test_a_coarse_grid_gets_a_warning():
    with pytest.warns(sgnb.ResolutionWarning, match="x = ") as caught:
        sgnb.solve(LINE.replace(h=1.5), kink, t_end=5)
    assert [warning.filename for warning in caught] == [__file__]


def interrupted(work):
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            work()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    return getattr(caught.value, "result", None)


@pytest.mark.filterwarnings("ignore:this run takes")
@pytest.mark.parametrize("source", [None, lambda x, t: 0])
def test_ctrl_c_keeps_the_frames(source):
    model = sgnb.Model(LINE, source=source)
    run = interrupted(lambda: sgnb.solve(model, kink, t_end=1e8, frames=1000))
    assert run is sgnb.Interrupted.latest
    assert run.u[-1] == pytest.approx(kink(LINE.x), abs=1e-3)


@pytest.mark.filterwarnings("ignore:this run takes")
def test_ctrl_c_stops_other_work():
    stepper = sgnb.Stepper(LINE, kink)
    interrupted(lambda: stepper.step(10**12))
    assert stepper.t == pytest.approx(stepper.count() * stepper.tau)
    junction = sgnb.Model(sgnb.Grid(x=(0, 1), cells=2), alpha=1)
    assert 0 < len(interrupted(lambda: sgnb.iv_curve(junction, np.zeros(10**6))).bias) < 10**6
    assert len(interrupted(lambda: sgnb.critical_current(LINE, np.ones(10**6))).field) < 10**6
    answers = interrupted(lambda: sgnb.sweep(lambda s: time.sleep(s) or s, [0, 999], workers=2))
    assert answers[1] is None
    assert not multiprocessing.active_children()


def test_ctrl_c_ends_work_inside_c():
    stepper, threads = sgnb.Stepper(LINE, kink), threading.active_count()
    plane = sgnb.Grid(x=(0, 30), y=(0, 30), cells=120, scheme="cc")
    for work in (
        lambda: stepper.mean_voltage(3e7),
        lambda: sgnb.Stepper(sgnb.Model(LINE, phi=0, bias=1e-9)).steady_voltage(1e-300, 1e9),
        lambda: sgnb.modes(plane, 0, 150),
    ):
        interrupted(work)
        stepper.step()
        sgnb._jobs.await_stopped()
        time.sleep(0.1)
        assert threading.active_count() <= threads
    assert stepper.t < 3e7


def test_ctrl_c_at_any_line_leaves_nothing_locked():
    model = sgnb.Model(LINE)
    stepper = sgnb.Stepper(model, kink)

    def trace(frame, event, _):
        nonlocal left
        if event == "line" and "sgnb" in frame.f_globals["__name__"] and not (left := left - 1):
            raise KeyboardInterrupt
        return trace

    before = sys.gettrace()
    for lines in itertools.count(1):
        left = lines
        with contextlib.suppress(KeyboardInterrupt):
            sys.settrace(trace)
            model.bias = 0
            stepper.step()
        sys.settrace(before)
        model.alpha = 0
        stepper.step()
        if left > 0:
            break
    assert lines > 50 and stepper.u == pytest.approx(kink(LINE.x), abs=1e-5)


def test_each_thread_gets_its_own_exception():
    def signal_of(t):
        time.sleep(0)
        return fail() if t > 1000 else 0

    model, outcomes = sgnb.Model(LINE, drive=sgnb.Drive(signal_of)), []
    sound, doomed = (sgnb.Stepper(model, t=t, tau=0.05) for t in (0, 2000))
    thread = threading.Thread(target=lambda: outcomes.append(sound.step(2000)))
    thread.start()
    while thread.is_alive():
        with pytest.raises(OwnError):
            doomed.step()
    assert outcomes == [None]


def test_long_work_obeys_the_callers_limit_on_threads():
    seen, before = set(), sgnb._system.thread_limit()
    model = sgnb.Model(LINE, drive=sgnb.Drive(lambda t: seen.add(sgnb._system.thread_limit()) or 0))
    sgnb._system.set_thread_limit(before + 1)
    try:
        sgnb.solve(model, 0, t_end=0.1)
    finally:
        sgnb._system.set_thread_limit(before)
    assert seen == {before and before + 1}


@pytest.mark.filterwarnings("error")
def test_an_assignment_that_has_no_effect_is_told_of():
    stepper = sgnb.Stepper(LINE)
    for line in (
        "s.u[:] = 1",
        "s.v[2:5] += 1",
        "s.u[s.u < 1] = 2",
        "s.u.fill(1)",
        "s.dt = 0.1",
        "s.bias = 1",
    ):
        with pytest.warns(UserWarning, match="no effect"):
            exec(line, {"s": stepper})
    u, kept = stepper.u, np.empty((2, *LINE.shape))
    u[:] = 1
    kept[0], kept[1] = stepper.u, stepper.v
    kept[0] += stepper.u
    kept[:, stepper.u.argmax()] = 0
    stepper.label, stepper.v = "mine", u
    stepper.v += 1
    assert not kept.any() and not stepper.u.any() and stepper.v == pytest.approx(2)


@pytest.mark.parametrize("count", [1, 100])
def test_a_stepper_checks_itself_and_warns_once(count):
    model = sgnb.Model(sgnb.Grid(x=(0, 1), cells=4), alpha=1)
    stepper = sgnb.Stepper(model, tau=0.1)
    stepper.step(20000)
    model.bias = 70
    with pytest.warns(sgnb.ResolutionWarning, match="in one step") as caught:
        for _ in range(200 // count):
            stepper.step(count)
    assert [warning.filename for warning in caught] == [__file__]


def test_even_a_few_steps_are_checked():
    stepper = sgnb.Stepper(
        sgnb.Model(LINE, phi=0), lambda x: np.exp(-x * x), method="midpoint", tau=3
    )
    with pytest.warns(sgnb.ResolutionWarning, match="waves turn"):
        stepper.advance_to(12)


@pytest.mark.parametrize("settings", [{"phi": 0}, {"potential": "klein-gordon"}])
def test_a_linear_problem_gets_its_warning(settings):
    model = sgnb.Model(LINE.replace(h=0.5), **settings)
    noise = 5 * np.random.default_rng(1).standard_normal(model.grid.shape)
    for u0 in noise, lambda x: 1e-9 * np.exp(-((x / 0.3) ** 2)):
        with pytest.warns(sgnb.ResolutionWarning, match="as narrow as the grid"):
            sgnb.solve(model, u0, t_end=10)
    with pytest.warns(sgnb.ResolutionWarning, match="as narrow as the grid"):
        sgnb.equilibrium(sgnb.Model(model.grid, 100, potential="klein-gordon", walls=sgnb.Fixed(1)))


@pytest.mark.filterwarnings("error")
def test_hours_of_work_are_named_at_once():
    for work in (
        lambda: sgnb.solve(LINE, 0, t_end=1e12),
        lambda: sgnb.solve(LINE, 0, t_end=1, tau=1e-13),
        lambda: sgnb.solve(sgnb.Grid(x=(0, 1e-9), cells=20), 0, t_end=1),
        lambda: sgnb.Stepper(LINE).advance_to(1e12),
    ):
        with pytest.raises(UserWarning, match="steps on .* hours"):
            work()


def energy_of(model):
    return sgnb.solve(model, lambda x, y: kink(x), t_end=0.1, frames=2, threads=2).energy[-1]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method):
    model = sgnb.Model(sgnb.Grid(x=(-20, 20), y=(0, 10), h=0.1), phi=lambda x, y: 1)
    assert energy_of(model) == pytest.approx(80)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(energy_of, [model] * 2).get(60) == [energy_of(model)] * 2


def test_results_and_errors_pickle():
    run = sgnb.solve(LINE, kink, t_end=1)
    assert np.array_equal(pickle.loads(pickle.dumps(run)).grid.x, LINE.x)
    with pytest.raises(sgnb.ArgumentError, match="alpha"):
        sgnb.sweep(lambda alpha: sgnb.Model(LINE, alpha=alpha), [1, -1], workers=2)


def test_a_sweep_keeps_its_order_and_its_warnings():
    def work(k):
        time.sleep(0.01 * (k % 3))
        if k == 5:
            warnings.warn("five", stacklevel=1)
        return k * k, os.getpid()

    with pytest.warns(UserWarning, match="five"):
        squares, workers = zip(*sgnb.sweep(work, iter(range(20)), workers=2), strict=True)
    assert squares == tuple(k * k for k in range(20))
    assert os.getpid() not in workers
    assert sgnb.sweep(fail, []) == []


@pytest.mark.parametrize("tqdm", [True, False])
def test_a_bar_shows_only_when_wanted(capsys, monkeypatch, tqdm):
    if not tqdm:
        monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    monkeypatch.setattr(sgnb._jobs, "BAR_DELAY", 0)
    sgnb.solve(LINE, kink, t_end=1)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    sgnb.solve(LINE, kink, t_end=1)
    assert "solve" in capsys.readouterr().err


def test_a_bar_ends_full_unless_the_work_fails(monkeypatch):
    """A notebook paints any other red."""
    bar = unittest.mock.Mock()
    monkeypatch.setattr(sgnb._jobs, "_open_bar", lambda: bar)
    sgnb.solve(LINE, 0, 1, t_end=100, until=("mean_phase", 0.5), progress=True)
    assert bar.n == 1 and bar.close.called
    with pytest.raises(OwnError):
        sgnb.solve(sgnb.Model(LINE, source=fail_later), 0, t_end=1, tau=0.01, progress=True)
    assert bar.n < 1


def test_a_condition_on_a_wall_that_the_shape_does_not_reach_is_told_of():
    half = sgnb.Grid(x=(0, 2), y=(-2, 2), cells=20, level=lambda x, y: np.hypot(x, y) - 1)
    disc = half.replace(x=(-2, 2))
    for grid, walls in (disc, sgnb.Fixed(0)), (disc, 0.1), (half, {"right": 0.1}):
        with pytest.warns(UserWarning, match="does not reach"):
            sgnb.Model(grid, walls=walls)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for grid, walls in (half, sgnb.Fixed(0)), (disc, {"rim": 0.1, "left": 0}):
            sgnb.Model(grid, walls=walls)
