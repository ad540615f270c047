"""A child that is forked beside threads that are busy with GL can make a context and draw, in GLX, EGL and OSMesa."""

import pytest

from running import PRIVATE, launch, output

# Each defines begin(), which gives the thread a new context, and end().
APIS = {
    "glx": """#include <GL/glx.h>
    static __thread Display* display;
    static void begin(void) {
      int count;
      display = XOpenDisplay(0);
      GLXFBConfig config = *glXChooseFBConfig(display, 0, (int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, 0}, &count);
      GLXPbuffer pbuffer = glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 99, GLX_PBUFFER_HEIGHT, 99, 0});
      glXMakeCurrent(display, pbuffer, glXCreateNewContext(display, config, GLX_RGBA_TYPE, 0, True));
    }
    static void end(void) {
      GLXContext context = glXGetCurrentContext();
      GLXPbuffer pbuffer = glXGetCurrentDrawable();
      glXMakeCurrent(display, 0, 0);
      glXDestroyContext(display, context);
      glXDestroyPbuffer(display, pbuffer);
    }""",
    "egl": """#include <EGL/egl.h>
    #include <EGL/eglext.h>
    static void begin(void) {
      EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, 0, 0);
      EGLConfig config;
      EGLint count;
      eglInitialize(display, 0, 0);
      eglBindAPI(EGL_OPENGL_API);
      EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RED_SIZE, 8, EGL_NONE};
      EGLint size[] = {EGL_WIDTH, 99, EGL_HEIGHT, 99, EGL_NONE};
      eglChooseConfig(display, wanted, &config, 1, &count);
      EGLSurface surface = eglCreatePbufferSurface(display, config, size);
      eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, 0, 0));
    }
    static void end(void) {
      EGLDisplay display = eglGetCurrentDisplay();
      eglDestroySurface(display, eglGetCurrentSurface(EGL_DRAW));
      eglDestroyContext(display, eglGetCurrentContext());
      eglMakeCurrent(display, 0, 0, 0);
    }""",
    "osmesa": """#include <GL/osmesa.h>
    static __thread unsigned pixels[99 * 99];
    static void begin(void) {
      OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, 0), pixels, GL_UNSIGNED_BYTE, 99, 99);
    }
    static void end(void) { OSMesaDestroyContext(OSMesaGetCurrentContext()); }""",
}
LIBRARIES = {"glx": ["-lGL", "-lX11"], "egl": ["-lEGL", "-lGL"],
             "osmesa": [f"-I{PRIVATE}/include", PRIVATE / "libOSMesa.so.8"]}
DRAWING = """#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
static int draws(int green) {
  char text[99];
  sprintf(text, "void main() { gl_FragColor = vec4(0, %d.0 / 255.0, 0, 1); }", green);
  GLuint program = glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &(const char*){text});
  glUseProgram(program);
  glDeleteProgram(program);
  for (int layer = 0; layer < 20; ++layer) glRectf(-1, -1, 1, 1), glFlush();
  unsigned char pixel[4];
  glReadPixels(50, 50, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
  return pixel[1] == green;
}
static int failed(pid_t child) {
  int status = -1;
  return waitpid(child, &status, 0) != child || status != 0;
}
"""


@pytest.mark.parametrize("api", APIS)
def test_a_child_draws_although_its_parents_threads_were_drawing(api, route, display, build):
    source = DRAWING + APIS[api] + """
    static _Atomic int started, finished;
    static void* work(void* unused) {
      begin();
      ++started;
      for (int turn = 0; !finished; ++turn) {
        if (!draws(turn % 256)) abort();
        if (turn % 8 == 0 && REOPENS) end(), begin();
      }
    }
    int main(void) {
      pthread_t threads[2];
      int failures = 0;
      for (int i = 0; i < 2; ++i) pthread_create(threads + i, 0, work, 0);
      while (started < 2) usleep(1000);
      for (int i = 0; i < 12; ++i) {
        pid_t child = fork();
        if (child == 0) alarm(60), begin(), _exit(!draws(200 + i) || (end(), 0));
        failures += failed(child);
      }
      finished = 1;
      for (int i = 0; i < 2; ++i) pthread_join(threads[i], 0);
      return failures;
    }"""
    # Xlib's own locks are not safe across a fork, so its threads open no display meanwhile.
    program = build("program", source, f"-DREOPENS={int(api != 'glx')}", *LIBRARIES[api], "-pthread")
    output(launch(route, program, display=display, MESA_SHADER_CACHE_DISABLE="true"))


@pytest.mark.parametrize("api, search", [
    ("glx", 'glXGetProcAddress((const GLubyte*)"glBegin")'),
    ("osmesa", "OSMesaMakeCurrent(OSMesaGetCurrentContext(), pixels, GL_UNSIGNED_BYTE, 99, 99)"),
], ids=["glx", "osmesa"])
def test_a_child_loads_a_library_although_a_thread_was_searching_the_loaded_ones(api, search, route, display, build):
    source = DRAWING + APIS[api] + """
    #include <dlfcn.h>
    static _Atomic int searches;
    static void* work(void* unused) {
      for (begin();; ++searches) SEARCH;
    }
    int main(void) {
      pthread_create(&(pthread_t){0}, 0, work, 0);
      for (int i = 0; i < 200; ++i) {
        for (int before = searches; searches == before;) usleep(100);
        pid_t child = fork();
        if (child == 0) alarm(20), _exit(!dlopen("libresolv.so.2", RTLD_NOW));
        if (failed(child)) _exit(1);
      }
      _exit(0);
    }"""
    output(launch(route, build("program", source, f"-DSEARCH={search}", *LIBRARIES[api], "-pthread"), display=display))


@pytest.mark.parametrize("api", ["egl", "osmesa"])
def test_a_child_goes_on_with_its_parents_context_and_fills_the_shader_cache(api, build, tmp_path):
    source = DRAWING + APIS[api] + """
    int main(int count, char** words) {
      begin();
      if (!draws(1)) return 2;
      pid_t child = fork();
      if (child == 0) alarm(60), exit(count > 1 && (!draws(2) || usleep(500000)));
      return failed(child) || usleep(500000);
    }"""
    program = build("program", source, *LIBRARIES[api])

    def files_after(*words):
        output(launch(program, *words, MESA_SHADER_CACHE_DIR=tmp_path / "cache"))
        return sum(path.is_file() for path in (tmp_path / "cache").rglob("*"))

    assert files_after() < files_after("the child draws")
