// A flush of the front buffer shows what was drawn. But X may have covered or cleared any other part of the window, and
// tells only the program. So a flush also repaints the whole window whenever that costs little.
#pragma once

#include <chrono>
#include <cstdint>

namespace rasterpos {

using RepaintTime = std::chrono::steady_clock::time_point;

// `last_repaint` is zero if the window is known to need one.
inline bool is_repaint_due(RepaintTime last_repaint, RepaintTime now, int64_t pixels) {
  // A server copies these in about the time of a round trip.
  constexpr int64_t kFewPixels = 128 << 10;
  // Some fifty times as long as the copy takes.
  constexpr std::chrono::nanoseconds kPauseForAPixel(50);
  return last_repaint == RepaintTime() || pixels <= kFewPixels || now - last_repaint >= pixels * kPauseForAPixel;
}

}  // namespace rasterpos
