"""Runs a command in a clean environment, and reads the module's counters from its output."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
LAUNCHER = BUILD / "rasterpos-run"
PRIVATE = BUILD / "src"
PRELOAD = PRIVATE / "preload/libGL.so.1"
PROGRAMS = BUILD / "tests/programs"
GL_TESTS = BUILD / "tests/gl/gl-tests"
UNPATCHED = ROOT / "scripts/unpatched"
DATA = Path(__file__).with_name("data")
# The vendor route has no flag. This one changes nothing, and stands where another route's would.
VENDOR = "--index-mode=auto"


def environment(display=None, **variables):
    kept = {name: os.environ[name] for name in ("PATH", "HOME", "TMPDIR") if name in os.environ}
    return {**kept, **(display or {}), **{name: str(value) for name, value in variables.items()}}


def run(*command, display=None, cwd=None, **variables):
    return subprocess.run(
        [str(word) for word in command],
        env=environment(display, **variables),
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
    )


def launch(*words, **options):
    return run(LAUNCHER, *words, **options)


def output(result):
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def system_library(name):
    listing = output(run("ldd", PROGRAMS / "linked-gl", PROGRAMS / "linked-glvnd"))
    return re.search(rf"{re.escape(name)} => (\S+)", listing).group(1)


def read_counters(text):
    return {name: int(count) for name, count in re.findall(r"^rasterpos: (\S+) (\d+)$", text, re.MULTILINE)}


def counters(result):
    output(result)
    return read_counters(result.stderr)


def traced(result, start):
    """The lines of RASTERPOS_DEBUG=trace that start so."""
    output(result)
    return re.findall(rf"^rasterpos trace: ({re.escape(start)}.*)$", result.stderr, re.MULTILINE)


def drew_one_glyph(result):
    """For the programs of tests/programs, which also check the pixel themselves."""
    return counters(result).get("bitmaps") == 1 and "llvmpipe" in result.stdout


def passed_some(result):
    """For a run of GoogleTest, which also succeeds if its pattern matches nothing."""
    return result.returncode == 0 and "[       OK ]" in result.stdout


def gl_tests(route, pattern, display, **variables):
    result = launch(route, "--stats", GL_TESTS, f"--gtest_filter={pattern}", display=display, **variables)
    assert passed_some(result), result.stdout + result.stderr
    return counters(result)
