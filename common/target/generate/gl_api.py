"""Writes gl_api.h and gl_tables.inc. Usage: gl_api.py GL_XML FOLDER"""
import sys
from pathlib import Path

from registry import APIS, Command, Registry, load

# gl.xml withholds "alias" from these, because the core function refuses names that no glGen call
# made. Only the other direction matters to a driver that has nothing but the extension.
STAND_INS = {
    "glBindFramebuffer": ["glBindFramebufferEXT"],
    "glBindRenderbuffer": ["glBindRenderbufferEXT"],
}


def header(registry: Registry) -> list[str]:
    lines = ["#ifndef SP_GL_API_H", "#define SP_GL_API_H", *registry.types]
    lines += [f"#define {name} {value}" for name, value in registry.enums.items()]
    lines.append("struct sp_gl {")
    for command in registry.commands.values():
        parameters = ", ".join(p.c_type for p in command.parameters) or "void"
        lines.append(f"    {command.result.c_type} (*{command.name[2:]})({parameters});")
    lines += ["};", "enum sp_gl_function {"]
    lines += [f"    SP_GL_{name[2:]}," for name in registry.commands]
    return lines + ["    SP_GL_FUNCTION_COUNT", "};", "#endif"]


def alternatives(registry: Registry) -> dict[str, list[str]]:
    """For each function the others that do the same, the core one first."""
    def root(command: Command) -> str:
        return root(registry.commands[command.alias]) if command.alias else command.name

    families: dict[str, list[str]] = {}
    for command in registry.commands.values():
        families.setdefault(root(command), [root(command)])
        if command.alias:
            families[root(command)].append(command.name)
    return {name: [other for other in families[root(command)] if other != name]
            + STAND_INS.get(name, []) for name, command in registry.commands.items()}


def tables(registry: Registry) -> list[str]:
    extensions = sorted({name for c in registry.commands.values() for name in c.extensions})
    extension_index = {name: index for index, name in enumerate(extensions)}
    others = alternatives(registry)
    functions, providers, aliases = [], [], []
    for command in registry.commands.values():
        versions = ", ".join(str(command.versions.get(api, 0)) for api in APIS)
        functions.append(f'{{"{command.name}", {{{versions}}}, {int(command.removed_from_core)}}},')
        for name, apis in command.extensions.items():
            mask = sum(1 << index for index, api in enumerate(APIS) if api in apis)
            providers.append(f"{{SP_GL_{command.name[2:]}, {extension_index[name]}, {mask}}},")
        aliases += [f"{{SP_GL_{command.name[2:]}, SP_GL_{other[2:]}}},"
                    for other in others[command.name]]
    return ["static const char *const extensions[] = {", *(f'"{e}",' for e in extensions), "};",
            "static const struct sp_gl_entry functions[] = {", *functions, "};",
            "static const struct sp_gl_provider providers[] = {", *providers, "};",
            "static const struct sp_gl_alias aliases[] = {", *aliases, "};"]


def main() -> None:
    registry, folder = load(sys.argv[1]), Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in ("gl_api.h", header(registry)), ("gl_tables.inc", tables(registry)):
        (folder / name).write_text("\n".join(["/* Generated from gl.xml. */", *lines, ""]))


if __name__ == "__main__":
    main()
