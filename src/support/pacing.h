// Software frames have no retrace to wait for, so a timer stands in for it.
#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

namespace rasterpos {

using SwapTime = std::chrono::steady_clock::time_point;

inline constexpr double kUsualRefreshRate = 60;

// When a frame that is ready `now` may be shown. A late frame is not held back to the next retrace.
inline SwapTime time_of_swap(SwapTime last_swap, SwapTime now, int interval, double refresh_rate) {
  if (last_swap == SwapTime()) return now;
  const std::chrono::duration<double> shown_for(interval / refresh_rate);
  return std::max(now, last_swap + std::chrono::duration_cast<SwapTime::duration>(shown_for));
}

// Returns the time to pass for the next swap.
inline SwapTime wait_for_swap(SwapTime last_swap, int interval, double refresh_rate) {
  const SwapTime due = time_of_swap(last_swap, std::chrono::steady_clock::now(), interval, refresh_rate);
  std::this_thread::sleep_until(due);
  return due;
}

}  // namespace rasterpos
