#include "frontends/glx/present/presenter.h"

#include <xcb/shm.h>

#include <cassert>
#include <cstring>
#include <utility>

#include "frontends/glx/present/painter.h"
#include "frontends/glx/present/read_back.h"
#include "frontends/glx/wire/scroll.h"
#include "module/bridge/resolve.h"
#include "module/bridge/threads.h"
#include "module/bridge/traffic.h"

namespace rasterpos::glx {

Presenter::Presenter(Connection& connection, pipe_screen* screen, XID target, bool is_window, PixelCodec codec)
    : connection_(connection),
      screen_(screen),
      target_(connection, target, is_window),
      codec_(std::move(codec)),
      gc_(create_gc(connection, target)) {}

Presenter::~Presenter() {
  if (!connection_.display()) return;
  connection_.ignore_errors(xcb_free_gc_checked(connection_.xcb(), gc_));
  release_image();
}

void Presenter::set_codec(PixelCodec codec) {
  codec_ = std::move(codec);
  mark_outdated();
}

void Presenter::release_image() {
  if (copy_ != 0) connection_.ignore_errors(xcb_free_pixmap_checked(connection_.xcb(), std::exchange(copy_, 0)));
  image_.reset();
  next_image_ = std::vector<uint8_t>();
  width_ = height_ = 0;
  is_up_to_date_ = false;
  last_repaint_ = {};
  xcb_flush(connection_.xcb());
}

void Presenter::fit(const Frame& frame) {
  if (frame.width == width_ && frame.height == height_) return;
  release_image();
  stride_ = static_cast<ptrdiff_t>(image_format().row_bytes(frame.width));
  image_.emplace(connection_, stride_ * frame.height);
  width_ = frame.width;
  height_ = frame.height;
  if (image_->segment() != 0 || !target_.is_window()) return;

  xcb_connection_t* xcb = connection_.xcb();
  const xcb_pixmap_t pixmap = xcb_generate_id(xcb);
  if (!connection_.succeeds(
          xcb_create_pixmap_checked(xcb, image_format().visual.depth, pixmap, target_.name(), width_, height_)))
    return;
  copy_ = pixmap;
  Update black;
  black.fills[0] = {frame.whole()};
  Painter(connection_, copy_, gc_).apply(black, shown());
}

void Presenter::encode(const Frame& frame, const Rect& area, const Image& result) const {
  constexpr int kBandWidth = 2048;
  const ColorFields fields = fields_of(frame.format);
  bridge::in_bands(screen_, area, kBandWidth, [&](const Rect& band) {
    alignas(32) std::array<uint8_t, size_t{kBandWidth} * 4> resolved;
    for (int y = band.y0; y < band.y1; ++y) {
      if (frame.samples != 1)
        bridge::resolve_row(fields, bytes_of(frame.format), frame.at(band.x0, y), frame.plane, band.width(),
                            resolved.data());
      const uint8_t* pixels = frame.samples != 1 ? resolved.data() : frame.at(band.x0, y);
      codec_.encode(pixels, band.x0, y, band.width(), result.at(band.x0, y));
    }
  });
}

Rect Presenter::area_to_repaint(const Frame& frame, const Rect& changed, Occasion occasion) {
  const RepaintTime now = RepaintTime::clock::now();
  // Nothing covers a pixmap, and a window without a copy on the server would get all of its pixels again.
  const bool is_worth_it = target_.is_window() && (image_->segment() != 0 || copy_ != 0);
  const bool is_due = occasion == Occasion::kFlush && is_worth_it &&
                      (target_.take_exposure() || is_repaint_due(last_repaint_, now, frame.whole().pixels()));
  if (!is_due && changed != frame.whole()) return changed;
  last_repaint_ = now;
  return frame.whole();
}

void Presenter::show(const Frame& frame, const Rect& area, Occasion occasion) {
  constexpr size_t kFlushedBytesOfAFrame = 16 << 10;
  assert(area.empty() || intersect(area, frame.whole()) == area);
  const Connection::OwnRequests own(connection_);
  fit(frame);
  const Rect changed = occasion == Occasion::kFlush && !is_up_to_date_ ? frame.whole() : area;
  const Rect repainted = area_to_repaint(frame, changed, occasion);
  if (repainted.empty()) return;

  const bool is_shared = image_->segment() != 0;
  size_t bytes = sizeof(xcb_shm_put_image_request_t);
  if (is_shared) {
    if (!changed.empty()) encode(frame, changed, shown());
    put_shared(target_.name(), repainted);
  } else {
    try {
      bytes = send_over_the_wire(frame, changed, repainted);
    } catch (const std::bad_alloc&) {
      // The server's copy may no longer be ours, so the next frame starts afresh.
      release_image();
      throw;
    }
  }
  is_up_to_date_ = is_up_to_date_ || changed == frame.whole();
  is_unconfirmed_ = true;
  flushed_bytes_ += bytes;
  if (occasion == Occasion::kSwap || flushed_bytes_ >= kFlushedBytesOfAFrame) end_frame();
  // The image is then ours again. And a server would drop the request if the program ended before it was read.
  if (is_shared) wait_until_shown();
  xcb_flush(connection_.xcb());
  bridge::count({.frames = 1, .bytes = bytes});
}

void Presenter::paint_over(const Update& fills) {
  assert(fills.images.empty());
  Painter painter(connection_, target_.name(), gc_);
  painter.apply(fills, shown());
  xcb_flush(connection_.xcb());
  is_unconfirmed_ = true;
  flushed_bytes_ += painter.bytes_sent();
  bridge::count({.frames = 1, .bytes = painter.bytes_sent()});
}

void Presenter::put_shared(xcb_drawable_t destination, const Rect& area) {
  connection_.ignore_errors(xcb_shm_put_image_checked(
      connection_.xcb(), destination, gc_, width_, height_, area.x0, area.y0, area.width(), area.height(),
      static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0), image_format().visual.depth,
      XCB_IMAGE_FORMAT_Z_PIXMAP, /*send_event=*/0, image_->segment(), /*offset=*/0));
}

size_t Presenter::send_over_the_wire(const Frame& frame, const Rect& area, const Rect& repainted) {
  if (area.empty()) return repaint_from_copy(repainted);
  const bool is_ready = codec_.only_copies() && frame.samples == 1;
  next_image_.resize(is_ready ? 0 : stride_ * height_);
  const Image next = is_ready ? Image{frame.pixels, image_format()} : image_in(next_image_.data());
  if (!is_ready) encode(frame, area, next);
  const Image last = shown();
  const Link link = connection_.is_slow() ? Link::kSlow : Link::kFast;
  const ScrolledUpdate plan = copy_ != 0 ? plan_with_scroll(next, last, area, link, was_scrolling_)
                                         : ScrolledUpdate{{}, plan_update(next, nullptr, area, link)};
  was_scrolling_ = plan.scroll.has_value();
  target_.watch().make_room();
  Painter painter(connection_, copy_ != 0 ? copy_ : target_.name(), gc_);
  if (const auto& scroll = plan.scroll) painter.copy(copy_, scroll->destination(area), scroll->dx, scroll->dy);
  painter.apply(plan.update, next);
  for (const Rect& part : plan.update.changed) last.copy_from(next, part);
  return painter.bytes_sent() + repaint_from_copy(repainted);
}

size_t Presenter::repaint_from_copy(const Rect& area) {
  Painter window(connection_, target_.name(), gc_);
  if (copy_ != 0) window.copy(copy_, area);
  return window.bytes_sent();
}

void Presenter::end_frame() {
  target_.watch().add_frame();
  flushed_bytes_ = 0;
}

void Presenter::wait_until_shown() {
  if (flushed_bytes_ != 0) end_frame();
  target_.watch().wait_for_frames();
  is_unconfirmed_ = false;
}

bool Presenter::has_shown_all_before(uint32_t request) {
  target_.watch().read_news();
  return flushed_bytes_ == 0 && target_.watch().showed_last_frame_before(request);
}

void Presenter::recall(const Frame& frame) const {
  for (int row = 1; row <= std::min(frame.height, height_); ++row) {
    codec_.decode(shown().at(0, height_ - row), std::min(frame.width, width_), frame.at(0, frame.height - row),
                  PixelCodec::Origin::kOurs);
  }
  frame.spread_first_sample();
}

void Presenter::fetch(const Frame& frame) {
  const auto image = get_image(connection_, target_.name(), image_format(), frame.whole());
  if (!image) return;
  fit(frame);
  std::memcpy(image_->data(), xcb_get_image_data(image.get()), stride_ * height_);
  for (int y = 0; y < height_; ++y) codec_.decode(shown().at(0, y), width_, frame.at(0, y));
  frame.spread_first_sample();
  is_up_to_date_ = true;
}

void Presenter::fetch_changes(const Frame& frame) {
  const Rect whole = frame.whole();
  fit(frame);
  if (!target_.is_window()) return decode_changes(target_.name(), whole, frame);
  if (image_->segment() == 0 && copy_ == 0) return;

  // Where the window is hidden, the last frame counts.
  const ScratchPixmap sent(connection_, target_.name(), image_format().visual.depth, whole);
  const ScratchPixmap seen(connection_, target_.name(), image_format().visual.depth, whole);
  if (copy_ != 0) {
    sent.combine(copy_, XCB_GX_COPY, whole, 0);
  } else {
    put_shared(sent.name(), whole);
  }
  seen.combine(sent.name(), XCB_GX_COPY, whole, 0);
  seen.combine(target_.name(), XCB_GX_COPY, whole, 0);
  const Rect rows = differing_rows(connection_, sent, seen, image_format(), whole);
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
