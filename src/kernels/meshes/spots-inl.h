// Lists what the visible primitives have won, for shading. Included once for each instruction set.
#if defined(RASTERPOS_SPOTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_SPOTS_INL_H
#undef RASTERPOS_SPOTS_INL_H
#else
#define RASTERPOS_SPOTS_INL_H
#endif

#include "kernels/meshes/depth_copy-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

class WinnerFilter {
 public:
  HWY_INLINE explicit WinnerFilter(const Winners& winners)
      : first_(static_cast<int>(winners.first)),
        last_(static_cast<int>(winners.last)),
        face_bit_(winners.face_back ? kFacesBack : 0),
        face_(winners.face_back.value_or(false) ? kFacesBack : 0) {}

  [[nodiscard]] HWY_INLINE bool has(int winner) const {
    return winner >= first_ && winner <= last_ && (winner & face_bit_) == face_;
  }

  [[nodiscard]] HWY_INLINE IntMask has(Ints winners) const {
    return hn::AndNot(hn::Or(winners<ints(first_), winners> ints(last_)), (winners & ints(face_bit_)) == ints(face_));
  }

 private:
  int first_, last_, face_bit_, face_;
};

template <int kSampleCount>
HWY_INLINE size_t append_pixels(const uint32_t* cells, const WinnerFilter& filter, Ints pixels, IntMask is_in_area,
                                Spots& spots, size_t count) {
  const auto winners = load_samples<kSampleCount>(IntTag(), cells);
  for (int sample = 0; sample < kSampleCount; ++sample) {
    // A primitive is listed at the first of its samples.
    IntMask is_first = hn::And(is_in_area, filter.has(winners[sample]));
    for (int other = 0; other < sample; ++other) is_first = hn::AndNot(winners[other] == winners[sample], is_first);
    Ints places = pixels | ints(1 << (kPlaceSampleShift + sample));
    for (int other = sample + 1; other < kSampleCount; ++other)
      places |= hn::IfThenElseZero(winners[other] == winners[sample], ints(1 << (kPlaceSampleShift + other)));
    const ChosenLanes chosen(is_first);
    chosen.store(winners[sample], &spots.winners[count]);
    chosen.store(places, &spots.places[count]);
    count += chosen.count();
  }
  return count;
}

template <int kSampleCount>
HWY_NOINLINE size_t find_pixels_of(Rect area, const Visibility& visibility, WinnerFilter filter, Spots& spots) {
  size_t count = 0;
  for (int y = area.y0; y < area.y1; ++y) {
    const Ints end = ints(y * kTileSize + area.x1);
    Ints pixels = counting_from(0) + ints(y * kTileSize + area.x0);
    for (int x = area.x0; x < area.x1; x += kLanes, pixels += ints(kLanes))
      count = append_pixels<kSampleCount>(&visibility.winners[Visibility::cell(x, y, kSampleCount)], filter, pixels,
                                          pixels < end, spots, count);
  }
  return count;
}

template <int kSampleCount>
HWY_INLINE size_t append_quads(const uint32_t* cells, const WinnerFilter& filter, uint32_t first_pixel, Spots& spots,
                               size_t count) {
  // A bit's pixel is its number over four, and its sample the remainder.
  const auto winner_at = [&](int bit) { return cells[Visibility::cell(bit / 4 % 2, bit / 8, kSampleCount) + bit % 4]; };
  const auto samples_where = [&](auto holds) {
    uint32_t bits = 0;
#pragma GCC unroll 16
    for (int bit = 0; bit < 16; bit += kSamples / kSampleCount)
      bits |= static_cast<uint32_t>(holds(winner_at(bit))) << bit;
    return bits;
  };
  for (uint32_t left = samples_where([&](uint32_t winner) HWY_ATTR { return filter.has(static_cast<int>(winner)); });
       left != 0;) {
    const uint32_t winner = winner_at(std::countr_zero(left));
    const uint32_t won = samples_where([&](uint32_t other) { return other == winner; });
    for (uint32_t i = 0; i < 4; ++i, ++count) {
      spots.winners[count] = winner;
      spots.places[count] =
          (won >> (kSamples * i) & 0xf) << kPlaceSampleShift | (first_pixel + i % 2 + i / 2 * kTileSize);
    }
    left ^= won;
  }
  return count;
}

template <int kSampleCount>
HWY_NOINLINE size_t find_quads_of(Rect area, const Visibility& visibility, WinnerFilter filter, Spots& spots) {
  size_t count = 0;
  for (int y = area.y0 & -2; y < area.y1; y += 2) {
    for (int x = area.x0 & -2; x < area.x1; x += 2)
      count = append_quads<kSampleCount>(&visibility.winners[Visibility::cell(x, y, kSampleCount)], filter,
                                         static_cast<uint32_t>(y * kTileSize + x), spots, count);
  }
  return count;
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
