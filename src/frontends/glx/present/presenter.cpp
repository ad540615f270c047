#include "frontends/glx/present/presenter.h"

#include <xcb/shm.h>

#include <cassert>
#include <cstring>
#include <utility>

#include "frontends/glx/present/read_back.h"
#include "frontends/remote/painter.h"
#include "module/bridge/resolve.h"
#include "module/bridge/threads.h"
#include "module/bridge/traffic.h"

namespace rasterpos::glx {

using wire::Image;

constexpr int kBandWidth = 2048;

Presenter::Presenter(Connection& connection, pipe_screen* screen, XID target, bool is_window, bool holds_indices,
                     PixelCodec codec)
    : connection_(connection),
      screen_(screen),
      target_(connection, target, is_window),
      codec_(std::move(codec)),
      gc_(remote::create_gc(connection.xcb(), target)),
      holds_indices_(holds_indices) {}

Presenter::~Presenter() {
  if (!connection_.display()) return;
  connection_.ignore_errors(xcb_free_gc_checked(connection_.xcb(), gc_));
  try {
    // The window may stay.
    make_exact();
    release_image();
  } catch (const std::bad_alloc&) {
    // The server frees what is left with the connection.
  }
}

void Presenter::set_codec(PixelCodec codec) {
  codec_ = std::move(codec);
  mark_outdated();
}

void Presenter::release_image() {
  shared_.reset();
  next_image_ = std::vector<uint8_t>();
  whole_ = {};
  is_up_to_date_ = false;
  last_repaint_ = {};
  if (wire_) wire_->release();
  xcb_flush(connection_.xcb());
}

void Presenter::fit(const Frame& frame) {
  if (frame.whole() == whole_) return;
  release_image();
  stride_ = static_cast<ptrdiff_t>(image_format().row_bytes(frame.width));
  if (const std::optional<Segment> segment = connection_.share_memory(stride_ * frame.height)) {
    shared_.emplace(connection_, *segment);
  } else if (!wire_) {
    Display* display = connection_.display();
    wire_.emplace(remote::Destination{.xcb = connection_.xcb(),
                                      .display_name = DisplayString(display),
                                      .drawable = static_cast<xcb_drawable_t>(target_.name()),
                                      .is_window = target_.is_window(),
                                      .format = image_format(),
                                      .holds_indices = holds_indices_},
                  target_.watch());
  }
  whole_ = frame.whole();
}

Image Presenter::shown() { return shared_ ? image_in(shared_->data()) : wire_->exact_mirror(whole_).shown(); }

remote::Sheet Presenter::copy() { return shared_ ? remote::Sheet{} : wire_->exact_mirror(whole_).copy(); }

// Calls take(pixels, x, y, count) for parts of the rows, with their samples resolved, on several threads.
template <class Take>
void Presenter::encode_rows(const Frame& frame, const Rect& area, Take take) const {
  const ColorFields fields = fields_of(frame.format);
  bridge::in_bands(screen_, area, kBandWidth, [&](const Rect& band) {
    alignas(32) std::array<uint8_t, size_t{kBandWidth} * 4> resolved;
    for (int y = band.y0; y < band.y1; ++y) {
      if (frame.samples != 1)
        bridge::resolve_row(fields, bytes_of(frame.format), frame.at(band.x0, y), frame.plane, band.width(),
                            resolved.data());
      take(frame.samples != 1 ? resolved.data() : frame.at(band.x0, y), band.x0, y, band.width());
    }
  });
}

void Presenter::encode(const Frame& frame, const Rect& area, const Image& result) const {
  encode_rows(frame, area, [&](const uint8_t* pixels, int x, int y, int count) {
    codec_.encode(pixels, x, y, count, result.at(x, y));
  });
}

// It gives a box for each band of rows that has changed.
std::vector<Rect> Presenter::encode_changes(const Frame& frame) {
  const Image last = shown();
  const int parts = (frame.width + kBandWidth - 1) / kBandWidth;
  std::vector<Rect> in_rows(static_cast<size_t>(parts) * frame.height);
  encode_rows(frame, whole_, [&](const uint8_t* pixels, int x, int y, int count) {
    alignas(32) std::array<uint8_t, size_t{kBandWidth} * 4> encoded;
    if (!codec_.only_copies()) codec_.encode(std::exchange(pixels, encoded.data()), x, y, count, encoded.data());
    const auto is_same = [&](int first, int end) {
      return std::memcmp(pixels + last.bytes_of(first), last.at(x + first, y), last.bytes_of(end - first)) == 0;
    };
    if (is_same(0, count)) return;
    int first = 0;
    int end = count;
    while (first + wire::kCellSize < end && is_same(first, first + wire::kCellSize)) first += wire::kCellSize;
    while (end - wire::kCellSize > first && is_same(end - wire::kCellSize, end)) end -= wire::kCellSize;
    std::memcpy(last.at(x + first, y), pixels + last.bytes_of(first), last.bytes_of(end - first));
    in_rows[y * parts + x / kBandWidth] = {x + first, y, x + end, y + 1};
  });
  std::vector<Rect> boxes((frame.height + wire::kCellSize - 1) / wire::kCellSize);
  for (const Rect& row : in_rows) boxes[row.y0 / wire::kCellSize] = enclose(boxes[row.y0 / wire::kCellSize], row);
  std::erase_if(boxes, [](const Rect& box) { return box.empty(); });
  return boxes;
}

// A VNC server encodes all that it is told of. But the window must still hold the last frame: neither an exposure nor
// a request of the program's has come since, and what another program draws into it stays for a second at most.
bool Presenter::may_show_only_changes(Occasion occasion) {
  if (occasion != Occasion::kSwap) return false;
  const bool has_drawn =
      std::exchange(interruptions_at_last_swap_, connection_.interruptions()) != connection_.interruptions();
  return !target_.take_exposure() && !has_drawn && target_.shows_exposures() && is_up_to_date_ &&
         RepaintTime::clock::now() - last_repaint_ < std::chrono::seconds(1);
}

Rect Presenter::area_to_repaint(const Frame& frame, const Rect& changed, Occasion occasion) {
  const RepaintTime now = RepaintTime::clock::now();
  // Nothing covers a pixmap.
  const bool is_due = occasion == Occasion::kFlush && target_.is_window() &&
                      (target_.take_exposure() || is_repaint_due(last_repaint_, now, frame.whole().pixels()));
  if (!is_due && changed != frame.whole()) return changed;
  last_repaint_ = now;
  return frame.whole();
}

void Presenter::show(const Frame& frame, const Rect& area, Occasion occasion) {
  assert(area.empty() || intersect(area, frame.whole()) == area);
  const Connection::OwnRequests own(connection_);
  fit(frame);
  const Rect changed = occasion == Occasion::kFlush && !is_up_to_date_ ? frame.whole() : area;
  shared_ ? show_shared(frame, changed, occasion) : show_over_the_wire(frame, changed, occasion);
  is_up_to_date_ = is_up_to_date_ || changed == frame.whole();
}

void Presenter::show_shared(const Frame& frame, const Rect& area, Occasion occasion) {
  std::vector<Rect> repainted;
  if (may_show_only_changes(occasion)) {
    repainted = encode_changes(frame);
  } else {
    repainted = {area_to_repaint(frame, area, occasion)};
    if (repainted[0].empty()) return;
    if (!area.empty()) encode(frame, area, shown());
  }
  for (const Rect& box : repainted) put_shared(target_.name(), box);
  bridge::count({.frames = 1, .bytes = repainted.size() * sizeof(xcb_shm_put_image_request_t)});
  // The image is then ours again. And a server would drop the requests if the program ended before they were read.
  wait_until_shown();
}

// Outside of OwnRequests, these count as the program's drawing, so the next swap shows all of its frame.
void Presenter::paint_over(const wire::Update& fills) {
  assert(fills.images.empty());
  remote::Outbox outbox(connection_.xcb());
  remote::Painter(outbox, connection_.bitmap_format(), {static_cast<xcb_drawable_t>(target_.name()), gc_})
      .apply(fills, {});
  ++outbox.traffic().frames;
  xcb_flush(connection_.xcb());
  is_unconfirmed_ = true;
}

void Presenter::put_shared(xcb_drawable_t destination, const Rect& area) {
  connection_.ignore_errors(xcb_shm_put_image_checked(
      connection_.xcb(), destination, gc_, whole_.x1, whole_.y1, area.x0, area.y0, area.width(), area.height(),
      static_cast<int16_t>(area.x0), static_cast<int16_t>(area.y0), image_format().visual.depth,
      XCB_IMAGE_FORMAT_Z_PIXMAP, /*send_event=*/0, shared_->segment(), /*offset=*/0));
}

void Presenter::show_over_the_wire(const Frame& frame, const Rect& area, Occasion occasion) try {
  const Rect repainted = area_to_repaint(frame, area, occasion);
  if (repainted.empty()) return;
  const bool is_ready = codec_.only_copies() && frame.samples == 1;
  next_image_.resize(is_ready ? 0 : stride_ * frame.height);
  const Image next = is_ready ? Image{frame.pixels, image_format()} : image_in(next_image_.data());
  if (!is_ready && !area.empty()) encode(frame, area, next);
  occasion == Occasion::kSwap ? wire_->swap(next, whole_, area) : wire_->flush(next, whole_, area, repainted);
  is_unconfirmed_ = true;
} catch (const std::bad_alloc&) {
  // The server's copy may no longer be ours, so the next frame starts afresh.
  release_image();
  throw;
}

void Presenter::wait_until_shown() {
  if (wire_ && !shared_) {
    wire_->wait_until_shown();
  } else {
    target_.watch().add_frame();
    target_.watch().wait_for_frames();
  }
  is_unconfirmed_ = false;
}

void Presenter::make_exact() {
  if (wire_) wire_->catch_up(remote::CatchUpTo::kExact);
}

bool Presenter::has_shown_all_before(uint32_t request) {
  target_.watch().read_news();
  return (wire_ && !shared_ ? wire_->has_sent_all() : !is_unconfirmed_) &&
         target_.watch().showed_last_frame_before(request);
}

void Presenter::recall(const Frame& frame) {
  if (whole_.empty()) return;
  const Image last = shown();
  for (int row = 1; row <= std::min(frame.height, whole_.y1); ++row) {
    codec_.decode(last.at(0, whole_.y1 - row), std::min(frame.width, whole_.x1), frame.at(0, frame.height - row),
                  PixelCodec::Origin::kOurs);
  }
  frame.spread_first_sample();
}

void Presenter::fetch(const Frame& frame) {
  const FetchedImage image = fetch_image(connection_, target_.name(), image_format(), frame.whole());
  if (!image.pixels) return;
  fit(frame);
  const Image last = shown();
  std::memcpy(last.at(0, 0), image.pixels, stride_ * whole_.y1);
  for (int y = 0; y < whole_.y1; ++y) codec_.decode(last.at(0, y), whole_.x1, frame.at(0, y));
  frame.spread_first_sample();
  is_up_to_date_ = true;
}

void Presenter::fetch_changes(const Frame& frame) {
  const Rect whole = frame.whole();
  fit(frame);
  if (!target_.is_window()) return decode_changes(target_.name(), whole, frame);
  const remote::Sheet on_server = copy();
  if (!shared_ && on_server.name == 0) return;

  // Where the window is hidden, the last frame counts.
  const ScratchPixmap sent(connection_, target_.name(), image_format().visual.depth, whole);
  const ScratchPixmap seen(connection_, target_.name(), image_format().visual.depth, whole);
  shared_ ? put_shared(sent.name(), whole) : sent.combine(on_server.name, XCB_GX_COPY, whole, 0);
  seen.combine(sent.name(), XCB_GX_COPY, whole, 0);
  seen.combine(target_.name(), XCB_GX_COPY, whole, 0);
  const Rect rows = differing_rows(connection_, sent, seen, image_format(), whole);
  if (rows.empty()) return;
  decode_changes(seen.name(), rows, frame);
  remote::Outbox outbox(connection_.xcb());
  if (!shared_) remote::Painter(outbox, connection_.bitmap_format(), on_server).copy(seen.name(), rows);
}

void Presenter::decode_changes(xcb_drawable_t source, const Rect& rows, const Frame& frame) {
  const FetchedImage image = fetch_image(connection_, source, image_format(), rows);
  if (!image.pixels) return;
  const Image last = shown();
  for (int y = rows.y0; y < rows.y1; ++y) {
    const uint8_t* row = image.pixels + (y - rows.y0) * stride_;
    if (std::memcmp(row, last.at(0, y), stride_) == 0) continue;
    const auto differs = [&](int x) {
      return image_format().pixel_at(row + last.bytes_of(x)) != image_format().pixel_at(last.at(x, y));
    };
    for (int first = 0, end = 0; first < whole_.x1; first = end + 1) {
      for (end = first; end < whole_.x1 && differs(end);) ++end;
      for (int sample = 0; end > first && sample < frame.samples; ++sample)
        codec_.decode(row + last.bytes_of(first), end - first, frame.at(first, y, sample));
    }
    std::memcpy(last.at(0, y), row, stride_);
  }
}

}  // namespace rasterpos::glx
