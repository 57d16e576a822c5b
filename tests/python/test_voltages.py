"""Current-voltage curves: their feeds, and their tolerance."""

import pickle

import numpy as np
import pytest
import sgnb

FLUX_FLOW = {"alpha": 0.1, "beta": 0.02, "field": 3}


def chain(x):
    return 3 * x


@pytest.mark.parametrize(("load", "voltage"), [(0, 2.168008), (0.3, 1.749123)])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-5])
@pytest.mark.parametrize("h", [0.2, 0.5])
def test_a_tolerance_covers_the_grid_and_the_step(load, voltage, tolerance, h):
    model = sgnb.Model(sgnb.Grid(x=(0, 20), h=h), **FLUX_FLOW, walls={"right": sgnb.Free(c=load)})
    curve = sgnb.iv_curve(model, [0.25], chain, 2, tolerance=tolerance)
    assert abs(curve.voltage[0] - voltage) - 5e-7 <= curve.error[0] <= tolerance
    assert curve.u.shape == model.grid.shape


@pytest.mark.parametrize("c", [1, 3])
def test_a_strong_load_gives_no_false_warning(c):
    coarse, fine = (
        sgnb.iv_curve(
            sgnb.Model(
                sgnb.Grid(x=(0, 20), h=h), alpha=0.1, field=3, walls={"right": sgnb.Free(c=c)}
            ),
            [0.25],
            chain,
            2,
        ).voltage
        for h in (0.1, 0.05)
    )
    assert coarse == pytest.approx(fine, abs=2e-5)


def test_a_tolerance_holds_at_a_jump_in_phi():
    """On cell centres with the jump on a face, Richardson's rule gives the limit."""

    def model(**grid):
        return sgnb.Model(sgnb.Grid(x=(0, 6), **grid), lambda x: np.sign(2.4 - x), alpha=0.3)

    coarse, fine = (
        sgnb.iv_curve(model(cells=n, scheme="cc"), [0.6], order=4).voltage[0] for n in (150, 300)
    )
    curve = sgnb.iv_curve(model(cells=31), [0.6], tolerance=1e-4)
    assert curve.voltage[0] == pytest.approx(fine + (fine - coarse) / 3, abs=1e-4)


@pytest.mark.parametrize("corner", [0.992, 1.7, 2.345, 3.03])
def test_a_tolerance_holds_at_a_corner(corner):
    """With no potential, the voltage is the total current over the total damping."""
    grid, area = sgnb.Grid(x=(0, 4), h=0.2), (corner**2 + (4 - corner) ** 2) / 2
    model = sgnb.Model(grid, phi=0, alpha=0.2)
    curve = sgnb.iv_curve(model, [0], background=lambda x: 0.1 * abs(x - corner), tolerance=1e-5)
    assert curve.voltage[0] == pytest.approx(0.1 * area / 0.8, abs=1e-5)


def test_a_jump_in_a_source_is_averaged_and_a_wait_that_is_cut_short_is_told():
    grid = sgnb.Grid(x=(0, 2), cells=12)
    model = sgnb.Model(grid, phi=0, alpha=1, source=lambda x, t: 0.1 * (x > 1.137))
    curve = sgnb.iv_curve(model, [1], 0, 1, settle=10, average=10, tolerance=1e-3)
    assert curve.voltage[0] == pytest.approx(1 + 0.1 * (2 - 1.137) / 2, abs=1e-3)
    with pytest.warns(UserWarning, match="only 0.2/alpha"):
        sgnb.iv_curve(sgnb.Model(grid, phi=0, alpha=1e-4), [1e-4])


def test_coarse_levels_at_rest_do_not_hide_a_current_that_is_past_critical():
    """The critical current is 3.99855. The voltage is from reference/voltages.py."""
    model = sgnb.Model(sgnb.Grid(x=(0, 10), h=1), alpha=1)
    curve = sgnb.iv_curve(model, [3.9, 3.999], feed="inline", tolerance=1e-4)
    assert curve.voltage == pytest.approx([0, 0.01454], abs=1e-4)


def test_a_tolerance_finds_narrow_features():
    """The voltages are from the same code."""
    model = sgnb.Model(sgnb.Grid(x=(0, 5), h=0.5), alpha=0.4, field=1)
    spike = {"background": lambda x: 20 * np.exp(-(((x - 2.11) / 0.02) ** 2))}
    curve = sgnb.iv_curve(model, [0.6], lambda x: x, 2, tolerance=1e-3, **spike)
    assert curve.voltage[0] == pytest.approx(1.6368, abs=1e-3)
    model = sgnb.Model(sgnb.Grid(x=(0, 5), h=0.25), lambda x: 1 + 10 * (x < 0.02), 0.3, field=2)
    curve = sgnb.iv_curve(model, [0.5], lambda x: 2 * x, 2, tolerance=1e-5)
    assert curve.voltage[0] == pytest.approx(1.1387878, abs=1e-5)


@pytest.mark.parametrize("cells", [16, 20, 24])
def test_the_error_allows_for_the_corners_of_a_fed_rim(cells):
    box = (-1.2, 1.2)
    grid = sgnb.Grid(x=box, y=box, cells=cells, level=lambda x, y: abs(x - 0.03) + abs(y) - 1)
    model = sgnb.Model(grid, phi=0, alpha=1, walls={"rim": 2 / 32**0.5})
    curve = sgnb.iv_curve(model, [0], tolerance=3e-2)
    assert abs(curve.voltage[0] - 1) <= curve.error[0] <= 3e-2


def test_a_uniform_junction_stays_uniform():
    """Far above the plasma frequency, V = g/alpha - alpha^3/(2 g^3)."""
    model = sgnb.Model(sgnb.Grid(x=(0, 6), h=0.2), alpha=0.1)
    biases = np.array([2, 0.8, 0.4])
    curve = sgnb.iv_curve(model, biases, tolerance=1e-4)
    assert curve.voltage == pytest.approx(10 * biases - 5e-4 / biases**3, abs=2e-4)


def test_chaos_is_owned_up_to():
    grid = sgnb.Grid(x=(0, 1), cells=2, scheme="cc")
    model = sgnb.Model(grid, alpha=0.5, drive=sgnb.AcDrive(1.2, 2 / 3))
    with pytest.warns(sgnb.ResolutionWarning, match="not met at the biases 0;.*does not settle"):
        curve = sgnb.iv_curve(model, [0], 0.2, tolerance=1e-4, order=4)
    assert curve.error[0] > 1e-4


@pytest.mark.parametrize("tolerance", [None, 1e-5])
@pytest.mark.parametrize("feed", ["inline", "left", "right", lambda x: 7 * x, "overlap"])
def test_any_feed_drives_its_total_current_through_a_resistor(feed, tolerance):
    model = sgnb.Model(sgnb.Grid(x=(0, 4), h=0.2), phi=0, alpha=0.5)
    curve = sgnb.iv_curve(model, [1, -2], feed=feed, background=0.1, tolerance=tolerance)
    biases = curve.bias if feed == "overlap" else curve.bias / 4
    assert curve.voltage == pytest.approx((biases + 0.1) / 0.5, abs=1e-5)


def test_a_tolerance_refuses_what_it_cannot_refine():
    grid = sgnb.Grid(x=(0, 4), h=0.2)
    model = sgnb.Model(grid, alpha=0.5)
    with pytest.raises(sgnb.ArgumentError, match="feed cannot be refined"):
        sgnb.iv_curve(model, [1], feed=grid.x, tolerance=1e-3)
    with pytest.raises(sgnb.ArgumentError, match="tolerance"):
        sgnb.iv_curve(model, [1], tolerance=0)
    model.drive = sgnb.Drive(lambda t: 0.1 * (t % 7 < 3))
    with pytest.warns(sgnb.ResolutionWarning, match="signal has a jump|does not settle"):
        assert sgnb.iv_curve(model, [1.5], tolerance=1e-3).error[0] > 1e-3


def test_a_jump_in_the_mass_is_averaged():
    """With no potential, the loss balances the mean bias, which the mass weighs."""
    grid = sgnb.Grid(x=(0, 4), h=0.2, mass=lambda x: 1 + (x > 1.73))
    model = sgnb.Model(grid, phi=0, alpha=1)
    curve = sgnb.iv_curve(model, [0], background=lambda x: 1.0 * (x > 1.73), tolerance=1e-3)
    assert curve.voltage[0] == pytest.approx(2 * 2.27 / (1.73 + 2 * 2.27), abs=1e-3)


def test_a_steady_voltage_says_whether_it_has_settled():
    model = sgnb.Model(sgnb.Grid(x=(0, 20), h=0.1), bias=0.25, **FLUX_FLOW)
    stepper = sgnb.Stepper(model, chain, 2, method="runge_kutta")
    assert stepper.steady_voltage(1e-4, longest=30)[1] > 1e-4
    voltage, error = stepper.steady_voltage(1e-4)
    assert error <= 1e-4
    assert voltage == pytest.approx(2.168008, abs=1e-4)
    assert (stepper.method, stepper.order) == ("runge_kutta", 4)


def test_a_stepper_lands_anywhere_with_a_step_that_was_not_given():
    grid = sgnb.Grid(x=(0, 4), h=0.2)
    model = sgnb.Model(grid, phi=0, bias=1)
    stepper = sgnb.Stepper(model, t=100)
    chosen = stepper.tau
    for t in 200, 200.001, 200.001, 207:
        stepper.advance_to(t)
        assert stepper.u == pytest.approx((t - 100) ** 2 / 2, rel=1e-10)
        assert chosen / 2 <= stepper.tau <= chosen
        stepper = pickle.loads(pickle.dumps(stepper))
    stepper.tau = 0.1
    with pytest.raises(sgnb.ArgumentError, match="no whole number of steps"):
        stepper.advance_to(207.05)


def test_a_stepper_with_no_method_never_drains_energy():
    grid = sgnb.Grid(x=(0, 4), h=0.2)
    assert sgnb.Stepper(sgnb.Model(grid, beta=0.01)).method == "sav_symmetric"
    assert sgnb.Stepper(sgnb.Model(grid, walls=sgnb.Free(c=1))).method == "explicit"


def test_a_tolerance_waits_for_a_table_and_for_a_given_settle():
    """With no potential, the voltage is the whole current over alpha."""
    line = sgnb.Grid(x=(0, 1), h=0.125)
    model = sgnb.Model(line, 0, 1, modulate={"bias": sgnb.Table([100, 110], [0, 1])})
    assert sgnb.iv_curve(model, [1.5], tolerance=1e-5).voltage == pytest.approx([1.5], abs=1e-5)
    model = sgnb.Model(line, 0, 1, drive=sgnb.Drive(lambda t: 1 + np.tanh(t - 100)))
    curve = sgnb.iv_curve(model, [1.5], settle=100, average=10, tolerance=1e-4)
    assert curve.voltage == pytest.approx([3.5], abs=1e-4)


@pytest.mark.parametrize(("radius", "x"), [(0.03, 0.21), (0.03, 0.85)])
def test_a_tolerance_finds_a_hole_between_the_points(radius, x):
    """The voltage is the rim's flux times its length, over the area and alpha."""

    def level(a, b):
        return np.maximum(np.hypot(a, b) - 1, radius - np.hypot(a - x, b - 0.19))

    grid = sgnb.Grid(x=(-1.2, 1.2), y=(-1.2, 1.2), cells=12, level=level)
    model = sgnb.Model(grid, phi=0, alpha=1, walls={"rim": 0.3})
    curve = sgnb.iv_curve(model, [0], 0, 0.6, settle=0, average=20, tolerance=1e-2)
    assert curve.voltage[0] == pytest.approx(0.6 / (1 - radius), abs=1e-2)
    with pytest.warns(sgnb.ResolutionWarning, match="small hole"):
        assert sgnb.iv_curve(model, [0], average=1e5, tolerance=1e-2).error[0] == np.inf


@pytest.mark.parametrize(
    ("alpha", "bias", "amplitude", "omega", "tolerance"),
    [
        (2, -2.72298492, -3.51, 0.82, 3e-5),
        (2, -0.900255333, -0.7, 0.46, 1e-4),
        (3, -3.51419689, 1.49, 3.38, 1e-4),
    ],
)
def test_a_creep_beside_a_fractional_shapiro_step_is_waited_out(
    alpha, bias, amplitude, omega, tolerance
):
    """At 8/5, 2/7 and 1/3 of the drive's frequency. A long plain run gives the true mean."""
    point = sgnb.Grid(x=(0, 1), cells=2, scheme="cc")
    model = sgnb.Model(point, alpha=alpha, bias=bias, drive=sgnb.AcDrive(amplitude, omega))
    stepper = sgnb.Stepper(model, method="runge_kutta", tau=0.02)
    voltage, error = stepper.steady_voltage(tolerance, 1e6)
    assert error <= tolerance
    assert voltage == pytest.approx(stepper.mean_voltage(1e5)[0], abs=tolerance)
