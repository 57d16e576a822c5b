"""Usage: in_step.py INCLUDE_FOLDER

Fails unless sgnb.f90 declares just what the C headers do: constants, the fields of sgnb_axis,
callbacks and functions, with the same arguments in the same order, passed in the same way.
"""

import re
import sys
from pathlib import Path

TYPES = {
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "int64_t": "integer(c_int64_t)",
    "bool": "logical(c_bool)",
    "char": "character(kind=c_char)",
    "void": "type(*)",
    "uint64_t": "integer(c_int64_t)",
    "sgnb_axis": "type(sgnb_axis)",
}


def from_c(text):
    """Maps each name to the way Fortran must declare it."""
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.S)
    types = TYPES | dict.fromkeys(
        re.findall(r"typedef enum {.*?} (\w+);", text, re.S), TYPES["int"]
    )
    handles = re.findall(r"typedef struct \w+ (\w+);", text)

    def argument(words):
        const, kind, stars, name = re.fullmatch(r"\s*(const )?(\w+) (\**)(\w+)\s*", words).groups()
        if stars == "**":
            return name, "type(c_ptr)", "written"
        if kind in handles or name == "user":
            return name, "type(c_ptr)", "value"
        if kind not in types:
            return name, f"procedure({kind})", "written"
        return name, types[kind], "value" if not stars else "read" if const else "written"

    found = {name.lower(): value for name, value in re.findall(r"(SGNB_\w+) (?:= )?(\d+)", text)}
    for body, name in re.findall(r"typedef struct {(.*?);\s*} (\w+);", text, re.S):
        found[name] = [argument(field)[:2] for field in body.split(";")]
    prototype = r"^(?:typedef |const )?(\w+) (\*?)(?:\(\*)?(sgnb_\w+)\)?\((.*?)\);"
    for kind, star, name, arguments in re.findall(prototype, text, re.S | re.M):
        result = "type(c_ptr)" if star else "" if kind == "void" else types[kind]
        found[name] = result, [argument(each) for each in arguments.split(",") if each != "void"]
    return found


def declarations(body):
    """The name, type and way of passing of each variable."""
    for kind, attributes, names in re.findall(r"^ *(\w+\(.*?\))(.*?) :: (.*)", body, re.M):
        way = "value" if "value" in attributes else "read" if "(in)" in attributes else "written"
        for name in re.sub(r"\(.*?\)| =.*", "", names).split(", "):
            yield name, kind, way


def from_fortran(text):
    text = re.sub(r"&\s*", "", re.sub(r"!.*", "", text.lower()))
    found = dict(re.findall(r":: (sgnb_\w+) = (\d+)", text))
    for name, body in re.findall(r"type, bind\(c\) :: (\w+)(.*?)end type", text, re.S):
        found[name] = [field[:2] for field in declarations(body)]
    interface = (
        r"(?:(\S+) function|subroutine) (\w+)\(([\w, ]*)\) bind\(c(?:, name='(\w+)')?\)"
        r"(.*?)end (?:function|subroutine)"
    )
    for result, name, arguments, label, body in re.findall(interface, text, re.S):
        declared = {each[0]: each for each in declarations(body)}
        found[label or name] = result, [declared[each] for each in re.findall(r"\w+", arguments)]
    del found["strlen"]
    return found


def differences(headers, module):
    c, fortran = from_c(headers), from_fortran(module)
    return [
        f"{name}\n  the headers ask for {c.get(name)}\n  sgnb.f90 has {fortran.get(name)}"
        for name in sorted(c | fortran)
        if c.get(name) != fortran.get(name)
    ]


folder = Path(sys.argv[1])
headers = "".join(path.read_text("utf-8") for path in folder.glob("sgnb/*.h"))
module = (folder / "sgnb.f90").read_text("utf-8")
if found := differences(headers, module):
    sys.exit("\n".join(found))

assert set(re.findall(r"\b(sgnb_\w+)\(", headers)) <= from_c(headers).keys(), (
    "a prototype was missed"
)
for old, new in [
    ("SGNB_AVF = 3", "SGNB_AVF = 5"),
    ("int64_t cells", "int cells"),
    ("int64_t steps)", "int steps)"),
    ("double gamma", "double *gamma"),
    ("double alpha, double beta", "double beta, double alpha"),
    ("const double *phi", "double *phi"),
    ("int64_t count, const double *u", "int count, const double *u"),
    ("int64_t sgnb_grid_size", "int sgnb_grid_size"),
    ("void sgnb_grid_destroy", "void sgnb_new(void);\nvoid sgnb_grid_destroy"),
]:
    assert len(differences(headers.replace(old, new), module)) == 1, f"blind to: {new}"
print(f"hosts: sgnb.f90 matches the headers in all {len(from_c(headers))} declarations")
