// A vector of primitives, each in its own lane, read from shaded vertices. Included once for each instruction set.
#if defined(RASTERPOS_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_LANES_INL_H
#undef RASTERPOS_LANES_INL_H
#else
#define RASTERPOS_LANES_INL_H
#endif

#include "kernels/meshes/kernels.h"
#include "kernels/primitives/subpixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

using namespace rasterpos::HWY_NAMESPACE;

inline constexpr size_t kLanes = hn::MaxLanes(FloatTag());
static_assert(kLanes <= kMostLanes);

using IntMask = hn::Mask<IntTag>;
using WordTag = hn::RebindToUnsigned<IntTag>;
// The four channels of a value.
using Channels = std::array<Floats, 4>;

template <class T>
struct alignas(kLanes * sizeof(T)) EachLane : std::array<T, kLanes> {};

HWY_INLINE void spill(Ints values, EachLane<int32_t>& lanes) { hn::Store(values, IntTag(), lanes.data()); }
HWY_INLINE void spill(Floats values, EachLane<float>& lanes) { hn::Store(values, FloatTag(), lanes.data()); }
HWY_INLINE Ints load(const EachLane<int32_t>& lanes) { return hn::Load(IntTag(), lanes.data()); }
HWY_INLINE Floats load(const EachLane<float>& lanes) { return hn::Load(FloatTag(), lanes.data()); }
HWY_INLINE int least_of(Ints values) { return hn::GetLane(hn::MinOfLanes(IntTag(), values)); }
HWY_INLINE int most_of(Ints values) { return hn::GetLane(hn::MaxOfLanes(IntTag(), values)); }
HWY_INLINE Floats to_floats(Ints values) { return hn::ConvertTo(FloatTag(), values); }
HWY_INLINE IntMask to_ints(Mask mask) { return hn::RebindMask(IntTag(), mask); }
HWY_INLINE Ints load_words(const uint32_t* words) { return hn::BitCast(IntTag(), hn::LoadU(WordTag(), words)); }

// The standard one is compiled for the baseline, and unless it is inlined returns a wider vector in the wrong place.
HWY_INLINE Ints exchange(Ints& values, Ints next) {
  const Ints old = values;
  values = next;
  return old;
}

// Highway's Iota goes through memory unless it starts at a constant.
HWY_INLINE Ints counting_from(size_t first) { return hn::Iota(IntTag(), 0) + ints(static_cast<int>(first)); }

// As floats, for which x86 has one instruction.
HWY_INLINE Ints if_negative(Ints signs, Ints yes, Ints no) {
  const FloatTag d;
  return hn::BitCast(IntTag(), hn::IfNegativeThenElse(hn::BitCast(d, signs), hn::BitCast(d, yes), hn::BitCast(d, no)));
}

// A bit for each lane.
HWY_INLINE unsigned bits_of(IntMask mask) {
  std::array<uint8_t, 8> bytes{};
  hn::StoreMaskBits(IntTag(), mask, bytes.data());
  return bytes[0];
}

// Appends the same lanes of several vectors to their lists. Highway's CompressStore would find them anew for each.
class ChosenLanes {
 public:
  HWY_INLINE explicit ChosenLanes(IntMask chosen) : bits_(bits_of(chosen)) {}

  [[nodiscard]] HWY_INLINE size_t count() const { return static_cast<size_t>(std::popcount(bits_)); }

  // The chosen lanes come first.
  [[nodiscard]] HWY_INLINE hn::Vec<WordTag> of(Ints values) const {
    const Ints order = hn::PromoteTo(IntTag(), hn::LoadU(hn::Rebind<uint8_t, IntTag>(), kOrders[bits_].data()));
    return hn::BitCast(WordTag(), hn::TableLookupLanes(values, hn::IndicesFromVec(IntTag(), order)));
  }

  // Writes a whole vector.
  HWY_INLINE void store(Ints values, uint32_t* to) const { hn::StoreU(of(values), WordTag(), to); }

 private:
  static constexpr auto kOrders = [] {
    std::array<std::array<uint8_t, kLanes>, 1 << kLanes> orders{};
    for (size_t bits = 0; bits < orders.size(); ++bits) {
      size_t count = 0;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        if ((bits >> lane & 1) != 0) orders[bits][count++] = static_cast<uint8_t>(lane);
      }
    }
    return orders;
  }();

  unsigned bits_;
};

// a * b - c * d, of which the low 32 bits are right.
HWY_INLINE Ints wrapped_cross(Ints a, Ints b, Ints c, Ints d) {
  const WordTag u;
  return hn::BitCast(IntTag(), hn::BitCast(u, a) * hn::BitCast(u, b) - hn::BitCast(u, c) * hn::BitCast(u, d));
}

#if HWY_TARGET == HWY_SCALAR
template <class Address>
HWY_INLINE Channels gather(Address address) {
  const float* value = address(0);
  return {floats(value[0]), floats(value[1]), floats(value[2]), floats(value[3])};
}

template <class Address>
HWY_INLINE void scatter(const Channels& value, Address address) {
  for (size_t i = 0; i < value.size(); ++i) address(0)[i] = hn::GetLane(value[i]);
}
#else
// In each group of four lanes.
HWY_INLINE Channels transposed(const Channels& rows) {
  const FloatTag d;
  const Floats low0 = hn::InterleaveLower(d, rows[0], rows[2]);
  const Floats low1 = hn::InterleaveLower(d, rows[1], rows[3]);
  const Floats high0 = hn::InterleaveUpper(d, rows[0], rows[2]);
  const Floats high1 = hn::InterleaveUpper(d, rows[1], rows[3]);
  return {hn::InterleaveLower(d, low0, low1), hn::InterleaveUpper(d, low0, low1), hn::InterleaveLower(d, high0, high1),
          hn::InterleaveUpper(d, high0, high1)};
}

// Whole values and a transposition take less time than gather instructions.
template <class Address>
HWY_INLINE Channels gather(Address address) {
  const hn::Full128<float> four;
  Channels rows;
  for (size_t i = 0; i < rows.size(); ++i) {
#if HWY_MAX_BYTES == 16
    rows[i] = hn::LoadU(four, address(i));
#else
    rows[i] = hn::Combine(FloatTag(), hn::LoadU(four, address(i + 4)), hn::LoadU(four, address(i)));
#endif
  }
  return transposed(rows);
}

template <class Address>
HWY_INLINE void scatter(const Channels& value, Address address) {
  const hn::Full128<float> four;
  const Channels rows = transposed(value);
  for (size_t i = 0; i < rows.size(); ++i) {
#if HWY_MAX_BYTES == 16
    hn::StoreU(rows[i], four, address(i));
#else
    hn::StoreU(hn::LowerHalf(four, rows[i]), four, address(i));
    hn::StoreU(hn::UpperHalf(four, rows[i]), four, address(i + 4));
#endif
  }
}
#endif

template <size_t kVertices>
HWY_INLINE std::array<Ints, kVertices> load_refs(const VertexRef* list) {
  const auto* words = reinterpret_cast<const int32_t*>(list);
  std::array<Ints, kVertices> refs;
  if constexpr (kVertices == 1) refs[0] = hn::LoadU(IntTag(), words);
  if constexpr (kVertices == 2) hn::LoadInterleaved2(IntTag(), words, refs[0], refs[1]);
  if constexpr (kVertices == 3) hn::LoadInterleaved3(IntTag(), words, refs[0], refs[1], refs[2]);
  return refs;
}

// Says that a list has winners.
struct OfWinners {};

template <Shape kShape>
class Lanes {
 public:
  static constexpr size_t kVertices = vertices_of(kShape);

  HWY_INLINE Lanes(const Primitives& primitives, size_t first)
      : Lanes(primitives, [&](size_t lane) { return primitives.refs + (first + lane) * kVertices; }) {}

  HWY_INLINE Lanes(const Primitives& primitives, size_t first, OfWinners /*tag*/)
      : Lanes(primitives, [&](size_t lane) {
          return reinterpret_cast<const VertexRef*>(primitives.vertices +
                                                    (primitives.refs[first + lane] & ~kFacesBack));
        }) {}

  [[nodiscard]] HWY_INLINE bool faces_back(size_t lane) const {
    return kShape == Shape::kTriangle && (*refs_[lane] & kFacesBack) != 0;
  }

  [[nodiscard]] HWY_INLINE Channels value(size_t vertex, size_t offset) const {
    return gather([&](size_t lane) HWY_ATTR { return address(lane, vertex, offset); });
  }

  [[nodiscard]] HWY_INLINE Channels value(size_t vertex, const Input& input) const {
    if (kShape != Shape::kTriangle || input.back_offset == input.front_offset) return value(vertex, input.front_offset);
    return gather([&](size_t lane) HWY_ATTR {
      return address(lane, vertex, faces_back(lane) ? input.back_offset : input.front_offset);
    });
  }

  [[nodiscard]] HWY_INLINE Point point(size_t vertex) const { return {positions[vertex][0], positions[vertex][1]}; }

  const Rules& rules;
  std::array<Channels, kVertices> positions;

 private:
  template <std::invocable<size_t> RefsOf>
  HWY_INLINE Lanes(const Primitives& primitives, RefsOf refs_of)
      : rules(primitives.rules), vertices_(primitives.vertices) {
    for (size_t lane = 0; lane < kLanes; ++lane) refs_[lane] = refs_of(lane);
    for (size_t vertex = 0; vertex < kVertices; ++vertex) positions[vertex] = value(vertex, rules.position_offset);
  }

  [[nodiscard]] HWY_INLINE const float* address(size_t lane, size_t vertex, size_t offset) const {
    const VertexRef ref = refs_[lane][vertex];
    return reinterpret_cast<const float*>(vertices_ + offset +
                                          (kShape == Shape::kTriangle && vertex == 0 ? ref & ~kFacesBack : ref));
  }

  const uint8_t* vertices_;
  std::array<const VertexRef*, kLanes> refs_;
};

// Asks for the vertices of the primitives that come soon after these. Another core may have written them.
template <Shape kShape>
HWY_INLINE void prefetch_after(const Primitives& primitives, size_t first) {
  constexpr size_t kAhead = 2 * kMostLanes;
  if (first + kAhead >= primitives.count) return;
  const VertexRef* last_vertices = primitives.refs + (first + kAhead + 1) * vertices_of(kShape) - 1;
  for (size_t lane = 0; lane < kLanes; ++lane)
    __builtin_prefetch(primitives.vertices + primitives.rules.position_offset +
                       last_vertices[lane * vertices_of(kShape)]);
}

template <Shape kShape>
using ShapeTag = std::integral_constant<Shape, kShape>;

// Calls work(ShapeTag).
template <class Work>
HWY_INLINE auto with_shape(Shape shape, Work work) {
  if (shape == Shape::kPoint) return work(ShapeTag<Shape::kPoint>());
  return shape == Shape::kLine ? work(ShapeTag<Shape::kLine>()) : work(ShapeTag<Shape::kTriangle>());
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
