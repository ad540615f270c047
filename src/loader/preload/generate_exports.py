#!/usr/bin/env python3
"""Writes a forwarding function for every command of GL and GLX, or for libOSMesa of GL.

GL's are in Mesa's copy of the Khronos registry. Mesa has no copy of GLX's, and so those come from its headers.
"""

import argparse
import re
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass, replace
from pathlib import Path

# These take types from SGI libraries that Linux never had.
IRIX_ONLY = {"glXAssociateDMPbufferSGIX", "glXCreateGLXVideoSourceSGIX", "glXDestroyGLXVideoSourceSGIX"}
WRITTEN_BY_HAND = {"glXGetProcAddress", "glXGetProcAddressARB"}
GLX_PROTOTYPE = re.compile(r"^(?:extern )?(\w[\w *]*?) *\b(glX\w+) *\(([^()]*)\);", re.MULTILINE)


@dataclass(frozen=True, order=True)
class Command:
    name: str
    result: str
    parameters: str
    arguments: str


def text_of(element: ElementTree.Element) -> str:
    return "".join(element.itertext())


def gl_commands(registry: ElementTree.Element) -> list[Command]:
    commands = []
    for command in registry.iterfind("commands/command"):
        prototype = command.findall("proto")[0]
        name = prototype.findtext("name", "")
        parameters = command.findall("param")
        commands.append(Command(
            name=name,
            result=text_of(prototype).removesuffix(name).strip(),
            parameters=", ".join(text_of(parameter) for parameter in parameters),
            arguments=", ".join(parameter.findtext("name", "") for parameter in parameters)))
    return commands


def glx_commands(headers: str) -> list[Command]:
    commands = {}
    for result, name, listed in GLX_PROTOTYPE.findall(headers):
        parameters = [" ".join(each.split()) for each in listed.split(",") if each.strip() != "void"]
        arguments = [re.findall(r"\w+", parameter)[-1] for parameter in parameters]
        commands[name] = Command(name, result, ", ".join(parameters), ", ".join(arguments))
    return [command for name, command in commands.items() if name not in IRIX_ONLY | WRITTEN_BY_HAND]


def without_vendor(name: str) -> str:
    return re.sub(r"(ARB|EXT|NVX?|OES)$", "", name)


def unregistered_commands(listing: str, registered: list[Command]) -> list[Command]:
    """Each takes the prototype of its namesake under another vendor's suffix. Mesa implements none without one."""
    namesakes = {without_vendor(command.name): command for command in registered}
    names = set(re.sub("#.*", "", listing).split()) - {command.name for command in registered}
    return [replace(namesakes.get(without_vendor(name), Command("", "long", "", "")), name=name) for name in names]


def head(command: Command) -> str:
    return f"RASTERPOS_EXPORT {command.result} {command.name}({command.parameters})"


def forwarding(command: Command, function: str) -> str:
    return f"{head(command)} {{ return reinterpret_cast<decltype(&{command.name})>({function})({command.arguments}); }}"


def definition(index: int, command: Command) -> str:
    route = "glx_route" if command.name.startswith("glX") else "current_route"
    return forwarding(command, f"function_on({route}, {index})")


def osmesa_source(types: list[str], commands: list[Command]) -> list[str]:
    commands = [command for command in commands if not command.name.startswith("glX")]
    return [
        '#include "frontends/osmesa/forward.h"',
        *types,
        "using namespace rasterpos::osmesa;",
        f"static rasterpos::Slot slots[{len(commands)}];",
        *(forwarding(command, f'function_in(slots[{index}], "{command.name}")')
          for index, command in enumerate(commands)),
    ]


def preload_source(types: list[str], commands: list[Command]) -> list[str]:
    width = max(len(command.name) for command in commands) + 1
    return [
        '#include "loader/preload/forward.h"',
        *types,
        "// The registry has given GL's types, and some prototypes in gl.h are not the registry's.",
        "#define __gl_h_",
        "#include <GL/glx.h>",
        "using namespace rasterpos::preload;",
        *(definition(index, command) for index, command in enumerate(commands)),
        "namespace rasterpos::preload {",
        f"NextDefinition glx_route[{len(commands)}];",
        f"NextDefinition other_route[{len(commands)}];",
        "// Neither a table of strings nor one of addresses: each entry would be relocated in every process.",
        f"static const char names[][{width}] = {{",
        *(f'"{command.name}",' for command in commands),
        "};",
        "const char* name_of(int index) { return names[index]; }",
        "}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--osmesa", action="store_true")
    parser.add_argument("output", type=Path)
    parser.add_argument("unregistered", type=Path)
    parser.add_argument("mesa", type=Path, help="the top of Mesa's tree")
    arguments = parser.parse_args()
    registry = ElementTree.parse(arguments.mesa / "src/mapi/glapi/registry/gl.xml").getroot()
    headers = "".join((arguments.mesa / "include/GL" / name).read_text() for name in ("glx.h", "glxext.h"))
    types = [text_of(element) for element in registry.iterfind("types/type")]
    registered = gl_commands(registry) + glx_commands(headers)
    commands = sorted(registered + unregistered_commands(arguments.unregistered.read_text(), registered))
    lines = (osmesa_source if arguments.osmesa else preload_source)(types, commands)
    arguments.output.write_text("\n".join(["// Generated by generate_exports.py.", *lines, ""]))


if __name__ == "__main__":
    main()
