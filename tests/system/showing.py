"""Runs a program of tests/toolkits, and takes its picture."""

import io
import subprocess
import time

import pytest
from PIL import Image

from running import BUILD, environment

# Debian 13's Mesa cannot run these on its Xvfb, which leaves nothing to compare with.
NOT_ON_EVERY_SYSTEM = {"sdl samples", "coin samples", "es 1"}


def corner_of(display):
    screen = subprocess.check_output(["import", "-silent", "-window", "root", "-crop", "320x240+0+0", "ppm:-"],
                                     env=environment(display))
    return Image.open(io.BytesIO(screen)).convert("RGB")


def wait_for(attempt, is_ready=bool):
    """Gives the first result that is ready, or after half a minute the last."""
    deadline = time.monotonic() + 30
    while not is_ready(result := attempt()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return result


def shown(case, launcher, display, look=corner_of):
    """Gives the screen's upper left corner while the program shows its frame, and the version of its GL."""
    name, *arguments = case.split()
    command = [*launcher, BUILD / "tests/toolkits" / name, *arguments]
    variables = environment(display, LIBGL_ALWAYS_SOFTWARE=1, SDL_VIDEODRIVER="x11", NO_AT_BRIDGE=1)
    with subprocess.Popen(command, env=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as program:
        version = next((line for line in program.stdout if line.startswith("shown by")), None)
        picture = look(display)
    if not version and not launcher and case in NOT_ON_EVERY_SYSTEM:
        pytest.skip("the system's Mesa cannot run it")
    assert program.returncode == 0 and version
    return picture, version
