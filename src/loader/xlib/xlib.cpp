// The Xlib calls that our GLX needs to see: those that may concern one of its colour-index visuals, and those that
// resize or destroy a window. Each goes straight on until there is need.
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XShm.h>

#include <cstdlib>

#include "loader/xlib/reads.h"
#include "loader/xlib/stand_in.h"
#include "support/index_mode.h"
#include "xserver/xlib_calls.h"

using namespace rasterpos;

// NOLINTBEGIN(bugprone-macro-parentheses): these are lists of parameters and of arguments
#define RASTERPOS_FORWARD_AFTER(first, concerns_us, Result, name, parameters, arguments) \
  RASTERPOS_STAND_IN(Result, name) parameters {                                          \
    first;                                                                               \
    if (!(concerns_us)) return RASTERPOS_NEXT(name) arguments;                           \
    static constinit Slot ours = nullptr;                                                \
    if (!ours) ours = loader::frontend()->find_xlib_stand_in(#name);                     \
    return reinterpret_cast<decltype(&name)>(ours.load()) arguments;                     \
  }
#define RASTERPOS_FORWARD_IF(...) RASTERPOS_FORWARD_AFTER(, __VA_ARGS__)
#define RASTERPOS_FORWARD_READ(read, ...) \
  RASTERPOS_FORWARD_AFTER(loader::announce read, has_reached(Interception::kIndexVisual), __VA_ARGS__)
#define RASTERPOS_FORWARD(...) RASTERPOS_FORWARD_IF(has_reached(Interception::kIndexVisual), __VA_ARGS__)
#define RASTERPOS_FORWARD_CHANGE(...) RASTERPOS_FORWARD_IF(has_reached(Interception::kOurGlx), __VA_ARGS__)
#define RASTERPOS_FORWARD_DRAWING(Result, name, parameters, arguments)                                \
  RASTERPOS_FORWARD(Result, name, (Display * d, Drawable target, GC gc, RASTERPOS_LISTED parameters), \
                    (d, target, gc, RASTERPOS_LISTED arguments))
#define RASTERPOS_FORWARD_TEXT(Result, name, parameters, arguments)                                                   \
  RASTERPOS_FORWARD(Result, name, (Display * d, Drawable target, XFontSet fonts, GC gc, RASTERPOS_LISTED parameters), \
                    (d, target, fonts, gc, RASTERPOS_LISTED arguments))
// NOLINTEND(bugprone-macro-parentheses)

using Pixel = unsigned long;

namespace {

bool has_reached(Interception level) { return loader::state.interception >= level; }

// Only Mesa reads the drirc files.
IndexMode mode_in_variable() {
  const char* value = std::getenv(kIndexModeVariable);
  return parse_index_mode(value ? value : "").value_or(IndexMode::kAuto);
}

// A program may search for an index visual before its first GLX call. Only then does a stand-in load anything.
bool search_concerns_us(long mask, const XVisualInfo* wanted) {
  return has_reached(Interception::kOurGlx) ||
         (xserver::asks_for_cells(mask, wanted) && loader::serves_glx() &&
          judge(VisualRequest(), mode_in_variable()).wants_indices && loader::frontend());
}

bool match_concerns_us(int depth, int kind) {
  XVisualInfo wanted{};
  wanted.depth = depth;
  wanted.c_class = kind;
  return search_concerns_us(VisualDepthMask | VisualClassMask, &wanted);
}

}  // namespace

RASTERPOS_FORWARD_IF(search_concerns_us(mask, wanted), XVisualInfo*, XGetVisualInfo,
                     (Display * d, long mask, XVisualInfo* wanted, int* count), (d, mask, wanted, count))
RASTERPOS_FORWARD_IF(match_concerns_us(depth, kind), Status, XMatchVisualInfo,
                     (Display * d, int screen, int depth, int kind, XVisualInfo* found),
                     (d, screen, depth, kind, found))

RASTERPOS_FORWARD_CHANGE(int, XResizeWindow, (Display * d, Window w, unsigned width, unsigned height),
                         (d, w, width, height))
RASTERPOS_FORWARD_CHANGE(int, XMoveResizeWindow, (Display * d, Window w, int x, int y, unsigned width, unsigned height),
                         (d, w, x, y, width, height))
RASTERPOS_FORWARD_CHANGE(int, XConfigureWindow, (Display * d, Window w, unsigned mask, XWindowChanges* changes),
                         (d, w, mask, changes))
RASTERPOS_FORWARD_CHANGE(int, XDestroyWindow, (Display * d, Window w), (d, w))

RASTERPOS_FORWARD(Window, XCreateWindow,
                  (Display * d, Window parent, int x, int y, unsigned width, unsigned height, unsigned border,
                   int depth, unsigned kind, Visual* visual, unsigned long mask, XSetWindowAttributes* attributes),
                  (d, parent, x, y, width, height, border, depth, kind, visual, mask, attributes))
RASTERPOS_FORWARD(Window, XCreateSimpleWindow,
                  (Display * d, Window parent, int x, int y, unsigned width, unsigned height, unsigned border_width,
                   Pixel border, Pixel background),
                  (d, parent, x, y, width, height, border_width, border, background))
RASTERPOS_FORWARD(int, XChangeWindowAttributes,
                  (Display * d, Window w, unsigned long mask, XSetWindowAttributes* values), (d, w, mask, values))
RASTERPOS_FORWARD(int, XSetWindowColormap, (Display * d, Window w, Colormap map), (d, w, map))
RASTERPOS_FORWARD(int, XSetWindowBackground, (Display * d, Window w, Pixel pixel), (d, w, pixel))
RASTERPOS_FORWARD(int, XSetWindowBorder, (Display * d, Window w, Pixel pixel), (d, w, pixel))
RASTERPOS_FORWARD(int, XSetWindowBackgroundPixmap, (Display * d, Window w, Pixmap tile), (d, w, tile))
RASTERPOS_FORWARD(int, XSetWindowBorderPixmap, (Display * d, Window w, Pixmap tile), (d, w, tile))
RASTERPOS_FORWARD(Status, XGetWindowAttributes, (Display * d, Window w, XWindowAttributes* values), (d, w, values))
RASTERPOS_FORWARD(int, XClearWindow, (Display * d, Window w), (d, w))
RASTERPOS_FORWARD(int, XClearArea,
                  (Display * d, Window w, int x, int y, unsigned width, unsigned height, Bool exposures),
                  (d, w, x, y, width, height, exposures))

RASTERPOS_FORWARD(Pixmap, XCreatePixmap, (Display * d, Drawable like, unsigned width, unsigned height, unsigned depth),
                  (d, like, width, height, depth))
RASTERPOS_FORWARD(Pixmap, XCreatePixmapFromBitmapData,
                  (Display * d, Drawable like, char* bits, unsigned width, unsigned height, Pixel set, Pixel unset,
                   unsigned depth),
                  (d, like, bits, width, height, set, unset, depth))
RASTERPOS_FORWARD(int, XFreePixmap, (Display * d, Pixmap pixmap), (d, pixmap))
RASTERPOS_FORWARD(Status, XGetGeometry,
                  (Display * d, Drawable of, Window* root, int* x, int* y, unsigned* width, unsigned* height,
                   unsigned* border, unsigned* depth),
                  (d, of, root, x, y, width, height, border, depth))

RASTERPOS_XLIB_FLUSHING(RASTERPOS_FORWARD)
RASTERPOS_XLIB_DRAWING(RASTERPOS_FORWARD_DRAWING)
RASTERPOS_XLIB_FONT_SET_DRAWING(RASTERPOS_FORWARD_TEXT)
RASTERPOS_FORWARD_READ((d, Read::kSync), int, XSync, (Display * d, Bool discard), (d, discard))
RASTERPOS_FORWARD_READ((d, Read::kCopy, from), int, XCopyArea,
                       (Display * d, Drawable from, Drawable to, GC gc, int x, int y, unsigned width, unsigned height,
                        int to_x, int to_y),
                       (d, from, to, gc, x, y, width, height, to_x, to_y))
RASTERPOS_FORWARD_READ((d, Read::kCopy, from), int, XCopyPlane,
                       (Display * d, Drawable from, Drawable to, GC gc, int x, int y, unsigned width, unsigned height,
                        int to_x, int to_y, Pixel plane),
                       (d, from, to, gc, x, y, width, height, to_x, to_y, plane))
RASTERPOS_FORWARD_DRAWING(int, XPutImage,
                          (XImage * image, int x, int y, int to_x, int to_y, unsigned width, unsigned height),
                          (image, x, y, to_x, to_y, width, height))
RASTERPOS_FORWARD_DRAWING(Bool, XShmPutImage,
                          (XImage * image, int x, int y, int to_x, int to_y, unsigned width, unsigned height,
                           Bool event),
                          (image, x, y, to_x, to_y, width, height, event))
RASTERPOS_FORWARD_READ((d, Read::kImage), XImage*, XGetImage,
                       (Display * d, Drawable from, int x, int y, unsigned width, unsigned height, Pixel planes,
                        int format),
                       (d, from, x, y, width, height, planes, format))

RASTERPOS_FORWARD(Colormap, XCreateColormap, (Display * d, Window w, Visual* visual, int all), (d, w, visual, all))
RASTERPOS_FORWARD(Colormap, XCopyColormapAndFree, (Display * d, Colormap map), (d, map))
RASTERPOS_FORWARD(int, XFreeColormap, (Display * d, Colormap map), (d, map))
RASTERPOS_FORWARD(Status, XAllocColor, (Display * d, Colormap map, XColor* color), (d, map, color))
RASTERPOS_FORWARD(Status, XAllocNamedColor, (Display * d, Colormap map, const char* name, XColor* shown, XColor* exact),
                  (d, map, name, shown, exact))
RASTERPOS_FORWARD(Status, XAllocColorCells,
                  (Display * d, Colormap map, Bool contiguous, Pixel* masks, unsigned planes, Pixel* pixels,
                   unsigned count),
                  (d, map, contiguous, masks, planes, pixels, count))
RASTERPOS_FORWARD(Status, XAllocColorPlanes,
                  (Display * d, Colormap map, Bool contiguous, Pixel* pixels, int count, int reds, int greens,
                   int blues, Pixel* red_mask, Pixel* green_mask, Pixel* blue_mask),
                  (d, map, contiguous, pixels, count, reds, greens, blues, red_mask, green_mask, blue_mask))
RASTERPOS_FORWARD(int, XFreeColors, (Display * d, Colormap map, Pixel* pixels, int count, Pixel planes),
                  (d, map, pixels, count, planes))
RASTERPOS_FORWARD(int, XStoreColor, (Display * d, Colormap map, XColor* color), (d, map, color))
RASTERPOS_FORWARD(int, XStoreColors, (Display * d, Colormap map, XColor* colors, int count), (d, map, colors, count))
RASTERPOS_FORWARD(int, XStoreNamedColor, (Display * d, Colormap map, const char* name, Pixel pixel, int flags),
                  (d, map, name, pixel, flags))
RASTERPOS_FORWARD(int, XQueryColor, (Display * d, Colormap map, XColor* color), (d, map, color))
RASTERPOS_FORWARD(int, XQueryColors, (Display * d, Colormap map, XColor* colors, int count), (d, map, colors, count))
