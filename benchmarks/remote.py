"""Times remote.cpp over a slow link, on the system's Mesa and under the launcher with no flag.

Run it on a server without MIT-SHM, as memory could otherwise be shared past the relay.
"""

import argparse
import os
import subprocess
import time

from relay import slow_link

ROUND_TRIP = 0.030
BITS_PER_SECOND = 20e6


def measure(command: list[str], variables: dict[str, str]) -> dict[str, list[float]]:
    """For each scene its frames a second and kilobytes a frame; for the first frame, its seconds from the start."""
    results = {}
    start = time.perf_counter()
    with subprocess.Popen(command, env={**os.environ, **variables}, stdout=subprocess.PIPE, text=True) as program:
        for line in program.stdout or []:
            name, *figures = line.strip().split("\t")
            results[name] = [float(figure) for figure in figures] or [time.perf_counter() - start]
    if program.returncode != 0:
        raise SystemExit(f"{command[-1]} failed")
    return results


def cell(figures: list[float]) -> str:
    return f"{figures[0]:.2f} s" if len(figures) == 1 else f"{figures[0]:.1f} fps, {figures[1]:.1f} KB"


def print_table(title: str, launcher: str, program: str, variables: dict[str, str]) -> None:
    systems, ours = measure([program], variables), measure([launcher, program], variables)
    print(f"| {title} | The system's Mesa | Ours, with no flag | Speed-up |\n|---|--:|--:|--:|")
    for name, own in ours.items():
        ratio = systems[name][0] / own[0] if len(own) == 1 else own[0] / systems[name][0]
        print(f"| {name} | {cell(systems[name])} | {cell(own)} | {ratio:.1f}x |")
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher")
    parser.add_argument("program")
    arguments = parser.parse_args()
    with slow_link({"DISPLAY": os.environ["DISPLAY"]}, ROUND_TRIP, BITS_PER_SECOND) as link:
        title = f"{1000 * ROUND_TRIP:.0f} ms, {BITS_PER_SECOND / 1e6:.0f} Mbit/s"
        print_table(title, arguments.launcher, arguments.program, link.variables)
    print_table("No relay", arguments.launcher, arguments.program, {})


if __name__ == "__main__":
    main()
