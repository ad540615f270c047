// Xlib's calls that resize a window. After one, it is worth asking even a distant server for a drawable's size.
#include "frontends/glx/display/entry.h"
#include "frontends/glx/pseudocolor/real_xlib.h"

using namespace rasterpos::glx;

namespace {

int suspecting_a_resize(Display* display, int result) {
  if (const std::shared_ptr<Server> server = Server::existing(display)) server->connection->suspect_resize();
  return result;
}

}  // namespace

RASTERPOS_EXPORT int XResizeWindow(Display* display, Window window, unsigned width, unsigned height) {
  return suspecting_a_resize(display, RASTERPOS_XLIB(XResizeWindow)(display, window, width, height));
}

RASTERPOS_EXPORT int XMoveResizeWindow(Display* display, Window window, int x, int y, unsigned width, unsigned height) {
  return suspecting_a_resize(display, RASTERPOS_XLIB(XMoveResizeWindow)(display, window, x, y, width, height));
}

RASTERPOS_EXPORT int XConfigureWindow(Display* display, Window window, unsigned mask, XWindowChanges* changes) {
  const int result = RASTERPOS_XLIB(XConfigureWindow)(display, window, mask, changes);
  return (mask & (CWWidth | CWHeight)) != 0 ? suspecting_a_resize(display, result) : result;
}
