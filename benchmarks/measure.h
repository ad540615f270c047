// Timing a frame.
#pragma once

#include <chrono>
#include <functional>

#include "support/gl_window.h"

namespace benchmark {

// The best of the runs that fit into half a second, and of at least three. `prepare` is not timed.
inline double best_milliseconds(const std::function<void()>& prepare, const std::function<void()>& run) {
  using Clock = std::chrono::steady_clock;
  const auto end = Clock::now() + std::chrono::milliseconds(500);
  double best = 1e30;
  for (int count = 0; count < 3 || Clock::now() < end; ++count) {
    prepare();
    const auto start = Clock::now();
    run();
    best = std::min(best, std::chrono::duration<double, std::milli>(Clock::now() - start).count());
  }
  return best;
}

inline double frame_milliseconds(const std::function<void()>& frame) {
  return best_milliseconds([] { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT), glFinish(); },
                           [&] { frame(), glFinish(); });
}

}  // namespace benchmark
