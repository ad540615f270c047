"""Times the frames of the real programs that are installed, beside the system's Mesa, and the start of a shell."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from itertools import islice, pairwise, product
from pathlib import Path

FRAMES = 20
ROUNDS = 3
SCRIPTS = Path(__file__).resolve().with_name("scripts")


def frame_time(command: list[str], cache: str) -> tuple[float, str]:
    """The median milliseconds between the program's frames, and how many of what they have."""
    # FreeCAD's frames are so short that 20 would all fall while its shaders are being optimized.
    count = 5 * FRAMES if "freecad" in command else FRAMES
    with tempfile.TemporaryDirectory() as home:
        # FreeCAD rewrites its settings.
        shutil.copy(SCRIPTS / "freecad.cfg", home)
        environment = {**os.environ, "HOME": home, "XDG_CACHE_HOME": cache, "FRAMES": str(count)}
        # Magic quits at the end of its input, so that stays open until the last frame.
        with subprocess.Popen(command, env=environment, cwd=home, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True) as program:
            lines = (line for line in program.stdout or [] if line.startswith("frame"))
            frames = [(time.perf_counter(), line) for line in islice(lines, count)]
            program.communicate()
    return 1000 * statistics.median(b[0] - a[0] for a, b in pairwise(frames)), frames[0][1].split(maxsplit=2)[2].strip()


def programs(build: Path) -> dict[str, list[str]]:
    """Those that are installed."""
    gmsh = ["gmsh", f"{SCRIPTS}/node-labels.geo"]
    coin = [str(build / "tests/toolkits/coin"), "frames"]
    commands = {
        "Gmsh": gmsh,
        "Gmsh, antialiased": [*gmsh, "-string", "General.Antialiasing=1;"],
        "Coin3D": coin,
        "Coin3D, multisampled": [*coin, "samples"],
        "Magic": ["magic", "-d", "OGL", "-noconsole", "-T", "scmos", f"{SCRIPTS}/layout.tcl"],
        "FreeCAD": ["freecad", "-u", "freecad.cfg", f"{SCRIPTS}/freecad_view.py"],
        "ParaView": ["paraview", "--dr", f"--script={SCRIPTS}/paraview_view.py"],
    }
    if find_spec("vtkmodules"):
        for name, scene in {"VTK, empty": "empty", "VTK, a mesh": "mesh", "VTK, a volume": "volume"}.items():
            commands[name] = [sys.executable, f"{SCRIPTS}/vtk_view.py", scene]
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
    launcher = os.path.abspath(parser.parse_args().launcher)
    print("| Program | A frame has | The system's Mesa, ms | Ours, ms | Speed-up |\n|---|---|--:|--:|--:|")
    for name, command in programs(Path(launcher).parent).items():
        with tempfile.TemporaryDirectory() as cache:
            rounds = [(frame_time(command, cache), frame_time([launcher, *command], cache)) for _ in range(ROUNDS)]
        (system, content), (ours, _) = (min(side) for side in zip(*rounds))
        print(f"| {name} | {content} | {system:.1f} | {ours:.1f} | {system / ours:.1f}x |", flush=True)
    print("\n| Starting `sh -c :` | Without us, ms | With us, ms | Speed-up |\n|---|--:|--:|--:|")
    for route in ["", "--driver", "--preload"]:
        plain, ours = shell_starts([launcher, *route.split()])
        print(f"| {route[2:] or 'vendor'} | {plain:.2f} | {ours:.2f} | {plain / ours:.2f}x |")


if __name__ == "__main__":
    main()
