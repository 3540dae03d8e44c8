"""Writes thunks.inc and prototypes.inc. Usage: generate.py GL_XML FOLDER"""
import sys
from pathlib import Path

from registry import Command, Parameter, Registry, load

POINTERS = ("GLsync", "GLeglImageOES", "GLeglClientBufferEXT")
REALS = ("GLfloat", "GLclampf", "GLdouble", "GLclampd")


def member(parameter: Parameter) -> str:
    """The member of `union value` that holds it."""
    if "*" in parameter.c_type or parameter.c_type in POINTERS:
        return "pointer"
    return "real" if parameter.c_type in REALS else "integer"


def pack(parameter: Parameter, expression: str) -> str:
    cast = {"pointer": "void *", "real": "double", "integer": "int64_t"}[member(parameter)]
    return f"{{.{member(parameter)} = ({cast})({expression})}}"


def thunk(command: Command) -> str:
    name, result = command.name[2:], command.result
    declared = ", ".join(f"{p.c_type} a{i}" for i, p in enumerate(command.parameters)) or "void"
    packed = ", ".join(pack(p, f"a{i}") for i, p in enumerate(command.parameters)) or "{0}"
    real = f"driver->{name}({', '.join(f'a{i}' for i in range(len(command.parameters)))})"
    leave = ""
    if result.c_type != "void":
        real = f"call.result = (union value){pack(result, real)}"
        leave = f" return ({result.c_type})call.result.{member(result)};"
    return (f"static {result.c_type} thunk_{name}({declared}) {{"
            f" union value arguments[] = {{{packed}}};"
            f" struct call call = {{SP_GL_{name}, arguments, {{0}}}};"
            f" if (begin(&call)) {{ {real}; end(&call); }}{leave} }}")


def thunks(registry: Registry) -> list[str]:
    # ISO C has no place for a callback in a data pointer, so those few go unobserved.
    commands = [c for c in registry.commands.values()
                if not any("PROC" in p.c_type for p in [c.result, *c.parameters])]
    return [*map(thunk, commands), "static const struct sp_gl thunks = {",
            *(f".{c.name[2:]} = thunk_{c.name[2:]}," for c in commands), "};"]


def invokers(registry: Registry) -> list[str]:
    """One function for each distinct prototype, and a table that gives each command's."""
    numbers: dict[str, int] = {}
    rows = []
    for command in registry.commands.values():
        result, parameters = command.result, command.parameters
        if any("PROC" in p.c_type for p in [result, *parameters]):
            rows.append("0,")
            continue
        types = ", ".join(p.c_type for p in parameters) or "void"
        values = ", ".join(f"({p.c_type})a[{i}].{member(p)}" for i, p in enumerate(parameters))
        call = f"(({result.c_type} (*)({types}))f)({values})"
        body = (f"{call}; return (union value){{0}};" if result.c_type == "void"
                else f"return (union value){pack(result, call)};")
        rows.append(f"invoke_{numbers.setdefault(body, len(numbers))},")
    return [*(f"static union value invoke_{number}(sp_proc f, const union value *a)"
              f" {{ (void)a; {body} }}" for body, number in numbers.items()),
            "static union value (*const invokers[])(sp_proc, const union value *) = {", *rows, "};"]


def describe(parameter: Parameter) -> str:
    texts = [parameter.name, parameter.c_type,
             *(parameter.attributes.get(key, "") for key in ("class", "len"))]
    return "{" + "".join(f'"{text}", ' for text in texts) + f"VALUE_{member(parameter).upper()}}},"


def prototypes(registry: Registry) -> list[str]:
    parameters: list[str] = []
    rows = []
    for command in registry.commands.values():
        rows.append(f"{{{len(parameters)}, {len(command.parameters)}}},")
        parameters += map(describe, [command.result, *command.parameters])
    names: dict[int, str] = {}
    # Where names share a value, one without a vendor's suffix wins, then the first in gl.xml.
    suffixes = ("_ARB", "_EXT", "_OES", "_NV", "_ATI", "_KHR", "_SGIS", "_SGIX", "_APPLE", "_ANGLE")
    for name, value in sorted(registry.enums.items(), key=lambda e: e[0].endswith(suffixes)):
        number = int(value.rstrip("UL"), 0)
        if 0x200 <= number < 0x10000 and "_BIT_" not in name + "_":
            names.setdefault(number, name)
    return ["static const struct parameter parameters[] = {", *parameters, "};",
            "static const struct parameter_range ranges[] = {", *rows, "};",
            "static const struct constant constants[] = {",
            *(f'{{{number}, "{name}"}},' for number, name in sorted(names.items())), "};"]


def main() -> None:
    registry, folder = load(sys.argv[1]), Path(sys.argv[2])
    files = {"thunks.inc": thunks(registry) + invokers(registry),
             "prototypes.inc": prototypes(registry)}
    for name, lines in files.items():
        (folder / name).write_text("\n".join(["/* Generated from gl.xml. */", *lines, ""]))


if __name__ == "__main__":
    main()
