// Xlib's calls for colormaps. One of ours has the name of a real one, of the host visual, and its cells in our memory.
#include "glx/display/entry.h"
#include "glx/display/real_xlib.h"

using namespace rasterpos::glx;

namespace {

bool is_ours(Display* display, Colormap colormap) {
  const std::shared_ptr<Server> server = Server::existing(display);
  return server && server->colormaps.find(colormap);
}

// Runs use(cells), and repaints the windows whose colours it changed, also if it fails half way.
template <class Use>
int with_cells(Display* display, Colormap colormap, int request, Use use) {
  return entry(display, request, [&](Server& server) {
    const std::shared_ptr<Colors> colors = server.colormaps.find(colormap);
    if (!colors) throw Error(BadColor, colormap);
    std::unique_lock lock(colors->mutex);
    const Palette before = colors->cells.palette();
    std::optional<Error> failure;
    bool succeeded = false;
    try {
      succeeded = use(colors->cells);
    } catch (const Error& error) {
      failure = error;
    }
    const bool changed = colors->cells.palette() != before;
    lock.unlock();
    for (const auto& [window, emulated] : server.emulated_windows.snapshot()) {
      if (changed && emulated->colormap == colormap) apply_colormap(server, window);
    }
    if (failure) throw Error(*failure);
    return succeeded ? 1 : 0;
  });
}

template <class T>
std::span<T> listed(T* first, int count) {
  return {first, static_cast<size_t>(std::max(count, 0))};
}

// Gives each mask its number of neighbouring planes.
int allocate_planes(Display* display, Colormap colormap, std::span<unsigned long> pixels,
                    std::span<unsigned long> masks, const auto& planes_of) {
  return with_cells(display, colormap, kCore + X_AllocColorCells, [&](EmulatedColormap& cells) {
    uint64_t planes = 0;
    for (size_t i = 0; i < masks.size(); ++i) planes += planes_of(i);
    std::optional<unsigned> shift = cells.allocate_cells(pixels, std::min<uint64_t>(planes, 9));
    for (size_t i = 0; shift && i < masks.size(); *shift += planes_of(i++))
      masks[i] = ((1UL << planes_of(i)) - 1) << *shift;
    return shift.has_value();
  });
}

}  // namespace

RASTERPOS_EXPORT Colormap XCreateColormap(Display* display, Window window, Visual* visual, int allocate) {
  const auto create = RASTERPOS_XLIB(XCreateColormap);
  const std::shared_ptr<Server> known = Server::existing(display);
  const EmulatedVisual* ours = known && visual ? known->visuals.emulated(visual->visualid) : nullptr;
  if (!ours) return create(display, window, visual, allocate);
  return entry(display, kCore + X_CreateColormap, [&](Server& server) {
    const Colormap colormap = create(display, window, ours->host, AllocNone);
    server.colormaps.put(colormap, std::make_shared<Colors>(ours, allocate == AllocAll));
    return colormap;
  });
}

// All cells are this client's, so all move.
RASTERPOS_EXPORT Colormap XCopyColormapAndFree(Display* display, Colormap colormap) {
  const Colormap copy = RASTERPOS_XLIB(XCopyColormapAndFree)(display, colormap);
  if (!is_ours(display, colormap)) return copy;
  return entry(display, kCore + X_CopyColormapAndFree, [&](Server& server) {
    const std::shared_ptr<Colors> colors = server.colormaps.find(colormap);
    if (!colors) throw Error(BadColor, colormap);
    server.colormaps.put(copy, colors);
    server.colormaps.put(colormap, std::make_shared<Colors>(colors->visual, false));
    return copy;
  });
}

RASTERPOS_EXPORT int XFreeColormap(Display* display, Colormap colormap) {
  if (const std::shared_ptr<Server> server = Server::existing(display)) server->colormaps.take(colormap);
  return RASTERPOS_XLIB(XFreeColormap)(display, colormap);
}

RASTERPOS_EXPORT Status XAllocColor(Display* display, Colormap colormap, XColor* color) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XAllocColor)(display, colormap, color);
  return with_cells(display, colormap, kCore + X_AllocColor,
                    [&](EmulatedColormap& cells) { return cells.allocate(*color); });
}

RASTERPOS_EXPORT Status XAllocNamedColor(Display* display, Colormap colormap, const char* name, XColor* shown,
                                         XColor* exact) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XAllocNamedColor)(display, colormap, name, shown, exact);
  if (XParseColor(display, colormap, name, exact) == 0) return 0;
  *shown = *exact;
  const Status status = XAllocColor(display, colormap, shown);
  exact->pixel = shown->pixel;
  return status;
}

RASTERPOS_EXPORT Status XAllocColorCells(Display* display, Colormap colormap, Bool contiguous, unsigned long* masks,
                                         unsigned planes, unsigned long* pixels, unsigned count) {
  if (!is_ours(display, colormap))
    return RASTERPOS_XLIB(XAllocColorCells)(display, colormap, contiguous, masks, planes, pixels, count);
  return allocate_planes(display, colormap, {pixels, count}, {masks, planes}, [](size_t /*mask*/) { return 1U; });
}

// The cells stay independent: storing a colour changes only the pixel that is named.
RASTERPOS_EXPORT Status XAllocColorPlanes(Display* display, Colormap colormap, Bool contiguous, unsigned long* pixels,
                                          int count, int reds, int greens, int blues, unsigned long* red_mask,
                                          unsigned long* green_mask, unsigned long* blue_mask) {
  if (!is_ours(display, colormap)) {
    return RASTERPOS_XLIB(XAllocColorPlanes)(display, colormap, contiguous, pixels, count, reds, greens, blues,
                                             red_mask, green_mask, blue_mask);
  }
  const std::array planes{reds, greens, blues};
  std::array<unsigned long, 3> masks{};
  const Status status = allocate_planes(display, colormap, listed(pixels, count), masks,
                                        [&](size_t mask) { return static_cast<unsigned>(planes[mask]); });
  std::tie(*red_mask, *green_mask, *blue_mask) = std::tuple_cat(masks);
  return status;
}

RASTERPOS_EXPORT int XFreeColors(Display* display, Colormap colormap, unsigned long* pixels, int count,
                                 unsigned long planes) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XFreeColors)(display, colormap, pixels, count, planes);
  return with_cells(display, colormap, kCore + X_FreeColors,
                    [&](EmulatedColormap& cells) { return cells.free(listed(pixels, count), planes), true; });
}

RASTERPOS_EXPORT int XStoreColors(Display* display, Colormap colormap, XColor* colors, int count) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XStoreColors)(display, colormap, colors, count);
  return with_cells(display, colormap, kCore + X_StoreColors, [&](EmulatedColormap& cells) {
    for (const XColor& color : listed(colors, count)) cells.store(color);
    return true;
  });
}

RASTERPOS_EXPORT int XStoreColor(Display* display, Colormap colormap, XColor* color) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XStoreColor)(display, colormap, color);
  return XStoreColors(display, colormap, color, 1);
}

RASTERPOS_EXPORT int XStoreNamedColor(Display* display, Colormap colormap, const char* name, unsigned long pixel,
                                      int flags) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XStoreNamedColor)(display, colormap, name, pixel, flags);
  XColor color{};
  const bool is_known = XParseColor(display, colormap, name, &color) != 0;
  color.pixel = pixel;
  color.flags = static_cast<char>(flags);
  return with_cells(display, colormap, kCore + X_StoreNamedColor, [&](EmulatedColormap& cells) {
    if (!is_known) throw Error(BadName);
    return cells.store(color), true;
  });
}

RASTERPOS_EXPORT int XQueryColors(Display* display, Colormap colormap, XColor* colors, int count) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XQueryColors)(display, colormap, colors, count);
  return with_cells(display, colormap, kCore + X_QueryColors, [&](const EmulatedColormap& cells) {
    for (XColor& color : listed(colors, count)) cells.query(color);
    return true;
  });
}

RASTERPOS_EXPORT int XQueryColor(Display* display, Colormap colormap, XColor* color) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XQueryColor)(display, colormap, color);
  return XQueryColors(display, colormap, color, 1);
}
