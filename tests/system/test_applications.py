"""Real programs draw their labels through the module, and get the picture that Mesa's own raster code gives them."""

import pytest
from PIL import ImageChops

from applications import APPLICATIONS, draw
from running import LAUNCHER, UNPATCHED, VENDOR

SETUPS = [("plain", "--driver"), ("no-glx", VENDOR), ("no-shm", VENDOR), ("vnc", VENDOR), ("vnc-16", "--preload")]


def differing_pixels(a, b):
    assert a.size == b.size
    return sum(pixel != (0, 0, 0) for pixel in ImageChops.difference(a, b).getdata())


@pytest.mark.parametrize("name", APPLICATIONS)
@pytest.mark.parametrize("kind, route", SETUPS)
def test_the_picture_is_stocks(name, kind, route, server, tmp_path):
    picture, counted = draw(name, [LAUNCHER, route], server(kind), tmp_path)
    stock, _ = draw(name, [LAUNCHER, route], server(kind), tmp_path, RASTERPOS_DEBUG="stock")
    assert counted["positions"] > 0
    assert counted["bitmaps-direct"] > 20
    assert len(picture.getcolors(1 << 24)) > 2
    assert differing_pixels(picture, stock) == 0


@pytest.mark.parametrize("name", APPLICATIONS)
def test_the_picture_is_unpatched_mesas(name, display, tmp_path):
    picture, _ = draw(name, [LAUNCHER], display, tmp_path)
    assert differing_pixels(picture, draw(name, [UNPATCHED], display, tmp_path)[0]) == 0


@pytest.mark.parametrize("name", APPLICATIONS)
def test_the_labels_are_in_the_picture(name, display, tmp_path):
    """Only the module scales glyphs, so the pictures differ only where its labels are."""
    plain, _ = draw(name, [LAUNCHER], display, tmp_path)
    scaled, _ = draw(name, [LAUNCHER, "--bitmap-scale", "2"], display, tmp_path)
    assert differing_pixels(plain, scaled) > 200


def test_antialiased_labels_are_as_sharp_as_stocks(route, display, tmp_path):
    ours, stock = (draw("gmsh", [LAUNCHER, route], display, tmp_path, "-string", "General.Antialiasing=1;",
                        RASTERPOS_DEBUG=flags)[0].getdata() for flags in ("", "stock"))
    plain = draw("gmsh", [LAUNCHER, route], display, tmp_path)[0].getdata()
    assert list(ours) != list(plain)
    # Stock Mesa lets the lines behind a label show through it.
    assert all(pixel in others for pixel, *others in zip(ours, stock, plain, strict=True))


def test_both_routes_place_x_fonts_alike(display, tmp_path):
    driver, preload = (draw("magic", [LAUNCHER, route], display, tmp_path)[0] for route in ("--driver", "--preload"))
    assert differing_pixels(driver, preload) == 0
