"""Runs unmodified programs from Debian, each to the picture that it draws."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from PIL import Image

from running import DATA, UNPATCHED, environment, read_counters

# The input, the command that it follows, and the picture that results.
APPLICATIONS = {
    "gmsh": ("gmsh.geo", ["gmsh"], "gmsh.png"),
    "cgx": ("cgx.fbd", ["cgx", "-b"], "hcpy_1.tga"),
    "magic": ("magic.tcl", ["magic", "-d", "OGL", "-noconsole", "-T", "scmos"], "magic.xwd"),
}


def draw(name, launcher, display, parent, *options, **variables):
    """Gives the picture and the module's counters."""
    script, command, picture = APPLICATIONS[name]
    if not shutil.which(command[0]):
        pytest.skip(f"this release of Debian has no {name}")
    folder = Path(tempfile.mkdtemp(dir=parent))
    shutil.copy(DATA / script, folder)
    # Magic quits at the end of its input, so it gets one that stays open.
    reading, writing = os.pipe()
    with open(reading) as endless, open(writing, "w"):
        result = subprocess.run(
            [*launcher, *(["--stats"] if launcher != [UNPATCHED] else []), *command, script, *options],
            env=environment(display, HOME=folder, **variables),
            cwd=folder,
            stdin=endless,
            capture_output=True,
            text=True,
            timeout=120,
        )
    assert result.returncode == 0, result.stdout + result.stderr
    subprocess.run(["convert", picture, "-auto-orient", "picture.png"], cwd=folder, check=True)
    return Image.open(folder / "picture.png").convert("RGB"), read_counters(result.stderr)
