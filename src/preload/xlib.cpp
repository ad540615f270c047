// The Xlib calls that our GLX needs to see: those that may concern one of its colour-index visuals, and those that
// resize a window. Until it is loaded, they go straight on.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include "preload/forward.h"

// NOLINTBEGIN(bugprone-macro-parentheses): these are lists of parameters and of arguments
#define RASTERPOS_FORWARD(Result, name, parameters, arguments)                                          \
  RASTERPOS_EXPORT Result name parameters {                                                             \
    static rasterpos::preload::XlibSlots slots;                                                         \
    const auto function = rasterpos::preload::xlib_function(slots, #name, __builtin_return_address(0)); \
    return reinterpret_cast<decltype(&name)>(function) arguments;                                       \
  }
// NOLINTEND(bugprone-macro-parentheses)

using Pixel = unsigned long;

RASTERPOS_FORWARD(Window, XCreateWindow,
                  (Display * d, Window parent, int x, int y, unsigned width, unsigned height, unsigned border,
                   int depth, unsigned kind, Visual* visual, unsigned long mask, XSetWindowAttributes* attributes),
                  (d, parent, x, y, width, height, border, depth, kind, visual, mask, attributes))
RASTERPOS_FORWARD(int, XChangeWindowAttributes,
                  (Display * d, Window w, unsigned long mask, XSetWindowAttributes* values), (d, w, mask, values))
RASTERPOS_FORWARD(int, XSetWindowColormap, (Display * d, Window w, Colormap map), (d, w, map))
RASTERPOS_FORWARD(Status, XGetWindowAttributes, (Display * d, Window w, XWindowAttributes* values), (d, w, values))
RASTERPOS_FORWARD(int, XResizeWindow, (Display * d, Window w, unsigned width, unsigned height), (d, w, width, height))
RASTERPOS_FORWARD(int, XMoveResizeWindow, (Display * d, Window w, int x, int y, unsigned width, unsigned height),
                  (d, w, x, y, width, height))
RASTERPOS_FORWARD(int, XConfigureWindow, (Display * d, Window w, unsigned mask, XWindowChanges* changes),
                  (d, w, mask, changes))
RASTERPOS_FORWARD(XVisualInfo*, XGetVisualInfo, (Display * d, long mask, XVisualInfo* wanted, int* count),
                  (d, mask, wanted, count))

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
