// Xlib's calls for colormaps. One of ours has the name of a real one, of the host visual, and its cells in our memory.
#include "frontends/glx/pseudocolor/standing_in.h"

using namespace rasterpos::glx;

namespace {

bool is_ours(Display* display, Colormap colormap) {
  const std::shared_ptr<Server> server = Server::existing(display);
  return server && server->emulation.colormaps.find(colormap);
}

// Runs use(cells). The windows get the colours that it changed, also if it fails half way.
template <class Use>
int with_cells(Display* display, Colormap colormap, int request, Use use) {
  return translate(display, request, [&](Server& server) {
    const std::shared_ptr<Colors> colors = server.emulation.colormaps.find(colormap);
    if (!colors) throw Error(BadColor, colormap);
    const Palette before = colors->cells.palette();
    std::optional<Error> failure;
    bool succeeded = false;
    try {
      succeeded = use(colors->cells);
    } catch (const Error& error) {
      failure = error;
    }
    if (colors->cells.palette() != before) {
      colors->update_pixels();
      note_new_colors(server);
    }
    if (failure) throw Error(*failure);
    return succeeded ? 1 : 0;
  });
}

// Under `translate`, so that its round trip does not count as the end of a turn of the palette.
bool look_up(Display* display, Colormap colormap, const char* name, XColor& color) {
  return translate(display, X_LookupColor,
                   [&](Server& /*server*/) { return XParseColor(display, colormap, name, &color) != 0; });
}

template <class T>
std::span<T> listed(T* first, int count) {
  return {first, static_cast<size_t>(std::max(count, 0))};
}

// Gives each mask its number of neighbouring planes.
int allocate_planes(Display* display, Colormap colormap, std::span<unsigned long> pixels,
                    std::span<unsigned long> masks, const auto& planes_of) {
  return with_cells(display, colormap, X_AllocColorCells, [&](EmulatedColormap& cells) {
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
  const std::shared_ptr<Server> known = visual ? in_index_mode(display) : nullptr;
  if (!known) return create(display, window, visual, allocate);
  const EmulatedVisual* ours = known->visuals.emulated(visual->visualid);
  // In an index program, freeglut asks for all cells also for its RGBA menus.
  if (!ours) return create(display, window, visual, visual->c_class == TrueColor ? AllocNone : allocate);
  return translate(display, X_CreateColormap, [&](Server& server) {
    const Colormap colormap = create(display, window, ours->host, AllocNone);
    server.emulation.colormaps.put(colormap, std::make_shared<Colors>(ours, allocate == AllocAll));
    return colormap;
  });
}

// All cells are this client's, so all move. The windows of the old colormap go on showing their colours.
RASTERPOS_EXPORT Colormap XCopyColormapAndFree(Display* display, Colormap colormap) {
  const Colormap copy = RASTERPOS_XLIB(XCopyColormapAndFree)(display, colormap);
  if (!is_ours(display, colormap)) return copy;
  return translate(display, X_CopyColormapAndFree, [&](Server& server) {
    const std::shared_ptr<Colors> colors = server.emulation.colormaps.find(colormap);
    if (!colors) throw Error(BadColor, colormap);
    server.emulation.colormaps.put(copy, std::make_shared<Colors>(*colors));
    colors->cells.free_all();
    return copy;
  });
}

RASTERPOS_EXPORT int XFreeColormap(Display* display, Colormap colormap) {
  if (const std::shared_ptr<Server> server = Server::existing(display)) server->emulation.colormaps.take(colormap);
  return RASTERPOS_XLIB(XFreeColormap)(display, colormap);
}

RASTERPOS_EXPORT Status XAllocColor(Display* display, Colormap colormap, XColor* color) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XAllocColor)(display, colormap, color);
  return with_cells(display, colormap, X_AllocColor, [&](EmulatedColormap& cells) { return cells.allocate(*color); });
}

RASTERPOS_EXPORT Status XAllocNamedColor(Display* display, Colormap colormap, const char* name, XColor* shown,
                                         XColor* exact) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XAllocNamedColor)(display, colormap, name, shown, exact);
  if (!look_up(display, colormap, name, *exact)) return 0;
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
  return with_cells(display, colormap, X_FreeColors,
                    [&](EmulatedColormap& cells) { return cells.free(listed(pixels, count), planes), true; });
}

RASTERPOS_EXPORT int XStoreColors(Display* display, Colormap colormap, XColor* colors, int count) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XStoreColors)(display, colormap, colors, count);
  return with_cells(display, colormap, X_StoreColors, [&](EmulatedColormap& cells) {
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
  const bool is_known = look_up(display, colormap, name, color);
  color.pixel = pixel;
  color.flags = static_cast<char>(flags);
  return with_cells(display, colormap, X_StoreNamedColor, [&](EmulatedColormap& cells) {
    if (!is_known) throw Error(BadName);
    return cells.store(color), true;
  });
}

RASTERPOS_EXPORT int XQueryColors(Display* display, Colormap colormap, XColor* colors, int count) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XQueryColors)(display, colormap, colors, count);
  return with_cells(display, colormap, X_QueryColors, [&](const EmulatedColormap& cells) {
    for (XColor& color : listed(colors, count)) cells.query(color);
    return true;
  });
}

RASTERPOS_EXPORT int XQueryColor(Display* display, Colormap colormap, XColor* color) {
  if (!is_ours(display, colormap)) return RASTERPOS_XLIB(XQueryColor)(display, colormap, color);
  return XQueryColors(display, colormap, color, 1);
}
