"""A process that makes no GL call sees no difference, under the launcher or under a bare preload."""

import re
import socket
from pathlib import Path

import pytest

from running import LAUNCHER, PRELOAD, PRIVATE, VENDOR, launch, output, run
from x_servers import unused_number

PLUGIN_HOST = """#include <dlfcn.h>
int main(int count, char** words) {
  int status = 0;
  for (int i = 1; i < count; ++i) status |= ((int (*)(void))dlsym(dlopen(words[i], RTLD_NOW), "plugin_main"))();
  return status;
}"""


@pytest.fixture(params=[VENDOR, "--driver", "--preload", "bare"])
def start(request, display):
    if request.param == "bare":
        return lambda *words, **options: run(*words, display=display, LD_PRELOAD=PRELOAD, **options)
    return lambda *words, **options: launch(request.param, *words, display=display, **options)


def libraries_in(maps):
    return {Path(name).name for name in re.findall(r" (/\S+\.so\S*)$", maps, re.MULTILINE)}


@pytest.mark.parametrize("libraries", [[], ["-Wl,--no-as-needed", "-lGL"]], ids=["plain", "linked to libGL"])
def test_main_starts_with_no_error_pending(libraries, start, build):
    source = "#include <dlfcn.h>\n#include <errno.h>\nint main(void) { return errno != 0 || dlerror() != 0; }"
    assert start(build("program", source, *libraries)).returncode == 0


@pytest.mark.parametrize("sanitizer, wrapper", [
    ("address", []), ("address", ["env", "ASAN_OPTIONS=detect_leaks=0"]), ("thread", [])])
def test_a_sanitized_program_starts(sanitizer, wrapper, start, build):
    source = '#include <dlfcn.h>\nint main(void) { return dlopen("libm.so.6", RTLD_NOW) == 0; }'
    output(start(*wrapper, build("program", source, f"-fsanitize={sanitizer}")))


def test_a_sanitized_program_with_defaults_of_its_own_starts(route, display, build):
    source = 'const char* __asan_default_options(void) { return "detect_leaks=0"; }\nint main(void) { return 0; }'
    output(launch(route, build("program", source, "-fsanitize=address"), display=display))


def test_a_shell_gets_one_small_library_and_no_other(start):
    command = ["sh", "-c", "cat /proc/$$/maps"]
    (ours,) = libraries_in(output(start(*command))) - libraries_in(output(run(*command)))
    assert next(PRIVATE.rglob(ours)).stat().st_size < 2 << 20


def test_linking_libgl_does_not_load_mesa(start, build):
    source = 'int main(void) { return system("cat /proc/$PPID/maps"); }'
    program = build("program", source, "-Wl,--no-as-needed", "-lGL")
    loaded = libraries_in(output(start(program)))
    assert "libc.so.6" in loaded
    assert [name for name in loaded if "gallium" in name] == []


@pytest.mark.parametrize("function", ["MD5File", "XQueryColor", "glIsList"])
def test_each_plugin_keeps_its_own_function(function, start, build):
    source = "int %s(void) { return N; }\nint plugin_main(void) { return %s() != N || %s() != N; }" % ((function,) * 3)
    plugins = [build(f"plugin{number}.so", source, f"-DN={number}") for number in (1, 2)]
    assert start(build("host", PLUGIN_HOST), *plugins).returncode == 0


def test_a_plugin_reaches_an_xlib_that_its_host_lacks(start, build):
    source = """#include <X11/Xutil.h>
    int plugin_main(void) { int count = 0; XGetVisualInfo(XOpenDisplay(0), 0, 0, &count); return count == 0; }"""
    assert start(build("host", PLUGIN_HOST), build("plugin.so", source, "-lX11")).returncode == 0


def test_an_xlib_call_leaves_dlerror_alone(start, build):
    source = """#include <X11/Xlib.h>
    #include <dlfcn.h>
    int main(void) {
      Display* display = XOpenDisplay(0);
      dlopen("/absent.so", RTLD_NOW), XFlush(display), XQueryExtension(display, "GLX", &(int){0}, &(int){0}, &(int){0});
      return !dlerror();
    }"""
    output(start(build("program", source, "-lX11")))


def test_an_xlib_call_does_not_wait_for_a_library_that_is_loading(start, build):
    source = """#include <X11/Xlib.h>
    #include <pthread.h>
    static void* ask(void* unused) { return XSync(XOpenDisplay(0), False), unused; }
    __attribute__((constructor)) static void load(void) {
      pthread_t thread;
      alarm(60), pthread_create(&thread, 0, ask, 0), pthread_join(thread, 0);
    }
    int plugin_main(void) { return 0; }"""
    output(start(build("host", PLUGIN_HOST), build("plugin.so", source, "-lX11")))


def test_a_child_that_is_forked_beside_a_plugins_x_thread_can_load_a_library(start, build):
    source = """#include <X11/Xlib.h>
    #include <dlfcn.h>
    #include <pthread.h>
    static void* poll_events(void* display) { for (;;) XEventsQueued(display, QueuedAlready); }
    int plugin_main(void) {
      Display* display = XOpenDisplay(0);
      pthread_t thread;
      XEventsQueued(display, QueuedAlready), pthread_create(&thread, 0, poll_events, display), usleep(100000);
      int status = 0;
      for (int i = 0; i < 100 && status == 0; ++i, wait(&status))
        if (fork() == 0) alarm(20), _exit(!dlopen("libm.so.6", RTLD_NOW));
      _exit(status != 0);
    }"""
    output(start(build("host", PLUGIN_HOST), build("plugin.so", source, "-lX11")))


def test_a_plugin_in_the_place_of_a_closed_one_gets_its_own_function(start, build):
    source = "int XQueryColor(void) { return N; }\nint plugin_main(void) { return XQueryColor() != N; }"
    plugins = [build("first.so", source, "-DN=1"), build("second.so", "int other(void) {}\n" + source, "-DN=2")]
    host = """#include <dlfcn.h>
    int main(int count, char** name) {
      for (void* plugin; *++name; dlclose(plugin))
        if (((int (*)(void))dlsym(plugin = dlopen(*name, RTLD_NOW), "plugin_main"))()) return 1;
    }"""
    assert start(build("host", host), *plugins, *plugins).returncode == 0


def test_a_process_finds_no_function_of_a_library_that_it_lacks(route, display, build):
    source = """#include <dlfcn.h>
    int main(int count, char** name) { while (*++name) if (dlsym(RTLD_DEFAULT, *name)) puts(*name); }"""
    names = ["XFlush", "XQueryExtension", "xcb_query_extension", "glutCreateMenu", "glClear", "glXSwapBuffers"]
    found = output(launch(route, build("program", source), *names, display=display)).split()
    assert found == (["glClear", "glXSwapBuffers"] if route == "--preload" else [])


def test_dlopen_searches_the_runpath_of_its_caller(start, build):
    build("parts/libpart.so", "int part;")
    source = '#include <dlfcn.h>\nint plugin_main(void) { return dlopen("libpart.so", RTLD_NOW) == 0; }'
    assert start(build("host", PLUGIN_HOST), build("plugin.so", source, "-Wl,-rpath,$ORIGIN/parts")).returncode == 0


@pytest.mark.parametrize("path", [":/opt/lib", "/opt/lib:", "/a::/b", ":"])
def test_the_library_path_keeps_its_empty_entries(path, route, display):
    seen = output(launch(route, LAUNCHER, route, "printenv", "LD_LIBRARY_PATH", display=display, LD_LIBRARY_PATH=path))
    assert seen.split(":", 1)[1] == path + "\n"


def test_the_launcher_opens_no_display(route):
    number = unused_number()
    with socket.socket(socket.AF_UNIX, socket.SOCK_STREAM | socket.SOCK_NONBLOCK) as mute_server:
        mute_server.bind(f"\0/tmp/.X11-unix/X{number}")
        mute_server.listen()
        output(launch(route, "true", DISPLAY=f":{number}"))
        output(launch(route, "--env", DISPLAY=f":{number}"))
        with pytest.raises(BlockingIOError):
            mute_server.accept()


def test_the_launcher_leaves_no_process_and_no_descriptor(route, display, build):
    source = """#include <fcntl.h>
    int main(void) {
      int descriptors = 0;
      for (int number = 3; number < 1024; ++number) descriptors += fcntl(number, F_GETFD) != -1;
      printf("descriptors %d, child %d", descriptors, wait(0));
    }"""
    # Orphans become the children of such a process, as they do of a container's first.
    reaper = """#include <sys/prctl.h>
    int main(int count, char** words) { prctl(PR_SET_CHILD_SUBREAPER, 1), execv(words[1], words + 1); }"""
    result = run(build("reaper", reaper), LAUNCHER, route, build("program", source), display=display)
    assert output(result) == "descriptors 0, child -1"
