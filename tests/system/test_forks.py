"""A child that is forked beside threads that are busy with GL can make a context and draw, in GLX, EGL and OSMesa."""

import pytest

from c_programs import APIS, DRAWING, LIBRARIES
from running import launch, output


@pytest.mark.parametrize("api", APIS)
def test_a_child_draws_although_its_parents_threads_were_drawing(api, route, display, build):
    source = DRAWING + APIS[api] + """
    static _Atomic int started, finished;
    static void* work(void* unused) {
      begin();
      ++started;
      for (int turn = 0; !finished; ++turn) {
        if (!draws(turn % 256)) abort();
        if (turn % 8 == 0 && REOPENS) end(), begin();
      }
    }
    int main(void) {
      pthread_t threads[2];
      int failures = 0;
      for (int i = 0; i < 2; ++i) pthread_create(threads + i, 0, work, 0);
      while (started < 2) usleep(1000);
      for (int i = 0; i < 12; ++i) {
        pid_t child = fork();
        if (child == 0) alarm(60), begin(), _exit(!draws(200 + i) || (end(), 0));
        failures += failed(child);
      }
      finished = 1;
      for (int i = 0; i < 2; ++i) pthread_join(threads[i], 0);
      return failures;
    }"""
    # Xlib's own locks are not safe across a fork, so its threads open no display meanwhile.
    program = build("program", source, f"-DREOPENS={int(api != 'glx')}", *LIBRARIES[api], "-pthread")
    output(launch(route, program, display=display, MESA_SHADER_CACHE_DISABLE="true"))


@pytest.mark.parametrize("api, search", [
    ("glx", 'glXGetProcAddress((const GLubyte*)"glBegin")'),
    ("osmesa", "OSMesaMakeCurrent(OSMesaGetCurrentContext(), pixels, GL_UNSIGNED_BYTE, 99, 99)"),
], ids=["glx", "osmesa"])
def test_a_child_loads_a_library_although_a_thread_was_searching_the_loaded_ones(api, search, route, display, build):
    source = DRAWING + APIS[api] + """
    #include <dlfcn.h>
    static _Atomic int searches;
    static void* work(void* unused) {
      for (begin();; ++searches) SEARCH;
    }
    int main(void) {
      pthread_create(&(pthread_t){0}, 0, work, 0);
      for (int i = 0; i < 200; ++i) {
        for (int before = searches; searches == before;) usleep(100);
        pid_t child = fork();
        if (child == 0) alarm(20), _exit(!dlopen("libresolv.so.2", RTLD_NOW));
        if (failed(child)) _exit(1);
      }
      _exit(0);
    }"""
    output(launch(route, build("program", source, f"-DSEARCH={search}", *LIBRARIES[api], "-pthread"), display=display))


@pytest.mark.parametrize("api", ["egl", "osmesa"])
def test_a_child_goes_on_with_its_parents_context_and_fills_the_shader_cache(api, build, tmp_path):
    source = DRAWING + APIS[api] + """
    int main(int count, char** words) {
      begin();
      if (!draws(1)) return 2;
      pid_t child = fork();
      if (child == 0) alarm(60), exit(count > 1 && (!draws(2) || usleep(500000)));
      return failed(child) || usleep(500000);
    }"""
    program = build("program", source, *LIBRARIES[api])

    def files_after(*words):
        output(launch(program, *words, MESA_SHADER_CACHE_DIR=tmp_path / "cache"))
        return sum(path.is_file() for path in (tmp_path / "cache").rglob("*"))

    assert files_after() < files_after("the child draws")
