// Neighbouring glyphs of one label, merged into one bitmap so that they cost one command.
//
// Glyphs that overlap are merged only where they are stored: each must be blended or XORed on its own.
#pragma once

#include <array>
#include <bit>

#include "kernels/pixels/glyph.h"

namespace rasterpos {

class GlyphRun {
 public:
  // Whether an empty run would take the glyph.
  static bool suits(const Glyph& glyph) {
    const Image& bits = glyph.bits();
    return glyph.is_plain() && bits.first_bit == 0 && bits.width <= kBitRowWidth && bits.height <= kHeight - kDescent;
  }

  [[nodiscard]] bool empty() const { return width_ == 0; }

  // False if the glyph, which suits, does not fit beside the others.
  [[gnu::always_inline]] bool add(const Glyph& glyph, bool may_overlap) {
    return add(glyph, may_overlap, glyph.x(), glyph.y() - kDescent);
  }

  // Whether the glyph is so small that many come in no order, and lies in one of the window's columns of a run's width.
  static bool is_dot(const Glyph& glyph) {
    const Image& bits = glyph.bits();
    return bits.width <= 4 && bits.height <= 4 && (glyph.x() & (kBitRowWidth - 1)) + bits.width <= kBitRowWidth;
  }

  // As add(), but an empty run takes that whole column, with room above and below.
  [[gnu::always_inline]] bool add_dot(const Glyph& glyph, bool may_overlap) {
    return add(glyph, may_overlap, glyph.x() & -kBitRowWidth, glyph.y() - kHeight / 2);
  }

  // These two are as Glyph's.
  [[nodiscard]] Rect covered(const Rect& bounds) const {
    return clip_box(x_, y_ + lowest_, width_, end_ - lowest_, bounds);
  }
  void copy(const Rect& area, BitRow* rows) const {
    const int64_t shift = area.x0 - x_;
    std::transform(&rows_[area.y0 - y_], &rows_[area.y0 - y_] + area.height(), rows,
                   [=](BitRow row) { return row << shift; });
  }

  void clear() {
    if (!empty()) std::fill(rows_.begin() + lowest_, rows_.begin() + end_, 0);
    width_ = end_ = 0;
    lowest_ = kHeight;
  }

 private:
  static constexpr int kHeight = 64;
  // Room for glyphs that reach lower than the first.
  static constexpr int kDescent = 16;

  // An empty run starts at x and y.
  [[gnu::always_inline]] bool add(const Glyph& glyph, bool may_overlap, int64_t x, int64_t y) {
    const Image& bits = glyph.bits();
    if (empty()) {
      x_ = x;
      y_ = y;
    }
    const int64_t left = glyph.x() - x_;
    const int64_t bottom = glyph.y() - y_;
    if (left < 0 || left + bits.width > kBitRowWidth || bottom < 0 || bottom + bits.height > kHeight) return false;
    if (left < width_ && !may_overlap && !is_clear(left, bottom, bits)) return false;

    for (int column = 0; column < bits.width; column += 8) {
      const BitRow used = 0xff00 >> std::min(bits.width - column, 8) & 0xff;
      merge(bits.origin + column / 8, bits.stride, bits.height, used, left + column, &rows_[bottom]);
    }
    width_ = std::max(width_, static_cast<int>(left) + bits.width);
    lowest_ = std::min(lowest_, static_cast<int>(bottom));
    end_ = std::max(end_, static_cast<int>(bottom) + bits.height);
    return true;
  }

  // Whether no bit is set in the box that the glyph would take.
  [[nodiscard]] bool is_clear(int64_t left, int64_t bottom, const Image& bits) const {
    const BitRow columns = ~BitRow{0} << (kBitRowWidth - bits.width) >> left;
    return std::none_of(&rows_[bottom], &rows_[bottom] + bits.height, [=](BitRow row) { return (row & columns) != 0; });
  }

  // The used bits end inside the row, so none is rotated round.
  static void merge(const uint8_t* bytes, ptrdiff_t stride, int height, BitRow used, int64_t x, BitRow* rows) {
    const int turn = static_cast<int>(x + 8) % kBitRowWidth;
#pragma GCC unroll 4
    for (const BitRow* end = rows + height; rows != end; ++rows, bytes += stride)
      *rows |= std::rotr(*bytes & used, turn);
  }

  std::array<BitRow, kHeight> rows_{};
  int64_t x_ = 0;
  int64_t y_ = 0;
  int width_ = 0;
  int lowest_ = kHeight;
  int end_ = 0;
};

}  // namespace rasterpos
