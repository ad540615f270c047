// Between clamped edges two neighbours are next to each other in memory. So one load gets both texels of a row, and one
// offset serves all rows. At an edge, where both taps are one texel, that is loaded with its inner neighbour.
// Relies on rows having room for two texels.
#include "module/shading/filters.h"

namespace rasterpos::shading {
namespace {

// Of two texels that are loaded along an axis.
struct Neighbours {
  Taps taps;
  // Empty unless the second lies directly after it. Otherwise the taps are loaded.
  Value start;
};

bool has_one_level(const Level& level) { return level.offset.lanes() == 1; }

Value in_bytes(const Level& level, unsigned axis, Value index) {
  if (axis == 0) return index << std::countr_zero(level.format.bytes());
  const Value stride = level.strides[axis - 1];
  return index * (has_one_level(level) ? stride.repeated(index.lanes()) : stride);
}

bool may_lie_together(const Level& level, unsigned axis) {
  return !level.axes[axis].repeats && (axis == 0 ? 2 * level.format.bytes() <= kMostLoadedBytes : has_one_level(level));
}

Neighbours neighbours_along(const Level& level, unsigned index, Value coordinate, Value is_nearest) {
  const Axis& axis = level.axes[index];
  Taps taps = level.format.has_bytes() ? taps_for_bytes(axis, coordinate) : taps_for_floats(axis, coordinate);
  if (is_nearest) {
    const Value nearest = nearest_texel(axis, coordinate);
    taps.first = select(is_nearest, nearest, taps.first);
    taps.second = select(is_nearest, nearest, taps.second);
  }
  if (!may_lie_together(level, index)) return {taps, {}};
  const Value start = min(taps.first, max(axis.size - 2, axis.size.constant(0)));
  // For bytes, a weight of all or nothing gives exactly one of the two.
  if (level.format.has_bytes())
    taps.weight = select(is_equal(taps.first, taps.second), (taps.first - start) << 8, taps.weight);
  return {taps, start};
}

class LinearFilter {
 public:
  LinearFilter(const Level& level, std::span<const Value, 3> coordinates, Value is_nearest) : level_(level) {
    for (unsigned axis = 0; axis < level.dimensions; ++axis)
      neighbours_[axis] = neighbours_along(level, axis, coordinates[axis], is_nearest);
  }

  Texel filter() {
    const unsigned corners = 1U << level_.dimensions;
    for (unsigned corner = 0; corner < corners; ++corner) load(corner);
    if (!level_.format.has_bytes()) {
      for (unsigned axis = level_.dimensions; axis-- > 0;) keep_to_the_taps(axis);
    }
    std::array<Texel, kMostCorners> texels;
    for (unsigned corner = 0; corner < corners; ++corner) texels[corner] = level_.format.unpack(words_[corner]);
    for (unsigned axis = 0; axis < level_.dimensions; ++axis) {
      for (size_t i = 0; i < corners >> (axis + 1); ++i)
        texels[i] = level_.format.mix(texels[2 * i], texels[2 * i + 1], neighbours_[axis].taps.weight);
    }
    return texels[0];
  }

 private:
  // A corner has a bit for each axis, which is set for the second texel.
  static constexpr unsigned kMostCorners = 8;

  const Offsets& offsets_of(unsigned corner) {
    for (unsigned axis = 0; axis < level_.dimensions; ++axis) corner &= neighbours_[axis].start ? ~(1U << axis) : ~0U;
    std::optional<Offsets>& offsets = offsets_[corner];
    if (offsets) return *offsets;
    Value sum = has_one_level(level_) ? Value{} : level_.offset;
    for (unsigned axis = 0; axis < level_.dimensions; ++axis) {
      const auto& [taps, start] = neighbours_[axis];
      const Value tap = (corner >> axis & 1) != 0 ? taps.second : taps.first;
      const Value bytes = in_bytes(level_, axis, start ? start : tap);
      sum = sum ? sum + bytes : bytes;
    }
    return offsets.emplace(sum);
  }

  [[nodiscard]] Value base_of(unsigned corner) const {
    if (!has_one_level(level_)) return level_.base;
    Value offset = level_.offset;
    for (unsigned axis = 1; axis < level_.dimensions; ++axis) {
      if (!neighbours_[axis].start || (corner >> axis & 1) == 0) continue;
      const Value has_two = is_less(offset.constant(1), level_.axes[axis].size.lane(0));
      offset = offset + select(has_two, level_.strides[axis - 1], offset.constant(0));
    }
    return bytes_further(level_.base, offset);
  }

  void load(unsigned corner) {
    const bool loads_pairs = static_cast<bool>(neighbours_[0].start);
    if (loads_pairs && corner % 2 != 0) return;
    const Offsets& offsets = offsets_of(corner);
    words_[corner] = offsets.load(base_of(corner), (loads_pairs ? 2 : 1) * level_.format.bytes());
    if (loads_pairs) std::ranges::copy(level_.format.split(words_[corner]), &words_[corner]);
  }

  // No weight would give a float exactly.
  void keep_to_the_taps(unsigned axis) {
    const auto& [taps, start] = neighbours_[axis];
    if (!start) return;
    const std::array is_at_start{is_equal(taps.first, start), is_equal(taps.second, start)};
    for (unsigned corner = 0; corner < 1U << level_.dimensions; ++corner) {
      if ((corner >> axis & 1) != 0) continue;
      Words& first = words_[corner];
      Words& second = words_[corner | 1U << axis];
      for (size_t i = 0; i < first.size() && first[i]; ++i) {
        const Value at_start = std::exchange(first[i], select(is_at_start[0], first[i], second[i]));
        // Along the other axes, a texture of one texel has that twice.
        if (axis == 0) second[i] = select(is_at_start[1], at_start, second[i]);
      }
    }
  }

  const Level& level_;
  std::array<Neighbours, 3> neighbours_;
  std::array<std::optional<Offsets>, kMostCorners> offsets_;
  std::array<Words, kMostCorners> words_;
};

}  // namespace

Texel filter_nearest(const Level& level, std::span<const Value, 3> coordinates) {
  Value sum = has_one_level(level) ? Value{} : level.offset;
  for (unsigned axis = 0; axis < level.dimensions; ++axis) {
    const Value bytes = in_bytes(level, axis, nearest_texel(level.axes[axis], coordinates[axis]));
    sum = sum ? sum + bytes : bytes;
  }
  const Value base = has_one_level(level) ? bytes_further(level.base, level.offset) : level.base;
  return level.format.unpack(Offsets(sum).load(base, level.format.bytes()));
}

Texel filter_linear(const Level& level, std::span<const Value, 3> coordinates, Value is_nearest) {
  assert(!is_nearest || level.format.has_bytes());
  return LinearFilter(level, coordinates, is_nearest).filter();
}

}  // namespace rasterpos::shading
