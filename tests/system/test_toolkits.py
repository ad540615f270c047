"""Real toolkits show on both routes what they show on the system's Mesa."""

import io
import subprocess

import pytest
from PIL import Image, ImageChops

from running import BUILD, LAUNCHER, environment, output, run

# Each is a program of tests/toolkits, and its arguments.
CASES = ["glfw", "glfw single", "glfw samples", "glfw srgb", "glfw es", "sdl", "sdl samples", "fltk", "coin",
         "coin samples", "gtk", "qt", "es 1", "es 2", "es 3"]

# Debian 13's Mesa cannot run these on its Xvfb, which leaves nothing to compare with.
NOT_ON_EVERY_SYSTEM = {"sdl samples", "coin samples", "es 1"}


def shown(case, launcher, display):
    """Gives the screen's upper left corner while the program shows its frame, and the version of its GL."""
    name, *arguments = case.split()
    command = [*launcher, BUILD / "tests/toolkits" / name, *arguments]
    variables = environment(display, LIBGL_ALWAYS_SOFTWARE=1, SDL_VIDEODRIVER="x11", NO_AT_BRIDGE=1)
    with subprocess.Popen(command, env=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as program:
        version = next((line for line in program.stdout if line.startswith("shown by")), None)
        screen = subprocess.check_output(["import", "-silent", "-window", "root", "-crop", "320x240+0+0", "ppm:-"],
                                         env=variables)
    if not version and not launcher and case in NOT_ON_EVERY_SYSTEM:
        pytest.skip("the system's Mesa cannot run it")
    assert program.returncode == 0 and version
    return Image.open(io.BytesIO(screen)).convert("RGB"), version


def differing_pixels(a, b):
    return sum(max(pixel) > 2 for pixel in ImageChops.difference(a, b).getdata())


def lit_width(picture):
    left, _, right, _ = picture.getbbox()
    return right - left


@pytest.fixture(scope="module")
def our_mesa(server):
    return output(run(LAUNCHER, "--check", display=server("plain"))).split(" Mesa ")[1].split(",")[0]


@pytest.mark.parametrize("case", CASES)
def test_the_picture_is_the_systems(case, route, display, our_mesa):
    system, _ = shown(case, [], display)
    picture, version = shown(case, [LAUNCHER, route], display)
    assert f"Mesa {our_mesa}" in version
    assert system.getbbox()
    assert differing_pixels(picture, system) == 0


@pytest.mark.parametrize("case", ["glfw samples", "sdl", "fltk", "coin samples", "gtk", "qt"])
def test_a_server_without_glx_shows_the_same(case, server):
    assert differing_pixels(shown(case, [LAUNCHER], server("no-glx"))[0], shown(case, [], server("plain"))[0]) == 0


def test_an_overlay_lies_on_the_scene(route, display):
    """The system's Mesa loses the scene under an overlay, so there the label is drawn as part of it."""
    assert differing_pixels(shown("fltk overlay", [LAUNCHER, route], display)[0], shown("fltk", [], display)[0]) == 0


def test_scaled_coin_labels_grow_whole(display):
    def first_label(*options):
        return shown("coin", [LAUNCHER, *options], display)[0].crop((0, 0, 150, 28))

    plain, scaled = first_label(), first_label("--bitmap-scale", "2")
    assert lit_width(scaled) == 2 * lit_width(plain)
