"""Makes a man page from its prose and the program's --help.

Usage: man_page.py PROSE OUTPUT PROGRAM...
In the prose, @COMMANDS@ stands for every command with its options, @VERSION@ for the version, and
@TARGETS@ for the file targets.in beside it.
"""
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator

OPTION = re.compile(r"  (?:(-\w), |    )(--[\w-]+)(?: (\S+))? +(.*)")


def ask(program: list[str], *words: str) -> str:
    return subprocess.run([*program, *words], check=True, capture_output=True, text=True).stdout


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("`", r"\(ga")
    return re.sub(r"(?m)^\.", r"\\&.", text)


def describe(help_text: str) -> Iterator[str]:
    head, _, options = help_text.partition("\nOptions:\n")
    usage, *paragraphs = head.strip().split("\n\n")
    yield ".SS " + roff(" ".join(usage.removeprefix("Usage: ").split()))
    for paragraph in paragraphs:
        laid_out = "\n " in "\n" + paragraph
        yield f".PP\n.nf\n{roff(paragraph)}\n.fi" if laid_out else f".PP\n{roff(paragraph)}"
    for line in options.splitlines():
        option = OPTION.fullmatch(line)
        if not option:
            yield roff(line.strip())
        elif option[2] != "--help":
            names = ", ".join(rf"\fB{roff(name)}\fR" for name in option.group(1, 2) if name)
            value = rf" \fI{roff(option[3])}\fR" if option[3] else ""
            yield f".TP\n{names}{value}\n{roff(option[4])}"


def main() -> None:
    prose, output, program = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:]
    listing = ask(program, "--help").split("Commands:\n")[1].split("\n\n")[0]
    commands = [line.split()[0] for line in listing.splitlines()]
    sections = [line for command in commands for line in describe(ask(program, command, "--help"))]
    page = prose.read_text().replace("@COMMANDS@", "\n".join(sections))
    page = page.replace("@TARGETS@", (prose.parent / "targets.in").read_text().strip())
    output.write_text(page.replace("@VERSION@", ask(program, "--version").split()[-1]))


if __name__ == "__main__":
    main()
