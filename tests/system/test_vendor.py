"""With no flag we are a vendor of glvnd's: we stand in front of no GL name, and choose a GLX for each display."""

import re

import pytest

from running import PROGRAMS, drew_one_glyph, launch, output, run, traced

LINKED = PROGRAMS / "linked-gl"
VIEWS = """#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>
typedef struct { Display* display; Window window; GLXContext context; } View;
static View open_view(Display* display, int* wanted) {
  XVisualInfo* visual = glXChooseVisual(display, 0, wanted);
  XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, RootWindow(display, 0), visual->visual, 0)};
  Window window = XCreateWindow(display, RootWindow(display, 0), 0, 0, 16, 16, 0, visual->depth, InputOutput,
                                visual->visual, CWColormap | CWBorderPixel, &attributes);
  XMapRaised(display, window);
  return (View){display, window, glXCreateContext(display, visual, 0, True)};
}
static void bind(View view) { glXMakeCurrent(view.display, view.window, view.context); }
static void show(View view) {
  glClear(GL_COLOR_BUFFER_BIT);
  glXSwapBuffers(view.display, view.window);
  glFinish();
  printf("%lx ", XGetPixel(XGetImage(view.display, view.window, 8, 8, 1, 1, AllPlanes, ZPixmap), 0, 0) & 0xffffff);
}
static int rgba[] = {GLX_RGBA, GLX_RED_SIZE, 8, GLX_DOUBLEBUFFER, None};
"""
ONE_FRAME = VIEWS + "int main(void) { View view = open_view(XOpenDisplay(0), rgba); bind(view), show(view); }"


@pytest.fixture(params=["plain", "no-shm", "no-glx"])
def display(request, server):
    return server(request.param)


@pytest.mark.parametrize("kind, choice", [
    ("plain", "Mesa's, because the X server has GLX"), ("no-shm", "ours, because Mesa's could not share memory"),
    ("no-glx", "ours, because the X server has no GLX"), ("vnc", "ours, because the X server has no GLX"),
    ("depth-8", "ours, because the X server")])
def test_the_trace_gives_the_reason_for_the_glx(kind, choice, server):
    (line,) = traced(launch(LINKED, display=server(kind), RASTERPOS_DEBUG="trace"), "glx: ")
    assert line.startswith("glx: " + choice)


def test_the_trace_has_each_call_with_its_result(route, server, build):
    result = launch(route, build("program", ONE_FRAME, "-lGL", "-lX11"), display=server("plain"),
                    RASTERPOS_DEBUG="trace")
    patterns = [r"glXChooseVisual\(0x\w+, 0, \{0x4, 0x8 8, 0x5, None\}\) = visual 0x\w+",
                r"glXCreateContext\(0x\w+, visual 0x\w+, NULL, 1\) = 0x\w+",
                r"glXMakeCurrent\(0x\w+, 0x\w+, 0x\w+\) = 1", r"glXSwapBuffers\(0x\w+, 0x\w+\)"]
    assert re.fullmatch("\n".join(patterns), "\n".join(traced(result, "glX")))
    assert traced(result, "visual: ") == ["visual: RGBA, because the request has GLX_RGBA"]
    assert traced(result, "frames: ")[0].startswith("frames: by shared memory, because")


def test_our_glx_takes_over_if_mesas_cannot_load(server, tmp_path):
    (tmp_path / "libxcb-glx.so.0").touch()
    result = launch("--stats", LINKED, display=server("plain"), LD_LIBRARY_PATH=tmp_path, RASTERPOS_DEBUG="trace")
    assert drew_one_glyph(result)
    assert "libxcb-glx.so.0" in traced(result, "glx: ours")[0]


def test_two_displays_may_have_different_glxs(server, build, tmp_path):
    source = VIEWS + """int main(int count, char** names) {
      View views[2] = {open_view(XOpenDisplay(names[1]), rgba), open_view(XOpenDisplay(names[2]), rgba)};
      for (int i = 0; i < 2; ++i) bind(views[i]), glClearColor(i, 1, 0, 1);
      for (int i = 0; i < 4; ++i) bind(views[i % 2]), show(views[i % 2]);
    }"""
    displays = [server("plain"), server("no-glx")]
    (tmp_path / "both").touch()
    output(run("xauth", "-f", tmp_path / "both", "merge", *(each["XAUTHORITY"] for each in displays)))
    result = launch(build("program", source, "-lGL", "-lX11"), *(each["DISPLAY"] for each in displays),
                    XAUTHORITY=tmp_path / "both", RASTERPOS_DEBUG="trace")
    assert output(result).split() == ["ff00", "ffff00"] * 2
    assert [line.split(",")[0] for line in traced(result, "glx: ")] == ["glx: Mesa's", "glx: ours"]


def test_a_plugin_gets_indices_beside_its_hosts_colours(display, build):
    plugin = build("plugin.so", VIEWS + """void draw(Display* display) {
      View view = open_view(display, (int[]){GLX_DOUBLEBUFFER, None});
      bind(view), glClearIndex(5), show(view);
    }""", "-lGL", "-lX11")
    host = build("host", VIEWS + """int main(int count, char** words) {
      View view = open_view(XOpenDisplay(0), rgba);
      bind(view), glClearColor(0, 1, 0, 1), show(view);
      ((void (*)(Display*))dlsym(dlopen(words[1], RTLD_NOW), "draw"))(view.display);
      XRaiseWindow(view.display, view.window);
      bind(view), show(view);
    }""", "-lGL", "-lX11")
    assert output(launch(host, plugin, display=display)).split() == ["ff00", "5", "ff00"]


def test_a_library_keeps_a_function_whose_name_gl_took_later(display, build):
    library = build("liblabels.so", 'void glObjectLabel(void) { puts("own"); }')
    source = VIEWS + "int main(void) { bind(open_view(XOpenDisplay(0), rgba)), glObjectLabel(); }"
    program = build("program", source, library, "-lGL", "-lX11")
    assert output(launch(program, display=display)) == "own\n"


def test_a_module_keeps_a_variable_with_a_name_of_gl(display, build):
    module = build("module.so", """void *glGenBuffers, *glXGetProcAddress(const char*);
    int plugin_main(void) { return !(glGenBuffers = glXGetProcAddress("glGenBuffers")); }""", "-lGL")
    output(launch(PROGRAMS / "loading", "plugin", module, display=display))


def test_the_handle_of_libgl_leads_to_xlib(display, build):
    source = '#include <dlfcn.h>\nint main(void) { return !dlsym(dlopen("libGL.so.1", RTLD_NOW), "XOpenDisplay"); }'
    output(launch(build("program", source), display=display))


@pytest.mark.parametrize("preloads", ["$1:$LD_PRELOAD", "$LD_PRELOAD:$1"], ids=["in front", "behind"])
def test_an_overlay_that_wraps_dlsym_sees_the_swaps(preloads, display, build):
    overlay = build("overlay.so", """#include <dlfcn.h>
    void* dlsym(void* library, const char* name) {
      void* (*real)(void*, const char*) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
      void* volatile found = real(library, name);
      return found;
    }
    void glXSwapBuffers(void* display, long window) {
      printf("swap "), ((void (*)(void*, long))dlsym(RTLD_NEXT, "glXSwapBuffers"))(display, window);
    }""")
    program = build("program", ONE_FRAME, "-lGL", "-lX11")
    result = launch("sh", "-c", f'LD_PRELOAD={preloads} exec "$0"', program, overlay, display=display)
    assert output(result).split() == ["swap", "0"]


def test_a_program_may_name_another_vendor(server):
    result = launch("--stats", "env", "__GLX_VENDOR_LIBRARY_NAME=mesa", LINKED, display=server("plain"))
    assert "llvmpipe" in output(result) and result.stderr == ""
