#include <GL/glx.h>

#include "launcher/probe.h"

using namespace rasterpos::launcher;

namespace {

bool make_glx_context() {
  Display* display = XOpenDisplay(nullptr);
  if (!display) std::printf("cannot open the X display '%s' that DISPLAY names\n", XDisplayName(nullptr));
  if (!display) return false;
  std::printf("server: %s %d, depth %d\n", ServerVendor(display), VendorRelease(display),
              DefaultDepth(display, DefaultScreen(display)));
  if (!glXQueryExtension(display, nullptr, nullptr)) std::puts("problem: the X server has no GLX extension");
  std::array<int, 3> wanted{GLX_RGBA, GLX_DOUBLEBUFFER, None};
  XVisualInfo* visual = glXChooseVisual(display, DefaultScreen(display), wanted.data());
  if (!visual) return false;
  XSetWindowAttributes attributes{};
  attributes.colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone);
  const Window window = XCreateWindow(display, DefaultRootWindow(display), 0, 0, kSize, kSize, 0, visual->depth,
                                      InputOutput, visual->visual, CWColormap | CWBorderPixel, &attributes);
  GLXContext context = glXCreateContext(display, visual, nullptr, True);
  XFree(visual);
  if (!context || !glXMakeCurrent(display, window, context)) return false;
  // The first frame settles how frames travel.
  glXSwapBuffers(display, window);
  return true;
}

}  // namespace

int main() {
  return try_context("GLX", make_glx_context(),
                     [](const char* name) { return glXGetProcAddress(reinterpret_cast<const GLubyte*>(name)); });
}
