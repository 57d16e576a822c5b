"""Hands a model's settings to C."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _c
from ._callbacks import function_of, potential_of, signal_of
from ._errors import ArgumentError
from ._fields import keep
from ._grid import Grid
from ._library import Handle
from ._table import Table
from ._terms import (
    NAMED_POTENTIALS,
    SIDES,
    AcDrive,
    Drive,
    Fixed,
    Free,
    Harmonics,
    Polynomial,
    Potential,
    walls_of,
)
from ._values import frozen, integer, one_of, real, sequence

if TYPE_CHECKING:
    from ._model import Model

TERMS = {term.name.lower(): term for term in _c.Term}


def _copied(value: Any) -> Any:
    """With nothing left in it that its owner could change, but functions."""
    if is_dataclass(value) and not isinstance(value, type) and not callable(value):
        return replace(value, **{f.name: _copied(getattr(value, f.name)) for f in fields(value)})
    if isinstance(value, dict):
        return {key: _copied(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return tuple(map(_copied, value))
    return value.copy() if isinstance(value, np.ndarray) else value


def _keyed(name: str, given: Mapping[Any, Any], keys: Any) -> dict[str, Any]:
    kept = {
        one_of("a side in walls" if name == "walls" else f"a key of {name}", key, keys): _copied(
            part
        )
        for key, part in given.items()
    }
    if len(kept) < len(given):
        raise ArgumentError(f"{name} has one key twice, among {list(given)}")
    return kept


def _coefficients(given: Any) -> Any:
    """From the constant term up. NumPy's own classes say how they are written."""
    if isinstance(given, np.poly1d):
        return given.coeffs[::-1]
    return given.convert(kind=np.polynomial.Polynomial).coef if hasattr(given, "domain") else given


def kept_form(name: str, value: Any, grid: Grid) -> Any:
    """A setting as the model keeps it."""
    if isinstance(value, Table) and name in TERMS:
        raise TypeError(
            f'a Table is a function of time; give {name}=1, modulate={{"{name}": table}}'
        )
    if name in ("phi", "alpha", "bias"):
        return keep(name, value, grid)
    if name == "field" and np.ndim(value):
        return frozen(sequence(name, value))
    if name == "potential" and isinstance(value, str):
        return one_of(name, value, NAMED_POTENTIALS)
    if isinstance(value, Polynomial):
        terms = sequence("coefficients", _coefficients(value.coefficients))
        value = replace(value, coefficients=terms.tolist())
    if isinstance(value, AcDrive | Drive):
        profile = keep("the drive's profile", value.profile, grid)
        return replace(_copied(replace(value, profile=1)), profile=profile)
    if isinstance(value, Mapping) and name in ("walls", "modulate"):
        return _keyed(name, value, SIDES if name == "walls" else TERMS)
    return _copied(value)


# Each setter hands some of the new settings to C, and returns the callbacks that it made.
Settings = dict[str, Any]


def _set_phi(model: "Model", new: Settings) -> None:
    _c.model_set_phi(model._handle, model.grid.sample(new["phi"]))


def _set_damping(model: "Model", new: Settings) -> None:
    alpha, beta = new["alpha"], real("beta", new["beta"])
    if isinstance(alpha, float):
        _c.model_set_damping(model._handle, alpha, beta)
    else:
        _c.model_set_damping_field(model._handle, model.grid.sample(alpha), beta)


def _set_bias(model: "Model", new: Settings) -> None:
    if isinstance(bias := new["bias"], float):
        _c.model_set_bias(model._handle, bias)
    else:
        _c.model_set_bias_field(model._handle, model.grid.sample(bias))


def _set_noise(model: "Model", new: Settings) -> None:
    seed = fresh_seed() if new["seed"] is None else integer("seed", new["seed"], 0, 2**64 - 1)
    _c.model_set_noise(model._handle, real("temperature", new["temperature"]), seed)


def fresh_seed() -> int:
    """A double holds it, for the sake of files that have no long integers."""
    return secrets.randbits(53)


def _set_potential(model: "Model", new: Settings) -> list[Any]:
    potential = new["potential"]
    if isinstance(potential, str):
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


def _set_drive(model: "Model", new: Settings) -> list[Any]:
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
    return callbacks


def _set_factors(model: "Model", new: Settings) -> list[Any]:
    factors = {} if new["modulate"] is None else new["modulate"]
    if not isinstance(factors, Mapping):
        raise TypeError('modulate must map names to functions of the time, as in {"phi": f}')
    for name, factor in factors.items():
        if factor is not None and not callable(factor):
            raise TypeError(
                f"the factor on {name} must be a function of the time or a Table(times, values), "
                f"not {type(factor).__name__}"
            )
    callbacks = []
    for name, term in TERMS.items():
        if isinstance(factor := factors.get(name), Table):
            _c.model_modulate_by_table(model._handle, term, *factor._points())
        elif factor is not None:
            callbacks.append(signal_of(model._guard, f"the factor on {name}", factor))
            _c.model_modulate(model._handle, term, callbacks[-1], None)
        elif "modulate" in vars(model):
            _c.model_modulate(model._handle, term, _c.Signal(), None)
    return callbacks


def _set_source(model: "Model", new: Settings) -> list[Any]:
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


def _set_wall(model: "Model", boundary: Handle, name: str, wall: Free | Fixed) -> list[Any]:
    g = wall.value if isinstance(wall, Fixed) else wall.flux
    if isinstance(g, str | type | tuple):
        raise TypeError(
            f"a wall is {g!r}; give Fixed(value) for Dirichlet's condition, or Free(flux) for "
            'Neumann\'s, as in walls={"left": sgnb.Fixed(0)}. A periodic axis belongs to the Grid'
        )
    side = SIDES.index(name)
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


def _set_boundary(model: "Model", new: Settings) -> list[Any]:
    """Builds a whole new boundary, so that a failure changes nothing."""
    grid, walls = model.grid, new["walls"]
    boundary = Handle(_c.boundary_create, _c.boundary_destroy, grid._handle)
    callbacks = [
        callback
        for name, wall in walls_of(walls, grid).items()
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


SETTERS: dict[str, Callable[["Model", Settings], list[Any] | None]] = {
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
