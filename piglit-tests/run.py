#!/usr/bin/python3
"""Runs Piglit under rasterpos on an Xvfb of its own, and compares the results with a baseline."""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

import outcomes
from make_profile import write_profile

XVFB = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset"]
ROOT = Path(__file__).resolve().parents[1]
UNPATCHED = [str(ROOT / "scripts/unpatched")]
NO_SUCH_MESA = 77


def piglit(launcher: list[str], arguments: list[str], results: Path, variables: dict[str, str]) -> None:
    environment = {**os.environ, "PIGLIT_COMPRESSION": "bz2", "PIGLIT_PLATFORM": "glx", **variables}
    subprocess.run([*XVFB, *launcher, "piglit", *arguments, str(results)], env=environment, check=False)
    if not outcomes.results_file(results).exists():
        raise SystemExit(f"Piglit left no results in {results}")


def start(profile: str, selection: list[str]) -> list[str]:
    progress = "quiet" if sys.stdout.isatty() else "dummy"
    return ["run", "--overwrite", "--timeout", "300", "--log-level", progress, *selection, profile]


def name_skips(names: Iterable[str]) -> None:
    for name in names:
        print(f"SKIPPED {name}")


def print_counts(title: str, passed: int, failed: int, skipped: int) -> None:
    print(f"{title}: {passed} passed, {failed} failed, {skipped} skipped")


def lacks_unpatched_mesa() -> bool:
    return subprocess.run([*UNPATCHED, "true"], check=False).returncode == NO_SUCH_MESA


def report(title: str, folder: Path, results: outcomes.Outcomes, baseline: outcomes.Outcomes) -> bool:
    changed = outcomes.differences(results, baseline)
    worse = [name for name, (status, before) in changed.items() if outcomes.is_worse(status, before)]
    for name, output in outcomes.read_output(folder, worse).items():
        print(f"--- {name}\n{output[-3000:]}")
    for name, (status, before) in changed.items():
        print(f"{'WORSE ' if name in worse else 'better'} {before} -> {status}: {name}")
    skipped = sum(results.get(name) == status == "skip" for name, status in baseline.items())
    if skipped:
        name_skips([f"{skipped} tests of what llvmpipe or the X server lacks, which the results in {folder} name"])
    print_counts(title, len(baseline) - len(worse) - skipped, len(worse), skipped)
    return not worse


# Piglit's framework frees nothing at its end. The launcher preloads a library before ASan's.
SANITIZER_VARIABLES = {"ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0"}


def skipped_by_the_system(profile: Path, names: list[str], folder: Path) -> outcomes.Outcomes:
    """The driver can only offer the configs of the X server's GLX, and Debian 13's has none with samples."""
    if not names:
        return {}
    selection = ["--include-tests", f"^({'|'.join(map(re.escape, names))})$"]
    piglit([], start(str(profile), selection), folder, {"LIBGL_ALWAYS_SOFTWARE": "1", **SANITIZER_VARIABLES})
    return {name: status for name, status in outcomes.read_results(folder).items() if status == "skip"}


def run_profile(build: Path, route: str, checked: bool) -> bool:
    folder = build / "piglit-results" / route
    profile = write_profile(build, route, only_ours=checked)
    piglit([str(build / "rasterpos-run"), f"--{route}"], start(str(profile), []), folder, SANITIZER_VARIABLES)
    results = outcomes.read_results(folder)
    baseline = {name: "pass" for name in results if name.startswith("rasterpos@")}
    if not checked:
        baseline.update(outcomes.read_expectation(route))
    if route == "driver":
        new_skips = [name for name, status in baseline.items() if results.get(name) == "skip" != status]
        shared_skips = skipped_by_the_system(profile, new_skips, folder.with_name("system"))
        name_skips(shared_skips)
        baseline.update(shared_skips)
    return report(f"Piglit, {route}{', sanitized' if checked else ''}", folder, results, baseline)


def run_on_unpatched(build: Path) -> bool:
    """Each of our tests shows a fault of Mesa's, so none may pass."""
    folder = build / "piglit-results" / "unpatched"
    piglit(UNPATCHED, start(str(write_profile(build, "driver", only_ours=True)), []), folder, {})
    results = outcomes.read_results(folder)
    for name, status in sorted(results.items()):
        print(f"{status:6} {name}")
    faults = sum(status in ("fail", "crash") for status in results.values())
    missed = sum(status == "pass" for status in results.values())
    skipped = [name for name, status in results.items() if status == "skip"]
    name_skips(skipped)
    print_counts("Our Piglit tests show their faults on unpatched Mesa", faults, missed, len(skipped))
    return faults > 0 and missed == 0


def run_quick_gl(build: Path, route: str) -> bool:
    library = build / "src/libgallium_rasterpos.so"
    # Named for the library, so that a run is never resumed with another build.
    parent = build / "piglit-results" / f"quick_gl-{hashlib.sha256(library.read_bytes()).hexdigest()[:12]}"
    for name, launcher in (("stock", UNPATCHED), ("module", [str(build / "rasterpos-run"), f"--{route}"])):
        folder = parent / name
        if outcomes.results_file(folder).exists():
            continue
        resumable = (folder / "metadata.json").exists()
        if not resumable:
            shutil.rmtree(folder, ignore_errors=True)
        print(f"{'Resuming' if resumable else 'Starting'} quick_gl in {folder}", flush=True)
        piglit(launcher, ["resume"] if resumable else start("quick_gl", []), folder, {})
    results, baseline = (outcomes.read_results(parent / name, with_subtests=True) for name in ("module", "stock"))
    return report(f"quick_gl against stock, {route}", parent / "module", results, baseline)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("route", choices=["driver", "preload", "unpatched"],
                        help="on unpatched Mesa only our own tests run, and they must fail")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--checked", action="store_true", help="only our own tests, in a build with -Dchecked=true")
    kind.add_argument("--full", action="store_true", help="all of quick_gl, against unpatched Mesa; resumes")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if (arguments.route == "unpatched" or arguments.full) and lacks_unpatched_mesa():
        name_skips(["the comparison with unpatched Mesa, which this system lacks"])
        print_counts("Piglit", 0, 0, 1)
        return 0
    if arguments.route == "unpatched":
        return 0 if run_on_unpatched(build) else 1
    if arguments.full:
        return 0 if run_quick_gl(build, arguments.route) else 1
    return 0 if run_profile(build, arguments.route, arguments.checked) else 1


if __name__ == "__main__":
    sys.exit(main())
