"""Pieces of small C programs that draw with a new shader, in GLX, EGL and OSMesa."""

from running import PRIVATE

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
