"""Real toolkits show on every route what they show on the system's Mesa."""

import pytest
from PIL import ImageChops

from running import LAUNCHER, output, run
from showing import shown

# Each is a program of tests/toolkits, and its arguments.
CASES = ["glfw", "glfw single", "glfw samples", "glfw srgb", "glfw es", "sdl", "sdl samples", "fltk", "coin",
         "coin samples", "gtk", "qt", "es 1", "es 2", "es 3"]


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
