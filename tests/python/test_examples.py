import re
import runpy
from pathlib import Path

import pytest

pytest.importorskip("matplotlib")
TOP = Path(__file__).resolve().parents[2]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs an example, and gives its variables."""
    monkeypatch.chdir(tmp_path)

    def run(name):
        path = TOP / "examples/python" / f"{name}.py"
        assert len(path.read_text("utf-8").splitlines()) <= 25
        pytest.importorskip("matplotlib.pyplot").close("all")
        found = runpy.run_path(str(path))
        assert name == "paper_table" or Path(f"{name}.png").exists()
        return found

    return run


def test_ring(run):
    found = run("ring")
    energy, alone = (
        found["run"].energy,
        found["sgnb"].solve(found["grid"], found["run"].u[0], t_end=11, frames=1),
    )
    assert (found["run"].u[-1] == alone.u[-1]).all()  # the frames leave it the run of minimal.c
    assert energy == pytest.approx(energy[0], rel=1e-5)
    assert energy[0] == pytest.approx(8 * 2 * 3.14159 * 3, rel=1e-3)  # 8 for each unit of length


def test_phi4_map(run):
    window = run("phi4_map")["window"]
    assert (window[0], window[-1]) == pytest.approx((0.1926, 0.2034), abs=1e-3)


def test_iv_curve(run):
    assert run("iv_curve")["curve"].voltage[0] == pytest.approx(0.597423, rel=1e-5)


def test_airy(run):
    assert run("airy")["difference"] < 2e-3


def test_paper_table(run, capsys):
    run("paper_table")
    errors = [float(number) for number in re.findall(r"max (\S+)", capsys.readouterr().out)]
    assert errors == pytest.approx([1.0728e-02, 2.8264e-03, 1.0720e-02, 2.8243e-03], rel=2e-4)


def test_linewidth(run):
    """A Lorentzian has 0.9 of its power within three full widths of its centre."""
    found = run("linewidth")
    power, offset = found["power"], abs(found["omega"] - found["voltage"]) / found["width"]
    assert offset[power.argmax()] < 1
    assert power[offset < 3].sum() / power[offset < 100].sum() == pytest.approx(0.9, abs=0.06)


def test_pumped_breather(run):
    """The amplitude of the nonlinear Schrödinger soliton holds for a weak pump."""
    found = run("pumped_breather")
    assert found["heights"][0] < 0.01
    assert found["heights"][1] == pytest.approx(found["theory"], rel=0.05)


def test_switching(run):
    found = run("switching")
    mean = (found["bias"] * found["density"]).sum() / found["density"].sum()
    assert found["currents"].mean() == pytest.approx(mean, abs=0.006)
