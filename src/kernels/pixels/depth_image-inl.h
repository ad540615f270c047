// Images of depths and of stencil indices, in plain loops that the compiler vectorises.
// Included once for each instruction set.
#if defined(RASTERPOS_DEPTH_IMAGE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_DEPTH_IMAGE_INL_H
#undef RASTERPOS_DEPTH_IMAGE_INL_H
#else
#define RASTERPOS_DEPTH_IMAGE_INL_H
#endif

#include <hwy/highway.h>

#include "kernels/pixels/writers.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {

template <class Pixel, bool kWritesColor>
void write_depth_row(FragmentOps ops, uint32_t color, const uint32_t* HWY_RESTRICT incoming, int count,
                     Pixel* HWY_RESTRICT depths, uint32_t* HWY_RESTRICT colors) {
  const auto all_if = [&](Compare outcome) { return has(ops.depth_test, outcome) ? ~0U : 0U; };
  const uint32_t less = all_if(Compare::kLess);
  const uint32_t equal = all_if(Compare::kEqual);
  const uint32_t greater = all_if(Compare::kGreater);
  const uint32_t compared = compared_depth_bits(ops.depth_format);
  const uint32_t written = ops.depth_write ? depth_bits(ops.depth_format) : 0;
  for (int x = 0; x < count; ++x) {
    const uint32_t stored = depths[x];
    const uint32_t depth = incoming[x];
    const uint32_t passes = depth < (stored & compared) ? less : depth == (stored & compared) ? equal : greater;
    depths[x] = static_cast<Pixel>(stored ^ ((stored ^ depth) & written & passes));
    if constexpr (kWritesColor) colors[x] ^= (colors[x] ^ color) & ops.color_mask & passes;
  }
}

template <class Pixel>
void write_depth_rows(const Tile& tile, const Fragments& fragments, uint32_t color, Surface depths) {
  const Rect area = intersect(fragments.area, tile.owned);
  const bool writes_color = fragments.ops.color_mask != 0;
  for (int y = area.y0; y < area.y1 && !area.empty(); ++y) {
    const auto* incoming =
        reinterpret_cast<uint32_t*>(depths.at(area.x0 - fragments.area.x0, y - fragments.area.y0, 4));
    (writes_color
         ? write_depth_row<Pixel, true>
         : write_depth_row<Pixel, false>)(fragments.ops, color, incoming, area.width(),
                                          reinterpret_cast<Pixel*>(tile.depth.at(area.x0, y, sizeof(Pixel))),
                                          writes_color ? reinterpret_cast<uint32_t*>(tile.color.at(area.x0, y, 4))
                                                       : nullptr);
  }
}

inline void write_depths(const Tile& tile, const Fragments& fragments, uint32_t color, Surface depths) {
  const bool narrow = fragments.ops.depth_format == DepthFormat::kUnorm16;
  for (int sample = 0; sample < tile.samples; ++sample)
    (narrow ? write_depth_rows<uint16_t> : write_depth_rows<uint32_t>)(tile.of_sample(sample), fragments, color,
                                                                       depths);
}

template <class Pixel>
void merge_rows(Surface buffer, const Rect& area, Surface words, int shift, uint64_t bits) {
  const auto mask = static_cast<Pixel>(bits);
  for (int y = area.y0; y < area.y1; ++y) {
    auto* HWY_RESTRICT pixels = reinterpret_cast<Pixel*>(buffer.at(area.x0, y, sizeof(Pixel)));
    const auto* HWY_RESTRICT row = reinterpret_cast<const uint32_t*>(words.at(0, y - area.y0, 4));
    for (int x = 0, width = area.width(); x < width; ++x)
      pixels[x] ^= (pixels[x] ^ static_cast<Pixel>(row[x]) << shift) & mask;
  }
}

inline void merge_words(Surface buffer, int pixel_bytes, const Rect& area, Surface words, int shift, uint64_t bits) {
  const auto merge = pixel_bytes == 1   ? merge_rows<uint8_t>
                     : pixel_bytes == 4 ? merge_rows<uint32_t>
                                        : merge_rows<uint64_t>;
  merge(buffer, area, words, shift, bits);
}

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
