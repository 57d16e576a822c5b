"""What a result was run with, in a form that can be stored.

A description is a tree that JSON can hold. An array in it is {"variable": name}, and is kept apart.
An object is {"type": class, argument: value, ...}, and a function is known only by its name.
"""

import copy
import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import StateError
from ._fields import Sampled, values_of
from ._grid import Grid
from ._jobs import warn_of_input
from ._model import Model
from ._survey import on_finer_grid
from ._table import Table
from ._terms import AcDrive, Drive, Fixed, Free, Harmonics, Polynomial, Potential
from ._values import Array, reals

Arrays = dict[str, Array]
TYPES: dict[str, Any] = {
    kind.__name__: kind
    for kind in (AcDrive, Drive, Fixed, Free, Grid, Harmonics, Model, Polynomial, Potential, Table)
}
FIELDS = "phi", "alpha", "bias", "profile", "mass", "stiffness", "level"


def _arguments(value: Any) -> dict[str, Any]:
    if isinstance(value, Grid):
        return value._recipe
    if isinstance(value, Table):
        return {"times": value.times, "values": value.values}
    if isinstance(value, Model):
        return {**value._settings(), "winding": value.grid._turns(value.winding).tolist()}
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}


def describe(value: Any, arrays: Arrays, name: str, known: Grid | None = None) -> Any:
    """Adds the value's arrays to `arrays`, under names that start with its own."""
    if isinstance(value, Sampled) or (isinstance(value, np.ndarray) and name.endswith(FIELDS)):
        value = values_of(value)
    if value is None or isinstance(value, str | bool | int):
        return value
    if value is known:
        return "the result's"
    kind = next((word for word, kind in TYPES.items() if isinstance(value, kind)), None)
    if kind or isinstance(value, Mapping):
        parts = _arguments(value) if kind else value
        tree = {key: describe(part, arrays, f"{name}_{key}", known) for key, part in parts.items()}
        return {"type": kind, **tree} if kind else tree
    if callable(value):
        return {"type": "function", "name": getattr(value, "__qualname__", type(value).__name__)}
    if np.asarray(value).dtype.kind in "iu":
        return np.asarray(value).tolist()
    numbers = reals(name, value)
    if numbers.ndim == 0 or name.rsplit("_", 1)[-1] not in (*FIELDS, "times", "values"):
        return numbers.tolist()
    arrays[name] = numbers
    return {"variable": name}


def rebuild(tree: Any, arrays: Arrays, known: Grid | None = None) -> Any:
    if not isinstance(tree, dict):
        return known if tree == "the result's" else tree
    if "variable" in tree:
        return arrays[tree["variable"]]
    parts = {key: rebuild(part, arrays, known) for key, part in tree.items() if key != "type"}
    return TYPES[tree["type"]](**parts) if "type" in tree else parts


def functions_in(tree: Any, name: str = "") -> list[str]:
    if not isinstance(tree, dict):
        return []
    if tree.get("type") == "function":
        return [name]
    return [
        found
        for key, part in tree.items()
        for found in functions_in(part, f"{name}.{key}" if name else key)
    ]


class Origin:
    """The model, the stepper's options, and a checkpoint of the run's last step.

    The probes are due at the time `probe_start`, and after each `probe_every` steps from then.
    """

    def __init__(
        self, model: Model | None, options: dict[str, Any], probe_every: int, probe_start: float
    ) -> None:
        self._model, self.options = model, options
        self.probe_every, self.probe_start = probe_every, probe_start
        self.checkpoint: bytes | None = None
        self._stored: tuple[Any, Arrays] = None, {}

    @classmethod
    def stored(cls, tree: Any, arrays: Arrays, *arguments: Any) -> "Origin":
        origin = cls(None, *arguments)
        origin._stored = tree, arrays
        return origin

    def ending_at(self, checkpoint: bytes | None) -> "Origin":
        origin = copy.copy(self)
        origin.checkpoint = checkpoint
        return origin

    def description(self, grid: Grid) -> tuple[Any, Arrays]:
        """Of the model, given the result's grid."""
        if self._model is None:
            return self._stored
        arrays: Arrays = {}
        return describe(self._model, arrays, "model", grid), arrays

    def portable(self, grid: Grid) -> "Origin":
        """The same with no functions in it."""
        probing = self.probe_every, self.probe_start
        origin = Origin.stored(*self.description(grid), self.options, *probing)
        return origin.ending_at(self.checkpoint)

    def model(self, grid: Grid) -> Model | None:
        """None if it had functions, and they were not stored."""
        if self._model is None and not functions_in(self._stored[0]):
            self._model = rebuild(*self._stored, grid)
        return self._model

    def model_to_resume(
        self, grid: Grid, given: Model | None, seed: int | None, used: int | None
    ) -> Model:
        """A model that is given moves to the run's grid. Noise keeps the seed that it `used`."""
        if given is None:
            if (model := self.model(grid)) is not None:
                return model if seed is None else model.replace(seed=seed)
            raise StateError(
                f"the run's model held a function, as {' and '.join(functions_in(self._stored[0]))}"
                ", and a function cannot be stored; give the model again, with model="
            )
        if self._model is not None:
            own, chosen = self._model.grid, self._model.seed
        else:
            tree, arrays = self._stored
            own, chosen = rebuild(tree["grid"], arrays, grid), tree["seed"]
        if seed is None and used is not None and given.seed not in (None, used):
            warn_of_input(
                f"the run's noise keeps its seed, {used}; to branch, give seed= to resume"
            )
        if seed is None:
            seed = given.seed if used is None and given.seed is not None else chosen
        if not (
            given.grid._is_like(own) or given.grid._is_like(grid.replace(scheme=given.grid.scheme))
        ):
            raise StateError(f"the model is on {given.grid!r}, but the run was on {grid!r}")
        moved = given if given.grid._is_like(own) else on_finer_grid(given, own)
        return moved.replace(grid=own, seed=seed)
