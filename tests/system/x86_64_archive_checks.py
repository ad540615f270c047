"""The portable archive for x86-64, in roots of older systems."""

import re
import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from manual import COMMANDS, follow
from packages import PACKAGE, ROOTS, assert_gl_tests_pass, assert_is_portable, make_root, run_in_root
from running import DATA, ROOT, counters, drew_one_glyph, output, passed_some, run

BUILDS = {64: ROOT / "build-portable", 32: ROOT / "build-portable-i386"}
OLDEST_GLIBC = ROOTS / "glibc-2.28/x86_64-conda-linux-gnu/sysroot/lib64"
FOLDER = "my programs"


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """The user's folder, with the unpacked archive and the test programs of both word sizes."""
    folder = tmp_path_factory.mktemp("work")
    (folder / FOLDER).mkdir()
    output(run("tar", "-xf", PACKAGE, "--strip-components=1", "-C", folder / FOLDER))
    for bits, build in BUILDS.items():
        for program in ("gl/gl-tests", "osmesa/osmesa-tests", "unit-tests", "programs/linked-gl"):
            shutil.copy(build / "tests" / program, folder / f"{Path(program).name}-{bits}")
    return folder


@pytest.fixture(scope="module")
def inside(tmp_path_factory, work, server):
    """Gives a function that runs the launcher in the root "bare", "desktop", "no-x-32" or "glibc-2.28"."""
    extras = {"bare": [], "desktop": ["desktop-amd64"], "no-x-32": ["desktop-amd64"], "glibc-2.28": ["desktop-amd64"]}
    roots = {name: tmp_path_factory.mktemp(name) for name in extras}
    for name, root in roots.items():
        make_root(root, "bare-i386", "bare-amd64", *extras[name])

    for library in (roots["no-x-32"] / "usr/lib/i386-linux-gnu").glob("libX11.so.6*"):
        library.unlink()

    # RHEL's loader looks only in /lib64 and /usr/lib64, where Debian's other libraries join its glibc.
    oldest = roots["glibc-2.28"]
    shutil.rmtree(oldest / "lib64")
    shutil.rmtree(oldest / "usr/lib64", ignore_errors=True)
    (oldest / "lib/x86_64-linux-gnu").rename(oldest / "lib64")
    (oldest / "usr/lib/x86_64-linux-gnu").rename(oldest / "usr/lib64")
    if OLDEST_GLIBC.exists():
        output(run("cp", "-a", "--remove-destination", f"{OLDEST_GLIBC}/.", oldest / "lib64"))

    # CalculiX saves its picture with these, which Debian links only when it installs the package.
    for tool in ("convert", "composite"):
        (roots["desktop"] / "usr/bin" / tool).symlink_to(f"{tool}-im6.q16")

    def launch(name, *words, **variables):
        if name == "glibc-2.28" and not OLDEST_GLIBC.exists():
            pytest.skip("RHEL 8's glibc comes from conda-forge, and micromamba is not installed")
        launcher = f"/work/{FOLDER}/bin/rasterpos-run"
        return run_in_root(roots[name], work, launcher, *words, display=server("plain"), **variables)

    return launch


def test_it_needs_only_glibc_2_28_and_x(work):
    assert_is_portable(work / FOLDER)


def test_the_install_pages_commands(tmp_path):
    shutil.copy(PACKAGE, tmp_path)
    assert "module: active" in output(follow(COMMANDS["archive"], tmp_path / "tools", {}, cwd=tmp_path))
    assert list(tmp_path.glob("rasterpos*")) == [tmp_path / PACKAGE.name]


def test_it_has_the_page_and_the_notices(work):
    assert (work / FOLDER / "share/man/man1/rasterpos-run.1").is_file()
    notices = {path.name for path in (work / FOLDER / "share/doc/rasterpos/licenses").iterdir()}
    assert notices >= {"mesa", "llvm", "highway", "zlib", "zstd", "libdrm", "expat"}


@pytest.mark.parametrize("root, bits, route", [("bare", 64, "preload"), ("desktop", 64, "vendor"),
                                               ("bare", 32, "preload"), ("desktop", 32, "preload")])
def test_check_names_a_route_that_works(inside, root, bits, route):
    said = output(inside(root, "--check", f"./linked-gl-{bits}"))
    assert f"route: {route}" in said and "module: active" in said
    assert ("/i386" in said) == (bits == 32)
    assert drew_one_glyph(inside(root, "--stats", f"./linked-gl-{bits}"))


def test_mesas_glx_gives_way_to_ours_if_it_cannot_load(inside, work):
    (work / "broken").mkdir()
    (work / "broken/libxcb-glx.so.0").touch()
    said = output(inside("desktop", "--check", "./linked-gl-64", LD_LIBRARY_PATH="/work/broken"))
    assert "glx: ours" in said and "libxcb-glx.so.0" in said and "module: active" in said


def test_one_launcher_serves_both_word_sizes(inside, route):
    result = inside("desktop", route, "--stats", "dash", "-c", "./linked-gl-32 && ./linked-gl-64")
    assert output(result).count("llvmpipe") == 2
    assert result.stderr.count("rasterpos: bitmaps 1\n") == 2
    assert [line for line in result.stderr.splitlines() if not re.fullmatch(r"rasterpos: \S+ \d+", line)] == []


def test_a_32_bit_helper_starts_without_a_32_bit_libx11(inside, route):
    assert "libX11.so.6" in inside("no-x-32", route, "dash", "-c", "./linked-gl-32").stderr
    result = inside("no-x-32", route, "dash", "-c", "/lib/i386-linux-gnu/libc.so.6")
    assert "GNU C Library" in output(result) and result.stderr == ""


def test_the_oldest_glibc_is_the_one_that_runs(inside, route):
    assert "version 2.28" in output(inside("glibc-2.28", route, "/lib64/libc.so.6"))
    assert "module: active" in output(inside("glibc-2.28", route, "--check", "./linked-gl-64"))


def test_egl_works(inside, route):
    assert drew_one_glyph(inside("desktop", route, "--stats", f"{FOLDER}/lib/rasterpos/rasterpos-egl-probe"))


@pytest.mark.parametrize("root, bits", [("bare", 64), ("bare", 32), ("glibc-2.28", 64)])
def test_osmesa_works(inside, root, bits):
    assert "context: OSMesa" in output(inside(root, "--check", f"./osmesa-tests-{bits}"))
    assert passed_some(inside(root, f"./osmesa-tests-{bits}"))


def test_calculix_gets_stocks_picture(inside, work, route):
    shutil.copy(DATA / "cgx.fbd", work)

    def draw(flags):
        counted = counters(inside("desktop", route, "--stats", "cgx", "-b", "cgx.fbd", RASTERPOS_DEBUG=flags))
        return Image.open(work / "hcpy_1.tga").convert("RGB"), counted

    (picture, counted), (stock, _) = draw(""), draw("stock")
    assert counted["bitmaps-direct"] > 20
    assert ImageChops.difference(picture, stock).getbbox() is None


def test_the_writers_agree_with_the_reference_in_32_bits(inside):
    assert "PASSED" in output(inside("bare", "./unit-tests-32", "--gtest_brief=1", "--gtest_filter=-ElfFile.*"))


@pytest.mark.parametrize("root, bits, chosen", [("bare", 64, "--preload"), ("desktop", 64, "--driver"),
                                                ("bare", 32, "--preload"), ("glibc-2.28", 64, "--preload"),
                                                ("glibc-2.28", 64, "--driver")])
def test_the_gl_level_tests_pass(inside, root, bits, chosen):
    # These need another Mesa or another program of this system.
    others = "*.OurPatches*:*UnpatchedMesa*:*SystemsMesa*:Switches.*"
    assert_gl_tests_pass(lambda *flags, **variables: inside(root, chosen, f"./gl-tests-{bits}", *flags, **variables),
                         chosen, "-" + others)
