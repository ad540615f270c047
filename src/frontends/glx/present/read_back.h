// Finds what X has drawn into a window, without fetching all of it. All is used under the connection's lock.
#pragma once

#include "frontends/glx/present/connection.h"
#include "kernels/pixels/rect.h"

namespace rasterpos::glx {

// Null unless all of the area came.
Allocation<xcb_get_image_reply_t> get_image(const Connection& connection, xcb_drawable_t source,
                                            const ImageFormat& format, const Rect& area);

// The same, through shared memory where that pays. A compositor reads each window for each frame.
struct FetchedImage {
  // Null unless all came. It lasts until the next image is fetched.
  const uint8_t* pixels = nullptr;
  Allocation<xcb_get_image_reply_t> reply{};
};
FetchedImage fetch_image(Connection& connection, xcb_drawable_t source, const ImageFormat& format, const Rect& area);

// A pixmap on the server, for as long as this lives.
class ScratchPixmap {
 public:
  ScratchPixmap(const Connection& connection, xcb_drawable_t on_screen_of, int depth, const Rect& whole);
  ~ScratchPixmap();
  ScratchPixmap(const ScratchPixmap&) = delete;
  ScratchPixmap& operator=(const ScratchPixmap&) = delete;

  [[nodiscard]] xcb_pixmap_t name() const { return name_; }
  // As a Painter needs it, until `combine` is called.
  [[nodiscard]] xcb_gcontext_t gc() const { return gc_; }
  // Each copies between all of this and an area of a drawable. What a window does not show becomes `hidden`.
  void take(xcb_drawable_t source, const Rect& area, uint32_t hidden) const;
  void give(xcb_drawable_t target, const Rect& area) const;
  // `function` is one of XCB_GX_*. What a window does not show is not copied.
  void combine(xcb_drawable_t source, int function, const Rect& from, int to_x) const;

 private:
  const Connection& connection_;
  xcb_pixmap_t name_;
  xcb_gcontext_t gc_ = 0;
};

// The band of rows in which the two differ. The server compares them, and `first` is used up.
Rect differing_rows(const Connection& connection, const ScratchPixmap& first, const ScratchPixmap& second,
                    const ImageFormat& format, const Rect& whole);

}  // namespace rasterpos::glx
