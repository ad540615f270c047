#include "glx/present/presenter.h"

#include <xcb/shm.h>

#include <bitset>
#include <cstring>
#include <utility>

#include "bridge/threads.h"

namespace rasterpos::glx {
namespace {

// Changes are found in cells of this size. A band of them fits into the smallest request that servers allow.
constexpr int kCellWidth = 32;
constexpr int kCellHeight = 16;
constexpr int kBandWidth = 2048;

}  // namespace

Presenter::Presenter(Connection& connection, pipe_screen* screen, XID target, bool is_window, PixelCodec codec)
    : connection_(connection),
      screen_(screen),
      target_(target),
      is_window_(is_window),
      codec_(std::move(codec)),
      gc_(xcb_generate_id(connection.xcb())) {
  const uint32_t no_events = 0;
  connection.ignore_errors(xcb_create_gc_checked(connection.xcb(), gc_, target, XCB_GC_GRAPHICS_EXPOSURES, &no_events));
}

Presenter::~Presenter() {
  if (!connection_.display()) return;
  free_copy();
  image_.reset();
  connection_.ignore_errors(xcb_free_gc_checked(connection_.xcb(), gc_));
  xcb_flush(connection_.xcb());
}

void Presenter::free_copy() {
  if (copy_ != 0) connection_.ignore_errors(xcb_free_pixmap_checked(connection_.xcb(), std::exchange(copy_, 0)));
}

void Presenter::resize(int width, int height) {
  free_copy();
  width_ = height_ = 0;
  stride_ = static_cast<ptrdiff_t>(image_format().row_bytes(width));
  image_.emplace(connection_, stride_ * height);
  width_ = width;
  height_ = height;
  server_reads_ = false;
  if (image_->segment() != 0 || !is_window_) return;

  xcb_connection_t* xcb = connection_.xcb();
  const xcb_pixmap_t pixmap = xcb_generate_id(xcb);
  if (!connection_.succeeds(
          xcb_create_pixmap_checked(xcb, image_format().visual.depth, pixmap, target_, width, height)))
    return;
  copy_ = pixmap;
  const xcb_rectangle_t whole{0, 0, static_cast<uint16_t>(width), static_cast<uint16_t>(height)};
  connection_.ignore_errors(xcb_poly_fill_rectangle_checked(xcb, copy_, gc_, 1, &whole));
}

void Presenter::encode(const Frame& frame, int x, int y, int count, uint8_t* result) const {
  if (frame.samples == 1) return codec_.encode(frame.at(x, y), x, y, count, result);
  alignas(32) std::array<uint8_t, size_t{kBandWidth} * 4> resolved;
  frame.resolve(x, y, count, resolved.data());
  codec_.encode(resolved.data(), x, y, count, result);
}

void Presenter::show(const Frame& frame, const Rect& area) {
  if (frame.width != width_ || frame.height != height_) resize(frame.width, frame.height);
  xcb_connection_t* xcb = connection_.xcb();
  if (image_->segment() != 0) {
    send_shared(frame, area);
  } else {
    for_each_piece(area, kBandWidth, kCellHeight, [&](const Rect& band) { return send_changes(frame, band), true; });
  }
  if (copy_ != 0) {
    const auto x = static_cast<int16_t>(area.x0);
    const auto y = static_cast<int16_t>(area.y0);
    connection_.ignore_errors(xcb_copy_area_checked(xcb, copy_, target_, gc_, x, y, x, y, area.width(), area.height()));
  }
  xcb_flush(xcb);
}

void Presenter::send_shared(const Frame& frame, const Rect& area) {
  if (server_reads_) connection_.wait_for_server();
  bridge::in_bands(screen_, area, kBandWidth, [&](const Rect& band) {
    for (int y = band.y0; y < band.y1; ++y) encode(frame, band.x0, y, band.width(), at(band.x0, y));
  });
  connection_.ignore_errors(xcb_shm_put_image_checked(
      connection_.xcb(), target_, gc_, width_, height_, area.x0, area.y0, area.width(), area.height(),
      static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0), image_format().visual.depth,
      XCB_IMAGE_FORMAT_Z_PIXMAP, /*send_event=*/0, image_->segment(), /*offset=*/0));
  server_reads_ = true;
}

void Presenter::send_changes(const Frame& frame, const Rect& band) {
  const int cells = (band.width() + kCellWidth - 1) / kCellWidth;
  std::bitset<kBandWidth / kCellWidth + 1> changed;
  std::vector<uint8_t> buffer(band.width() * pixel_bytes());
  for (int y = band.y0; y < band.y1; ++y) {
    encode(frame, band.x0, y, band.width(), buffer.data());
    for (int cell = 0; cell < cells; ++cell) {
      const int x = cell * kCellWidth;
      const size_t bytes = std::min(kCellWidth, band.width() - x) * pixel_bytes();
      if (copy_ == 0 || changed[cell] || std::memcmp(at(band.x0 + x, y), &buffer[x * pixel_bytes()], bytes) != 0)
        changed.set(cell);
    }
    std::ranges::copy(buffer, at(band.x0, y));
  }
  for (int first = 0, end = 0; first < cells; first = end + 1) {
    for (end = first; changed[end];) ++end;
    const Rect run{band.x0 + first * kCellWidth, band.y0, std::min(band.x0 + end * kCellWidth, band.x1), band.y1};
    if (!run.empty()) put(run, buffer);
  }
}

void Presenter::put(const Rect& area, std::vector<uint8_t>& buffer) const {
  const size_t row_bytes = image_format().row_bytes(area.width());
  buffer.resize(row_bytes * area.height());
  for (int y = area.y0; y < area.y1; ++y)
    std::memcpy(&buffer[(y - area.y0) * row_bytes], at(area.x0, y), area.width() * pixel_bytes());
  connection_.ignore_errors(xcb_put_image_checked(connection_.xcb(), XCB_IMAGE_FORMAT_Z_PIXMAP,
                                                  copy_ != 0 ? copy_ : target_, gc_, area.width(), area.height(),
                                                  static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0), 0,
                                                  image_format().visual.depth, buffer.size(), buffer.data()));
}

void Presenter::decode(const uint8_t* image, const Frame& frame) const {
  const size_t row_bytes = image_format().row_bytes(frame.width);
  for (int y = 0; y < frame.height; ++y) codec_.decode(image + y * row_bytes, frame.width, frame.at(0, y));
  frame.spread_first_sample();
}

void Presenter::recall(const Frame& frame) const {
  if (frame.width == width_ && frame.height == height_) decode(image_->data(), frame);
}

void Presenter::fetch(const Frame& frame) const {
  const auto image = connection_.reply(
      xcb_get_image_reply,
      xcb_get_image(connection_.xcb(), XCB_IMAGE_FORMAT_Z_PIXMAP, target_, 0, 0, frame.width, frame.height, ~0U));
  const size_t bytes = image_format().row_bytes(frame.width) * frame.height;
  if (image && static_cast<size_t>(xcb_get_image_data_length(image.get())) >= bytes)
    decode(xcb_get_image_data(image.get()), frame);
}

}  // namespace rasterpos::glx
