"""The shader cache waits for nobody, and leaves the caches of other Mesas alone."""

import fcntl
import os
from contextlib import ExitStack

from running import PROGRAMS, launch, output


def draw(route, display, cache, **variables):
    output(launch(route, "timeout", 60, PROGRAMS / "linked-gl", display=display, XDG_CACHE_HOME=cache, **variables))


def test_locks_that_a_stopped_job_holds_stop_nothing(route, display, tmp_path):
    draw(route, display, tmp_path)
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert files
    with ExitStack() as held:
        for path in files:
            fcntl.flock(held.enter_context(path.open("rb")), fcntl.LOCK_EX)
        draw(route, display, tmp_path)


def test_an_old_cache_of_another_mesa_stays(route, display, tmp_path):
    folder = tmp_path / "mesa_shader_cache"
    (folder / "ab").mkdir(parents=True)
    (folder / "ab/shader").touch()
    for variables in ({}, {"MESA_DISK_CACHE_MULTI_FILE": "0"}):
        (folder / "marker").touch()
        os.utime(folder / "marker", (0, 0))
        draw(route, display, tmp_path, **variables)
        assert (folder / "ab/shader").exists()
