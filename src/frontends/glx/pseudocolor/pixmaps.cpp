// Xlib's calls for pixmaps. Once a program has an emulated visual, those of depth 8 are made wide to fit its windows.
#include "frontends/glx/pseudocolor/standing_in.h"
#include "support/imports.h"

using namespace rasterpos::glx;

namespace {

int screen_of(Server& server, Drawable drawable) {
  Display* display = server.connection->display();
  const auto geometry = ScreenCount(display) > 1 ? server.connection->ask_geometry(drawable) : nullptr;
  for (int screen = 0; geometry && screen < ScreenCount(display); ++screen) {
    if (RootWindow(display, screen) == geometry->root) return screen;
  }
  return 0;
}

bool has_index_depth(Display* display, int screen) {
  const Screen* facts = ScreenOfDisplay(display, screen);
  return std::ranges::count(std::span(facts->depths, facts->ndepths), kIndexDepth, &Depth::depth) != 0;
}

// Null if the pixmap is to have the depth that was asked for.
const EmulatedVisual* visual_to_fit(Server& server, Drawable on_screen_of, unsigned depth, const void* caller) {
  if (depth != kIndexDepth) return nullptr;
  const int screen = screen_of(server, on_screen_of);
  // RENDER keeps its alpha masks in pixmaps of depth 8, and takes no other for them.
  if (has_index_depth(server.connection->display(), screen) && imports_of(rasterpos::object_at(caller)).render)
    return nullptr;
  return server.visuals.emulated_on(screen);
}

// Runs create(depth). `caller` is the program's code, as the preload comes to us by a tail call.
template <class Create>
Pixmap create_pixmap(Display* display, Drawable on_screen_of, unsigned width, unsigned height, unsigned depth,
                     const void* caller, Create create) {
  if (!in_index_mode(display)) return create(depth);
  return translate(display, X_CreatePixmap, [&](Server& server) {
    const EmulatedVisual* visual = visual_to_fit(server, on_screen_of, depth, caller);
    const Pixmap pixmap = create(visual ? visual->host_facts.depth : depth);
    server.emulation.forget(pixmap);
    const rasterpos::Rect whole{0, 0, static_cast<uint16_t>(width), static_cast<uint16_t>(height)};
    if (visual && !whole.empty())
      server.emulation.pixmaps.put(pixmap, std::make_shared<const WidePixmap>(WidePixmap{visual, whole}));
    return pixmap;
  });
}

}  // namespace

RASTERPOS_EXPORT Pixmap XCreatePixmap(Display* display, Drawable on_screen_of, unsigned width, unsigned height,
                                      unsigned depth) {
  return create_pixmap(display, on_screen_of, width, height, depth, __builtin_return_address(0), [&](unsigned real) {
    return RASTERPOS_XLIB(XCreatePixmap)(display, on_screen_of, width, height, real);
  });
}

// Some systems link Xlib so that its own call of XCreatePixmap does not come to us.
RASTERPOS_EXPORT Pixmap XCreatePixmapFromBitmapData(Display* display, Drawable on_screen_of, char* bits, unsigned width,
                                                    unsigned height, unsigned long set, unsigned long unset,
                                                    unsigned depth) {
  return create_pixmap(display, on_screen_of, width, height, depth, __builtin_return_address(0), [&](unsigned real) {
    return RASTERPOS_XLIB(XCreatePixmapFromBitmapData)(display, on_screen_of, bits, width, height, set, unset, real);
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
