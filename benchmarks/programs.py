"""Times real programs beside unpatched Mesa: frames of Gmsh, Coin3D and Magic, and the start of a shell without GL."""

import argparse
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from itertools import islice, pairwise, product
from pathlib import Path

FRAMES = 20
ROUTES = ["--driver", "--preload"]
UNPATCHED = str(Path(__file__).resolve().parents[1] / "scripts/unpatched")


def frame_time(command: list[str]) -> tuple[float, str]:
    """The median milliseconds between the program's frames, and how many of what they have."""
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "HOME": home}
        # Magic quits at the end of its input, so that stays open until the last frame.
        with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              text=True) as program:
            lines = (line for line in program.stdout or [] if line.startswith("frame"))
            frames = [(time.perf_counter(), line) for line in islice(lines, FRAMES)]
            program.communicate()
    return 1000 * statistics.median(b[0] - a[0] for a, b in pairwise(frames)), frames[0][1].split(maxsplit=2)[2].strip()


def programs(build: Path) -> dict[str, list[str]]:
    """Those that are installed."""
    gmsh = ["gmsh", str(Path(__file__).resolve().with_name("node-labels.geo"))]
    coin = [str(build / "tests/toolkits/coin"), "frames"]
    layout = str(Path(__file__).resolve().with_name("layout.tcl"))
    commands = {
        "Gmsh": gmsh,
        "Gmsh, antialiased": [*gmsh, "-string", "General.Antialiasing=1;"],
        "Coin3D": coin,
        "Coin3D, multisampled": [*coin, "samples"],
        "Magic": ["magic", "-d", "OGL", "-noconsole", "-T", "scmos", layout],
    }
    return {name: command for name, command in commands.items() if shutil.which(command[0])}


def environment_under(prefix: list[str]) -> dict[str, str]:
    listing = subprocess.check_output([*prefix, "env", "--null"], text=True)
    return dict(entry.split("=", 1) for entry in listing.split("\0") if entry)


def shell_starts(prefix: list[str]) -> list[float]:
    """The median milliseconds without and with the environment that `prefix` gives its child, measured in turns."""
    environments = [environment_under([]), environment_under(prefix)]
    times: list[list[float]] = [[], []]
    for _, (environment, own_times) in product(range(1000), zip(environments, times)):
        start = time.perf_counter()
        subprocess.run(["/bin/sh", "-c", ":"], env=environment, check=True)
        own_times.append(time.perf_counter() - start)
    return [1000 * statistics.median(each) for each in times]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher")
    launcher = parser.parse_args().launcher
    print("| Program | Route | Stock, ms | Ours, ms | Speed-up |\n|---|---|--:|--:|--:|")
    for (name, command), route in product(programs(Path(launcher).resolve().parent).items(), ROUTES):
        (stock, content), (ours, _) = (frame_time([*prefix, *command]) for prefix in ([UNPATCHED], [launcher, route]))
        print(f"| {name}, {content} | {route[2:]} | {stock:.1f} | {ours:.1f} | {stock / ours:.1f}x |")
    for route in ["", *ROUTES]:
        plain, ours = shell_starts([launcher, *route.split()])
        print(f"| Starting `sh -c :` | {route[2:] or 'vendor'} | {plain:.2f} | {ours:.2f} | {plain / ours:.2f}x |")


if __name__ == "__main__":
    main()
