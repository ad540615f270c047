// Xlib's calls that resize or destroy a window. We learn of them at once, without asking a distant server.
#include "frontends/glx/display/entry.h"
#include "frontends/glx/pseudocolor/real_xlib.h"

using namespace rasterpos::glx;

namespace {

int noting_a_resize(Display* display, Window window, int result) {
  if (const std::shared_ptr<Server> server = Server::existing(display))
    server->drawables.with(window, [](Canvas& drawable) { drawable.note(Target::Sign::kResizeCall); });
  return result;
}

}  // namespace

RASTERPOS_EXPORT int XResizeWindow(Display* display, Window window, unsigned width, unsigned height) {
  return noting_a_resize(display, window, RASTERPOS_XLIB(XResizeWindow)(display, window, width, height));
}

RASTERPOS_EXPORT int XMoveResizeWindow(Display* display, Window window, int x, int y, unsigned width, unsigned height) {
  return noting_a_resize(display, window, RASTERPOS_XLIB(XMoveResizeWindow)(display, window, x, y, width, height));
}

RASTERPOS_EXPORT int XConfigureWindow(Display* display, Window window, unsigned mask, XWindowChanges* changes) {
  const int result = RASTERPOS_XLIB(XConfigureWindow)(display, window, mask, changes);
  return (mask & (CWWidth | CWHeight)) != 0 ? noting_a_resize(display, window, result) : result;
}

RASTERPOS_EXPORT int XDestroyWindow(Display* display, Window window) {
  const std::shared_ptr<Server> server = Server::existing(display);
  const std::shared_ptr<Canvas> drawable = server ? server->drawables.find(window) : nullptr;
  if (drawable && drawable->target() == window) forget_window(*server, window);
  return RASTERPOS_XLIB(XDestroyWindow)(display, window);
}
