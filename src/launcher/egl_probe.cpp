#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "launcher/probe.h"

using namespace rasterpos::launcher;

namespace {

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

int main() { return try_context("EGL", make_egl_context(), eglGetProcAddress); }
