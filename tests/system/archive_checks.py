"""The portable archive, in roots of older systems. scripts/package --portable prepares and runs these."""

import os
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from running import DATA, ROOT, counters, drew_one_glyph, output, passed_some, run

# The variables that a suite cannot pass without.
REQUIRED = {"KeepEdgeLabels": {"RASTERPOS_KEEP_EDGE_LABELS": "1"}, "BitmapScale3": {"RASTERPOS_BITMAP_SCALE": "3"}}
# These map a window, and so would cover each other.
ON_SCREEN = {"Glx", "Guest", "Frontend", "FrontBuffer", "IndexColormap", "IndexWindow", "Windows", "WindowMemory"}
PRELOAD_ONLY = {"Frontend", "FrontendProperty", "Index", "IndexColormap", "IndexVisual", "IndexWindow"}
BUILDS = {64: ROOT / "build-portable", 32: ROOT / "build-portable-i386"}
PACKAGES = ROOT / "build-roots/tests"
OLDEST_GLIBC = PACKAGES / "glibc-2.28/x86_64-conda-linux-gnu/sysroot/lib64"
FOLDER = "my programs"
X_CLIENT = {"libX11.so.6", "libxcb.so.1"}
GLIBC = {"libc.so.6", "libm.so.6", "libdl.so.2", "libpthread.so.0", "librt.so.1", "ld-linux.so.2",
         "ld-linux-x86-64.so.2"}


def own_cases(program):
    """The suite and name of each GL-level test, but those that need another Mesa or another program of this system."""
    others = "*.OurPatches*:*UnpatchedMesa:*SystemsMesa*:Switches.*"
    suite = ""
    for line in output(run(program, "--gtest_list_tests", f"--gtest_filter=-{others}")).splitlines():
        if line.startswith(" "):
            yield suite, line.strip()
        else:
            suite = line.rstrip(".")


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """The user's folder, with the unpacked archive and the test programs of both word sizes."""
    folder = tmp_path_factory.mktemp("work")
    (folder / FOLDER).mkdir()
    output(run("tar", "-xf", os.environ["RASTERPOS_TEST_ARCHIVE"], "--strip-components=1", "-C", folder / FOLDER))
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
        for part in ("bare-i386", "bare-amd64", *extras[name]):
            output(run("cp", "-a", "--remove-destination", f"{PACKAGES / part}/.", root))
        for folder in ("dev", "proc", "sys", "tmp", "mnt", "work"):
            (root / folder).mkdir(exist_ok=True)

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
        enter = ["unshare", "--map-root-user", "--mount", Path(__file__).with_name("enter_root.sh"), roots[name], work,
                 PACKAGES / "emulator/usr/bin/qemu-i386"]
        return run(*enter, f"/work/{FOLDER}/bin/rasterpos-run", *words, display=server("plain"), HOME="/work",
                   **variables)

    return launch


def binaries(work):
    files = (path for path in (work / FOLDER).rglob("*") if path.is_file() and not path.is_symlink())
    return [path for path in files if path.read_bytes().startswith(b"\x7fELF")]


def needed(path):
    """What the system is asked for, also through a library that lies beside this one."""
    names = re.findall(r"NEEDED.*\[(.*)\]", output(run("readelf", "--dynamic", path)))
    return set().union(*(needed(path.with_name(name)) if path.with_name(name).exists() else {name} for name in names))


def test_no_file_needs_a_glibc_after_2_28(work):
    assert len(binaries(work)) > 10
    for path in binaries(work):
        symbols = output(run("readelf", "--dyn-syms", "--wide", path))
        assert [name for name, minor in re.findall(r"(\S+)@GLIBC_2\.(\d+)", symbols) if int(minor) > 28] == [], path
        assert not re.search("GLIBC_ABI|GLIBCXX|CXXABI|GCC_", output(run("readelf", "--version-info", path))), path


@pytest.mark.parametrize("folder", ["lib/rasterpos", "lib/rasterpos/i386"])
def test_the_preload_needs_only_glibc_and_x(work, folder):
    assert needed(work / FOLDER / folder / "libGL_rasterpos.so") <= GLIBC | X_CLIENT
    assert needed(work / FOLDER / folder / "preload/libGL.so.1") <= GLIBC


@pytest.mark.parametrize("folder", ["lib/rasterpos", "lib/rasterpos/i386"])
def test_osmesa_needs_only_glibc(work, folder):
    libraries = [work / FOLDER / folder / name for name in ("libOSMesa.so.8", "libgallium_rasterpos.so")]
    assert needed(libraries[0]) <= GLIBC
    assert "xcb_" not in output(run("nm", "--dynamic", "--undefined-only", *libraries))


def test_no_segment_is_both_writable_and_executable(work):
    assert [path for path in binaries(work) if " RWE " in output(run("readelf", "--segments", "--wide", path))] == []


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
    def failure(suite, case):
        result = inside(root, chosen, f"./gl-tests-{bits}", f"--gtest_filter={suite}.{case}", RASTERPOS_TEST_SEEDS=1,
                        **REQUIRED.get(suite, {}))
        return "" if passed_some(result) else f"{suite}.{case}:\n{result.stdout[-2000:]}{result.stderr[-2000:]}"

    cases = [case for case in own_cases(BUILDS[64] / "tests/gl/gl-tests")
             if chosen == "--preload" or case[0] not in PRELOAD_ONLY]
    assert len(cases) > 100
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(lambda case: failure(*case), (case for case in cases if case[0] not in ON_SCREEN)))
    failures += [failure(*case) for case in cases if case[0] in ON_SCREEN]
    if any(failures):
        pytest.fail("\n".join(filter(None, failures)), pytrace=False)
