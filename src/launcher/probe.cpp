#include <GL/glx.h>

#include "launcher/probe.h"

using namespace rasterpos::launcher;

namespace {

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

}  // namespace

int main() { return try_context("GLX", make_glx_context()); }
