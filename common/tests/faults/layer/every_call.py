"""Writes a macro call for each GL function. Usage: every_call.py GL_XML OUTPUT"""
import sys
from pathlib import Path

from registry import Command, load


def row(command: Command) -> str:
    names = [f"a{index}" for index in range(len(command.parameters))]
    parameters = ", ".join(f"{p.c_type} {name}" for p, name in zip(command.parameters, names))
    rest = f"{command.name[2:]}, ({parameters or 'void'}), ({', '.join(names)})"
    result = command.result.c_type
    return f"PROCEDURE({rest})\n" if result == "void" else f"FUNCTION({result}, {rest})\n"


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("".join(map(row, load(sys.argv[1]).commands.values())))
