// What stands for the colormaps, windows and pixmaps of an 8-bit PseudoColor visual on a TrueColor screen. The tables
// have locks of their own; what they hold is used under the connection's lock.
#pragma once

#include <atomic>
#include <chrono>

#include "frontends/glx/cells/colormap.h"
#include "frontends/glx/cells/indices.h"
#include "frontends/glx/display/table.h"
#include "frontends/glx/display/visuals.h"

namespace rasterpos::glx {

struct Colors {
  Colors(const EmulatedVisual* of, bool all_writable) : visual(of), cells(all_writable) { update_pixels(); }
  void update_pixels() { pixels = pixels_of(cells.palette(), visual->host_facts); }

  const EmulatedVisual* visual;
  EmulatedColormap cells;
  IndexPixels pixels{};
};

// A window's background or border.
struct Paint {
  // Empty for a pixmap, or for no paint.
  std::optional<uint8_t> index;
  // What the server has for it.
  uint32_t pixel = 0;
};

// On the server it has the host visual, and holds colours.
struct EmulatedWindow {
  const EmulatedVisual* visual = nullptr;
  std::shared_ptr<Colors> colors;
  Paint background;
  Paint border;

  // The colours that its picture is in, which lag behind the colormap's.
  IndexPixels shown{};
  // The picture is GL's last frame or else the background, and over that what X has drawn with these indices.
  bool shows_frame = false;
  IndexSet drawn;
};

// A pixmap of depth 8. On the server it has the host's depth, so that one GC serves it and the windows, and holds the
// indices in its lowest bits.
struct WidePixmap {
  const EmulatedVisual* visual;
  Rect whole;
};

struct Emulation {
  // For a new drawable: the server may give it the name of one that is gone.
  void forget(XID name) { windows.take(name), pixmaps.take(name); }

  Table<Colormap, Colors> colormaps;
  Table<Window, EmulatedWindow> windows;
  Table<Pixmap, const WidePixmap> pixmaps;
  size_t windows_until_sweep = 0;

  // Whether some window may lag behind its colormap, and since which time and request.
  std::atomic<bool> has_new_colors = false;
  std::chrono::steady_clock::time_point new_colors_time;
  std::atomic<unsigned long> new_colors_request = 0;
  // Set once we have Xlib call us after each request: what it called before, or null.
  std::optional<int (*)(Display*)> former_after_function;
};

}  // namespace rasterpos::glx
