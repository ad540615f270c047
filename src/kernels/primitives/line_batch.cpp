// Highway compiles this file once for each instruction set.
#include "kernels/primitives/line_batch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/primitives/line_batch.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/primitives/line_shape-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace {

HWY_INLINE Point load_points(const Vec4* positions) {
  Point point;
  Floats z;
  Floats w;
  hn::LoadInterleaved4(FloatTag(), positions->data(), point.x, point.y, z, w);
  return point;
}

HWY_INLINE void store_edge(const LineRules& rules, const Subpixel& from, const Subpixel& to, Edge* edges) {
  const Ints dcdx = from.y - to.y;
  const Ints dcdy = from.x - to.x;
  // Unsigned, as the products wrap.
  const hn::RebindToUnsigned<IntTag> u;
  const auto c = hn::BitCast(u, dcdx) * hn::BitCast(u, from.x) - hn::BitCast(u, dcdy) * hn::BitCast(u, from.y);
  hn::StoreInterleaved4(
      hn::BitCast(IntTag(), c) - hn::VecFromMask(IntTag(), owns_its_pixels(dcdx, dcdy, rules.bottom_edge)), ints(0),
      hn::ShiftLeft<kSubpixelBits>(dcdx), hn::ShiftLeft<kSubpixelBits>(dcdy), IntTag(), &edges->c);
}

HWY_INLINE void store_box(const LineRules& rules, const Parallelogram& shape, PixelBox* boxes) {
  const auto& [first, second, side, gradient, length_squared] = shape;
  const Subpixel reach{hn::Abs(side.x), hn::Abs(side.y)};
  const PixelBoxes box =
      centres_between({hn::Min(first.x, second.x) - reach.x, hn::Min(first.y, second.y) - reach.y},
                      {hn::Max(first.x, second.x) + reach.x, hn::Max(first.y, second.y) + reach.y}, rules.bottom_edge);
  hn::StoreInterleaved4(box.x0, box.x1, box.y0, box.y1, IntTag(), &boxes->x0);
}

void find_edges(const LineRules& rules, LineBatch& batch) {
  for (size_t i = 0; i < LineBatch::kLines; i += hn::Lanes(FloatTag())) {
    const Parallelogram shape = line_shape(rules, load_points(&batch.from[i]), load_points(&batch.to[i]));
    const std::array<Subpixel, 4> corners = shape.corners();
    for (size_t edge = 0; edge < corners.size(); ++edge)
      store_edge(rules, corners[edge], corners[(edge + 1) % corners.size()], &batch.edges[edge][i]);
    store_box(rules, shape, &batch.boxes[i]);
    hn::StoreInterleaved4(shape.gradient.x, shape.gradient.y, floats(1) / shape.length_squared, shape.length_squared,
                          FloatTag(), &batch.slopes[i].dx);
  }
}

}  // namespace
}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
rasterpos::FindEdges rasterpos::edge_finder_for(InstructionSet set) { RASTERPOS_RETURN_FOR(set, find_edges); }
#endif
