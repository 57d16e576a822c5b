"""The variables that a function takes from around it, and that may change behind its back."""

import dis
import inspect
import itertools
import site
import sysconfig
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from ._functions import LIBRARIES

# By the names and indices that lead to each. An array counts as its checksum.
Numbers = dict[tuple[str, ...], str]
DEEPEST, MOST_ITEMS = 5, 64
INSTALLED = sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages()


def _codes(code: CodeType) -> Iterator[CodeType]:
    """With those of the functions inside it."""
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _codes(inner)


def _variables(function: FunctionType) -> dict[str, Any]:
    code, scope = function.__code__, function.__globals__
    found = {name: scope[name] for part in _codes(code) for name in part.co_names if name in scope}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not yet assigned
            found[name] = cell.cell_contents
    return found


def _assigns(function: FunctionType) -> bool:
    return any(
        step.opname == "STORE_GLOBAL"
        or (step.opname == "STORE_DEREF" and step.argval in function.__code__.co_freevars)
        for step in dis.get_instructions(function)
    )


def detached(function: Callable[..., Any]) -> Callable[..., Any]:
    """A copy whose variables keep their present values, as a loop's variable would not."""
    if type(function) is not FunctionType:
        return function
    own, code = _variables(function), function.__code__
    cells = tuple(CellType(own[n]) if n in own else CellType() for n in code.co_freevars)
    scope = {k: v for k, v in function.__globals__.items() if k in own or k.startswith("__")}
    copy = FunctionType(code, scope, function.__name__, function.__defaults__, cells)
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _words(code: CodeType) -> Iterator[str]:
    """All that may be an attribute or a key."""
    for part in _codes(code):
        yield from part.co_names
        yield from (constant for constant in part.co_consts if isinstance(constant, str))


def _is_installed(thing: FunctionType | ModuleType) -> bool:
    """A library's code leads on to all the rest of it, and to none of the user's numbers."""
    file = (
        thing.__code__.co_filename
        if isinstance(thing, FunctionType)
        else vars(thing).get("__file__")
    )
    return str(file).startswith(INSTALLED)


def _parts(thing: Any, words: set[str]) -> dict[Any, Any]:
    """What a function may reach through it. Another function adds its own words."""
    if isinstance(thing, partial):
        return {"func": thing.func, "args": thing.args, "keywords": [*thing.keywords.values()]}
    if isinstance(thing, MethodType):
        return {"func": thing.__func__, "self": thing.__self__}
    if isinstance(thing, np.vectorize):
        return {"func": thing.pyfunc}
    if isinstance(thing, dict):
        named = {word: thing[word] for word in words if word in thing}
        return named or dict(itertools.islice(thing.items(), MOST_ITEMS))
    if type(thing) in (list, tuple):
        return dict(enumerate(thing[:MOST_ITEMS]))
    home = getattr(thing, "__name__" if isinstance(thing, ModuleType) else "__module__", "")
    if str(home).split(".")[0] in (*LIBRARIES, __package__):
        return {}
    if isinstance(thing, FunctionType | ModuleType) and _is_installed(thing):
        return {}
    if isinstance(thing, FunctionType):
        words.update(_words(thing.__code__))
        return {**_variables(thing), "defaults": thing.__defaults__}
    found = {word: inspect.getattr_static(thing, word, None) for word in (*words, "__call__")}
    return {
        word: part.fget
        if isinstance(part, property)
        else part.__get__(thing)
        if inspect.ismemberdescriptor(part) and hasattr(thing, word) and not inspect.isclass(thing)
        else part
        for word, part in found.items()
    }


def numbers_of(function: Callable[..., Any]) -> Numbers:
    """Those that it may read, also inside dicts, objects and other functions."""
    numbers: Numbers = {}
    words: set[str] = set()

    def visit(thing: Any, path: tuple[str, ...], above: tuple[Any, ...]) -> None:
        if isinstance(thing, int | float | str | np.number):
            numbers[path] = str(thing)
        elif isinstance(thing, np.ndarray):
            numbers[path] = str(zlib.crc32(thing.tobytes()) * (not thing.dtype.hasobject))
        elif thing is not None and len(path) < DEEPEST and not any(thing is a for a in above):
            for name, part in _parts(thing, words).items():
                visit(part, (*path, str(name)), (*above, thing))

    known = -1
    while known < len(words):  # a method that is found late may name more attributes
        known = len(words)
        numbers.clear()
        visit(function, (), ())
    return numbers


def called_by(thing: Any, depth: int = 2) -> Iterator[FunctionType]:
    """The function behind a callable, and those beside it that it names."""
    inner = thing.func if isinstance(thing, partial) else getattr(thing, "pyfunc", thing)
    if type(inner) is FunctionType:
        yield inner
        for named in _variables(inner).values() if depth else ():
            if (
                getattr(named, "__module__", None) == inner.__module__
                and type(named) is FunctionType
            ):
                yield from called_by(named, depth - 1)


class Watch:
    """Remembers what a function takes from around it."""

    def __init__(self, function: FunctionType) -> None:
        self._function, self._first = function, _variables(function)

    def change(self) -> str | None:
        """In words. A function that assigns to such variables does so on purpose."""
        for name, value in _variables(self._function).items():
            first = self._first.get(name, value)
            if value is first or _assigns(self._function):
                continue
            if not all(
                isinstance(v, int | float | np.integer | np.floating) for v in (first, value)
            ):
                return f"{name}, which has been replaced"
            if value != first:
                return f"{name}, which has changed from {first:g} to {value:g}"
        return None
