"""Writes a stub for each GL function that some source calls without testing for it.

Usage: stubs.py GL_XML OUTPUT SOURCE...
"""
import importlib
import re
import sys
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parents[4] / "common" / "target" / "generate"))
registry = importlib.import_module("registry")

USE = re.compile(r"\bgl(?:->|\.)([A-Z]\w*)")
# Anything but a call, or one of two functions that are chosen between and then called.
TEST = re.compile(USE.pattern + r"\b(?!\(|\s*:|\)\()")


def stub(command: Any) -> str:
    name = command.name[2:]
    declared = ", ".join(f"{p.c_type} a{i}" for i, p in enumerate(command.parameters)) or "void"
    unused = "".join(f" (void)a{i};" for i in range(len(command.parameters)))
    leave = "" if command.result.c_type == "void" else " return 0;"
    return (f"static {command.result.c_type} stub_{name}({declared}) {{{unused}"
            f" note_call(SP_GL_{name});{leave} }}")


def main(gl_xml: str, output: str, *sources: str) -> None:
    texts = [Path(source).read_text() for source in sources]
    names = sorted({name for text in texts
                    for name in set(USE.findall(text)) - set(TEST.findall(text))})
    commands = registry.load(gl_xml).commands
    lines = ["/* Generated from gl.xml by stubs.py. */",
             *(stub(commands[f"gl{name}"]) for name in names),
             "static const struct { int function; sp_proc address; } stubs[] = {",
             *(f"{{SP_GL_{name}, (sp_proc)stub_{name}}}," for name in names), "};", ""]
    Path(output).write_text("\n".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
