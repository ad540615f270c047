// Nothing tells us when a window is hidden or destroyed. So the server is asked about those that no context has, and
// they give their memory back. Nothing waits for the answers, and the questions for each window are few.
#pragma once

#include <xcb/xcb.h>

#include <atomic>
#include <chrono>
#include <deque>
#include <vector>

namespace rasterpos::glx {

struct Server;

class Sweep {
 public:
  void note_new_buffers(int64_t pixels) { new_pixels_ += pixels; }
  // For each frame and each new binding of a window. It takes the display's lock.
  void step(Server& server);

 private:
  using Clock = std::chrono::steady_clock;
  struct Question {
    xcb_window_t window;
    xcb_get_window_attributes_cookie_t cookie;
  };

  void read_answers(Server& server);
  std::vector<xcb_window_t> all_that_hold_memory(const Server& server);
  std::vector<xcb_window_t> next_in_turn(const Server& server);

  std::atomic<int64_t> new_pixels_ = 0;

  // The rest are guarded by the display's lock.
  std::deque<Question> questions_;
  // In windows that no context had, when all were last asked about.
  int64_t held_pixels_ = 0;
  xcb_window_t last_in_turn_ = 0;
  Clock::time_point time_of_turn_ = Clock::now();
};

// For a window that is gone. It takes the display's lock.
void forget_window(Server& server, xcb_window_t window);

}  // namespace rasterpos::glx
