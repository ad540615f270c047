// The GL program behind rasterpos-run --check: it makes a context as any program would, and draws one glyph.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <GL/glx.h>

#include <array>
#include <cstdio>
#include <string_view>

namespace {

constexpr int kSize = 16;

bool make_glx_context() {
  Display* display = XOpenDisplay(nullptr);
  if (!display) return false;
  std::array<int, 3> wanted{GLX_RGBA, GLX_DOUBLEBUFFER, None};
  XVisualInfo* visual = glXChooseVisual(display, DefaultScreen(display), wanted.data());
  if (!visual) return false;
  XSetWindowAttributes attributes{};
  attributes.colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone);
  const Window window = XCreateWindow(display, DefaultRootWindow(display), 0, 0, kSize, kSize, 0, visual->depth,
                                      InputOutput, visual->visual, CWColormap | CWBorderPixel, &attributes);
  GLXContext context = glXCreateContext(display, visual, nullptr, True);
  XFree(visual);
  return context && glXMakeCurrent(display, window, context) != False;
}

bool make_egl_context() {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
  const std::array wanted{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  if (!eglInitialize(display, nullptr, nullptr) || !eglBindAPI(EGL_OPENGL_API) ||
      !eglChooseConfig(display, wanted.data(), &config, 1, &count) || count == 0) {
    return false;
  }
  const std::array size{EGL_WIDTH, kSize, EGL_HEIGHT, kSize, EGL_NONE};
  EGLSurface surface = eglCreatePbufferSurface(display, config, size.data());
  return eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr)) !=
         EGL_FALSE;
}

}  // namespace

int main(int argc, char** argv) {
  const bool use_egl = argc > 1 && std::string_view(argv[1]) == "egl";
  if (!(use_egl ? make_egl_context() : make_glx_context())) {
    std::printf("context: %s gave none\n", use_egl ? "EGL" : "GLX");
    return 1;
  }
  std::printf("context: %s, OpenGL %s, %s\n", use_egl ? "EGL" : "GLX", glGetString(GL_VERSION),
              glGetString(GL_RENDERER));

  const GLubyte one_bit = 0x80;
  std::array<GLubyte, 4> pixel{};
  glClear(GL_COLOR_BUFFER_BIT);
  glRasterPos2f(0, 0);
  glBitmap(1, 1, 0, 0, 0, 0, &one_bit);
  glReadPixels(kSize / 2, kSize / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  return pixel[0] == 0xff ? 0 : 1;
}
