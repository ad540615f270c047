#!/usr/bin/python3
"""Writes the profile for `piglit run`: the Piglit tests that we expect a result of, and our own GL-level tests."""

import argparse
import glob
import gzip
import subprocess
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from outcomes import read_expectation

# The variables that a suite cannot pass without.
REQUIRED = {
    "KeepEdgeLabels": {"RASTERPOS_KEEP_EDGE_LABELS": "1"},
    "BitmapScale3": {"RASTERPOS_BITMAP_SCALE": "3"},
}

NO_FAST = {"nofast": {"RASTERPOS_DEBUG": "nofast"}}
OLDER_PROCESSORS = {"sse4": {"GALLIUM_OVERRIDE_CPU_CAPS": "avx"}, "baseline": {"GALLIUM_OVERRIDE_CPU_CAPS": "sse2"}}

# The further runs of a suite, each with a name and its variables.
VARIANTS = {
    **dict.fromkeys(["BadInput", "Bitmap", "Copy", "Image", "Order", "OutOfMemory", "Position", *REQUIRED], NO_FAST),
    **dict.fromkeys(["FormatProperty", "FragmentProperty"], OLDER_PROCESSORS),
}

# These read what the X server shows, and are the only ones to map a window.
ON_SCREEN = {"Glx", "Frontend", "IndexColormap"}

PRELOAD_ONLY = {"Frontend", "FrontendProperty", "Index", "IndexColormap"}


def piglit_tests(route: str) -> Iterator[ElementTree.Element]:
    installed = glob.glob("/usr/lib/**/piglit/tests/opengl.xml.gz") + glob.glob("/usr/lib*/piglit/tests/opengl.xml.gz")
    if not installed:
        raise SystemExit("cannot find Piglit's opengl profile; scripts/test installs the package piglit")
    wanted = read_expectation(route)
    with gzip.open(installed[0]) as file:
        yield from (test for test in ElementTree.parse(file).getroot() if test.attrib["name"].lower() in wanted)


def own_cases(program: Path) -> Iterator[tuple[str, str]]:
    suite = ""
    for line in subprocess.check_output([program, "--gtest_list_tests"], text=True).splitlines():
        if line.startswith(" "):
            yield suite, line.strip()
        else:
            suite = line.rstrip(".")


def own_tests(program: Path, route: str) -> Iterator[ElementTree.Element]:
    for suite, case in own_cases(program):
        if suite in PRELOAD_ONLY and route != "preload":
            continue
        runs: dict[str, dict[str, str]] = {"": {}, **VARIANTS.get(suite, {})}
        for variant, variables in runs.items():
            test = ElementTree.Element("Test", type="gl", name=f"rasterpos@{suite}@{case} {variant}".strip().lower())
            command = [str(program), f"--gtest_filter={suite}.{case}"]
            ElementTree.SubElement(test, "option", name="command", value=repr(command))
            ElementTree.SubElement(test, "option", name="run_concurrent", value=repr(suite not in ON_SCREEN))
            environment = ElementTree.SubElement(test, "environment")
            for name, value in {**REQUIRED.get(suite, {}), **variables}.items():
                ElementTree.SubElement(environment, "env", name=name, value=value)
            yield test


def write_profile(build: Path, route: str, only_ours: bool = False) -> Path:
    folder = build.resolve() / "piglit-tests"
    tests = [*([] if only_ours else piglit_tests(route)), *own_tests(folder / "gl-tests", route)]
    root = ElementTree.Element("PiglitTestList", count=str(len(tests)), name="rasterpos")
    root.extend(tests)
    profile = folder / "rasterpos.xml.gz"
    profile.write_bytes(gzip.compress(ElementTree.tostring(root, encoding="utf-8")))
    return profile


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("route", choices=["driver", "preload"], nargs="?", default="driver")
    arguments = parser.parse_args()
    print(write_profile(arguments.build, arguments.route))
