"""The shader cache waits for nobody, leaves the caches of other Mesas alone, and holds both stages of a shader."""

import fcntl
import os
from contextlib import ExitStack

import pytest

from c_programs import APIS, DRAWING, LIBRARIES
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


def test_quick_code_from_the_cache_is_optimized_later(build, tmp_path):
    # One pixel is too little work to have the shaders optimized. The cache is written by a thread.
    source = DRAWING + APIS["egl"] + """
    int main(void) {
      begin();
      glViewport(50, 50, 1, 1);
      return !draws(7) || usleep(500000);
    }"""
    program = build("program", source, *LIBRARIES["egl"])

    def cached_bytes_after(flags):
        output(launch(program, MESA_SHADER_CACHE_DIR=tmp_path / "cache", LP_NUM_THREADS=0, RASTERPOS_DEBUG=flags))
        return sum(path.stat().st_size for path in (tmp_path / "cache").rglob("*") if path.is_file())

    quick = cached_bytes_after("")
    optimized = cached_bytes_after("allshadershot")
    assert optimized > quick
    assert cached_bytes_after("allshadershot") == optimized


@pytest.mark.parametrize("ending", ["", "end();"])
@pytest.mark.parametrize(("api", "count"), [("egl", 1), ("egl", 20), ("osmesa", 2)])
def test_a_program_ends_while_its_shaders_are_being_optimized(api, count, ending, build):
    source = DRAWING + APIS[api] + """
    int main(void) {
      int failures = 0;
      begin();
      for (int green = 0; green < COUNT; ++green) failures += !draws(green);
      """ + ending + "return failures; }"
    program = build("program", source, f"-DCOUNT={count}", *LIBRARIES[api])
    for _ in range(5):
        result = launch("timeout", 60, program, MESA_SHADER_CACHE_DISABLE="true", RASTERPOS_DEBUG="allshadershot")
        assert (result.returncode, result.stderr) == (0, "")
