"""The equation and its coefficients."""

import secrets
from collections.abc import Callable, Mapping
from functools import partial
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _c, _jobs
from ._callbacks import Guard, function_of, potential_of, signal_of
from ._errors import ArgumentError
from ._grid import Grid, Winding, as_grid
from ._library import Handle, output
from ._table import Table
from ._terms import (
    NAMED_POTENTIALS,
    AcDrive,
    Drive,
    Fixed,
    Free,
    Harmonics,
    Polynomial,
    Potential,
    WallValue,
)
from ._values import (
    Array,
    Field,
    can_pickle,
    choice,
    compact,
    frozen,
    integer,
    is_array,
    real,
    reals,
    sequence,
)

Wall = Free | Fixed | WallValue
SIDES = ("left", "right", "bottom", "top", "rim")  # by sgnb_side


class Model:
    """The equation u_tt + alpha u_t - beta Δu_t = Δu - phi V'(u) + bias + drive + source on a grid.

    Each argument after `grid` is an attribute that may be set later, even during a run.

    - `phi`, `alpha` and `bias` are fields, and `beta` is a number.
    - `field` is an applied magnetic field: the slope of u along x, or a pair for x and y.
    - `temperature` adds thermal noise. Its `seed` is drawn afresh unless you give one.
    - `potential` is "sine-gordon", "klein-gordon", "phi4" or "phi6", or else a `Polynomial`,
      `Harmonics` or a `Potential`.
    - `walls` maps "left", "right", "bottom", "top" and "rim" to `Free`, `Fixed` or just a flux. One
      of those alone serves for all the walls, but not for a shape's rim. The default is zero flux.
    - `winding` counts the fluxons trapped along a periodic axis.
    - `drive` is an `AcDrive` or a `Drive`. `source` is a vectorised function of the coordinates and
      then the time, and is far slower.
    - `modulate` maps "phi", "alpha", "bias", "field" and "temperature" to a factor f(t) on that
      coefficient: a function of the time, or a `Table`, which is far faster and may jump.
    """

    grid: Grid
    phi: Field
    alpha: Field
    beta: float
    bias: Field
    field: ArrayLike
    temperature: float
    potential: str | Polynomial | Harmonics | Potential | None
    walls: Mapping[str, Wall] | Wall | None
    winding: Winding
    drive: AcDrive | Drive | None
    source: Callable[..., ArrayLike] | None
    seed: int | None
    modulate: Mapping[str, Callable[[float], float]] | None

    _handle: Handle
    _boundary: Handle
    _guard: Guard
    _callbacks: dict[str, list[Any]]  # C holds pointers to them
    _samples: dict[str, Array | float]  # the fields, as C was given them

    def __init__(
        self,
        grid: Grid,
        phi: Field = 1,
        alpha: Field = 0,
        beta: float = 0,
        bias: Field = 0,
        field: ArrayLike = 0,
        temperature: float = 0,
        potential: str | Polynomial | Harmonics | Potential | None = None,
        *,
        walls: Mapping[str, Wall] | Wall | None = None,
        winding: Winding = 0,
        drive: AcDrive | Drive | None = None,
        source: Callable[..., ArrayLike] | None = None,
        seed: int | None = None,
        modulate: Mapping[str, Callable[[float], float]] | None = None,
    ) -> None:
        handle = Handle(_c.model_create, _c.model_destroy, as_grid(grid)._handle)
        vars(self).update(grid=grid, _handle=handle, _guard=Guard(), _callbacks={}, _samples={})
        self._change(
            phi=phi,
            alpha=alpha,
            beta=beta,
            bias=bias,
            seed=seed,
            temperature=temperature,
            potential=potential,
            drive=drive,
            source=source,
            walls=walls,
            winding=winding,
            field=field,
            modulate=modulate,
        )

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in _SETTERS:
            raise AttributeError(f"a Model's {name} cannot be set; it has {', '.join(_SETTERS)}")
        self._change(**{name: value})

    def _change(self, /, **changes: Any) -> None:
        for name, value in changes.items():
            if isinstance(value, Table) and name in (
                "phi",
                "alpha",
                "bias",
                "field",
                "temperature",
            ):
                raise TypeError(
                    f'a Table is a function of time; give {name}=1, modulate={{"{name}": table}}'
                )
            if name in ("phi", "alpha", "bias", "field") and is_array(value):
                changes[name] = frozen(reals(name, value))
            elif isinstance(value, Mapping):
                changes[name] = MappingProxyType(dict(value))
        with self._guard.changing():
            for setter in dict.fromkeys(_SETTERS[name] for name in changes):
                self._callbacks[setter.__name__] = setter(self, {**vars(self), **changes}) or []
        vars(self).update(changes)
        if "walls" in changes:
            _warn_of_lost_walls(self.grid, self.walls)
        if "field" in changes and self.grid.periodic:
            warn_of_lost_field(self.grid, self.field)

    def _settings(self) -> dict[str, Any]:
        settings = {name: vars(self)[name] for name in ("grid", *_SETTERS)}
        return {k: dict(v) if isinstance(v, Mapping) else v for k, v in settings.items()}

    def replace(self, **changes: Any) -> "Model":
        """A new model like this one, with other arguments."""
        return Model(**{**self._settings(), **changes})

    def energy(self, u: Field, v: Field = 0, part: str = "total") -> float:
        """The energy of a state, or its "kinetic", "gradient", "potential" or "boundary" part.

        A function of the time in the model is taken at t = 0.
        """
        kind, state = choice("part", part, _c.EnergyPart), self._state(u, v)
        return float(self._call(output, _c.energy_evaluate, self._energy(), kind, *state))

    def energy_density(self, u: Field, v: Field = 0) -> Array:
        out = np.empty(self.grid.shape)
        self._call(_c.energy_density, self._energy(), *self._state(u, v), out)
        return out

    def laplacian(self, u: Field, v: Field = 0, t: float = 0) -> Array:
        """Δu under the conditions at the walls, at time t."""
        state = self._state(u, v)
        out = self.grid.laplacian(state[0])
        self._call(_c.boundary_add_terms, self._boundary, real("t", t), *state, out)
        return out

    def _energy(self) -> Handle:
        return Handle(_c.energy_create, _c.energy_destroy, self._handle)

    def _state(self, u: Field, v: Field | None) -> tuple[Array, Array]:
        return self.grid.sample(u, "u"), self.grid.sample(0 if v is None else v, "v")

    def _live_callbacks(self) -> list[Any]:
        return [callback for callbacks in self._callbacks.values() for callback in callbacks]

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Calls C. Ctrl-C inside a callback would be lost, so those leave the main thread."""
        if not any(self._callbacks.values()):
            return self._guard.call(function, *arguments)
        for callback in self._live_callbacks():  # a function may depend on more than its arguments
            getattr(callback, "forget", lambda: None)()
        return _jobs.run(lambda: self._guard.call(function, *arguments))

    def _arrays(self) -> list[str]:
        """The arguments that exist only on this grid's points."""
        fields = {
            "phi": self.phi,
            "alpha": self.alpha,
            "bias": self.bias,
            "the drive's profile": self.drive.profile if self.drive else 1,
        }
        return self.grid._arrays() + [name for name, value in fields.items() if is_array(value)]

    def __reduce__(self) -> tuple[Any, ...]:
        settings = self._settings()
        for name in "phi", "alpha", "bias":
            if not can_pickle(settings[name]):
                settings[name] = self.grid.sample(settings[name])
        return partial(Model, **settings), ()

    def __repr__(self) -> str:
        shown = (
            f"{name}={'...' if callable(value) or isinstance(value, np.ndarray) else value}"
            for name, value in self._settings().items()
            if value is not None
        )
        return f"Model({', '.join(shown)})"


def as_model(model: Model | Grid) -> Model:
    if isinstance(model, Grid):
        return Model(model)
    if not isinstance(model, Model):
        raise TypeError(f"expected a Model or a Grid, not {type(model).__name__}")
    return model


def warn_of_lost_field(grid: Grid, field: ArrayLike) -> None:
    """A field acts through the walls that lie across it, or through a rim."""
    for name, slope in zip("xy", sequence("field", field), strict=False):
        if slope and name in grid.periodic and grid._recipe["level"] is None:
            _jobs.warn_of_input(
                f"a field along the periodic axis {name} has no effect. On a ring it acts as a "
                "bias that varies round it: give that as bias=, or as background= to "
                "critical_current and iv_curve"
            )


def warn_of_lost_factors(model: Model) -> None:
    given = {**model._samples, "field": model.field, "temperature": model.temperature}
    for name, factor in (model.modulate or {}).items():
        if factor is not None and not np.any(given[name]):
            _jobs.warn_of_input(
                f"{name} is 0, so its factor in modulate has no effect; give {name}=1 to make it "
                "the factor itself"
            )


def wall_width(grid: Grid, wall: str) -> float:
    """How much of a wall the junction touches."""
    side = SIDES.index(wall)
    if side >= 2 * grid.ndim or "xy"[side // 2] in grid.periodic:
        return 0
    boundary = Handle(_c.boundary_create, _c.boundary_destroy, grid._handle)
    zeros, lifts = np.zeros((2, *grid.shape))
    _c.boundary_set_flux(boundary, side, 1)
    _c.boundary_add_terms(boundary, 0, zeros, zeros, lifts)
    return grid.integrate(lifts)


def _warn_of_lost_walls(grid: Grid, walls: Mapping[str, Wall] | Wall | None) -> None:
    if grid._recipe["level"] is None:
        return
    groups: list[tuple[tuple[str, ...], Wall | None]] = (
        [((name,), wall) for name, wall in walls.items() if name != "rim"]
        if isinstance(walls, Mapping)
        else [(SIDES[:4], walls)]
    )
    for names, wall in groups:
        if wall not in (None, 0, Free()) and not any(wall_width(grid, name) for name in names):
            which = f"the {names[0]} wall" if len(names) == 1 else "any wall"
            _jobs.warn_of_input(
                f"the shape does not reach {which} of its box, so that condition has no effect; "
                'its own edge is the side "rim", which takes only a constant flux'
            )


# Each setter hands some of the new settings to C, and returns the callbacks that it made.
Settings = dict[str, Any]


def _varies(value: Any) -> bool:
    return callable(value) or is_array(value)


def _set_phi(model: Model, new: Settings) -> None:
    phi = model.grid.sample(new["phi"], "phi")
    _c.model_set_phi(model._handle, phi)
    model._samples["phi"] = compact(phi)


def _set_damping(model: Model, new: Settings) -> None:
    alpha, beta = new["alpha"], real("beta", new["beta"])
    if _varies(alpha):
        _c.model_set_damping_field(model._handle, alpha := model.grid.sample(alpha, "alpha"), beta)
    else:
        _c.model_set_damping(model._handle, alpha := real("alpha", alpha), beta)
    model._samples["alpha"] = alpha


def _set_bias(model: Model, new: Settings) -> None:
    if _varies(bias := new["bias"]):
        _c.model_set_bias_field(model._handle, bias := model.grid.sample(bias, "bias"))
    else:
        _c.model_set_bias(model._handle, bias := real("bias", bias))
    model._samples["bias"] = bias


def _set_noise(model: Model, new: Settings) -> None:
    seed = fresh_seed() if new["seed"] is None else integer("seed", new["seed"], 0, 2**64 - 1)
    _c.model_set_noise(model._handle, real("temperature", new["temperature"]), seed)


def fresh_seed() -> int:
    return secrets.randbits(63)


def _set_potential(model: Model, new: Settings) -> list[Any]:
    potential = new["potential"]
    if isinstance(potential, str):
        if potential not in NAMED_POTENTIALS:
            raise ArgumentError(
                f"potential is {potential!r}; the names are {', '.join(NAMED_POTENTIALS)}"
            )
        potential = NAMED_POTENTIALS[potential]
    if potential is None:
        _c.model_set_potential(model._handle, _c.Potential(), 1, None)
    elif isinstance(potential, Polynomial):
        terms = sequence("coefficients", potential.coefficients)
        _c.model_set_polynomial(
            model._handle, len(terms) - 1, terms, real("range", potential.range)
        )
    elif isinstance(potential, Harmonics):
        parts = sequence("sines", potential.sines), sequence("cosines", potential.cosines)
        count = max(map(len, parts))
        _c.model_set_harmonics(
            model._handle, count, *(np.pad(part, (0, count - len(part))) for part in parts)
        )
    elif isinstance(potential, Potential):
        callback = potential_of(model._guard, potential)
        _c.model_set_potential(
            model._handle, callback, real("curvature", potential.curvature), None
        )
        return [callback]
    else:
        raise TypeError(
            "potential must be a name, Polynomial, Harmonics or Potential(value, slope, curvature)"
        )
    return []


def _set_drive(model: Model, new: Settings) -> list[Any]:
    drive = new["drive"]
    if drive is None:
        _c.model_set_drive(model._handle, None, _c.Signal(), None)
        return []
    if not isinstance(drive, AcDrive | Drive):
        raise TypeError("drive must be an AcDrive, a Drive or None")
    profile = model.grid.sample(drive.profile, "the drive's profile")
    callbacks = []
    if isinstance(drive, AcDrive):
        _c.model_set_ac_drive(
            model._handle,
            profile,
            *(real(name, getattr(drive, name)) for name in ("amplitude", "omega", "phase")),
        )
    elif isinstance(drive.signal, Table):
        _c.model_set_drive_table(model._handle, profile, *drive.signal._points())
    else:
        callbacks = [signal_of(model._guard, "the drive's signal", drive.signal)]
        _c.model_set_drive(model._handle, profile, callbacks[0], None)
    model._samples["profile"] = compact(profile)
    return callbacks


def _set_factors(model: Model, new: Settings) -> list[Any]:
    factors = {} if new["modulate"] is None else new["modulate"]
    terms = {term.name.lower(): term for term in _c.Term}
    if not isinstance(factors, Mapping):
        raise TypeError('modulate must map names to functions of the time, as in {"phi": f}')
    for name, factor in factors.items():
        if name not in terms:
            raise ArgumentError(f"modulate has the key {name!r}; the keys are {', '.join(terms)}")
        if factor is not None and not callable(factor):
            raise TypeError(
                f"the factor on {name} must be a function of the time or a Table(times, values), "
                f"not {type(factor).__name__}"
            )
    callbacks = []
    for name, term in terms.items():
        if isinstance(factor := factors.get(name), Table):
            _c.model_modulate_by_table(model._handle, term, *factor._points())
        elif factor is not None:
            callbacks.append(signal_of(model._guard, f"the factor on {name}", factor))
            _c.model_modulate(model._handle, term, callbacks[-1], None)
        elif "modulate" in vars(model):
            _c.model_modulate(model._handle, term, _c.Signal(), None)
    return callbacks


def _set_source(model: Model, new: Settings) -> list[Any]:
    source = new["source"]
    if isinstance(source, Table):
        raise TypeError("a Table depends on the time alone; give it as drive=Drive(table, profile)")
    if source is not None and not callable(source):
        raise TypeError(
            "source must be a function of the coordinates and the time; a steady one is a bias"
        )
    callbacks = (
        [] if source is None else [function_of(model._guard, model.grid, "the source", source)]
    )
    _c.model_set_source(model._handle, callbacks[0] if callbacks else _c.Function(), None)
    return callbacks


def _set_wall(model: Model, boundary: Handle, name: str, wall: Wall) -> list[Any]:
    if name not in SIDES:
        raise ArgumentError(f"walls has the side {name!r}; the sides are {', '.join(SIDES)}")
    side = SIDES.index(name)
    wall = wall if isinstance(wall, Free | Fixed) else Free(wall)
    g = wall.value if isinstance(wall, Fixed) else wall.flux
    # C checks the side, before it is used here as an index.
    _c.boundary_set_flux(boundary, side, 0 if callable(g) else real(f"the {name} wall", g))
    if name == "rim" and (callable(g) or wall != Free(g)):
        raise ArgumentError("the rim takes only a constant flux")
    callbacks = []
    if callable(g) and not isinstance(g, Table):
        callbacks = [function_of(model._guard, model.grid, f"the {name} wall", g, side)]
    if isinstance(wall, Fixed) and callbacks:
        _c.boundary_set_dirichlet(boundary, side, callbacks[0], None)
    elif isinstance(wall, Fixed):
        _c.boundary_set_dirichlet_value(boundary, side, 0 if callable(g) else real("value", g))
    elif name != "rim":
        if callbacks:
            _c.boundary_set_neumann(boundary, side, callbacks[0], None)
        _c.boundary_set_load(boundary, side, real("kappa", wall.kappa), real("c", wall.c))
    if isinstance(g, Table):
        _c.boundary_set_table(boundary, side, *g._points())
    return callbacks


def _set_boundary(model: Model, new: Settings) -> list[Any]:
    """Builds a whole new boundary, so that a failure changes nothing."""
    grid, walls = model.grid, new["walls"]
    boundary = Handle(_c.boundary_create, _c.boundary_destroy, grid._handle)
    if walls is not None and not isinstance(walls, Mapping):
        walls = {
            SIDES[side]: walls
            for side in range(2 * grid.ndim)
            if "xy"[side // 2] not in grid.periodic
        }
    callbacks = [
        callback
        for name, wall in (walls or {}).items()
        for callback in _set_wall(model, boundary, name, wall)
    ]
    slope = sequence("field", new["field"])
    if not 1 <= len(slope) <= grid.ndim:
        raise ArgumentError(f"field has {len(slope)} numbers, but the grid has {grid.ndim} axes")
    _c.boundary_set_field(boundary, np.append(slope, 0))
    for axis, turns in enumerate(grid._turns(new["winding"]).tolist()):
        _c.boundary_set_winding(boundary, axis, turns)
    _c.model_set_boundary(model._handle, boundary)
    vars(model)["_boundary"] = boundary
    return callbacks


_SETTERS: dict[str, Callable[[Model, Settings], list[Any] | None]] = {
    "phi": _set_phi,
    "alpha": _set_damping,
    "beta": _set_damping,
    "bias": _set_bias,
    "field": _set_boundary,
    "temperature": _set_noise,
    "potential": _set_potential,
    "walls": _set_boundary,
    "winding": _set_boundary,
    "drive": _set_drive,
    "source": _set_source,
    "seed": _set_noise,
    "modulate": _set_factors,
}
