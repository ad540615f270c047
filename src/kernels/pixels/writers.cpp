// Highway compiles this file once for each instruction set.
#include "kernels/pixels/writers.h"

#include <cassert>
#include <cstring>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pixels/writers.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/pixels/depth_image-inl.h"
#include "kernels/pixels/fragment_pipeline-inl.h"
#include "kernels/pixels/rgb565-inl.h"
#include "kernels/pixels/swizzle-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace {

// Another core wrote these pixels last, as a rule. Asking for them all at once overlaps the waits.
HWY_INLINE void prefetch(const Tile& tile, const FragmentOps& ops, const Rect& area) {
  constexpr int kLine = 64;
  const auto rows_of = [&](Surface surface, int pixel_bytes) {
    const uint8_t* row = surface.at(area.x0, area.y0, pixel_bytes);
    const int last = area.width() * pixel_bytes - 1;
    for (int y = area.y0; y < area.y1; ++y, row += surface.stride) {
      for (int offset = 0; offset < last; offset += kLine) __builtin_prefetch(row + offset, 1);
      __builtin_prefetch(row + last, 1);
    }
  };
  if (ops.depth_format != DepthFormat::kNone) rows_of(tile.depth, depth_bytes(ops.depth_format));
  rows_of(tile.color, ops.rgb565 ? 2 : 4);
}

// Each of these two writes as many whole vectors as fit into the rows of `area`, and leaves the rest in it.

// `Colors` is one word, or a surface that starts at the tile's corner.
template <class Colors>
struct MaskedWork {
  static constexpr bool kHasOneColor = std::is_same_v<Colors, uint32_t>;

  const Tile& tile;
  const Fragments& fragments;
  Colors colors;
  const BitRow* rows;
  Rect area;

  template <class Pipeline>
  HWY_INLINE void write_vectors() {
    const typename Pipeline::Tag d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    // Vectors on the tile's grid never straddle cache lines. Their lanes outside the area are masked.
    const int left = area.x0 - (area.x0 - tile.owned.x0) % lanes;
    const int width = std::min(area.x1 - left + lanes - 1, tile.owned.x1 - left) / lanes * lanes;
    const Pipeline pipeline(fragments);
    const Colors source = colors;
    if (pipeline.rejects_all()) area.x1 = area.x0;
    if constexpr (kHasOneColor) {
      if (hn::AllFalse(d, pipeline.alpha_test(hn::Set(d, source)))) area.x1 = area.x0;
    }
    if (area.empty() || width == 0) return;

    const auto lane_bits = hn::Set(d, 1U << (lanes - 1)) >> hn::Iota(d, 0);
    const Cursor cursor(tile, fragments.ops, left, area.y0);
    const BitRow* first_row = rows + (area.y0 - fragments.area.y0);
    const int skipped = area.x0 - fragments.area.x0;
    const int indent = area.x0 - left;
    const int corner_x = left - tile.owned.x0;
    const int corner_y = area.y0 - tile.owned.y0;
    // NOLINTNEXTLINE(clang-analyzer-core.BitwiseShift): the area is not empty here
    const BitRow inside = ~BitRow{0} << (kBitRowWidth - area.width());
    for (int row = 0, height = area.height(); row < height; ++row) {
      BitRow bits = (first_row[row] << skipped & inside) >> indent;
      for (int x = 0; x < width; x += lanes, bits <<= lanes) {
        const auto covered = hn::TestBit(hn::Set(d, bits >> (kBitRowWidth - lanes)), lane_bits);
        if constexpr (kHasOneColor) {
          pipeline.write(hn::Set(d, source), covered, cursor, row, x);
        } else if (bits >> (kBitRowWidth - lanes) != 0) {
          const auto color =
              hn::LoadU(d, reinterpret_cast<const uint32_t*>(source.at(corner_x + x, corner_y + row, 4)));
          pipeline.write(color, hn::And(covered, pipeline.alpha_test(color)), cursor, row, x);
        }
      }
    }
    area.x0 = left + width;
  }
};

struct ImageWork {
  const Tile& tile;
  const Fragments& fragments;
  Surface colors;
  Rect area;

  template <class Pipeline>
  HWY_INLINE void write_vectors() {
    const typename Pipeline::Tag d;
    const int lanes = static_cast<int>(hn::Lanes(d));
    const int width = area.width() / lanes * lanes;
    if (width <= 0) return;
    const Pipeline pipeline(fragments);
    const Cursor cursor(tile, fragments.ops, area.x0, area.y0);
    const Surface source = colors.from(area.x0 - fragments.area.x0, area.y0 - fragments.area.y0, 4);
    for (int row = 0, height = pipeline.rejects_all() ? 0 : area.height(); row < height; ++row) {
      for (int x = 0; x < width; x += lanes) {
        const auto color = hn::LoadU(d, reinterpret_cast<const uint32_t*>(source.at(x, row, 4)));
        pipeline.write(color, pipeline.alpha_test(color), cursor, row, x);
      }
    }
    area.x0 += width;
  }
};

// The widest vectors first. Only the last needs no more than one pixel.
template <int kDepthBytes, Combine kCombine, class Work>
HWY_NOINLINE void write_rows(Work& work) {
  work.template write_vectors<FragmentPipeline<hn::CappedTag<uint32_t, 8>, kDepthBytes, kCombine>>();
  if (work.area.empty()) return;
  work.template write_vectors<FragmentPipeline<hn::CappedTag<uint32_t, 4>, kDepthBytes, kCombine>>();
  if (work.area.empty()) return;
  work.template write_vectors<FragmentPipeline<hn::CappedTag<uint32_t, 1>, kDepthBytes, kCombine>>();
}

template <int kDepthBytes, class Work>
void write_with_depth(Work& work) {
  switch (work.fragments.ops.combine) {
    case Combine::kReplace: return write_rows<kDepthBytes, Combine::kReplace>(work);
    case Combine::kOver: return write_rows<kDepthBytes, Combine::kOver>(work);
    case Combine::kBlend: return write_rows<kDepthBytes, Combine::kBlend>(work);
    case Combine::kLogicOp: return write_rows<kDepthBytes, Combine::kLogicOp>(work);
  }
}

template <class Work>
void write(Work work) {
  if (work.area.empty()) return;
  switch (work.fragments.ops.depth_format) {
    case DepthFormat::kNone: return write_with_depth<0>(work);
    case DepthFormat::kUnorm16: return write_with_depth<2>(work);
    default: return write_with_depth<4>(work);
  }
}

// Calls in_words(tile, fragments) for each sample, on pixels of 32 bits.
template <class InWords>
HWY_INLINE void for_each_plane(const Tile& tile, const Fragments& fragments, InWords in_words) {
  const Rect area = intersect(fragments.area, tile.owned);
  if (area.empty()) return;
  for (int sample = 0; sample < tile.samples; ++sample) prefetch(tile.of_sample(sample), fragments.ops, area);
  for (int sample = 0; sample < tile.samples; ++sample) {
    const Tile plane = tile.of_sample(sample);
    fragments.ops.rgb565 ? write_widened(plane, fragments, in_words) : in_words(plane, fragments);
  }
}

void write_glyph(const Tile& tile, const Fragments& fragments, uint32_t color, const BitRow* rows) {
  for_each_plane(tile, fragments, [&](const Tile& words, const Fragments& placed) {
    write(MaskedWork<uint32_t>{words, placed, color, rows, intersect(placed.area, words.owned)});
  });
}

void write_image(const Tile& tile, const Fragments& fragments, Surface colors) {
  const auto in_words = [&](const Tile& words, const Fragments& placed) {
    write(ImageWork{words, placed, colors, intersect(placed.area, words.owned)});
  };
  if (!fragments.ops.rgb565 || !fragments.ops.only_store()) return for_each_plane(tile, fragments, in_words);
  const Rect area = intersect(fragments.area, tile.owned);
  for (int sample = 0; sample < tile.samples && !area.empty(); ++sample) {
    resize_rows<Resize::kNarrow>(tile.of_sample(sample).color, area,
                                 colors.from(area.x0 - fragments.area.x0, area.y0 - fragments.area.y0, 4));
  }
}

void write_masked_image(const Tile& tile, const Fragments& fragments, Surface colors, const BitRow* rows) {
  assert(tile.samples == 1 && !fragments.ops.rgb565);
  write(MaskedWork<Surface>{tile, fragments, colors, rows, intersect(fragments.area, tile.owned)});
}

constexpr Writers kWriters{write_glyph, write_image,  write_masked_image, write_depths,
                           merge_words, swizzle_rows, scale_bias_rows};

}  // namespace
}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const rasterpos::Writers& rasterpos::writers_for(InstructionSet set) { RASTERPOS_RETURN_FOR(set, kWriters); }
#endif
