"""Each way in which a program finds GL leads to the module, and nothing else of ours gets in its way."""

import re
import shutil

import pytest

from running import LAUNCHER, PRELOAD, PRIVATE, PROGRAMS, counters, drew_one_glyph, launch, output, run, system_library

LINKED = PROGRAMS / "linked-gl"
LOADING = PROGRAMS / "loading"
SEEN_XLIB = (r"X\w*(Color\w*|Window\w*|VisualInfo|Pixmap\w*|Geometry|Image|Area|Plane|Event)|X(mb|wc|utf8)?Draw\w+"
             r"|XFill\w+|XFlush|XSync|XPending|XEventsQueued")
QUERIES = r"XQueryExtension|XListExtensions|xcb_\w*(extension|glx_query_version)\w*"
READS = r"xcb_get_image\w*|xcb_copy_area\w*|__glx_watch_reads"
MENUS = "glutCreateMenu(Ucall)?"
STAND_INS = f"RASTERPOS|{SEEN_XLIB}|{QUERIES}|{READS}|{MENUS}"
LOADER = "dlopen|__asan_default_options|__glXGLLoadGLXFunction|__GLXGL_CORE_FUNCTIONS"
WAYS = {
    "linked to libGL": [LINKED],
    "linked to libOpenGL and libGLX": [PROGRAMS / "linked-glvnd"],
    "glXGetProcAddress": [LOADING, "address", "libGL.so.1"],
    "glXGetProcAddress of libGLX": [LOADING, "address", "libGLX.so.0"],
    "dlopen libGL.so.1": [LOADING, "dlsym", "libGL.so.1"],
    "dlopen libGL.so": [LOADING, "dlsym", "libGL.so"],
    "dlopen libGL by its full path": [LOADING, "dlsym", system_library("libGL.so.1")],
    "glXGetProcAddress of libGLX by its full path": [LOADING, "address", system_library("libGLX.so.0")],
    "deepbind plug-in on libGL": [LOADING, "plugin", PROGRAMS / "libplugin-gl.so"],
    "deepbind plug-in on libOpenGL": [LOADING, "plugin", PROGRAMS / "libplugin-glvnd.so"],
    "wrapper that resets the library path": ["sh", "-c", 'LD_LIBRARY_PATH=/opt/none exec "$0"', LINKED],
    "child process": ["sh", "-c", '"$0" && true', LINKED],
    "its own LLVM": [PROGRAMS / "own-llvm"],
}


def exports(library):
    lines = output(run("nm", "--dynamic", "--defined-only", library)).splitlines()
    return {line.split()[-1].split("@")[0] for line in lines}


@pytest.mark.parametrize("way", WAYS)
def test_through_the_launcher(way, route, display):
    assert drew_one_glyph(launch(route, "--stats", *WAYS[way], display=display))


@pytest.mark.parametrize("way", WAYS)
def test_as_a_vendor_on_a_server_without_glx(way, server):
    assert drew_one_glyph(launch("--stats", *WAYS[way], display=server("no-glx")))


@pytest.mark.parametrize("way", WAYS)
def test_with_a_bare_preload(way, server):
    assert drew_one_glyph(run(*WAYS[way], display=server("no-glx"), LD_PRELOAD=PRELOAD, RASTERPOS_DEBUG="stats"))


@pytest.mark.parametrize("way", ["linked to libGL", "linked to libOpenGL and libGLX", "dlopen libGL.so.1"])
def test_a_wrapper_that_overwrites_the_preloads(way, route, server):
    display = server("plain" if route == "--driver" else "no-glx")
    assert drew_one_glyph(launch(route, "--stats", "env", "LD_PRELOAD=libm.so.6", *WAYS[way], display=display))


def test_libgl_can_be_closed_and_opened_again(route, display):
    result = launch(route, "--stats", LOADING, "again", "libGL.so.1", display=display)
    assert counters(result)["bitmaps"] == 3


def test_a_bundled_libgl_loses(bundling, display):
    program = bundling("libold-gl.so", "libGL.so.1")
    assert run(program, display=display).returncode != 0
    assert drew_one_glyph(launch("--stats", program, display=display))


def test_a_bundled_runtime_does_no_harm(route, bundling, display):
    program = bundling("libold-runtime.so", "libstdc++.so.6")
    assert drew_one_glyph(launch(route, "--stats", program, display=display))


def test_egl_needs_no_x_server(route):
    result = launch(route, "--stats", PRIVATE / "rasterpos-egl-probe")
    assert drew_one_glyph(result)
    assert "rasterpos-run:" not in result.stderr


def test_from_a_folder_with_a_space(route, display, tmp_path):
    folder = tmp_path / "my build"
    folder.mkdir()
    (folder / "src").symlink_to(PRIVATE)
    assert drew_one_glyph(run(shutil.copy(LAUNCHER, folder), route, "--stats", LINKED, display=display))


@pytest.mark.parametrize("name", ["libGL.so.1", "libGLX.so.0", "libOpenGL.so.0"])
def test_the_preload_has_every_function_of_the_system(name):
    wanted = {symbol for symbol in exports(system_library(name)) if symbol.startswith("gl")}
    assert wanted
    assert wanted - exports(PRELOAD) == set()


@pytest.mark.parametrize(
    "name, allowed",
    [
        ("preload/libGL.so.1", rf"gl[A-Z]\w*|{SEEN_XLIB}|{QUERIES}|{READS}|{MENUS}|{LOADER}"),
        ("preload/librasterpos_guest.so", rf"gl[A-Z]\w*|{STAND_INS}|{LOADER}"),
        ("preload/librasterpos_vendor.so", rf"{STAND_INS}|__glx_Main|__asan_default_options"),
        ("preload/librasterpos_driver.so", r"RASTERPOS|__glx_Main|__asan_default_options"),
        ("libGL_rasterpos.so", rf"gl[A-Z]\w*|{SEEN_XLIB}|__glx_frontend"),
        ("libGLX_rasterpos.so.0", r"__glx_Main|gl[A-Z]\w*"),
        ("libEGL_rasterpos.so.0", r"__egl_Main"),
    ],
)
def test_only_entry_points_are_exported(name, allowed):
    assert [symbol for symbol in exports(PRIVATE / name) if not re.fullmatch(allowed, symbol)] == []


@pytest.mark.parametrize("name", ["libGL_rasterpos.so", "libgallium_rasterpos.so"])
def test_llvm_and_the_runtime_are_inside_and_hidden(name):
    assert not re.search("libLLVM|libstdc", output(run("ldd", PRIVATE / name)))
    assert [symbol for symbol in exports(PRIVATE / name) if re.match("_Z|LLVM|__cxa|rasterpos_", symbol)] == []
