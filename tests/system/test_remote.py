"""With no flag, programs start and draw well over a slow link, in a container, and on a server without GLX."""

import select
import subprocess
import sys

import pytest

from running import GL_TESTS, LAUNCHER, PROGRAMS, ROOT, counters, environment, launch, output, passed_some, run
from x_servers import APART

sys.path.append(str(ROOT / "benchmarks"))
from relay import slow_link  # noqa: E402

WINDOW = """#include <GL/glx.h>
#include <stdio.h>
static Display* display;
static Window window;
static void open_window(int buffering) {
  display = XOpenDisplay(0);
  XVisualInfo* visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_RED_SIZE, 8, buffering, 0});
  XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, RootWindow(display, 0), visual->visual, 0)};
  window = XCreateWindow(display, RootWindow(display, 0), 0, 0, 640, 480, 0, visual->depth, InputOutput, visual->visual,
                         CWColormap | CWBorderPixel, &attributes);
  XMapRaised(display, window);
  glXMakeCurrent(display, window, glXCreateContext(display, visual, 0, True));
}
static void draw_lines(int count) {
  glRotatef(3, 0, 0, 1);
  glBegin(GL_LINES);
  for (int i = 0; i < count; ++i) glVertex2f(-1, i / 10.0 - 1), glVertex2f(1, 1 - i / 10.0);
  glEnd();
}
"""
EGL_WINDOW = """#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <X11/Xutil.h>
#include <stdio.h>
static Display* x;
static Window window;
static EGLDisplay display;
static EGLSurface surface;
static void open_window(int width, int height) {
  x = XOpenDisplay(0);
  window = XCreateSimpleWindow(x, RootWindow(x, 0), 0, 0, width, height, 0, 0, 0);
  XMapRaised(x, window);
  display = eglGetDisplay(x);
  EGLConfig config;
  EGLint count;
  eglInitialize(display, 0, 0);
  eglChooseConfig(display, (EGLint[]){EGL_RED_SIZE, 8, EGL_NONE}, &config, 1, &count);
  surface = eglCreateWindowSurface(display, config, window, 0);
  eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, 0, 0));
}
"""
WHOLE_FRAME = 4 * 640 * 480


@pytest.fixture
def link(server):
    with slow_link(server("no-shm"), round_trip=0.005, bits_per_second=1e9) as slow:
        yield slow


@pytest.fixture
def in_container(server):
    if run(*APART, "true").returncode != 0:
        pytest.skip("this user may make no IPC namespace")
    return lambda *words: run(*APART, LAUNCHER, *words, display=server("apart"))


def test_frames_are_exact_over_a_slow_link(link):
    pattern = "Frontend.*:Glx.*:Windows.*:WindowMemory.*"
    assert passed_some(launch(GL_TESTS, f"--gtest_filter={pattern}", display=link.variables))


def test_a_wireframe_costs_a_small_part_of_its_frame(link, build):
    source = WINDOW + """int main(void) {
      open_window(GLX_DOUBLEBUFFER);
      for (int i = 0; i < 20; ++i) glClear(GL_COLOR_BUFFER_BIT), draw_lines(20), glXSwapBuffers(display, window);
    }"""
    counted = counters(launch("--stats", build("program", source, "-lGL", "-lX11"), display=link.variables))
    assert counted["frames"] == 20
    assert 0 < counted["frame-bytes"] < 20 * WHOLE_FRAME / 30
    assert 0 < counted["round-trips"] < 30


def test_a_flush_sends_what_was_drawn_and_does_not_wait(link, build):
    source = WINDOW + """int main(void) {
      open_window(GLX_USE_GL);
      glClear(GL_COLOR_BUFFER_BIT);
      for (int i = 0; i < 100; ++i) glRotatef(3, 0, 0, 1), glRectf(0.5, 0, 0.51, 0.01), glFlush();
    }"""
    counted = counters(launch("--stats", build("program", source, "-lGL", "-lX11"), display=link.variables))
    assert counted["frames"] >= 100
    assert counted["frame-bytes"] < 100 * 300
    assert counted["round-trips"] < 15


def test_two_frames_go_out_unanswered_and_no_third(link, build):
    source = WINDOW + """int main(void) {
      open_window(GLX_DOUBLEBUFFER);
      for (int i = 0; i < 5; ++i) {
        glClear(GL_COLOR_BUFFER_BIT), draw_lines(2), glXSwapBuffers(display, window);
        if (i == 1) glFinish();
        if (i >= 1) putchar('0' + i), fflush(stdout);
        if (i == 1) getchar();
      }
    }"""
    command = [LAUNCHER, build("program", source, "-lGL", "-lX11")]
    with subprocess.Popen(command, env=environment(link.variables), stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          bufsize=0) as program:
        def next_frame(seconds):
            return program.stdout.read(1) if select.select([program.stdout], [], [], seconds)[0] else None

        assert next_frame(60) == b"1"
        with link.answers:
            program.stdin.close()
            assert [next_frame(60), next_frame(60), next_frame(0.5)] == [b"2", b"3", None]
        assert next_frame(60) == b"4"


def test_a_font_takes_few_round_trips(route, display, build):
    source = WINDOW + """#include <dlfcn.h>
    static int waits;
    #define COUNTED(name, Number) void* name(void* connection, Number request, void* error) { \
      return ++waits, ((void* (*)(void*, Number, void*))dlsym(RTLD_NEXT, #name))(connection, request, error); }
    COUNTED(xcb_wait_for_reply, unsigned) COUNTED(xcb_wait_for_reply64, unsigned long long)
    int main(void) {
      open_window(GLX_DOUBLEBUFFER);
      waits = 0;
      glXUseXFont(XLoadFont(display, "fixed"), 0, 256, 1);
      printf("%d", waits);
    }"""
    assert 0 < int(output(launch(route, build("program", source, "-lGL", "-lX11", "-rdynamic"), display=display))) < 20


def test_a_proxy_that_drops_descriptors_still_gets_frames(display):
    with slow_link(display, round_trip=0, bits_per_second=1e10) as proxy:
        assert passed_some(launch("--preload", GL_TESTS, "--gtest_filter=Glx.ASwap*", display=proxy.variables))


@pytest.mark.parametrize("options, shares", [([], True), (["--driver"], False)])
def test_a_glx_window_in_a_container(options, shares, in_container):
    result = in_container(*options, "--stats", GL_TESTS, "--gtest_filter=Glx.ASwapShows*")
    assert passed_some(result)
    assert (counters(result)["frame-bytes"] < 100) == shares


def test_an_egl_window_in_a_container(route, in_container, build):
    source = EGL_WINDOW + """int main(void) {
      open_window(64, 64);
      glClearColor(0, 1, 0, 1);
      glClear(GL_COLOR_BUFFER_BIT);
      eglSwapBuffers(display, surface);
      return (XGetPixel(XGetImage(x, window, 9, 9, 1, 1, AllPlanes, ZPixmap), 0, 0) & 0xffffff) != 0xff00;
    }"""
    output(in_container(route, build("program", source, "-lEGL", "-lGL", "-lX11")))


@pytest.mark.parametrize("options", [[], ["--preload"]], ids=str)
@pytest.mark.parametrize("kind", ["no-glx", "plain"])
def test_every_way_of_asking_the_server_agrees_with_our_glx(kind, options, server, build):
    source = """#include <GL/glx.h>
    #include <X11/Xlib-xcb.h>
    #include <string.h>
    #include <xcb/glx.h>
    int main(void) {
      Display* display = XOpenDisplay(0);
      xcb_connection_t* c = XGetXCBConnection(display);
      int error, event, opcode, own_error, own_event, count, listed = 0, listed_by_xcb = 0;
      printf("%d", XQueryExtension(display, "GLX", &opcode, &event, &error));
      printf("%d", glXQueryExtension(display, &own_error, &own_event) && own_error == error && own_event == event);
      char** names = XListExtensions(display, &count);
      while (count--) listed += strcmp(names[count], "GLX") == 0;
      XFreeExtensionList(names);
      xcb_list_extensions_reply_t* list = xcb_list_extensions_reply(c, xcb_list_extensions(c), 0);
      for (xcb_str_iterator_t name = xcb_list_extensions_names_iterator(list); name.rem; xcb_str_next(&name))
        listed_by_xcb += name.data->name_len == 3 && !memcmp(name.data + 1, "GLX", 3);
      xcb_query_extension_cookie_t glx = xcb_query_extension(c, 3, "GLX"), other = xcb_query_extension(c, 3, "GLY");
      printf("%d%d%d", listed, listed_by_xcb, !xcb_query_extension_reply(c, other, 0)->present);
      printf("%d", xcb_query_extension_reply(c, glx, 0)->major_opcode == opcode);
      printf("%d", xcb_get_extension_data(c, &xcb_glx_id)->major_opcode == opcode);
      printf("%d", xcb_glx_query_version_reply(c, xcb_glx_query_version(c, 1, 4), 0)->minor_version == 4);
      printf("%d", !XQueryExtension(display, "GLY", &opcode, &event, &error));
    }"""
    program = build("program", source, "-lGL", "-lX11", "-lX11-xcb", "-lxcb", "-lxcb-glx")
    assert output(launch(*options, program, display=server(kind))) == "1" * 9


def test_a_launcher_under_another_still_sees_that_there_is_no_glx(server):
    assert "has no GLX extension" in output(launch(LAUNCHER, "--check", display=server("no-glx")))


def test_check_says_how_frames_travel(server, link, in_container):
    assert "frames: by shared memory\n" in output(launch("--check", display=server("plain")))
    assert "frames: by shared memory\n" in output(in_container("--check"))
    assert "frames: over the wire, each one whole\n" in output(in_container("--check", "--driver"))
    report = output(launch("--check", display=link.variables))
    assert "glx: ours, because Mesa's could not share memory" in report
    assert "frames: over the wire, and only what has changed\n" in report


def test_check_does_not_promise_the_module_on_wayland(display):
    egl_program = ROOT / "build/src/rasterpos-egl-probe"
    gtk_program = ROOT / "build/tests/toolkits/gtk"
    for result in (launch("--check", egl_program, WAYLAND_DISPLAY="wayland-0"),
                   launch("--check", gtk_program, display=display, WAYLAND_DISPLAY="wayland-0")):
        assert result.returncode == 1
        assert "problem: the program would draw on Wayland" in result.stdout
    for result in (launch("--check", PROGRAMS / "linked-gl", display=display, WAYLAND_DISPLAY="wayland-0"),
                   launch("--check", gtk_program, display=display, WAYLAND_DISPLAY="wayland-0", GDK_BACKEND="x11")):
        assert "module: active;" in output(result)


def test_coloured_facets_deflate_no_worse_than_their_plain_pixels(server, build):
    source = WINDOW + """int main(void) {
      open_window(GLX_DOUBLEBUFFER);
      glShadeModel(GL_FLAT);
      for (int frame = 0; frame < 8; ++frame) {
        glRotatef(3, 0, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        for (int i = 0; i < 900; ++i) {
          glColor3ub(i * 7, i / 4, 255 - i % 30 * 8);
          glRectf(i % 30 / 15.0 - 1, i / 30 / 15.0 - 1, (i % 30 + 1) / 15.0 - 1, (i / 30 + 1) / 15.0 - 1);
        }
        glXSwapBuffers(display, window);
        XSync(display, False);
      }
    }"""
    program = build("program", source, "-lGL", "-lX11")

    def carried_bytes(*options):
        with slow_link(server("no-shm"), round_trip=0.01, bits_per_second=1e9, compresses=True) as link:
            output(launch(*options, program, display=link.variables))
            return link.carried_bytes

    assert carried_bytes("--exact-frames") < carried_bytes("--driver")


@pytest.mark.parametrize("kind", ["plain", "no-shm"])
def test_an_egl_swap_shows_the_damage_that_it_states(kind, server, build):
    source = EGL_WINDOW + """int main(void) {
      open_window(200, 100);
      PFNEGLSWAPBUFFERSWITHDAMAGEEXTPROC swap = (void*)eglGetProcAddress("eglSwapBuffersWithDamageEXT");
      EGLint damages[][4] = {{0, 0, 1, 1}, {-50, -50, 60, 70}, {190, 90, 0x7fffffff, 0x7fffffff}, {900, 0, 5, 5}};
      for (int i = 0; i < 4; ++i) {
        glClearColor(0, 0, (i + 1) / 255.0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        swap(display, surface, damages[i], 1);
      }
      XImage* image = XGetImage(x, window, 0, 0, 200, 100, AllPlanes, ZPixmap);
      printf("%d%d%d", (char)XGetPixel(image, 100, 50), (char)XGetPixel(image, 9, 80), (char)XGetPixel(image, 190, 9));
    }"""
    assert output(launch(build("program", source, "-lEGL", "-lGL", "-lX11"), display=server(kind))) == "123"


def test_with_shared_memory_a_swap_shows_only_changes_until_the_window_may_differ(server, build):
    source = WINDOW + """#include <X11/Xutil.h>
    static Display* other;
    static void swap_after(void (*disturb)(void)) {
      static int frame;
      glScissor(10, 10, 50, 50), glClearColor(0, 0, ++frame / 255.0, 1), glClear(GL_COLOR_BUFFER_BIT);
      if (disturb) disturb();
      glXSwapBuffers(display, window);
      XImage* image = XGetImage(other, window, 0, 0, 640, 480, AllPlanes, ZPixmap);
      if ((XGetPixel(image, 10, 469) & 0xff) != frame) puts("a change was lost");
      if (disturb) putchar(XGetPixel(image, 300, 200) & 0xffffff ? 'x' : '.');
    }
    static void mark(Display* by) {
      XDrawPoint(by, window, XCreateGC(by, window, GCForeground, &(XGCValues){.foreground = 99}), 300, 200);
      XSync(by, False);
    }
    static void by_another(void) { mark(other); }
    static void by_itself(void) { mark(display); }
    static void by_exposure(void) {
      mark(other), XClearArea(other, window, 0, 0, 1, 1, True), XSync(other, False);
      XWindowEvent(display, window, ExposureMask, &(XEvent){0});
    }
    int main(void) {
      open_window(GLX_DOUBLEBUFFER);
      other = XOpenDisplay(0);
      XSelectInput(display, window, ExposureMask);
      glClear(GL_COLOR_BUFFER_BIT), glEnable(GL_SCISSOR_TEST);
      swap_after(0), swap_after(by_another);
      swap_after(by_exposure), swap_after(by_another), swap_after(by_itself), swap_after(by_exposure);
    }"""
    assert output(launch(build("program", source, "-lGL", "-lX11"), display=server("no-glx"))) == "..x.."
