#include "frontends/glx/present/flight.h"

#include <xcb/xcbext.h>

#include <utility>

namespace rasterpos::glx {

void FramesInFlight::note(const xcb_get_geometry_reply_t* answer) {
  questions_.pop_front();
  if (answer) reported_size_ = {answer->width, answer->height};
}

void FramesInFlight::make_room() {
  constexpr size_t kMostInFlight = 2;
  while (questions_.size() >= kMostInFlight) note(connection_.reply(xcb_get_geometry_reply, questions_.front()).get());
}

void FramesInFlight::add() { questions_.push_back(xcb_get_geometry(connection_.xcb(), target_)); }

std::optional<Size> FramesInFlight::take_reported_size() {
  void* answer = nullptr;
  while (!questions_.empty() &&
         xcb_poll_for_reply(connection_.xcb(), questions_.front().sequence, &answer, nullptr) != 0)
    note(Allocation<xcb_get_geometry_reply_t>(static_cast<xcb_get_geometry_reply_t*>(answer)).get());
  return std::exchange(reported_size_, std::nullopt);
}

void FramesInFlight::forget() {
  for (const auto question : questions_) {
    if (connection_.display()) xcb_discard_reply(connection_.xcb(), question.sequence);
  }
  questions_.clear();
  reported_size_.reset();
}

}  // namespace rasterpos::glx
