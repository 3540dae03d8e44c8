"""What the test_registry_* modules share: the part of gl.xml that the suite must account for, and
the tables in registry/ that account for it.

In scope are GL up to 4.6 in both profiles, ES 2.0 to 3.2, each extension in
registry/extensions-offered.txt, and each extension that names stencil.

A row of a table is ITEMS, a tab, and an answer. ITEMS are names or fnmatch patterns, separated by
spaces. The first row that matches an item answers for it, in one of three ways:

    case: NAME...          cases without "stencil.", or patterns that each match at least one
    not covered: REASON    it bears on stencil, but no driver that we test on can run a case
    REASON                 why it needs no case

Blank lines and lines that start with # are ignored.
"""
import re
import subprocess
import sys
import unittest
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from xml.etree import ElementTree

from support import BUILD, ROOT

TABLES = ROOT / "suite" / "tests" / "registry"
# A pattern must spell out this many letters beyond "gl" or "GL_", so that none is a catch-all.
MIN_LETTERS = 3


@cache
def gl_xml():
    """The path of the gl.xml that the build used."""
    return re.search(r"^GL_XML:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]


@cache
def root():
    return ElementTree.parse(gl_xml()).getroot()


@cache
def registry():
    """gl.xml as the generators see it."""
    sys.path.insert(0, str(ROOT / "common" / "target" / "generate"))
    from registry import load
    return load(gl_xml())


def _lines(path):
    numbered = enumerate(path.read_text().splitlines(), 1)
    return [(number, line) for number, line in numbered if line and not line.startswith("#")]


@cache
def offered_extensions():
    """Those of the drivers that we test on. gl.xml lacks some of them."""
    return frozenset(line for _, line in _lines(TABLES / "extensions-offered.txt"))


@cache
def providers():
    """The <feature> and <extension> elements in scope, by name."""
    def names_stencil(extension):
        return any("stencil" in entry.get("name", "").lower() for entry in extension.iter())

    versions = [f for f in root().findall("feature") if f.get("api") in ("gl", "gles2")]
    extensions = [e for e in root().findall("extensions/extension")
                  if e.get("name") in offered_extensions() or names_stencil(e)]
    return {element.get("name"): element for element in versions + extensions}


@cache
def in_scope(tag):
    """For each "command" or "enum" in scope, the versions and extensions that provide it."""
    found = {}
    for name, provider in providers().items():
        for block in provider.findall("require"):
            if block.get("api") not in ("gles1", "glsc2"):
                for entry in block.findall(tag):
                    found.setdefault(entry.get("name"), set()).add(name)
    return found


def is_offered(provider):
    """Whether a driver that we test on has this version or extension."""
    return "_VERSION_" in provider or provider in offered_extensions()


@cache
def case_names():
    """Every case of every level, without "stencil."."""
    command = [BUILD / "bin" / "stencil-suite", "list", "--level", "exhaustive"]
    listed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return tuple(name.removeprefix("stencil.") for name in listed.split())


@cache
def cases_matching(pattern):
    return tuple(name for name in case_names() if fnmatchcase(name, pattern))


@dataclass(frozen=True)
class Row:
    place: str  # file and line, for messages
    patterns: tuple[str, ...]
    answer: str

    @property
    def cases(self):
        """The names or patterns after "case:", if that is the answer."""
        return self.answer.split()[1:] if self.answer.startswith("case:") else []

    @property
    def not_covered(self):
        return self.answer.startswith("not covered:")


def read_table(name):
    """The rows of registry/NAME.tsv."""
    rows = []
    for number, line in _lines(TABLES / f"{name}.tsv"):
        items, _, answer = line.partition("\t")
        rows.append(Row(f"{name}.tsv:{number}", tuple(items.split()), answer.strip()))
    return rows


def assign(items, rows):
    """For each item that a row answers for, that row and its pattern."""
    def first(item):
        return next(((row, pattern) for row in rows for pattern in row.patterns
                     if pattern == item or not pattern.isidentifier()
                     and fnmatchcase(item, pattern)), None)

    return {item: found for item in items if (found := first(item))}


def table_problems(items, rows):
    """A line for each item without a row, and for each row that is malformed or stale."""
    answers = assign(items, rows)
    used = set(answers.values())
    problems = [f"{item} has neither a case nor a reason" for item in sorted(items)
                if item not in answers]
    for row in rows:
        if not row.cases and len(row.answer.removeprefix("not covered:").split()) < 2:
            problems.append(f"{row.place}: the row gives neither a case nor a reason")
        problems += [f"{row.place}: there is no case {case}" for case in row.cases
                     if not cases_matching(case)]
        for pattern in row.patterns:
            if (row, pattern) not in used:
                problems.append(f"{row.place}: {pattern} answers for nothing")
            if "*" in pattern and len(re.sub(r"^gl|^GL_|[*?]", "", pattern)) < MIN_LETTERS:
                problems.append(f"{row.place}: {pattern} is a catch-all")
    return problems


class RegistryTest(unittest.TestCase):
    def check_table(self, items, rows):
        """Fails unless the rows account for exactly these items. Returns the row of each."""
        problems = table_problems(items, rows)
        if problems:
            self.fail("\n".join(["", *problems]))
        return {item: row for item, (row, _) in assign(items, rows).items()}
