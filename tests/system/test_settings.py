"""What a user can see of the build that runs, and set for one program."""

import re

import pytest

import x_servers
from c_programs import APIS, LIBRARIES
from running import PROGRAMS, ROOT, launch, output, run, traced

# It prints its strings, how far a glyph of one pixel advances, and whether a position beside the view is valid.
REPORT = """#include <GL/gl.h>
#include <stdio.h>
%s
int main(void) {
  begin();
  GLint position[4], is_valid;
  glWindowPos2i(0, 0);
  glBitmap(1, 1, 0, 0, 1, 0, "\\x80");
  glGetIntegerv(GL_CURRENT_RASTER_POSITION, position);
  glRasterPos2i(-2, 0);
  glGetIntegerv(GL_CURRENT_RASTER_POSITION_VALID, &is_valid);
  printf("%%s|%%s|%%s|%%d|%%d", glGetString(GL_VENDOR), glGetString(GL_RENDERER), glGetString(GL_VERSION), position[0],
         is_valid);
}"""
EGL_ON_X11 = APIS["egl"].replace("eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, 0, 0)", "eglGetDisplay(0)")


@pytest.fixture(params=APIS)
def api(request):
    return request.param


def reporter(build, api, name="program", source=None):
    program = build(name, REPORT % (source or APIS[api]), "-DGL_GLEXT_PROTOTYPES", *LIBRARIES[api])
    return lambda *flags, **options: output(launch(*flags, program, **options)).split("|")


def write_drirc(home, executable, **options):
    lines = "".join(f'<option name="rasterpos_{name}" value="{value}"/>' for name, value in options.items())
    (home / ".drirc").write_text(
        f'<driconf><device><application name="test" executable="{executable}">{lines}</application></device></driconf>')


def test_gl_version_ends_with_our_name_and_version(api, route, display, build):
    vendor, renderer, version, *_ = reporter(build, api)(route, display=display)
    ours = output(launch("--version")).split()[1]
    assert vendor == "Mesa" and renderer.startswith("llvmpipe (")
    assert re.fullmatch(rf"4\.5 \(Compatibility Profile\) Mesa [\d.]+-rasterpos-{ours}", version)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this source is no checkout")
def test_the_version_names_a_commit():
    commit = re.search(r"\(commit (\w+)(-modified)?\)", output(launch("--version")))[1]
    assert output(run("git", "-C", ROOT, "cat-file", "-t", commit)) == "commit\n"


def test_check_prints_what_a_report_needs_also_when_it_fails(display):
    for options, subjects in (({"display": display}, {"server", "glx", "options", "context"}), ({}, {"problem"})):
        said = launch("--check", PROGRAMS / "linked-gl", LP_NUM_THREADS=1, TOKEN="secret", **options).stdout
        lines = dict(line.split(": ", 1) for line in said.splitlines())
        assert set(lines) >= {"route", "version", "program", "system", "processor", "variables"} | subjects
        assert "(commit " in lines["version"] and "LP_NUM_THREADS=1" in lines["variables"]
        assert "secret" not in said and "LD_PRELOAD" not in lines["variables"]


def test_drirc_sets_options_for_one_program_and_flags_and_variables_overrule_it(api, route, display, build, tmp_path):
    write_drirc(tmp_path, "program", bitmap_scale=3, keep_edge_labels="true")
    program, other = reporter(build, api), reporter(build, api, "other")
    options = {"display": display, "HOME": tmp_path}
    assert program(route, **options)[3:] == ["3", "1"]
    assert other(route, **options)[3:] == ["1", "0"]
    assert program(route, "--bitmap-scale", "2", RASTERPOS_KEEP_EDGE_LABELS=0, **options)[3:] == ["2", "0"]


def test_drirc_can_give_a_program_colour_indices(display, tmp_path):
    write_drirc(tmp_path, "linked-gl", index_mode="on", exact_frames="true")
    said = output(launch("--check", PROGRAMS / "linked-gl", display=display, HOME=tmp_path))
    assert "exact-frames 1, index-mode on" in said and "glx: ours" in said
    overruled = launch("--index-mode=auto", PROGRAMS / "linked-gl", display=display, HOME=tmp_path,
                       RASTERPOS_DEBUG="trace")
    assert traced(overruled, "glx: Mesa's")


def test_a_bad_value_in_drirc_is_named(display, tmp_path):
    write_drirc(tmp_path, "linked-gl", bitmap_scale=9)
    result = launch(PROGRAMS / "linked-gl", display=display, HOME=tmp_path)
    assert result.returncode == 0 and "ignoring rasterpos_bitmap_scale=9" in result.stderr


@pytest.fixture(scope="module")
def dense_display():
    with x_servers.start("plain") as started:
        output(run("xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", "Xft.dpi:\t192\n",
                   display=started))
        yield started


@pytest.mark.parametrize("name, source", [("glx", APIS["glx"]), ("egl", EGL_ON_X11)], ids=["glx", "egl"])
def test_the_scale_auto_follows_the_screen(name, source, route, display, dense_display, build):
    program = reporter(build, name, source=source)
    assert program(route, "--bitmap-scale", "auto", display=dense_display)[3] == "2"
    assert program(route, "--bitmap-scale", "auto", display=display)[3] == "1"
    assert program(route, display=dense_display)[3] == "1"
