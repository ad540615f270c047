// Cuts a bitmap or an image into the blocks of 4 by 4 pixels that a fragment function takes.
#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "kernels/pixels/glyph.h"

namespace rasterpos {

// Bit 4 * row + column, with the rows in memory's order.
using BlockMask = uint16_t;
inline constexpr BlockMask kWholeBlock = 0xffff;
// A plane for each word of a texel, in the order of the mask's bits.
using BlockPlanes = std::array<std::array<uint32_t, 16>, 4>;

// A shader takes its derivatives in quads of 2 by 2 pixels, which start at even places in memory.
inline Rect whole_quads(const Rect& area, int framebuffer_height, bool top_row_first) {
  const int phase = top_row_first ? framebuffer_height & 1 : 0;
  return {area.x0 & ~1, ((area.y0 + phase) & ~1) - phase, (area.x1 + 1) & ~1, ((area.y1 + phase + 1) & ~1) - phase};
}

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

  // There is a texel, of one word or four, for each pixel of `area`. Before each visit the block has them, and beyond
  // that area the nearest. Only the pixels of `drawn` are in the mask.
  template <int kWords, class Visit>
  void for_texels(const Rect& drawn, const Rect& area, Surface texels, BlockPlanes& block, Visit visit) const {
    const Rect part = intersect(intersect(drawn, area), tile);
    if (part.empty()) return;
    for (int y = first_line(part) & ~3; y < first_line(part) + part.height(); y += 4) {
      std::array<const uint8_t*, 4> lines{};
      unsigned inside = 0;
      for (int i = 0; i < 4; ++i) {
        const int row = row_of(y + i);
        lines[i] = texels.at(0, std::clamp(row, area.y0, area.y1 - 1) - area.y0, 0);
        inside |= (row >= part.y0 && row < part.y1 ? 1U : 0U) << 4 * i;
      }
      for (int x = (part.x0 - tile.x0) & ~3; x < part.x1 - tile.x0; x += 4) {
        const int column = tile.x0 + x - area.x0;
        const bool has_four = column >= 0 && column + 4 <= area.width();
        for (int i = 0; i < 4; ++i) {
          has_four ? take_four<kWords>(lines[i] + ptrdiff_t{column} * kWords * 4, 4 * i, block)
                   : take_nearest<kWords>(lines[i], column, area.width(), 4 * i, block);
        }
        const int skipped = std::max(part.x0 - tile.x0 - x, 0);
        const int count = std::min(part.x1 - tile.x0 - x, 4) - skipped;
        visit(x, y, static_cast<BlockMask>(inside * (((1U << count) - 1) << skipped)));
      }
    }
  }

 private:
  // A line is a row, counted in memory from the tile's first.
  [[nodiscard]] int first_line(const Rect& part) const { return top_row_first ? tile.y1 - part.y1 : part.y0 - tile.y0; }
  [[nodiscard]] int row_of(int line) const { return top_row_first ? tile.y1 - 1 - line : tile.y0 + line; }

  template <int kWords>
  static void take_nearest(const uint8_t* line, int column, int width, int place, BlockPlanes& block) {
    for (int i = 0; i < 4; ++i) {
      const uint8_t* texel = line + ptrdiff_t{std::clamp(column + i, 0, width - 1)} * kWords * 4;
      for (ptrdiff_t word = 0; word < kWords; ++word) std::memcpy(&block[word][place + i], texel + 4 * word, 4);
    }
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
