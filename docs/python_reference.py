"""Usage: python_reference.py PACKAGE

Prints the Python reference as Markdown, from the docstrings. It reads the source, and so needs no
build. A public name without a docstring is an error.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Definition = ast.ClassDef | ast.FunctionDef


def public(package: Path) -> Iterator[Definition]:
    for line in ast.parse((package / "__init__.py").read_text("utf-8")).body:
        if isinstance(line, ast.ImportFrom) and line.module:
            module = ast.parse((package / f"{line.module}.py").read_text("utf-8"))
            names = [alias.name for alias in line.names]
            yield from (d for d in module.body if isinstance(d, Definition) and d.name in names)


def is_decorated(definition: Definition, word: str) -> bool:
    return any(word in ast.unparse(decorator) for decorator in definition.decorator_list)


def arguments(definition: Definition) -> str | None:
    """Without their types, which the docstrings give in words. None if it is not for calling."""
    if isinstance(definition, ast.ClassDef):
        for member in definition.body:
            if isinstance(member, ast.FunctionDef) and member.name == "__init__":
                return arguments(member)
        fields = [
            ast.unparse(f.target) + (f"={ast.unparse(f.value)}" if f.value else "")
            for f in definition.body
            if isinstance(f, ast.AnnAssign)
        ]
        given = is_decorated(definition, "frozen=True") and definition.name != "Result"
        return ", ".join(fields) if given else None
    for argument in ast.walk(definition.args):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    listed = re.sub(r"^self(, /)?(, )?", "", ast.unparse(definition.args))
    return None if is_decorated(definition, "property") else listed


def text_of(definition: Definition) -> str:
    return ast.get_docstring(definition) or sys.exit(f"{definition.name} has no docstring")


def call_of(name: str, definition: Definition) -> str:
    listed = arguments(definition)
    return name if listed is None else f"{name}({listed})".replace("'", '"')


def section(definition: Definition) -> Iterator[str]:
    name = definition.name
    yield f"## {name} {{#python_{name}}}"
    yield f"<b>`{call_of(f'sgnb.{name}', definition)}`</b>"
    yield text_of(definition)
    for member in definition.body if isinstance(definition, ast.ClassDef) else ():
        if isinstance(member, ast.FunctionDef) and not (
            member.name.startswith("_") or is_decorated(member, ".setter")
        ):
            yield f"<b>`{call_of(f'{name}.{member.name}', member)}`</b><br>\n{text_of(member)}"


def rank(definition: Definition) -> tuple[bool, bool, str]:
    """Functions come first, and errors last."""
    failure = re.search("Error|Warning|Interrupted", definition.name) is not None
    return failure, isinstance(definition, ast.ClassDef), definition.name


definitions = sorted(public(Path(sys.argv[1])), key=rank)
print("# Python reference {#python_reference}\n")
print(", ".join(f"[{d.name}](#python_{d.name})" for d in definitions), end="\n\n")
print("\n\n".join(part for definition in definitions for part in section(definition)))
