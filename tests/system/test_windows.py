"""A window's size and its cost, where that takes EGL, XCB, a slow link or a process of its own."""

import sys

import pytest

from running import ROOT, counters, launch, output

sys.path.append(str(ROOT / "benchmarks"))
from relay import slow_link  # noqa: E402

# Each defines bind() and swap().
APIS = {
    "glx": """#include <GL/glx.h>
    static void bind(void) {
      XVisualInfo* visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, 0});
      glXMakeCurrent(display, window, glXCreateContext(display, visual, 0, True));
    }
    static void swap(void) { glXSwapBuffers(display, window); }""",
    "egl": """#include <EGL/egl.h>
    #include <EGL/eglext.h>
    static EGLDisplay egl;
    static EGLSurface surface;
    static void bind(void) {
      EGLConfig config;
      EGLint count;
      eglInitialize(egl = eglGetDisplay(display), 0, 0);
      eglChooseConfig(egl, (EGLint[]){EGL_RED_SIZE, 8, EGL_NONE}, &config, 1, &count);
      surface = eglCreateWindowSurface(egl, config, window, 0);
      eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, 0, 0));
    }
    static void swap(void) { eglSwapBuffers(egl, surface); }""",
}
COMMON = """#include <GL/gl.h>
#include <X11/Xlib-xcb.h>
#include <X11/Xutil.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
static Display* display;
static Window window;
static void bind(void), swap(void);
static void open_window(int side) {
  display = XOpenDisplay(0);
  window = XCreateSimpleWindow(display, RootWindow(display, 0), 0, 0, side, side, 0, 0, 0);
  XMapRaised(display, window);
  bind();
}
static void show_green(void) { glClearColor(0, 1, 0, 1), glClear(GL_COLOR_BUFFER_BIT), swap(); }
static int is_green(Display* through, int at) {
  return (XGetPixel(XGetImage(through, window, at, at, 1, 1, AllPlanes, ZPixmap), 0, 0) & 0xffffff) == 0xff00;
}
"""


@pytest.fixture
def program(build):
    return lambda api, main: build("program", COMMON + APIS[api] + main, "-lEGL", "-lGL", "-lX11", "-lX11-xcb", "-lxcb")


@pytest.fixture(params=["plain", "no-shm", "slow"])
def anywhere(request, server):
    if request.param != "slow":
        yield server(request.param)
        return
    with slow_link(server("no-shm"), round_trip=0.005, bits_per_second=1e9) as slow:
        yield slow.variables


@pytest.mark.parametrize("api", APIS)
def test_a_toolkit_on_xcb_fills_its_window_with_one_frame(api, route, anywhere, program):
    main = """int main(void) {
      open_window(100);
      XSelectInput(display, window, ExposureMask);
      XSetEventQueueOwner(display, XCBOwnsEventQueue);
      xcb_connection_t* xcb = XGetXCBConnection(display);
      show_green();
      xcb_configure_window(xcb, window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, (int[]){200, 200});
      show_green();
      if (!is_green(display, 199)) return 1;
      while (xcb_poll_for_event(xcb)) {}
      show_green();
      Display* manager = XOpenDisplay(0);
      XResizeWindow(manager, window, 300, 300);
      XSync(manager, False);
      while (xcb_wait_for_event(xcb)->response_type != XCB_EXPOSE) {}
      show_green();
      return is_green(display, 299) ? 0 : 2;
    }"""
    output(launch(route, program(api, main), display=anywhere))


@pytest.mark.parametrize("api", APIS)
def test_steady_frames_do_not_wait_however_many_viewports_they_have(api, route, server, program):
    main = """int main(int count, char** words) {
      open_window(90);
      for (int frame = atoi(words[1]); frame > 0; --frame) {
        for (int plot = 0; plot < 81; ++plot)
          glViewport(plot % 9 * 10, plot / 9 * 10, 10, 10), glClear(GL_COLOR_BUFFER_BIT);
        swap();
        usleep(20000);
      }
    }"""
    built = program(api, main)
    few, many = (counters(launch(route, "--stats", built, frames, display=server("no-shm"))) for frames in (2, 42))
    # A frame does wait if the server is two behind, as a busy machine's may be.
    assert many["round-trips"] - few["round-trips"] < 10


def test_an_egl_buffer_has_no_age_after_a_resize(display, program):
    main = """static void print_age(void) {
      EGLint age = -1;
      eglQuerySurface(egl, surface, EGL_BUFFER_AGE_EXT, &age);
      printf("%d", age);
    }
    int main(void) {
      open_window(100);
      print_age(), show_green(), print_age(), show_green();
      XResizeWindow(display, window, 200, 200);
      print_age(), show_green(), print_age();
    }"""
    assert output(launch(program("egl", main), display=display)) == "0101"


def test_a_window_is_shown_under_a_limit_on_file_sizes(route, display, program):
    main = """int main(void) {
      setrlimit(RLIMIT_FSIZE, &(struct rlimit){2 << 20, 2 << 20});
      open_window(1000);
      show_green();
      return !is_green(display, 999);
    }"""
    output(launch(route, program("glx", main), display=display))


@pytest.mark.parametrize("api", APIS)
def test_a_swap_returns_when_a_server_nearby_has_the_frame(api, route, display, program):
    main = """int main(void) {
      open_window(100);
      glClear(GL_COLOR_BUFFER_BIT), swap();
      Display* other = XOpenDisplay(0);
      glClearColor(0, 1, 0, 1), glClear(GL_COLOR_BUFFER_BIT), glFinish();
      XGrabServer(other);
      XSync(other, False);
      if (fork() == 0)
        usleep(300000), printf("served, "), fflush(stdout), XUngrabServer(other), XFlush(other), _exit(0);
      swap();
      printf("swapped");
    }"""
    assert output(launch(route, program(api, main), display=display)) == "served, swapped"
