import sys

import numpy as np
import pytest
import sgnb
from solutions import kink

plt = pytest.importorskip("matplotlib.pyplot")
LINE = sgnb.solve(sgnb.Grid(x=(-9, 9), h=0.1), kink, t_end=2, frames=4)
DISC = sgnb.solve(
    sgnb.Grid(x=(-2, 2), y=(-1, 3), h=0.1, level=lambda x, y: np.hypot(x, y - 1) - 1.9),
    lambda x, y: 0.1 * x,
    t_end=1,
    frames=4,
)


def test_a_line_is_drawn_in_space_and_time():
    _, axes = LINE.plot("sin(u/2)")
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x", "t")
    assert np.array_equal(axes.images[0].get_array(), np.sin(LINE.u / 2))
    assert axes.get_xlim() == pytest.approx((-9.05, 9.05))


def test_a_plane_is_drawn_in_frames_and_blank_outside_its_shape():
    _, panels = DISC.plot(frames=2)
    assert [axes.get_title() for axes in panels] == ["t = 0", "t = 1"]
    assert np.array_equal(panels[1].images[0].get_array().mask, DISC.grid.volumes == 0)
    assert panels[0].get_ylim() == pytest.approx((-1, 3))


@pytest.mark.parametrize("run", [LINE, DISC])
def test_a_film_has_every_frame(run, tmp_path):
    run.animate(tmp_path / "run.gif")
    with pytest.importorskip("PIL.Image").open(tmp_path / "run.gif") as film:
        assert film.n_frames == 4


def test_xarray():
    pytest.importorskip("xarray")
    data = DISC.to_xarray()
    assert data.u.dims == ("time", "y", "x")
    assert data.u.sel(time=0, x=1.05, y=1.05, method="nearest") == pytest.approx(0.105)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        LINE.plot()


@pytest.mark.parametrize("style", [{}, {"norm": "linear"}, {"norm": "log"}, {"vmin": 0.1}])
def test_all_panels_have_one_scale(style):
    model = sgnb.Model(sgnb.Grid(x=(0, 1), y=(0, 1), cells=4), phi=0)
    _, panels = sgnb.solve(model, 1, 1, t_end=2).plot(**style)
    for axes in panels:
        assert axes.images[0].get_clim() == pytest.approx((style.get("vmin", 1), 3))


def test_a_running_junction_shows_its_fluxons():
    ring = sgnb.Model(sgnb.Grid(x=(-5, 5), h=0.1, periodic="x"), alpha=0.2, bias=0.3, winding=1)
    run = sgnb.solve(ring, lambda x: 2 * np.pi * x / 10, t_end=60)
    figure, axes = run.plot()
    field = axes.images[0].get_array()[-1]
    assert figure.axes[1].get_ylabel() == "u_x"
    assert run.grid.integrate(field) == pytest.approx(2 * np.pi) and field.max() > 2


def test_a_curve_takes_a_short_name_for_a_style():
    curve = sgnb.IVCurve(*np.zeros((5, 2)))
    assert curve.plot(lw=2)[1].lines[0].get_linewidth() == 2


def test_a_drawn_seed_fits_a_classic_file(tmp_path):
    xarray = pytest.importorskip("xarray")
    pytest.importorskip("scipy")
    model = sgnb.Model(sgnb.Grid(x=(0, 1), cells=4), alpha=1, temperature=0.01)
    run = sgnb.solve(model, 0, t_end=1)
    run.to_xarray().to_netcdf(tmp_path / "run.nc", engine="scipy")
    seed = xarray.load_dataset(tmp_path / "run.nc", engine="scipy").seed
    assert np.array_equal(sgnb.solve(model, 0, t_end=1, seed=seed).u, run.u)
