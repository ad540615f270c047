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

// (source * source_weight + stored * stored_weight) / 255, rounded and at most 255, in each 16-bit half.
template <class D, class V = hn::Vec<D>>
HWY_INLINE V weighted_sum(D d, V source, V source_weight, V stored, V stored_weight) {
#if HWY_TARGET == HWY_SCALAR
  uint32_t result = 0;
  for (const int shift : {0, 16}) {
    const auto half = [&](V v) { return hn::GetLane(v) >> shift & 0xffff; };
    result |= std::min((half(source) * half(source_weight) + half(stored) * half(stored_weight) + 127) / 255, 255U)
              << shift;
  }
  return hn::Set(d, result);
#else
  const hn::Repartition<uint16_t, D> halves;
  auto sum = hn::SaturatedAdd(hn::Mul(hn::BitCast(halves, source), hn::BitCast(halves, source_weight)),
                              hn::Mul(hn::BitCast(halves, stored), hn::BitCast(halves, stored_weight)));
  sum = hn::SaturatedAdd(sum, hn::Set(halves, 128));
  return hn::BitCast(d, hn::ShiftRight<8>(hn::SaturatedAdd(sum, hn::ShiftRight<8>(sum))));
#endif
}

// Each byte as weighted_sum() gives it for source alpha and its complement, whose sum cannot overflow.
template <class D, class V = hn::Vec<D>>
HWY_INLINE V over(D d, V source, V alpha, V stored) {
  const V alphas = hn::Or(alpha, hn::ShiftLeft<16>(alpha));
  const V even_bytes = hn::Set(d, 0x00ff00ff);
  const V rest = hn::Xor(alphas, even_bytes);
#if HWY_TARGET == HWY_SCALAR
  const auto mix = [&](V a, V b) {
    return weighted_sum(d, hn::And(a, even_bytes), alphas, hn::And(b, even_bytes), rest);
  };
  return hn::Or(mix(source, stored), hn::ShiftLeft<8>(mix(hn::ShiftRight<8>(source), hn::ShiftRight<8>(stored))));
#else
  const hn::Repartition<uint16_t, D> h;
  const auto halves = [&](V v) HWY_ATTR { return hn::BitCast(h, v); };
  const auto mix = [&](auto a, auto b) HWY_ATTR {
    const auto sum = hn::Add(hn::Mul(a, halves(alphas)), hn::Mul(b, halves(rest)));
    return hn::MulHigh(hn::Add(sum, hn::Set(h, 128)), hn::Set(h, 257));
  };
  const auto even = mix(halves(hn::And(source, even_bytes)), halves(hn::And(stored, even_bytes)));
  const auto odd = mix(hn::ShiftRight<8>(halves(source)), hn::ShiftRight<8>(halves(stored)));
  return hn::BitCast(d, hn::Or(even, hn::ShiftLeft<8>(odd)));
#endif
}

// A blend factor for colour and one for alpha, as weights for bytes 0 and 2 and for bytes 1 and 3.
struct Weights {
  uint32_t even_select = 0;
  uint32_t even_flip = 0;
  uint32_t odd_select = 0;
  uint32_t odd_flip = 0;

  Weights() = default;
  Weights(BlendFactor color, BlendFactor alpha, int alpha_shift) {
    const auto bytes_with = [&](unsigned bit) {
      const uint32_t alpha_byte = 0xffU << alpha_shift;
      return ((static_cast<unsigned>(color) & bit) != 0 ? ~alpha_byte : 0) |
             ((static_cast<unsigned>(alpha) & bit) != 0 ? alpha_byte : 0);
    };
    even_select = bytes_with(2) & 0x00ff00ff;
    even_flip = bytes_with(1) & 0x00ff00ff;
    odd_select = bytes_with(2) >> 8 & 0x00ff00ff;
    odd_flip = bytes_with(1) >> 8 & 0x00ff00ff;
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
      source_weights_ = {ops_.source_color, ops_.source_alpha, ops_.alpha_shift};
      stored_weights_ = {ops_.destination_color, ops_.destination_alpha, ops_.alpha_shift};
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
    if constexpr (kCombine == Combine::kOver) {
      color = over(D(), color, alpha_of(color), stored);
    } else if constexpr (kCombine == Combine::kBlend) {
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
    const V even_bytes = splat(0x00ff00ff);
    const V alpha = alpha_of(source);
    const V alphas = hn::Or(alpha, hn::ShiftLeft<16>(alpha));
    const V even = weighted_sum(
        D(), hn::And(source, even_bytes), weigh(alphas, source_weights_.even_select, source_weights_.even_flip),
        hn::And(stored, even_bytes), weigh(alphas, stored_weights_.even_select, stored_weights_.even_flip));
    const V odd = weighted_sum(D(), hn::And(hn::ShiftRight<8>(source), even_bytes),
                               weigh(alphas, source_weights_.odd_select, source_weights_.odd_flip),
                               hn::And(hn::ShiftRight<8>(stored), even_bytes),
                               weigh(alphas, stored_weights_.odd_select, stored_weights_.odd_flip));
    return hn::Or(even, hn::ShiftLeft<8>(odd));
  }

  static HWY_INLINE V weigh(V alphas, uint32_t select, uint32_t flip) {
    return hn::Xor(hn::And(alphas, splat(select)), splat(flip));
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
  Weights source_weights_;
  Weights stored_weights_;
};

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
