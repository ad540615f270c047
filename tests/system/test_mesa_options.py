"""Mesa's own options and variables work on every route."""

import re

import pytest

from running import launch, output

REPORT = """#include <GL/glx.h>
#include <stdio.h>
#include <string.h>
int main(void) {
  Display* display = XOpenDisplay(0);
  XVisualInfo* visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, 0});
  XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, RootWindow(display, 0), visual->visual, 0)};
  Window window = XCreateWindow(display, RootWindow(display, 0), 0, 0, 400, 300, 0, visual->depth, InputOutput,
                                visual->visual, CWColormap | CWBorderPixel, &attributes);
  XMapRaised(display, window);
  glXMakeCurrent(display, window, glXCreateContext(display, visual, 0, True));
  int depth = 0, ink = 0;
  glGetIntegerv(GL_DEPTH_BITS, &depth);
  int (*get)(void) = (void*)glXGetProcAddress("glXGetSwapIntervalMESA");
  int (*set)(unsigned) = (void*)glXGetProcAddress("glXSwapIntervalMESA");
  printf("depth=%d vendor=%s intervals=%d", depth != 0, glGetString(GL_VENDOR), get());
  for (int interval = 2; interval >= 0; interval -= 2) set(interval), printf(",%d", get());
  glClear(GL_COLOR_BUFFER_BIT);
  glXSwapBuffers(display, window);
  XImage* image = XGetImage(display, window, 0, 0, 400, 300, AllPlanes, ZPixmap);
  for (int i = 0; i < 400 * 300; ++i) ink |= (XGetPixel(image, i % 400, i / 400) & 0xffffff) != 0;
  printf(" ink=%d copies=%d", ink, strstr(glXQueryExtensionsString(display, 0), "copy_sub_buffer") != 0);
}"""


@pytest.fixture
def report(route, display, build):
    program = build("program", REPORT, "-lGL", "-lX11")
    return lambda **variables: launch(route, program, display=display, **variables)


def test_the_defaults(report):
    assert output(report()) == "depth=0 vendor=Mesa intervals=0,2,0 ink=0 copies=1"


@pytest.mark.parametrize("name, value, effect", [
    ("always_have_depth_buffer", "true", "depth=1"),
    ("force_gl_vendor", "SGI", "vendor=SGI"),
    ("vblank_mode", "0", "intervals=0,0,0"),
    ("vblank_mode", "2", "intervals=1,2,0"),
    ("vblank_mode", "3", "intervals=1,2,[12]"),
    ("glx_extension_override", "-GLX_MESA_copy_sub_buffer", "copies=0"),
    ("GALLIUM_HUD", "fps", "ink=1"),
])
def test_a_variable(name, value, effect, report):
    assert re.search(effect, output(report(**{name: value})))


def test_the_users_drirc(report, tmp_path):
    (tmp_path / ".drirc").write_text("""<driconf><device><application name="test" executable="program">
      <option name="always_have_depth_buffer" value="true"/><option name="vblank_mode" value="2"/>
    </application></device></driconf>""")
    assert output(report(HOME=tmp_path)).startswith("depth=1 vendor=Mesa intervals=1,")


def test_a_home_that_cannot_be_written_is_not_mentioned(report):
    result = report(HOME="/proc")
    assert (result.returncode, result.stderr) == (0, "")
