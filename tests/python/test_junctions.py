import numpy as np
import pytest
import sgnb


def test_a_long_inline_junction_takes_its_best_number_of_fluxons():
    curve = sgnb.critical_current(sgnb.Grid(x=(0, 10), h=0.05), [0, 0.5, 1.5, 2.5, -2.5], "inline")
    assert curve.current == pytest.approx([3.99855, 2.99961, 1.13255, 0.56277, 0.56277], abs=3e-5)


@pytest.mark.parametrize("feed", ["overlap", "inline"])
@pytest.mark.parametrize("y", [None, (0, 0.03)])
def test_a_short_junction_has_fraunhofers_pattern(feed, y):
    grid = sgnb.Grid(x=(0, 0.1), y=y, cells=40 if y is None else (40, 20))
    quanta = np.array([0, 0.5, 1.5, 2.3])
    curve = sgnb.critical_current(grid, 2 * np.pi * quanta / 0.1, feed)
    assert curve.current / grid.integrate(1) == pytest.approx(np.abs(np.sinc(quanta)), abs=1e-3)


def test_the_state_is_carried_round_a_hysteresis_loop():
    model = sgnb.Model(sgnb.Grid(x=(0, 1), cells=2), alpha=0.1)
    curve = sgnb.iv_curve(model, [0.4, 0.8, 1.2, 0.8, 0.05])
    assert curve.voltage == pytest.approx([0, 0, 12, 8, 0], abs=2e-3)
    assert (curve.error < 1e-3).all()
    assert model.bias == 0


def test_a_trapped_fluxon_has_mclaughlin_and_scotts_speed():
    """Their formula holds as the bias tends to 0."""
    ring = sgnb.Model(sgnb.Grid(x=(0, 30), h=0.1, periodic="x"), alpha=0.02, winding=1)
    voltage = sgnb.iv_curve(ring, [0.04]).voltage[0]
    assert voltage * 30 / (2 * np.pi) == pytest.approx(0.84356, abs=2e-4)


def test_shapiro_steps():
    model = sgnb.Model(sgnb.Grid(x=(0, 1), cells=2), alpha=0.5, drive=sgnb.AcDrive(4, 2))
    assert sgnb.iv_curve(model, [0.9, 1.1, 2]).voltage == pytest.approx([2, 2, 4], abs=1e-5)


LONG = sgnb.Grid(x=(0, 20), h=0.05)
SMALL = sgnb.Grid(x=(0, 0.2), y=(0, 0.1), cells=20)


def current(model, field=0, *feed, **options):
    return sgnb.critical_current(model, [field], *feed, **options).current[0]


def test_the_best_state_may_exist_only_under_a_current():
    model = sgnb.Model(sgnb.Grid(x=(0, 3), h=0.05), potential=sgnb.Harmonics([1, -1]))
    assert current(model, 1) == pytest.approx(3.414, abs=5e-4)


def test_a_feed_at_one_end_makes_a_diode():
    """The field at the fed end of a long junction can reach 2."""
    assert current(LONG, 0.5, "left") == pytest.approx(2.5, abs=1e-6)
    assert current(LONG, 0.5, "right", sign=-1) == pytest.approx(-2.5, abs=1e-6)
    assert -1.57 < current(LONG, 0.5, "left", sign=-1) < -1.5


@pytest.mark.parametrize("feed", ["overlap", "left", "inline", lambda x, y: 7 + x, -2])
def test_any_feed_reaches_all_of_a_small_shape(feed):
    level = lambda x, y: np.abs(y - 0.003 - x / 10) - 0.0021  # noqa: E731
    strip = sgnb.Grid(x=(0, 0.02), y=(0, 0.01), cells=30, level=level, mass=3)
    assert current(strip, 0, feed) == pytest.approx(strip.integrate(1), rel=1e-4)


@pytest.mark.parametrize(("winding", "bessel"), [(0, 0.765198), (1, 0.440051), (2, 0.114903)])
def test_a_small_ring_in_a_field_has_bessels_pattern(winding, bessel):
    radius = 0.01
    grid = sgnb.Grid(x=(0, 2 * np.pi * radius), cells=64, periodic="x")
    found = current(
        sgnb.Model(grid, winding=winding), background=np.sin(grid.x / radius) / radius**2
    )
    assert found / grid.integrate(1) == pytest.approx(bessel, abs=1e-4)


@pytest.mark.parametrize(("background", "sign"), [(0.25, 1), (1.5, 1), (-1.5, 1), (-1.5, -1)])
def test_a_background_is_not_counted(background, sign):
    found = current(LONG, sign=sign, background=background)
    assert found == pytest.approx(20 * (sign - background), abs=1e-8)


def test_a_field_may_have_any_direction():
    curve = sgnb.critical_current(SMALL, [0, (0, 40), (20, 40)])
    assert curve.current / 0.02 == pytest.approx((np.sin(2) / 2) ** np.arange(3), abs=2e-3)
    assert curve.field.tolist() == [[0, 0], [0, 40], [20, 40]]
    pytest.importorskip("xarray")
    assert curve.to_xarray().field_y.values.tolist() == [0, 40, 40]
    pytest.importorskip("matplotlib")
    assert curve.plot()[1].get_xlabel().endswith("y")


def test_both_curves_become_datasets():
    pytest.importorskip("xarray")
    point = sgnb.Model(sgnb.Grid(x=(0, 1), cells=2), alpha=1)
    assert sgnb.critical_current(point, [0]).to_xarray().current.sel(field=0) == pytest.approx(1)
    curve = sgnb.iv_curve(point.replace(phi=0), [1], background=lambda x: 2 * x).to_xarray()
    assert curve.voltage.sel(bias=1) == pytest.approx(2)


RING = sgnb.Grid(x=(0, 1), cells=16, periodic="x")
UNEVEN = sgnb.Model(RING, alpha=1, bias=lambda x: np.sin(2 * np.pi * x))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: current(sgnb.Model(SMALL, field=(0, 40))), "pair"),
        (lambda: sgnb.Model(RING, field=1), "background"),
        (lambda: current(RING, 1), "background"),
        (lambda: current(UNEVEN), "background"),
        (lambda: sgnb.iv_curve(UNEVEN, [0], settle=0, average=1), "background"),
        (lambda: current(sgnb.Model(LONG, walls={"left": 1}), 0, "inline"), "left wall"),
    ],
)
def test_what_has_no_effect_is_named(call, words):
    with pytest.warns(UserWarning, match=words) as caught:
        call()
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "settings",
    [{"walls": sgnb.Fixed()}, {"walls": sgnb.Free(kappa=0.1)}, {"potential": "phi4"}],
)
def test_what_holds_any_current_has_no_critical_one(settings):
    with pytest.warns(UserWarning, match="follow"):
        assert current(sgnb.Model(LONG, **settings), sign=-1) == -np.inf


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: current(LONG, 0, "top"), "inline"),
        (lambda: current(LONG, 0, lambda x: x - 10), "background"),
        (lambda: current(LONG, (1, 1)), "line"),
        (lambda: current(SMALL, (1, 1, 1)), "pairs"),
        (lambda: current(LONG, sign=0), "sign"),
        (lambda: current(RING, 0, "left"), "wall"),
    ],
)
def test_a_bad_request_names_its_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_potential_is_called_for_whole_fields():
    sizes = []
    sine = sgnb.Potential(lambda u: 1 - np.cos(u), lambda u: sizes.append(len(u)) or np.sin(u), 1e6)
    model = sgnb.Model(LONG, potential=sine)
    assert sgnb.follow(model, sgnb.equilibrium(model, 3), "bias", 0, 2).reached == pytest.approx(1)
    assert len(sizes) < 2000 and min(sizes) > 1


def test_a_static_state_is_checked():
    coarse = sgnb.Model(sgnb.Grid(x=(0, 10), cells=12), field=4)
    necked = sgnb.Grid(
        x=(-2.2, 2.2),
        y=(-1.1, 1.1),
        h=0.1,
        level=lambda x, y: np.minimum(
            np.hypot(np.abs(x) - 1.3, y) - 0.8, np.maximum(np.abs(x) - 1, np.abs(y - 0.05) - 0.04)
        ),
    )
    for call, words in (
        (lambda: sgnb.equilibrium(coarse), "more cells"),
        (lambda: current(coarse, 4), "more cells"),
        (lambda: sgnb.modes(necked, 0), "neck"),
        (lambda: current(necked), "neck"),
    ):
        with pytest.warns(sgnb.ResolutionWarning, match=words):
            call()


def test_a_potential_may_overflow_far_from_the_state():
    exponential = sgnb.Potential(lambda u: np.exp(u) - u, np.expm1, 1)
    model = sgnb.Model(sgnb.Grid(x=(0, 2), cells=8), potential=exponential)
    assert current(model, sign=-1) == pytest.approx(-2, abs=1e-6)
    with pytest.warns(UserWarning, match="any current"):
        assert current(model) == np.inf


def test_a_fixed_wall_holds_only_the_piece_that_it_touches():
    level = lambda x, y: np.hypot(np.abs(x) - 1, y) - 0.6  # noqa: E731
    grid = sgnb.Grid(x=(-1.5, 2), y=(-1, 1), h=0.125, level=level)
    model = sgnb.Model(grid, walls={"left": sgnb.Fixed()})
    assert current(model) == pytest.approx(grid.integrate(1))


def test_a_taper_in_a_field_needs_the_current_of_its_sides():
    def width(x):
        return 0.1 + 0.05 * x

    line = sgnb.Grid(x=(0, 2), h=0.05, mass=width, stiffness=width)
    with pytest.warns(UserWarning, match="net current"):
        sgnb.critical_current(line, [2])
    plane = sgnb.Grid((0, 2), (0, 0.25), h=0.0125, level=lambda x, y: y - width(x))
    found = sgnb.critical_current(line, [2], background=lambda x: -2 * 0.05 / width(x))
    assert found.current == pytest.approx(sgnb.critical_current(plane, [2]).current, rel=1e-3)


def test_a_winding_must_be_a_period_of_the_force():
    ring = sgnb.Grid(x=(0, 40), h=0.2, periodic="x")
    double = sgnb.Potential(
        lambda u: -np.cos(u) - 0.6 * np.cos(u / 2), lambda u: np.sin(u) + 0.3 * np.sin(u / 2), 1.15
    )
    for potential in double, "klein-gordon":
        with pytest.warns(sgnb.ResolutionWarning, match="does not repeat"):
            sgnb.Stepper(
                sgnb.Model(ring, potential=potential, winding=1), lambda x: np.pi * x / 20 - 3
            ).check()
    assert sgnb.Stepper(
        sgnb.Model(ring, potential=double, winding=2), lambda x: np.pi * x / 10
    ).check()


def test_a_feed_on_a_coarse_grid_is_doubted():
    with pytest.warns(sgnb.ResolutionWarning, match="more cells"):
        sgnb.critical_current(sgnb.Grid(x=(0, 100), h=1, scheme="cc"), [0], "left")


@pytest.mark.parametrize("gap", [-1e-12, 1e-12, -1e-8, 1e-8])
def test_a_state_beside_a_summit_goes_down_its_own_side(gap):
    u = sgnb.equilibrium(sgnb.Grid(x=(0, 1), cells=20), np.pi + gap)
    assert u == pytest.approx(2 * np.pi * (gap > 0), abs=1e-9)


def test_a_control_that_makes_a_new_model_is_refused():
    model = sgnb.Model(sgnb.Grid(x=(0, 1), cells=20))
    with pytest.raises(sgnb.ArgumentError, match="new model"):
        sgnb.follow(model, 0, lambda bias: model.replace(bias=bias), 0, 2)
