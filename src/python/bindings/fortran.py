"""Writes the declarations of the Fortran module.

The rest of that file is by hand: it wraps the functions that pass strings or return pointers.
"""

from collections.abc import Iterator
from itertools import groupby

from headers import Api, Function, Variable

BEGIN = "    ! `make bindings` writes the lines from here on, from the C headers.\n"
END = "    ! The lines from here on are written by hand.\n"

TYPES = {
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "int64_t": "integer(c_int64_t)",
    "uint64_t": "integer(c_int64_t)",
    "bool": "logical(c_bool)",
    "void": "type(*)",
    "sgnb_axis": "type(sgnb_axis)",
}

# What a C prototype cannot say. First, the arguments that may be NULL. Every function whose comment
# speaks of NULL must be here, so that none is forgotten.
OPTIONAL = {
    "sgnb_grid_create_medium": "mass stiffness",
    "sgnb_grid_gradient": "turns",
    "sgnb_grid_interpolate": "turns",
    "sgnb_grid_transfer": "turns",
    "sgnb_boundary_set_neumann": "g",
    "sgnb_boundary_set_robin": "g",
    "sgnb_boundary_set_field": "slope",
    "sgnb_boundary_set_dirichlet": "g",
    "sgnb_boundary_add_terms": "u v",
    "sgnb_model_set_potential": "potential",
    "sgnb_model_set_harmonics": "sines cosines",
    "sgnb_model_set_source": "s",
    "sgnb_model_set_drive": "profile f",
    "sgnb_model_set_ac_drive": "profile",
    "sgnb_model_set_drive_table": "profile",
    "sgnb_model_modulate": "f",
    "sgnb_energy_evaluate": "v",
    "sgnb_energy_density": "v",
    "sgnb_equilibrium_modes": "shapes",
    "sgnb_stepper_set_state": "v",
    "sgnb_stepper_set_velocity": "v",
    "sgnb_stepper_get_state": "u v",
    "sgnb_stepper_probe": "u v",
    "sgnb_stepper_mean_voltage": "error",
    "sgnb_stepper_steady_voltage": "error",
    "sgnb_stepper_create_auto": "v",
    "sgnb_stepper_choose": "v",
    "sgnb_stepper_take_frames": "u v budget",
    "sgnb_stepper_record": "u v",
    "sgnb_stepper_step_until": "crossed",
}

# The outputs that are read as well as written.
UPDATED = {
    "sgnb_boundary_add_terms": "out",
    "sgnb_equilibrium_solve": "u",
    "sgnb_equilibrium_relax": "u",
    "sgnb_equilibrium_follow": "u",
    "sgnb_equilibrium_search": "u",
    "sgnb_stepper_choose": "method order tau",
    "sgnb_stepper_save_buffer": "buffer",
}

# A pointer is an array of any length, unless its name or its function says otherwise.
SCALARS = {"value", "tau", "reached", "voltage", "error", "method", "order"}
EXTENTS = {
    "sgnb_function": {"x": "(2)"},
    "sgnb_potential": {"u": "(count)", "value": "(count)", "slope": "(count)"},
    "sgnb_stepper_probe": {"u": "", "v": ""},
}
DEFAULTS = {"periodic": " = .false."}


def type_of(api: Api, c: Variable) -> str:
    return TYPES["int" if c.type in api.enums else c.type]


def dummy(api: Api, f: Function, c: Variable) -> tuple[str, str]:
    """The two sides of the `::` that declares an argument."""
    optional = ", optional" if c.name in OPTIONAL.get(f.name, "").split() else ""
    if c.stars == 2:
        return "type(c_ptr), intent(out)", c.name
    if c.type in api.handles or c.name == "user":
        return "type(c_ptr), value", c.name
    if c.type in api.callbacks:
        return f"procedure({c.type}){optional}", c.name
    if c.stars == 0:
        return f"{type_of(api, c)}, value", c.name
    intent = "in" if c.const else "inout" if c.name in UPDATED.get(f.name, "").split() else "out"
    extent = EXTENTS.get(f.name, {}).get(c.name, "" if c.name in SCALARS else "(*)")
    return f"{type_of(api, c)}, intent({intent}){optional}", c.name + extent


def declarations(variables: list[tuple[str, str]]) -> list[str]:
    """One line for each run of variables of the same type."""
    return [
        f"{kind} :: {', '.join(name for _, name in run)}"
        for kind, run in groupby(variables, lambda each: each[0])
    ]


def indented(lines: list[str]) -> list[str]:
    return [line and "    " + line for line in lines]


def procedure(api: Api, f: Function) -> list[str]:
    if "NULL" in f.comment and f.name not in OPTIONAL:
        raise ValueError(f"say in OPTIONAL, in {__file__}, what may be NULL in {f.name}")
    word = "subroutine" if f.result.type == "void" else "function"
    result = "" if f.result.type == "void" else type_of(api, f.result) + " "
    start = f"{result}{word} {f.name}("
    rest = f"{', '.join(c.name for c in f.arguments)}) bind(c)"
    head = [start + rest] if len(start + rest) <= 100 else [start + " &", "        " + rest]
    body = ["import", "implicit none", *declarations([dummy(api, f, c) for c in f.arguments])]
    return [*head, *indented(body), f"end {word}"]


def interface(api: Api, title: str, functions: list[Function]) -> list[str]:
    body = [line for f in functions for line in ["", *procedure(api, f)]]
    return [title, *indented(body[1:]), "end interface"]


def is_wrapped(f: Function) -> bool:
    return f.result.stars > 0 or any(c.type == "char" for c in f.arguments)


def paragraphs(api: Api) -> Iterator[list[str]]:
    yield [f"integer(c_int), parameter :: {name} = {value}" for name, value in api.macros.items()]
    for name, values in api.enums.items():
        body = [f"enumerator :: {word} = {value}" for word, value in values.items()]
        yield [f"enum, bind(c) ! {name}", *indented(body), "end enum"]
    for name, members in api.structs.items():
        body = declarations([(type_of(api, c), c.name + DEFAULTS.get(c.name, "")) for c in members])
        yield [f"type, bind(c) :: {name}", *indented(body), "end type"]
    yield interface(api, "abstract interface", list(api.callbacks.values()))
    for header, functions in api.functions.items():
        if direct := [f for f in functions if not is_wrapped(f)]:
            yield interface(api, f"interface ! {header}", direct)


def module(api: Api, old: str) -> str:
    """The module `old` with new declarations."""
    blocks = ["\n".join(indented(lines)) + "\n" for lines in paragraphs(api)]
    return "\n".join([old[: old.index(BEGIN)] + BEGIN, *blocks, old[old.index(END) :]])
