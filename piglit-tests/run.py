#!/usr/bin/python3
"""Runs Piglit under rasterpos on an Xvfb of its own, and compares the results with a baseline."""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import outcomes
from make_profile import write_profile

XVFB = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset"]


def piglit(launcher: list[str], arguments: list[str], results: Path, variables: dict[str, str]) -> None:
    environment = {**os.environ, "PIGLIT_COMPRESSION": "bz2", "PIGLIT_PLATFORM": "glx", **variables}
    subprocess.run([*XVFB, *launcher, "piglit", *arguments, str(results)], env=environment, check=False)
    if not outcomes.results_file(results).exists():
        raise SystemExit(f"Piglit left no results in {results}")


def start(profile: str, selection: list[str]) -> list[str]:
    progress = "quiet" if sys.stdout.isatty() else "dummy"
    return ["run", "--overwrite", "--timeout", "300", "--log-level", progress, *selection, profile]


def report(title: str, folder: Path, results: outcomes.Outcomes, baseline: outcomes.Outcomes) -> bool:
    changed = outcomes.differences(results, baseline)
    worse = [name for name, (status, before) in changed.items() if outcomes.is_worse(status, before)]
    for name, output in outcomes.read_output(folder, worse).items():
        print(f"--- {name}\n{output[-3000:]}")
    for name, (status, before) in changed.items():
        print(f"{'WORSE ' if name in worse else 'better'} {before} -> {status}: {name}")
    skipped = sum(results.get(name) == status == "skip" for name, status in baseline.items())
    print(f"{title}: {len(baseline) - len(worse) - skipped} passed, {len(worse)} failed, {skipped} skipped")
    return not worse


def sanitizer_variables() -> dict[str, str]:
    suppressions = Path(__file__).resolve().with_name("leaks.supp")
    return {
        # The launcher preloads a library, which would have to be ASan's for this check to pass.
        "ASAN_OPTIONS": "verify_asan_link_order=0:allocator_may_return_null=1",
        "LSAN_OPTIONS": f"suppressions={suppressions}:print_suppressions=0",
        "RASTERPOS_TEST_SEEDS": "1",
        # Mesa's other kind of shader cache leaks, in a function too general to suppress.
        "MESA_DISK_CACHE_MULTI_FILE": "true",
    }


def skipped_by_the_system(profile: Path, names: list[str], folder: Path) -> outcomes.Outcomes:
    """The driver can only offer the configs of the X server's GLX, and Debian 13's has none with samples."""
    if not names:
        return {}
    selection = ["--include-tests", f"^({'|'.join(map(re.escape, names))})$"]
    piglit([], start(str(profile), selection), folder, {"LIBGL_ALWAYS_SOFTWARE": "1", **sanitizer_variables()})
    return {name: status for name, status in outcomes.read_results(folder).items() if status == "skip"}


def run_profile(build: Path, route: str, checked: bool) -> bool:
    folder = build / "piglit-results" / route
    profile = write_profile(build, route, only_ours=checked)
    variables = sanitizer_variables() if checked else {}
    # The module is the same on both routes. Only these suites show the sanitizers anything new on the second.
    selection = ["--include-tests", "@(glx|stress|frontend|index)"] if checked and route == "preload" else []
    piglit([str(build / "rasterpos-run"), f"--{route}"], start(str(profile), selection), folder, variables)
    results = outcomes.read_results(folder)
    baseline = {name: "pass" for name in results if name.startswith("rasterpos@")}
    if not checked:
        baseline.update(outcomes.read_expectation(route))
    if route == "driver":
        new_skips = [name for name, status in baseline.items() if results.get(name) == "skip" != status]
        baseline.update(skipped_by_the_system(profile, new_skips, folder.with_name("system")))
    return report(f"Piglit, {route}{', sanitized' if checked else ''}", folder, results, baseline)


def run_quick_gl(build: Path, route: str) -> bool:
    library = build / "src" / ("libgallium_rasterpos.so" if route == "driver" else "libGL_rasterpos.so")
    # Named for the library, so that a run is never resumed with another build.
    parent = build / "piglit-results" / f"quick_gl-{hashlib.sha256(library.read_bytes()).hexdigest()[:12]}"
    launcher = [str(build / "rasterpos-run"), f"--{route}"]
    for name, flags in (("stock", "stock"), ("module", "")):
        folder = parent / name
        if outcomes.results_file(folder).exists():
            continue
        resumable = (folder / "metadata.json").exists()
        if not resumable:
            shutil.rmtree(folder, ignore_errors=True)
        print(f"{'Resuming' if resumable else 'Starting'} quick_gl in {folder}", flush=True)
        piglit(launcher, ["resume"] if resumable else start("quick_gl", []), folder, {"RASTERPOS_DEBUG": flags})
    results, baseline = (outcomes.read_results(parent / name, with_subtests=True) for name in ("module", "stock"))
    return report(f"quick_gl against stock, {route}", parent / "module", results, baseline)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("route", choices=["driver", "preload"])
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--checked", action="store_true", help="only our own tests, in a build with -Dchecked=true")
    kind.add_argument("--full", action="store_true", help="all of quick_gl, against RASTERPOS_DEBUG=stock; resumes")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if arguments.full:
        return 0 if run_quick_gl(build, arguments.route) else 1
    return 0 if run_profile(build, arguments.route, arguments.checked) else 1


if __name__ == "__main__":
    sys.exit(main())
