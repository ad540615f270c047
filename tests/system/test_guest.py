"""A process that makes no GL call sees no difference, under the launcher or under a bare preload."""

import re
from pathlib import Path

import pytest

from running import LAUNCHER, PRELOAD, PRIVATE, launch, output, run

PLUGIN_HOST = """#include <dlfcn.h>
int main(int count, char** words) {
  int status = 0;
  for (int i = 1; i < count; ++i) status |= ((int (*)(void))dlsym(dlopen(words[i], RTLD_NOW), "plugin_main"))();
  return status;
}"""


@pytest.fixture(params=["--driver", "--preload", "bare"])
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


def test_dlopen_searches_the_runpath_of_its_caller(start, build):
    build("parts/libpart.so", "int part;")
    source = '#include <dlfcn.h>\nint plugin_main(void) { return dlopen("libpart.so", RTLD_NOW) == 0; }'
    assert start(build("host", PLUGIN_HOST), build("plugin.so", source, "-Wl,-rpath,$ORIGIN/parts")).returncode == 0


@pytest.mark.parametrize("path", [":/opt/lib", "/opt/lib:", "/a::/b", ":"])
def test_the_library_path_keeps_its_empty_entries(path, route, display):
    seen = output(launch(route, LAUNCHER, route, "printenv", "LD_LIBRARY_PATH", display=display, LD_LIBRARY_PATH=path))
    assert seen.split(":", 1)[1] == path + "\n"


@pytest.mark.parametrize("options", [[], ["--driver"], ["--preload"]])
def test_the_launchers_look_does_not_end_a_server_and_leaves_nothing_behind(options, build):
    source = """#include <X11/Xlib.h>
    #include <fcntl.h>
    #include <sys/wait.h>
    #include <unistd.h>
    int main(void) {
      int descriptors = 0;
      for (int number = 3; number < 1024; ++number) descriptors += fcntl(number, F_GETFD) != -1;
      usleep(300000);
      printf("descriptors %d, child %d, display %d", descriptors, wait(0), XOpenDisplay(0) != 0);
    }"""
    program = build("program", source, "-lX11")
    on_own_server = ["xvfb-run", "--auto-servernum", "--server-args", "-screen 0 320x240x24 -terminate"]
    expected = run(*on_own_server, program).stdout
    assert expected.endswith("child -1, display 1")
    assert run(*on_own_server, LAUNCHER, *options, program).stdout == expected
