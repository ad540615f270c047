"""Starts the X servers that people run old programs on. Each is reachable only from this machine."""

import os
import secrets
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path


def xvfb(depth=24, without=()):
    disabled = [word for name in without for word in ("-extension", name)]
    return ["Xvfb", "-screen", "0", f"1280x1024x{depth}", "-noreset", *disabled]


def tightvnc(depth, *options):
    fonts = "/usr/share/fonts/X11/misc/"
    return ["Xtightvnc", "-geometry", "1280x1024", "-depth", str(depth), "-localhost", "-fp", fonts, *options]


COMMANDS = {
    "plain": xvfb(),
    "no-glx": xvfb(without=["GLX"]),
    "no-shm": xvfb(without=["MIT-SHM"]),
    "depth-16": xvfb(depth=16),
    "vnc": tightvnc(24),
    "vnc-16": tightvnc(16),
    "vnc-bgr565": tightvnc(16, "-pixelformat", "bgr565"),
    "depth-8": xvfb(depth=8),
    "depth-15": xvfb(depth=15),
    "depth-30": xvfb(depth=30),
}
# As a server is to a program in a container. It has a segment under the number that a new container hands out first.
APART = ["unshare", "--ipc", *([] if os.geteuid() == 0 else ["--map-current-user"])]
OTHERS = {"no-render": xvfb(without=["MIT-SHM", "RENDER"]),
          "apart": [*APART, "sh", "-c", 'ipcmk --shmem 9000000 && exec "$@"', "sh", *xvfb()],
          # The recipe of docs/old-programs.md.
          "xephyr": ["Xephyr", "-screen", "1280x1024x8", "-noreset"]}
WITH_GLX = {"plain", "no-shm", "depth-16"}


def unused_number():
    # A server that has another /tmp, as outside a container, shows only by its abstract socket.
    sockets = Path("/proc/net/unix").read_text(errors="replace").split()
    return next(n for n in range(200, 400)
                if not os.path.lexists(f"/tmp/.X{n}-lock") and f"@/tmp/.X11-unix/X{n}" not in sockets)


def credentials(folder, kind, name):
    authority = folder / "Xauthority"
    authority.touch()
    subprocess.run(["xauth", "-f", authority, "add", name, ".", secrets.token_hex(16)], check=True)
    words = ["-auth", authority]
    if kind.startswith("vnc"):
        (folder / "passwd").write_bytes(secrets.token_bytes(8))
        words += ["-rfbauth", folder / "passwd"]
    return {"DISPLAY": name, "XAUTHORITY": str(authority)}, words


@contextmanager
def start(kind, inside=None):
    """Gives the variables that lead a program to the server. `inside` has those of the one that shows a nested one."""
    command = {**COMMANDS, **OTHERS}[kind]
    name = f":{unused_number()}"
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        display, secret = credentials(Path(folder), kind, name)
        server = subprocess.Popen([*command, name, "-nolisten", "tcp", *secret], stdout=log, stderr=log,
                                  env={**os.environ, **(inside or {})})
        try:
            deadline = time.monotonic() + 60
            while subprocess.run(["xdpyinfo"], env={**os.environ, **display}, capture_output=True).returncode != 0:
                if server.poll() is not None or time.monotonic() > deadline:
                    log.seek(0)
                    raise RuntimeError(f"The server {kind} did not start:\n{log.read()}")
                time.sleep(0.05)
            yield display
        finally:
            server.terminate()
            server.wait()
