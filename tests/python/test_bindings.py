"""The bindings against the headers and the library, read apart from their generator."""

import ctypes
import re
import subprocess
from enum import IntEnum
from pathlib import Path

import sgnb
from sgnb import _c, _errors, _library

HEADERS = Path(__file__).parents[2].glob("include/sgnb/*.h")
TEXT = re.sub(r"/\*.*?\*/", "", "".join(h.read_text("utf-8") for h in HEADERS), flags=re.S)
SCALARS = {
    "void": None,
    "double": ctypes.c_double,
    "bool": ctypes.c_bool,
    "int": ctypes.c_int,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    **dict.fromkeys(re.findall(r"typedef enum {.*?} (\w+);", TEXT, re.S), ctypes.c_int),
}


def expected(declaration, pointer):
    kind, stars = re.match(r"\s*(?:const )?(\w+) ?(\**)", declaration).groups()
    if not stars:
        return SCALARS[kind] if kind in SCALARS else getattr(_c, kind[5:].title())
    if stars == "**":
        return ctypes.POINTER(ctypes.c_void_p)
    if SCALARS.get(kind):
        return pointer(SCALARS[kind])
    return {"char": ctypes.c_char_p, "sgnb_axis": ctypes.POINTER(_c.Axis)}.get(
        kind, ctypes.c_void_p
    )


def test_every_exported_function_is_bound_with_its_types():
    library = Path(sgnb.__file__).with_name("libsgnb.so")
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", library], text=True)
    exported = set(re.findall(r" T sgnb_(\w+)@@SGNB_\d", symbols))
    prototypes = re.findall(r"^((?:const )?\w+ \*?)sgnb_(\w+)\((.*?)\);", TEXT, re.S | re.M)
    assert exported == {name for _, name, _ in prototypes}
    for result, name, arguments in prototypes:
        function = getattr(_c, name)
        assert function.__name__ == f"sgnb_{name}"
        checked = result == "sgnb_status "
        assert function.restype is (
            _library.status if checked else expected(result, ctypes.POINTER)
        ), name
        types = [expected(a, _library.array) for a in arguments.split(",") if a != "void"]
        assert list(function.argtypes) == types, name


def test_callbacks_have_their_types():
    callbacks = re.findall(r"typedef (\w+) \(\*sgnb_(\w+)\)\((.*?)\);", TEXT, re.S)
    assert len(callbacks) == 4
    for result, name, arguments in callbacks:
        types = [expected(each, ctypes.POINTER) for each in arguments.split(",")]
        assert getattr(_c, name.title()) is ctypes.CFUNCTYPE(SCALARS[result], *types)


def test_enumerators_have_their_values():
    enums = [e for e in vars(_c).values() if isinstance(e, type) and issubclass(e, IntEnum)]
    bound = [sorted((member.value, member.name) for member in enum) for enum in enums]
    for body in re.findall(r"typedef enum {(.*?)}", TEXT, re.S):
        members = re.findall(r"SGNB_(?:SOLVER_|ENERGY_|COUNT_|TERM_)?(\w+) = (\d+)", body)
        assert sorted((int(value), name) for name, value in members) in bound
    assert len(_errors.BY_STATUS) == len(_c.Status) - 1
