"""The portable archive for ARM, in an emulator. The two Mesas that it is compared with are Debian's builds for ARM."""

import pytest

from packages import (EMULATION, EMULATOR, PACKAGE, PORTABLE_BUILD, ROOTS, assert_gl_tests_pass, assert_is_portable,
                      launch_from)
from running import UNPATCHED, counters, drew_one_glyph, output, passed_some, run

TESTS = PORTABLE_BUILD / "tests"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    output(run("tar", "-xf", PACKAGE, "--strip-components=1", "-C", folder))
    return folder


def emulated(*command, display=None, **variables):
    return run(*EMULATOR, *command, display=display, **{**EMULATION, **variables})


def test_it_needs_only_glibc_2_28_and_x(prefix):
    assert_is_portable(prefix)


def test_the_unit_tests_pass():
    assert passed_some(emulated(TESTS / "unit-tests"))


def test_osmesas_tests_pass(prefix):
    assert passed_some(launch_from(prefix, TESTS / "osmesa/osmesa-tests"))


def test_glx_and_egl_draw(prefix, route, display):
    for program in (TESTS / "programs/linked-gl", prefix / "lib/rasterpos/rasterpos-egl-probe"):
        assert drew_one_glyph(launch_from(prefix, route, "--stats", program, display=display))


def test_the_preload_draws_on_debian_11_with_no_libgl(prefix, display):
    preload = f"LD_PRELOAD={prefix}/lib/rasterpos/preload/libGL.so.1"
    assert drew_one_glyph(emulated("-E", preload, TESTS / "programs/linked-gl", display=display,
                                   QEMU_LD_PREFIX=ROOTS / "bare-arm64", RASTERPOS_DEBUG="stats"))


@pytest.mark.parametrize("kind, seed, counter", [
    ("meshes", 2, "large-draws-packed"), ("meshes", 5, "large-draws-packed"), ("passes", 1, "pass-triangles")])
def test_the_shortcuts_are_taken_and_give_stock_mesas_pixels(prefix, display, kind, seed, counter):
    program = [*EMULATOR, TESTS / "gl/random-program", seed, kind]
    result = emulated(prefix / "bin/rasterpos-run", "--stats", *program, display=display,
                      RASTERPOS_DEBUG="alldrawslarge")
    assert counters(result).get(counter, 0) > 0
    assert result.stdout.splitlines() == output(run(UNPATCHED, *program, display=display, **EMULATION)).splitlines()


# LLVM is some thirty times slower here, so what both routes share runs on one.
@pytest.mark.parametrize("chosen, pattern", [
    ("--driver", "-LongRun.*:Stress.*:Switches.*:*SystemsMesa*"),
    ("--preload", "Frontend.*:Glx.*:Guest.*:Index*:Windows.*:Bitmap.*"),
])
def test_the_gl_level_tests_pass(prefix, display, chosen, pattern):
    def start(*flags, **variables):
        return emulated(prefix / "bin/rasterpos-run", chosen, *EMULATOR, TESTS / "gl/gl-tests", *flags, display=display,
                        **variables)

    assert_gl_tests_pass(start, chosen, pattern)
