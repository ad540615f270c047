// Copies a tile's depths into a Visibility, and back. Included once for each instruction set.
#if defined(RASTERPOS_DEPTH_COPY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_DEPTH_COPY_INL_H
#undef RASTERPOS_DEPTH_COPY_INL_H
#else
#define RASTERPOS_DEPTH_COPY_INL_H
#endif

#include "kernels/meshes/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

HWY_INLINE int depth_shift(DepthFormat format) { return std::countr_zero(depth_bits(format)) % 32; }

// With these bits inverted, the less of two signed depths wins.
HWY_INLINE int inversion(const DepthRules& rules) {
  return (rules.greater_wins ? ~0 : 0) ^ (rules.format == DepthFormat::kUnorm32 ? INT32_MIN : 0);
}

// A buffer's rows are padded to four pixels.
using RowTag = hn::CappedTag<int32_t, 4>;
using Row = hn::Vec<RowTag>;

template <int kSampleCount, class Tag>
HWY_INLINE std::array<hn::Vec<Tag>, kSampleCount> load_samples(Tag d, const void* cells) {
  const auto* words = static_cast<const int32_t*>(cells);
  std::array<hn::Vec<Tag>, kSampleCount> samples;
  if constexpr (kSampleCount == 1) {
    samples[0] = hn::LoadU(d, words);
  } else {
    hn::LoadInterleaved4(d, words, samples[0], samples[1], samples[2], samples[3]);
  }
  return samples;
}

HWY_INLINE Row load_stored(const uint8_t* memory, DepthFormat format) {
  if (format != DepthFormat::kUnorm16) return hn::LoadU(RowTag(), reinterpret_cast<const int32_t*>(memory));
  return hn::PromoteTo(RowTag(), hn::LoadU(hn::Rebind<uint16_t, RowTag>(), reinterpret_cast<const uint16_t*>(memory)));
}

template <int kSampleCount>
HWY_NOINLINE void load_depths_of(DepthRules rules, Tile tile, Visibility& visibility) {
  const RowTag d;
  const int shift = depth_shift(rules.format);
  const Row bits = hn::Set(d, static_cast<int32_t>(compared_depth_bits(rules.format) >> shift));
  const Row inverted = hn::Set(d, inversion(rules));
  for (int y = tile.area.y0; y < tile.area.y1; ++y) {
    std::fill_n(&visibility.winners[Visibility::cell(tile.area.x0, y, kSampleCount)], tile.area.width() * kSampleCount,
                kNoWinner);
    for (int x = tile.area.x0; x < tile.area.x1; x += hn::MaxLanes(d)) {
      const auto depths = [&](int sample) HWY_ATTR {
        if (rules.format == DepthFormat::kNone) return hn::Set(d, INT32_MAX);
        const uint8_t* memory = tile.depths.at(x, y, depth_bytes(rules.format)) + sample * tile.depth_plane;
        // The hardware does not follow rows this far apart.
        __builtin_prefetch(memory + 4 * tile.depths.stride);
        return (hn::ShiftRightSame(load_stored(memory, rules.format), shift) & bits) ^ inverted;
      };
      int32_t* cells = &visibility.depths[Visibility::cell(x, y, kSampleCount)];
      if constexpr (kSampleCount == 1) {
        hn::Store(depths(0), d, cells);
      } else {
        hn::StoreInterleaved4(depths(0), depths(1), depths(2), depths(3), d, cells);
      }
    }
  }
}

template <int kSampleCount>
HWY_NOINLINE void store_depths_of(DepthRules rules, Tile tile, const Visibility& visibility) {
  const RowTag d;
  const hn::Rebind<uint16_t, RowTag> narrow;
  const int shift = depth_shift(rules.format);
  const Row other_bits = hn::Set(d, static_cast<int32_t>(~depth_bits(rules.format)));
  const Row inverted = hn::Set(d, inversion(rules));
  for (int y = tile.area.y0; y < tile.area.y1; ++y) {
    for (int x = tile.area.x0; x < tile.area.x1; x += hn::MaxLanes(d)) {
      const auto winners = load_samples<kSampleCount>(d, &visibility.winners[Visibility::cell(x, y, kSampleCount)]);
      const auto depths = load_samples<kSampleCount>(d, &visibility.depths[Visibility::cell(x, y, kSampleCount)]);
      for (int sample = 0; sample < kSampleCount; ++sample) {
        uint8_t* memory = tile.depths.at(x, y, depth_bytes(rules.format)) + sample * tile.depth_plane;
        const Row old = load_stored(memory, rules.format);
        const Row won = hn::ShiftLeftSame(depths[sample] ^ inverted, shift) | (old & other_bits);
        const Row words = hn::IfThenElse(winners[sample] < hn::Zero(d), old, won);
        rules.format == DepthFormat::kUnorm16
            ? hn::StoreU(hn::DemoteTo(narrow, words), narrow, reinterpret_cast<uint16_t*>(memory))
            : hn::StoreU(words, d, reinterpret_cast<int32_t*>(memory));
      }
    }
  }
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
