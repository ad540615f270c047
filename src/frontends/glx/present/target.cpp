#include "frontends/glx/present/target.h"

#include <cassert>

namespace rasterpos::glx {

Target::Target(Connection& connection, XID name, bool is_window)
    : connection_(connection),
      name_(name),
      is_window_(is_window),
      watch_(connection.xcb(), name, is_window ? event_count_.get() : nullptr) {}

Target::~Target() {
  if (connection_.display()) connection_.retire(watch_.end(), std::move(event_count_));
}

void Target::note(Sign sign) {
  if (sign == Sign::kResizeCall || !has_events_) is_suspect_ = true;
  if (sign == Sign::kExposeEvent) is_exposed_ = was_ever_exposed_ = true;
}

bool Target::has_news() const { return is_suspect_ || event_count() != events_seen_; }

bool Target::must_ask() const {
  if (!watch_.size() || is_suspect_) return true;
  // Any request of the program's may be a resize. A distant server is spared the question if we would see the call.
  const bool sees_all = connection_.is_slow() && connection_.uses_xlib_events();
  if (connection_.has_unprocessed_requests() && !sees_all) return true;
  if (watch_.has_events() || sees_all) return false;
  // No event will tell. Still, the answers that follow the frames must do for an animation over a slow link.
  return !connection_.is_slow() || !watch_.has_frames_in_flight();
}

void Target::ask() {
  is_suspect_ = false;
  const auto start = std::chrono::steady_clock::now();
  watch_.ask();
  connection_.note_round_trip(std::chrono::steady_clock::now() - start);
  connection_.note_processed(watch_.last_answered());
  has_events_ = watch_.has_events();
}

std::optional<Size> Target::size() {
  assert(is_window_);
  const Connection::OwnRequests own(connection_);
  events_seen_ = event_count();
  watch_.read_news();
  connection_.note_processed(watch_.last_answered());
  if (must_ask()) ask();
  return watch_.size();
}

std::optional<Size> Target::ask_size() {
  assert(is_window_);
  const Connection::OwnRequests own(connection_);
  ask();
  return watch_.size();
}

}  // namespace rasterpos::glx
