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
// A plane for each word of a texel, in the order of the mask's bits.
using BlockPlanes = std::array<std::array<uint32_t, 16>, 4>;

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

  // A texel is one word or four. Before each visit, those of the mask are in the block.
  template <int kWords, class Visit>
  void for_texels(const Rect& area, Surface texels, BlockPlanes& block, Visit visit) const {
    const Rect part = intersect(area, tile);
    if (part.empty()) return;
    for (int y = first_line(part) & ~3; y < first_line(part) + part.height(); y += 4) {
      // A line outside the area reads one inside, and is masked.
      std::array<const uint8_t*, 4> lines{};
      unsigned inside = 0;
      for (int i = 0; i < 4; ++i) {
        const int row = std::clamp(row_of(y + i), part.y0, part.y1 - 1);
        lines[i] = texels.at(0, row - area.y0, 0);
        inside |= (row == row_of(y + i) ? 1U : 0U) << 4 * i;
      }
      for (int x = (part.x0 - tile.x0) & ~3; x < part.x1 - tile.x0; x += 4) {
        const int skipped = std::max(part.x0 - tile.x0 - x, 0);
        const int count = std::min(part.x1 - tile.x0 - x, 4) - skipped;
        const ptrdiff_t offset = ptrdiff_t{tile.x0 + x + skipped - area.x0} * kWords * 4;
        for (int i = 0; i < 4; ++i) {
          count == 4 ? take_four<kWords>(lines[i] + offset, 4 * i, block)
                     : take<kWords>(lines[i] + offset, count, 4 * i + skipped, block);
        }
        visit(x, y, static_cast<BlockMask>(inside * (((1U << count) - 1) << skipped)));
      }
    }
  }

 private:
  // A line is a row, counted in memory from the tile's first.
  [[nodiscard]] int first_line(const Rect& part) const { return top_row_first ? tile.y1 - part.y1 : part.y0 - tile.y0; }
  [[nodiscard]] int row_of(int line) const { return top_row_first ? tile.y1 - 1 - line : tile.y0 + line; }

  template <int kWords>
  static void take(const uint8_t* texels, int count, int place, BlockPlanes& block) {
    for (int i = 0; i < count * kWords; ++i, texels += 4)
      std::memcpy(&block[i % kWords][place + i / kWords], texels, 4);
  }

  template <int kWords>
  static void take_four(const uint8_t* texels, int place, BlockPlanes& block) {
    using Four [[gnu::vector_size(16)]] = uint32_t;
    Four words[kWords];
    std::memcpy(words, texels, sizeof words);
    // Interleaving twice transposes.
    if constexpr (kWords == 4) {
      for (int round = 0; round < 2; ++round) {
        const Four mixed[]{__builtin_shufflevector(words[0], words[2], 0, 4, 1, 5),
                           __builtin_shufflevector(words[0], words[2], 2, 6, 3, 7),
                           __builtin_shufflevector(words[1], words[3], 0, 4, 1, 5),
                           __builtin_shufflevector(words[1], words[3], 2, 6, 3, 7)};
        std::memcpy(words, mixed, sizeof words);
      }
    }
    for (int i = 0; i < kWords; ++i) std::memcpy(&block[i][place], &words[i], sizeof(Four));
  }

  static BlockMask mirror(unsigned mask) {
    mask = (mask & 0x5555) << 1 | (mask >> 1 & 0x5555);
    return (mask & 0x3333) << 2 | (mask >> 2 & 0x3333);
  }
};

}  // namespace rasterpos
