#include "glx/present/presenter.h"

#include <xcb/shm.h>

#include <bitset>
#include <cstring>
#include <utility>

#include "bridge/threads.h"
#include "glx/present/read_back.h"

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

void Presenter::fit(const Frame& frame) {
  const int width = frame.width;
  const int height = frame.height;
  if (width == width_ && height == height_) return;
  free_copy();
  width_ = height_ = 0;
  stride_ = static_cast<ptrdiff_t>(image_format().row_bytes(width));
  image_.emplace(connection_, stride_ * height);
  width_ = width;
  height_ = height;
  is_in_flight_ = false;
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
  fit(frame);
  if (image_->segment() != 0) {
    send_shared(frame, area);
  } else {
    for_each_piece(area, kBandWidth, kCellHeight, [&](const Rect& band) { return send_changes(frame, band), true; });
  }
  if (copy_ != 0) copy_rectangle(copy_, target_, area);
  xcb_flush(connection_.xcb());
  is_in_flight_ = true;
}

void Presenter::wait_until_shown() {
  if (std::exchange(is_in_flight_, false)) connection_.wait_for_server();
}

void Presenter::copy_rectangle(xcb_drawable_t from, xcb_drawable_t to, const Rect& area) const {
  const auto x = static_cast<int16_t>(area.x0);
  const auto y = static_cast<int16_t>(area.y0);
  connection_.ignore_errors(
      xcb_copy_area_checked(connection_.xcb(), from, to, gc_, x, y, x, y, area.width(), area.height()));
}

void Presenter::send_shared(const Frame& frame, const Rect& area) {
  wait_until_shown();
  bridge::in_bands(screen_, area, kBandWidth, [&](const Rect& band) {
    for (int y = band.y0; y < band.y1; ++y) encode(frame, band.x0, y, band.width(), at(band.x0, y));
  });
  put_shared(target_, area);
}

void Presenter::put_shared(xcb_drawable_t destination, const Rect& area) {
  connection_.ignore_errors(xcb_shm_put_image_checked(
      connection_.xcb(), destination, gc_, width_, height_, area.x0, area.y0, area.width(), area.height(),
      static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0), image_format().visual.depth,
      XCB_IMAGE_FORMAT_Z_PIXMAP, /*send_event=*/0, image_->segment(), /*offset=*/0));
  is_in_flight_ = true;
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

void Presenter::recall(const Frame& frame) const {
  if (frame.width != width_ || frame.height != height_) return;
  for (int y = 0; y < height_; ++y) codec_.decode(at(0, y), width_, frame.at(0, y));
  frame.spread_first_sample();
}

Allocation<xcb_get_image_reply_t> Presenter::get_image(xcb_drawable_t source, const Rect& area) const {
  auto image =
      connection_.reply(xcb_get_image_reply, xcb_get_image(connection_.xcb(), XCB_IMAGE_FORMAT_Z_PIXMAP, source,
                                                           static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0),
                                                           area.width(), area.height(), ~0U));
  const size_t bytes = image_format().row_bytes(area.width()) * area.height();
  if (image && static_cast<size_t>(xcb_get_image_data_length(image.get())) < bytes) image.reset();
  return image;
}

void Presenter::fetch(const Frame& frame) {
  const auto image = get_image(target_, frame.whole());
  if (!image) return;
  fit(frame);
  std::memcpy(image_->data(), xcb_get_image_data(image.get()), stride_ * height_);
  recall(frame);
}

void Presenter::fetch_changes(const Frame& frame) {
  const Rect whole = frame.whole();
  fit(frame);
  if (!is_window_) return decode_changes(target_, whole, frame);
  if (image_->segment() == 0 && copy_ == 0) return;

  // Where the window is hidden, the last frame counts.
  const ScratchPixmap sent(connection_, target_, image_format().visual.depth, whole);
  const ScratchPixmap seen(connection_, target_, image_format().visual.depth, whole);
  if (copy_ == 0) put_shared(sent.name(), whole);
  if (copy_ != 0) sent.combine(copy_, XCB_GX_COPY, whole, 0);
  seen.combine(sent.name(), XCB_GX_COPY, whole, 0);
  seen.combine(target_, XCB_GX_COPY, whole, 0);
  const Rect rows = differing_rows(connection_, sent, seen, image_format(), whole);
  server_caught_up();
  if (rows.empty()) return;
  decode_changes(seen.name(), rows, frame);
  if (copy_ != 0) copy_rectangle(seen.name(), copy_, rows);
}

void Presenter::decode_changes(xcb_drawable_t source, const Rect& rows, const Frame& frame) {
  const auto image = get_image(source, rows);
  if (!image) return;
  for (int y = rows.y0; y < rows.y1; ++y) {
    const uint8_t* row = xcb_get_image_data(image.get()) + (y - rows.y0) * stride_;
    if (std::memcmp(row, at(0, y), stride_) == 0) continue;
    const auto differs = [&](int x) {
      return image_format().pixel_at(row + x * pixel_bytes()) != image_format().pixel_at(at(x, y));
    };
    for (int first = 0, end = 0; first < width_; first = end + 1) {
      for (end = first; end < width_ && differs(end);) ++end;
      for (int sample = 0; end > first && sample < frame.samples; ++sample)
        codec_.decode(row + first * pixel_bytes(), end - first, frame.at(first, y, sample));
    }
    std::memcpy(at(0, y), row, stride_);
  }
}

}  // namespace rasterpos::glx
