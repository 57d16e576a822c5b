"""Every form in which a field is given, at every argument that takes one."""

import copy
import dataclasses
import functools
import itertools
import math
import pickle
import warnings

import numpy as np
import pytest
import sgnb

pd, xr, netCDF4, pint, h5py, interpolate = map(
    pytest.importorskip, ("pandas", "xarray", "netCDF4", "pint", "h5py", "scipy.interpolate")
)
UNITS = pint.UnitRegistry()
NAMES = itertools.count()

LINE = sgnb.Grid(x=(0, 2), cells=8, scheme="cc")
RING = LINE.replace(periodic="x")
SQUARE = sgnb.Grid(x=(0, 2), y=(0, 2), cells=8, scheme="cc")
OBLONG = sgnb.Grid(x=(0, 2), y=(-1, 0.5), cells=(8, 6), scheme="cc")


def plain(x, y=0):
    """It has no symmetry, and a cubic spline is exact for it."""
    return 0.3 + 0.1 * x + 0.02 * x * x + 0.05 * y * (1 + x)


def clean(grid):
    return plain(*np.meshgrid(*[grid.x, grid.y][: grid.ndim]))


def labelled(grid):
    coords = {name: getattr(grid, name) for name in "yx"[-grid.ndim :]}
    return xr.DataArray(clean(grid), coords, name="f")


def in_file(array, **encoding):
    data = netCDF4.Dataset(f"field{next(NAMES)}", "w", diskless=True)
    for name in array.dims:
        data.createDimension(name, array.sizes[name])
        data.createVariable(name, "f8", (name,))[:] = array[name]
    variable = data.createVariable("f", "f8", array.dims, fill_value=encoding.pop("fill", None))
    variable.setncatts(encoding)
    variable[:] = array
    return variable


def in_hdf5(array):
    file = h5py.File(f"field{next(NAMES)}", "w", driver="core", backing_store=False)
    file["f"] = array.values
    for k, name in enumerate(array.dims):
        file[name] = array[name].values
        file[name].make_scale()
        file["f"].dims[k].attach_scale(file[name])
    return file["f"]


def backward(grid):
    return labelled(grid).isel(dict.fromkeys(labelled(grid).dims, slice(None, None, -1)))


def on_mesh(grid):
    x, y = np.meshgrid(grid.x, grid.y, indexing="ij")
    return xr.DataArray(clean(grid).T, {"x": (("i", "j"), x), "y": (("i", "j"), y)}, ("i", "j"))


def rows(grid):
    return labelled(grid).to_dataframe().reset_index().sample(frac=1, random_state=1)


def closed_ring(grid):
    values = clean(grid)
    return xr.DataArray(np.append(values, values[0]), {"x": np.append(grid.x, grid.x[0] + 2)})


ANY, PLANES = (LINE, SQUARE, OBLONG), (SQUARE, OBLONG)
# A form that gives the clean field, with the grids that it is tried on and any warning.
READ = {
    "list": (ANY, lambda g: clean(g).tolist()),
    "Fortran order": (ANY, lambda g: np.asfortranarray(clean(g))),
    "big-endian": (ANY, lambda g: clean(g).astype(">f8")),
    "objects": (ANY, lambda g: clean(g).astype(object)),
    "nothing masked": (ANY, lambda g: np.ma.masked_less(clean(g), -9)),
    "leading 1": (ANY, lambda g: clean(g)[None]),
    "trailing 1": (ANY, lambda g: clean(g)[..., None]),
    "percent": (ANY, lambda g: UNITS.Quantity(100 * clean(g), "cm / m")),
    "labelled": (ANY, labelled),
    "x first": (PLANES, lambda g: labelled(g).T),
    "x first, no coordinates": (PLANES, lambda g: xr.DataArray(clean(g).T, dims=("X", "Y"))),
    "lon and lat": (PLANES, lambda g: labelled(g).T.rename(x="lon", y="lat")),
    "twin names": (PLANES, lambda g: labelled(g).T.rename(x="pos_x", y="pos_y")),
    "only coordinates": ((OBLONG,), lambda g: labelled(g).T.rename(x="a", y="b")),
    "mesh": (PLANES, on_mesh),
    "descending": (ANY, backward),
    "shuffled": (ANY, lambda g: labelled(g).isel(x=[3, 0, 7, 1, 6, 2, 5, 4])),
    "one time": (ANY, lambda g: labelled(g).T.expand_dims(time=[3.0])),
    "single coordinates": (ANY, lambda g: labelled(g).assign_coords(x=g.x.astype("f4"))),
    "still packed": (
        ANY,
        lambda g: (4 * labelled(g) - 2).assign_attrs(scale_factor=0.25, add_offset=0.5),
    ),
    "units inside": (
        ANY,
        lambda g: backward(g).copy(data=UNITS.Quantity(100 * backward(g).values, "cm / m")),
    ),
    "closed ring": ((RING,), closed_ring),
    "closed ring, bare": ((RING,), lambda g: closed_ring(g).values),
    "netCDF4": (ANY, lambda g: in_file(backward(g).T, fill=-1, scale_factor=0.5)),
    "h5py": (ANY, lambda g: in_hdf5(backward(g).T)),
    "pivot": (PLANES, lambda g: rows(g).pivot(index="x", columns="y", values="f")),
    "text header": (PLANES, lambda g: backward(g).to_pandas().rename(columns=str)),
    "two-level index": (PLANES, lambda g: rows(g).set_index(["x", "y"])["f"]),
    "bare frame": (PLANES, lambda g: pd.DataFrame(clean(g))),
    "series": ((LINE,), lambda g: pd.Series(clean(g)[::-1], g.x[::-1])),
    "sorted column": ((LINE,), lambda g: rows(g).sort_values("x")["f"]),
    "one column": ((LINE,), lambda g: rows(g).set_index("x")),
    "function": (ANY, lambda g: plain),
    "math": (ANY, lambda g: lambda x, y=0: math.fsum([plain(x, y)])),
    "if": (ANY, lambda g: lambda x, y=0: plain(x, y) if x > -1 else 0),
    "max": (ANY, lambda g: lambda x, y=0: max(plain(x, y), -9)),
    "gives a DataArray": (PLANES, lambda g: lambda x, y: labelled(g).T),
    "spline": (PLANES, lambda g: interpolate.RectBivariateSpline(g.x, g.y, clean(g).T)),
    "interpolator": ((LINE,), lambda g: interpolate.RegularGridInterpolator((g.x,), clean(g))),
    "np.max": (ANY, lambda g: lambda x, y=0: np.max([plain(x, y), 0 * x]), "point by point"),
    "norm": (ANY, lambda g: lambda x, y=0: np.linalg.norm([plain(x, y)]), "point by point"),
    "counted": (ANY, lambda g: labelled(g).assign_coords(x=np.arange(8)), "as if it were on those"),
}
# A form that is refused, with words of the message.
REFUSED = {
    "transposed": ((OBLONG,), lambda g: clean(g).T, r"\.T"),
    "other size": (ANY, lambda g: clean(g)[1:], "N cells have N points"),
    "a row on a plane": (PLANES, lambda g: clean(g)[0], "shape"),
    "other domain": (ANY, lambda g: labelled(g).assign_coords(x=3 * g.x), "interpolate"),
    "series elsewhere": ((LINE,), lambda g: pd.Series(clean(g), g.x + 1), "interpolate"),
    "times": ((SQUARE,), lambda g: labelled(g).rename(y="time"), "pick one time"),
    "fill value": (
        ANY,
        lambda g: in_file(labelled(g).where(labelled(g).x < 1, -1), fill=-1),
        "masked",
    ),
    "fill attribute": (ANY, lambda g: (0 * labelled(g) - 1).assign_attrs(_FillValue=-1), "masked"),
    "masked rows": (PLANES, lambda g: list(np.ma.masked_greater(clean(g), 0.4)), "masked"),
    "metres": (ANY, lambda g: UNITS.Quantity(clean(g), "m"), "unit meter"),
    "dataset": (ANY, lambda g: labelled(g).to_dataset(), "pick one"),
    "path": (ANY, lambda g: "phi.npy", "np.load|unless it is a field"),
    "complex": (ANY, lambda g: clean(g) + 1j, "real numbers"),
    "table": (ANY, lambda g: sgnb.Table([0, 1], [0, 1]), "function of time"),
    "of the time": (PLANES, lambda g: lambda t: t, "modulate"),
    "of a radius": (PLANES, lambda g: lambda r: r, r"function of \(x, y\)"),
    "grid interpolator": (
        PLANES,
        lambda g: interpolate.RegularGridInterpolator((g.y, g.x), clean(g)),
        "wrap it",
    ),
}


def moved(model, u0=0, v0=0):
    return sgnb.solve(model, u0, v0, t_end=0.1, frames=2, tau=0.05).u


def stepped(grid, change):
    stepper = sgnb.Stepper(grid, tau=0.05)
    change(stepper)
    stepper.step()
    return stepper.u


def curve(grid, **field):
    return sgnb.iv_curve(sgnb.Model(grid, alpha=1), [0.1], settle=0, average=0.5, **field).u


WASHBOARD = sgnb.Harmonics([0] * 15 + [1])
DOORS = {
    **{k: lambda g, f, k=k: moved(sgnb.Model(g, **{k: f}), 1, 1) for k in ("phi", "alpha", "bias")},
    **{k: lambda g, f, k=k: g.replace(**{k: f}).laplacian(clean(g)) for k in ("mass", "stiffness")},
    **{k: lambda g, f, k=k: curve(g, **{k: f}) for k in ("u0", "v0", "feed", "background")},
    "set later": lambda g, f: stepped(g, lambda s: setattr(s.model, "bias", f)),
    "AcDrive": lambda g, f: moved(sgnb.Model(g, drive=sgnb.AcDrive(1, 1, profile=f))),
    "Drive": lambda g, f: moved(sgnb.Model(g, drive=sgnb.Drive(np.cos, f))),
    "solve u0": lambda g, f: moved(g, f),
    "solve v0": lambda g, f: moved(g, 0, f),
    "Stepper": lambda g, f: sgnb.Stepper(g, f, f).energy,
    "restart": lambda g, f: stepped(g, lambda s: s.restart(f, f)),
    "kick": lambda g, f: stepped(g, lambda s: setattr(s, "v", f)),
    "equilibrium": lambda g, f: sgnb.equilibrium(sgnb.Model(g, 99, potential=WASHBOARD), f),
    "modes": lambda g, f: sgnb.modes(g, f).shapes,
    "follow": lambda g, f: sgnb.follow(sgnb.Model(g), f, "bias", 0, 0.1).u,
    "current's feed": lambda g, f: sgnb.critical_current(g, [0], f).current,
    "current's background": lambda g, f: sgnb.critical_current(g, [0], background=f).current,
    "energy": lambda g, f: sgnb.Model(g).energy_density(f, f) + sgnb.Model(g).energy(f, f),
    "operators": lambda g, f: g.laplacian(f) + g.gradient(f) + g.smooth(f, 1) + g.integrate(f),
    "moves": lambda g, f: g.transfer(f, g) + g.interpolate(f, [0.3] * g.ndim),
    "with walls": lambda g, f: sgnb.Model(g, walls=None).laplacian(f, f),
}


@pytest.mark.parametrize("name", READ)
def test_a_form_gives_the_clean_result_at_every_door(name):
    grids, form, *words = READ[name]
    for grid, (label, door) in itertools.product(grids, DOORS.items()):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            warnings.simplefilter("ignore", sgnb.ResolutionWarning)
            given = door(grid, form(grid))
            assert given == pytest.approx(door(grid, clean(grid)), rel=1e-7, abs=1e-9), label
        told = [str(w.message) for w in caught if w.category is UserWarning]
        assert bool(told) == bool(words) and all(words[0] in message for message in told), label


@pytest.mark.filterwarnings("ignore::sgnb.ResolutionWarning")
@pytest.mark.parametrize("name", REFUSED)
def test_a_form_is_refused_with_its_cure_at_every_door(name):
    grids, form, words = REFUSED[name]
    for grid, door in itertools.product(grids, DOORS.values()):
        with pytest.raises((ValueError, TypeError), match=words):
            door(grid, form(grid))


def test_a_level_takes_the_same_door():
    level = labelled(SQUARE) - 0.5
    shape = SQUARE.replace(level=level.values)
    for form in level.T, in_file(level.T), lambda x, y: max(plain(x, y) - 0.5, -9):
        assert np.allclose(SQUARE.replace(level=form).volumes, shape.volumes, 1e-12, 0)


def test_one_labelled_axis_or_one_named_argument_spreads_over_a_plane():
    x, y = np.meshgrid(SQUARE.x, SQUARE.y)
    assert np.array_equal(SQUARE.sample(labelled(SQUARE).y[::-1]), y)
    assert np.array_equal(SQUARE.sample(lambda y: y), y)
    assert np.array_equal(SQUARE.sample(lambda x: x), x)
    assert np.array_equal(SQUARE.sample(np.array([[2]])), 0 * x + 2)


@pytest.mark.parametrize(
    ("grid", "settings", "words"),
    [
        (LINE, {"bias": lambda t: t}, "its t gets x; for the time use modulate"),
        (SQUARE, {"phi": lambda y, x: x}, r"f\(x, y\), so its y gets x"),
        (SQUARE.replace(radial=2), {"phi": lambda z, r: r}, "its r gets y"),
        (LINE, {"source": lambda t, x: x}, r"f\(x, t\), so its t gets x"),
        (SQUARE, {"phi": lambda x, x0=1: x}, "its x0 gets y in place of its default"),
        (LINE, {"walls": sgnb.Fixed(lambda t, w=1: t)}, "its t gets x"),
        (SQUARE, {"phi": lambda x, y: x * np.linalg.norm([x, y])}, "axis=0"),
        (LINE, {"phi": labelled(LINE).assign_attrs(units="percent")}, "pure number"),
    ],
)
def test_a_doubtful_function_is_warned_of(grid, settings, words):
    with pytest.warns(UserWarning, match=words):
        sgnb.Model(grid, **settings)


def test_vectorize_is_not_cut_to_integers():
    ramp = np.vectorize(lambda x: 0 if x < 1 else x)
    for form in ramp, lambda x: 1.0 * ramp(x):
        with pytest.warns(UserWarning, match="otypes"):
            assert np.array_equal(LINE.sample(form), LINE.x * (LINE.x > 1))


@pytest.mark.filterwarnings("error")
def test_functions_of_whole_arrays_keep_their_meaning_and_draw_only_once():
    x = LINE.x
    for function in (
        lambda x: x - x.mean(),
        lambda x: x / np.max(x),
        lambda x: 1.0 * ~(x > 1),
        lambda x: np.gradient(x),
        lambda x: clean(LINE),
    ):
        assert np.array_equal(LINE.sample(function), function(x))
    rng, same = np.random.default_rng(1), np.random.default_rng(1)
    for _ in range(2):
        assert np.array_equal(LINE.sample(lambda x: rng.random(np.shape(x))), same.random(8))


def test_functions_of_the_time_may_be_written_for_numbers():
    def run(grid, **settings):
        return sgnb.solve(sgnb.Model(grid, **settings), 0, t_end=1, tau=0.05, frames=2).u

    for grid in LINE, OBLONG:
        for forms in (
            [{"walls": sgnb.Fixed(f)} for f in (lambda t: t**3 / 9, lambda *p: p[-1] ** 3 / 9)],
            [
                {"source": f}
                for f in (lambda x, t: t * math.sin(x), lambda *p: p[-1] * np.sin(p[0]))
            ],
            [{"bias": 1, "potential": sgnb.Potential(m.cosh, m.sinh, 3)} for m in (math, np)],
        ):
            assert run(grid, **forms[0]) == pytest.approx(run(grid, **forms[1]), abs=1e-13)
    with pytest.raises(TypeError, match="time alone"):
        sgnb.Model(LINE, drive=sgnb.Drive(lambda x, t: t))


def test_a_librarys_function_on_a_wall_gets_the_time():
    for function in math.sin, np.sin, functools.partial(np.interp, xp=[0, 1], fp=[0, np.sin(1)]):
        model = sgnb.Model(LINE.replace(scheme="sbp2", cells=40), walls=sgnb.Fixed(function))
        assert sgnb.solve(model, 0, t_end=1).u[-1, 0] == pytest.approx(np.sin(1))


def test_a_sum_over_all_points_is_found_in_a_potential_and_in_a_late_source():
    def end(**settings):
        return sgnb.solve(sgnb.Model(LINE, **settings), clean(LINE), t_end=1, tau=0.02).u[-1]

    summed = sgnb.Potential(lambda u: -np.cos(u), lambda u: np.sum([np.sin(u), 0 * u]), 1)
    assert end(potential=summed) == pytest.approx(end(), abs=1e-12)
    with pytest.warns(UserWarning, match="point by point"):
        late = end(source=lambda x, t: (t > 0.7) * np.sum([x, x]))
    assert late == pytest.approx(end(source=lambda x, t: (t > 0.7) * 2 * x), abs=1e-12)


def test_points_are_read_by_their_labels():
    run = sgnb.solve(SQUARE, plain, t_end=0.1, probes=pd.DataFrame({"y": [0.5], "x": [1.5]}))
    assert run.probes.points.tolist() == [[1.5, 0.5]]
    assert SQUARE.interpolate(lambda x, y: x, pd.Series({"y": 0.5, "x": 1.5})) == pytest.approx(1.5)


def test_names_and_numbers_take_their_usual_spellings():
    grid = sgnb.Grid(x=np.array([[0, 2]]), y=(0, 1), cells=8.0, periodic="Y", scheme="SBP2")
    assert (grid.cells, grid.periodic, grid.replace(periodic=("y", "x")).periodic) == (
        (8, 8),
        "y",
        "xy",
    )
    model = sgnb.Model(
        grid, beta=np.array([[0.5]]), potential="Phi4", walls={"Left": sgnb.Fixed(1)}
    )
    assert (model.potential, list(model.walls)) == ("phi4", ["left"])
    assert model.replace(potential="sine_gordon", walls=None).energy(np.pi) == pytest.approx(4)
    assert sgnb.Model(LINE, phi=UNITS.Quantity(10, "cm / m")).energy(np.pi) == pytest.approx(0.4)
    for form in np.poly1d([3, 0, 1]), np.polynomial.Chebyshev([2.5, 0, 1.5]), [[1], [0], [3]]:
        assert sgnb.Model(LINE, potential=sgnb.Polynomial(form, 9)).energy(2) == pytest.approx(26)
    for walls in "dirichlet", {"left": "fixed"}, sgnb.Fixed:
        with pytest.raises(TypeError, match=r"sgnb.Fixed\(0\)"):
            sgnb.Model(LINE, walls=walls)


def copies(model):
    return model, model.replace(), copy.deepcopy(model), pickle.loads(pickle.dumps(model))


@pytest.mark.filterwarnings("error")
def test_a_model_is_a_value():
    models = [sgnb.Model(LINE, phi=lambda x: a + 0 * x) for a in (1, 4, 9)]  # noqa: B023
    for omega, model in enumerate(models, 1):
        for same in *copies(model), model.replace(grid=LINE.replace(cells=9)):
            assert sgnb.modes(same, 0).omega2 == pytest.approx(omega**2)
        run = sgnb.solve(model, 1e-3, t_end=1, tolerance=1e-8)
        assert run.u[-1] == pytest.approx(1e-3 * np.cos(omega), abs=1e-8)
    halves = [SQUARE.replace(level=lambda x, y: x - a) for a in (0.5, 1.5)]  # noqa: B023
    assert [pickle.loads(pickle.dumps(g)).integrate(1) for g in halves] == pytest.approx([1, 3])


def disorder(x):
    return np.random.uniform(0.9, 1.1, x.shape)


def test_a_random_function_and_a_list_that_is_edited_are_read_once():
    profile, terms = np.ones(8), [0, 0, 1]
    model = sgnb.Model(
        LINE.replace(mass=disorder),
        phi=disorder,
        potential=sgnb.Polynomial(terms, 9),
        drive=sgnb.AcDrive(1, 1, profile=profile),
    )
    first = moved(model, 1)
    profile[:], terms[2] = 2, 5
    for same in copies(model):
        assert np.array_equal(moved(same, 1), first)
    with pytest.warns(UserWarning, match="another field on the new grid"):
        model.replace(grid=LINE.replace(cells=9), drive=None)


def test_a_profile_is_pickled_as_its_values():
    model = sgnb.Model(LINE, drive=sgnb.AcDrive(1, 1, profile=lambda x: x))
    assert np.array_equal(pickle.loads(pickle.dumps(model)).drive.profile, LINE.x)


def test_a_function_of_the_time_whose_variable_has_moved_on_is_warned_of():
    models = [sgnb.Model(LINE, drive=sgnb.Drive(lambda t: a * t)) for a in (1, 2)]  # noqa: B023
    with pytest.warns(UserWarning, match="uses a, which has changed from 1 to 2"):
        moved(models[0])
    with pytest.warns(UserWarning, match="uses a"):
        copy.deepcopy(models[0])


def test_an_array_that_moves_to_another_domain_is_warned_of():
    with pytest.warns(UserWarning, match="phi is only an array"):
        sgnb.Model(LINE, phi=labelled(LINE)).replace(grid=LINE.replace(x=(0, 4)))
    with pytest.warns(UserWarning, match="mass is only an array"):
        pickle.loads(pickle.dumps(LINE.replace(mass=lambda x: 1 + x))).replace(x=(0, 4))


def test_follow_sees_a_parameter_that_a_source_reads_and_tells_of_one_that_nothing_does():
    now = {"current": 0}
    model = sgnb.Model(LINE, source=lambda x, t: now["current"])
    branch = sgnb.follow(model, 0, lambda value: now.update(current=value), 0, 2)
    assert branch.reached == pytest.approx(1)
    with pytest.warns(UserWarning, match="did not change this model"):
        sgnb.follow(sgnb.Model(LINE), 0, lambda value: now.update(current=value), 0, 2)


def test_a_results_model_is_a_copy():
    run = sgnb.solve(sgnb.Model(LINE, phi=0, bias=1), 0, t_end=1)
    run.model.bias = 5
    assert run.resume(2).u[-1] == pytest.approx(2)


def test_what_a_source_or_a_wall_returns_is_read_by_its_labels():
    grid = sgnb.Grid((0, 4), (0, 4), 0.25)
    x, y = xr.DataArray(grid.x, {"x": grid.x}), xr.DataArray(grid.y, {"y": grid.y})
    spot, edge = np.exp(-((x - 1) ** 2) - (y - 2) ** 2), np.exp(-((y - 1) ** 2))[::-1]

    def end(source, wall, phi):
        model = sgnb.Model(grid, source=source, walls={"left": sgnb.Free(wall)}, phi=phi)
        return sgnb.solve(model, 0, t_end=1, frames=2).u[-1]

    clean = end(
        lambda x, y, t: np.exp(-((x - 1) ** 2) - (y - 2) ** 2) * t,
        lambda x, y, t: np.exp(-((y - 1) ** 2)) * t,
        lambda x, y: np.exp(-((y - 1) ** 2)),
    )
    labelled = end(lambda x, y, t: spot * t, lambda x, y, t: edge * t, lambda x, y: edge)
    assert np.abs(labelled - clean).max() < 1e-13
    assert np.array_equal(grid.sample([spot.isel(x=i) for i in range(17)]), spot.T)


@dataclasses.dataclass(slots=True)
class Junction:
    depth: float = 1

    def short(self, x):
        return self.depth * (abs(x - 0.11) < 0.05)

    def __call__(self, x):
        return 1 + self.short(x)


@pytest.mark.parametrize("way", range(6))
def test_a_number_that_changes_only_between_the_points_is_seen(way):
    junction, named, listed = Junction(), {"depth": 1, "other": 0}, np.ones(1)
    calls = []

    def helper(x):
        calls.append(len(calls))
        return Junction(named["depth"])(x)

    phi = (
        junction,
        junction.short,
        lambda x: junction.depth * (abs(x - 0.11) < 0.05),
        lambda x: helper(x),
        lambda x: Junction(named["depth"])(x),
        lambda x: Junction(listed[0])(x),
    )[way]
    model = sgnb.Model(sgnb.Grid((-2, 2), h=0.25), phi=phi)
    named["other"] = 1
    model.replace(grid=model.grid.replace(h=0.1))
    junction.depth = named["depth"] = listed[0] = 5
    with pytest.raises(sgnb.ToleranceError, match="variables have changed"):
        sgnb.solve(model, 1, t_end=1, tolerance=1e-3)


def test_labels_order_a_pair_points_and_a_tables_values():
    field = xr.DataArray([0.2, 0.1], coords={"component": ["y", "x"]})
    assert list(sgnb.Model(SQUARE, field=field).field) == [0.1, 0.2]
    points = xr.Dataset({"y": ("p", [0.5, 0.75]), "x": ("p", [1, 1.5])}).to_array()
    run = sgnb.solve(SQUARE, lambda x, y: (x + 10 * y) / 100, t_end=0.1, probes=points)
    assert run.probes.u[0] == pytest.approx([0.06, 0.09])
    values = pd.Series([0.1, 0.2, 0], pd.Index([3, 1, 0], name="t"))
    for form in values, values.to_xarray():
        assert sgnb.Table([0, 1, 3], form) == sgnb.Table([0, 1, 3], [0, 0.2, 0.1])


def test_a_potential_in_percent_is_converted():
    UNITS.define("hundredth = 0.01")
    percent = UNITS.hundredth
    well = sgnb.Potential(lambda u: 50 * u**2 * percent, lambda u: 100 * u * percent, curvature=1)
    assert sgnb.Model(LINE, potential=well).energy(1) == pytest.approx(1)


def test_an_argument_that_only_a_keyword_can_give_is_named():
    with pytest.raises(TypeError, match="y, x needs a default"):
        sgnb.Model(SQUARE, phi=lambda *, y, x: x + y)


def test_the_search_for_a_functions_numbers_stays_out_of_libraries():
    data, scale = xr.DataArray([1.0, 2], coords={"x": [0, 2]}), {"of": 3}
    found = sgnb._closures.numbers_of(lambda x: scale["of"] * data.interp(x=x) * UNITS.radian)
    assert found[("scale", "of")] == "3"
    assert len(found) < 10
