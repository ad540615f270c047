#include "frontends/x11/window_watch.h"

#include <sys/uio.h>
#include <xcb/present.h>
#include <xcb/xcbext.h>

#include <algorithm>

#include "frontends/x11/request_trail.h"
#include "module/bridge/traffic.h"
#include "support/allocation.h"

namespace rasterpos::x11 {
namespace {

// By hand, so that a machine needs no libxcb-present.
constinit xcb_extension_t present{"Present", 0};

uint32_t select_events(xcb_connection_t* xcb, uint32_t id, xcb_window_t window, uint32_t mask) {
  xcb_present_select_input_request_t request{0, 0, 0, id, window, mask};
  // xcb uses the two parts before ours.
  std::array<iovec, 3> parts{{{}, {}, {&request, sizeof request}}};
  const xcb_protocol_request_t kind{1, &present, XCB_PRESENT_SELECT_INPUT, /*isvoid=*/1};
  return xcb_send_request(xcb, XCB_REQUEST_CHECKED | XCB_REQUEST_DISCARD_REPLY, &parts[2], &kind);
}

}  // namespace

void prefetch_present(xcb_connection_t* xcb) { xcb_prefetch_extension_data(xcb, &present); }

bool poll_for_reply(xcb_connection_t* xcb, unsigned request, void** reply) {
  xcb_generic_error_t* error = nullptr;
  const bool has_come = xcb_poll_for_reply(xcb, request, reply, &error) != 0;
  std::free(error);
  return has_come;
}

void* wait_for_reply(xcb_connection_t* xcb, unsigned request) {
  void* reply = nullptr;
  if (poll_for_reply(xcb, request, &reply)) return reply;
  bridge::count({.round_trips = 1});
  xcb_generic_error_t* error = nullptr;
  reply = xcb_wait_for_reply(xcb, request, &error);
  std::free(error);
  return reply;
}

// NOLINTNEXTLINE(readability-non-const-parameter): XCB writes it
WindowWatch::WindowWatch(xcb_connection_t* xcb, xcb_drawable_t drawable, uint32_t* event_count)
    : xcb_(xcb), drawable_(drawable) {
  const xcb_query_extension_reply_t* extension = event_count ? xcb_get_extension_data(xcb, &present) : nullptr;
  if (!extension || extension->present == 0) return;
  event_id_ = xcb_generate_id(xcb);
  events_ = xcb_register_for_special_xge(xcb, &present, event_id_, event_count);
  if (events_) select_events(xcb, event_id_, drawable, XCB_PRESENT_EVENT_MASK_CONFIGURE_NOTIFY);
}

EndedQueue WindowWatch::end() {
  for (size_t i = 0; i < question_count_; ++i) {
    xcb_discard_reply(xcb_, questions_[i].attributes.sequence);
    xcb_discard_reply(xcb_, questions_[i].geometry.sequence);
  }
  if (!events_) return {};
  return {events_, select_events(xcb_, event_id_, drawable_, XCB_PRESENT_EVENT_MASK_NO_EVENT)};
}

void WindowWatch::note_size(Size size, uint32_t as_of) {
  size_ = size;
  size_as_of_ = as_of;
}

void WindowWatch::note_answer(void* geometry, uint32_t request) {
  const Allocation<xcb_get_geometry_reply_t> answer(static_cast<xcb_get_geometry_reply_t*>(geometry));
  last_answered_ = request;
  is_gone_ = !answer;
  if (!answer) return;
  is_root_ = answer->root == drawable_;
  if (!size_ || is_later(request, size_as_of_)) note_size({answer->width, answer->height}, request);
}

void WindowWatch::finish_oldest(void* geometry) {
  const Question question = questions_[0];
  std::shift_left(questions_.begin(), questions_.end(), 1);
  --question_count_;
  note_answer(geometry, question.geometry.sequence);
  // It was asked first, so it is here.
  const Allocation<xcb_get_window_attributes_reply_t> attributes(
      static_cast<xcb_get_window_attributes_reply_t*>(wait_for_reply(xcb_, question.attributes.sequence)));
  const bool is_viewable = attributes && attributes->map_state == XCB_MAP_STATE_VIEWABLE;
  shown_at_ = is_viewable ? std::optional(question.attributes.sequence) : std::nullopt;
}

void WindowWatch::wait_for_oldest() { finish_oldest(wait_for_reply(xcb_, questions_[0].geometry.sequence)); }

void WindowWatch::read_news() {
  for (void* geometry = nullptr;
       has_frames_in_flight() && poll_for_reply(xcb_, questions_[0].geometry.sequence, &geometry);)
    finish_oldest(geometry);
  while (events_) {
    const Allocation<xcb_present_configure_notify_event_t> event(
        reinterpret_cast<xcb_present_configure_notify_event_t*>(xcb_poll_for_special_event(xcb_, events_)));
    if (!event) break;
    // Newer servers also send one, with a flag, as they destroy the window.
    if (event->pixmap_flags == 0 && size_ && !is_later(size_as_of_, event->full_sequence))
      note_size({event->width, event->height}, event->full_sequence);
  }
}

void WindowWatch::ask() {
  const uint32_t request = xcb_get_geometry(xcb_, drawable_).sequence;
  void* geometry = wait_for_reply(xcb_, request);
  wait_for_frames();
  note_answer(geometry, request);
  read_news();
}

void WindowWatch::make_room() {
  if (question_count_ == kMostInFlight) wait_for_oldest();
}

void WindowWatch::add_frame() {
  make_room();
  questions_[question_count_++] = {xcb_get_window_attributes(xcb_, drawable_), xcb_get_geometry(xcb_, drawable_)};
}

void WindowWatch::wait_for_frames() {
  while (has_frames_in_flight()) wait_for_oldest();
}

bool WindowWatch::showed_last_frame_before(uint32_t request) const {
  return !has_frames_in_flight() && shown_at_ && is_later(request, *shown_at_);
}

}  // namespace rasterpos::x11
