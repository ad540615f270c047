#include "frontends/glx/present/connection.h"

#include <X11/Xlib-xcb.h>
#include <xcb/shm.h>

#include <utility>

#include "frontends/common/trace.h"
#include "frontends/glx/present/refresh_rate.h"
#include "frontends/remote/painter.h"
#include "module/bridge/traffic.h"
#include "support/pacing.h"
// Last, as it defines min and max.
#include <X11/Xlibint.h>

namespace rasterpos::glx {
namespace {

constexpr std::array kErrorNames{
    "GLXBadContext",       "GLXBadContextState", "GLXBadDrawable",
    "GLXBadPixmap",        "GLXBadContextTag",   "GLXBadCurrentWindow",
    "GLXBadRenderRequest", "GLXBadLargeRequest", "GLXUnsupportedPrivateRequest",
    "GLXBadFBConfig",      "GLXBadPbuffer",      "GLXBadCurrentDrawable",
    "GLXBadWindow",        "GLXBadProfileARB",
};

}  // namespace

Connection::Lock::Lock(const Connection& connection) : connection_(connection), display_(connection.display()) {
  if (!display_) return;
  XLockDisplay(display_);
  ++connection_.lock_depth_;
}

Connection::Lock::~Lock() {
  if (!display_) return;
  const bool informs_xlib = --connection_.lock_depth_ == 0 && std::exchange(connection_.was_used_, false);
  XUnlockDisplay(display_);
  if (!informs_xlib) return;
  // XEventsQueued would read nothing if the queue holds an event already.
  LockDisplay(display_);
  _XEventsQueued(display_, QueuedAfterReading);
  UnlockDisplay(display_);
}

Connection::Connection(Display* display) : display_(display), xcb_(XGetXCBConnection(display)) {
  const Lock lock(*this);
  const auto start = std::chrono::steady_clock::now();
  xcb_prefetch_extension_data(xcb_, &xcb_shm_id);
  x11::prefetch_present(xcb_);
  if (const auto glx = reply(xcb_query_extension_reply, xcb_query_extension(xcb_, 3, "GLX")); glx && glx->present) {
    opcode_ = glx->major_opcode;
    first_error_ = glx->first_error;
    first_event_ = glx->first_event;
  }
  quickest_round_trip_ = std::chrono::steady_clock::now() - start;
  if (lists_shared_memory(xcb_)) ways_to_share_ = {Sharing::kByNumber, Sharing::kByDescriptor};
}

void Connection::mark_closed() {
  for (const Retired& each : retired_) xcb_unregister_for_special_event(xcb_, each.ended.queue);
  retired_.clear();
  if (for_reading_) release(nullptr, *for_reading_);
  for_reading_.reset();
  display_ = nullptr;
}

void Connection::note_processed(uint32_t request) {
  const auto read_by_xlib = static_cast<uint32_t>(LastKnownRequestProcessed(display()));
  if (x11::is_later(read_by_xlib, request)) request = read_by_xlib;
  trail_.note_processed(request);
  for (; !retired_.empty() && x11::is_later(request, retired_.front().ended.last_request); retired_.pop_front())
    xcb_unregister_for_special_event(xcb_, retired_.front().ended.queue);
}

void Connection::retire(x11::EndedQueue ended, std::unique_ptr<uint32_t> event_count) noexcept try {
  if (ended.queue) retired_.push_back({ended, std::move(event_count)});
} catch (const std::bad_alloc&) {
  xcb_unregister_for_special_event(xcb_, ended.queue);
}

void Connection::note_round_trip(std::chrono::steady_clock::duration taken) {
  if (taken < quickest_round_trip_) quickest_round_trip_ = taken;
}

Allocation<xcb_get_geometry_reply_t> Connection::ask_geometry(xcb_drawable_t drawable) {
  const auto start = std::chrono::steady_clock::now();
  auto geometry = reply(xcb_get_geometry_reply, xcb_get_geometry(xcb(), drawable));
  note_round_trip(std::chrono::steady_clock::now() - start);
  return geometry;
}

std::vector<xcb_window_t> Connection::destroyed_among(std::span<const xcb_window_t> windows) const {
  std::vector<xcb_get_geometry_cookie_t> questions;
  questions.reserve(windows.size());
  for (const xcb_window_t window : windows) questions.push_back(xcb_get_geometry(xcb(), window));
  std::vector<xcb_window_t> destroyed;
  for (size_t i = 0; i < windows.size(); ++i) {
    if (!reply(xcb_get_geometry_reply, questions[i])) destroyed.push_back(windows[i]);
  }
  return destroyed;
}

bool Connection::is_slow() const { return quickest_round_trip_ > std::chrono::milliseconds(2); }

std::optional<Segment> Connection::share_memory(size_t bytes) {
  for (; !ways_to_share_.empty(); ways_to_share_.pop_back()) {
    bridge::count({.round_trips = 1});
    const auto segment = glx::share_memory(xcb(), ways_to_share_.back(), bytes);
    if (!segment) continue;
    const bool has_number = segment->sharing == Sharing::kByNumber;
    frontend::trace_choice("frames", "by shared memory",
                           has_number ? "the X server has attached our segment" : "the X server takes a descriptor");
    return segment;
  }
  frontend::trace_choice(
      "frames", "over the wire, and only what has changed",
      lists_shared_memory(xcb()) ? "the X server cannot attach our memory" : "the X server has no MIT-SHM");
  return std::nullopt;
}

std::optional<Segment> Connection::memory_for_reading(size_t bytes) {
  if (!may_share_memory()) return std::nullopt;
  if (for_reading_ && for_reading_->bytes >= bytes) return for_reading_;
  if (for_reading_) release(xcb(), *for_reading_);
  return for_reading_ = glx::share_memory(xcb(), ways_to_share_.back(), bytes);
}

bool Connection::shares_memory_by_number() {
  const Lock lock(*this);
  if (!may_share_memory()) return false;
  const auto segment = glx::share_memory(xcb(), Sharing::kByNumber, 1);
  if (segment) release(xcb(), *segment);
  if (!segment) std::erase(ways_to_share_, Sharing::kByNumber);
  return segment.has_value();
}

ImageFormat Connection::image_format(const XVisual& visual) const {
  const std::optional<wire::PixelFormat> format = remote::pixel_format_of(xcb_, visual.depth);
  if (!format) throw Error(BadMatch);
  return {visual, format->pixel_bytes, format->row_alignment, format->high_byte_first};
}

wire::BitmapFormat Connection::bitmap_format() const { return remote::bitmap_format_of(xcb_); }

double Connection::refresh_rate(int screen) const {
  const Lock lock(*this);
  if (!display_) return kUsualRefreshRate;
  double& rate = refresh_rates_[screen];
  if (rate == 0) rate = ask_refresh_rate(*this, RootWindow(display(), screen)).value_or(kUsualRefreshRate);
  return rate;
}

void Connection::raise(const Error& error, int request) const {
  Display* display = display_;
  if (!display) return;
  // Toolkits trap errors by their serial numbers, so this one needs a request of its own.
  XSync(display, False);
  xError packet{};
  packet.type = X_Error;
  packet.errorCode = error.code + (error.is_glx ? first_error_ : 0);
  packet.resourceID = error.resource;
  packet.majorCode = request < kCore ? opcode_ : request - kCore;
  packet.minorCode = request < kCore ? request : 0;
  LockDisplay(display);
  packet.sequenceNumber = display->last_request_read;
  _XError(display, &packet);
  UnlockDisplay(display);
}

const char* Connection::error_name(int code) const {
  const auto index = static_cast<size_t>(code - first_error_);
  return index < kErrorNames.size() ? kErrorNames[index] : nullptr;
}

}  // namespace rasterpos::glx
