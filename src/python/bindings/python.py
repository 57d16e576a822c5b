"""Writes the ctypes prototypes of the Python package."""

from collections.abc import Iterator

from headers import Api, Function, Variable

HEAD = '''\
"""The C API, without the prefix sgnb_. `make bindings` writes this file from the headers."""

from ctypes import CFUNCTYPE, POINTER, Structure
from ctypes import c_bool, c_char_p, c_double, c_int, c_int64, c_uint64, c_void_p
from enum import IntEnum

from ._library import array, declare, status
'''

TYPES = {
    "double": "c_double",
    "int": "c_int",
    "int64_t": "c_int64",
    "uint64_t": "c_uint64",
    "bool": "c_bool",
    "void": "None",
}


def class_name(name: str) -> str:
    return name.removeprefix("sgnb_").title().replace("_", "")


def type_of(api: Api, c: Variable) -> str:
    if c.type in api.handles or (c.type == "void" and c.stars):
        return "c_void_p" if c.stars == 1 else "POINTER(c_void_p)"
    if c.type == "char":
        return "c_char_p"
    plain = "c_int" if c.type in api.enums else TYPES.get(c.type, class_name(c.type))
    return f"POINTER({plain})" if c.stars else plain


def argument(api: Api, c: Variable) -> str:
    """A function takes a NumPy array where C has a pointer to numbers."""
    if c.stars and c.type in TYPES and c.type != "void":
        return f"array({TYPES[c.type]})"
    return type_of(api, c)


def prototype(api: Api, f: Function) -> str:
    result = "status" if f.result.type == "sgnb_status" else type_of(api, f.result)
    types = [result, *(argument(api, c) for c in f.arguments)]
    return f'{f.name.removeprefix("sgnb_")} = declare("{f.name}", {", ".join(types)})'


def callback(api: Api, f: Function) -> str:
    types = [type_of(api, c) for c in [f.result, *f.arguments]]
    return f"{class_name(f.name)} = CFUNCTYPE({', '.join(types)})"


def enumerator(word: str) -> str:
    """The name without the words that its class already says."""
    for prefix in "SGNB_", "SOLVER_", "COUNT_", "ENERGY_", "TERM_":
        word = word.removeprefix(prefix)
    return word


def paragraphs(api: Api) -> Iterator[list[str]]:
    yield [f"{name.removeprefix('SGNB_')} = {value}" for name, value in api.macros.items()]
    for name, values in api.enums.items():
        body = [f"    {enumerator(word)} = {value}" for word, value in values.items()]
        yield [f"class {class_name(name)}(IntEnum):", *body]
    for name, members in api.structs.items():
        body = [f'        ("{c.name}", {type_of(api, c)}),' for c in members]
        yield [f"class {class_name(name)}(Structure):", "    _fields_ = (", *body, "    )"]
    yield [callback(api, f) for f in api.callbacks.values()]
    for header, functions in api.functions.items():
        yield [f"# {header}", *(prototype(api, f) for f in functions)]


def module(api: Api) -> str:
    return HEAD + "\n" + "\n\n".join("\n".join(lines) + "\n" for lines in paragraphs(api))
