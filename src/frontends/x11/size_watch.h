// The watch of a drawable of Mesa's GLX or EGL.
#pragma once

#include <mutex>

#include "frontends/x11/request_trail.h"
#include "frontends/x11/window_watch.h"

struct rasterpos_size_watch {
  rasterpos_size_watch(xcb_connection_t* connection, xcb_drawable_t drawable, uint32_t* event_count)
      : xcb(connection), window(connection, drawable, event_count) {}

  xcb_connection_t* const xcb;
  // Contexts in several threads may have the drawable. Nothing of Xlib's is called under it.
  std::mutex mutex;
  rasterpos::x11::WindowWatch window;
  rasterpos::x11::RequestTrail trail;
};
