// 16-bit colour buffers, as the colour words that the writers take. Included once for each instruction set.
#if defined(RASTERPOS_RGB565_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_RGB565_INL_H
#undef RASTERPOS_RGB565_INL_H
#else
#define RASTERPOS_RGB565_INL_H
#endif

#include <hwy/highway.h>

#include "kernels/pixels/writers.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

inline constexpr int kRgb565Lanes = 8;

// Both round as llvmpipe does: widening repeats a channel's high bits, and narrowing drops its low ones.
enum class Resize : uint8_t { kWiden, kNarrow };

// Returns the first pixel that is left.
template <Resize kResize, class D>
HWY_INLINE int resize_vectors(D d, uint16_t* pixels, int32_t* words, int x, int width) {
  const hn::Rebind<uint16_t, D> narrow;
  const auto bits = [&](auto v, int32_t mask) HWY_ATTR { return hn::And(v, hn::Set(d, mask)); };
  for (const auto lanes = static_cast<int>(hn::Lanes(d)); x + lanes <= width; x += lanes) {
    if constexpr (kResize == Resize::kWiden) {
      const auto pixel = hn::PromoteTo(d, hn::LoadU(narrow, pixels + x));
      const auto outer = bits(hn::Or(hn::ShiftLeft<8>(bits(pixel, 0xf800)), hn::ShiftLeft<3>(pixel)), 0xf800f8);
      const auto middle = hn::ShiftLeft<5>(bits(pixel, 0x07e0));
      const auto low = hn::Or(bits(hn::ShiftRight<5>(outer), 0x070007), bits(hn::ShiftRight<6>(middle), 0x0300));
      hn::StoreU(hn::Or(hn::Or(outer, middle), low), d, words + x);
    } else {
      const auto word = hn::LoadU(d, words + x);
      const auto outer = hn::Or(bits(hn::ShiftRight<8>(word), 0xf800), bits(hn::ShiftRight<3>(word), 0x001f));
      hn::StoreU(hn::DemoteTo(narrow, hn::Or(outer, bits(hn::ShiftRight<5>(word), 0x07e0))), narrow, pixels + x);
    }
  }
  return x;
}

// The origin of `words` is the area's lower left pixel.
template <Resize kResize>
void resize_rows(Surface buffer, const Rect& area, Surface words) {
  for (int y = area.y0; y < area.y1; ++y) {
    auto* pixels = reinterpret_cast<uint16_t*>(buffer.at(area.x0, y, 2));
    auto* row = reinterpret_cast<int32_t*>(words.at(0, y - area.y0, 4));
    const int done = resize_vectors<kResize>(hn::CappedTag<int32_t, kRgb565Lanes>(), pixels, row, 0, area.width());
    resize_vectors<kResize>(hn::CappedTag<int32_t, 1>(), pixels, row, done, area.width());
  }
}

// Calls write(tile, fragments) on widened copies of the pixels, a piece at a time, and stores them back.
template <class Write>
void write_widened(const Tile& tile, const Fragments& fragments, Write write) {
  Rect area = intersect(fragments.area, tile.owned);
  if (area.empty()) return;
  // Whole vectors, as far as the tile has them.
  area.x0 -= (area.x0 - tile.owned.x0) % kRgb565Lanes;
  area.x1 = std::min(area.x1 + (-area.width() & (kRgb565Lanes - 1)), tile.owned.x1);

  constexpr int kSide = 64;
  alignas(64) std::array<std::array<uint32_t, kSide>, kSide> buffer;
  const Surface words{reinterpret_cast<uint8_t*>(buffer.data()), sizeof buffer[0]};
  for_each_piece(area, kSide, kSide, [&](const Rect& piece) {
    const auto moved = [&](const Rect& rect) {
      return Rect{rect.x0 - piece.x0, rect.y0 - piece.y0, rect.x1 - piece.x0, rect.y1 - piece.y0};
    };
    resize_rows<Resize::kWiden>(tile.color, piece, words);
    write(Tile{words, tile.depth_from(piece.x0, piece.y0, fragments.ops.depth_format), moved(piece)},
          Fragments{fragments.ops, moved(fragments.area), fragments.depth});
    resize_rows<Resize::kNarrow>(tile.color, piece, words);
    return true;
  });
}

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
