// Every primitive is a convex outline on the grid of subpixels, and covers the samples inside it. Included once for
// each instruction set.
#if defined(RASTERPOS_OUTLINE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_OUTLINE_INL_H
#undef RASTERPOS_OUTLINE_INL_H
#else
#define RASTERPOS_OUTLINE_INL_H
#endif

#include "kernels/meshes/lanes-inl.h"
#include "kernels/primitives/line_shape-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

// Samples lie on a grid of eighths of a pixel. An edge's value changes by its slope from one point of it to the next.
constexpr int grid_bits(int samples) { return samples == 1 ? 0 : 3; }
// Up to this many pixels across, those values fit into 32 bits.
constexpr int most_extent(bool multisample) { return multisample ? 600 : 1800; }

inline constexpr float kMostPointSize = 255;

template <size_t kCorners>
struct Outline {
  HWY_INLINE explicit Outline(const std::array<Subpixel, kCorners>& points)
      : corners(points), low(points[0]), high(points[0]) {
    for (size_t i = 1; i < kCorners; ++i) {
      low = {hn::Min(low.x, corners[i].x), hn::Min(low.y, corners[i].y)};
      high = {hn::Max(high.x, corners[i].x), hn::Max(high.y, corners[i].y)};
    }
  }

  // The pixels of the area that can have a sample inside.
  [[nodiscard]] HWY_INLINE PixelBoxes box(const Rules& rules, const Rect& area) const {
    constexpr int kFirstSample = 32;
    constexpr int kLastSample = 224;
    const Ints before = ints(rules.multisample ? kLastSample : 0);
    const Ints after = ints(rules.multisample ? kFirstSample : 0);
    const PixelBoxes all =
        centres_between({low.x - before, low.y - before}, {high.x - after, high.y - after}, rules.bottom_edge);
    return {hn::Max(all.x0, ints(area.x0)), hn::Min(all.x1, ints(area.x1 - 1)), hn::Max(all.y0, ints(area.y0)),
            hn::Min(all.y1, ints(area.y1 - 1))};
  }

  std::array<Subpixel, kCorners> corners;
  Subpixel low;
  Subpixel high;
};

HWY_INLINE IntMask is_empty(const PixelBoxes& box) { return hn::Or(box.x1 < box.x0, box.y1 < box.y0); }

HWY_INLINE Outline<3> outline_of(const Lanes<Shape::kTriangle>& lanes) {
  const float offset = lanes.rules.grid_offset();
  return Outline<3>({snap(lanes.point(0), offset), snap(lanes.point(1), offset), snap(lanes.point(2), offset)});
}

HWY_INLINE Parallelogram shape_of(const Lanes<Shape::kLine>& lanes) {
  return line_shape(lanes.rules.lines, lanes.point(0), lanes.point(1));
}

HWY_INLINE Outline<4> outline_of(const Lanes<Shape::kLine>& lanes) { return Outline<4>(shape_of(lanes).corners()); }

HWY_INLINE Floats size_of(const Lanes<Shape::kPoint>& lanes) {
  const PointRules& rules = lanes.rules.points;
  return rules.size_offset != 0 ? lanes.value(0, rules.size_offset)[0] : floats(rules.size);
}

// In subpixels.
HWY_INLINE Ints width_of(const Lanes<Shape::kPoint>& lanes) {
  const Ints size = snap(hn::Min(hn::Max(size_of(lanes), floats(0)), floats(kMostPointSize)));
  return hn::Max(ints(kOne), lanes.rules.points.snaps_to_pixels ? (size + ints(kOne / 2 - 1)) & ints(-kOne) : size);
}

HWY_INLINE Outline<4> outline_of(const Lanes<Shape::kPoint>& lanes) {
  const Rules& rules = lanes.rules;
  const Ints width = width_of(lanes);
  const Ints half = hn::ShiftRight<1>(width);
  Subpixel low;
  if (rules.points.snaps_to_pixels) {
    // The edges then lie halfway between centres.
    const auto edge = [&](Ints centre)
                          HWY_ATTR { return ((centre - half + ints(kOne / 2)) & ints(-kOne)) - ints(kOne / 2); };
    const Subpixel centre = snap(lanes.point(0), 0);
    low = {edge(centre.x), edge(centre.y - ints(rules.bottom_edge ? 1 : 0))};
  } else {
    const Subpixel centre = snap(lanes.point(0), rules.grid_offset());
    low = {centre.x - half, centre.y - half};
  }
  const Subpixel high{low.x + width, low.y + width};
  return Outline<4>({low, {low.x, high.y}, high, {high.x, low.y}});
}

// A sample is inside if no edge has a negative value there.
template <size_t kEdges, int kSampleCount>
struct Edges {
  static constexpr int kGridBits = grid_bits(kSampleCount);

  // The box starts at a multiple of `alignment`.
  template <size_t kCorners>
  HWY_INLINE Edges(const Rules& rules, const Outline<kCorners>& outline, const Tile& tile, int alignment) {
    const Rect whole_tile{tile.x, tile.y, tile.x + kTileSize, tile.y + kTileSize};
    const PixelBoxes box = outline.box(rules, intersect(rules.region, whole_tile));
    const Subpixel first{box.x0 & ints(-alignment), box.y0 & ints(-alignment)};
    spill(first.x - ints(tile.x), x0);
    spill(first.y - ints(tile.y), y0);
    spill(box.x1 - first.x, last_column);
    spill(box.y1 - first.y, last_row);
    for (size_t i = 0; i < kEdges; ++i)
      set(i, outline.corners[i], outline.corners[(i + 1) % kCorners], first, rules.bottom_edge);
  }

  // The first and the last row of the box in which a sample of some columns can be inside.
  [[nodiscard]] HWY_INLINE std::pair<int, int> rows(size_t lane, int column, int columns) const {
    constexpr int kWorthNarrowing = 16;
    int first = 0;
    int last = last_row[lane];
    if (HWY_LIKELY(last < kWorthNarrowing)) return {first, last};
    for (size_t i = 0; i < kEdges; ++i) {
      const int step = down[i][lane] * (1 << kGridBits);
      const int most = values[i][lane] + std::max(step, 0) +
                       (column + (right[i][lane] > 0 ? columns : 0)) * right[i][lane] * (1 << kGridBits);
      if (step > 0) first = std::max(first, -most / step);
      if (step < 0) last = std::min(last, most / -step);
    }
    return {std::min(first, kTileSize), last};
  }

  // The box's corner in the tile, and the rest from there.
  EachLane<int32_t> x0, y0, last_column, last_row;
  // At that corner.
  std::array<EachLane<int32_t>, kEdges> values, right, down;

 private:
  // What the shift drops cannot change the sign anywhere on the grid.
  HWY_INLINE void set(size_t edge, const Subpixel& from, const Subpixel& to, const Subpixel& first, bool bottom_edge) {
    const Ints dcdx = from.y - to.y;
    const Ints dcdy = from.x - to.x;
    spill(hn::Neg(dcdx), right[edge]);
    spill(dcdy, down[edge]);
    const Ints whole = wrapped_cross(dcdx, hn::ShiftRight<kSubpixelBits>(from.x) - first.x, dcdy,
                                     hn::ShiftRight<kSubpixelBits>(from.y) - first.y);
    const Ints rest = wrapped_cross(dcdx, from.x & ints(kOne - 1), dcdy, from.y & ints(kOne - 1)) +
                      hn::VecFromMask(IntTag(), hn::Not(owns_its_pixels(dcdx, dcdy, bottom_edge)));
    spill(hn::ShiftLeft<kGridBits>(whole) + hn::ShiftRight<kSubpixelBits - kGridBits>(rest), values[edge]);
  }
};

// On the grid of the edges, from its pixel's corner.
template <int kSampleCount>
constexpr std::array<int, 2> sample_offset(int sample) {
  constexpr int kShift = kSubpixelBits - grid_bits(kSampleCount);
  return {kSamplePositions[sample][0] >> kShift, kSamplePositions[sample][1] >> kShift};
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
