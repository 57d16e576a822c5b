"""Trials that are independent, and processes that end."""

import multiprocessing
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import time
import warnings

import numpy as np
import pytest
import sgnb
from sgnb import _system, _workers

NOISY = sgnb.Model(sgnb.Grid(x=(0, 2), cells=8), alpha=1, temperature=0.01)


@pytest.fixture(params=["fork", "loky"])
def pool(request, monkeypatch):
    if request.param == "loky":
        pytest.importorskip("joblib")
        monkeypatch.setattr(_workers, "can_fork", lambda: False)


def ended(stepper):
    stepper.step(5)
    return tuple(stepper.u)


def test_each_stepper_is_a_trial_whose_seed_can_be_read():
    steppers = [sgnb.Stepper(NOISY) for _ in range(8)]
    ends = [ended(stepper) for stepper in steppers]
    assert len(set(ends)) == 8
    for stepper, end in zip(steppers, ends, strict=True):
        assert ended(sgnb.Stepper(NOISY, seed=stepper.seed)) == end
        assert ended(sgnb.Stepper(NOISY.replace(seed=stepper.seed))) == end
        stepper.restart(0)
        assert ended(stepper) != end
    assert NOISY.seed is None


def test_a_pickle_and_a_checkpoint_are_the_same_trial(tmp_path):
    stepper, loaded = sgnb.Stepper(NOISY), sgnb.Stepper(NOISY)
    stepper.step(3)
    stepper.save(tmp_path / "run")
    loaded.load(tmp_path / "run")
    assert ended(pickle.loads(pickle.dumps(stepper))) == ended(loaded) == ended(stepper)


def test_a_stepper_follows_its_models_seed():
    model = NOISY.replace()
    stepper = sgnb.Stepper(model)
    model.seed = 5
    assert ended(stepper) == ended(sgnb.Stepper(NOISY, seed=5))


def test_trials_branch_from_one_result():
    cold = sgnb.solve(NOISY.replace(temperature=0), 0, t_end=1, tau=0.05, order=2)
    ends = [tuple(cold.resume(2, model=NOISY.replace(seed=s)).u[-1]) for s in (1, 1, 2, None, None)]
    assert ends[0] == ends[1] and len(set(ends)) == 4
    hot = cold.resume(2, model=NOISY)
    assert not np.array_equal(hot.resume(3, seed=1).u, hot.resume(3, seed=2).u)
    with pytest.warns(UserWarning, match="give seed="):
        assert np.array_equal(hot.resume(3, model=NOISY.replace(seed=1)).u, hot.resume(3).u)


def test_a_results_model_has_the_seed_that_was_given_but_not_one_that_was_drawn():
    drawn, given = (sgnb.solve(NOISY, 0, t_end=1, seed=seed) for seed in (None, 3))
    assert (drawn.model.seed, given.model.seed, drawn.resume(2).seed) == (None, 3, drawn.seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sgnb.ResolutionWarning)  # it is still rough as it cools
        assert given.resume(2, model=NOISY.replace(temperature=0)).resume(3, model=NOISY).seed == 3


def test_global_streams_differ_by_value_and_follow_the_callers(pool):
    def draws():
        return sgnb.sweep(lambda _: (np.random.random(), random.random()), range(6), workers=2)

    np.random.seed(1), random.seed(1)
    first, second = draws(), draws()
    assert len(set(np.ravel([first, second]))) == 24
    np.random.seed(1), random.seed(1)
    assert draws() == first


def test_a_shared_generator_is_warned_of_but_one_for_each_value_is_not(pool):
    for shared in np.random.default_rng(1), np.random.RandomState(1), random.Random(1):
        with pytest.warns(UserWarning, match="draws repeat"):
            sgnb.sweep(lambda _, shared=shared: shared.random(), range(8), workers=2)
    seeds = np.random.SeedSequence(1)
    with pytest.warns(UserWarning, match="draws repeat"):
        sgnb.sweep(lambda _: seeds.spawn(1), range(8), workers=2)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        drawn = sgnb.sweep(
            lambda rng: rng.random(), map(np.random.default_rng, range(8)), workers=2
        )
    assert drawn == [np.random.default_rng(seed).random() for seed in range(8)]


def test_a_models_functions_reach_the_workers(pool):
    grid = sgnb.Grid(x=(0, 1), cells=12)
    model = sgnb.Model(grid, phi=lambda x: 0 * x, drive=sgnb.Drive(lambda t: 6 * t))
    runs = sgnb.sweep(lambda t: sgnb.solve(model, 0, t_end=t, tolerance=1e-6), [1, 2], workers=2)
    assert [run.u[-1, 0] for run in runs] == pytest.approx([1, 8], abs=1e-6)


def test_a_failure_comes_out_as_itself_and_spares_other_children(pool):
    class PairError(ValueError):
        def __init__(self, a, b):
            super().__init__(f"{a} and {b}")
            self.lock = threading.Lock()

    def work(k):
        if k:
            raise PairError(1, 2)
        time.sleep(999)

    def start_other():
        others.append(multiprocessing.get_context("fork").Process(target=time.sleep, args=(999,)))
        others[0].start()

    others = []
    timer = threading.Timer(0.01, start_other)
    timer.start()
    try:
        with pytest.raises(ValueError, match="1 and 2") as caught:
            sgnb.sweep(work, [0, 1], workers=2)
        assert "in work" in str(caught.value.__cause__)
        timer.join()
        assert others[0].is_alive()
    finally:
        timer.join()
        others[0].kill()
        others[0].join()


def test_with_no_way_to_start_workers_it_runs_here(monkeypatch):
    monkeypatch.setattr(_workers, "can_fork", lambda: False)
    for name in "loky", "joblib.externals.loky":
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.warns(UserWarning, match="one core.*loky"):
        assert sgnb.sweep(lambda k: k * k, [2, 3], workers=2) == [4, 9]


@pytest.mark.parametrize("forks", [True, False])
def test_workers_end_with_their_parent(forks):
    """They hold its output open for as long as they live."""
    if not forks:
        pytest.importorskip("joblib")
    program = (
        f"import sgnb, time; sgnb._workers.can_fork = lambda: {forks}\n"
        "sgnb.sweep(lambda k: print(k, flush=True) or time.sleep(600), [0, 1], workers=2)"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline()
        parent.terminate()
        parent.communicate(timeout=120)
    assert parent.returncode == -signal.SIGTERM


def test_openmps_binding_does_not_confine_a_sweep():
    program = (
        "import os, sgnb\n"
        "print(len(sgnb._system.processors()), *sgnb.sweep("
        "lambda _: len(os.sched_getaffinity(0)), [0, 1], workers=2))"
    )
    found = subprocess.check_output(
        [sys.executable, "-c", program], env={**os.environ, "OMP_PROC_BIND": "true"}
    )
    assert [*map(int, found.split())] == [len(_system.processors())] * 3


@pytest.mark.parametrize(
    ("groups", "files"),
    [
        (
            "0::/a/b",
            {"a/b/cpu.max": "max 100000", "a/cpu.max": "50000 100000", "a/memory.max": "90000000"},
        ),
        (
            "3:cpu,cpuacct:/a/b\n2:memory:/a/b",
            {
                "cpu/a/cpu.cfs_quota_us": "50000",
                "cpu/a/cpu.cfs_period_us": "100000",
                "memory/a/memory.limit_in_bytes": "90000000",
            },
        ),
    ],
)
def test_the_limits_of_an_outer_cgroup_count(groups, files, tmp_path, monkeypatch):
    files = {"proc/self/cgroup": groups, **{f"sys/fs/cgroup/{k}": v for k, v in files.items()}}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(_system, "ROOT", tmp_path)
    assert _system.cores() == 1
    with pytest.raises(sgnb.OutOfMemoryError, match="there are 0.09"):
        sgnb.Grid(x=(0, 1), cells=10**7)


def test_a_limit_on_the_address_space_counts():
    program = (
        "import resource, sgnb; resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))\n"
        "sgnb.Grid(x=(0, 1), cells=10**8)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "OutOfMemoryError" in done.stderr and "larger h" in done.stderr
