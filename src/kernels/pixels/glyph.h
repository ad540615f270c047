// A bitmap at a whole-pixel position, and its rows in the form that the writers take.
#pragma once

#include "kernels/pixels/image.h"
#include "kernels/pixels/rect.h"

namespace rasterpos {

// Up to 64 pixels of a bitmap's row. The leftmost is the highest bit.
using BitRow = uint64_t;
inline constexpr int kBitRowWidth = 64;

class Glyph {
 public:
  // (x, y) is the lower left pixel, from bitmap_corner(). Each bit becomes a square of `scale` pixels.
  Glyph(const Image& bits, int64_t x, int64_t y, int scale) : bits_(bits), x_(x), y_(y), scale_(scale) {}

  [[nodiscard]] const Image& bits() const { return bits_; }
  [[nodiscard]] int64_t x() const { return x_; }
  [[nodiscard]] int64_t y() const { return y_; }
  // Whether the source's bytes can be used as they are.
  [[nodiscard]] bool is_plain() const { return scale_ == 1 && !bits_.lsb_first; }

  [[nodiscard]] Rect covered(const Rect& bounds) const {
    return clip_box(x_, y_, int64_t{bits_.width} * scale_, int64_t{bits_.height} * scale_, bounds);
  }

  // `area` is covered, and no wider than a BitRow. Bits to the right of it may be set.
  void copy(const Rect& area, BitRow* rows) const;

 private:
  [[nodiscard]] BitRow gather_bytes(const uint8_t* row, const Rect& area) const;
  [[nodiscard]] BitRow gather_bits(const uint8_t* row, const Rect& area) const;

  const Image& bits_;
  int64_t x_;
  int64_t y_;
  int scale_;
};

}  // namespace rasterpos
