"""Reads Khronos' gl.xml into plain records, for the generators."""
from dataclasses import dataclass, field
from xml.etree import ElementTree

APIS = ("gl", "gles1", "gles2")


@dataclass
class Parameter:
    """A parameter or a result. `attributes` holds gl.xml's len, class and group."""
    name: str
    c_type: str
    attributes: dict[str, str]


@dataclass
class Command:
    name: str
    result: Parameter
    parameters: list[Parameter]
    alias: str | None
    # For each API, the first version that has it, as 10 * major + minor.
    versions: dict[str, int] = field(default_factory=dict)
    removed_from_core: bool = False
    # For each extension that has it, the APIs on which it does.
    extensions: dict[str, set[str]] = field(default_factory=dict)


@dataclass
class Registry:
    types: list[str]
    enums: dict[str, str]
    commands: dict[str, Command]  # in order of name


def _parameter(element: ElementTree.Element) -> Parameter:
    name = element.findtext("name", "")
    before, _, after = "".join(element.itertext()).rpartition(name)
    c_type = before.strip() + (" *" if after.strip().startswith("[") else "")
    return Parameter(name, c_type, dict(element.attrib))


def _command(element: ElementTree.Element) -> Command:
    result = _parameter(element.findall("proto")[0])
    alias = element.find("alias")
    return Command(result.name, result, [_parameter(p) for p in element.findall("param")],
                   None if alias is None else alias.attrib["name"])


def _add_versions(root: ElementTree.Element, commands: dict[str, Command]) -> None:
    for feature in root.findall("feature"):
        api, version = feature.attrib["api"], int(feature.attrib["number"].replace(".", ""))
        if api not in APIS:
            continue
        for block in feature:
            for entry in block.findall("command"):
                command = commands[entry.attrib["name"]]
                if block.tag == "require":
                    command.versions.setdefault(api, version)
                if api == "gl" and block.get("profile") != "compatibility":
                    command.removed_from_core = block.tag == "remove"


def _add_extensions(root: ElementTree.Element, commands: dict[str, Command]) -> None:
    for extension in root.findall("extensions/extension"):
        for block in extension.findall("require"):
            # Drivers offer extensions on more APIs than gl.xml's "supported" lists.
            apis = {block.attrib["api"]} if "api" in block.attrib else set(APIS)
            for entry in block.findall("command"):
                providers = commands[entry.attrib["name"]].extensions
                providers.setdefault(extension.attrib["name"], set()).update(apis)


def load(path: str) -> Registry:
    root = ElementTree.parse(path).getroot()
    found = sorted(map(_command, root.findall("commands/command")), key=lambda c: c.name)
    commands = {command.name: command for command in found}
    _add_versions(root, commands)
    _add_extensions(root, commands)
    enums = {entry.attrib["name"]: entry.attrib["value"] + entry.get("type", "").upper()
             for entry in root.findall("enums/enum") if entry.get("api", "gl") == "gl"}
    return Registry(["".join(entry.itertext()) for entry in root.findall("types/type")],
                    enums, commands)
