"""The equation and its coefficients."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from types import FunctionType, MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _c, _jobs
from ._callbacks import Guard
from ._closures import Watch, called_by
from ._fields import Sampled, values_of, warn_of_moved
from ._grid import MEDIA, Grid, Winding, as_grid
from ._library import Handle, output
from ._setters import SETTERS, kept_form
from ._terms import SIDES, AcDrive, Drive, Free, Harmonics, Polynomial, Potential, Wall
from ._values import Array, Field, choice, real, sequence


class Model:
    """The equation u_tt + alpha u_t - beta Δu_t = Δu - phi V'(u) + bias + drive + source on a grid.

    Each argument after `grid` is an attribute that may be set later, even during a run. A
    function of the coordinates is sampled once, when it is set.

    - `phi`, `alpha` and `bias` are fields, and `beta` is a number.
    - `field` is an applied magnetic field: the slope of u along x, or a pair for x and y.
    - `temperature` adds thermal noise. With no `seed`, each run draws its own.
    - `potential` is V: "sine-gordon" for 1 - cos u, "klein-gordon" for u²/2, "phi4" for
      (u² - 1)²/2 or "phi6" for u²(u² - 1)²/2; or else a `Polynomial`, `Harmonics` or a `Potential`.
    - `walls` maps "left", "right", "bottom", "top" and "rim" to `Free`, `Fixed` or just a flux. One
      of those alone serves for all the walls, but not for a shape's rim. The default is zero flux.
    - `winding` counts the fluxons trapped along a periodic axis.
    - `drive` is an `AcDrive` or a `Drive`. `source` is a vectorised function of the coordinates and
      then the time, as f(x, t) or f(x, y, t), and is far slower. So is a wall's function.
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
    _kept: dict[str, Any]  # the settings, which nothing outside can change
    _watches: dict[str, list[Watch]]
    _revision: int
    _trials: dict[Any, int]  # the seeds that its steppers had drawn when they were saved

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
        vars(self).update(grid=grid, _handle=handle, _guard=Guard(), _callbacks={})
        vars(self).update(_kept={}, _watches={}, _revision=0, _trials={})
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
        if name not in SETTERS:
            raise AttributeError(f"a Model's {name} cannot be set; it has {', '.join(SETTERS)}")
        self._change(**{name: value})

    def _change(self, /, **changes: Any) -> None:
        kept = {name: kept_form(name, value, self.grid) for name, value in changes.items()}
        self._guard.claims.hold(self._apply, changes, kept, alone=True)
        if "walls" in changes:
            _warn_of_lost_walls(self.grid, self.walls)
        if "field" in changes and self.grid.periodic:
            warn_of_lost_field(self.grid, self.field)

    def _apply(self, changes: dict[str, Any], kept: dict[str, Any]) -> None:
        new = {**self._kept, **kept}
        for setter in dict.fromkeys(SETTERS[name] for name in changes):
            self._callbacks[setter.__name__] = setter(self, new) or []
        shown = {name: _shown(changes[name], kept[name]) for name in changes}
        vars(self).update(shown, _kept=new, _revision=self._revision + 1)
        self._watches.update({name: [*map(Watch, _functions_in(kept[name]))] for name in kept})

    def _settings(self) -> dict[str, Any]:
        return {"grid": self.grid, **{name: self._kept[name] for name in SETTERS}}

    def replace(self, **changes: Any) -> Model:
        """A new model like this one, with other arguments."""
        self._warn_of_changed_functions(*changes)
        model = Model(**{**self._settings(), **changes})
        if model.grid.bounds != self.grid.bounds:
            fields = {k: v for k, v in self._fields().items() if k not in MEDIA}
            warn_of_moved(fields, {*changes, "profile" * ("drive" in changes)})
        return model

    def _warn_of_changed_functions(self, *replaced: str) -> None:
        """A function of the time or of u is called as the run goes, and is not sampled."""
        for name, watches in self._watches.items():
            for change in filter(None, (w.change() for w in watches if name not in replaced)):
                _jobs.warn_of_input(
                    f"a function in {name} uses {change} since it was set, and the run takes the "
                    "new value. To keep the old one, write as in lambda t, *, a=a"
                )

    def energy(self, u: Field, v: Field = 0, part: str = "total") -> float:
        """The energy of a state, or its "kinetic", "gradient", "potential" or "boundary" part.

        A function of the time in the model is taken at t = 0.
        """
        kind, state = choice("part", part, _c.EnergyPart), self._state(u, v)
        return float(self._call(output, _c.energy_evaluate, self._energy(), kind, *state))

    def energy_density(self, u: Field, v: Field = 0) -> Array:
        """The energy of a state for each unit of volume, as a field."""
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

    def _forget(self) -> None:
        """A function may depend on more than its arguments."""
        for callback in self._live_callbacks():
            getattr(callback, "forget", lambda: None)()

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Calls C. Ctrl-C inside a callback would be lost, so those leave the main thread."""
        if not any(self._callbacks.values()):
            return self._guard.claims.hold(function, *arguments, alone=False)
        self._forget()
        return _jobs.run(lambda: self._guard.call(function, *arguments))

    def _fields(self) -> dict[str, Any]:
        """As they are kept, with the grid's."""
        own = {name: self._kept[name] for name in ("phi", "alpha", "bias")}
        drive = self._kept["drive"]
        return {**self.grid._fields(), **own, **({"profile": drive.profile} if drive else {})}

    def __reduce__(self) -> tuple[Any, ...]:
        self._warn_of_changed_functions()
        return partial(Model, **self._settings()), ()

    def __repr__(self) -> str:
        shown = (
            f"{name}={'...' if callable(value) or isinstance(value, np.ndarray) else value}"
            for name in ("grid", *SETTERS)
            if (value := vars(self)[name]) is not None
        )
        return f"Model({', '.join(shown)})"


def _shown(given: Any, kept: Any) -> Any:
    """A setting as its attribute shows it."""
    if isinstance(kept, Sampled):
        return kept.given
    if isinstance(given, AcDrive | Drive) and isinstance(given.profile, Sampled):
        return dataclasses.replace(given, profile=given.profile.given)
    if isinstance(kept, dict):
        return MappingProxyType(kept)
    is_plain = isinstance(given, int | float) or dataclasses.is_dataclass(given)
    return given if is_plain or isinstance(kept, tuple) else kept


def _functions_in(setting: Any) -> Iterator[FunctionType]:
    if callable(setting):
        yield from called_by(setting)
    elif isinstance(setting, dict) or dataclasses.is_dataclass(setting):
        for part in (
            setting if isinstance(setting, dict) else getattr(setting, "__dict__", {})
        ).values():
            yield from _functions_in(part)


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
    given = {**model._kept, "field": model.field, "temperature": model.temperature}
    for name, factor in (model.modulate or {}).items():
        if factor is not None and not np.any(values_of(given[name])):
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
