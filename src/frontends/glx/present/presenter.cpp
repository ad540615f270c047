#include "frontends/glx/present/presenter.h"

#include <xcb/shm.h>

#include <cassert>
#include <cstring>
#include <utility>

#include "frontends/glx/present/painter.h"
#include "frontends/glx/present/read_back.h"
#include "frontends/glx/wire/scroll.h"
#include "module/bridge/threads.h"
#include "module/bridge/traffic.h"

namespace rasterpos::glx {

Presenter::Presenter(Connection& connection, pipe_screen* screen, XID target, bool is_window, PixelCodec codec)
    : connection_(connection),
      screen_(screen),
      target_(target),
      is_window_(is_window),
      codec_(std::move(codec)),
      gc_(create_gc(connection, target)),
      flight_(connection, target) {}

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
  if (frame.width == width_ && frame.height == height_) return;
  free_copy();
  width_ = height_ = 0;
  stride_ = static_cast<ptrdiff_t>(image_format().row_bytes(frame.width));
  image_.emplace(connection_, stride_ * frame.height);
  width_ = frame.width;
  height_ = frame.height;
  if (image_->segment() != 0) return server_caught_up();
  if (!is_window_) return;

  xcb_connection_t* xcb = connection_.xcb();
  const xcb_pixmap_t pixmap = xcb_generate_id(xcb);
  if (!connection_.succeeds(
          xcb_create_pixmap_checked(xcb, image_format().visual.depth, pixmap, target_, width_, height_)))
    return;
  copy_ = pixmap;
  Update black;
  black.fills[0] = {frame.whole()};
  Painter(connection_, copy_, gc_).apply(black, shown());
}

void Presenter::encode(const Frame& frame, const Rect& area, const Image& result) const {
  constexpr int kBandWidth = 2048;
  bridge::in_bands(screen_, area, kBandWidth, [&](const Rect& band) {
    alignas(32) std::array<uint8_t, size_t{kBandWidth} * 4> resolved;
    for (int y = band.y0; y < band.y1; ++y) {
      if (frame.samples != 1) frame.resolve(band.x0, y, band.width(), resolved.data());
      const uint8_t* pixels = frame.samples != 1 ? resolved.data() : frame.at(band.x0, y);
      codec_.encode(pixels, band.x0, y, band.width(), result.at(band.x0, y));
    }
  });
}

void Presenter::show(const Frame& frame, const Rect& area, Occasion occasion) {
  fit(frame);
  size_t bytes = sizeof(xcb_shm_put_image_request_t);
  if (image_->segment() != 0) {
    wait_until_shown();
    encode(frame, area, shown());
    put_shared(target_, area);
  } else {
    constexpr size_t kFlushedBytesOfAFrame = 16 << 10;
    try {
      bytes = send_over_the_wire(frame, area);
    } catch (const std::bad_alloc&) {
      // The server's copy may no longer be ours, so the next frame starts afresh.
      width_ = height_ = 0;
      throw;
    }
    flushed_bytes_ += bytes;
    if (occasion == Occasion::kSwap || flushed_bytes_ >= kFlushedBytesOfAFrame) {
      flight_.add();
      flushed_bytes_ = 0;
    }
  }
  xcb_flush(connection_.xcb());
  is_unconfirmed_ = true;
  bridge::count({.frames = 1, .bytes = bytes});
}

void Presenter::paint_over(const Update& fills) {
  assert(fills.images.empty());
  Painter painter(connection_, target_, gc_);
  painter.apply(fills, shown());
  xcb_flush(connection_.xcb());
  is_unconfirmed_ = true;
  bridge::count({.frames = 1, .bytes = painter.bytes_sent()});
}

void Presenter::put_shared(xcb_drawable_t destination, const Rect& area) {
  connection_.ignore_errors(xcb_shm_put_image_checked(
      connection_.xcb(), destination, gc_, width_, height_, area.x0, area.y0, area.width(), area.height(),
      static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0), image_format().visual.depth,
      XCB_IMAGE_FORMAT_Z_PIXMAP, /*send_event=*/0, image_->segment(), /*offset=*/0));
}

size_t Presenter::send_over_the_wire(const Frame& frame, const Rect& area) {
  const bool is_ready = codec_.only_copies() && frame.samples == 1;
  next_image_.resize(is_ready ? 0 : stride_ * height_);
  const Image next = is_ready ? Image{frame.pixels, image_format()} : image_in(next_image_.data());
  if (!is_ready) encode(frame, area, next);
  const Image last = shown();
  const Link link = connection_.is_slow() ? Link::kSlow : Link::kFast;
  const ScrolledUpdate plan = copy_ != 0 ? plan_with_scroll(next, last, area, link, was_scrolling_)
                                         : ScrolledUpdate{{}, plan_update(next, nullptr, area, link)};
  was_scrolling_ = plan.scroll.has_value();
  flight_.make_room();
  Painter painter(connection_, copy_ != 0 ? copy_ : target_, gc_);
  if (const auto& scroll = plan.scroll) painter.copy(copy_, scroll->destination(area), scroll->dx, scroll->dy);
  painter.apply(plan.update, next);
  for (const Rect& part : plan.update.changed) last.copy_from(next, part);
  Painter window(connection_, target_, gc_);
  if (copy_ != 0) window.copy(copy_, area);
  return painter.bytes_sent() + window.bytes_sent();
}

void Presenter::server_caught_up() {
  is_unconfirmed_ = false;
  flushed_bytes_ = 0;
  flight_.forget();
}

void Presenter::wait_until_shown() {
  if (!is_unconfirmed_) return;
  connection_.wait_for_server();
  is_unconfirmed_ = false;
}

std::optional<Size> Presenter::ask_size() {
  const auto geometry = connection_.ask_geometry(target_);
  server_caught_up();
  return geometry ? std::optional(Size{geometry->width, geometry->height}) : std::nullopt;
}

void Presenter::recall(const Frame& frame) const {
  if (frame.width != width_ || frame.height != height_) return;
  for (int y = 0; y < height_; ++y) codec_.decode(shown().at(0, y), width_, frame.at(0, y));
  frame.spread_first_sample();
}

void Presenter::fetch(const Frame& frame) {
  const auto image = get_image(connection_, target_, image_format(), frame.whole());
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
  if (copy_ != 0) {
    sent.combine(copy_, XCB_GX_COPY, whole, 0);
  } else {
    put_shared(sent.name(), whole);
  }
  seen.combine(sent.name(), XCB_GX_COPY, whole, 0);
  seen.combine(target_, XCB_GX_COPY, whole, 0);
  const Rect rows = differing_rows(connection_, sent, seen, image_format(), whole);
  server_caught_up();
  if (rows.empty()) return;
  decode_changes(seen.name(), rows, frame);
  if (copy_ != 0) Painter(connection_, copy_, gc_).copy(seen.name(), rows);
}

void Presenter::decode_changes(xcb_drawable_t source, const Rect& rows, const Frame& frame) {
  const auto image = get_image(connection_, source, image_format(), rows);
  if (!image) return;
  const Image last = shown();
  for (int y = rows.y0; y < rows.y1; ++y) {
    const uint8_t* row = xcb_get_image_data(image.get()) + (y - rows.y0) * stride_;
    if (std::memcmp(row, last.at(0, y), stride_) == 0) continue;
    const auto differs = [&](int x) {
      return image_format().pixel_at(row + last.bytes_of(x)) != image_format().pixel_at(last.at(x, y));
    };
    for (int first = 0, end = 0; first < width_; first = end + 1) {
      for (end = first; end < width_ && differs(end);) ++end;
      for (int sample = 0; end > first && sample < frame.samples; ++sample)
        codec_.decode(row + last.bytes_of(first), end - first, frame.at(first, y, sample));
    }
    std::memcpy(last.at(0, y), row, stride_);
  }
}

}  // namespace rasterpos::glx
