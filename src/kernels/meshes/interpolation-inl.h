// Gives packed pixels their inputs. Neighbours in a row often have one primitive, so planes are made once for each such
// series, and then spread over its lanes. Included once for each instruction set.
#if defined(RASTERPOS_INTERPOLATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_INTERPOLATION_INL_H
#undef RASTERPOS_INTERPOLATION_INL_H
#else
#define RASTERPOS_INTERPOLATION_INL_H
#endif

#include "kernels/meshes/planes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

// Which series the lanes of a vector of pixels belong to.
struct Spread {
  [[nodiscard]] HWY_INLINE Floats of(const PackedScratch::Values& values) const {
    return hn::TableLookupLanes(hn::LoadU(FloatTag(), &values[first]), hn::IndicesFromVec(FloatTag(), load(steps)));
  }
  [[nodiscard]] HWY_INLINE Plane of(const PackedScratch::Plane& plane) const {
    return {of(plane[0]), of(plane[1]), of(plane[2])};
  }

  EachLane<int32_t> steps;
  size_t first;
};

using Spreads = std::array<Spread, kPackedBatch / kLanes>;

// Lists a winner for each series, and returns their number.
HWY_INLINE size_t find_series(const uint32_t* winners, size_t count, uint32_t* series, Spreads& spreads) {
  // By the lanes that start a series: how many of those after the first have come.
  static constexpr auto kSteps = [] {
    std::array<std::array<uint8_t, kLanes>, 1 << kLanes> steps{};
    for (unsigned bits = 0; bits < steps.size(); ++bits) {
      for (size_t lane = 0; lane < kLanes; ++lane)
        steps[bits][lane] = static_cast<uint8_t>(std::popcount(bits & ((2U << lane) - 2)));
    }
    return steps;
  }();
  size_t found = 0;
  for (size_t first = 0; first < count; first += kLanes) {
    const Ints own = load_words(winners + first);
    const Ints before =
        first == 0
            ? hn::TableLookupLanes(own, hn::IndicesFromVec(IntTag(), hn::Max(counting_from(0) - ints(1), ints(0))))
            : load_words(winners + first - 1);
    const IntMask starts = hn::Or(own != before, hn::FirstN(IntTag(), first == 0 ? 1 : 0));
    const unsigned bits = bits_of(starts);
    Spread& spread = spreads[first / kLanes];
    spread.first = found + (bits & 1) - 1;
    spill(hn::PromoteTo(IntTag(), hn::LoadU(hn::Rebind<uint8_t, IntTag>(), kSteps[bits].data())), spread.steps);
    const ChosenLanes chosen(starts);
    chosen.store(own, series + found);
    found += chosen.count();
  }
  std::fill_n(series + found, kLanes, winners[0]);
  return found;
}

template <Shape kShape>
HWY_INLINE void make_planes(const Primitives& series, std::span<const Input> inputs, PackedScratch& scratch) {
  for (size_t first = 0; first < series.count; first += kLanes) {
    const Lanes<kShape> lanes(series, first, OfWinners());
    const Planes<kShape> planes(lanes);
    const auto store = [&](const Plane& plane, PackedScratch::Plane& to) HWY_ATTR {
      hn::Store(plane.origin, FloatTag(), &to[0][first]);
      hn::Store(plane.right, FloatTag(), &to[1][first]);
      hn::Store(plane.down, FloatTag(), &to[2][first]);
    };
    store(planes.reciprocal_w(), scratch.reciprocal_w);
    for (size_t i = 0; i < inputs.size(); ++i) {
      std::array<PackedScratch::Plane, 4>& channels = scratch.planes[i];
      if (inputs[i].interpolation == Interpolation::kPosition) {
        store(level(planes.polygon_offset()), channels[0]);
        store(planes.depth(), channels[2]);
      } else if (inputs[i].channels != 0) {
        planes.for_channels(inputs[i], inputs[i].channels,
                            [&](size_t channel, const Plane& plane) HWY_ATTR { store(plane, channels[channel]); });
      }
    }
  }
}

HWY_INLINE void evaluate(const Rules& rules, std::span<const Input> inputs, const Spread& spread, const Point& pixel,
                         const PackedScratch& scratch, float* out) {
  const Floats to_centre = floats(rules.multisample ? 0.5F : 0);
  const Point centre{pixel.x + to_centre, pixel.y + to_centre};
  const Floats reciprocal_w = spread.of(scratch.reciprocal_w).at(centre);
  const Floats w = floats(1) / reciprocal_w;
  const auto store = [&](size_t channel, Floats value)
                         HWY_ATTR { hn::Store(value, FloatTag(), out + channel * kPackedPixels); };
  for (size_t i = 0; i < inputs.size(); ++i, out += 4 * kPackedPixels) {
    const Input input = inputs[i];
    const std::array<PackedScratch::Plane, 4>& channels = scratch.planes[i];
    if (input.interpolation == Interpolation::kPosition) {
      store(0, pixel.x + floats(rules.fragment_centre));
      store(1, pixel.y + floats(rules.fragment_centre));
      store(2, spread.of(channels[2]).at(centre) + spread.of(channels[0][0]));
      store(3, reciprocal_w);
      continue;
    }
    const Floats scale = input.interpolation == Interpolation::kPerspective ? w : floats(1);
#pragma GCC unroll 4
    for (size_t channel = 0; channel < 4; ++channel) {
      if ((input.channels >> channel & 1) == 0) continue;
      store(channel, input.interpolation == Interpolation::kFlat ? spread.of(channels[channel][0])
                                                                 : spread.of(channels[channel]).at(centre) * scale);
    }
  }
}

template <Shape kShape>
HWY_NOINLINE void interpolate_shape(const Primitives& primitives, std::span<const Input> inputs, const Tile& tile,
                                    const uint32_t* places, PackedScratch& scratch) {
  std::array<uint32_t, kPackedBatch + kLanes> series;
  Spreads spreads;
  const size_t count = find_series(primitives.refs, primitives.count, series.data(), spreads);
  make_planes<kShape>({primitives.rules, primitives.vertices, series.data(), count}, inputs, scratch);
  for (size_t first = 0; first < primitives.count; first += kLanes) {
    const Ints place = load_words(places + first);
    const Point pixel{to_floats((place & ints(kTileSize - 1)) + ints(tile.x)),
                      to_floats((hn::ShiftRight<kTileBits>(place) & ints(kTileSize - 1)) + ints(tile.y))};
    evaluate(primitives.rules, inputs, spreads[first / kLanes], pixel, scratch,
             &scratch.inputs[first / kPackedPixels * inputs.size() * 4 * kPackedPixels + first % kPackedPixels]);
  }
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
