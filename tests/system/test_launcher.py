"""rasterpos-run: the environment that it sets, its messages, and --check."""

import platform
import shutil
import struct
from pathlib import Path

import pytest

from running import (LAUNCHER, PRELOAD, PRIVATE, PROGRAMS, VENDOR, counters, drew_one_glyph, gl_tests, launch, output,
                     run)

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
    assert all(flag in flags for flag in ("stock", "nofast", "stats", "trace"))


def test_the_version_names_the_mesa_and_llvm_that_draw(display):
    _, mesa, llvm = output(launch("--version")).splitlines()
    report = output(launch("--check", display=display))
    assert mesa.startswith("Mesa ") and f"{mesa}-rasterpos-" in report
    assert llvm.startswith("LLVM ") and f"({llvm}," in report


def test_becomes_the_program(route, display):
    result = launch(route, "--", "sh", "-c", 'echo "$1|$2"; exit 7', "sh", "--stats", "a b", display=display)
    assert (result.returncode, result.stdout, result.stderr) == (7, "--stats|a b\n", "")


def test_keeps_entries_and_adds_no_empty_one(route, display):
    seen = variables_of(launch(route, "env", display=display, LD_PRELOAD="libm.so.6", LD_LIBRARY_PATH=""))
    assert seen["LD_PRELOAD"].split(":")[0] == "libm.so.6"
    assert "" not in seen["LD_PRELOAD"].split(":") + seen["LD_LIBRARY_PATH"].split(":")


@pytest.mark.parametrize("outer", [VENDOR, "--driver", "--preload"])
def test_the_inner_of_two_launchers_decides(outer, route, display):
    nested = launch(outer, LAUNCHER, route, VENDOR, "env", display=display)
    assert variables_of(nested) == variables_of(launch(route, VENDOR, "env", display=display))


def test_sets_no_variable_that_another_mesa_reads(route, display):
    seen = variables_of(launch(route, "env", display=display))
    assert [name for name in seen if name.startswith(("GALLIUM_", "LIBGL_", "MESA_", "LP_", "EGL_"))] == []


@pytest.mark.parametrize("kind", ["plain", "no-glx"])
def test_env_makes_us_the_default_of_a_session_that_starts_later(kind, server, tmp_path):
    folder = tmp_path / "it's $HOME"
    folder.mkdir()
    (folder / "src").symlink_to(PRIVATE)
    exports = output(run(shutil.copy(LAUNCHER, folder), "--stats", "--env"))
    for program in (PROGRAM, PRIVATE / "rasterpos-egl-probe"):
        assert drew_one_glyph(run("sh", "-c", exports + 'exec "$0"', program, display=server(kind)))


def test_env_gives_what_a_program_would_get(route, display):
    exports = output(launch(route, "--bitmap-scale", "2", "--env"))
    expected = launch(route, "--bitmap-scale", "2", "sh", "-c", "env", display=display)
    assert variables_of(run("sh", "-c", exports + "env", display=display)) == variables_of(expected)


def test_env_leaves_wayland_and_gbm_to_the_system(build):
    source = "#include <EGL/egl.h>\nint main(void) { puts(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS)); }"
    listed = output(run("sh", "-c", output(launch("--env")) + 'exec "$0"', build("program", source, "-lEGL"))).split()
    assert {"EGL_KHR_platform_wayland", "EGL_KHR_platform_gbm"} <= set(listed)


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


@pytest.mark.parametrize(("flags", "large", "packed"), [("", 2, 2), ("nopackedpixels", 2, 0), ("nolargedraws", 0, 0)])
def test_debug_flags_choose_the_way_of_a_large_draw(flags, large, packed, display):
    counted = gl_tests("--driver", "LargeDraw.BlendsWithWhatItHides", display, RASTERPOS_DEBUG=flags)
    assert (counted.get("large-draws", 0), counted.get("large-draws-packed", 0)) == (large, packed)


@pytest.mark.parametrize("test", ["CopiesEachTexel", "FollowsAUniformThatChanges", "LeavesThePixelsOfDiscarded*"])
def test_a_debug_flag_chooses_the_way_of_a_pass(test, display):
    assert gl_tests("--driver", f"Pass.{test}", display)["pass-triangles"] >= 2
    assert "pass-triangles" not in gl_tests("--driver", f"Pass.{test}", display, RASTERPOS_DEBUG="nopasses")


def test_picks_llvmpipe_whatever_was_asked_for(route, display):
    assert drew_one_glyph(launch(route, "--stats", PROGRAM, display=display, __GLX_VENDOR_LIBRARY_NAME="nvidia"))


@pytest.mark.parametrize("setting", ["GALLIUM_DRIVER=softpipe", "GALLIUM_DRIVER=zink", "LIBGL_ALWAYS_SOFTWARE=0",
                                     "MESA_LOADER_DRIVER_OVERRIDE=zink", "MESA_LOADER_DRIVER_OVERRIDE=iris"])
def test_and_whatever_a_script_selects_afterwards(setting, route, display):
    for program in (PROGRAM, PRIVATE / "rasterpos-egl-probe", PRIVATE / "rasterpos-osmesa-probe"):
        assert drew_one_glyph(launch(route, "--stats", "env", setting, program, display=display))


@pytest.mark.parametrize("flaw", ["library", "version"])
def test_a_libgl_that_cannot_load_is_replaced(flaw, display, build, tmp_path):
    (tmp_path / "versions").write_text("FUTURE { global: *; };")
    soname = "libabsent.so" if flaw == "library" else "libc.so.6"
    needed = build("needed.so", "int part;", "-nostdlib", f"-Wl,-soname,{soname},--version-script=versions")
    libgl = build("host/libGL.so.1", "extern int part; int* use = &part;", "-nostdlib", needed)
    assert run(PROGRAM, display=display, LD_LIBRARY_PATH=libgl.parent).returncode != 0
    assert drew_one_glyph(launch("--stats", PROGRAM, display=display, LD_LIBRARY_PATH=libgl.parent))


@pytest.mark.parametrize(
    "words, status, cause",
    [
        (["no-such-program"], 127, "no-such-program"),
        (["/etc/passwd"], 126, "not an executable"),
        ([], 2, "no program"),
        (["--frobnicate", "true"], 2, "--frobnicate"),
        (["--bitmap-scale", "9", "true"], 2, "from 1 to 8"),
        (["--index-mode", "true"], 2, "on, off or auto"),
        (["--env", "true"], 2, "no program"),
    ],
)
def test_a_mistake_gets_one_line(words, status, cause, display):
    result = launch(*words, display=display)
    assert result.returncode == status
    assert cause in one_line(result)


def test_a_missing_display_gets_one_line():
    assert "DISPLAY is not set" in one_line(launch(PROGRAM))


def test_a_bad_variable_is_reported_and_ignored(display):
    result = run(PROGRAM, display=display, LD_PRELOAD=PRELOAD, RASTERPOS_BITMAP_SCALE="huge")
    assert result.returncode == 0
    assert "from 1 to 8" in one_line(result)


@pytest.mark.parametrize("kind, glx", [("plain", "Mesa's"), ("no-glx", "ours"), ("vnc", "ours"), ("depth-8", "ours"),
                                       ("no-shm", "ours")])
def test_check_names_the_route_and_the_glx_and_proves_them(kind, glx, server):
    report = output(launch("--check", PROGRAM, display=server(kind)))
    assert "route: vendor, because" in report
    assert f"glx: {glx}, because" in report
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
        "':no-number'": launch("--check", DISPLAY=":no-number"),
        "no GLX": launch("--check", "--driver", display=server("no-glx")),
        "did not use the module": launch("--check", display=display, RASTERPOS_DEBUG="stock"),
    }.items():
        assert result.returncode == 1
        assert any(line.startswith("problem: ") and cause in line for line in result.stdout.splitlines())
