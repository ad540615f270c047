"""Usage: check_layers.py TABLE SOURCE-FOLDER. Fails on each include that the table of layers does not allow."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Headers from outside, by the first pattern that fits. Any other in quotes is Mesa's.
OUTSIDE = {
    "HOOKS": r'"rasterpos/',
    "LLVMPIPE": r'"(lp_|draw/|gallivm/)',
    "GALLIUM": r'"(frontend/|pipe/|util/u_inlines\.h)',
    "GLX": r"<(GL/|EGL/|glvnd/|X11/X\.h|X11/Xproto\.h)",
    "X": r"<(X11/|xcb/)",
}


def read_table(table: Path) -> dict[str, set[str]]:
    layers: dict[str, set[str]] = {}
    for line in table.read_text().splitlines():
        if not line or line.startswith("#"):
            continue
        folder, *allowed = line.split()
        layer = Path(folder).name
        if layer in layers:
            raise SystemExit(f"{table}: two folders are named {layer}")
        if unknown := set(allowed) - {*layers, *OUTSIDE, "MESA"}:
            raise SystemExit(f"{table}: {layer} names {', '.join(sorted(unknown))}, which is no layer below it")
        layers[layer] = {layer, *allowed}
    return layers


def owner_of(include: str, file: Path, sources: Path) -> str | None:
    """The layer or the family of a header that is written with its opening quote or bracket. None for the system's."""
    for folder in (file.parent, sources):
        header = (folder / include[1:]).resolve()
        if header.is_file() and header.is_relative_to(sources):
            return header.parent.name
    family = next((name for name, pattern in OUTSIDE.items() if re.match(pattern, include)), None)
    return family or ("MESA" if include.startswith('"') else None)


def findings(layers: dict[str, set[str]], sources: Path) -> Iterator[str]:
    for file in sorted([*sources.rglob("*.h"), *sources.rglob("*.cpp")]):
        layer = file.parent.name
        if layer not in layers:
            yield f"{file}: its folder is not in the table of layers"
            continue
        for number, line in enumerate(file.read_text().splitlines(), 1):
            include = re.match(r'\s*#\s*include\s*(["<][^">]+)', line)
            owner = owner_of(include[1], file, sources) if include else None
            if owner and owner not in layers[layer]:
                yield f"{file}:{number}: {layer} may not include {owner}"


def main() -> int:
    table, sources = (Path(word).resolve() for word in sys.argv[1:])
    found = list(findings(read_table(table), sources))
    for finding in found:
        print(finding)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
