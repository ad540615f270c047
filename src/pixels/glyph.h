// A bitmap at a whole-pixel position, and the copy of its visible bits that the queue keeps.
#pragma once

#include <cstring>

#include "pixels/image.h"
#include "pixels/rect.h"

namespace rasterpos {

class Glyph {
 public:
  // (x, y) is the lower left pixel, from bitmap_corner(). Each bit becomes a square of `scale` pixels.
  Glyph(const Image& bits, double x, double y, int scale) : bits_(bits), x_(whole(x)), y_(whole(y)), scale_(scale) {}

  [[nodiscard]] Rect covered(const Rect& bounds) const {
    return clip_box(x_, y_, int64_t{bits_.width} * scale_, int64_t{bits_.height} * scale_, bounds);
  }

  // The window x at which copy() starts its rows. Keeping the source's byte boundaries saves shifting.
  [[nodiscard]] int first_x(const Rect& area) const {
    return is_plain() ? area.x0 - static_cast<int>(bit_index(area) & 7) : area.x0;
  }
  [[nodiscard]] int row_bytes(const Rect& area) const { return (area.x1 - first_x(area) + 7) >> 3; }

  void copy(const Rect& area, uint8_t* out) const {
    if (!is_plain()) {
      copy_bit_by_bit(area, out);
      return;
    }
    const ptrdiff_t length = row_bytes(area);
    const ptrdiff_t stride = bits_.stride;
    const uint8_t* first = bits_.row(area.y0 - y_) + (bit_index(area) >> 3);
    if (stride == length) {
      std::memcpy(out, first, length * area.height());
      return;
    }
    for (int y = 0; y < area.height(); ++y) std::copy_n(first + y * stride, length, out + y * length);
  }

 private:
  // Anything farther away, or NaN, is too far for the largest bitmap to reach a window.
  static int64_t whole(double coordinate) {
    constexpr int64_t kFar = int64_t{1} << 40;
    return coordinate > -kFar && coordinate < kFar ? static_cast<int64_t>(coordinate) : kFar;
  }

  [[nodiscard]] bool is_plain() const { return scale_ == 1 && !bits_.lsb_first; }
  [[nodiscard]] int64_t bit_index(const Rect& area) const { return bits_.first_bit + area.x0 - x_; }
  void copy_bit_by_bit(const Rect& area, uint8_t* out) const;

  const Image& bits_;
  int64_t x_;
  int64_t y_;
  int scale_;
};

}  // namespace rasterpos
