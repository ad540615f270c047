#!/usr/bin/python3
"""Times some workloads under another build's launcher, such as the portable archive's, beside this build's."""

import argparse
import subprocess
from pathlib import Path

WORKLOADS = ["positions-lit", "labels-lists", "labels-stencil", "glyph-images-tinted", "image-float-rgb",
             "geometry-only"]
ROUTES = ["--driver", "--preload"]
ROUNDS = 3


def milliseconds(launcher: Path, route: str, program: Path, workload: str) -> float:
    """Ours, in the first row of the program's table."""
    table = subprocess.check_output([launcher, route, program, workload, "1x"], text=True)
    return float(table.splitlines()[2].split("|")[4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("other", type=Path, help="the other launcher")
    arguments = parser.parse_args()
    program = arguments.build / "benchmarks/workloads"
    launchers = [arguments.build / "rasterpos-run", arguments.other]

    def ratio(workload: str, route: str) -> str:
        # In turns, so that a slow spell of the machine meets both.
        rounds = [[milliseconds(launcher, route, program, workload) for launcher in launchers] for _ in range(ROUNDS)]
        this, other = (min(times) for times in zip(*rounds))
        return f"{other / this:.2f}x"

    print("| Workload | Time over this build's, driver | Preload |\n|---|--:|--:|")
    for workload in WORKLOADS:
        print(f"| {workload} | {' | '.join(ratio(workload, route) for route in ROUTES)} |", flush=True)


if __name__ == "__main__":
    main()
