"""Colour-index mode in whole programs: which get it, what they show, and what stays as it was for the others."""

import subprocess

import pytest
from PIL import ImageChops

import x_servers
from running import BUILD, LAUNCHER, PRELOAD, VENDOR, counters, environment, launch, output, run, traced
from showing import corner_of, shown, wait_for

HEAD = """#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>
#define DISPLAY Display *d = XOpenDisplay(0)
"""
CHOOSE = """int wanted[] = {GLX_DOUBLEBUFFER, None};
    XVisualInfo *v = glXChooseVisual(d, 0, wanted);
    puts(!v ? "none" : v->class == PseudoColor ? "index" : "rgba");"""
SEARCH = 'XVisualInfo v; puts(XMatchVisualInfo(d, 0, 8, PseudoColor, &v) ? "found" : "none");'


def program(build, body, never_called="", *flags):
    source = f"{HEAD} int main(int count) {{ DISPLAY; {body} if (count > 9) {{ {never_called} }} return 0; }}"
    return build("program", source, *flags, "-lGL", "-lX11")


@pytest.fixture(params=[VENDOR, "--preload"], ids=["vendor", "preload"])
def answers(request, display):
    """Gives a function that runs a command, and gives the words that it prints."""
    return lambda *words, **variables: output(launch(request.param, *words, display=display, **variables)).split()


@pytest.mark.parametrize("flags", [[], ["-no-pie", "-fno-pie"], ["-fno-plt"]], ids=str)
@pytest.mark.parametrize("calls, kind", [("glColor3f(1, 1, 1);", "rgba"), ("glRecti(0, 0, 1, 1);", "rgba"),
                                         ('dlsym(0, "glClear");', "rgba"), ("glIndexub(1);", "index"),
                                         ("glDrawPixels(0, 0, 0, 0, 0); XStoreColor(d, 0, 0);", "index"),
                                         ("glIndexi(1); glClearColor(0, 0, 0, 0);", "rgba"),
                                         ("glIndexi(1); glColor3f(1, 1, 1); XStoreColor(d, 0, 0);", "index")])
def test_a_request_without_rgba_goes_by_the_programs_imports(calls, kind, flags, build, answers):
    assert answers(program(build, CHOOSE, calls, *flags)) == [kind]


@pytest.mark.parametrize("calls, kind", [("glColor3f(1, 1, 1);", "rgba"), ("glIndexi(1);", "index")])
def test_or_else_by_those_of_its_own_libraries(calls, kind, build, answers):
    library = build("libdraw.so", f"{HEAD} void draw(void) {{ {calls} }}", "-lGL")
    assert answers(program(build, CHOOSE, "draw(); gluNewNurbsRenderer();", library, "-lGLU")) == [kind]


def test_a_name_counts_that_is_the_end_of_another(build, answers):
    """The linker stores such a name only once."""
    library = build("libwrap.so", "void wrapped_glClearIndex(void) {}")
    assert answers(program(build, CHOOSE, "glClearIndex(1); wrapped_glClearIndex();", library)) == ["index"]


def test_a_name_that_the_program_exports_does_not_count(build, display):
    source = f"{HEAD} void *loaded_glClearIndex, *glIndexMaskEXT; int main(void) {{ DISPLAY; {CHOOSE} glFlush(); }}"
    result = launch(build("program", source, "-rdynamic", "-lGL", "-lX11"), display=display, RASTERPOS_DEBUG="trace")
    assert output(result) == "rgba\n"
    assert traced(result, "glx: Mesa's")


def test_a_script_that_looks_up_xlib_gets_a_visual_that_the_server_has(answers):
    script = """from ctypes import *
xlib, gl = CDLL("libX11.so.6"), CDLL("libGL.so.1")
xlib.XOpenDisplay.restype, gl.glXChooseVisual.restype = c_void_p, POINTER(c_void_p)
display = c_void_p(xlib.XOpenDisplay(None))
GLX_BUFFER_SIZE = 2
visual = c_void_p(gl.glXChooseVisual(display, 0, (c_int * 3)(GLX_BUFFER_SIZE, 8, 0))[0])
xlib.XCreateColormap(display, c_ulong(xlib.XDefaultRootWindow(display)), visual, 0)
xlib.XSync(display, False)
print("accepted")"""
    assert answers("/usr/bin/python3", "-c", script) == ["accepted"]


@pytest.mark.parametrize("calls", ["glColor3f(1, 1, 1);", "glIndexi(1);"])
@pytest.mark.parametrize("mode, words", [("on", ["found", "index"]), ("off", ["none", "rgba"])])
def test_the_user_overrules_the_guess(calls, mode, words, build, answers, display):
    linked = program(build, SEARCH + "{" + CHOOSE + "}", calls)
    assert answers("--index-mode", mode, linked) == words
    assert output(launch(linked, display=display, RASTERPOS_INDEX_MODE=mode)).split() == words
    assert output(run(linked, display=display, RASTERPOS_INDEX_MODE=mode, LD_PRELOAD=PRELOAD)).split() == words


@pytest.mark.parametrize("calls, result", [("glIndexi(1);", "found"), ("glXGetConfig(d, 0, 0, 0);", "found"),
                                           ("glXGetConfig(d, 0, 0, 0); glColor3f(1, 1, 1);", "none"), ("", "none"),
                                           ("glXGetProcAddress(0);", "none"),
                                           ("glXWaitGL(); glFlush(); XStoreColor(d, 0, 0);", "found")])
def test_before_glx_only_an_index_program_finds_the_visual(calls, result, build, answers):
    loaded = 'puts(dlopen("libGL_rasterpos.so", RTLD_LAZY | RTLD_NOLOAD) ? "found" : "none");'
    assert answers(program(build, SEARCH + loaded, calls)) == [result] * 2


def test_cells_that_were_never_stored_have_the_primary_colours(build, answers):
    query = """Colormap map = XCreateColormap(d, DefaultRootWindow(d), v->visual, AllocAll);
    for (XColor cell = {0}; cell.pixel < 8; ++cell.pixel)
      XQueryColor(d, map, &cell), printf("%x%x%x ", cell.red >> 12, cell.green >> 12, cell.blue >> 12);"""
    assert answers(program(build, CHOOSE + query, "glIndexi(1);")) == "index 000 f00 0f0 ff0 00f f0f 0ff fff".split()


def test_an_rgba_program_reaches_the_next_library_that_stands_in_for_xlib(build, answers):
    other = build("libother.so", '#include <stdio.h>\nint XFlush(void *d) { return puts("other"); }')
    linked = program(build, CHOOSE + "XFlush(d);", "glColor3f(1, 1, 1);", other)
    assert answers(linked) == ["rgba", "other"]


def test_an_alpha_mask_of_render_keeps_its_depth(build, answers):
    mask = """XRenderCreatePicture(d, XCreatePixmap(d, DefaultRootWindow(d), 9, 9, 8),
        XRenderFindStandardFormat(d, PictStandardA8), 0, 0); XSync(d, 0);"""
    linked = program(build, CHOOSE + mask, "glIndexi(1);", "-include", "X11/extensions/Xrender.h", "-lXrender")
    assert answers(linked) == ["index"]


@pytest.mark.parametrize("kind", ["plain", "vnc"])
def test_a_shared_image_of_indices_is_put_and_reported(kind, build, server):
    put = """XSetWindowAttributes a = {.colormap = XCreateColormap(d, DefaultRootWindow(d), v->visual, AllocAll)};
    XStoreNamedColor(d, a.colormap, "red", 7, DoRed | DoGreen | DoBlue);
    Window w = XCreateWindow(d, DefaultRootWindow(d), 0, 0, 8, 8, 0, 8, InputOutput, v->visual, CWColormap, &a);
    XMapRaised(d, w);
    XShmSegmentInfo memory = {.shmid = shmget(IPC_PRIVATE, 64, 0600)};
    memory.shmaddr = shmat(memory.shmid, 0, 0);
    XImage *image = XShmCreateImage(d, v->visual, 8, ZPixmap, memory.shmaddr, &memory, 8, 8);
    XShmAttach(d, &memory), XSync(d, 0), shmctl(memory.shmid, IPC_RMID, 0);
    XPutPixel(image, 2, 3, 7);
    XShmPutImage(d, w, XCreateGC(d, w, 0, 0), image, 0, 0, 0, 0, 8, 8, True), XSync(d, 0);
    XEvent event;
    printf("%lx %d", XGetPixel(XGetImage(d, DefaultRootWindow(d), 2, 3, 1, 1, AllPlanes, ZPixmap), 0, 0),
           XCheckTypedEvent(d, XShmGetEventBase(d) + ShmCompletion, &event));"""
    headers = [word for name in ("X11/Xlib.h", "X11/extensions/XShm.h", "sys/shm.h") for word in ("-include", name)]
    linked = program(build, CHOOSE + put, "glIndexi(1);", *headers, "-lXext")
    assert output(launch(linked, display=server(kind))).split() == ["index", "ff0000", "1"]


NAVY, GREEN, WHITE, YELLOW, RED = (0, 0, 128), (0, 255, 0), (255, 255, 255), (255, 255, 0), (255, 0, 0)


@pytest.mark.parametrize("kind", ["plain", "vnc"])
def test_glw_shows_what_gl_and_x_draw(kind, server):
    picture, _ = shown("glw", [LAUNCHER], server(kind))
    assert {color for _, color in picture.getcolors()} == {NAVY, GREEN, WHITE, YELLOW, RED}
    assert (picture.getpixel((10, 10)), picture.getpixel((100, 150))) == (NAVY, GREEN)


@pytest.fixture
def xephyr(display):
    """Gives the display of an 8-bit server, which is shown on the usual one."""
    with x_servers.start("xephyr", inside=display) as nested:
        assert "Depth: 8" in output(run("xwininfo", "-root", display=nested))
        yield nested


def test_glw_looks_as_on_an_8_bit_server(display, request):
    emulated, _ = shown("glw", [LAUNCHER], display)

    def is_the_same(picture):
        return not ImageChops.difference(picture, emulated).getbbox()

    nested = request.getfixturevalue("xephyr")
    assert is_the_same(shown("glw", [LAUNCHER], nested, lambda _: wait_for(lambda: corner_of(display), is_the_same))[0])


def test_the_recipe_with_xephyr_and_mwm(display, xephyr):
    def has_the_stripes(picture):
        row = {picture.getpixel((x, 120)) for x in range(picture.width)}
        return sum(abs(red + green - 255) <= 2 and blue == 0 for red, green, blue in row) >= 200

    with subprocess.Popen(["mwm"], env=environment(xephyr), stderr=subprocess.DEVNULL) as manager:
        try:
            assert wait_for(lambda: "=" in run("xprop", "-root", "_MOTIF_WM_INFO", display=xephyr).stdout)
            picture, _ = shown("palette 9", [LAUNCHER], xephyr,
                               lambda _: wait_for(lambda: corner_of(display), has_the_stripes))
        finally:
            manager.kill()
    assert has_the_stripes(picture)


def test_a_menu_of_freeglut_looks_as_in_an_rgba_program():
    # A server of its own, as the program moves the pointer.
    with x_servers.start("plain") as display:
        rgba, _ = shown("menus", [LAUNCHER], display)
        picture, _ = shown("menus index", [LAUNCHER], display)
    assert len(rgba.getcolors()) > 3
    assert not ImageChops.difference(picture, rgba).getbbox()


@pytest.mark.parametrize("kind", ["plain", "no-shm", "vnc"])
def test_a_turned_palette_is_shown_without_a_redraw(kind, server):
    picture, _ = shown("palette 100", [LAUNCHER], server(kind))
    for x in range(256):
        level = (x + 100) % 256
        assert picture.getpixel((x, 120)) == pytest.approx((level, 255 - level, 0), abs=1)


def test_a_turn_of_the_palette_is_one_frame(display):
    def frames(turns):
        return counters(launch("--stats", BUILD / "tests/toolkits/palette", turns, display=display))["frames"]

    # A turn that the machine holds up for long is shown in two parts.
    assert 20 <= frames(20) - frames(0) <= 40
