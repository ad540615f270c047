#include "frontends/glx/present/read_back.h"

#include <xcb/shm.h>

#include "frontends/remote/resources.h"

namespace rasterpos::glx {

Allocation<xcb_get_image_reply_t> get_image(const Connection& connection, xcb_drawable_t source,
                                            const ImageFormat& format, const Rect& area) {
  const auto asked = xcb_get_image(connection.xcb(), XCB_IMAGE_FORMAT_Z_PIXMAP, source, static_cast<int16_t>(area.x0),
                                   static_cast<int16_t>(area.y0), area.width(), area.height(), ~0U);
  auto image = connection.reply(xcb_get_image_reply, asked);
  const size_t bytes = format.row_bytes(area.width()) * area.height();
  if (image && static_cast<size_t>(xcb_get_image_data_length(image.get())) < bytes) image.reset();
  return image;
}

FetchedImage fetch_image(Connection& connection, xcb_drawable_t source, const ImageFormat& format, const Rect& area) {
  constexpr size_t kLeastSharedBytes = 64 << 10;
  const size_t bytes = format.row_bytes(area.width()) * area.height();
  if (const auto segment = bytes >= kLeastSharedBytes ? connection.memory_for_reading(bytes) : std::nullopt) {
    const auto asked =
        xcb_shm_get_image(connection.xcb(), source, static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0),
                          area.width(), area.height(), ~0U, XCB_IMAGE_FORMAT_Z_PIXMAP, segment->name, 0);
    const auto answer = connection.reply(xcb_shm_get_image_reply, asked);
    return {answer && answer->size >= bytes ? segment->data : nullptr};
  }
  auto reply = get_image(connection, source, format, area);
  const uint8_t* pixels = reply ? xcb_get_image_data(reply.get()) : nullptr;
  return {pixels, std::move(reply)};
}

ScratchPixmap::ScratchPixmap(const Connection& connection, xcb_drawable_t on_screen_of, int depth, const Rect& whole)
    : connection_(connection), name_(xcb_generate_id(connection.xcb())) {
  connection.ignore_errors(xcb_create_pixmap_checked(connection.xcb(), depth, name_, on_screen_of, whole.x1, whole.y1));
  gc_ = remote::create_gc(connection.xcb(), name_);
}

ScratchPixmap::~ScratchPixmap() {
  connection_.ignore_errors(xcb_free_gc_checked(connection_.xcb(), gc_));
  connection_.ignore_errors(xcb_free_pixmap_checked(connection_.xcb(), name_));
}

void ScratchPixmap::take(xcb_drawable_t source, const Rect& area, uint32_t hidden) const {
  xcb_connection_t* xcb = connection_.xcb();
  const xcb_rectangle_t whole{0, 0, static_cast<uint16_t>(area.width()), static_cast<uint16_t>(area.height())};
  connection_.ignore_errors(xcb_change_gc_checked(xcb, gc_, XCB_GC_FOREGROUND, &hidden));
  connection_.ignore_errors(xcb_poly_fill_rectangle_checked(xcb, name_, gc_, 1, &whole));
  connection_.ignore_errors(xcb_copy_area_checked(xcb, source, name_, gc_, static_cast<int16_t>(area.x0),
                                                  static_cast<int16_t>(area.y0), 0, 0, whole.width, whole.height));
}

void ScratchPixmap::give(xcb_drawable_t target, const Rect& area) const {
  connection_.ignore_errors(xcb_copy_area_checked(connection_.xcb(), name_, target, gc_, 0, 0,
                                                  static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0),
                                                  area.width(), area.height()));
}

void ScratchPixmap::combine(xcb_drawable_t source, int function, const Rect& from, int to_x) const {
  xcb_connection_t* xcb = connection_.xcb();
  const auto y = static_cast<int16_t>(from.y0);
  connection_.ignore_errors(xcb_change_gc_checked(xcb, gc_, XCB_GC_FUNCTION, &function));
  connection_.ignore_errors(xcb_copy_area_checked(xcb, source, name_, gc_, static_cast<int16_t>(from.x0), y,
                                                  static_cast<int16_t>(to_x), y, from.width(), from.height()));
}

Rect differing_rows(const Connection& connection, const ScratchPixmap& first, const ScratchPixmap& second,
                    const ImageFormat& format, const Rect& whole) {
  first.combine(second.name(), XCB_GX_XOR, whole, 0);
  // Folds the right half onto the left, until one column tells of all.
  for (int width = whole.x1; width > 1; width -= width / 2)
    first.combine(first.name(), XCB_GX_OR, {width - width / 2, 0, width, whole.y1}, 0);
  const auto column = get_image(connection, first.name(), format, {0, 0, 1, whole.y1});
  if (!column) return {};

  const size_t row_bytes = format.row_bytes(1);
  Rect rows{0, whole.y1, whole.x1, 0};
  for (int y = 0; y < whole.y1; ++y) {
    if (format.pixel_at(xcb_get_image_data(column.get()) + y * row_bytes) == 0) continue;
    rows.y0 = std::min(rows.y0, y);
    rows.y1 = y + 1;
  }
  return rows.empty() ? Rect{} : rows;
}

}  // namespace rasterpos::glx
