"""rasterpos-run --headless: a private X server that lasts as long as the program."""

import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from running import LAUNCHER, PROGRAMS, drew_one_glyph, environment, launch, output, run


def children_of(pid):
    return [int(word) for word in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.fixture
def job(tmp_path):
    """A launcher whose program has started, and ends with 42 at SIGUSR1."""
    script = 'trap "exit 42" USR1; echo "$DISPLAY" "$XAUTHORITY"; while :; do sleep 0.05; done'
    with subprocess.Popen([LAUNCHER, "--headless", "sh", "-c", script], env=environment(TMPDIR=tmp_path),
                          stdout=subprocess.PIPE, text=True) as process:
        process.display, process.authority = process.stdout.readline().split()
        process.children = children_of(process.pid)
        yield process
        process.kill()


def test_a_glx_program_draws_with_no_display(route):
    assert drew_one_glyph(launch(route, "--headless", "--stats", PROGRAMS / "linked-gl"))
    assert "context: GLX" in output(launch(route, "--headless", "--check"))


def test_it_passes_on_the_streams_and_the_status_and_says_nothing_itself():
    result = subprocess.run([LAUNCHER, "--headless", "sh", "-c", "cat; exit 7"], env=environment(), input="words",
                            capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (7, "words", "")
    assert launch("--headless", "no-such-program").returncode == 127


def test_the_program_inherits_no_file_and_no_blocked_signal():
    script = "grep -E '^Sig(Blk|Ign)' /proc/self/status; ls /proc/self/fd"
    assert output(launch("--headless", "sh", "-c", script)) == output(launch("sh", "-c", script))


def test_it_replaces_the_users_displays(display):
    seen = output(launch("--headless", "sh", "-c", 'echo "$DISPLAY" "$WAYLAND_DISPLAY"', display=display,
                         WAYLAND_DISPLAY="wayland-0")).split()
    assert len(seen) == 1 and seen != [display["DISPLAY"]]


def test_only_the_holder_of_the_key_gets_in(job):
    assert Path(job.authority).stat().st_mode & 0o077 == 0
    assert run("xdpyinfo", DISPLAY=job.display, XAUTHORITY=job.authority).returncode == 0
    assert run("xdpyinfo", DISPLAY=job.display, XAUTHORITY=os.devnull).returncode != 0


@pytest.mark.parametrize("sent, status", [(signal.SIGUSR1, 42), (signal.SIGTERM, -signal.SIGTERM),
                                          (signal.SIGHUP, -signal.SIGHUP)])
def test_a_signal_reaches_the_program_and_nothing_stays(job, tmp_path, sent, status):
    job.send_signal(sent)
    assert job.wait(timeout=60) == status
    assert len(job.children) == 2 and not any(map(is_running, job.children))
    assert list(tmp_path.iterdir()) == [] and not Path("/tmp/.X11-unix/X" + job.display[1:]).exists()


def test_a_killed_launcher_takes_the_program_and_the_server_with_it(job):
    job.kill()
    deadline = time.monotonic() + 60
    while any(map(is_running, job.children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert len(job.children) == 2 and not any(map(is_running, job.children))


def test_jobs_that_start_together_each_get_a_server():
    script = 'xdpyinfo >/dev/null && echo "$DISPLAY"'
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(lambda _: launch("--headless", "sh", "-c", script), range(8))
    assert all(output(result).startswith(":") for result in results)


def stand_in_server(folder, script):
    (folder / "Xvfb").write_text("#!/bin/sh\n" + script)
    (folder / "Xvfb").chmod(0o700)


def test_a_server_that_loses_its_number_is_started_with_another(tmp_path):
    stand_in_server(tmp_path, f'mkdir "$0.tried" 2>/dev/null && exit 1; PATH={os.environ["PATH"]} exec Xvfb "$@"')
    assert drew_one_glyph(launch("--headless", "--stats", PROGRAMS / "linked-gl", PATH=f"{tmp_path}:/usr/bin:/bin"))


def test_it_says_why_there_is_no_server(tmp_path):
    result = launch("--headless", "/bin/echo", "ran", PATH=tmp_path)
    assert (result.returncode, result.stdout) == (1, "") and "Xvfb, and there is none on PATH" in result.stderr
    stand_in_server(tmp_path, "echo no keymap >&2; exit 1")
    result = launch("--headless", "/bin/echo", "ran", PATH=tmp_path)
    assert (result.returncode, result.stdout) == (1, "") and "It said:\nno keymap" in result.stderr
