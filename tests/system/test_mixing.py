"""However a program mixes GL's libraries, each call lands in the context that is current."""

import re

import pytest

from running import PRELOAD, PROGRAMS, VENDOR, gl_tests, launch, output, run, system_library

PRELUDE = """#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>
typedef const char* GetString(GLenum);
static Display* display;
static void enter_glx(void) {
  display = XOpenDisplay(0);
  int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, 0}, count;
  int size[] = {GLX_PBUFFER_WIDTH, 8, GLX_PBUFFER_HEIGHT, 8, 0};
  GLXFBConfig config = glXChooseFBConfig(display, 0, wanted, &count)[0];
  glXMakeCurrent(display, glXCreatePbuffer(display, config, size),
                 glXCreateNewContext(display, config, GLX_RGBA_TYPE, 0, True));
}
"""
EGL = """static void enter_egl(void) {
  EGLDisplay egl = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, 0);
  eglInitialize(egl, 0, 0);
  eglBindAPI(EGL_OPENGL_ES_API);
  EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
  eglMakeCurrent(egl, 0, 0, eglCreateContext(egl, EGL_NO_CONFIG_KHR, 0, version));
}
"""
OURS = "Mesa 25.0.7"


@pytest.fixture(params=[VENDOR, f"{VENDOR}, no GLX", "--driver", "--preload", "--preload, no GLX"])
def start(request, server):
    route, *without_glx = request.param.split(", ")
    return lambda *words, **options: launch(route, *words, display=server("no-glx" if without_glx else "plain"),
                                            **options)


def test_every_library_reaches_a_glx_context_and_then_an_egl_one(start, build):
    libraries = ["libGLESv2.so.2", "libOpenGL.so.0", "libGL.so.1", system_library("libGL.so.1"),
                 system_library("libOpenGL.so.0")]
    source = PRELUDE + EGL + """static void ask_all(char** library) {
      for (; *library; ++library) puts(((GetString*)dlsym(dlopen(*library, RTLD_NOW), "glGetString"))(GL_VERSION));
      puts(((GetString*)eglGetProcAddress("glGetString"))(GL_VERSION));
      puts(((GetString*)glXGetProcAddress("glGetString"))(GL_VERSION));
      puts(glGetString(GL_VERSION));
    }
    int main(int count, char** words) {
      enter_glx();
      ask_all(words + 1);
      XCloseDisplay(display);
      enter_egl();
      ask_all(words + 1);
      fflush(stdout);
      return system("grep r-xp /proc/$PPID/maps | grep -c -e gallium -e _dri.so");
    }"""
    program = build("program", source, "-lGL", "-lEGL", "-lX11")
    *versions, copies_of_mesa = output(start(program, *libraries)).splitlines()
    assert all(OURS in version for version in versions)
    assert ["OpenGL ES" in version for version in versions] == [False] * 8 + [True] * 8
    assert copies_of_mesa == "1"


@pytest.mark.parametrize("plugin", ["-lGL", "-lGLX"])
def test_a_deepbind_plugin_sees_the_context_of_its_host(plugin, start, build):
    source = PRELUDE + """int main(int count, char** words) {
      enter_glx();
      GLXContext (*seen)(void) = dlsym(dlopen(words[1], RTLD_NOW | RTLD_DEEPBIND), "seen");
      return !seen() || seen() != glXGetCurrentContext();
    }"""
    seen = "#include <GL/glx.h>\nGLXContext seen(void) { return glXGetCurrentContext(); }"
    library = build("plugin.so", seen, plugin)
    output(start(build("program", source, "-lGL", "-lX11"), library))


@pytest.mark.parametrize("wrapper", [[], ["sh", "-c", '"$0"']], ids=["directly", "through a shell"])
def test_a_bundled_libgl_keeps_its_other_exports_and_loses_its_gl(wrapper, display, build):
    stand_ins = ["glXChooseFBConfig", "glXMakeCurrent", "glXCreatePbuffer", "glXCreateNewContext", "glGetString"]
    functions = "".join(f"void* {name}() {{ return 0; }}" for name in stand_ins)
    bundled = build("lib/libGL.so.1", "int extra = 7;" + functions, "-Wl,-soname,libGL.so.1")
    source = PRELUDE + """extern int extra;
    int main(void) {
      enter_glx();
      printf("%d %s", extra, ((GetString*)dlsym(dlopen("libGL.so.1", RTLD_NOW), "glGetString"))(GL_VERSION));
    }"""
    program = build("program", source, bundled, "-lX11", "-Wl,-z,now,-rpath,$ORIGIN/lib")
    route = ["--preload"] if wrapper else []
    assert re.fullmatch(f"7 .*{OURS}.*", output(launch(*route, *wrapper, program, display=display)))


def test_libgl_brings_xlib_along(route, display, build):
    source = "void *XOpenDisplay(), *glXGetCurrentContext();\n"
    source += "int plugin_main(void) { return !XOpenDisplay(0) || glXGetCurrentContext(); }"
    library = build("libunderlinked.so", source, "-lGL")
    linked = build("linked", "int main(void) { return plugin_main(); }", library, "-Wl,--allow-shlib-undefined")
    output(launch(route, linked, display=display))
    output(launch(route, PROGRAMS / "loading", "plugin", library, display=display))
    output(run(linked, display=display, LD_PRELOAD=PRELOAD))


def test_our_table_for_glvnds_libgl_has_the_order_of_its_libglx(build):
    source = """#include <dlfcn.h>
    int main(int count, char** words) {
      void** table = dlsym(dlopen(words[1], RTLD_NOW), "__GLXGL_CORE_FUNCTIONS");
      Dl_info found;
      for (int i = 0; i < 39 && dladdr(table[i], &found); ++i) puts(found.dli_sname);
    }"""
    program = build("program", source)
    ours, glvnds = (output(run(program, library)).split() for library in (PRELOAD, system_library("libGLX.so.0")))
    assert len(ours) == 39
    assert [name.removesuffix("ARB") for name in ours] == [name.removesuffix("ARB") for name in glvnds]


def test_a_swap_before_the_first_context_of_a_process(route, display):
    gl_tests(route, "Guest.ASwapNeedsNoContext", display)


def test_traps_that_are_on_before_the_first_context_of_a_process(route, display):
    assert gl_tests(route, "FloatTraps.UnmaskedBefore*", display, MESA_SHADER_CACHE_DISABLE="true")["bitmaps"] > 0
