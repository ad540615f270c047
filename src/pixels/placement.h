// Which window pixels an image or a bitmap covers, and which source pixel each one shows (14.8 and 18.1).
#pragma once

#include <cmath>

#include "pixels/rect.h"

namespace rasterpos {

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
    const double n = zoom > 0 ? std::floor(position) : std::ceil(position) - 1;
    return static_cast<int>(std::clamp(n - static_cast<double>(first), 0.0, count - 1.0));
  }
};

struct Placement {
  Axis x;
  Axis y;

  // The pixels of `bounds` whose centres are covered. None if a number is not finite.
  [[nodiscard]] Rect covered(const Rect& bounds) const;

  // The placement that shows at each pixel's centre what this one shows at (dx, dy) inside the pixel.
  [[nodiscard]] Placement at_sample(double dx, double dy) const;

  // Whether both cover the same pixels of `bounds` with the same source pixels.
  [[nodiscard]] bool looks_like(const Placement& other, const Rect& bounds) const;

  // Drops the source pixels that cannot reach `bounds`.
  [[nodiscard]] Placement trimmed(const Rect& bounds) const;
};

// The lower left pixel of a bitmap: floor(position - origin).
//
// Programs put text at whole pixels through a projection, whose rounding error can leave the position just below
// one. `extent`, the framebuffer's size, bounds that error.
inline double bitmap_corner(float position, double origin, int extent) {
  constexpr double kLeastTolerance = 1e-4;
  constexpr double kErrorPerPixel = 1.0 / (1 << 23);
  return std::floor(position - origin + std::max(kLeastTolerance, extent * kErrorPerPixel));
}

}  // namespace rasterpos
