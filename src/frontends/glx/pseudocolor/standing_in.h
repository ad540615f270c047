// What the stand-ins of index mode share. Each goes straight to Xlib with a call that concerns nothing emulated.
#pragma once

#include <utility>

#include "frontends/glx/display/entry.h"
#include "frontends/glx/display/index_windows.h"
#include "frontends/glx/pseudocolor/real_xlib.h"

namespace rasterpos::glx {

inline constexpr int kIndexDepth = 8;

// While it is set, the thread's calls go straight on: Xlib calls its own exports, and what we pass it is translated.
inline constinit thread_local bool is_translating = false;

// Null unless the program has been given an index visual of this display.
inline std::shared_ptr<Server> in_index_mode(Display* display) {
  if (is_translating) return nullptr;
  std::shared_ptr<Server> server = Server::existing(display);
  return server && server->visuals.has_given_indices() ? server : nullptr;
}

inline bool is_emulated_window(Display* display, XID name) {
  const std::shared_ptr<Server> server = in_index_mode(display);
  return server && server->emulation.windows.find(name);
}

// Of an emulated window or a wide pixmap. Null for any other drawable.
inline const EmulatedVisual* emulated_visual_of(Display* display, Drawable name) {
  const std::shared_ptr<Server> server = in_index_mode(display);
  if (!server) return nullptr;
  if (const auto window = server->emulation.windows.find(name)) return window->visual;
  const auto pixmap = server->emulation.pixmaps.find(name);
  return pixmap ? pixmap->visual : nullptr;
}

// Like entry, for a core request, and under the connection's lock.
template <class Body>
auto translate(Display* display, int request, Body body) {
  return entry(display, kCore + request, [&](Server& server) {
    const Connection::Lock lock(*server.connection);
    const struct Translating {
      bool before = std::exchange(is_translating, true);
      ~Translating() { is_translating = before; }
    } translating;
    return body(server);
  });
}

// The windows are repainted when Xlib next sends its requests, as a server would only then hear of the change.
void note_new_colors(Server& server);
// Repaints them now.
void flush_colors(Display* display);

}  // namespace rasterpos::glx
