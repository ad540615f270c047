#include "pixels/glyph.h"

namespace rasterpos {

void Glyph::copy_bit_by_bit(const Rect& area, uint8_t* out) const {
  const int length = row_bytes(area);
  for (int y = area.y0; y < area.y1; ++y, out += length) {
    if (y > area.y0 && (y - y_) % scale_ != 0) {
      std::memcpy(out, out - length, length);
      continue;
    }
    const uint8_t* row = bits_.row((y - y_) / scale_);
    std::memset(out, 0, length);
    int64_t column = (area.x0 - x_) / scale_;
    int64_t repeats = (area.x0 - x_) % scale_;
    for (int i = 0; i < area.width(); ++i) {
      out[i >> 3] |= bits_.bit(row, column) ? 0x80 >> (i & 7) : 0;
      if (++repeats == scale_) {
        repeats = 0;
        ++column;
      }
    }
  }
}

}  // namespace rasterpos
