// OpenGL ES through EGL, in an X window. The argument is the version.
#include <EGL/egl.h>

#include "support/gl_window.h"
// After it, as it decides what GL's header declares.
#include "scene.h"

int main(int argc, char** argv) try {
  const int version = argc > 1 ? std::stoi(argv[1]) : 2;
  EGLDisplay display = eglGetDisplay(support::display());
  const std::array bits{EGL_OPENGL_ES_BIT, EGL_OPENGL_ES2_BIT, EGL_OPENGL_ES3_BIT};
  const std::array wanted{EGL_RENDERABLE_TYPE, bits.at(version - 1), EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  if (!eglInitialize(display, nullptr, nullptr) || !eglChooseConfig(display, wanted.data(), &config, 1, &count))
    return 1;
  const Window window = XCreateSimpleWindow(support::display(), DefaultRootWindow(support::display()), 0, 0,
                                            toolkits::kWidth, toolkits::kHeight, 0, 0, 0);
  XMapWindow(support::display(), window);
  EGLSurface surface = eglCreateWindowSurface(display, config, window, nullptr);
  const std::array attributes{EGL_CONTEXT_CLIENT_VERSION, version, EGL_NONE};
  if (!eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, attributes.data())))
    return 1;
  glClearColor(1, 0.5F, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  eglSwapBuffers(display, surface);
  XSync(support::display(), False);
  return toolkits::hold();
} catch (const std::exception& error) {
  std::fprintf(stderr, "es: %s\n", error.what());
  return 1;
}
