// The alpha test, depth test, blend or logic op, and masks, on a vector of fragments in a row.
// Included once for each instruction set, which is what the toggling guard is for.
#if defined(RASTERPOS_FRAGMENT_PIPELINE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_FRAGMENT_PIPELINE_INL_H
#undef RASTERPOS_FRAGMENT_PIPELINE_INL_H
#else
#define RASTERPOS_FRAGMENT_PIPELINE_INL_H
#endif

#include <hwy/highway.h>

#include "kernels/pixels/writers.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The values that pass a comparison. With wrap-around, each of the eight functions is one interval.
struct PassingValues {
  uint32_t first = 0;
  uint32_t span = UINT32_MAX;
  bool none = false;

  PassingValues(bool below, bool equal, bool above, uint32_t pivot) {
    const uint64_t count = (below ? uint64_t{pivot} : 0) + (equal ? 1 : 0) + (above ? UINT32_MAX - pivot : 0);
    if (equal) {
      first = below ? 0 : pivot;
    } else {
      first = above ? pivot + 1 : 0;
    }
    span = static_cast<uint32_t>(count - 1);
    none = count == 0;
  }
};

// The lower left pixel of the work, in both buffers.
struct Cursor {
  Surface color;
  Surface depth;

  Cursor(const Tile& tile, const FragmentOps& ops, int x, int y)
      : color(tile.color.from(x, y, 4)), depth(tile.depth_from(x, y, ops.depth_format)) {}
};

// Weights for bytes 0 and 2 and for bytes 1 and 3 of a colour. Each fills a 16-bit half, in which 0xffff is 1.
template <class D>
struct Weights {
  hn::Vec<D> even;
  hn::Vec<D> odd;
};

// Each byte times its weight, rounded as llvmpipe rounds a product.
template <class D, class V = hn::Vec<D>>
HWY_INLINE V weighted(D d, V color, const Weights<D>& weights) {
#if HWY_TARGET == HWY_SCALAR
  uint32_t result = 0;
  for (const int shift : {0, 8, 16, 24}) {
    const uint32_t weight = hn::GetLane(shift % 16 == 0 ? weights.even : weights.odd) >> (shift & 16) & 0xffff;
    result |= ((hn::GetLane(color) >> shift & 0xff) * weight + 0x8000) >> 16 << shift;
  }
  return hn::Set(d, result);
#else
  const hn::Repartition<uint16_t, D> h;
  const auto high_bytes = hn::Set(h, 0xff00);
  const auto product = [&](auto high_byte, V weight) HWY_ATTR {
    return hn::Add(hn::MulHigh(high_byte, hn::BitCast(h, weight)), hn::Set(h, 0x80));
  };
  const auto even = product(hn::ShiftLeft<8>(hn::BitCast(h, color)), weights.even);
  const auto odd = product(hn::And(hn::BitCast(h, color), high_bytes), weights.odd);
  return hn::BitCast(d, hn::Or(hn::ShiftRight<8>(even), hn::And(odd, high_bytes)));
#endif
}

template <class D, class V = hn::Vec<D>>
HWY_INLINE V saturated_sum(D d, V a, V b) {
#if HWY_TARGET == HWY_SCALAR
  uint32_t result = 0;
  for (const int shift : {0, 8, 16, 24})
    result |= std::min((hn::GetLane(a) >> shift & 0xff) + (hn::GetLane(b) >> shift & 0xff), 255U) << shift;
  return hn::Set(d, result);
#else
  const hn::Repartition<uint8_t, D> bytes;
  return hn::BitCast(d, hn::SaturatedAdd(hn::BitCast(bytes, a), hn::BitCast(bytes, b)));
#endif
}

// A blend factor for colour and one for alpha, as the masks that make weights from the source's alpha.
struct FactorMasks {
  uint32_t even_select = 0;
  uint32_t even_flip = 0;
  uint32_t odd_select = 0;
  uint32_t odd_flip = 0;

  FactorMasks() = default;
  FactorMasks(BlendFactor color, BlendFactor alpha, int alpha_shift) {
    const auto halves_with = [&](unsigned bit, int shift) {
      const uint32_t alpha_byte = 0xffU << alpha_shift;
      const uint32_t bytes = ((static_cast<unsigned>(color) & bit) != 0 ? ~alpha_byte : 0) |
                             ((static_cast<unsigned>(alpha) & bit) != 0 ? alpha_byte : 0);
      return (bytes >> shift & 0x00ff00ff) * 0x101;
    };
    even_select = halves_with(2, 0);
    even_flip = halves_with(1, 0);
    odd_select = halves_with(2, 8);
    odd_flip = halves_with(1, 8);
  }
};

// The parameters repeat what the operations say, so that no loop branches on them. No depth test has 0 bytes.
template <class D, int kDepthBytes, Combine kCombine>
class FragmentPipeline {
  using V = hn::Vec<D>;
  using M = hn::Mask<D>;

 public:
  using Tag = D;

  HWY_INLINE explicit FragmentPipeline(const Fragments& fragments)
      : ops_(fragments.ops),
        depth_(fragments.depth),
        depth_bits_(depth_bits(ops_.depth_format)),
        compared_bits_(compared_depth_bits(ops_.depth_format)),
        alphas_(has(ops_.alpha_test, Compare::kLess), has(ops_.alpha_test, Compare::kEqual),
                has(ops_.alpha_test, Compare::kGreater), ops_.alpha_reference),
        // Here the stored value varies: the fragment is greater where that is below it.
        depths_(has(ops_.depth_test, Compare::kGreater), has(ops_.depth_test, Compare::kEqual),
                has(ops_.depth_test, Compare::kLess), depth_) {
    if constexpr (kCombine == Combine::kBlend) {
      source_factors_ = {ops_.source_color, ops_.source_alpha, ops_.alpha_shift};
      stored_factors_ = {ops_.destination_color, ops_.destination_alpha, ops_.alpha_shift};
    }
  }

  [[nodiscard]] HWY_INLINE bool rejects_all() const { return alphas_.none || (kDepthBytes != 0 && depths_.none); }

  [[nodiscard]] HWY_INLINE M alpha_test(V color) const { return among(alpha_of(color), alphas_); }

  HWY_INLINE void write(V color, M covered, const Cursor& cursor, int row, int x) const {
    if constexpr (kDepthBytes == 2) {
      covered = depth_test(covered, reinterpret_cast<uint16_t*>(cursor.depth.at(x, row, 2)));
    } else if constexpr (kDepthBytes == 4) {
      covered = depth_test(covered, reinterpret_cast<uint32_t*>(cursor.depth.at(x, row, 4)));
    }
    auto* pixels = reinterpret_cast<uint32_t*>(cursor.color.at(x, row, 4));
    const V stored = hn::LoadU(D(), pixels);
    if constexpr (kCombine == Combine::kOver || kCombine == Combine::kBlend) {
      color = blend(color, stored);
    } else if constexpr (kCombine == Combine::kLogicOp) {
      color = logic_op(color, stored);
    }
    hn::StoreU(merge(covered, ops_.color_mask, color, stored), D(), pixels);
  }

 private:
  static HWY_INLINE V splat(uint32_t value) { return hn::Set(D(), value); }

  [[nodiscard]] HWY_INLINE V alpha_of(V color) const {
    return hn::And(hn::ShiftRightSame(color, ops_.alpha_shift), splat(0xff));
  }

  static HWY_INLINE M among(V values, const PassingValues& passing) {
    const V offset = hn::Sub(values, splat(passing.first));
    return hn::Eq(hn::Min(offset, splat(passing.span)), offset);
  }

  static HWY_INLINE V select_bits(V mask, V set, V clear) { return hn::Xor(clear, hn::And(mask, hn::Xor(set, clear))); }

  static HWY_INLINE V merge(M covered, uint32_t bits, V incoming, V stored) {
    return select_bits(hn::And(hn::VecFromMask(D(), covered), splat(bits)), incoming, stored);
  }

  HWY_INLINE M depth_test(M covered, uint32_t* pixels) const {
    const V stored = hn::LoadU(D(), pixels);
    covered = hn::And(covered, among(hn::And(stored, splat(compared_bits_)), depths_));
    if (ops_.depth_write) hn::StoreU(merge(covered, depth_bits_, splat(depth_), stored), D(), pixels);
    return covered;
  }

  HWY_INLINE M depth_test(M covered, uint16_t* pixels) const {
    const hn::Rebind<uint16_t, D> narrow;
    const V stored = hn::PromoteTo(D(), hn::LoadU(narrow, pixels));
    covered = hn::And(covered, among(stored, depths_));
    if (ops_.depth_write) {
      const auto merged = hn::BitCast(hn::RebindToSigned<D>(), merge(covered, depth_bits_, splat(depth_), stored));
      hn::StoreU(hn::DemoteTo(narrow, merged), narrow, pixels);
    }
    return covered;
  }

  [[nodiscard]] HWY_INLINE V blend(V source, V stored) const {
    V alphas = alpha_of(source);
    alphas = hn::Or(alphas, hn::ShiftLeft<8>(alphas));
    alphas = hn::Or(alphas, hn::ShiftLeft<16>(alphas));
    if constexpr (kCombine == Combine::kOver) {
      // No byte of this sum carries.
      const V rest = hn::Not(alphas);
      return hn::Add(weighted(D(), source, {alphas, alphas}), weighted(D(), stored, {rest, rest}));
    }
    return saturated_sum(D(), weighted(D(), source, weigh(alphas, source_factors_)),
                         weighted(D(), stored, weigh(alphas, stored_factors_)));
  }

  static HWY_INLINE Weights<D> weigh(V alphas, const FactorMasks& masks) {
    return {hn::Xor(hn::And(alphas, splat(masks.even_select)), splat(masks.even_flip)),
            hn::Xor(hn::And(alphas, splat(masks.odd_select)), splat(masks.odd_flip))};
  }

  [[nodiscard]] HWY_INLINE V truth(int index) const { return splat(0U - (ops_.logic_op >> index & 1U)); }

  [[nodiscard]] HWY_INLINE V logic_op(V source, V stored) const {
    return select_bits(source, select_bits(stored, truth(3), truth(2)), select_bits(stored, truth(1), truth(0)));
  }

  // Copies, so that the compiler knows that no store to a pixel changes them.
  FragmentOps ops_;
  uint32_t depth_;
  uint32_t depth_bits_;
  uint32_t compared_bits_;
  PassingValues alphas_;
  PassingValues depths_;
  FactorMasks source_factors_;
  FactorMasks stored_factors_;
};

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
