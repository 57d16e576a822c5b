"""Results in NetCDF files."""

import dataclasses
import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import sgnb
from test_experiments import LINE, METHODS, assert_same_end, busy_model, lump

netcdf = pytest.importorskip("netCDF4")
FIXTURES = Path(__file__).parents[1] / "fixtures"
SHAPE = sgnb.Grid(
    x=(-4, 4),
    y=(-3, 3),
    h=0.25,
    mass=lambda x, y: 1 + x**2 / 20 + y / 9,
    level=lambda x, y: np.hypot(x + 1, y) - 3.5,
)
MODELS = {
    "shape": sgnb.Model(
        SHAPE,
        phi=lambda x, y: 1 + x * y / 20,
        alpha=0.2,
        field=(0.1, -0.05),
        potential=sgnb.Harmonics([1, 0.1], [0.05]),
        walls={"rim": 0.02, "left": sgnb.Table([0, 1], [0, 0.1])},
        drive=sgnb.Drive(sgnb.Table([0, 3], [0, 0.1]), lump),
    ),
    "walls": sgnb.Model(
        LINE,
        beta=0.01,
        bias=np.linspace(0, 0.1, 81),
        potential=sgnb.Polynomial(np.array([0, 0, 0.5, 0, 0.01]), 9),
        walls={
            "left": sgnb.Fixed(sgnb.Table([0, 9], [0, 0.3])),
            "right": sgnb.Free(0.01, 0.2, 0.5),
        },
    ),
    "lattice": sgnb.Model(
        sgnb.Grid(x=(-5, 5), h=1, periodic="x", lattice=True), winding=np.int32(1), potential=None
    ),
}


def assert_equal(a, b):
    for field in dataclasses.fields(a):
        mine, theirs = getattr(a, field.name), getattr(b, field.name)
        if field.name == "probes" and mine:
            assert_equal(mine, theirs)
        elif field.name == "grid":
            assert mine._is_like(theirs) and np.array_equal(mine.volumes, theirs.volumes)
        elif field.name != "_origin":
            assert np.array_equal(mine, theirs), field.name


@pytest.mark.parametrize("name", [*METHODS, *MODELS])
@pytest.mark.parametrize("mapped", [False, True])
def test_a_result_comes_back_whole_and_goes_on_to_the_bit(name, mapped, tmp_path, monkeypatch):
    monkeypatch.setattr(sgnb._loading, "LARGEST_COPY", 0 if mapped else 2**30)
    model = MODELS.get(name) or busy_model(name)
    options = {"method": None if name in MODELS else name, "tau": 1 / 32, "seed": 2**64 - 1}
    options.update(frames=5, probes=np.ones((2, model.grid.ndim)), probe_every=2)
    whole, run = (sgnb.solve(model, lump, t_end=t, **options) for t in (3, 2))
    run.save(tmp_path / "saved.nc")
    streamed = sgnb.solve(model, lump, t_end=2, output=tmp_path / "streamed.nc", **options)
    sgnb.load(tmp_path / "streamed.nc").save(tmp_path / "again.nc")
    loaded = [sgnb.load(path) for path in tmp_path.iterdir()]
    assert len(loaded) == 3
    for copy in streamed, pickle.loads(pickle.dumps(streamed)), *loaded:
        assert_equal(copy, run)
        assert_same_end(copy.resume(3), whole)
        assert copy.model.energy(run.u[0]) == model.energy(run.u[0])


def test_refined_stopped_and_old_results_are_saved_too(tmp_path):
    model = sgnb.Model(LINE.replace(stiffness=lambda x: 1 + x**2 / 99), phi=lump, bias=0.5)
    refined = sgnb.solve(model, lump, t_end=2, tolerance=1e-4, output=tmp_path / "refined.nc")
    assert_equal(sgnb.load(tmp_path / "refined.nc"), refined)
    assert_same_end(sgnb.load(tmp_path / "refined.nc").resume(3), refined.resume(3, model=model))
    options = {"t_end": 9, "until": ("mean_phase", 1), "probes": [0]}
    sgnb.solve(model, 0, output=tmp_path / "stopped.nc", **options)
    assert_equal(sgnb.load(tmp_path / "stopped.nc"), sgnb.solve(model, 0, **options))
    old = dataclasses.replace(refined, _origin=None)
    old.save(tmp_path / "old.nc")
    assert_equal(sgnb.load(tmp_path / "old.nc"), old)
    with pytest.raises(sgnb.StateError, match="t_start"):
        sgnb.load(tmp_path / "old.nc").resume(3)


def test_a_function_of_the_time_is_named_and_asked_for(tmp_path):
    model = sgnb.Model(LINE, modulate={"phi": np.cos}, source=lambda x, t: 0.01 * x * t)
    run = sgnb.solve(model, lump, t_end=1, output=tmp_path / "run.nc")
    with netcdf.Dataset(tmp_path / "run.nc") as file:
        assert json.loads(file.run)["model"]["modulate"]["phi"]["type"] == "function"
        assert file.source == f"libsgnb {sgnb.__version__}"
    with pytest.raises(sgnb.StateError, match=r"source and modulate\.phi.*model="):
        sgnb.load(tmp_path / "run.nc").resume(2)
    assert_same_end(sgnb.load(tmp_path / "run.nc").resume(2, model=model), run.resume(2))


def test_format_1_still_loads_and_goes_on():
    """The file is of a uniform oscillator, u'' + u = 0.5 t, from u = 1."""
    run = sgnb.load(FIXTURES / "v1-result.nc")
    assert run.model.modulate == {"bias": sgnb.Table([0, 10], [0, 10])} and run.model.bias == 0.5
    for part in run, run.resume(4):
        for t, u in (part.t, part.u[:, 1, 2]), (part.probes.t, part.probes.u[:, 0]):
            assert u == pytest.approx(np.cos(t) + (t - np.sin(t)) / 2, abs=1e-7)


def test_probes_keep_their_rhythm_through_a_part_with_no_sample(tmp_path):
    first = sgnb.solve(LINE, lump, t_end=1, frames=2, tau=0.05, probes=[1], probe_every=14)
    first.resume(1.2).save(tmp_path / "saved.nc")
    first.resume(1.2, output=tmp_path / "streamed.nc")
    for quiet in first.resume(1.2), *map(sgnb.load, tmp_path.iterdir()):
        assert len(quiet.probes.t) == 0
        assert quiet.resume(3).probes.t == pytest.approx([1.4, 2.1, 2.8])


def test_other_tools_read_it_and_may_compress_it(tmp_path):
    run = sgnb.solve(MODELS["shape"], lump, t_end=1, probes=(0, 0), output=tmp_path / "run.nc")
    with pytest.importorskip("xarray").open_dataset(tmp_path / "run.nc") as file:
        assert file.u.dims == ("time", "y", "x") and np.array_equal(file.u_t, run.v)
        assert np.array_equal(file.probe_u, run.to_xarray().probe_u)
        file.to_netcdf(tmp_path / "small.nc", encoding={"u": {"zlib": True}})
    assert_equal(sgnb.load(tmp_path / "small.nc"), run)
    assert_same_end(sgnb.load(tmp_path / "small.nc").resume(2), run.resume(2))


def test_a_bad_file_is_refused_with_its_cause(tmp_path):
    path = tmp_path / "run.nc"
    sgnb.solve(LINE, lump, t_end=1, frames=3).save(path)
    whole = path.read_bytes()
    for size in [*range(0, len(whole), 97), len(whole) - 1]:
        path.write_bytes(whole[:size])
        with pytest.raises(sgnb.FormatError, match="cut short"):
            sgnb.load(path)
    for content, words in (
        (b"some other file", "no NetCDF"),
        (whole.replace(b'"Grid"', b'"eval"'), "edited"),
        (whole.replace(b"sgnb_result_format", b"some_result_format"), "no result"),
        ((FIXTURES / "v1-snapshots.nc").read_bytes(), "snapshots"),
    ):
        path.write_bytes(content)
        with pytest.raises(sgnb.FormatError, match=words):
            sgnb.load(path)
    path.write_bytes(whole)
    with netcdf.Dataset(path, "a") as file:
        file.sgnb_result_format = 2
    with pytest.raises(sgnb.FormatError, match="version 2"):
        sgnb.load(path)
    with pytest.raises(sgnb.FileError, match="No such file"):
        sgnb.load(tmp_path / "absent.nc")


def test_output_replaces_no_file_and_a_bad_call_leaves_none(tmp_path):
    (tmp_path / "run.nc").write_text("earlier")
    with pytest.raises(sgnb.FileError, match="exists"):
        sgnb.solve(LINE, lump, t_end=1, output=tmp_path / "run.nc")
    with pytest.raises(sgnb.ArgumentError, match="stability limit"):
        sgnb.solve(
            LINE, lump, t_end=9, frames=2, tau=1, method="explicit", output=tmp_path / "b.nc"
        )
    with pytest.raises(sgnb.FileError, match="No such file"):
        sgnb.solve(LINE, lump, t_end=1, output=tmp_path / "absent" / "run.nc")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


CHILD = """
import resource, signal, sys, sgnb
from test_experiments import busy_model, lump
signal.signal(signal.SIGINT, signal.default_int_handler)  # which a background job lacks
def run(**options):
    options.update(method="sav", tau=0.0625, seed=1, probes=[0])
    return sgnb.solve(busy_model("sav"), lump, **options)
"""


def start_child(code, folder):
    path = os.pathsep.join([str(Path(sgnb.__file__).parents[1]), str(Path(__file__).parent)])
    environment = {**os.environ, "PYTHONPATH": path}
    return subprocess.Popen([sys.executable, "-c", CHILD + code], cwd=folder, env=environment)


def assert_is_a_start(path):
    part = sgnb.load(path)
    options = {"method": "sav", "tau": 0.0625, "seed": 1, "probes": [0]}
    times = np.arange(len(part.t) + 2) / 4
    whole = sgnb.solve(busy_model("sav"), lump, times=times, **options)
    assert np.array_equal(part.u, whole.u[:-2]) and np.array_equal(part.work, whole.work[:-2])
    assert np.array_equal(part.probes.v, whole.probes.v[: len(part.probes.t)])
    assert part.probes.t[-1] >= part.t[-1]
    assert_same_end(part.resume(times[-1]), whole)


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_a_kill_leaves_the_frames_so_far(blow, tmp_path):
    child = start_child("run(t_end=25000, frames=100001, output='run.nc')", tmp_path)
    path, deadline = tmp_path / "run.nc", time.monotonic() + 120
    while time.monotonic() < deadline and child.poll() is None:
        time.sleep(0.01)
        if path.exists() and int.from_bytes(path.read_bytes()[4:8], "big") > 5:
            break
    shutil.copy(path, tmp_path / "live.nc")
    child.send_signal(blow)
    assert child.wait() != 0
    assert_is_a_start(path)
    assert len(sgnb.load(tmp_path / "live.nc").t) > 5


def test_a_full_disk_leaves_the_frames_so_far_and_any_earlier_file(tmp_path):
    code = """
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
result = run(t_end=10, frames=41)
result.save("saved.nc")
for room in 0, 100, 1500, 5000, 9000, 20000, 30011:
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, -1))
    stream = lambda: run(t_end=10, frames=41, output=f"{room}.nc")
    for write in stream, lambda: result.save("saved.nc"):
        try:
            write()
            sys.exit(3)
        except sgnb.FileError as error:
            assert "too large" in str(error), error
"""
    assert start_child(code, tmp_path).wait() == 0
    assert {path.name for path in tmp_path.iterdir()} == {"saved.nc", "20000.nc", "30011.nc"}
    for path in tmp_path.iterdir():
        assert_is_a_start(path)


def test_a_streamed_run_holds_no_frames(tmp_path):
    grid = sgnb.Grid(x=(-8, 8), cells=20000, scheme="cc")
    tracemalloc.start()
    run = sgnb.solve(grid, lump, t_end=0.1, frames=100, output=tmp_path / "run.nc")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < run.u.nbytes / 4
