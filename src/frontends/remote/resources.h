// Pixmaps, GCs and pictures of ours on a server. Any connection to it can draw with them.
#pragma once

#include <xcb/xcb.h>

#include <utility>
#include <vector>

#include "kernels/pixels/rect.h"

namespace rasterpos::remote {

// One that a Painter can use, and that causes no events.
xcb_gcontext_t create_gc(xcb_connection_t* xcb, xcb_drawable_t target);

// A drawable, and a GC for it.
struct Sheet {
  xcb_drawable_t name = 0;
  xcb_gcontext_t gc = 0;
};

// It frees nothing by itself, as the connection may be closed by then.
class Resources {
 public:
  // Each pixmap must be followed by confirm().
  Sheet add_pixmap(xcb_connection_t* xcb, xcb_drawable_t on_screen_of, int depth, const Rect& whole);
  xcb_gcontext_t add_gc(xcb_connection_t* xcb, xcb_drawable_t target);
  // The two opcodes are those of the request that frees it.
  void add(uint32_t name, uint8_t major, uint8_t minor = 0) { names_.push_back({name, major, minor}); }
  // Whether the server has made the new pixmaps. It takes one round trip.
  [[nodiscard]] bool confirm(xcb_connection_t* xcb);
  void free(xcb_connection_t* xcb);

 private:
  struct Name {
    uint32_t id;
    uint8_t major;
    uint8_t minor;
  };

  std::vector<Name> names_;
  std::vector<xcb_void_cookie_t> unconfirmed_;
};

}  // namespace rasterpos::remote
