// Xlib's calls for pixmaps. Once a program has an emulated visual, those of depth 8 are made wide to fit its windows.
#include "glx/xlib/standing_in.h"
#include "support/imports.h"

using namespace rasterpos::glx;

namespace {

constexpr unsigned kIndexDepth = 8;

int screen_of(Server& server, Drawable drawable) {
  Display* display = server.connection->display();
  const auto geometry = ScreenCount(display) > 1 ? server.connection->ask_geometry(drawable) : nullptr;
  for (int screen = 0; geometry && screen < ScreenCount(display); ++screen) {
    if (RootWindow(display, screen) == geometry->root) return screen;
  }
  return 0;
}

}  // namespace

RASTERPOS_EXPORT Pixmap XCreatePixmap(Display* display, Drawable on_screen_of, unsigned width, unsigned height,
                                      unsigned depth) {
  const auto create = RASTERPOS_XLIB(XCreatePixmap);
  if (!in_index_mode(display)) return create(display, on_screen_of, width, height, depth);
  // RENDER keeps its alpha masks in pixmaps of depth 8, and takes no other for them. The preload came here by a tail
  // call.
  const bool is_for_indices = depth == kIndexDepth && !rasterpos::imports_at(__builtin_return_address(0)).render;

  return translate(display, X_CreatePixmap, [&](Server& server) {
    const EmulatedVisual* visual =
        is_for_indices ? server.visuals.emulated_on(screen_of(server, on_screen_of)) : nullptr;
    const Pixmap pixmap = create(display, on_screen_of, width, height, visual ? visual->host_facts.depth : depth);
    // The name may have been that of a window.
    server.emulation.windows.take(pixmap);
    const rasterpos::Rect whole{0, 0, static_cast<uint16_t>(width), static_cast<uint16_t>(height)};
    if (visual && !whole.empty())
      server.emulation.pixmaps.put(pixmap, std::make_shared<const WidePixmap>(WidePixmap{visual, whole}));
    return pixmap;
  });
}

RASTERPOS_EXPORT int XFreePixmap(Display* display, Pixmap pixmap) {
  if (const std::shared_ptr<Server> server = Server::existing(display)) server->emulation.pixmaps.take(pixmap);
  return RASTERPOS_XLIB(XFreePixmap)(display, pixmap);
}

RASTERPOS_EXPORT Status XGetGeometry(Display* display, Drawable drawable, Window* root, int* x, int* y, unsigned* width,
                                     unsigned* height, unsigned* border, unsigned* depth) {
  const Status status = RASTERPOS_XLIB(XGetGeometry)(display, drawable, root, x, y, width, height, border, depth);
  if (status != 0 && emulated_visual_of(display, drawable)) *depth = kIndexDepth;
  return status;
}
