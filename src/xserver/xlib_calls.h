// The calls of Xlib that index mode treats alike, for the libraries that export them and the GLX that emulates
// them. Each list calls each(result, name, parameters, arguments).
#pragma once

#include <X11/Xlib.h>
#include <X11/Xutil.h>

// clang-format off

// Those that draw with the colours of a GC. The lists leave out the first three: display, drawable and gc.
#define RASTERPOS_XLIB_DRAWING(each)                                                                                   \
  each(int, XDrawPoint, (int x, int y), (x, y))                                                                        \
  each(int, XDrawPoints, (XPoint* points, int count, int mode), (points, count, mode))                                 \
  each(int, XDrawLine, (int x1, int y1, int x2, int y2), (x1, y1, x2, y2))                                             \
  each(int, XDrawLines, (XPoint* points, int count, int mode), (points, count, mode))                                  \
  each(int, XDrawSegments, (XSegment* segments, int count), (segments, count))                                         \
  each(int, XFillPolygon, (XPoint* points, int count, int shape, int mode), (points, count, shape, mode))              \
  RASTERPOS_XLIB_SHAPES(each, XDraw)                                                                                   \
  RASTERPOS_XLIB_SHAPES(each, XFill)                                                                                   \
  each(int, XDrawString, (int x, int y, const char* text, int length), (x, y, text, length))                           \
  each(int, XDrawImageString, (int x, int y, const char* text, int length), (x, y, text, length))                      \
  each(int, XDrawString16, (int x, int y, const XChar2b* text, int length), (x, y, text, length))                      \
  each(int, XDrawImageString16, (int x, int y, const XChar2b* text, int length), (x, y, text, length))                 \
  each(int, XDrawText, (int x, int y, XTextItem* items, int count), (x, y, items, count))                              \
  each(int, XDrawText16, (int x, int y, XTextItem16* items, int count), (x, y, items, count))

#define RASTERPOS_XLIB_SHAPES(each, verb)                                                                              \
  each(int, verb##Rectangle, (int x, int y, unsigned width, unsigned height), (x, y, width, height))                   \
  each(int, verb##Rectangles, (XRectangle* rectangles, int count), (rectangles, count))                                \
  each(int, verb##Arc, (int x, int y, unsigned width, unsigned height, int from, int by), (x, y, width, height, from, by)) \
  each(int, verb##Arcs, (XArc* arcs, int count), (arcs, count))

// The same, for those whose font set comes before their GC. The lists leave out those four.
#define RASTERPOS_XLIB_FONT_SET_DRAWING(each)                                                                          \
  each(void, XmbDrawString, (int x, int y, const char* text, int length), (x, y, text, length))                        \
  each(void, XmbDrawImageString, (int x, int y, const char* text, int length), (x, y, text, length))                   \
  each(void, Xutf8DrawString, (int x, int y, const char* text, int length), (x, y, text, length))                      \
  each(void, Xutf8DrawImageString, (int x, int y, const char* text, int length), (x, y, text, length))                 \
  each(void, XwcDrawString, (int x, int y, const wchar_t* text, int length), (x, y, text, length))                     \
  each(void, XwcDrawImageString, (int x, int y, const wchar_t* text, int length), (x, y, text, length))

// Those that send the waiting requests to the server, but make none of their own that Xlib would tell us of.
// XSync is one too, but has a second job.
#define RASTERPOS_XLIB_FLUSHING(each)                                                                                  \
  each(int, XFlush, (Display* display), (display))                                                                     \
  each(int, XPending, (Display* display), (display))                                                                   \
  each(int, XEventsQueued, (Display* display, int mode), (display, mode))                                              \
  each(int, XNextEvent, (Display* display, XEvent* event), (display, event))                                           \
  each(int, XPeekEvent, (Display* display, XEvent* event), (display, event))                                           \
  each(int, XMaskEvent, (Display* display, long mask, XEvent* event), (display, mask, event))                          \
  each(Bool, XCheckMaskEvent, (Display* display, long mask, XEvent* event), (display, mask, event))                    \
  each(Bool, XCheckTypedEvent, (Display* display, int type, XEvent* event), (display, type, event))                    \
  each(int, XWindowEvent, (Display* display, Window w, long mask, XEvent* event), (display, w, mask, event))           \
  each(Bool, XCheckWindowEvent, (Display* display, Window w, long mask, XEvent* event), (display, w, mask, event))     \
  each(Bool, XCheckTypedWindowEvent, (Display* display, Window w, int type, XEvent* event), (display, w, type, event)) \
  RASTERPOS_XLIB_EVENT_SEARCH(each, XIfEvent)                                                                          \
  RASTERPOS_XLIB_EVENT_SEARCH(each, XPeekIfEvent)                                                                      \
  RASTERPOS_XLIB_EVENT_SEARCH(each, XCheckIfEvent)

#define RASTERPOS_XLIB_EVENT_SEARCH(each, name)                                                                        \
  each(int, name, (Display* display, XEvent* event, Bool (*fits)(Display*, XEvent*, XPointer), XPointer data),         \
       (display, event, fits, data))

// clang-format on

// Takes a list out of its parentheses.
#define RASTERPOS_LISTED(...) __VA_ARGS__

namespace rasterpos::xserver {

// Whether a search for visuals is one for 256 cells, and no mere listing.
inline bool asks_for_cells(long mask, const XVisualInfo* wanted) {
  const bool names_class = (mask & VisualClassMask) != 0;
  const bool names_depth = (mask & VisualDepthMask) != 0;
  return (names_class || names_depth) && (!names_class || wanted->c_class == PseudoColor) &&
         (!names_depth || wanted->depth == 8);
}

}  // namespace rasterpos::xserver
