#include "frontends/remote/pacer.h"

#include <cstdlib>
#include <thread>

#include "frontends/remote/outbox.h"

namespace rasterpos::remote {

using namespace std::chrono_literals;
using namespace wire;

void Pacer::time_zeros(Link& link) {
  constexpr size_t kPieceBytes = 16 << 10;
  const std::vector<std::byte> zeros(kPieceBytes - sizeof(xcb_no_operation_request_t));
  const auto send_and_ask = [&](size_t bytes) {
    xcb_no_operation_request_t request{XCB_NO_OPERATION, 0, 0};
    for (size_t sent = 0; sent < bytes; sent += kPieceBytes)
      send_request(xcb_, std::as_writable_bytes(std::span(&request, 1)), zeros, /*has_reply=*/false);
    const unsigned question = xcb_get_input_focus(xcb_).sequence;
    xcb_flush(xcb_);
    return question;
  };
  const auto time_of_answer = [&](unsigned question) {
    std::free(x11::wait_for_reply(xcb_, question));
    return Clock::now();
  };

  // A few first, as many would take seconds on the slowest links. The time between two answers has no round trip in it.
  constexpr size_t kFewBytes = 2 * kPieceBytes;
  const auto start = Clock::now();
  const std::array questions{send_and_ask(0), send_and_ask(kFewBytes)};
  const auto first_answer = time_of_answer(questions[0]);
  link.note_round_trip(first_answer - start);
  const Seconds for_few = time_of_answer(questions[1]) - first_answer;
  if (for_few > 50ms) return link.note_zeros(kFewBytes, for_few);

  constexpr size_t kManyBytes = 14 * kPieceBytes;
  const auto time_many = [&] {
    const auto sent = Clock::now();
    return time_of_answer(send_and_ask(kManyBytes)) - sent - link.round_trip();
  };
  Seconds for_many = time_many();
  // A busy machine can add that much.
  if (!are_zeros_free(kManyBytes, for_many) && for_many < 60ms) for_many = std::min<Seconds>(for_many, time_many());
  link.note_zeros(kManyBytes, for_many);
}

// The link worked on the frame from its start, or from the end of the one before.
void Pacer::note_arrival(Link& link, const Frame& frame, Clock::time_point now) {
  link.note_round_trip(now - frame.start);
  const Seconds since_start = now - frame.start - link.round_trip();
  const Seconds longest = std::min<Seconds>(since_start, now - last_missed_);
  const Seconds shortest = std::min<Seconds>(since_start, now - last_seen_) - (now - frame.last_missed);
  link.note_arrival(frame.load, longest, shortest + 1ms >= 0.7 * longest, now);
  last_missed_ = frame.last_missed;
  last_seen_ = now;
}

void Pacer::note_arrivals(Link& link) {
  const auto before = Clock::now();
  watch_.read_news();
  for (; under_way_.size() > watch_.frames_in_flight(); under_way_.pop_front())
    note_arrival(link, under_way_.front(), Clock::now());
  for (Frame& frame : under_way_) frame.last_missed = before;
  if (under_way_.empty()) busy_until_ = std::min(busy_until_, before);
}

bool Pacer::finds_link_free(Link& link, Clock::time_point deadline) {
  // About what it takes to plan a frame.
  constexpr auto kLead = 10ms;
  for (;; std::this_thread::sleep_for(1ms)) {
    note_arrivals(link);
    if (under_way_.size() < x11::WindowWatch::kMostInFlight && Clock::now() + kLead >= busy_until_) return true;
    if (Clock::now() >= deadline) return false;
  }
}

void Pacer::wait_for_fewer_than(size_t count, Link& link) {
  for (note_arrivals(link); watch_.frames_in_flight() >= count; note_arrivals(link)) {
    watch_.wait_for_oldest();
    if (!under_way_.empty()) under_way_.front().last_missed = Clock::now();
  }
}

void Pacer::add_frame(Link& link, const Link::Load& load, Clock::time_point start) {
  wait_for_fewer_than(x11::WindowWatch::kMostInFlight, link);
  under_way_.push_back({load, start, Clock::now()});
  watch_.add_frame();
  busy_until_ = std::max(busy_until_, start) + std::chrono::duration_cast<Clock::duration>(link.time_for(load.cost));
}

}  // namespace rasterpos::remote
