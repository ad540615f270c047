// Follows the frames that are on their way on the program's connection, and measures the link by them.
#pragma once

#include <deque>

#include "frontends/wire/link.h"
#include "frontends/x11/window_watch.h"

namespace rasterpos::remote {

class Pacer {
 public:
  Pacer(xcb_connection_t* xcb, x11::WindowWatch& watch) : xcb_(xcb), watch_(watch) {}

  // Finds out whether the link compresses, and if not how fast it is.
  void time_zeros(wire::Link& link);
  void note_arrivals(wire::Link& link);
  // Whether a frame could set out before the deadline without standing in a queue. It waits no longer than that.
  bool finds_link_free(wire::Link& link, wire::Clock::time_point deadline);
  // Waits until fewer than this many frames are under way.
  void wait_for_fewer_than(size_t count, wire::Link& link);
  // Follows a frame, whose first request was sent at `start`, with a question.
  void add_frame(wire::Link& link, const wire::Link::Load& load, wire::Clock::time_point start);
  // When the link should have carried all frames.
  [[nodiscard]] wire::Clock::time_point busy_until() const { return busy_until_; }

 private:
  struct Frame {
    wire::Link::Load load;
    wire::Clock::time_point start;
    // When its answer had not yet come.
    wire::Clock::time_point last_missed;
  };

  void note_arrival(wire::Link& link, const Frame& frame, wire::Clock::time_point now);

  xcb_connection_t* const xcb_;
  x11::WindowWatch& watch_;
  std::deque<Frame> under_way_;
  // The last answer came between these.
  wire::Clock::time_point last_missed_;
  wire::Clock::time_point last_seen_;
  wire::Clock::time_point busy_until_;
};

}  // namespace rasterpos::remote
