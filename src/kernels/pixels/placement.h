// Which window pixels an image or a bitmap covers, and which source pixel each one shows (14.8 and 18.1).
#pragma once

#include <cmath>

#include "kernels/pixels/rect.h"

namespace rasterpos {

// Rounds down a number that an int64_t can hold. Baseline x86-64 has no instruction for std::floor.
inline int64_t round_down(double value) {
  const auto whole = static_cast<int64_t>(value);
  return whole - (static_cast<double>(whole) > value ? 1 : 0);
}
inline int64_t round_up(double value) { return -round_down(-value); }

// One direction of a zoomed image: source pixel n reaches from origin + zoom * n to the next such edge.
struct Axis {
  double origin = 0;
  double zoom = 1;
  // The source pixels that exist. A copy lacks those outside the read buffer.
  int64_t first = 0;
  int count = 0;

  // The stored pixel, from 0 to count - 1, at the centre of a covered window pixel.
  [[nodiscard]] int source(int pixel) const {
    const double position = (pixel + 0.5 - origin) / zoom;
    const double inside =
        std::clamp(position, static_cast<double>(first) + 0.5, static_cast<double>(first + count) - 0.5);
    return static_cast<int>((zoom > 0 ? round_down(inside) : round_up(inside) - 1) - first);
  }
};

struct Placement {
  Axis x;
  Axis y;

  // The pixels of `bounds` whose centres are covered. None if a number is not finite.
  [[nodiscard]] Rect covered(const Rect& bounds) const;

  // Drops the source pixels that cannot reach `bounds`.
  [[nodiscard]] Placement trimmed(const Rect& bounds) const;
};

// The lower left pixel of a bitmap: floor(position - origin).
//
// Programs put text at whole pixels through a projection, whose rounding error can leave the position just below
// one. `extent`, the framebuffer's size, bounds that error.
inline int64_t bitmap_corner(float position, double origin, int extent) {
  constexpr double kLeastTolerance = 1e-4;
  constexpr double kErrorPerPixel = 1.0 / (1 << 23);
  // Anything farther away, or NaN, is too far for the largest bitmap to reach a window.
  constexpr int64_t kFar = int64_t{1} << 40;
  const double corner = position - origin + std::max(kLeastTolerance, extent * kErrorPerPixel);
  return std::fabs(corner) < kFar ? round_down(corner) : kFar;
}

}  // namespace rasterpos
