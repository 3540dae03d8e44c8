"""Writes the replayer's function tables and thunks. Usage: tables.py GL_XML OUTPUT"""
import importlib
import re
import sys
from pathlib import Path
from typing import Any

import facts

sys.path.append(str(Path(__file__).resolve().parents[3] / "common" / "target" / "generate"))
registry = importlib.import_module("registry")

TYPES = {c_type: kind for kind, c_types in facts.TYPES.items() for c_type in c_types.split()}
ROLES = {name: role for role, names in facts.ROLES.items() for name in names.split()}
# The C type, and the member of union gl_value, for each key of facts.TYPES.
C_TYPES = {
    "VOID": ("void", ""), "INTPTR": ("intptr_t", "integer"), "FLOAT": ("float", "single"),
    "DOUBLE": ("double", "real"), "POINTER": ("void *", "pointer"),
    **{f"{sign}{bits}": (f"{word}{bits}_t", "integer")
       for sign, word in (("I", "int"), ("U", "uint")) for bits in (8, 16, 32, 64)},
}


def look_up(table: list[tuple[str, str, str]], function: str, parameter: str) -> str | None:
    for functions, parameters, fact in table:
        if re.fullmatch(parameters, parameter) and re.fullmatch(functions, function[2:]):
            return fact
    return None


def base_type(c_type: str) -> str:
    return TYPES.get(re.sub(r"const|[* ]", "", c_type), "POINTER")


def passed_type(c_type: str) -> str:
    return "POINTER" if "*" in c_type else base_type(c_type)


def names_of(command: Any, parameter: Any, name: str) -> str:
    if "GLhandleARB" in parameter.c_type:
        return "PROGRAM"
    default = facts.CLASSES.get(str(parameter.attributes.get("class")), "NONE")
    return look_up(facts.NAMES, command.name, name) or default


def shape_of(command: Any, parameter: Any) -> str:
    """In the notation of facts.SHAPES."""
    depth, length = parameter.c_type.count("*"), parameter.attributes.get("len", "")
    plain = re.fullmatch(r"\w+(\*\d+)?", length) is not None
    if depth == 0:
        opaque = base_type(parameter.c_type) == "POINTER" and parameter.c_type != "GLsync"
        return "UNKNOWN" if opaque else "VALUE"
    if known := look_up(facts.SHAPES, command.name, parameter.name):
        return known
    # gl.xml leaves the size of the vector or matrix out of some of these lengths.
    if uniform := re.match(r"gl(Program)?Uniform(Matrix)?(\d)(x(\d))?", command.name):
        columns = int(uniform[3])
        return f"COUNTED count*{columns * int(uniform[5] or columns) if uniform[2] else columns}"
    if "GLchar" in parameter.c_type and parameter.c_type.startswith("const"):
        if depth == 2:
            return f"STRINGS {length}" if plain else "UNKNOWN"
        return f"STRING {length}" if plain else "STRING"
    if depth == 2 or base_type(parameter.c_type) == "POINTER":
        return "UNKNOWN"
    if plain:
        return f"COUNTED {length}"
    if re.fullmatch(r"COMPSIZE\((target,)?pname\)", length) and "const" in parameter.c_type:
        return "PADDED 16"
    return "UNKNOWN"


def parameter_row(command: Any, parameter: Any) -> str:
    shape, _, length = shape_of(command, parameter).partition(" ")
    source, _, factor = ("", "", length) if length.isdigit() else length.partition("*")
    indices = [str(i) for i, other in enumerate(command.parameters)
               if re.fullmatch(source, other.name) and "*" not in other.c_type]
    if source and not indices:
        shape = "UNKNOWN"
    flags = []
    if "*" in parameter.c_type and not parameter.c_type.startswith("const") and not re.match(
            r"gl(CullParameter|DeletePerfMonitors|SelectPerfMonitor)", command.name):
        flags.append("PARAMETER_OUTPUT")
    if flag := look_up(facts.FLAGS, command.name, parameter.name):
        flags.append(f"PARAMETER_{flag}")
    role = (look_up(facts.ROLE_EXCEPTIONS, command.name, parameter.name)
            or ROLES.get(parameter.name.lower(), "NONE"))
    kind = base_type(parameter.c_type)
    size = "1" if kind == "VOID" else f"sizeof({C_TYPES[kind][0]})"
    return (f"{{TYPE_{dict(I='SIGNED', U='UNSIGNED').get(kind[0], kind)}, SHAPE_{shape}, "
            f"NAMES_{names_of(command, parameter, parameter.name)}, ROLE_{role}, {size}, "
            f"{' | '.join(flags) or 0}, {(indices or ['NO_PARAMETER'])[0]}, {factor or 1}}}")


def prototype_of(command: Any) -> list[tuple[str, str]]:
    """The type and shape of each parameter. GLint and GLenum are passed alike."""
    return [(base_type(p.c_type).replace("U32", "I32"), parameter_row(command, p).split()[1])
            for p in command.parameters]


def substitutes(commands: dict[str, Any], name: str, stem: str) -> str:
    if not name.endswith("OES") and not re.fullmatch(facts.INTERCHANGEABLE, stem[2:]):
        return "no_substitutes"
    stem = "glInvalidateFramebuffer" if stem == "glDiscardFramebuffer" else stem
    others = [f"SP_GL_{other[2:]}, " for other in (stem + s for s in facts.SUBSTITUTE_SUFFIXES)
              if other in commands and other != name
              and prototype_of(commands[other]) == prototype_of(commands[name])]
    return f"(const int[]){{{''.join(others)}-1}}"


def thunk(name: str, types: tuple[str, ...]) -> str:
    (result, member), *parameters = (C_TYPES[kind] for kind in types)
    prototype = ", ".join(c_type for c_type, _ in parameters) or "void"
    arguments = ", ".join(f"({c_type})in[{i}].{field}"
                          for i, (c_type, field) in enumerate(parameters))
    store = f"out->{member} = {'(int64_t)' if member == 'integer' else ''}" if member else ""
    return (f"static void {name}(sp_proc address, const union gl_value *in, union gl_value *out)\n"
            f"{{\n    (void)in, (void)out;\n"
            f"    {store}(({result} (*)({prototype}))address)({arguments});\n}}")


def main(gl_xml: str, output: str) -> None:
    by_name = registry.load(gl_xml).commands
    commands = by_name.values()
    vendors = {name.split("_")[1] for command in commands for name in command.extensions}
    suffix = re.compile("(" + "|".join(sorted(vendors)) + ")?$")
    thunks: dict[tuple[str, ...], str] = {}
    lists: dict[str, str] = {}
    rows = []
    for command in commands:
        types = tuple(passed_type(p.c_type) for p in [command.result, *command.parameters])
        parameters = ",\n    ".join(parameter_row(command, p) for p in command.parameters) or "{0}"
        stem = suffix.sub("", command.name, count=1)
        result_names = names_of(command, command.result, "result")
        makes_names = result_names != "NONE" or re.search("NAMES_(?!NONE).*OUTPUT", parameters)
        rows.append(f"    [SP_GL_{command.name[2:]}] = "
                    f"{{{thunks.setdefault(types, f'thunk_{len(thunks)}')}, "
                    f"{lists.setdefault(parameters, f'parameters_{len(lists)}')}, "
                    f"{substitutes(by_name, command.name, stem)}, {len(command.parameters)}, "
                    f"NAMES_{result_names}, {len(command.name) - len(stem)}, "
                    f"{int(bool(makes_names))}, {int(command.removed_from_core)}}},")
    longest = max(len(command.parameters) for command in commands)
    lines = ["/* Generated from gl.xml by tables.py. */", '#include "functions/functions.h"',
             f'_Static_assert({longest} <= MAX_PARAMETERS, "raise MAX_PARAMETERS");',
             "static const int no_substitutes[] = {-1};",
             *(thunk(name, types) for types, name in thunks.items()),
             *(f"static const struct parameter {name}[] = {{\n    {text}}};"
               for text, name in lists.items()),
             "const struct gl_function gl_functions[SP_GL_FUNCTION_COUNT] = {", *rows, "};", ""]
    Path(output).write_text("\n".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
