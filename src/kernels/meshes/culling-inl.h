// Finds the primitives that can cover a sample, and their tiles, from positions alone. Included once for each
// instruction set.
#if defined(RASTERPOS_CULLING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_CULLING_INL_H
#undef RASTERPOS_CULLING_INL_H
#else
#define RASTERPOS_CULLING_INL_H
#endif

#include "kernels/meshes/outline-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

struct CullResult {
  IntMask is_kept;
  PixelBoxes box;
  IntMask is_clockwise = hn::FirstN(IntTag(), 0);
};

HWY_INLINE CullResult judge(const Lanes<Shape::kPoint>& lanes, const Outline<4>& outline) {
  const PixelBoxes box = outline.box(lanes.rules, lanes.rules.region);
  return {hn::Not(is_empty(box)), box};
}

// llvmpipe chooses a line's tiles by a box that leaves out the samples of the pixels before it.
HWY_INLINE CullResult judge(const Lanes<Shape::kLine>& lanes, const Outline<4>& outline) {
  const Rules& rules = lanes.rules;
  PixelBoxes box = outline.box(rules, rules.region);
  IntMask is_kept = to_ints(shape_of(lanes).length_squared > floats(0));
  if (rules.multisample) {
    PixelBoxes binned = centres_between(outline.low, outline.high, rules.bottom_edge);
    const auto first_pixel = [&](Ints first, int begin, int end) HWY_ATTR {
      if (rules.scissored) first += hn::VecFromMask(IntTag(), hn::Or(first == ints(begin), first == ints(end)));
      return hn::Max(first, ints(begin));
    };
    binned = {first_pixel(binned.x0, rules.region.x0, rules.region.x1), hn::Min(binned.x1, ints(rules.region.x1 - 1)),
              first_pixel(binned.y0, rules.region.y0, rules.region.y1), hn::Min(binned.y1, ints(rules.region.y1 - 1))};
    is_kept = hn::AndNot(is_empty(binned), is_kept);
    box.x0 = hn::Max(box.x0, binned.x0 & ints(-kTileSize));
    box.y0 = hn::Max(box.y0, binned.y0 & ints(-kTileSize));
  }
  return {hn::AndNot(is_empty(box), is_kept), box};
}

HWY_INLINE CullResult judge(const Lanes<Shape::kTriangle>& lanes, const Outline<3>& outline) {
  const auto& [a, b, c] = outline.corners;
  const Subpixel first{a.x - b.x, a.y - b.y};
  const Subpixel last{c.x - a.x, c.y - a.y};
  // Floats give the sign of an area that is too large for the integers.
  const Floats rough = to_floats(first.x) * to_floats(last.y) - to_floats(last.x) * to_floats(first.y);
  const Ints area = hn::IfThenElse(to_ints(hn::Abs(rough) > floats(0x1p30F)), hn::BitCast(IntTag(), rough),
                                   wrapped_cross(first.x, last.y, last.x, first.y));
  const TriangleRules& rules = lanes.rules.triangles;
  const IntMask is_facing =
      hn::Or(area > ints(rules.keeps_ccw ? 0 : INT32_MAX), area < ints(rules.keeps_cw ? 0 : INT32_MIN));
  const PixelBoxes box = outline.box(lanes.rules, lanes.rules.region);
  return {hn::AndNot(is_empty(box), is_facing), box, area < ints(0)};
}

// A clockwise triangle is turned around the vertex that provokes.
HWY_INLINE void orient(const Rules& rules, IntMask is_clockwise, std::array<Ints, 3>& refs) {
  const auto swap = [&](Ints& a, Ints& b) HWY_ATTR {
    a = hn::IfThenElse(is_clockwise, exchange(b, hn::IfThenElse(is_clockwise, a, b)), a);
  };
  rules.first_provokes ? swap(refs[1], refs[2]) : swap(refs[0], refs[1]);
  refs[0] |= hn::IfThenElseZero(rules.triangles.ccw_is_front ? is_clockwise : hn::Not(is_clockwise), ints(kFacesBack));
}

template <size_t kVertices>
HWY_INLINE void store_refs(const ChosenLanes& chosen, const std::array<Ints, kVertices>& refs, VertexRef* list) {
  if constexpr (kVertices == 1) chosen.store(refs[0], list);
  if constexpr (kVertices == 2) hn::StoreInterleaved2(chosen.of(refs[0]), chosen.of(refs[1]), WordTag(), list);
  if constexpr (kVertices == 3)
    hn::StoreInterleaved3(chosen.of(refs[0]), chosen.of(refs[1]), chosen.of(refs[2]), WordTag(), list);
}

// Whether the positions are numbers, and small enough to count in subpixels.
template <Shape kShape>
HWY_INLINE Mask has_plain_numbers(const Lanes<kShape>& lanes) {
  Floats sum = floats(0);
  for (const Channels& position : lanes.positions) sum += hn::Abs(position[0]) + hn::Abs(position[1]);
  if constexpr (kShape == Shape::kPoint) sum += hn::Abs(size_of(lanes));
  return sum < floats(0x1p20F);
}

HWY_INLINE Floats size_of(const PixelBoxes& box) {
  return to_floats(box.x1 - box.x0 + ints(1)) * to_floats(box.y1 - box.y0 + ints(1));
}

template <Shape kShape>
HWY_NOINLINE std::optional<Kept> keep_shape(const Primitives& given, VertexRef* kept, TileBox* tile_boxes) {
  constexpr size_t kVertices = vertices_of(kShape);
  // No store can change this copy.
  const Rules rules = given.rules;
  const Primitives primitives{rules, given.vertices, given.refs, given.count};
  size_t count = 0;
  PixelBoxes all{ints(INT32_MAX), ints(-1), ints(INT32_MAX), ints(-1)};
  Ints extent = ints(0);
  Floats pixels = floats(0);
  Floats tiles = floats(0);
  for (size_t first = 0; first < primitives.count; first += kLanes) {
    const Lanes<kShape> lanes(primitives, first);
    if (!hn::AllTrue(FloatTag(), has_plain_numbers(lanes))) return std::nullopt;
    const auto outline = outline_of(lanes);
    const auto [passes, box, is_clockwise] = judge(lanes, outline);
    const IntMask is_kept = hn::And(passes, hn::FirstN(IntTag(), primitives.count - first));
    const auto if_kept = [&](Ints value, Ints other) HWY_ATTR { return hn::IfThenElse(is_kept, value, other); };
    extent = if_kept(hn::Max(extent, hn::Max(outline.high.x - outline.low.x, outline.high.y - outline.low.y)), extent);
    all = {if_kept(hn::Min(all.x0, box.x0), all.x0), if_kept(hn::Max(all.x1, box.x1), all.x1),
           if_kept(hn::Min(all.y0, box.y0), all.y0), if_kept(hn::Max(all.y1, box.y1), all.y1)};
    const auto tile = [](Ints pixel) HWY_ATTR { return hn::ShiftRight<kTileBits>(pixel); };
    const PixelBoxes tile_box{tile(box.x0), tile(box.x1), tile(box.y0), tile(box.y1)};
    pixels += hn::IfThenElseZero(hn::RebindMask(FloatTag(), is_kept), size_of(box));
    tiles += hn::IfThenElseZero(hn::RebindMask(FloatTag(), is_kept), size_of(tile_box));

    const ChosenLanes chosen(is_kept);
    chosen.store(
        tile_box.x0 | hn::ShiftLeft<8>(tile_box.y0) | hn::ShiftLeft<16>(tile_box.x1) | hn::ShiftLeft<24>(tile_box.y1),
        reinterpret_cast<uint32_t*>(tile_boxes + count));
    std::array<Ints, kVertices> refs = load_refs<kVertices>(primitives.refs + first * kVertices);
    if constexpr (kShape == Shape::kTriangle) orient(rules, is_clockwise, refs);
    store_refs(chosen, refs, kept + count * kVertices);
    count += chosen.count();
  }
  if (most_of(extent) > most_extent(rules.multisample) * kOne) return std::nullopt;
  const auto sum = [](Floats values) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(FloatTag(), values)); };
  return Kept{.count = count,
              .tiles = static_cast<size_t>(sum(tiles)),
              .area = {least_of(all.x0), least_of(all.y0), most_of(all.x1) + 1, most_of(all.y1) + 1},
              .pixels = sum(pixels)};
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
