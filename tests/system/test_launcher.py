"""rasterpos-run: the environment that it sets, its messages, and --check."""

import platform
import shutil
import struct
from pathlib import Path

import pytest

from running import LAUNCHER, PRELOAD, PRIVATE, PROGRAMS, counters, drew_one_glyph, launch, output, run

PROGRAM = PROGRAMS / "linked-gl"


def variables_of(result):
    return dict(line.split("=", 1) for line in output(result).splitlines())


def one_line(result):
    (line,) = result.stderr.splitlines()
    return line


def test_help_version_and_debug_flags(display):
    assert "--bitmap-scale N" in output(launch("--help"))
    assert output(launch("--version")).startswith("rasterpos-run ")
    flags = launch("true", display=display, RASTERPOS_DEBUG="help").stderr
    assert all(flag in flags for flag in ("stock", "nofast", "stats"))


def test_the_version_names_the_mesa_and_llvm_that_draw(display):
    _, mesa, llvm = output(launch("--version")).splitlines()
    report = output(launch("--check", display=display))
    assert mesa.startswith("Mesa ") and f"{mesa}," in report
    assert llvm.startswith("LLVM ") and f"({llvm}," in report


def test_becomes_the_program(route, display):
    result = launch(route, "--", "sh", "-c", 'echo "$1|$2"; exit 7', "sh", "--stats", "a b", display=display)
    assert (result.returncode, result.stdout, result.stderr) == (7, "--stats|a b\n", "")


def test_keeps_entries_and_adds_no_empty_one(route, display):
    seen = variables_of(launch(route, "env", display=display, LD_PRELOAD="libm.so.6", LD_LIBRARY_PATH=""))
    assert seen["LD_PRELOAD"].split(":")[0] == "libm.so.6"
    assert "" not in seen["LD_PRELOAD"].split(":") + seen["LD_LIBRARY_PATH"].split(":")


@pytest.mark.parametrize("outer", ["--driver", "--preload"])
def test_the_inner_of_two_launchers_decides(outer, route, display):
    nested = launch(outer, LAUNCHER, route, "env", display=display)
    assert variables_of(nested) == variables_of(launch(route, "env", display=display))


def test_a_child_can_link_with_the_systems_gl(route, display, tmp_path):
    (tmp_path / "main.c").write_text("void glFlush(void); int main(void) { glFlush(); }")
    output(launch(route, "cc", "main.c", "-lGL", display=display, cwd=tmp_path))
    assert (tmp_path / "a.out").exists()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86-64 runs programs of two word sizes")
def test_a_32_bit_child_would_find_a_library_of_its_own(route, display):
    preloaded = variables_of(launch(route, "env", display=display))["LD_PRELOAD"]
    word_sizes = [Path(preloaded.replace("${PLATFORM}", name)).read_bytes()[4] for name in ("i686", "haswell")]
    assert word_sizes == [1, 2]


def test_the_systems_egl_vendors_come_after_ours(route, display, tmp_path):
    (tmp_path / "50_other.json").touch()
    seen = variables_of(launch(route, "env", display=display, __EGL_VENDOR_LIBRARY_DIRS=tmp_path))
    names = [Path(file).name for file in seen["__EGL_VENDOR_LIBRARY_FILENAMES"].split(":")]
    assert names == ["egl_vendor.json", "50_other.json"]


def test_check_admits_that_it_cannot_see_into_a_script(display, tmp_path):
    script = tmp_path / "wrapper"
    script.write_text("#!/bin/sh\n")
    script.chmod(0o700)
    assert "is a script, and this check cannot see into it" in output(launch("--check", script, display=display))


def test_is_silent_unless_asked(route, display):
    result = launch(route, PROGRAM, display=display)
    assert (result.returncode, result.stderr) == (0, "")


def test_debug_flags_choose_the_path(route, display):
    def counted(flags):
        return counters(launch(route, "--stats", PROGRAM, display=display, RASTERPOS_DEBUG=flags))

    assert counted("").items() >= {"positions": 1, "positions-drawn": 0, "bitmaps-direct": 1}.items()
    assert counted("nofast").items() >= {"positions-drawn": 1, "bitmaps-direct": 0, "declined-nofast": 2}.items()
    assert counted("stock")["bitmaps"] == 0


def test_picks_llvmpipe_whatever_was_asked_for(route, display):
    wishes = {"GALLIUM_DRIVER": "zink", "MESA_LOADER_DRIVER_OVERRIDE": "iris", "__GLX_VENDOR_LIBRARY_NAME": "nvidia"}
    assert drew_one_glyph(launch(route, "--stats", PROGRAM, display=display, **wishes))


@pytest.mark.parametrize(
    "words, status, cause",
    [
        (["no-such-program"], 127, "no-such-program"),
        (["/etc/passwd"], 126, "not an executable"),
        ([], 2, "no program"),
        (["--frobnicate", "true"], 2, "--frobnicate"),
        (["--bitmap-scale", "9", "true"], 2, "from 1 to 8"),
    ],
)
def test_a_mistake_gets_one_line(words, status, cause, display):
    result = launch(*words, display=display)
    assert result.returncode == status
    assert cause in one_line(result)


def test_a_missing_display_gets_one_line():
    assert "DISPLAY is not set" in one_line(launch(PROGRAM))
    assert "':no-number'" in one_line(launch(PROGRAM, DISPLAY=":no-number"))


def test_a_bad_variable_is_reported_and_ignored(display):
    result = run(PROGRAM, display=display, LD_PRELOAD=PRELOAD, RASTERPOS_BITMAP_SCALE="huge")
    assert result.returncode == 0
    assert "from 1 to 8" in one_line(result)


@pytest.mark.parametrize("kind, expected", [("plain", "driver"), ("no-glx", "preload"), ("vnc", "preload"),
                                            ("depth-8", "preload"), ("no-shm", "preload")])
def test_check_names_the_route_and_proves_it(kind, expected, server):
    report = output(launch("--check", PROGRAM, display=server(kind)))
    assert f"route: {expected}, because" in report
    assert "module: active" in report


def test_check_sees_a_bundled_libgl(bundling, display):
    report = output(launch("--check", bundling("libold-gl.so", "libGL.so.1"), display=display))
    assert "route: preload, because the program brings its own" in report


def test_check_says_whether_there_are_32_bit_libraries(display, tmp_path):
    narrow = tmp_path / "i386"
    narrow.write_bytes(struct.pack("<4s3B9x2HI", b"\x7fELF", 1, 1, 1, 2, 3, 1).ljust(128, b"\0"))
    narrow.chmod(0o700)
    result = launch("--check", narrow, display=display)
    # With the libraries it is still refused, as a static program.
    assert result.returncode == 1
    said = result.stdout
    built = (PRIVATE / "i386").exists()
    assert (f"libraries: {PRIVATE}/i386\n" if built else f"problem: {narrow}: it is a 32-bit program") in said
    assert ("has no 32-bit libraries" in said) != built


def test_check_names_what_defeats_it(server, display, tmp_path):
    setuid = tmp_path / "setuid"
    shutil.copy(PROGRAM, setuid)
    setuid.chmod(0o4700)

    for cause, result in {
        "setuid": launch("--check", setuid, display=display),
        "static": launch("--check", PROGRAMS / "static", display=display),
        "no X display": launch("--check"),
        "no GLX": launch("--check", "--driver", display=server("no-glx")),
        "did not use the module": launch("--check", display=display, RASTERPOS_DEBUG="stock"),
    }.items():
        assert result.returncode == 1
        assert any(line.startswith("problem: ") and cause in line for line in result.stdout.splitlines())
