// Xlib's calls that draw and copy. In a wide pixmap they work as they are; in an emulated window they draw colours.
#include "frontends/glx/pseudocolor/colored_gc.h"
#include "xserver/xlib_calls.h"

using namespace rasterpos::glx;

namespace {

// Runs copy(source, x, y, width, height, dx, dy) for a stand-in of the source, in the pixels that pixels_for(indices)
// gives. Where the area begins outside the source, dx and dy say how much of it is left out.
template <class PixelsFor, class Copy>
int copy_through_scratch(Server& server, const EmulatedVisual& visual, Drawable source, int x, int y, unsigned width,
                         unsigned height, PixelsFor pixels_for, Copy copy) {
  const IndexImage image =
      fetch_indices(server, source, rasterpos::clip_box(x, y, width, height, {0, 0, INT16_MAX, INT16_MAX}));
  const rasterpos::Rect& area = image.area;
  if (area.empty()) return copy(source, x, y, width, height, 0, 0);
  const auto scratch = make_scratch(server, visual, image, pixels_for(image));
  return copy(scratch->name(), 0, 0, area.width(), area.height(), area.x0 - x, area.y0 - y);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): these are lists of parameters and of arguments
#define RASTERPOS_IN_COLORS(Result, name, parameters, arguments)                                             \
  RASTERPOS_EXPORT Result name(Display* display, Drawable target, GC gc, RASTERPOS_LISTED parameters) {      \
    return in_colors(display, target, gc,                                                                    \
                     [&] { return RASTERPOS_XLIB(name)(display, target, gc, RASTERPOS_LISTED arguments); }); \
  }
#define RASTERPOS_TEXT_IN_COLORS(Result, name, parameters, arguments)                                               \
  RASTERPOS_EXPORT Result name(Display* display, Drawable target, XFontSet fonts, GC gc,                            \
                               RASTERPOS_LISTED parameters) {                                                       \
    return in_colors(display, target, gc,                                                                           \
                     [&] { return RASTERPOS_XLIB(name)(display, target, fonts, gc, RASTERPOS_LISTED arguments); }); \
  }
// NOLINTEND(bugprone-macro-parentheses)

RASTERPOS_XLIB_DRAWING(RASTERPOS_IN_COLORS)
RASTERPOS_XLIB_FONT_SET_DRAWING(RASTERPOS_TEXT_IN_COLORS)

RASTERPOS_EXPORT int XCopyArea(Display* display, Drawable source, Drawable target, GC gc, int x, int y, unsigned width,
                               unsigned height, int to_x, int to_y) {
  const auto copy = [&](Drawable from, int left, int top, unsigned across, unsigned down, int dx, int dy) {
    return RASTERPOS_XLIB(XCopyArea)(display, from, target, gc, left, top, across, down, to_x + dx, to_y + dy);
  };
  const EmulatedVisual* visual = emulated_visual_of(display, source);
  const bool involves_colors = is_emulated_window(display, source) || is_emulated_window(display, target);
  if (!visual || !involves_colors || !emulated_visual_of(display, target))
    return copy(source, x, y, width, height, 0, 0);

  return translate(display, X_CopyArea, [&](Server& server) {
    const ColoredGc colored(server, target, gc, ColoredGc::Source::kPixels);
    if (source != target) {
      const auto pixels_for = [&](const IndexImage& image) { return colored.pixels_for(image); };
      return copy_through_scratch(server, *visual, source, x, y, width, height, pixels_for, copy);
    }
    // A window that scrolls must hear of the parts that it could not copy.
    if (const auto window = server.emulation.windows.find(target))
      window->drawn.set(window->background.index.value_or(0));
    return copy(source, x, y, width, height, 0, 0);
  });
}

RASTERPOS_EXPORT int XCopyPlane(Display* display, Drawable source, Drawable target, GC gc, int x, int y, unsigned width,
                                unsigned height, int to_x, int to_y, unsigned long plane) {
  const auto copy = [&](Drawable from, int left, int top, unsigned across, unsigned down, int dx, int dy) {
    return RASTERPOS_XLIB(XCopyPlane)(display, from, target, gc, left, top, across, down, to_x + dx, to_y + dy, plane);
  };
  if (!is_emulated_window(display, source))
    return in_colors(display, target, gc, [&] { return copy(source, x, y, width, height, 0, 0); });

  const EmulatedVisual* visual = emulated_visual_of(display, source);
  return translate(display, X_CopyPlane, [&](Server& server) {
    if (!visual) throw Error(BadDrawable, source);
    const ColoredGc colored(server, target, gc, ColoredGc::Source::kGc);
    const auto pixels_for = [](const IndexImage& /*image*/) { return bare_indices(); };
    return copy_through_scratch(server, *visual, source, x, y, width, height, pixels_for, copy);
  });
}
