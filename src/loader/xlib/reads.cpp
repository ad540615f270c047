// Index mode needs XSync, XGetImage, XCopyArea and XCopyPlane too, so those are in xlib.cpp.
#include "loader/xlib/reads.h"

#include <X11/Xlib.h>
#include <xcb/xcb.h>

#include <algorithm>
#include <array>

#include "loader/xlib/stand_in.h"

using namespace rasterpos;
using loader::announce;

namespace {

// For our GLX and for EGL.
constinit std::array<std::atomic<ReadWatcher>, 2> watchers{};

void tell_watchers(Display* display, xcb_connection_t* xcb, Read read, uint32_t source) {
  for (const std::atomic<ReadWatcher>& slot : watchers) {
    if (const ReadWatcher watcher = slot) watcher(display, xcb, read, source);
  }
}

}  // namespace

void loader::announce(Display* display, Read read, uint32_t source) { tell_watchers(display, nullptr, read, source); }

bool __glx_watch_reads(ReadWatcher watcher) {  // NOLINT(bugprone-reserved-identifier)
  return loader::state.precedes_xlib() && std::ranges::any_of(watchers, [&](std::atomic<ReadWatcher>& slot) {
           ReadWatcher found = nullptr;
           return slot.compare_exchange_strong(found, watcher) || found == watcher;
         });
}

RASTERPOS_STAND_IN(XImage*, XGetSubImage)(Display* display, Drawable source, int x, int y, unsigned width,
                                          unsigned height, unsigned long planes, int format, XImage* image, int to_x,
                                          int to_y) {
  announce(display, Read::kImage);
  return RASTERPOS_NEXT(XGetSubImage)(display, source, x, y, width, height, planes, format, image, to_x, to_y);
}

// The parameters have the names that XCB gives them.
#define RASTERPOS_GET_IMAGE(name)                                                                                 \
  RASTERPOS_STAND_IN(xcb_get_image_cookie_t, name)(xcb_connection_t * c, uint8_t format, xcb_drawable_t drawable, \
                                                   int16_t x, int16_t y, uint16_t width, uint16_t height,         \
                                                   uint32_t plane_mask) {                                         \
    tell_watchers(nullptr, c, Read::kImage, 0);                                                                   \
    return RASTERPOS_NEXT(name)(c, format, drawable, x, y, width, height, plane_mask);                            \
  }
RASTERPOS_GET_IMAGE(xcb_get_image)
RASTERPOS_GET_IMAGE(xcb_get_image_unchecked)

#define RASTERPOS_COPY_AREA(name)                                                                              \
  RASTERPOS_STAND_IN(xcb_void_cookie_t, name)(                                                                 \
      xcb_connection_t * c, xcb_drawable_t src_drawable, xcb_drawable_t dst_drawable, xcb_gcontext_t gc,       \
      int16_t src_x, int16_t src_y, int16_t dst_x, int16_t dst_y, uint16_t width, uint16_t height) {           \
    tell_watchers(nullptr, c, Read::kCopy, src_drawable);                                                      \
    return RASTERPOS_NEXT(name)(c, src_drawable, dst_drawable, gc, src_x, src_y, dst_x, dst_y, width, height); \
  }
RASTERPOS_COPY_AREA(xcb_copy_area)
RASTERPOS_COPY_AREA(xcb_copy_area_checked)
