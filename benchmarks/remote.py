"""Times the scenes of remote.cpp over slow links, on the system's Mesa and under the launcher.

Run it on a server without MIT-SHM, as memory could otherwise be shared past the relay.
"""

import argparse
import os
import re
import subprocess
import time

from relay import slow_link

ROUND_TRIP = 0.030
# Bits a second, and whether they are deflated.
LINKS = {"20 Mbit/s": (20e6, False), "20 Mbit/s, compressed": (20e6, True), "2 Mbit/s, compressed": (2e6, True)}
SCENES = {
    "label": "One label changes",
    "wireframe": "A wireframe rotates",
    "layout": "A layout pans",
    "faces": "Shaded faces rotate",
    "facets": "Coloured facets rotate",
    "noise": "Noise",
}


def run(command: list[str], variables: dict[str, str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, env={**os.environ, **variables}, capture_output=True, text=True, check=True)


def frame_rate(command: list[str], variables: dict[str, str]) -> float:
    """Of the frames that reached the window."""
    result = run(command, variables)
    swaps, seconds = map(float, result.stdout.split())
    dropped = re.search(r"frames-dropped (\d+)", result.stderr)
    return (swaps - int(dropped[1] if dropped else 0)) / seconds


def seconds_of(command: list[str], variables: dict[str, str]) -> float:
    start = time.perf_counter()
    run(command, variables)
    return time.perf_counter() - start


def print_table(title: str, launcher: str, program: str, variables: dict[str, str]) -> str:
    """Returns the link's row in the table of first frames."""
    print(f"| {title} | The system's Mesa | Ours | Speed-up | With `--exact-frames` | Its speed-up |")
    print("|---|--:|--:|--:|--:|--:|")
    commands = [[program], [launcher, "--stats", program], [launcher, "--stats", "--exact-frames", program]]
    for scene, name in SCENES.items():
        # One exact frame of it takes 14 seconds there.
        if scene == "noise" and title.startswith("2 Mbit/s"):
            continue
        system, ours, exact = (frame_rate([*command, scene], variables) for command in commands)
        print(f"| {name} | {system:.2f} | {ours:.1f} | {ours / system:.1f}x | {exact:.2f} | {exact / system:.1f}x |",
              flush=True)
    system, ours = (seconds_of([*command, "first"], variables) for command in commands[:2])
    print()
    return f"| {title} | {system:.2f} | {ours:.2f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher")
    parser.add_argument("program")
    arguments = parser.parse_args()
    first_frames = ["| From the start to the first frame | The system's Mesa, s | Ours, s |", "|---|--:|--:|"]
    for title, (rate, compresses) in LINKS.items():
        with slow_link({"DISPLAY": os.environ["DISPLAY"]}, ROUND_TRIP, rate, compresses) as link:
            first_frames.append(print_table(title, arguments.launcher, arguments.program, link.variables))
    first_frames.append(print_table("No relay", arguments.launcher, arguments.program, {}))
    print("\n".join(first_frames))


if __name__ == "__main__":
    main()
