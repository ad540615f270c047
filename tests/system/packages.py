"""What the checks of the portable packages share. scripts/package prepares and runs those."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from running import ROOT, drew_one_glyph, output, passed_some, run

PACKAGE = Path(os.environ["RASTERPOS_TEST_PACKAGE"])
ROOTS = ROOT / "build-roots/tests"
# For a package for ARM, the word that goes before each of its programs, and the variables that this needs.
EMULATOR = [*filter(None, [os.environ.get("RASTERPOS_TEST_EMULATOR")])]
EMULATION = {name: os.environ[name] for name in ("RASTERPOS_TEST_EMULATOR", "QEMU_LD_PREFIX") if EMULATOR}
PORTABLE_BUILD = ROOT / ("build-portable-aarch64" if EMULATOR else "build-portable")

X_CLIENT = {"libX11.so.6", "libxcb.so.1"}
GLIBC = {"libc.so.6", "libm.so.6", "libdl.so.2", "libpthread.so.0", "librt.so.1", "ld-linux.so.2",
         "ld-linux-x86-64.so.2", "ld-linux-aarch64.so.1"}

# The variables that a suite cannot pass without.
REQUIRED = {"KeepEdgeLabels": {"RASTERPOS_KEEP_EDGE_LABELS": "1"}, "BitmapScale3": {"RASTERPOS_BITMAP_SCALE": "3"}}
# These map a window, and so would cover each other.
ON_SCREEN = {"Glx", "Guest", "Frontend", "FrontBuffer", "IndexColormap", "IndexWindow", "Windows", "WindowMemory",
             "RandomWindows"}
PRELOAD_ONLY = {"Frontend", "FrontendProperty", "Index", "IndexColormap", "IndexVisual", "IndexWindow"}


def binaries(prefix):
    files = (path for path in prefix.rglob("*") if path.is_file() and not path.is_symlink())
    return [path for path in files if path.read_bytes().startswith(b"\x7fELF")]


def needed(path):
    """What the system is asked for, also through a library that lies beside this one."""
    names = re.findall(r"NEEDED.*\[(.*)\]", output(run("readelf", "--dynamic", path)))
    return set().union(*(needed(path.with_name(name)) if path.with_name(name).exists() else {name} for name in names))


def assert_is_portable(prefix):
    assert len(binaries(prefix)) > 10
    for path in binaries(prefix):
        symbols = output(run("readelf", "--dyn-syms", "--wide", path))
        assert [name for name, minor in re.findall(r"(\S+)@GLIBC_2\.(\d+)", symbols) if int(minor) > 28] == [], path
        assert not re.search("GLIBC_ABI|GLIBCXX|CXXABI|GCC_", output(run("readelf", "--version-info", path))), path
        assert " RWE " not in output(run("readelf", "--segments", "--wide", path)), path
    for folder in (path.parent for path in prefix.rglob("libGL_rasterpos.so")):
        assert needed(folder / "libGL_rasterpos.so") <= GLIBC | X_CLIENT
        assert needed(folder / "preload/libGL.so.1") <= GLIBC
        libraries = [folder / name for name in ("libOSMesa.so.8", "libgallium_rasterpos.so")]
        assert needed(libraries[0]) <= GLIBC
        assert "xcb_" not in output(run("readelf", "--dyn-syms", "--wide", *libraries))


def launch_from(prefix, *words, **options):
    """The last word is a program of the package's processor."""
    return run(*EMULATOR, prefix / "bin/rasterpos-run", *words[:-1], *EMULATOR, words[-1], **EMULATION, **options)


def assert_draws_a_label_through_each_interface(prefix, route, display):
    probes = [prefix / f"lib/rasterpos/rasterpos-{api}-probe" for api in ("egl", "osmesa")]
    for program in (PORTABLE_BUILD / "tests/programs/linked-gl", *probes):
        assert drew_one_glyph(launch_from(prefix, route, "--stats", program, display=display))


def make_root(root, *parts):
    """Of unpacked packages, with the places that enter_root.sh mounts on."""
    for part in parts:
        output(run("cp", "-a", "--remove-destination", f"{ROOTS / part}/.", root))
    for folder in ("dev", "proc", "sys", "tmp", "mnt", "work"):
        (root / folder).mkdir(exist_ok=True)


def run_in_root(root, work, *command, **options):
    enter = ["unshare", "--map-root-user", "--mount", Path(__file__).with_name("enter_root.sh"), root, work,
             ROOT / "build-roots/emulator/usr/bin/qemu-i386"]
    return run(*enter, *command, HOME="/work", **options)


def assert_gl_tests_pass(start, route, pattern):
    """`start` runs the tests' program with a flag and variables. Each case gets a process of its own."""
    cases = []
    for line in output(start(f"--gtest_filter={pattern}", "--gtest_list_tests")).splitlines():
        if not line.startswith(" "):
            suite = line.rstrip(".")
        elif route == "--preload" or suite not in PRELOAD_ONLY:
            cases.append((suite, line.strip()))
    assert len(cases) > 50

    def failure(suite, case):
        result = start(f"--gtest_filter={suite}.{case}", RASTERPOS_TEST_SEEDS=1, **REQUIRED.get(suite, {}))
        return "" if passed_some(result) else f"{suite}.{case}:\n{result.stdout[-2000:]}{result.stderr[-2000:]}"

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(lambda case: failure(*case), (case for case in cases if case[0] not in ON_SCREEN)))
    failures += [failure(*case) for case in cases if case[0] in ON_SCREEN]
    if any(failures):
        pytest.fail("\n".join(filter(None, failures)), pytrace=False)
