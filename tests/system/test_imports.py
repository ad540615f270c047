"""Our libraries take from the C library only what a guest in another's process may use."""

import re
from fnmatch import fnmatchcase

import pytest

from running import DATA, PRIVATE, launch, output, run

LIBRARIES = sorted(path for path in [*PRIVATE.glob("lib*.so*"), *PRIVATE.glob("preload/lib*.so*")] if path.is_file())
ALLOWED = re.sub("#.*", "", (DATA / "libc-imports.txt").read_text()).split()

# Functions with state that all the process shares, and names that old programs have for something else.
OWN_NAMES = ["rand", "srand", "random", "srandom", "strtok", "regcomp", "regexec", "regfree", "round", "log2", "fmax",
             "fmin", "rint", "sincos", "gettext", "getline", "index"]
DRAWING = """
#include <GL/glx.h>
int main(void) {
  Display* display = XOpenDisplay(0);
  XVisualInfo* visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
  Window window = XCreateWindow(display, DefaultRootWindow(display), 0, 0, 9, 9, 0, visual->depth, InputOutput,
      visual->visual, CWColormap | CWBorderPixel, &(XSetWindowAttributes){
          .colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone)});
  glXMakeCurrent(display, window, glXCreateContext(display, visual, 0, True));
  glRotatef(30, 0, 0, 1);
  glRectf(-2, -2, 2, 2);
  float red = 0;
  glReadPixels(4, 4, 1, 1, GL_RED, GL_FLOAT, &red);
  return red != 1;
}"""


def test_all_libraries_are_found():
    names = {path.name for path in LIBRARIES}
    assert {"libgallium_rasterpos.so", "libGLX_rasterpos.so.0", "libGL.so.1", "libOSMesa.so.8"} <= names


@pytest.mark.parametrize("library", LIBRARIES, ids=lambda path: path.name)
def test_imports_are_on_the_list(library):
    imports = re.findall(r" (\w+)@GLIBC_", output(run("nm", "--dynamic", "--undefined-only", library)))
    assert [name for name in imports if not any(fnmatchcase(name, pattern) for pattern in ALLOWED)] == []


def test_a_programs_own_functions_are_not_called(route, display, build, tmp_path):
    own = "".join(f'void own_{name}(void) __asm__("{name}"); void own_{name}(void) {{ puts("{name}"); }}\n'
                  for name in OWN_NAMES)
    program = build("program", own + DRAWING, "-rdynamic", "-lGL", "-lX11")
    assert output(launch(route, program, display=display, XDG_CACHE_HOME=tmp_path)) == ""
