#include "kernels/pixels/glyph.h"

namespace rasterpos {

void Glyph::copy(const Rect& area, BitRow* rows) const {
  for (int y = area.y0; y < area.y1; ++y, ++rows) {
    if (is_plain()) {
      *rows = gather_bytes(bits_.row(y - y_), area);
    } else {
      const bool repeats = y > area.y0 && (y - y_) % scale_ != 0;
      *rows = repeats ? rows[-1] : gather_bits(bits_.row((y - y_) / scale_), area);
    }
  }
}

BitRow Glyph::gather_bytes(const uint8_t* row, const Rect& area) const {
  const int64_t first = bits_.first_bit + area.x0 - x_;
  const uint8_t* byte = row + (first >> 3);
  BitRow result = BitRow{*byte} << (56 + (first & 7));
  for (int64_t x = 8 - (first & 7); x < area.width(); x += 8) result |= BitRow{*++byte} << 56 >> x;
  return result;
}

BitRow Glyph::gather_bits(const uint8_t* row, const Rect& area) const {
  BitRow result = 0;
  int64_t column = (area.x0 - x_) / scale_;
  for (int64_t x = x_ + column * scale_ - area.x0; x < area.width(); x += scale_, ++column) {
    const BitRow square = ~BitRow{0} << (kBitRowWidth - scale_);
    if (bits_.bit(row, column)) result |= x < 0 ? square << -x : square >> x;
  }
  return result;
}

}  // namespace rasterpos
