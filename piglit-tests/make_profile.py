#!/usr/bin/python3
"""Writes the profile for `piglit run`: the Piglit tests that we expect a result of, and our own."""

import argparse
import glob
import gzip
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from outcomes import read_expectation


def piglit_tests(route: str) -> Iterator[ElementTree.Element]:
    installed = glob.glob("/usr/lib/**/piglit/tests/opengl.xml.gz") + glob.glob("/usr/lib*/piglit/tests/opengl.xml.gz")
    if not installed:
        raise SystemExit("cannot find Piglit's opengl profile; scripts/test installs the package piglit")
    wanted = read_expectation(route)
    with gzip.open(installed[0]) as file:
        yield from (test for test in ElementTree.parse(file).getroot() if test.attrib["name"].lower() in wanted)


def own_tests(folder: Path) -> Iterator[ElementTree.Element]:
    for source in sorted(Path(__file__).with_name("tests").glob("*.c")):
        if not (folder / source.stem).exists():
            raise SystemExit(f"{folder / source.stem} is not built; scripts/setup --for test builds it")
        test = ElementTree.Element("Test", type="gl", name=f"rasterpos@{source.stem}")
        ElementTree.SubElement(test, "option", name="command", value=repr([str(folder / source.stem)]))
        ElementTree.SubElement(test, "option", name="run_concurrent", value="False")
        yield test


def write_profile(build: Path, route: str, only_ours: bool = False) -> Path:
    folder = build.resolve() / "piglit-tests"
    tests = [*([] if only_ours else piglit_tests(route)), *own_tests(folder)]
    root = ElementTree.Element("PiglitTestList", count=str(len(tests)), name="rasterpos")
    root.extend(tests)
    profile = folder / "rasterpos.xml.gz"
    profile.write_bytes(gzip.compress(ElementTree.tostring(root, encoding="utf-8")))
    return profile


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("route", choices=["driver", "preload"], nargs="?", default="driver")
    parser.add_argument("--only-ours", action="store_true", help="only the tests in piglit-tests/tests")
    arguments = parser.parse_args()
    print(write_profile(arguments.build, arguments.route, arguments.only_ours))
