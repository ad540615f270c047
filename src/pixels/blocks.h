// Cuts a bitmap or an image into the blocks of 4 by 4 pixels that a fragment function takes.
#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "pixels/glyph.h"

namespace rasterpos {

// Bit 4 * row + column, with the rows in memory's order.
using BlockMask = uint16_t;
inline constexpr BlockMask kWholeBlock = 0xffff;

// Both functions call visit(x, y, mask) for each block with a pixel to draw. x and y count from the tile's first byte.
struct BlockGrid {
  // No wider than a BitRow.
  Rect tile;
  bool top_row_first;

  // There is a row for each of the area's.
  template <class Visit>
  void for_bits(const Rect& area, const BitRow* rows, Visit visit) const {
    const Rect part = intersect(area, tile);
    if (part.empty()) return;
    const BitRow inside = ~BitRow{0} << (kBitRowWidth - part.width());
    for (int y = first_line(part) & ~3; y < first_line(part) + part.height(); y += 4) {
      std::array<BitRow, 4> lines{};
      for (int i = 0; i < 4; ++i) {
        const int row = row_of(y + i);
        if (row >= part.y0 && row < part.y1)
          lines[i] = (rows[row - area.y0] << (part.x0 - area.x0) & inside) >> (part.x0 - tile.x0);
      }
      for (BitRow left = lines[0] | lines[1] | lines[2] | lines[3]; left != 0;) {
        const int shift = std::countr_zero(left) & ~3;
        left &= ~(BitRow{0xf} << shift);
        unsigned mirrored = 0;
        for (int i = 0; i < 4; ++i) mirrored |= (lines[i] >> shift & 0xf) << 4 * i;
        visit(kBitRowWidth - 4 - shift, y, mirror(mirrored));
      }
    }
  }

  // Before each visit, the texels of the mask are in `block`, in the order of its bits.
  template <int kTexelBytes, class Visit>
  void for_texels(const Rect& area, Surface texels, uint8_t* block, Visit visit) const {
    const Rect part = intersect(area, tile);
    if (part.empty()) return;
    for (int y = first_line(part) & ~3; y < first_line(part) + part.height(); y += 4) {
      for (int x = (part.x0 - tile.x0) & ~3; x < part.x1 - tile.x0; x += 4) {
        const int skipped = std::max(part.x0 - tile.x0 - x, 0);
        const int count = std::min(part.x1 - tile.x0 - x, 4) - skipped;
        unsigned mask = 0;
        for (int i = 0; i < 4; ++i) {
          const int row = row_of(y + i);
          if (row < part.y0 || row >= part.y1) continue;
          const uint8_t* from = texels.at(tile.x0 + x + skipped - area.x0, row - area.y0, kTexelBytes);
          uint8_t* to = block + ptrdiff_t{4 * i + skipped} * kTexelBytes;
          count == 4 ? std::memcpy(to, from, size_t{4} * kTexelBytes)
                     : std::memcpy(to, from, static_cast<size_t>(count) * kTexelBytes);
          mask |= ((1U << count) - 1) << (4 * i + skipped);
        }
        visit(x, y, static_cast<BlockMask>(mask));
      }
    }
  }

 private:
  // A line is a row, counted in memory from the tile's first.
  [[nodiscard]] int first_line(const Rect& part) const { return top_row_first ? tile.y1 - part.y1 : part.y0 - tile.y0; }
  [[nodiscard]] int row_of(int line) const { return top_row_first ? tile.y1 - 1 - line : tile.y0 + line; }

  static BlockMask mirror(unsigned mask) {
    mask = (mask & 0x5555) << 1 | (mask >> 1 & 0x5555);
    return (mask & 0x3333) << 2 | (mask >> 2 & 0x3333);
  }
};

}  // namespace rasterpos
