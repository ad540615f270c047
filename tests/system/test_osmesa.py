"""Each way of reaching libOSMesa gets ours, also beside the contexts of GLX and EGL."""

import shutil

import pytest

from running import PRIVATE, VENDOR, counters, launch, output, run

BUILD_FLAGS = [f"-I{PRIVATE}/include", f"-L{PRIVATE}", f"-Wl,-rpath-link,{PRIVATE}"]
DRAW = """#include <GL/osmesa.h>
#include <dlfcn.h>
#include <stdio.h>
int draw(void) {
  static GLuint pixel;
  static const GLubyte bit[4] = {128};
  OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, 0);
  OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1);
  glRasterPos2i(-1, -1);
  glBitmap(1, 1, 0, 0, 0, 0, bit);
  glFinish();
  OSMesaDestroyContext(context);
  return pixel != 0xffffffff;
}
"""
LINKED = DRAW + "int main(void) { return draw(); }"
HOST = """#include <dlfcn.h>
int main(int count, char** words) {
  for (int round = 0; round < 2; ++round) {
    void* plugin = dlopen(words[1], RTLD_NOW | atoi(words[2]));
    if (((int (*)(void))dlsym(plugin, "draw"))()) return 1;
    dlclose(plugin);
  }
}"""
OPENING = """#include <GL/osmesa.h>
#include <dlfcn.h>
#define CALL(name) ((typeof(&name))dlsym(library, #name))
int main(int count, char** words) {
  static GLuint pixel;
  void* library = dlopen(count > 1 ? words[1] : "libOSMesa.so.8", RTLD_NOW);
  CALL(OSMesaMakeCurrent)(CALL(OSMesaCreateContext)(OSMESA_RGBA, 0), &pixel, GL_UNSIGNED_BYTE, 1, 1);
  CALL(glBitmap)(1, 1, 0, 0, 0, 0, "\x80");
  CALL(glFinish)();
  return pixel != 0xffffffff;
}"""
# Each context is known by its clear colour. A letter of the argument makes one current, with no release before it.
SWITCHING = """#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/osmesa.h>
#include <GL/glx.h>
#include <stdio.h>
int main(int count, char** words) {
  Display* display = XOpenDisplay(0);
  int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, 0}, size[] = {GLX_PBUFFER_WIDTH, 1, GLX_PBUFFER_HEIGHT, 1, 0};
  GLXFBConfig config = glXChooseFBConfig(display, 0, wanted, &count)[0];
  GLXPbuffer pbuffer = glXCreatePbuffer(display, config, size);
  GLXContext glx = glXCreateNewContext(display, config, GLX_RGBA_TYPE, 0, True);
  EGLDisplay egl_display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, 0);
  eglInitialize(egl_display, 0, 0);
  eglBindAPI(EGL_OPENGL_API);
  EGLContext egl = eglCreateContext(egl_display, EGL_NO_CONFIG_KHR, 0, 0);
  OSMesaContext osmesa = OSMesaCreateContext(OSMESA_RGBA, 0);
  GLubyte pixel[4];
  for (char* step = words[1]; *step; ++step) {
    if (*step == 'g' && !glXMakeCurrent(display, pbuffer, glx)) return 2;
    if (*step == 'e' && !eglMakeCurrent(egl_display, 0, 0, egl)) return 3;
    if (*step == 'o' && !OSMesaMakeCurrent(osmesa, pixel, GL_UNSIGNED_BYTE, 1, 1)) return 4;
    GLfloat before[4] = {0};
    glGetFloatv(GL_COLOR_CLEAR_VALUE, before);
    printf("%c", before[0] ? (int)(before[0] * 255 + 0.5) : '-');
    glClearColor(*step / 255.0, 0, 0, 0);
    if (*step != 'o') continue;
    pixel[0] = 0;
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    if (pixel[0] != 'o' || OSMesaGetCurrentContext() != osmesa) return 5;
    char unknown[32];
    sprintf(unknown, "glUnknownToAll%d", (int)(step - words[1]));
    eglGetProcAddress(unknown)();
  }
}"""
OLD_LIBGL = """#include <string.h>
static const char* names[] = {"glFinish", "glNoLongerKnown", "glBitmap", 0, "glRasterPos2i"};
static void (**table)(), (*window_table[5])();
static int finished;
static void finish_window(void) { finished = 1; }
void open_window(void) { window_table[0] = finish_window, table = window_table; }
int window_finished(void) { return finished; }
void glFinish(void) { table[1] ? table[1]() : 0, table[0](); }
void glRasterPos2i(int x, int y) { table[4](x, y); }
void glBitmap(int w, int h, float a, float b, float c, float d, void* bits) {
  ((typeof(&glBitmap))table[2])(w, h, a, b, c, d, bits);
}
static void finish(void) { table[0](); }
unsigned _glapi_get_dispatch_table_size(void) { return 5; }
const char* _glapi_get_proc_name(unsigned slot) { return names[slot]; }
void _glapi_set_dispatch(void* chosen) { table = chosen; }
void* _glapi_get_proc_address(const char* name) { return strcmp(name, "glFinish") ? 0 : finish; }
"""
PYOPENGL = r"""
from OpenGL import GL, GLU, osmesa
pixels = (GL.GLubyte * 4 * 8 * 8)()
osmesa.OSMesaMakeCurrent(osmesa.OSMesaCreateContext(osmesa.OSMESA_RGBA, None), pixels, GL.GL_UNSIGNED_BYTE, 8, 8)
GLU.gluOrtho2D(0, 8, 0, 8)
GL.glRasterPos2i(5, 2)
GL.glBitmap(1, 1, 0, 0, 0, 0, b"\x80\0\0\0")
GL.glFinish()
print([(x, y) for y in range(8) for x in range(8) if pixels[y][x][0]])
"""


def glyphs_of(result):
    """Also checks that the launcher and the library said nothing else."""
    counted = counters(result)
    assert len(result.stderr.splitlines()) == len(counted), result.stderr
    return counted["bitmaps"]


@pytest.mark.parametrize("libraries", [["-lOSMesa"], ["-lOSMesa", "-lOpenGL"], ["-lOpenGL", "-lOSMesa"],
                                       ["-lGL", "-lOSMesa"]], ids=" ".join)
def test_a_linked_program_needs_no_display(libraries, route, build):
    program = build("program", LINKED, *BUILD_FLAGS, "-Wl,--no-as-needed", *libraries)
    assert glyphs_of(launch(route, "--stats", program)) == 1
    assert "context: OSMesa" in output(launch(route, "--check", program))


@pytest.mark.parametrize("name", ["libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.7", "libOSMesa.so.8"])
def test_a_program_may_open_any_of_its_names(name, route, build):
    program = build("program", OPENING, *BUILD_FLAGS, "-Wl,--no-as-needed", "-lGL")
    assert glyphs_of(launch(route, "--stats", program, name)) == 1
    assert "may open libOSMesa" in output(launch(route, "--check", program))


@pytest.mark.parametrize("flags", [0, 8], ids=["local", "deepbind"])
def test_a_plugin_draws_again_after_it_was_closed(flags, route, build):
    plugin = build("plugin.so", DRAW, *BUILD_FLAGS, "-lOSMesa")
    assert glyphs_of(launch(route, "--stats", build("host", HOST), plugin, flags)) == 2


def test_pyopengl_draws_with_glu(route):
    command = ["/usr/bin/python3", "-c", PYOPENGL]
    result = launch(route, "--stats", *command, PYOPENGL_PLATFORM="osmesa")
    assert counters(result)["bitmaps"] == 1 and result.stdout == "[(5, 2)]\n"
    assert "display" not in result.stderr
    assert "context: OSMesa" in output(launch(route, "--check", *command, PYOPENGL_PLATFORM="osmesa"))


@pytest.mark.parametrize("route", [VENDOR, "--driver", "--preload", None], ids=["vendor", "driver", "preload", "bare"])
@pytest.mark.parametrize("libraries", [["-lOSMesa", "-lGL"], ["-lGL", "-lOSMesa"]], ids=" ".join)
def test_a_thread_switches_between_the_three_kinds_of_context(libraries, route, display, build):
    program = build("program", SWITCHING, *BUILD_FLAGS, f"-Wl,-rpath,{PRIVATE}", *libraries, "-lEGL", "-lX11")
    start = launch if route else run
    for steps, seen in {"gogoeoeog": "--go-oeog", "ooeogo": "-o-o-o"}.items():
        assert output(start(*filter(None, [route, program, steps]), display=display)) == seen


@pytest.mark.parametrize("libgl_first", [True, False])
def test_a_bundled_libgl_of_an_old_mesa_shares_its_table(libgl_first, route, build):
    libgl = build("lib/libGL.so.1", OLD_LIBGL, "-Wl,-soname,libGL.so.1")
    libraries = [libgl, "-lOSMesa"] if libgl_first else ["-lOSMesa", libgl]
    source = DRAW + "int main(void) { return draw() || (open_window(), glFinish(), !window_finished()); }"
    program = build("program", source, *BUILD_FLAGS, "-Wl,--enable-new-dtags,-rpath,$ORIGIN/lib", *libraries)
    assert glyphs_of(launch(route, "--stats", "sh", "-c", program)) == 1


def test_it_loads_neither_x_nor_glvnd(route, build):
    program = build("program", LINKED, *BUILD_FLAGS, "-lOSMesa")
    result = launch(route, "env", "LD_DEBUG=files", program)
    output(result)
    assert "libgallium_rasterpos" in result.stderr
    assert [name for name in ("libX", "libxcb", "libGLdispatch") if name in result.stderr] == []


def test_a_libgl_that_is_loaded_later_reaches_the_context(route, build):
    source = """#include <GL/osmesa.h>
    #include <dlfcn.h>
    int main(void) {
      static GLuint pixel;
      OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, 0), &pixel, GL_UNSIGNED_BYTE, 1, 1);
      puts(((typeof(&glGetString))dlsym(dlopen("libGL.so.1", RTLD_NOW), "glGetString"))(GL_RENDERER));
    }"""
    assert "llvmpipe" in output(launch(route, build("program", source, *BUILD_FLAGS, "-lOSMesa")))


def test_a_bundled_libosmesa_serves_a_program_that_needs_its_other_calls(route, build):
    library = build("lib/libOSMesa.so.6", """static int contexts;
    void* OSMesaCreateContext(int format, void* share) { return ++contexts, &contexts; }
    int mglCountContexts(void) { return contexts; }""", "-Wl,-soname,libOSMesa.so.6")
    source = "int main(void) { OSMesaCreateContext(0x1908, 0); return mglCountContexts() != 1; }"
    output(launch(route, build("program", source, library, "-Wl,--enable-new-dtags,-rpath,$ORIGIN/lib")))


def test_check_looks_through_libraries_and_sees_a_bundled_libosmesa(build, tmp_path):
    library = build("libscene.so", DRAW, *BUILD_FLAGS, "-lOSMesa")
    program = build("program", "int main(void) { return draw(); }", library, *BUILD_FLAGS,
                    "-Wl,--disable-new-dtags,-rpath,$ORIGIN")
    assert "context: OSMesa" in output(launch("--check", program))
    shutil.copy(build("other.so", "int nothing;"), tmp_path / "libOSMesa.so.8")
    result = launch("--check", program)
    assert result.returncode == 1 and f"it would get {tmp_path}/libOSMesa.so.8" in result.stdout
