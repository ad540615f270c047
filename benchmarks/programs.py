"""Times real programs beside stock: a frame of Gmsh, and the start of a shell that never uses GL."""

import argparse
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from itertools import pairwise
from pathlib import Path

ROUTES = ["--driver", "--preload"]


def gmsh_frame(launcher: str, route: str, flags: str) -> tuple[float, str]:
    """The median milliseconds between frames, and the number of nodes."""
    command = [launcher, route, "gmsh", str(Path(__file__).resolve().with_name("node-labels.geo"))]
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "HOME": home, "RASTERPOS_DEBUG": flags}
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as gmsh:
            frames = [(time.perf_counter(), line) for line in gmsh.stdout or [] if line.startswith("frame")]
    return 1000 * statistics.median(b[0] - a[0] for a, b in pairwise(frames)), frames[0][1].split()[2]


def shell_start(prefix: list[str]) -> float:
    """The median milliseconds, in the environment that `prefix` gives its child."""
    listing = subprocess.check_output([*prefix, "env", "--null"], text=True)
    environment = dict(entry.split("=", 1) for entry in listing.split("\0") if entry)
    times = []
    for _ in range(300):
        start = time.perf_counter()
        subprocess.run(["/bin/sh", "-c", ":"], env=environment, check=True)
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher")
    launcher = parser.parse_args().launcher
    print("| Program | Route | Stock, ms | Ours, ms | Speed-up |\n|---|---|--:|--:|--:|")
    for route in ROUTES if shutil.which("gmsh") else []:
        (stock, nodes), (ours, _) = gmsh_frame(launcher, route, "stock"), gmsh_frame(launcher, route, "")
        print(f"| Gmsh, {nodes} node labels | {route[2:]} | {stock:.1f} | {ours:.1f} | {stock / ours:.1f}x |")
    for route in ROUTES:
        plain, ours = shell_start([]), shell_start([launcher, route])
        print(f"| Starting `sh -c :` | {route[2:]} | {plain:.2f} | {ours:.2f} | {plain / ours:.2f}x |")


if __name__ == "__main__":
    main()
