// Finds which primitive each sample of a tile shows, before any is shaded. Included once for each instruction set.
#if defined(RASTERPOS_VISIBILITY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_VISIBILITY_INL_H
#undef RASTERPOS_VISIBILITY_INL_H
#else
#define RASTERPOS_VISIBILITY_INL_H
#endif

#include "kernels/meshes/depth_copy-inl.h"
#include "kernels/meshes/planes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

// What encode_depth() does, in the order of a Visibility.
class DepthEncoder {
 public:
  HWY_INLINE explicit DepthEncoder(const DepthTest& test)
      : least_(floats(test.least)),
        most_(floats(test.most)),
        scale_(floats(static_cast<float>(depth_bits(test.rules.format) >> depth_shift(test.rules.format)))),
        inverted_(ints(inversion(test.rules))),
        format_(test.rules.format) {}

  // NaN becomes the most, as it does in llvmpipe.
  [[nodiscard]] HWY_INLINE Ints operator()(Floats z) const {
    const Floats clamped =
        hn::Max(HWY_ARCH_X86 && kLanes > 1 ? hn::Min(z, most_) : hn::IfThenElse(z < most_, z, most_), least_);
    if (HWY_LIKELY(format_ < DepthFormat::kUnorm32)) return nearest_int(clamped * scale_) ^ inverted_;
    if (format_ == DepthFormat::kFloat32) return hn::BitCast(IntTag(), clamped) ^ inverted_;
    const Ints half = hn::ConvertTo(IntTag(), clamped * floats(0x1p31F));
    return (hn::ShiftLeft<1>(half) | hn::VecFromMask(IntTag(), half == ints(INT32_MAX))) ^ inverted_;
  }

 private:
  Floats least_, most_, scale_;
  Ints inverted_;
  DepthFormat format_;
};

// Tests a vector of primitives, in their order.
template <size_t kEdges, int kSampleCount>
class DepthTester {
 public:
  template <Shape kShape>
  HWY_INLINE DepthTester(const Lanes<kShape>& lanes, size_t count, Ints winners, const DepthTest& test,
                         const Tile& tile, Visibility& visibility)
      : edges_(lanes.rules, outline_of(lanes), tile, 1),
        count_(count),
        test_(test),
        tile_(tile),
        visibility_(visibility) {
    const Planes<kShape> planes(lanes);
    const Plane depth = planes.depth();
    spill(depth.origin, origin_);
    spill(depth.right, right_);
    spill(depth.down, down_);
    spill(planes.polygon_offset(), offset_);
    spill(winners, winners_);
  }

  // Makes the boxes hold those of the primitives as well.
  HWY_INLINE void add_to(PixelBoxes& boxes) const {
    const auto used = [&](Ints value, Ints other)
                          HWY_ATTR { return hn::IfThenElse(hn::FirstN(IntTag(), count_), value, other); };
    const Subpixel corner{load(edges_.x0), load(edges_.y0)};
    boxes = {used(hn::Min(boxes.x0, corner.x), boxes.x0),
             used(hn::Max(boxes.x1, corner.x + load(edges_.last_column)), boxes.x1),
             used(hn::Min(boxes.y0, corner.y), boxes.y0),
             used(hn::Max(boxes.y1, corner.y + load(edges_.last_row)), boxes.y1)};
  }

  template <bool kEqualPasses>
  HWY_INLINE void run() const {
    if constexpr (kSampleCount == 1) {
      const IntMask is_used = hn::FirstN(IntTag(), count_);
      const int columns = 1 + most_of(hn::IfThenElseZero(is_used, load(edges_.last_column)));
      const int rows = 1 + most_of(hn::IfThenElseZero(is_used, load(edges_.last_row)));
      if (columns * rows <= kTinyPixels) return test_together<kEqualPasses>(columns, rows);
    }
    for (size_t lane = 0; lane < count_; ++lane) {
      for (size_t part = 0; part < std::max<size_t>(kLanes, kSampleCount); part += kLanes)
        test_one<kEqualPasses>(lane, part);
    }
  }

 private:
  static constexpr int kTinyPixels = 16;
  static constexpr int kGridBits = grid_bits(kSampleCount);
  static constexpr int kColumns = std::max<int>(kLanes / kSampleCount, 1);
  static constexpr int kRowCells = Visibility::cell(0, 1, kSampleCount);

  // Each primitive keeps its lane, and all step through their boxes at once. So nothing branches for one alone.
  template <bool kEqualPasses>
  HWY_INLINE void test_together(int columns, int rows) const {
    const DepthEncoder encode(test_);
    const Plane plane{load(origin_), load(right_), load(down_)};
    const Point corner{to_floats(load(edges_.x0) + ints(tile_.x)), to_floats(load(edges_.y0) + ints(tile_.y))};
    std::array<EachLane<int32_t>, kTinyPixels> depths;
    std::array<int, kTinyPixels> steps;
    std::array<Ints, kEdges> row_values;
    for (size_t i = 0; i < kEdges; ++i) row_values[i] = load(edges_.values[i]);
    Ints rows_left = hn::IfThenElse(hn::FirstN(IntTag(), count_), load(edges_.last_row), ints(-1));
    Ints covered = ints(0);
    Ints bit = ints(1);
    Point point = corner;
    for (int y = 0, pixel = 0; y < rows; ++y) {
      std::array<Ints, kEdges> values = row_values;
      Ints columns_left = load(edges_.last_column);
      point.x = corner.x;
      for (int x = 0; x < columns; ++x, ++pixel) {
        Ints signs = rows_left | columns_left;
        for (size_t i = 0; i < kEdges; ++i) signs |= exchange(values[i], values[i] + load(edges_.right[i]));
        covered |= hn::AndNot(hn::BroadcastSignBit(signs), bit);
        spill(encode(plane.at(point) + load(offset_)), depths[pixel]);
        steps[pixel] = y * kRowCells + x;
        bit += bit;
        columns_left -= ints(1);
        point.x += floats(1);
      }
      for (size_t i = 0; i < kEdges; ++i) row_values[i] += load(edges_.down[i]);
      rows_left -= ints(1);
      point.y += floats(1);
    }

    EachLane<int32_t> corners;
    spill(load(edges_.y0) * ints(kRowCells) + load(edges_.x0), corners);
    std::array<uint64_t, (kLanes + 3) / 4> words{};
    const hn::Rebind<uint16_t, IntTag> narrow;
    EachLane<uint16_t> masks;
    hn::Store(hn::DemoteTo(narrow, covered), narrow, masks.data());
    std::memcpy(words.data(), masks.data(), sizeof masks);
    for (size_t word = 0; word < words.size(); ++word) {
      for (uint64_t bits = words[word]; bits != 0; bits &= bits - 1) {
        const auto index = static_cast<size_t>(std::countr_zero(bits));
        const size_t lane = 4 * word + index / kTinyPixels;
        const auto cell = static_cast<uint32_t>(corners[lane] + steps[index % kTinyPixels]);
        const int32_t depth = depths[index % kTinyPixels][lane];
        const int32_t stored = visibility_.depths[cell];
        const uint32_t passes = 0U - static_cast<uint32_t>(kEqualPasses ? depth <= stored : depth < stored);
        if (test_.rules.writes) visibility_.depths[cell] = std::min(depth, stored);
        visibility_.winners[cell] ^= (visibility_.winners[cell] ^ winners_[lane]) & passes;
      }
    }
  }

  template <bool kEqualPasses>
  HWY_INLINE void test_one(size_t lane, size_t part) const {
    if (HWY_LIKELY(edges_.last_column[lane] < kColumns))
      return test_strip<kEqualPasses>(lane, part, 0, {0, edges_.last_row[lane]});
    for (int column = 0; column <= edges_.last_column[lane]; column += kColumns)
      test_strip<kEqualPasses>(lane, part, column, edges_.rows(lane, column, kColumns));
  }

  // A vector has neighbouring cells of a row, from `part` on.
  template <bool kEqualPasses>
  HWY_INLINE void test_strip(size_t lane, size_t part, int column, std::pair<int, int> rows) const {
    static constexpr auto kOffsets = [] {
      std::array<std::array<int, kMostLanes>, 2> offsets{};
      for (int i = 0; i < static_cast<int>(kMostLanes); ++i) {
        const auto [x, y] = sample_offset<kSampleCount>(i % kSampleCount);
        offsets[0][i] = (i / kSampleCount << kGridBits) + x;
        offsets[1][i] = y;
      }
      return offsets;
    }();
    const IntTag d;
    const DepthEncoder encode(test_);
    const Ints winner = ints(winners_[lane]);
    const auto in_window = [](Ints on_grid, int pixel) HWY_ATTR {
      return to_floats(on_grid + ints(pixel << kGridBits)) * floats(1.0F / (1 << kGridBits));
    };
    const auto [first, last] = rows;
    const Subpixel start{hn::LoadU(d, &kOffsets[0][part]) + ints(column << kGridBits),
                         hn::LoadU(d, &kOffsets[1][part]) + ints(first << kGridBits)};
    std::array<Ints, kEdges> values;
    for (size_t i = 0; i < kEdges; ++i)
      values[i] =
          ints(edges_.values[i][lane]) + start.x * ints(edges_.right[i][lane]) + start.y * ints(edges_.down[i][lane]);
    const Floats along =
        hn::MulAdd(floats(right_[lane]), in_window(start.x, tile_.x + edges_.x0[lane]), floats(origin_[lane]));
    const Ints columns_left = ints(edges_.last_column[lane]) - hn::ShiftRight<kGridBits>(start.x);
    Floats y = in_window(start.y, tile_.y + edges_.y0[lane]);
    auto cell = Visibility::cell(edges_.x0[lane] + column, edges_.y0[lane] + first, kSampleCount) + part;
    for (int row = first; row <= last; ++row, cell += kRowCells, y += floats(1)) {
      Ints signs = columns_left;
      for (size_t i = 0; i < kEdges; ++i)
        signs |= exchange(values[i], values[i] + hn::ShiftLeft<kGridBits>(ints(edges_.down[i][lane])));
      const Ints depth = encode(hn::MulAdd(floats(down_[lane]), y, along) + floats(offset_[lane]));
      const Ints stored = hn::LoadU(d, &visibility_.depths[cell]);
      // Its sign says which samples keep what they have.
      signs = kEqualPasses ? signs | hn::VecFromMask(d, depth > stored)
                           : signs | hn::VecFromMask(d, hn::Not(depth < stored));
      if (test_.rules.writes) hn::StoreU(if_negative(signs, stored, depth), d, &visibility_.depths[cell]);
      uint32_t* winners = &visibility_.winners[cell];
      hn::StoreU(hn::BitCast(WordTag(), if_negative(signs, load_words(winners), winner)), WordTag(), winners);
    }
  }

  Edges<kEdges, kSampleCount> edges_;
  EachLane<float> origin_, right_, down_, offset_;
  EachLane<int32_t> winners_;
  size_t count_;
  const DepthTest& test_;
  const Tile& tile_;
  Visibility& __restrict visibility_;
};

template <Shape kShape, int kSampleCount>
HWY_NOINLINE Rect test_shape(Primitives primitives, DepthTest test, Tile tile, Visibility& __restrict visibility) {
  constexpr size_t kVertices = vertices_of(kShape);
  // A point has all the pixels of its box.
  constexpr size_t kEdges = kShape == Shape::kTriangle ? 3 : kShape == Shape::kPoint && kSampleCount == 1 ? 0 : 4;
  PixelBoxes all{ints(kTileSize), ints(0), ints(kTileSize), ints(0)};
  for (size_t first = 0; first < primitives.count; first += kLanes) {
    const Lanes<kShape> lanes(primitives, first);
    prefetch_after<kShape>(primitives, first);
    const VertexRef* refs = primitives.refs + first * kVertices;
    const Ints winners = ints(static_cast<int>(reinterpret_cast<const uint8_t*>(refs) - primitives.vertices)) +
                         counting_from(0) * ints(kVertices * sizeof(VertexRef)) +
                         (load_refs<kVertices>(refs)[0] & ints(kFacesBack));
    const DepthTester<kEdges, kSampleCount> tester(lanes, std::min(kLanes, primitives.count - first), winners, test,
                                                   tile, visibility);
    tester.add_to(all);
    test.equal_passes ? tester.template run<true>() : tester.template run<false>();
  }
  return {least_of(all.x0), least_of(all.y0), most_of(all.x1) + 1, most_of(all.y1) + 1};
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
